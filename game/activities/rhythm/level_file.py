"""Level files: a few `key: value` lines, then `notes:` and one cell a beat."""

from collections.abc import Collection
from dataclasses import dataclass, replace

from calibration.procedure.cues import NoteKind
from gestures.errors import FlexbeatError

SLOTS = "ABCDEFGH"
MIN_TEMPO, MAX_TEMPO = 30, 200
MAX_SECONDS = 360
_REQUIRED = ("title", "song", "tempo")
_KEYS = (*_REQUIRED, "about")
# Beats that a level gets before its first note and after its last, if it has fewer.
_LEAD_IN, _TAIL = 8, 6
_HOLDS = ("-", "\u2013", "\u2014")  # word processors turn hyphens into dashes


class LevelError(FlexbeatError):
    """A level does not exist, or its file has a mistake."""


@dataclass(frozen=True)
class LevelNote:
    """A note as its file has it. `slot` counts the letters from 0; a relax note has none."""

    beat: int
    beats: int
    kind: NoteKind
    slot: int | None


@dataclass(frozen=True)
class Level:
    id: str
    title: str
    about: str
    song: str
    tempo: float
    beats: int
    notes: tuple[LevelNote, ...]


def parse_level(text: str, level_id: str, songs: Collection[str], name: str) -> Level:
    """`name` is what errors call the file."""
    values: dict[str, str] = {}
    notes = _Notes()
    for number, raw_line in enumerate(text.splitlines(), start=1):
        line = raw_line.partition("#")[0].strip()
        try:
            if "notes" in values:
                for cell in line.replace("|", " ").split():
                    notes.add(cell, number)
                if notes.beats * 60 > MAX_SECONDS * int(values.get("tempo", MAX_TEMPO)):
                    raise ValueError(f"the level passes {MAX_SECONDS // 60} minutes; split it")
            elif line:
                key, value = _setting(line, songs)
                if key in values:
                    raise ValueError(f"`{key}:` is given twice; keep one")
                values[key] = value
        except ValueError as error:
            raise LevelError(f"{name}, line {number}: {error}.") from error
    missing = [key for key in _REQUIRED if key not in values]
    if missing or not notes.found:
        lacking = f"a `{missing[0]}:` line" if missing else "at least one note under `notes:`"
        raise LevelError(f"{name} needs {lacking}.")
    for note, number in zip(notes.found, notes.lines, strict=True):
        if note.kind is not NoteKind.TAP and note.beats < 2:
            raise LevelError(
                f"{name}, line {number}: a {note.kind} note needs a length; add dashes after it."
            )
    return _padded(level_id, values, notes)


class _Notes:
    def __init__(self) -> None:
        self.found: list[LevelNote] = []
        self.lines: list[int] = []
        self.beats = 0

    def add(self, cell: str, line: int) -> None:
        last = self.found[-1] if self.found else None
        if cell in _HOLDS:
            if last is None or last.beat + last.beats != self.beats:
                raise ValueError("a dash must follow a note, which it makes longer")
            kind = NoteKind.HOLD if last.kind is NoteKind.TAP else last.kind
            self.found[-1] = replace(last, beats=last.beats + 1, kind=kind)
        elif cell != ".":
            note = self._note(cell)
            if note.kind is NoteKind.RELAX and (last is None or last.kind is NoteKind.RELAX):
                raise ValueError(
                    "relax must follow a gesture, so that there is something to let go"
                )
            self.found.append(note)
            self.lines.append(line)
        self.beats += 1

    def _note(self, cell: str) -> LevelNote:
        letter, colon, effort = cell.casefold().partition(":")
        if letter == NoteKind.RELAX and not colon:
            return LevelNote(self.beats, 1, NoteKind.RELAX, None)
        if letter not in tuple(SLOTS.lower()) or (
            colon and effort not in (NoteKind.GENTLE, NoteKind.FIRM)
        ):
            raise ValueError(
                f"{cell[:20]!r} is no note; use A to H, A:gentle, A:firm, relax, a dash or a dot, "
                "with spaces between"
            )
        return LevelNote(
            self.beats, 1, NoteKind(effort or NoteKind.TAP), SLOTS.index(letter.upper())
        )


def _setting(line: str, songs: Collection[str]) -> tuple[str, str]:
    key, _, value = (part.strip() for part in line.partition(":"))
    key = key.lower()
    if key not in (*_KEYS, "notes"):
        raise ValueError(f"{key[:20]!r} is not known here; use {', '.join(_KEYS)} or notes")
    if key == "title" and not value:
        raise ValueError("the title is empty; give the level a name")
    if key == "tempo" and not (value.isdecimal() and MIN_TEMPO <= int(value[:9]) <= MAX_TEMPO):
        raise ValueError(f"the tempo must be a whole number from {MIN_TEMPO} to {MAX_TEMPO}")
    if key == "song":
        value = "_".join(value.lower().split())
        if value not in songs:
            raise ValueError(f"there is no song {value[:30]!r}; use {', '.join(sorted(songs))}")
    if key == "notes" and value:
        raise ValueError("start the notes on the next line")
    return key, value


def _padded(level_id: str, values: dict[str, str], notes: _Notes) -> Level:
    first, last = notes.found[0], notes.found[-1]
    shift = max(0, _LEAD_IN - first.beat + 3) // 4 * 4  # whole bars
    beats = max(notes.beats, last.beat + last.beats + _TAIL - 1) + shift
    moved = tuple(replace(note, beat=note.beat + shift) for note in notes.found)
    about, tempo = values.get("about", ""), int(values["tempo"])
    return Level(level_id, values["title"], about, values["song"], tempo, beats, moved)
