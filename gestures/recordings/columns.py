"""Which columns of a table are channels, and which are the label and the clock."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from gestures.errors import RecordingError
from gestures.io.text import repair_encoding
from gestures.recordings import content, names
from gestures.recordings.limits import MAX_CHANNELS
from gestures.recordings.read_options import ReadOptions
from gestures.recordings.table import Table
from gestures.recordings.timing import is_written_time

_LISTED = 24
_NO_COLUMN = "none"


@dataclass(frozen=True)
class Columns:
    """Positions from 0. `clip` numbers the repetitions. A row holds `packed` samples."""

    channels: list[int]
    label: int | None = None
    clock: int | None = None
    clip: int | None = None
    packed: int = 1


def find_columns(table: Table, name: str, read_options: ReadOptions) -> list[Columns]:
    """One, or one for each of the recordings that stand side by side. Doubts become warnings."""
    return _Finder(table, name, read_options).find()


def column_title(table: Table, column: int) -> str:
    return (table.header and repair_encoding(table.header[column])[:40]) or f"column {column + 1}"


class _Finder:
    def __init__(self, table: Table, name: str, read_options: ReadOptions) -> None:
        self._table, self._name, self._read_options = table, name, read_options
        self._all = range(table.width)
        self._names = [names.normalise_name(cell) for cell in table.header or [""] * table.width]
        self._values = np.hstack([table.first.numbers([i]) for i in self._all])
        self._values[np.abs(self._values) > 1e30] = np.nan
        self._is_named = any(name and not name.isdigit() for name in self._names)
        self._clocks = [
            i
            for i in self._all
            if content.is_clock(self._values[:, i]) or is_written_time(table.first.texts(i))
        ]

    def find(self) -> list[Columns]:
        label = self._given_label()
        if self._read_options.channels is not None:
            groups = [self._given_channels(self._read_options.channels, label)]
        elif self._is_named:
            groups = self._side_by_side(self._named_channels(label))
        else:
            return [self._checked(self._by_content(label))]
        taken = {i for group in groups for i in group}
        return [
            self._checked(
                Columns(
                    group,
                    label if self._read_options.label_column else self._label(group, taken),
                    self._clock(taken),
                    next((i for i in self._all if names.is_clip(self._names[i])), None),
                )
            )
            for group in groups
        ]

    def _checked(self, columns: Columns) -> Columns:
        if len(columns.channels) > MAX_CHANNELS:
            raise RecordingError(
                f"{self._name} has {len(columns.channels)} channels, and the limit is "
                f"{MAX_CHANNELS}. Choose some with --channels."
            )
        return columns

    def _named_channels(self, label: int | None) -> list[int]:
        free = [i for i in self._all if i != label and not names.is_bookkeeping(self._names[i])]
        families = {i: names.family_and_number(self._names[i]) for i in free}
        numbered = [i for i in free if families[i][1] is not None]
        found = (
            [i for i in numbered if names.is_emg(self._names[i])]
            or [i for i in free if names.is_emg(self._names[i]) and self._is_signal(i)]
            or [i for i in numbered if names.is_electrode_family(families[i][0])]
            or [i for i in free if self._is_signal(i) and not names.is_motion(self._names[i])]
        )
        if not found and any(names.is_motion(self._names[i]) for i in free):
            raise RecordingError(
                f"{self._name} is gyroscope or other motion data, and has no EMG. "
                "Use the emg-*.csv file of the same recording, or name columns with --channels."
            )
        kinds = [names.without_side(families[i][0]) for i in found if i in numbered]
        if not found or 1 < len(set(kinds)) <= len(kinds) / 3:  # such as raw and filtered
            raise self._unclear("its channels are unclear")
        is_one_family = len({families[i][0] for i in found}) == 1
        if is_one_family and len({families[i] for i in found}) == len(found):
            found.sort(key=lambda i: families[i][1] or 0)
        return found

    def _is_signal(self, column: int) -> bool:
        values = self._values[:, column]
        is_stepped = len(values) > 30 and content.label_changes(values)
        return not (content.is_text(values) or column in self._clocks or is_stepped)

    def _side_by_side(self, channels: list[int]) -> list[list[int]]:
        titles = [self._names[i] for i in channels]
        size = len(set(titles))
        if size == len(channels):
            return [channels]
        groups = [channels[i : i + size] for i in range(0, len(channels), size)]
        is_apart = all(after[0] > before[-1] + 1 for before, after in pairwise(groups))
        if titles != titles[:size] * len(groups) or not is_apart or self._read_options.label_column:
            raise self._unclear("it names a channel twice")
        self._table.warnings.append(
            f"{self._name} has {len(groups)} recordings side by side, which are read one after "
            f"another. --channels {groups[0][0] + 1}-{groups[0][-1] + 1} reads only the first."
        )
        return groups

    def _label(self, channels: list[int], taken: set[int]) -> int | None:
        free = [i for i in self._all if i not in taken and i not in self._clocks]
        ranks = {i: rank for i in free if (rank := names.label_rank(self._names[i])) is not None}
        if ranks:
            return min(ranks, key=lambda i: (ranks[i], min(abs(i - c) for c in channels), -i))
        if not self._is_named:
            return next((i for i in free[::-1] if self._may_be_label(i)), None)
        able = [i for i in free if not names.is_bookkeeping(self._names[i])]
        able = [i for i in able if self._may_be_label(i) and not self._is_motion(i)]
        is_clear = len(able) == 1 and len(set(self._table.first.texts(able[0])) - {""}) > 1
        if able:
            outcome = "is taken as the labels" if is_clear else "may hold labels, but is not read"
            self._table.warnings.append(
                f"{self._name}: {self._listing(able)} {outcome}. --label-column settles it."
            )
        return able[0] if is_clear else None

    def _is_motion(self, column: int) -> bool:
        """With no `z` beside it, `y` is no axis but machine learning's word for the labels."""
        name = self._names[column]
        return names.is_motion(name) and (name != "y" or "z" in self._names)

    def _may_be_label(self, column: int) -> bool:
        values = self._values[:, column]
        if content.is_text(values):
            return any(self._table.first.texts(column))
        return content.label_changes(values) is not None

    def _clock(self, taken: set[int]) -> int | None:
        named = [i for i in self._all if names.is_time(self._names[i])]
        if header := self._table.header:
            named += [i for i in self._clocks if names.has_unit_of_time(header[i])]
        # Of several, the last, as an index comes first.
        unnamed = [
            i
            for i in self._clocks[::-1]
            if not self._is_named or content.is_text(self._values[:, i])
        ]
        return next((i for i in named + unnamed if i not in taken), None)

    def _by_content(self, label: int | None) -> Columns:
        free = [i for i in self._all if i != label and i not in self._clocks]
        free = [i for i in free if any(self._table.first.texts(i))]
        if self._read_options.label_column is None and len(free) > 1:
            label = next((i for i in (free[-1], free[0]) if self._is_label(i, len(free))), None)
        channels = [i for i in free if i != label]
        if not channels:
            raise self._unclear("it has no header, and its channels are unclear")
        whole = len(channels) // content.ARMBAND * content.ARMBAND
        roughness = content.roughness(self._values[:, channels])
        if 0 < whole < len(channels) and (roughness[whole:] < roughness[:whole].min() / 3).all():
            self._table.warnings.append(
                f"{self._name} has no header. Too smooth for EMG, and left out: "
                f"{self._listing(channels[whole:])}. --channels settles it."
            )
            channels = channels[:whole]
        elif self._clocks and 0 < whole < len(channels):
            raise self._unclear("it has no header, and its channels are unclear")
        packed = whole // content.ARMBAND if content.is_packed(self._values[:, channels]) else 1
        if packed > 1:
            self._table.warnings.append(
                f"{self._name}: each row is read as {packed} samples of {content.ARMBAND} channels."
                f" If it is one sample, give --channels {channels[0] + 1}-{channels[-1] + 1}."
            )
        return Columns(channels, label, self._clock(set(channels)), packed=packed)

    def _is_label(self, column: int, count: int) -> bool:
        changes = content.label_changes(self._values[:, column])
        if content.is_text(self._values[:, column]) or changes is None:
            return content.is_text(self._values[:, column])
        # A column that barely changes could be a dead electrode.
        return count % content.ARMBAND == 1 or (changes > 0 and count % content.ARMBAND != 0)

    def _given_label(self) -> int | None:
        given = self._read_options.label_column
        if given is None or given.casefold() == _NO_COLUMN:
            return None
        found = self._matching(given, "--label-column")
        if len(found) > 1:
            raise self._unclear(f"--label-column {given} is several columns", "--label-column")
        return found[0]

    def _given_channels(self, given: str, label: int | None) -> list[int]:
        found = [i for part in given.split(",") for i in self._matching(part, "--channels")]
        for i in found:
            is_other = names.is_time(self._names[i]) or names.label_rank(self._names[i]) is not None
            if i == label or i in self._clocks or is_other or found.count(i) > 1:
                cause = "twice" if found.count(i) > 1 else "as a channel, which it is not"
                raise self._unclear(f"--channels {given} takes {self._listing([i])} {cause}")
        if given.strip().isdecimal() and found != [0]:
            self._table.warnings.append(
                f"{self._name}: --channels {given} is one column. A range is written 1-{given}."
            )
        return found

    def _matching(self, given: str, option: str) -> list[int]:
        """A number from 1, a name, what numbered names begin with, or a range of these."""
        wanted = names.normalise_name(given)
        if re.fullmatch(r"\s*\d{1,9}\s*", given):
            found = [i for i in self._all if i + 1 == int(given)]
        else:
            found = [i for i in self._all if wanted and self._names[i] == wanted] or [
                i for i in self._all if wanted == names.family_and_number(self._names[i])[0] != ""
            ]
        if not found and len(ends := given.split("-")) == 2:
            first, last = (self._matching(end, option)[0] for end in ends)
            found = list(range(first, last + 1))
        if not found:
            raise self._unclear(f"it has no column {given.strip()!r}", option)
        return found

    def _unclear(self, cause: str, option: str = "--channels") -> RecordingError:
        example = "2-9" if option == "--channels" else str(self._table.width)
        return RecordingError(
            f"{self._name}: {cause}. Give names or numbers from 1, as in {option} {example}. "
            f"It has {self._listing(self._all)}."
        )

    def _listing(self, columns: Sequence[int]) -> str:
        if self._table.header is None and len(columns) == self._table.width:
            return f"{len(columns)} columns"
        shown = [
            f"{column_title(self._table, i)}{f' ({i + 1})' * bool(self._names[i])}"
            for i in columns[:_LISTED]
        ]
        return ", ".join(shown) + f" and {len(columns) - _LISTED} more" * (len(columns) > _LISTED)
