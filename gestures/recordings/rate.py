"""A recording's rate, from what the user, the file and its clock say."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from gestures.arrays import Floats
from gestures.errors import RecordingError
from gestures.recordings import content, names
from gestures.recordings.clock import FEWEST_ROWS, ClockPace, pace_of
from gestures.recordings.columns import Columns
from gestures.recordings.content import ENVELOPE_RATES, is_known_envelope, is_myo_raw
from gestures.recordings.labels import layouts
from gestures.recordings.read_options import ReadOptions
from gestures.recordings.recording import DEFAULT_RATE, MAX_RATE, MIN_RATE
from gestures.recordings.rows import Rows
from gestures.recordings.table import Table

BY_SIGNAL = "assumed from the kind of signal"
GUESSED = "only a guess; --rate sets it"
_USUAL_RATES = (50, 100, 125, 200, 250, 500, 1000, 2000, 4000)
_CLEARLY_OTHER, _LOSSY = 0.05, 0.94
_SLOWEST = 0.9 * MIN_RATE
_QUICKEST_USUAL = 4500.0  # Delsys' quickest sensors run at 4,444 Hz
_DAY = 86_400.0
_UNITS = {1.0: "seconds", 1e-3: "milliseconds", 1e-6: "microseconds", 1e-9: "nanoseconds"}
# What today's date looks like in Unix time, in spreadsheets, MATLAB, Windows and .NET.
_DATES = {(1e9 / unit, 3e9 / unit): unit for unit in _UNITS} | {
    (36_000, 60_000): _DAY,
    (730_000, 760_000): _DAY,
    (1.26e17, 1.5e17): 1e-7,
    (6.3e17, 6.6e17): 1e-7,
}


@dataclass(frozen=True)
class Rate:
    """`clock_unit` is the seconds in a unit of the time column, if that showed a rate."""

    hz: float
    origin: str
    clock_unit: float | None = None


def settle_rate(
    samples: Floats, rows: Rows, columns: Columns, table: Table, options: ReadOptions
) -> Rate:
    """`rows` are those of the longest part. Doubts go into the table's warnings and guesses."""
    return _Settler(samples, rows, columns, table, options).settle()


