"""The European Data Format. Labels are EDF+ annotations."""

import io
import warnings
from collections.abc import Sequence
from fractions import Fraction
from pathlib import Path
from typing import Any

import numpy as np

from gestures.arrays import Floats
from gestures.errors import RecordingError
from gestures.recordings.recording import Recording, Span
from gestures.recordings.table import Table, table_of_arrays

_PADDING = "BAD_ACQ_SKIP"  # MNE's name for samples that only fill the last record
_LOWEST, _HIGHEST = -(2**15), 2**15 - 1
_LARGEST_VALUE = 9_999_999  # the header has 8 characters for it


def read_edf(file: Path, name: str, opening: bytes, wanted: str) -> Table:
    """Of several rates, that of the signal which `wanted` names, of EMG, or else the highest."""
    import edfio

    read: Any = edfio.read_bdf if opening.startswith(b"\xff") else edfio.read_edf
    with warnings.catch_warnings(record=True) as complaints:
        warnings.simplefilter("always")
        edf = read(file.read_bytes(), header_encoding="latin-1")
        names = [each.strip() for each in wanted.casefold().split(",")]
        rate = max(
            (s.label.casefold() in names, "emg" in s.label.casefold(), s.sampling_frequency)
            for s in edf.signals
        )[2]
        signals = [signal for signal in edf.signals if signal.sampling_frequency == rate]
        columns = [np.asarray(signal.data, np.float32) for signal in signals]
    spans = _spans(edf.annotations, rate, len(columns[0]))
    if spans and spans[-1].label == _PADDING and spans[-1].stop == len(columns[0]):
        columns = [column[: spans[-1].start] for column in columns]
    table = table_of_arrays([signal.label for signal in signals], columns, name)
    table.rate, table.spans = rate, tuple(span for span in spans if span.label != _PADDING)
    if any("data record" in str(complaint.message) for complaint in complaints):
        table.warnings.append(f"{name} is cut short or unfinished; its whole records are read.")
    if edf.reserved.endswith("+D") and not edf.is_continuous:
        table.spans = ()
        table.warnings.append(f"{name} has gaps, so its annotations are left out.")
    return table


def _spans(annotations: Sequence[Any], rate: float, length: int) -> list[Span]:
    """An annotation lasts until the next, unless its duration ends it sooner."""
    starts = [min(length, max(0, round(each.onset * rate))) for each in annotations]
    spans = []
    for each, start, limit in zip(annotations, starts, [*starts[1:], length], strict=False):
        stop = min(limit, round((each.onset + each.duration) * rate)) if each.duration else limit
        if stop > start and each.text.strip():
            spans.append(Span(start, stop, each.text))
    return spans


def edf_bytes(recording: Recording) -> bytes:
    """Whole numbers that fit 16 bits are kept exactly; other signal is rounded to 16 bits."""
    import edfio

    exact = Fraction(recording.rate).limit_denominator(20)
    rate, padding = float(exact), -len(recording) % exact.numerator
    if not len(recording) or np.abs(recording.samples).max() > _LARGEST_VALUE:
        raise RecordingError(f"{recording.name} is empty, or too large for EDF. Write it as CSV.")
    signals = [
        edfio.EdfSignal(
            np.pad(channel.astype(float), (0, padding), "edge"),
            rate,
            label=f"EMG {number}",
            physical_range=_physical_range(channel),
        )
        for number, channel in enumerate(recording.samples.T, start=1)
    ]
    spans = [*recording.spans, Span(len(recording), len(recording) + padding, _PADDING)]
    annotations = [
        edfio.EdfAnnotation(span.start / rate, len(span) / rate, _printable(span.label))
        for span in spans
        if len(span)
    ]
    buffer = io.BytesIO()
    edfio.Edf(signals, data_record_duration=exact.denominator, annotations=annotations).write(
        buffer
    )
    return buffer.getvalue()


def _physical_range(channel: Floats) -> tuple[float, float]:
    if (channel == channel.round().clip(_LOWEST, _HIGHEST)).all():
        return _LOWEST, _HIGHEST
    largest = max(1e-4, float(np.abs(channel).max()))  # the header cannot spell less
    return -largest, largest


def _printable(label: str) -> str:
    """EDF+ parts its annotations with control characters."""
    return "".join(letter if letter >= " " else " " for letter in label)
