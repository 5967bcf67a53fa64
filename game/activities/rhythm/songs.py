"""Full songs, Flexbeat's and people's own. They have no notes until a chart is composed."""

from dataclasses import dataclass

from game.activities.rhythm.level_file import Level
from game.activities.rhythm.levels import added_files, load_level
from game.audio.library import SongLibrary, is_song_id
from game.audio.music import Music, SoundFile
from game.audio.outline import Outline, outline_of
from game.audio.render import Performance
from game.audio.score import full_song_names, load_song


@dataclass(frozen=True)
class FullSong:
    id: str
    title: str
    music: Music
    outline: Outline


def find_level(name: str) -> Level | FullSong:
    """A therapist's level file comes first, whatever it is called."""
    is_song = is_song_id(name) or name in full_song_names()
    if is_song and name not in (file.stem for file in added_files()):
        return load_full_song(name)
    return load_level(name)


def load_full_song(name: str) -> FullSong:
    if is_song_id(name):
        own = (library := SongLibrary()).load(name)
        file = SoundFile(library.sound_file(own), own.outline.seconds, own.loudness)
        return FullSong(name, own.title, file, own.outline)
    song = load_song(name)
    music = Performance(name, song.tempo, song.seconds)
    return FullSong(name, song.title, music, outline_of(music.score, song.tempo))
