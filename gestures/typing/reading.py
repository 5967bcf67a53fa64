"""Typing recordings on disk: plain CSV with a `key` column, KT-sEMG and emg2qwerty.

Long ones are read in pieces into a temporary file, and mapped from there.
"""

import os
import re
from collections.abc import Iterator
from dataclasses import replace
from datetime import UTC, datetime
from itertools import islice
from pathlib import Path

import numpy as np

from gestures.arrays import Floats
from gestures.errors import RecordingError
from gestures.io.text import decode
from gestures.recordings.formats.emg2qwerty import read_emg2qwerty
from gestures.recordings.keys import ENTER, LAB_RATE, key_named, with_presses
from gestures.recordings.read import read_file
from gestures.recordings.read_options import BLANKS, ReadOptions
from gestures.recordings.recording import Recording, Span
from gestures.recordings.sample_buffer import LARGEST_IN_MEMORY, join_on_disk

PIECE_LINES = 20_000
_TAP_SECONDS = 0.1
_KT_KEY = re.compile(r"(?:^|(?<=\n))([^\n]|\r?\n) (\d{9,}(?:\.\d+)?)(?=\r?\n)")


def read_typing(
    path: str | os.PathLike[str], rate: float | None = None, *, channels: str | None = None
) -> Recording:
    """Its spans are the key-downs. Keys that are not among the 32 are named in its `warnings`."""
    return read_keys(path, ReadOptions(rate, channels))


def read_keys(path: str | os.PathLike[str], read_options: ReadOptions) -> Recording:
    file = Path(path)
    try:
        if file.suffix.lower() in (".h5", ".hdf5"):
            recording = read_emg2qwerty(file, read_options.rate)
        elif (file.parent / f"{file.stem}_keys.txt").exists():
            recording = _kt_semg(file, read_options.rate or LAB_RATE)
        else:
            read_options = replace(read_options, keep=(*read_options.keep, BLANKS))
            recording = _with_tap_placed(read_file(path, read_options, LARGEST_IN_MEMORY).recording)
    except OSError as error:
        cause = error.strerror or "it is damaged"
        raise RecordingError(
            f"Cannot read {error.filename or file}: {cause}. Check the file."
        ) from error
    unknown = [name for name in recording.label_counts() if key_named(name) is None]
    warning = (
        f"{recording.name}: keys that cannot be decoded are left out: {', '.join(unknown[:8])}."
    )
    return replace(recording, warnings=recording.warnings + (warning,) * bool(unknown))


def loudness(tap: Floats, rate: float) -> Floats:
    """Of the 100 ms from each sample."""
    return np.convolve((tap**2).sum(axis=1), np.ones(round(_TAP_SECONDS * rate)), "valid")


def _with_tap_placed(recording: Recording) -> Recording:
    """A file that is one key from end to end is one tap, which went down where it is loudest."""
    spans, half = recording.spans, round(_TAP_SECONDS / 2 * recording.rate)
    if len(spans) != 1 or len(spans[0]) < max(len(recording), 2 * half):
        return recording
    sample = int(loudness(recording.samples, recording.rate).argmax()) + half
    return recording.with_spans([Span(sample, sample + 1, spans[0].label)])


def _kt_semg(file: Path, rate: float) -> Recording:
    def pieces() -> Iterator[Floats]:
        with file.open("rb") as lines:
            width = len(next(lines).split(b"\t"))
            while rows := list(islice(lines, PIECE_LINES)):
                if whole := rows if rows[-1].endswith(b"\n") else rows[:-1]:
                    yield np.loadtxt(
                        whole, np.float32, delimiter="\t", usecols=range(1, width), ndmin=2
                    )

    stamp = file.with_name(f"{file.stem}_ts.txt").read_text("ascii", "replace").strip()
    try:
        samples, local = join_on_disk(pieces()), datetime.fromisoformat(stamp).replace(tzinfo=UTC)
    except (ValueError, StopIteration) as error:
        raise RecordingError(
            f"{file} is not as KT-sEMG has it ({error}). Fetch it again."
        ) from error
    found = _KT_KEY.findall(decode(file.with_name(f"{file.stem}_keys.txt").read_bytes()))
    keys = [ENTER if key.endswith(("\r", "\n")) else key for key, _ in found]
    seconds = np.array([float(time) for _, time in found]) - local.timestamp()
    # The start is in local time with no zone, so the keys must show which.
    shifts = (seconds + 3600 * hours for hours in range(-14, 15))
    seconds = max(shifts, key=lambda s: np.count_nonzero((s >= 0) & (s < len(samples) / rate)))
    presses = zip((seconds * rate).round().astype(int).tolist(), keys, strict=True)
    return with_presses(samples, rate, list(presses), file, f"the start time in {file.stem}_ts.txt")
