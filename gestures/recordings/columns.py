"""Which columns of a table are channels, and which are the label and the clock."""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from gestures.errors import NoRecordingError, RecordingError
from gestures.recordings import content, names
from gestures.recordings.labels.from_names import is_rest_word, naming_of
from gestures.recordings.limits import MAX_CHANNELS
from gestures.recordings.read_options import ReadOptions
from gestures.recordings.survey import Survey, by_content, require_recording
from gestures.recordings.table import Table
from gestures.vocabulary import KNOWN_GESTURES

_FEWEST_ROWS_A_CHANNEL = 4
_GRID = 32  # large grids of electrodes come in multiples of this


@dataclass(frozen=True)
class Columns:
    """Positions from 0. `clip` numbers the repetitions. A row holds `packed` samples.

    `units` are those of the channels, and `clock_unit` is in seconds, where the file says.
    `gesture` is the one that the channels' own titles name.
    """

    channels: list[int]
    label: int | None = None
    clock: int | None = None
    clip: int | None = None
    packed: int = 1
    units: tuple[str | None, ...] = ()
    clock_unit: float | None = None
    gesture: str | None = None


def find_columns(table: Table, read_options: ReadOptions) -> list[Columns]:
    """One, or one for each of the recordings that stand side by side. Doubts become warnings."""
    return _Finder(Survey(table), read_options).find()


