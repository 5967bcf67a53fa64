"""The process that adds songs. It gets a file at a time, and answers with progress and a result."""

import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from game.audio.analysis.beats import track_beats
from game.audio.analysis.decoding import decode, write_playable
from game.audio.analysis.spectrum import spectra_of
from game.audio.analysis.structure import outline_from, require_music
from game.audio.library import OwnSong, SongError, SongLibrary, plain_title, song_id
from gestures.errors import FlexbeatError
from gestures.io import pipes

_DECODED, _HEARD, _TRACKED = 0.3, 0.6, 0.9  # shares of the whole work


def add_song(library: SongLibrary, path: Path, progress: Callable[[float], None]) -> OwnSong:
    """A file that is there already gives the same song again."""
    identity = song_id(path)
    with suppress(SongError):
        return library.load(identity)
    decoded = decode(path, lambda share: progress(_DECODED * share))
    spectra = spectra_of(
        decoded.sound, lambda share: progress(_DECODED + (_HEARD - _DECODED) * share)
    )
    beats, clarity = track_beats(spectra)
    require_music(spectra, len(beats), clarity)
    progress(_TRACKED)
    song = OwnSong(
        id=identity,
        title=plain_title(decoded.title) or plain_title(path.stem) or "A song",
        suffix=decoded.suffix or ".flac",
        loudness=round(decoded.loudness, 1),
        outline=outline_from(spectra, beats[beats < decoded.seconds - 0.01], decoded.seconds),
    )
    library.add(song, path, None if decoded.suffix else write_playable)
    return song


def main() -> None:
    replies = pipes.claim_standard_output()
    with suppress(EOFError, BrokenPipeError, KeyboardInterrupt):  # the game has closed
        while True:
            request, _ = pipes.receive(sys.stdin.buffer)
            library, path = SongLibrary(Path(request["folder"])), Path(request["file"])
            try:
                song = add_song(library, path, lambda done: pipes.send(replies, {"progress": done}))
                reply = {"id": song.id}
            except FlexbeatError as error:
                reply = {"error": str(error)}
            pipes.send(replies, reply)


if __name__ == "__main__":
    main()
