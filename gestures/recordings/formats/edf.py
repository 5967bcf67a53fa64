"""The European Data Format. Labels are EDF+ annotations."""

import io
import warnings
from fractions import Fraction
from pathlib import Path
from typing import Any

import numpy as np

from gestures.arrays import Floats
from gestures.errors import RecordingError
from gestures.recordings.formats import heading
from gestures.recordings.formats.signals import Signal, table_of_signals
from gestures.recordings.labels.marks import spans_of_marks
from gestures.recordings.recording import Recording, Span
from gestures.recordings.table import Table

_PADDING = "BAD_ACQ_SKIP"  # MNE's name for samples that only fill the last record
_LOWEST, _HIGHEST = -(2**15), 2**15 - 1
_MOST_ERROR = 0.1  # of a channel's usual distance from its median
_SMALLEST_VALUE, _LARGEST_VALUE = 1e-4, 9_900_000  # the header has 8 characters for each


def read_edf(file: Path, name: str, opening: bytes, wanted: str | None) -> Table:
    import edfio

    read: Any = edfio.read_bdf if opening.startswith(b"\xff") else edfio.read_edf
    with warnings.catch_warnings(record=True) as complaints:
        warnings.simplefilter("always")
        edf = read(file.read_bytes(), header_encoding="latin-1")
        skipped = (note for note in edf.annotations[-1:] if note.text == _PADDING)
        ends = (at for at, lasts, _ in skipped if at + (lasts or 0) > edf.duration - 1e-4)
        seconds = next(ends, edf.duration)
        signals = [_signal(each, seconds) for each in edf.signals]
    table = table_of_signals(signals, name, wanted)
    rate, said = table.stated.rate or 0, heading.stated_in([[signals[0].kind]], name)
    notes = ((at, lasts, text.replace(_PADDING, "")) for at, lasts, text in edf.annotations)
    marks = [
        (round(at * rate), round((at + lasts) * rate) if lasts else None, text)
        for at, lasts, text in notes
    ]
    stated, length = table.stated, round(seconds * rate)
    stated.is_envelope, stated.spans_origin = said.is_envelope, "its annotations"
    if said.as_written:
        stated.rate, stated.as_written = said.rate or rate, True
        spans = [Span(start, min(stop or 0, length), text) for start, stop, text in marks]
        stated.spans = tuple(span for span in spans if span.stop > span.start)
    else:
        stated.spans = tuple(spans_of_marks(marks, length))
    if any("data record" in str(complaint.message) for complaint in complaints):
        table.warnings.append(f"{name} is cut short or unfinished; its whole records are read.")
    if edf.reserved.endswith("+D") and not edf.is_continuous:
        stated.spans = ()
        table.warnings.append(f"{name} has gaps, so its annotations are left out.")
    return table


def _signal(signal: Any, seconds: float) -> Signal:
    rate = signal.sampling_frequency
    values = np.asarray(signal.data, np.float32)[: round(seconds * rate)]
    return Signal(signal.label, signal.physical_dimension, signal.transducer_type, rate, values)


def edf_bytes(recording: Recording) -> bytes:
    """Whole numbers that span 16 bits are kept exactly. Other signal is rounded to 16 bits, and
    refused if that would spoil it."""
    import edfio

    exact = Fraction(recording.rate).limit_denominator(20)
    rate, padding = float(exact), -len(recording) % exact.numerator
    if not len(recording) or np.abs(recording.samples).max() > _LARGEST_VALUE:
        raise RecordingError(f"{recording.name} is empty, or too large for EDF. Write it as CSV.")
    # EDF has no place for these, and can only come near some rates.
    facts = [heading.AS_WRITTEN, heading.kind_line(is_envelope=recording.is_envelope)]
    facts.append(heading.rate_line(recording.rate))
    signals = [
        edfio.EdfSignal(
            np.pad(channel.astype(float), (0, padding), "edge"),
            rate,
            label=f"EMG {number}",
            transducer_type="; ".join(facts),
            physical_dimension=(recording.unit or "").encode("ascii", "ignore").decode()[:8],
            physical_range=_physical_range(channel),
        )
        for number, channel in enumerate(recording.samples.T, start=1)
    ]
    for number, signal in enumerate(signals):
        _require_kept(recording, number, signal.data[: len(recording)])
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
    low, high = float(channel.min()), float(channel.max())
    if (channel == channel.round()).all() and high - low <= _HIGHEST - _LOWEST:
        start = _LOWEST if low >= _LOWEST and high <= _HIGHEST else low
        return start, start + _HIGHEST - _LOWEST
    if low > _SMALLEST_VALUE or high < -_SMALLEST_VALUE:  # around an offset
        return low, high + _SMALLEST_VALUE
    largest = max(-low, high, _SMALLEST_VALUE)
    return -largest, largest


def _require_kept(recording: Recording, number: int, written: Floats) -> None:
    channel = recording.samples[:, number]
    distances = np.abs(channel - np.median(channel))
    if distances.any() and np.abs(written - channel).max() > _MOST_ERROR * np.median(
        distances[distances > 0]
    ):
        at = int(distances.argmax())
        raise RecordingError(
            f"{recording.name}: EDF has only 16 bits, which would wipe out channel {number + 1}. "
            f"Its farthest value is {channel[at]:.8g}, at sample {at + 1} "
            f"({at / recording.rate:.2f} s). Correct that sample, or write the recording as CSV."
        )


def _printable(label: str) -> str:
    """EDF+ parts its annotations with control characters."""
    return "".join(letter if letter >= " " else " " for letter in label)
