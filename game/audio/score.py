"""Songs as notes in beats. `assets/songs/harbour_lights.toml` explains the notation."""

import tomllib
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

from game.system.assets import ASSETS

MELODY = "lead"
BEATS_PER_BAR = 4
_CELLS_PER_BEAT = 2
_CELLS_PER_BAR = BEATS_PER_BAR * _CELLS_PER_BEAT
_SEMITONES = {"C": 0, "D": 2, "E": 4, "F": 5, "G": 7, "A": 9, "B": 11}
_DRUMS = ("kick", "snare", "hat")
_LOWEST_ROOT = {"bass": 36, "keys": 53, "pad": 53}  # MIDI numbers


@dataclass(frozen=True)
class Sound:
    """`pitch` is a MIDI number; drums have none."""

    part: str
    beat: float
    beats: float
    pitch: int = 0
    loudness: float = 1.0


@dataclass(frozen=True)
class Score:
    """`voices` is part -> the synthesiser's voice, where that is not the part's own."""

    title: str
    scenery: str
    voices: dict[str, str]
    beats: int
    sounds: tuple[Sound, ...]

    def melody_at(self, beat: float) -> int | None:
        """The pitch of the melody's latest note."""
        sung = [s.pitch for s in self.sounds if s.part == MELODY and s.beat <= beat % self.beats]
        return sung[-1] if sung else None


@cache
def song_names() -> tuple[str, ...]:
    return tuple(sorted(file.stem for file in (ASSETS / "songs").glob("*.toml")))


@cache
def load_score(name: str) -> Score:
    song = tomllib.loads((ASSETS / "songs" / f"{name}.toml").read_text("utf-8"))
    sounds: list[Sound] = []
    beat = 0
    for section in (song[part] for part in song["order"]):
        for cell, start, beats in _held_cells(section.get("melody", ""), beat):
            pitch = 12 * (int(cell[-1]) + 1) + _semitone(cell[:-1])
            sounds.append(Sound(MELODY, start, beats, pitch))
        for chord in section["chords"].split():
            sounds += _accompaniment(section, chord, beat)
            beat += BEATS_PER_BAR
    swing = song.get("swing", 0.0)
    swung = (replace(sound, beat=sound.beat + swing * (sound.beat % 1)) for sound in sounds)
    return Score(song["title"], song["scenery"], song["voices"], beat, tuple(swung))


def _accompaniment(section: dict[str, Any], chord: str, beat: int) -> Iterator[Sound]:
    for drum in _DRUMS:
        for cell, start, beats in _held_cells(section.get(drum, ""), beat):
            yield Sound(drum, start, beats, loudness=1.0 if cell == "x" else 0.5)
    third = 3 if chord.endswith("m") else 4
    steps = {"1": [0], "3": [third], "5": [7], "8": [12], "x": [0, third, 7]}
    patterns = {**section, "pad": "x" + " -" * (_CELLS_PER_BAR - 1) if section.get("pad") else ""}
    for part, lowest in _LOWEST_ROOT.items():
        root = lowest + (_semitone(chord.removesuffix("m")) - lowest) % 12
        for cell, start, beats in _held_cells(patterns.get(part, ""), beat):
            for step in steps[cell]:
                yield Sound(part, start, beats, root + step, len(steps[cell]) ** -0.5)


def _held_cells(pattern: str, first_beat: int) -> Iterator[tuple[str, float, float]]:
    """Each sounding cell with its beat and its length in beats."""
    cells = pattern.replace("|", " ").split()
    for i, cell in enumerate(cells):
        if cell not in (".", "-"):
            length = next((n for n, c in enumerate(cells[i + 1 :], 1) if c != "-"), len(cells) - i)
            yield cell, first_beat + i / _CELLS_PER_BEAT, length / _CELLS_PER_BEAT


def _semitone(name: str) -> int:
    return _SEMITONES[name[0]] + name[1:].count("#") - name[1:].count("b")
