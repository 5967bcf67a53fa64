"""Songs as notes in beats. docs/music.md explains the notation."""

import re
import tomllib
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any

from game.audio.synth.drums import DRUMS
from game.system.assets import ASSETS

MELODY = "lead"
CUE_SONG = "steady_beat"  # for calibration, and no song to choose
_SEMITONES = {"C": 0, "D": 2, "E": 4, "F": 5, "G": 7, "A": 9, "B": 11}
# The third, the fifth and the seventh of each kind of chord. A plain one has its octave instead.
_CHORDS = {
    "": (4, 7, 12),
    "m": (3, 7, 12),
    "7": (4, 7, 10),
    "m7": (3, 7, 10),
    "maj7": (4, 7, 11),
    "6": (4, 7, 9),
    "sus": (5, 7, 12),
    "m7b5": (3, 6, 10),
}
_STRUM_BEATS = 0.018  # from one string to the next
_SOFT = 0.5
_TAKES = 3
_KIND_LOUDNESS = {"intro": 0.85, "verse": 0.88, "bridge": 0.88, "chorus": 1.0, "ending": 1.0}


@dataclass(frozen=True)
class Part:
    """`level` is in dB, `pan` from left (-1) to right (1), and `reverb` the share sent to the room.

    A chord's root is played at the MIDI number `lowest`, or up to an octave above it.
    """

    instrument: str
    level: float = 0.0
    pan: float = 0.0
    reverb: float = 0.2
    lowest: int = 53


@dataclass(frozen=True)
class Sound:
    """`pitch` is a MIDI number, or for a drum the number of its take."""

    part: str
    beat: float
    beats: float
    pitch: int
    loudness: float


@dataclass(frozen=True)
class Section:
    name: str
    beat: int
    beats: int

    @property
    def kind(self) -> str:
        return self.name.partition("_")[0]


@dataclass(frozen=True)
class Song:
    """`stage` is where its levels are played."""

    name: str
    title: str
    style: str
    stage: str
    tempo: float
    beats_per_bar: int
    reverb_seconds: float
    parts: dict[str, Part]
    sections: tuple[Section, ...]
    short_sections: tuple[Section, ...]
    """The form for a level of about a minute."""

    @property
    def beats(self) -> int:
        return sum(section.beats for section in self.sections)

    @property
    def seconds(self) -> float:
        return self.beats * 60 / self.tempo


@dataclass(frozen=True, eq=False)
class Score:
    """A song laid out to some length. The `sounds` are in the order of their beats."""

    song: Song
    sections: tuple[Section, ...]
    sounds: tuple[Sound, ...]
    melody: tuple[Sound, ...]

    def melody_at(self, beat: float) -> int | None:
        """The pitch of the melody's latest note."""
        sung = bisect_right(self.melody, beat, key=lambda sound: sound.beat)
        return self.melody[sung - 1].pitch if sung else None


@cache
def song_names() -> tuple[str, ...]:
    return tuple(sorted(file.stem for file in (ASSETS / "songs").glob("*.toml")))


def full_song_names() -> list[str]:
    return [name for name in song_names() if name != CUE_SONG]


@cache
def load_song(name: str) -> Song:
    song = _written(name)
    parts = {part: Part(**values) for part, values in song["parts"].items()}
    return Song(
        name=name,
        title=song["title"],
        style=song["style"],
        stage=song["stage"],
        tempo=song["tempo"],
        beats_per_bar=song.get("beats_per_bar", 4),
        reverb_seconds=song["room"],
        parts=parts,
        sections=_form(name, song["order"]),
        short_sections=_form(name, song.get("short_order", song["order"])),
    )


@lru_cache(maxsize=1)
def load_score(name: str, beats: int) -> Score:
    """In its short form if that is long enough, and otherwise whole, as often as it takes."""
    song = load_song(name)
    # A bar or less left over is no reason for a longer form, or to begin again.
    needed, short = max(1, beats - song.beats_per_bar), song.short_sections
    form = short if needed <= short[-1].beat + short[-1].beats else song.sections
    sections = tuple(
        Section(section.name, first + section.beat, section.beats)
        for first in range(0, needed, form[-1].beat + form[-1].beats)
        for section in form
    )
    found = (sound for section in sections for sound in _section_sounds(song, section))
    sounds = tuple(sorted(found, key=lambda sound: sound.beat))
    return Score(song, sections, sounds, tuple(s for s in sounds if s.part == MELODY))


