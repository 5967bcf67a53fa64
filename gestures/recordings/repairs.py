"""Faults of loggers that are mended, each with a warning."""

from dataclasses import replace

import numpy as np

from gestures.arrays import Floats, Ints
from gestures.recordings import content
from gestures.recordings.names import VOLTS
from gestures.recordings.read_options import HUM, REPEATS, UNSIGNED
from gestures.recordings.recording import Recording
from gestures.recordings.rows import Rows
from gestures.recordings.table import Table
from gestures.signal.filters import find_hum, remove_hum

_PACKETS = (1, 2, 8)  # rows that a logger may write again together
_MOST_COPIES = 4
_FEWEST_RUNS = 20
_OFTEN = 0.25


def unwrap(values: Floats, table: Table) -> None:
    """In place."""
    wrap = content.wrap_of(content.judged(values))
    if wrap and values.min() >= 0 and values.max() < wrap:
        np.subtract(values, wrap, out=values, where=values >= wrap / 2)
        table.warnings.append(
            f"{table.name} leaps between 0 and {wrap - 1}, as signed values do when they are "
            f"logged without their sign. They are unwrapped to {-wrap // 2} to {wrap // 2 - 1}. "
            f"--keep {UNSIGNED} leaves them."
        )


def copies_of(values: Floats) -> tuple[int, int] | None:
    """How many times each row was written, and how many rows together; None if only once."""
    some = content.judged(values)
    for packet in _PACKETS:
        lengths = _runs(some, packet)[1]
        copies = int(np.bincount(lengths).argmax()) if len(lengths) >= _FEWEST_RUNS else 0
        if 1 < copies <= _MOST_COPIES and (lengths % copies == 0).mean() > 0.9:
            return copies, packet
    return None


def without_copies(rows: Rows, table: Table) -> Rows:
    """Where the file states its exact rate, that counts the copies too, so they stay."""
    is_exact = table.stated.is_exact and (table.stated.rate or table.stated.rates)
    copies, packet = copies_of(rows.values) or (1, 1)
    if copies == 1 or is_exact:
        some = content.judged(rows.values)
        share = 1 - len(_runs(some, 1)[0]) / len(some)
        is_lively = some.shape[1] >= 4 and some.min() < 0 and (1 - share) * len(some) > _FEWEST_RUNS
        if copies > 1 or (is_lively and _OFTEN < share < 0.9):
            table.warnings.append(
                f"{table.name}: {max(share, 1 - 1 / copies):.0%} of the rows repeat an earlier "
                "one, as if it was logged more often than it was measured. They are kept."
            )
        return rows
    starts, lengths = _runs(rows.values, packet)
    within = np.arange(lengths.sum()) - np.repeat(starts, lengths)
    kept = np.flatnonzero(np.repeat(within % copies == 0, packet))
    times = "twice" if copies == 2 else f"{copies} times"
    table.warnings.append(
        f"{table.name} has every row {times}, so the duplicates are left out. "
        f"--keep {REPEATS} keeps them."
    )
    edges = np.searchsorted(kept, [(span.start, span.stop) for span in rows.spans]).tolist()
    spans = [
        replace(s, start=a, stop=b) for s, (a, b) in zip(rows.spans, edges, strict=True) if b > a
    ]
    clock = rows.clock[kept] if len(rows.clock) else rows.clock
    place = rows.place
    return Rows(rows.values[kept], spans, clock, lambda found: place(kept[found]))


def _runs(values: Floats, packet: int) -> tuple[Ints, Ints]:
    """Where each run of equal packets starts, and its length."""
    packets = values[: len(values) // packet * packet].reshape(-1, packet * values.shape[1])
    starts = np.flatnonzero(np.append(True, (packets[1:] != packets[:-1]).any(axis=1)))
    return starts, np.diff(starts, append=len(packets))


def in_one_unit(values: Floats, units: tuple[str | None, ...], table: Table) -> str | None:
    """The channels' unit. Those in another voltage than the first are converted in place."""
    if len(set(units)) == 1 or not set(units) <= VOLTS.keys():
        return units[0] if len(set(units)) == 1 else None
    volts = np.array([VOLTS[str(unit)] for unit in units])
    values *= (volts / volts[0]).astype(values.dtype)
    table.warnings.append(f"{table.name} has channels in different units, all read as {units[0]}.")
    return units[0]


def hum_of(recording: Recording) -> float | None:
    if recording.is_envelope:
        return None
    return find_hum(recording.samples, recording.rate, content.myo_scale(recording.samples))


def without_hum(recordings: list[Recording]) -> list[Recording]:
    """Their samples are filtered in place. The first that has hum gets the warning."""
    found = (pair for pair in zip(recordings, map(hum_of, recordings), strict=True) if pair[1])
    humming, hz = next(found, (None, None))
    if humming is None or hz is None:
        return recordings
    others = " So are the files that are read with it." if len(recordings) > 1 else ""
    warning = (
        f"{humming.name} has mains hum at {hz:g} Hz, and is filtered.{others} "
        f"--keep {HUM} leaves the hum in."
    )

    def filtered(recording: Recording) -> Recording:
        if recording.is_envelope or hz >= recording.rate / 2:
            return recording
        is_myo = content.myo_scale(recording.samples) is not None
        remove_hum(recording.samples, recording.rate, hz, is_myo=is_myo)
        warnings = (*recording.warnings, warning) if recording is humming else recording.warnings
        return replace(recording, envelope=False, warnings=warnings)

    return list(map(filtered, recordings))
