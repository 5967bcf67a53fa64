"""The process that adds songs. It gets a file at a time, and answers with progress and a result."""

from contextlib import suppress
from pathlib import Path

from game.audio.analysis.beats import track_beats
from game.audio.analysis.decoding import decode, playable_copy
from game.audio.analysis.spectrum import spectra_of
from game.audio.analysis.structure import outline_from, require_music
from game.audio.importing import AddSong
from game.audio.library import OwnSong, SongError, SongLibrary, plain_title, song_id
from gestures.io.children import Parent, Progress

_DECODED, _TRACKED = 0.25, 0.45  # shares of the whole work


def add_song(library: SongLibrary, path: Path, progress: Progress) -> OwnSong:
    """A file that is there already gives the same song again."""
    identity = song_id(path)
    with suppress(SongError):
        return library.load(identity)
    decoded = decode(path, lambda share: progress(_DECODED * share))
    spectra = spectra_of(decoded.sound)
    beats, clarity = track_beats(spectra)
    require_music(spectra, len(beats), clarity)
    sound = playable_copy(path, lambda share: progress(_TRACKED + (1 - _TRACKED) * share))
    song = OwnSong(
        id=identity,
        title=plain_title(decoded.title) or plain_title(path.stem) or "A song",
        suffix=".mp3",
        loudness=round(decoded.loudness, 1),
        outline=outline_from(spectra, beats[beats < decoded.seconds - 0.01], decoded.seconds),
    )
    library.add(song, sound)
    return song


def _answer(job: AddSong, progress: Progress) -> str:
    return add_song(SongLibrary(job.library), job.file, progress).id


if __name__ == "__main__":
    Parent().serve(AddSong, _answer)