@cache
def _written(name: str) -> dict[str, Any]:
    return tomllib.loads((ASSETS / "songs" / f"{name}.toml").read_text("utf-8"))


def _patterns(name: str, section: str) -> dict[str, str]:
    own = _written(name)[section]
    return _patterns(name, own["like"]) | own if "like" in own else own


def _form(name: str, order: str) -> tuple[Section, ...]:
    sections, beat = [], 0
    for section in order.split():
        bars = len(_patterns(name, section)["chords"].split())
        sections.append(Section(section, beat, bars * _written(name).get("beats_per_bar", 4)))
        beat += sections[-1].beats
    return tuple(sections)


def _section_sounds(song: Song, section: Section) -> Iterator[Sound]:
    written, patterns = _written(song.name), _patterns(song.name, section.name)
    chords, swing = patterns["chords"].split(), written.get("swing", 0.0)
    fill = written.get("fill", {}) if section.kind in ("intro", "verse", "bridge") else {}
    for name, part in song.parts.items():
        bars = [bar.split() for bar in patterns.get(name, "").split("|")]
        bars = [bars[i % len(bars)] for i in range(len(chords))]
        if name in fill:
            bars[-1] = fill[name].split()
        if part.instrument == "crash" and section.kind in ("chorus", "ending"):
            bars[0] = ["x"]
        for take, (cell, start, beats) in enumerate(_held_cells(bars, song.beats_per_bar)):
            # The off-beat comes later, and what lies between moves with it.
            beat = section.beat + start + swing * min(start % 1, 1 - start % 1)
            loudness = _KIND_LOUDNESS[section.kind] * (_SOFT if cell == "o" else 1.0)
            loudness *= 1.0 if start % 1 == 0 else 0.9 - 0.05 * (take % _TAKES)
            if part.instrument in DRUMS:
                yield Sound(name, beat, 0, take % _TAKES, loudness)
                continue
            pitches = _pitches(cell, chords[int(start // song.beats_per_bar)], part.lowest)
            for i, pitch in enumerate(pitches):
                strum = _STRUM_BEATS * i if cell in "du" else 0.0
                yield Sound(name, beat + strum, beats, pitch, loudness / len(pitches) ** 0.5)


def _pitches(cell: str, chord: str, lowest: int) -> list[int]:
    if cell[0] in _SEMITONES:
        return [12 * (int(cell[-1]) + 1) + _semitone(cell[:-1])]
    match = re.fullmatch(r"([A-G][#b]?)(.*)", chord)
    assert match is not None
    root = lowest + (_semitone(match[1]) - lowest) % 12
    third, fifth, seventh = (root + step for step in _CHORDS[match[2]])
    # Every chord is turned to lie in one octave, so that the hand does not jump.
    close = sorted({lowest + (pitch - lowest) % 12 for pitch in (root, third, fifth, seventh)})
    strummed = [*close, close[0] + 12]
    single = {"1": root, "3": third, "5": fifth, "7": seventh, "8": root + 12, "0": third + 12}
    chorded = {"x": close, "o": close, "d": strummed, "u": strummed[:0:-1], "p": [root, fifth]}
    return chorded[cell] if cell in chorded else [single[cell]]


def _held_cells(bars: list[list[str]], beats_per_bar: int) -> list[tuple[str, float, float]]:
    """Each sounding cell with its beat and its length in beats. Cells share their bar evenly."""
    found: list[tuple[str, float, float]] = []
    is_sounding = False
    for number, bar in enumerate(bars):
        for i, cell in enumerate(bar or ["."]):
            each = beats_per_bar / max(1, len(bar))
            if cell not in (".", "-"):
                found.append((cell, number * beats_per_bar + i * beats_per_bar / len(bar), each))
            elif cell == "-" and is_sounding:
                found[-1] = (*found[-1][:2], found[-1][2] + each)
            is_sounding = cell != "." and (is_sounding or cell != "-")
    return found


def _semitone(name: str) -> int:
    return _SEMITONES[name[0]] + name[1:].count("#") - name[1:].count("b")
