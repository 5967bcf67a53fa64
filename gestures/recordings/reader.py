"""The one way in for recordings on disk."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from gestures.arrays import Floats
from gestures.errors import RecordingError
from gestures.recordings import content, labels, layouts, names
from gestures.recordings.column_reader import ColumnReader, SampleBuffer
from gestures.recordings.columns import column_title, find_columns
from gestures.recordings.motion_file import read_motion
from gestures.recordings.opening import open_table
from gestures.recordings.read_options import NO_READ_OPTIONS, ReadOptions
from gestures.recordings.recording import DEFAULT_RATE, MAX_RATE, MIN_RATE, Recording, Span
from gestures.recordings.table import Table
from gestures.recordings.timing import ClockTiming, timing_of

# Envelopes that never state their rate: the Myo's own, and NinaPro DB1's. Channels -> Hz.
_ENVELOPE_RATES = {8: 50.0, 10: 100.0}
_CLEARLY_OTHER_RATE = 0.05


@dataclass(frozen=True)
class ReadResult:
    """A recording, with the columns that it came from and what settled its rate."""

    recording: Recording
    channel_columns: list[str]
    label_column: str | None
    rate_origin: str


def read_recording(
    path: str | os.PathLike[str],
    rate: float | None = None,
    *,
    channels: str | Sequence[str | int] | None = None,
    label_column: str | int | None = None,
) -> Recording:
    """Read CSV, xlsx, MATLAB, npz or EDF. Repairs and doubts are in the recording's `warnings`.

    The arguments overrule the file. Columns are names or numbers from 1, as in `"2-9"`.
    """
    if channels is not None and not isinstance(channels, str):
        channels = ",".join(map(str, channels))
    label = None if label_column is None else str(label_column)
    return read(path, ReadOptions(rate, channels, label)).recording


def read(
    path: str | os.PathLike[str],
    read_options: ReadOptions = NO_READ_OPTIONS,
    most_bytes: float = np.inf,
) -> ReadResult:
    """Signal of more than `most_bytes` is mapped from a temporary file."""
    name, file = os.fspath(path), Path(path)
    try:
        with open_table(file, name, read_options) as table:
            found = find_columns(table, name, read_options)
            gatherers = [
                ColumnReader(table, columns, SampleBuffer(most_bytes)) for columns in found
            ]
            for block in table.blocks():
                for gatherer in gatherers:
                    gatherer.take(block)
    except OSError as error:
        raise RecordingError(f"Cannot read {name}: {error.strerror}. Check the disk.") from error
    parts = [gatherer.finish(name, may_be_short=len(found) > 1) for gatherer in gatherers]
    (samples, spans), first = _end_to_end(parts), found[0]
    spans = labels.with_label_names(
        labels.normalise_label(spans or table.spans, table, name), table, found, file
    )
    if read_options.label_column is None:
        whole = layouts.tap_label(file) or (None if spans else layouts.whole_file_label(file))
        spans = [Span(0, len(samples), whole)] if whole else spans
    elif first.label is None:
        spans = []
    spans = labels.with_rest(spans, read_options.rest, table, name)
    timing = None
    if first.clock is not None:
        title = column_title(table, first.clock).replace("(", " ").replace("[", " ")
        timing = timing_of(
            parts[0][2], names.normalise_name(title), is_myo=content.is_myo(samples[:1000])
        )
    rate, origin = _rate(samples, table, timing, read_options, name)
    if timing is not None and timing.jumps:
        table.warnings.append(
            f"{name}: the clock jumps at {gatherers[0].place(np.array(timing.jumps))}. "
            "Signal may be missing there; the rows are joined as they are."
        )
    recording = Recording(samples, rate, tuple(spans), name)
    motion = read_motion(file, recording.seconds, table.warnings)
    return ReadResult(
        replace(recording, warnings=tuple(dict.fromkeys(table.warnings)), motion=motion),
        [column_title(table, i) for i in first.channels],
        None if first.label is None else column_title(table, first.label),
        origin,
    )


def _end_to_end(parts: list[tuple[Floats, list[Span], Floats]]) -> tuple[Floats, list[Span]]:
    if len(parts) == 1:
        return parts[0][:2]
    spans, length = [], 0
    for samples, own, _ in parts:
        spans += [replace(s, start=s.start + length, stop=s.stop + length) for s in own]
        length += len(samples)
    return np.concatenate([samples for samples, _, _ in parts]), spans


def _rate(
    samples: Floats, table: Table, timing: ClockTiming | None, read_options: ReadOptions, name: str
) -> tuple[float, str]:
    own = table.rate if table.rate is not None else timing.rate if timing else None
    if timing is not None and timing.is_lossy:
        table.warnings.append(
            f"{name} has a real rate of {timing.arrived:.0f} Hz, well below {timing.rate:g} Hz: "
            "the armband lost packets. Every row is kept. Record nearer to the computer."
        )
    if read_options.rate is not None:
        if own and abs(read_options.rate / own - 1) > _CLEARLY_OTHER_RATE:
            table.warnings.append(f"{name} runs at {own:g} Hz, but --rate overrules it.")
        return read_options.rate, "as given"
    if own is not None:
        if not MIN_RATE <= own <= MAX_RATE:
            raise RecordingError(
                f"{name} states a rate of {own:g} Hz, outside {MIN_RATE:g} to {MAX_RATE:g}. "
                "If that is a slip, give --rate."
            )
        return own, "stated in the file" if table.rate else "from the time column"
    usual = _ENVELOPE_RATES.get(samples.shape[1]) if content.is_envelope(samples) else None
    return read_options.usual_rate or usual or DEFAULT_RATE, "assumed; --rate sets it"