class _Finder:
    def __init__(self, survey: Survey, read_options: ReadOptions) -> None:
        self._survey, self._read_options = survey, read_options
        self._table, self._name, self._names = survey.table, survey.name, survey.names
        self._named_clocks = [
            i
            for i in survey.all
            if names.is_time(self._names[i]) or (i in survey.clocks and survey.unit_of_time(i))
        ]

    def find(self) -> list[Columns]:
        survey, given, label = self._survey, self._read_options.channels, self._given_label()
        if given is not None:
            groups = [self._given_channels(given, label)]
        else:
            require_recording(survey)
            self._take_rate_column()
            if not survey.is_named:
                seeks_label = self._read_options.label_column is None
                channels, label = by_content(survey, label, seeks_label=seeks_label)
                clock = self._clock(channels, set(channels))
                return [self._completed(Columns(channels, label, clock))]
            stated = [i for i in self._table.stated.channels or [] if i != label]
            channels = stated or self._named_channels(label)
            if label is None and (by_gesture := self._by_gesture(channels)):
                return by_gesture
            groups = [stated] if stated else self._side_by_side(self._of_one_kind(channels))
        groups = [self._of_one_rate(group) for group in groups]
        taken = {i for group in groups for i in group}
        return [
            self._completed(
                Columns(
                    group,
                    label if self._read_options.label_column else self._label(group, taken),
                    self._clock(group, taken),
                    next((i for i in survey.all if names.is_clip(self._names[i])), None),
                )
            )
            for group in groups
        ]

    def _take_rate_column(self) -> None:
        for i in (i for i in self._survey.all if names.is_rate(self._names[i])):
            values = np.unique(self._survey.values[:, i])
            if len(values) == 1 and values[0] > 0:
                self._table.stated.rate = self._table.stated.rate or float(values[0])

    def _completed(self, columns: Columns) -> Columns:
        columns = self._unpacked(columns)
        if (count := len(columns.channels) // columns.packed) > MAX_CHANNELS:
            raise RecordingError(
                f"{self._name} has {count} channels, and the limit is {MAX_CHANNELS}. "
                "Choose some with --channels."
            )
        return replace(
            columns,
            units=tuple(self._survey.units[i] for i in columns.channels),
            clock_unit=None if columns.clock is None else self._survey.unit_of_time(columns.clock),
        )

    def _unpacked(self, columns: Columns) -> Columns:
        channels, given = columns.channels, self._read_options.samples_per_row
        if self._table.is_unpacked:
            return columns
        if given is not None:
            if len(channels) % given:
                raise self._survey.unclear(f"{len(channels)} values are not {given} whole samples")
            return replace(columns, packed=given)
        stated, values = self._table.stated, self._survey.values[:, channels]
        count = len(channels) // content.ARMBAND
        is_stated = self._read_options.channels or stated.as_written or stated.device
        if is_stated or count < content.FEWEST_PACKED:
            return columns
        is_plain = [self._names[i] for i in channels] == [f"emg{i + 1}" for i in range(count * 8)]
        if not is_plain and content.is_packed(values):
            self._table.warnings.append(
                f"{self._name}: each row is read as {count} samples of 8 channels, as its columns "
                "show the same signal. If it is one sample, give --samples-per-row 1."
            )
            return replace(columns, packed=count)
        is_grid = len(channels) <= 2 * _GRID or len(channels) % _GRID == 0
        is_short = len(values) < _FEWEST_ROWS_A_CHANNEL * len(channels)
        is_named = any(names.is_electrode(self._names[i]) for i in channels)
        if not is_named and (is_short or not is_grid):
            raise RecordingError(
                f"{self._name} has {len(channels)} numbers in a row, not named as channels, "
                "so each row seems to be a channel or a trial. Save it with one row a sample. If "
                "it has that already, give --samples-per-row 1."
            )
        if len(channels) % content.ARMBAND == 0 and content.is_myo(
            values[:100].reshape(-1, content.ARMBAND)
        ):
            self._table.warnings.append(
                f"{self._name}: a row is read as {len(channels)} channels. If it is several "
                f"samples of a Myo, give --samples-per-row {count}."
            )
        return columns

    def _named_channels(self, label: int | None) -> list[int]:
        survey, titles = self._survey, self._names
        fingers = {"index"} if {"thumb", "middle"} & {*titles} else set()
        free = [
            i for i in survey.all if titles[i] in fingers or not names.is_bookkeeping(titles[i])
        ]
        free = [i for i in free if i != label]
        free = [i for i in free if not names.unit_of_time(survey.units[i] or "")]
        able = [i for i in free if not (survey.is_motion(i) or names.is_other_input(titles[i]))]
        able = [i for i in able if i not in survey.clocks or re.fullmatch(r"emg ?\d*", titles[i])]
        families = {i: names.family_and_number(titles[i]) for i in able}
        numbered = [i for i in able if families[i][1] is not None]
        named = [i for i in able if names.is_emg(titles[i])]
        has_volts = [i for i in able if survey.units[i] in names.VOLTS and not survey.is_text(i)]
        found = (
            [i for i in named if i in numbered or (i in has_volts and self._table.stated.device)]
            or [i for i in named if survey.is_signal(i)]
            or [i for i in numbered if names.is_electrode_family(families[i][0])]
            or [i for i in has_volts if survey.is_signal(i)]
            or [i for i in able if survey.is_signal(i)]
        )
        if not found and any(map(survey.is_motion, free)):
            raise NoRecordingError(
                f"{self._name} is gyroscope or other motion data, and has no EMG. "
                "Use the emg-*.csv file of the same recording, or name columns with --channels."
            )
        if not found:
            raise survey.unclear("its channels are unclear")
        if not any(names.is_emg(titles[i]) or titles[i] == "value" or i in numbered for i in found):
            self._table.guesses.append(
                f"No column is named EMG, so the channels are all that look like signal: "
                f"{survey.listing(found)}. --channels settles it."
            )
        is_one_family = len({families[i][0] for i in found}) == 1
        if is_one_family and len({families[i] for i in found}) == len(found):
            found.sort(key=lambda i: families[i][1] or 0)
        return found

    def _by_gesture(self, channels: list[int]) -> list[Columns]:
        """Titles such as `Sensor1FIST` and `Sensor1REST` have a recording for each gesture."""
        titles = [re.sub(r"\d+", "_", self._table.title(i), count=1) for i in channels]
        groups = defaultdict[str, list[int]](list)
        for i, gesture in zip(channels, naming_of(titles).labels, strict=True):
            groups[gesture].append(i)
        # Two muscles may be called after their gestures, but none is called rest.
        are_known = len(groups) > 2 and all(name.casefold() in KNOWN_GESTURES for name in groups)
        are_gestures = are_known or any(map(is_rest_word, groups))
        sizes = {len(group) for group in groups.values()}
        has_labels = any(names.label_rank(name) is not None for name in self._names)
        if has_labels or not are_gestures or len(sizes) > 1 or sizes == {1}:
            return []
        self._table.stated.spans_origin = "the header"
        clock = self._clock(channels, set(channels))
        found = (Columns(group, clock=clock, gesture=name) for name, group in groups.items())
        return list(map(self._completed, found))

    def _of_one_kind(self, channels: list[int]) -> list[int]:
        """A file may have each sensor twice, such as raw and filtered, or with an unused input."""
        kinds = defaultdict[str, list[int]](list)
        for i in channels:
            family, number = names.family_and_number(self._names[i])
            if number is not None:
                kinds[names.without_side(family)].append(i)
        if not 1 < len(kinds) <= len(channels) / 3:
            return channels
        used = [
            kind for kind in kinds.values() if np.nan_to_num(self._survey.values[:, kind]).any()
        ]
        if len(used) == 1:
            return used[0]
        if self._table.stated.device or content.is_packed(self._survey.values[:, channels]):
            return channels
        raise self._survey.unclear("its channels are unclear")

    def _side_by_side(self, channels: list[int]) -> list[list[int]]:
        """Names that repeat are other sensors, unless each set stands apart as a recording."""
        survey, titles = self._survey, [self._names[i] for i in channels]
        size = len(set(titles))
        if size == len(channels) or self._table.stated.device:
            return [channels]
        groups = [channels[i : i + size] for i in range(0, len(channels), size)]
        between = [range(before[-1] + 1, after[0]) for before, after in pairwise(groups)]
        labels = sum(names.label_rank(name) is not None for name in self._names)
        has_motion = any(survey.is_motion(i) for columns in between for i in columns)
        is_whole = labels >= len(groups) or (size >= 4 and not labels and not has_motion)
        if not (titles == titles[:size] * len(groups) and all(between) and is_whole):
            self._table.guesses.append(
                "Columns with one name are taken as different sensors. --channels settles it."
            )
            return [channels]
        if self._read_options.label_column:
            raise survey.unclear("it names a channel twice")
        self._table.warnings.append(
            f"{self._name} has {len(groups)} recordings side by side, which are read one after "
            f"another. --channels {groups[0][0] + 1}-{groups[0][-1] + 1} reads only the first."
        )
        return groups

    def _of_one_rate(self, channels: list[int]) -> list[int]:
        """Sensors that run at different rates share a row, but not a moment."""
        rates = {i: self._table.stated.rates.get(i) or self._own_pace(i) for i in channels}
        usual = Counter(f"{rate:.3g}" for rate in rates.values()).most_common(1)[0][0]
        first = next(rate for rate in rates.values() if f"{rate:.3g}" == usual)
        others = [i for i in channels if abs(rates[i] - first) > 0.01 * first]
        if others:
            self._table.warn_of_other_rate(self._survey.listing(others))
        return [i for i in channels if i not in others]

    def _own_pace(self, channel: int) -> float:
        """Rows for each unit of its clock, where each channel has its own. Otherwise it is 0."""
        clocks = self._named_clocks
        is_repeated = sum(after > before + 1 for before, after in pairwise(clocks)) > 0
        endings = {self._names[i].rstrip("0123456789 ").rpartition(" ")[2] for i in clocks}
        if not is_repeated or clocks[0] > channel or len(endings) > 1:
            return 0.0
        times = self._survey.values[:, max(i for i in clocks if i < channel)]
        times = times[np.isfinite(times)]
        return float((len(times) - 1) / np.ptp(times)) if len(times) > 1 and np.ptp(times) else 0.0

    def _label(self, channels: list[int], taken: set[int]) -> int | None:
        survey = self._survey
        free = [i for i in survey.all if i not in taken and i not in survey.clocks]
        ranks = {i: rank for i in free if (rank := names.label_rank(self._names[i])) is not None}
        if ranks:
            return min(ranks, key=lambda i: (ranks[i], min(abs(i - c) for c in channels), -i))
        if not survey.is_named:
            return next((i for i in free[::-1] if survey.may_be_label(i)), None)
        able = [i for i in free if not names.is_bookkeeping(self._names[i])]
        able = [i for i in able if survey.may_be_label(i) and not self._is_other_sensor(i)]
        varied = [i for i in able if len(set(self._table.first.texts(i)) - {""}) > 1]
        is_of_device = bool(self._table.stated.device)
        if is_of_device:
            able = varied = [i for i in varied if self._names[i].startswith(("mark", "activ"))]
        is_clear = len(able) == len(varied) == 1 and (survey.is_text(able[0]) or not is_of_device)
        if able:
            outcome = "is taken as the labels" if is_clear else "may hold labels, but is not read"
            self._table.warnings.append(
                f"{self._name}: {survey.listing(able)} {outcome}. --label-column settles it."
            )
        return able[0] if is_clear else None

    def _is_other_sensor(self, column: int) -> bool:
        """With no `z` beside it, `y` is no axis but machine learning's word for the labels."""
        name = self._names[column]
        is_input = names.is_other_input(name) and "trigger" not in name
        return is_input or (self._survey.is_motion(column) and (name != "y" or "z" in self._names))

    def _clock(self, channels: list[int], taken: set[int]) -> int | None:
        survey = self._survey
        named = [i for i in self._named_clocks if i not in taken]
        if self._own_pace(channels[0]):
            return max((i for i in named if i < channels[0]), default=None)
        # Of several, the last, as an index comes first.
        unnamed = [i for i in survey.clocks[::-1] if i not in taken and i not in named]
        if survey.is_named:
            unnamed = [i for i in unnamed if not self._is_other_sensor(i)]
            unnamed = [i for i in unnamed if not names.is_bookkeeping(self._names[i])]

        def doubt(column: int) -> tuple[bool, bool]:
            has_unit = survey.unit_of_time(column)
            is_count = content.is_counter(survey.values[:, column]) and not has_unit
            return is_count or column not in survey.clocks, not names.is_time(self._names[column])

        return min(named + unnamed, key=doubt, default=None)

    def _given_label(self) -> int | None:
        given = self._read_options.label_column
        if given is None or not self._read_options.wants_labels:
            return None
        found = self._survey.matching(given, "--label-column")
        if len(found) > 1:
            cause = f"--label-column {given} is several columns"
            raise self._survey.unclear(cause, "--label-column")
        return found[0]

    def _given_channels(self, given: str, label: int | None) -> list[int]:
        survey = self._survey
        found = [i for part in given.split(",") for i in survey.matching(part, "--channels")]
        for i in found:
            is_other = names.is_time(self._names[i]) or names.label_rank(self._names[i]) is not None
            if i == label or i in survey.clocks or is_other or found.count(i) > 1:
                cause = "twice" if found.count(i) > 1 else "as a channel, which it is not"
                raise survey.unclear(f"--channels {given} takes {survey.listing([i])} {cause}")
        if given.strip().isdecimal() and found != [0]:
            self._table.warnings.append(
                f"{self._name}: --channels {given} is one column. A range is written 1-{given}."
            )
        return found
