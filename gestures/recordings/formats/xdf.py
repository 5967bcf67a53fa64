"""XDF, as LabRecorder saves it. Labels are the markers of another stream."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from itertools import compress
from pathlib import Path
from typing import Any

import numpy as np

from gestures.errors import NoRecordingError, RecordingError
from gestures.libraries import load
from gestures.recordings import names
from gestures.recordings.formats.parts import choose_part
from gestures.recordings.formats.signals import Signal, table_of_signals
from gestures.recordings.labels.marks import spans_of_marks
from gestures.recordings.limits import require_columns
from gestures.recordings.read_options import NAMES, ReadOptions
from gestures.recordings.table import Table, runs_of, texts_of
from gestures.vocabulary import join_words

_OTHER_TYPES = ("audio", "video", "gaze", "mocap", "motion", "ppg", "nirs", "aux", "impedance")


class _Stream:
    def __init__(self, loaded: dict[str, Any]) -> None:
        self._info, self.values = loaded["info"], loaded["time_series"]
        self.times = np.asarray(loaded["time_stamps"], float)
        self.name, self.kind = _text(self._info, "name"), _text(self._info, "type").casefold()
        self.rate = float(_text(self._info, "nominal_srate") or 0)
        self.is_finished = "footer" in loaded
        is_text = _text(self._info, "channel_format") == "string"
        self.is_markers = is_text or self.kind.startswith(("marker", "event", "trigger", "stim"))

    @property
    def merit(self) -> int:
        """2 for EMG, 0 for what surely is none."""
        kind = names.normalise_name(self.kind)
        is_other = names.is_motion(kind) or names.is_other_input(kind) or kind in _OTHER_TYPES
        return 0 if is_other else 1 + names.is_emg(f"{kind} {self.name.casefold()}")

    @cached_property
    def marks(self) -> list[tuple[float, str]]:
        """Of a stream of markers: their times and labels."""
        if not len(self.times):
            return []
        values = np.asarray(self.values)[:, 0]
        starts, labels = runs_of(values)
        blanks = ("", "0") if values.dtype.kind != "U" else ("",)
        is_mark = np.array([label not in blanks for label in labels])
        held = np.diff(starts, append=len(values))[is_mark]
        if not len(held):
            return []
        # A steady stream either repeats its marker until the next, or sends it once among blanks.
        if held.max() == 1 and held.sum() < len(values) / 4:
            starts, labels = starts[is_mark], list(compress(labels, is_mark))
        elif not self.rate:
            starts, labels = np.arange(len(values)), texts_of(values)
        return list(zip(self.times[starts].tolist(), labels, strict=True))

    def channels(self, key: str) -> list[str]:
        """What its description says of each, or "" where it does not."""
        described = _child(_child(self._info, "desc"), "channels").get("channel", [])
        count = self.values.shape[1]
        return [_text(c or {}, key) for c in described] if len(described) == count else [""] * count


def _child(element: dict[str, Any], key: str) -> Any:
    return (element.get(key) or [None])[0] or {}


def _text(element: dict[str, Any], key: str) -> str:
    return str(_child(element, key) or "").strip()


def read_xdf(file: Path, name: str, read_options: ReadOptions) -> Table:
    pyxdf = load("pyxdf")
    with _complaints() as complaints:
        for header in pyxdf.resolve_streams(file):
            require_columns(header["channel_count"], name)
        # Smoothed times would hide lost samples, and move the signal against its markers.
        loaded = pyxdf.load_xdf(file, dejitter_timestamps=False)[0]
    streams = [stream for stream in map(_Stream, loaded) if len(stream.times) or stream.merit == 2]
    signals = [stream for stream in streams if not stream.is_markers]
    signal = _signal(signals, name, read_options.part)
    if not len(signal.times):
        raise RecordingError(
            f"{name}: the stream {signal.name!r} has no samples. Record again, or name another "
            "stream with --part."
        )
    table = _table(signal, name, read_options.channels)
    rivals = [repr(s.name) for s in signals if s is not signal and s.merit >= signal.merit]
    if rivals and read_options.part is None:
        table.warnings.append(
            f"{name}: the stream {signal.name!r} is read, and not {join_words(rivals[:8])}. "
            "--part chooses."
        )
    elif signal.merit < 2 and read_options.part is None:
        table.guesses.append(
            f"No stream is called EMG, so {signal.name!r} is read, as the only one that may be. "
            "--part chooses."
        )
    if complaints or not signal.is_finished:
        cause = "damaged" if complaints else "unfinished"
        table.warnings.append(f"{name} is {cause} or cut short; what is sound of it is read.")
    markers = [stream for stream in streams if stream.is_markers and stream.marks]
    _add_markers(table, signal, markers, read_options.labels_from)
    return table


def _signal(signals: list[_Stream], name: str, wanted: str | None) -> _Stream:
    if wanted is not None:
        chosen = choose_part([stream.name for stream in signals], wanted, name)
        return next(stream for stream in signals if stream.name == chosen)
    best = max(signals, key=lambda s: (s.merit, len(s.times) > 0, s.rate), default=None)
    if best is None or not best.merit:
        listing = ", ".join(f"{s.name!r} ({s.kind})" for s in signals[:8]) or "no samples"
        raise NoRecordingError(
            f"{name} has no stream of EMG: it holds {listing}. Name a stream with --part, or "
            "record again with the armband's stream ticked."
        )
    return best


def _table(stream: _Stream, name: str, wanted: str | None) -> Table:
    described = zip(*map(stream.channels, ("label", "unit", "type")), stream.values.T, strict=True)
    signals = [Signal(a, b, c, stream.rate, values) for a, b, c, values in described]
    signals.append(Signal("time (s)", "", "", stream.rate, stream.times))
    return table_of_signals(signals, name, wanted)


def _add_markers(table: Table, signal: _Stream, able: list[_Stream], wanted: str | None) -> None:
    if not able or (wanted and wanted not in NAMES and Path(wanted).is_file()):
        return
    table.stated.has_markers = True
    if wanted and wanted not in NAMES:
        chosen = choose_part([stream.name for stream in able], wanted, table.name, "--labels-from")
        able = [stream for stream in able if stream.name == chosen][:1]
    markers = max(able, key=lambda stream: len(stream.marks))
    if others := [repr(stream.name) for stream in able if stream is not markers]:
        table.warnings.append(
            f"{table.name}: the labels are the markers of {markers.name!r}, and not of "
            f"{join_words(others[:8])}. --labels-from chooses."
        )
    times, labels = np.array([time for time, _ in markers.marks]), [m[1] for m in markers.marks]
    clock = np.maximum.accumulate(signal.times)
    starts = np.searchsorted(clock, times - 0.5 / (signal.rate or 1e6))
    if times.min() > clock[-1] or times.max() < clock[0] - 60:
        table.warnings.append(
            f"{table.name}: the markers of {markers.name!r} lie outside the signal, so they are "
            "not used. The two streams may not share a clock."
        )
        return
    marks = [(start, None, label) for start, label in zip(starts.tolist(), labels, strict=True)]
    table.stated.spans = tuple(spans_of_marks(marks, len(clock)))
    table.stated.spans_origin = f"the markers of {markers.name!r}"


@contextmanager
def _complaints() -> Iterator[list[logging.LogRecord]]:
    """pyxdf logs damage and reads on. Its log is kept off the terminal."""
    found: list[logging.LogRecord] = []

    def keep(record: logging.LogRecord) -> bool:
        if record.levelno >= logging.ERROR:
            found.append(record)
        return False

    logger = logging.getLogger("pyxdf.pyxdf")
    logger.addFilter(keep)
    try:
        yield found
    finally:
        logger.removeFilter(keep)