class _Settler:
    def __init__(
        self, samples: Floats, rows: Rows, columns: Columns, table: Table, options: ReadOptions
    ) -> None:
        self._samples, self._rows, self._columns = samples, rows, columns
        self._table, self._name = table, table.name
        self._given, self._usual = options.rate, options.usual_rate
        self._stated = table.stated.rates.get(columns.channels[0]) or table.stated.rate
        self._title = "" if columns.clock is None else table.title(columns.clock)
        self._is_envelope = table.stated.is_envelope
        if self._is_envelope is None:
            self._is_envelope = content.is_envelope(self._samples)
        self._is_myo = is_myo_raw(self._samples) and not self._is_envelope

    def settle(self) -> Rate:
        shown, unit = self._by_clock() or (None, None)
        own, name, warnings = self._stated or shown, self._name, self._table.warnings
        if self._given is not None:
            if own and abs(self._given / own - 1) > _CLEARLY_OTHER:
                warnings.append(f"{name} runs at {own:g} Hz, but --rate overrules it.")
            return Rate(self._given, "as given", unit)
        if own is None:
            return self._assumed()
        if not MIN_RATE <= own <= MAX_RATE:
            raise RecordingError(self._out_of_range(own, unit))
        if self._stated is None:
            in_unit = f", in {_UNITS[unit]}" if unit in _UNITS else ""
            return Rate(own, f"from the time column{in_unit}", unit)
        if shown and abs(shown / own - 1) > _CLEARLY_OTHER:
            warnings.append(
                f"{name} states {own:g} Hz, which is used, but its time column shows {shown:g} Hz. "
                "--rate settles it."
            )
        return Rate(own, "stated in the file", unit)

    def _assumed(self) -> Rate:
        channels, guesses = self._samples.shape[1], self._table.guesses
        if self._is_myo and channels == 2 * content.ARMBAND:
            guesses.append(
                "Its 16 columns are taken as two armbands. If they are two samples of one, give "
                "--samples-per-row 2."
            )
        if self._usual:
            return Rate(self._usual, "the model's")
        if self._is_myo or (channels == content.ARMBAND and layouts.is_kanoga(Path(self._name))):
            return Rate(DEFAULT_RATE, BY_SIGNAL)
        rate = ENVELOPE_RATES.get(channels, DEFAULT_RATE) if self._is_envelope else DEFAULT_RATE
        if self._is_envelope and is_known_envelope(self._samples):
            guesses.append(
                f"Nothing tells the rate, so it is taken as {rate:g} Hz, as is usual for an "
                f"envelope of {channels} channels. --rate sets it."
            )
            return Rate(rate, BY_SIGNAL)
        guesses.append(
            f"Nothing tells the rate, so it is shown as {rate:g} Hz. Give --rate to learn from it "
            "or to convert it."
        )
        return Rate(rate, GUESSED)

    def _out_of_range(self, rate: float, unit: float | None) -> str:
        if self._stated is not None:
            return (
                f"{self._name} states a rate of {rate:g} Hz, outside {MIN_RATE:g} to "
                f"{MAX_RATE:g}. If that is a slip, give --rate."
            )
        in_unit = f", in {_UNITS[unit]}" if unit in _UNITS else ""
        other = "If that is wrong, give --rate."
        if self._columns.clock_unit is None and unit and unit / 1000 in _UNITS and rate <= 10:
            other = f"If it is in {_UNITS[unit / 1000]}, give --rate {1000 * rate:g}."
        found = f"{self._name} runs at {rate:g} Hz by its time column ({self._title}{in_unit})."
        if rate > MAX_RATE:
            return f"{found} That is above the limit of {MAX_RATE:g} Hz. {other}"
        return (
            f"{found} That is too slow to follow a gesture: record at {MIN_RATE:g} Hz or more. "
            f"{other}"
        )

    def _by_clock(self) -> tuple[float, float] | None:
        """The rate that the time column shows, and the column's unit."""
        clock, packed = self._rows.clock, self._columns.packed
        if self._columns.clock is None:
            return None
        if len(clock) < FEWEST_ROWS:
            self._table.guesses.append(f"{self._title} is too short to show a rate.")
            return None
        first = clock[np.isfinite(clock[:1000]).argmax()]
        dates = [unit for (low, high), unit in _DATES.items() if low < first < high]
        likely = self._columns.clock_unit or next(iter(dates), None)
        pace = pace_of(clock, likely and _QUICKEST_USUAL * likely)
        if pace and self._only_counts(pace, first):
            why = "goes up by 1 a row, so it is taken to count them. If it is in milliseconds"
            self._ignore_clock(f"{why}, give --rate {1000 * packed}.", is_sure=False)
            return None
        unit = pace and self._unit(pace.steady * packed, dates)
        if not (pace and unit):
            self._ignore_clock("shows no rate in any unit, so it is not used. --rate sets one.")
            return None
        rate, arrived = self._nominal(pace, packed / unit), pace.arrived * packed / unit
        if arrived < _LOSSY * rate and rate >= MIN_RATE:
            cause = (
                "the armband lost packets. Every row is kept. Record nearer to the computer."
                if self._samples.shape[1] % content.ARMBAND == 0
                else "samples are missing. Every row is kept. If none are, give --rate."
            )
            self._table.warnings.append(
                f"{self._name} has a real rate of {arrived:.0f} Hz, well below {rate:g} Hz: {cause}"
            )
        is_halved = self._samples.shape[1] == 2 * content.ARMBAND and abs(arrived - 100) < 10
        if self._is_myo and is_halved:
            self._table.warnings.append(
                f"{self._name} has 16 values 100 times a second. If those are two samples of one "
                "Myo, give --samples-per-row 2."
            )
        if len(pace.jumps):
            self._table.warnings.append(
                f"{self._name}: the clock jumps at {self._rows.place(pace.jumps)}. "
                "Signal may be missing there; the rows are joined as they are."
            )
        return rate, unit

    def _ignore_clock(self, why: str, *, is_sure: bool = True) -> None:
        is_named = names.is_time(names.normalise_name(self._title))
        if (is_named or is_sure) and not (self._given or self._stated):
            self._table.warnings.append(f"{self._name}: {self._title} {why}")

    def _only_counts(self, pace: ClockPace, first: float) -> bool:
        if not (pace.is_exact and pace.steady == 1) or self._columns.clock_unit or first > 1e12:
            return False
        # A board's milliseconds have been running since it was switched on.
        return first <= 1 or self._is_myo or not names.is_time(names.normalise_name(self._title))

    def _unit(self, pace: float, dates: list[float]) -> float | None:
        """In seconds. Units are 1000 apart, so only a slow log and a very quick one look alike."""
        if self._columns.clock_unit:
            return self._columns.clock_unit
        if dated := [unit for unit in dates if 0.5 <= pace / unit <= MAX_RATE]:
            return dated[0]
        if not (able := [unit for unit in _UNITS if 0.9 <= pace / unit <= MAX_RATE]):
            return None
        known = self._given or self._stated
        slow, quick = able[0], able[-1]
        if known:
            return min(able, key=lambda unit: abs(np.log(pace / unit / known)))
        unit = slow if slow == quick or self._is_slow_log(pace / quick) else quick
        if unit != slow and (pace / unit > _QUICKEST_USUAL or self._is_envelope):
            self._table.warnings.append(
                f"{self._name}: {self._title} is taken to be in {_UNITS[unit]}, which makes "
                f"{pace / unit:.0f} Hz. If that is wrong, give --rate."
            )
        elif unit != slow:
            self._table.guesses.append(
                f"{self._title} has no unit. It is taken to be in {_UNITS[unit]}, as in "
                f"{_UNITS[slow]} the rate would be only {pace / slow:.2g} Hz. --rate settles it."
            )
        return unit

    def _is_slow_log(self, quick_rate: float) -> bool:
        """Whether it would be too short, or its gestures too brief, at the quicker of two rates."""
        seconds, spans = len(self._samples) / quick_rate, self._rows.spans
        held = np.median([len(span) for span in spans]) if len(spans) > 2 else np.inf
        is_brief = 1 < held < 0.05 * quick_rate
        if quick_rate <= _QUICKEST_USUAL:
            return bool(self._is_envelope) and (seconds < 1 or is_brief)
        # Muscles have little power above 500 Hz, so such quick signal would be smooth.
        some = self._samples[:5000]
        is_rough = some.min() >= 0 and not np.median(content.roughness(some)) < 0.8
        return bool(seconds < 0.5 or is_brief or self._is_envelope or is_rough)

    def _nominal(self, pace: ClockPace, scale: float) -> float:
        """What the device was set to. `scale` turns a pace into Hz."""
        steady, slower = pace.steady * scale, pace.slower * scale
        rates = (self._stated,) if self._stated else self._table.stated.usual_rates
        if not rates and self._is_myo:
            rates = (DEFAULT_RATE,)
        elif not rates and self._is_envelope and self._samples.shape[1] == content.ARMBAND:
            rates = (ENVELOPE_RATES[content.ARMBAND],)
        if not pace.is_exact:
            # These are times of arrival: lost packets lower the count, and a backlog raises it.
            least = 0.2 if self._is_myo else 0.75
            for rate in rates:
                if least * rate < steady and slower < 1.1 * rate:
                    return rate
        if self._is_myo and steady > (_QUICKEST_USUAL if pace.is_exact else DEFAULT_RATE):
            is_backlog = steady > _QUICKEST_USUAL or all(
                abs(steady / r - 1) > 0.02 for r in _USUAL_RATES
            )
            if is_backlog and rates == (DEFAULT_RATE,):
                self._table.warnings.append(
                    f"{self._name} looks like a Myo's, so it is read at {DEFAULT_RATE:g} Hz. Its "
                    f"time column shows {steady:.0f} Hz, as a backlog would. --rate settles it."
                )
                return DEFAULT_RATE
        tolerance = 0.015 if pace.is_exact else 0.02
        near = (float(r) for r in (*rates, *_USUAL_RATES) if abs(steady / r - 1) < tolerance)
        if steady < _SLOWEST:
            return float(f"{steady:.2g}")
        return max(MIN_RATE, next(near, round(steady, 1 if pace.is_exact else 0)))
