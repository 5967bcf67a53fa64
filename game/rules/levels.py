"""Level files: a few `key: value` lines, then `notes:` and one cell a beat."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from game.asset_files import ASSETS
from game.rules.chart import Chart, Note, chart_from_cues
from gestures.errors import FlexbeatError
from gestures.sources.base import Source
from gestures.sources.replay import ReplaySource

FIRST_LEVEL = "1"
SLOTS = "ABCDEFGH"
TAP_SECONDS = 0.9
MIN_TEMPO, MAX_TEMPO = 30, 200
_KEYS = ("title", "song", "tempo")


class LevelError(FlexbeatError):
    """A level does not exist, or its file has a mistake."""


@dataclass(frozen=True)
class Level:
    """`cells` has one entry a beat: the number of a gesture slot, or None."""

    id: str
    title: str
    song: str
    tempo: float
    cells: tuple[int | None, ...]

    def chart(self, gestures: Sequence[str]) -> Chart:
        """The level for a player with these gestures, however many."""
        beat = 60 / self.tempo
        notes = []
        uses: Counter[int] = Counter()
        for i, slot in enumerate(self.cells):
            if slot is not None:
                # Where the gestures do not fill the slots evenly, they take turns at the spares.
                turn = slot + len(SLOTS) * (uses[slot] // 2)
                notes.append(Note(gestures[turn % len(gestures)], i * beat, TAP_SECONDS))
                uses[slot] += 1
        return Chart(
            self.id, self.title, self.song, self.tempo, len(self.cells) * beat, tuple(notes)
        )


def choose_chart(level_id: str | None, source: Source, gestures: tuple[str, ...]) -> Chart:
    """The level asked for; otherwise a labelled replay's own cues, or the first level."""
    if level_id is None and isinstance(source, ReplaySource) and source.recording.spans:
        return chart_from_cues(source.recording, gestures)
    return load_level(FIRST_LEVEL if level_id is None else level_id).chart(gestures)


def load_level(level_id: str) -> Level:
    files = {file.stem: file for file in (ASSETS / "levels").glob("*.txt")}
    if level_id not in files:
        raise LevelError(
            f"There is no level {level_id!r}. Choose from: {', '.join(sorted(files))}."
        )
    return parse_level(files[level_id].read_text("utf-8-sig"), level_id)


def parse_level(text: str, level_id: str) -> Level:
    values: dict[str, str] = {}
    cells: list[int | None] = []
    for number, raw_line in enumerate(text.splitlines(), start=1):
        line = raw_line.partition("#")[0].strip()
        try:
            if "notes" in values:
                cells += _cells(line)
            elif line:
                key, value = _setting(line)
                values[key] = value
        except ValueError as error:
            raise LevelError(f"Level {level_id}, line {number}: {error}.") from error
    missing = [key for key in _KEYS if key not in values]
    if missing or all(cell is None for cell in cells):
        lacking = f"a `{missing[0]}:` line" if missing else "at least one note under `notes:`"
        raise LevelError(f"Level {level_id} needs {lacking}.")
    return Level(level_id, values["title"], values["song"], int(values["tempo"]), tuple(cells))


def _setting(line: str) -> tuple[str, str]:
    key, _, value = (part.strip() for part in line.partition(":"))
    key = key.lower()
    if key not in (*_KEYS, "notes"):
        raise ValueError(f"{key!r} is not known here; use {', '.join(_KEYS)} or notes")
    if key == "tempo" and not (value.isdecimal() and MIN_TEMPO <= int(value) <= MAX_TEMPO):
        raise ValueError(f"the tempo must be a whole number from {MIN_TEMPO} to {MAX_TEMPO}")
    if key == "notes" and value:
        raise ValueError("start the notes on the next line")
    return key, value


def _cells(line: str) -> list[int | None]:
    cells = line.replace("|", " ").upper().split()
    for cell in cells:
        if cell not in (".", *SLOTS):
            raise ValueError(f"{cell!r} is no note; use A to H, or a dot for a rest")
    return [None if cell == "." else SLOTS.index(cell) for cell in cells]
