"""What each column of a table looks like, and whether the table is a recording at all."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from gestures.errors import NoRecordingError, RecordingError
from gestures.recordings import content, names
from gestures.recordings.clock import is_date, is_written_time
from gestures.recordings.limits import LARGEST_NUMBER
from gestures.recordings.table import Table

_LISTED = 24
_MOST_CUES = 200
_EVENT_TIMES = ({"onset", "duration"}, {"onset", "offset"}, {"start", "end"}, {"start", "stop"})
_OF_SENSORS = re.compile(
    r"(ch|channel|sensor|electrode|muscle|device|myo|band|armband|arm|hand|side)( ?(id|name|no))?"
)


class Survey:
    """Columns count from 0. `values` is `(rows, columns)`, with NaN for text."""

    def __init__(self, table: Table) -> None:
        self.table, self.name, self.all = table, table.name, range(table.width)
        header = table.header or [""] * table.width
        self.names = [names.normalise_name(cell) for cell in header]
        self.units = [names.unit_in(header[i]) or table.stated.units.get(i) for i in self.all]
        self.values = np.hstack([table.first.numbers([i]) for i in self.all])
        self.values[np.abs(self.values) > LARGEST_NUMBER] = np.nan
        self.is_named = any(name and not name.isdigit() for name in self.names)
        self.clocks = [
            i
            for i in self.all
            if content.is_clock(self.values[:, i])
            or (self.is_text(i) and is_written_time(table.first.texts(i)))
        ]

    def is_text(self, column: int) -> bool:
        return content.is_text(self.values[:, column])

    def is_filler(self, column: int) -> bool:
        """Whether it is empty, a date, or the same word in every row, as `EMG:` before a value."""
        if not self.is_text(column):
            return False
        cells = set(self.table.first.texts(column)) - {""}
        return all(is_date(cell) or cell.endswith((":", "=", "->")) for cell in cells)

    def is_motion(self, column: int) -> bool:
        return names.is_motion(self.names[column]) or names.is_motion_unit(self.units[column])

    def is_signal(self, column: int) -> bool:
        values = self.values[:, column]
        if self.is_text(column) or column in self.clocks or content.is_counter(values):
            return False
        is_stepped = len(values) > 30 and content.label_changes(values)
        return not (is_stepped or (content.is_on_or_off(values) and np.nanmax(values) == 1))

    def may_be_label(self, column: int) -> bool:
        if self.is_text(column):
            return not self.is_filler(column)
        return content.label_changes(self.values[:, column]) is not None

    def may_be_cue(self, column: int) -> bool:
        """Words, a switch, or the number of a gesture in a short list."""
        numbers = range(2 if len(self.values) >= _MOST_CUES else 20)
        if self.is_motion(column) or names.is_emg(self.names[column]):
            return False
        return self.is_text(column) or bool(np.isin(self.values[:, column], numbers).all())

    def unit_of_time(self, column: int) -> float | None:
        """In seconds, if the file says."""
        if self.is_text(column):
            return 1.0
        title = self.table.header[column] if self.table.header else ""
        return names.unit_of_time(f"{title} {self.units[column] or ''}")

    def matching(self, given: str, option: str) -> list[int]:
        """A number from 1, a name, what numbered names begin with, or a range of these."""
        wanted = names.normalise_name(given)
        if re.fullmatch(r"\s*\d{1,9}\s*", given):
            found = [i for i in self.all if i + 1 == int(given)]
        else:
            found = [i for i in self.all if wanted and self.names[i] == wanted] or [
                i for i in self.all if wanted == names.family_and_number(self.names[i])[0] != ""
            ]
        if not found and len(ends := given.split("-")) == 2:
            first, last = (self.matching(end, option)[0] for end in ends)
            found = list(range(first, last + 1))
        if not found:
            raise self.unclear(f"it has no column {given.strip()!r}", option)
        return found

    def unclear(self, cause: str, option: str = "--channels") -> RecordingError:
        example = "2-9" if option == "--channels" else str(self.table.width)
        return RecordingError(
            f"{self.name}: {cause}. Give names or numbers from 1, as in {option} {example}. "
            f"It has {self.listing(self.all)}."
        )

    def listing(self, columns: Sequence[int]) -> str:
        if self.table.header is None and len(columns) == self.table.width:
            return f"{len(columns)} columns"
        shown = [
            f"{self.table.title(i)} ({i + 1})" if self.names[i] else self.table.title(i)
            for i in columns[:_LISTED]
        ]
        more = f" and {len(columns) - _LISTED} more" if len(columns) > _LISTED else ""
        return ", ".join(shown) + more


def require_recording(survey: Survey) -> None:
    if cause := _other_kind(survey):
        raise NoRecordingError(f"{survey.name} {cause}")
    for i in survey.all:
        cells = survey.table.first.texts(i) if _OF_SENSORS.fullmatch(survey.names[i]) else []
        changes = sum(before != after for before, after in pairwise(cells))
        if len(cells) > 20 and changes > 0.3 * len(cells) and _are_names(cells):
            raise RecordingError(
                f"{survey.name}: its rows take turns among {len(set(cells))} sensors, as "
                f"{survey.listing([i])} shows. Save it with one row a moment, and a column for "
                "each channel."
            )


def _are_names(cells: list[str]) -> bool:
    """A column called `sensor` may as well hold its signal. Names come equally often."""
    counts = Counter(cells).values()
    return len(counts) <= min(64, len(cells) / 10) and min(counts) > 0.5 * max(counts)


def _other_kind(survey: Survey) -> str | None:
    table, rows = survey.table, len(survey.values)
    if table.stated.device or table.stated.channels or table.stated.as_written:
        return None
    if len(names.features_in(survey.names)) >= 3 and not any("raw" in n for n in survey.names):
        return (
            "holds features, such as MAV and RMS, and not the signal that they came from. "
            "Use the raw recording, or name columns with --channels."
        )
    numeric = [i for i in survey.all if not survey.is_text(i)]
    if any(names.is_electrode(survey.names[i]) for i in numeric):
        return None
    words = {word for name in survey.names for word in name.split()}
    if "loss" in words and words & {"epoch", "accuracy", "val"}:
        return "is the log of a training, not a recording. Name a file of samples, one a row."
    others = [i for i in survey.all if not names.is_time(survey.names[i])]
    has_only_cues = len(others) < table.width and all(map(survey.may_be_cue, others))
    has_only_labels = all(names.label_rank(survey.names[i]) is not None for i in others)
    if any(pair <= words for pair in _EVENT_TIMES) or has_only_cues or has_only_labels:
        return "is a list of events, not a recording. Name the file of the signal beside it."
    texts = [i for i in survey.all if survey.is_text(i) and i not in survey.clocks]
    texts = [i for i in texts if not survey.is_filler(i) and not names.is_time(survey.names[i])]
    for i in texts:
        cells = [cell for cell in table.first.texts(i) if cell]
        is_listing = (
            len(set(cells)) > max(1, 0.8 * rows) and names.label_rank(survey.names[i]) is None
        )
        if is_listing and (len(numeric) < 8 or "file" in survey.names[i] or rows < 20):
            return (
                "is an index or a list of settings, not a recording: each row is about something "
                f"else, as {survey.listing([i])} shows. Name a file of samples, one a row."
            )
    if rows < min(table.rows_above, 50) - 1 or (
        not survey.is_named and len(texts) > max(2, len(numeric))
    ):
        return "is mostly text, such as a recording's header, with no table of samples beneath it."
    return None


def by_content(
    survey: Survey, label: int | None, *, seeks_label: bool
) -> tuple[list[int], int | None]:
    """With no names: the channels, and the labels, which are `label` unless it `seeks_label`."""
    free = [i for i in survey.all if i != label and i not in survey.clocks]
    free = [i for i in free if not survey.is_filler(i)]
    counters = [i for i in free if content.is_counter(survey.values[:, i])]
    if counters and len(counters) < len(free):
        free = [i for i in free if i not in counters]
        survey.table.guesses.append(
            f"As it only counts, {survey.listing(counters)} is left out. --channels settles it."
        )
    if bounds := _plot_bounds(survey, free):
        free = [i for i in free if i not in bounds]
        survey.table.guesses.append(
            f"As they only fix a plot's range, {survey.listing(bounds)} are left out. "
            "--channels settles it."
        )
    if seeks_label and len(free) > 1:
        label = next((i for i in (free[-1], free[0]) if _is_label(survey, i, len(free))), None)
        if label is not None and not survey.is_text(label):
            survey.table.guesses.append(
                f"As it seldom changes, {survey.listing([label])} is taken as the labels. "
                "--label-column settles it."
            )
    channels = [i for i in free if i != label]
    if not channels:
        raise survey.unclear("it has no header, and its channels are unclear")
    whole = len(channels) // content.ARMBAND * content.ARMBAND
    roughness = content.roughness(survey.values[:, channels])
    if 0 < whole < len(channels) and (roughness[whole:] < roughness[:whole].min() / 3).all():
        survey.table.warnings.append(
            f"{survey.name} has no header. Too smooth for EMG, and left out: "
            f"{survey.listing(channels[whole:])}. --channels settles it."
        )
        channels = channels[:whole]
    elif survey.clocks and 0 < whole < len(channels):
        raise survey.unclear("it has no header, and its channels are unclear")
    return channels, label


def _plot_bounds(survey: Survey, columns: list[int]) -> list[int]:
    """Sketches print two constants, to keep the Arduino's plotter from zooming."""
    values = survey.values[:, columns]
    fixed = (values == values[-1]).mean(axis=0) > 0.99
    if fixed.sum() != 2 or not 2 < len(columns) < content.ARMBAND or len(values) < 30:
        return []
    low, high = np.sort(values[-1, fixed])
    is_within = (values[-1, ~fixed] >= low) & (values[-1, ~fixed] <= high)
    return np.compress(fixed, columns).tolist() if low < high and is_within.all() else []


def _is_label(survey: Survey, column: int, count: int) -> bool:
    changes = content.label_changes(survey.values[:, column])
    if survey.is_text(column) or changes is None:
        return survey.is_text(column)
    # A column that barely changes could be a dead electrode.
    return count % content.ARMBAND == 1 or (changes > 0 and count % content.ARMBAND != 0)
