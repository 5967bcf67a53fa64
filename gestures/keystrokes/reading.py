"""Typing recordings on disk: plain CSV with a `key` column, KT-sEMG and emg2qwerty.

Long ones are read in pieces into a temporary file, and mapped from there.
"""

import json
import os
import re
import tempfile
from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import UTC, datetime
from itertools import islice
from pathlib import Path

import numpy as np

from gestures.arrays import Floats
from gestures.errors import RecordingError
from gestures.keystrokes.keys import BACKSPACE, ENTER, key_named, spans_of
from gestures.recordings.reader import parse_recording, read_recording
from gestures.recordings.recording import Recording, Span

LAB_RATE = 2000.0  # of both data sets
PIECE_LINES = 20_000
LARGEST_READ_WHOLE = 8_000_000  # bytes
_KT_KEY = re.compile(rb"(?:^|(?<=\n))([^\n]|\r?\n) (\d{9,}(?:\.\d+)?)(?=\r?\n)")


def read_typing(path: str | os.PathLike[str], rate: float | None = None) -> Recording:
    """Its spans are the key-downs. Keys that are not among the 32 are named in its `warnings`."""
    file = Path(path)
    try:
        if file.suffix.lower() in (".h5", ".hdf5"):
            recording = _emg2qwerty(file)
        elif file.with_name(f"{file.stem}_keys.txt").exists():
            recording = _kt_semg(file)
        elif file.exists() and file.stat().st_size > LARGEST_READ_WHOLE:
            recording = _long_csv(file, rate)
        else:
            recording = read_recording(path, rate)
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


def spilled(pieces: Iterable[Floats]) -> Floats:
    """`(samples, channels)` pieces, joined on disk."""
    with tempfile.TemporaryFile() as file:
        channels = 0
        for piece in pieces:
            file.write(np.ascontiguousarray(piece, np.float32).tobytes())
            channels = piece.shape[1]
        file.flush()
        if not file.tell():
            raise ValueError("there are no samples")
        return np.memmap(file, np.float32, "r").reshape(-1, channels)


def _long_csv(file: Path, rate: float | None) -> Recording:
    with file.open("rb") as lines:
        opening = list(islice(lines, 20))
    first = next((i for i, line in enumerate(opening) if re.match(rb'"?[-+.\d]', line)), 0)
    if (
        not first or b"\0" in opening[0]
    ):  # with no header, or in UTF-16, pieces would not stand alone
        return read_recording(file, rate)
    spans, warnings, rates = list[Span](), list[str](), list[float]()

    def pieces() -> Iterator[Floats]:
        length = 0
        with file.open("rb") as lines:
            head = b"".join(islice(lines, first))
            while (piece := b"".join(islice(lines, PIECE_LINES))).strip():
                name = f"{file} (lines counted from {length})" if length else str(file)
                if (
                    length
                    and len(piece) < 1000
                    and not piece.endswith(b"\n")
                    and b"\n" not in piece
                ):
                    break  # all that is left is a cut last line
                part = parse_recording(head + piece, name, file, rate)
                spans.extend(Span(s.start + length, s.stop + length, s.label) for s in part.spans)
                warnings.extend(part.warnings)
                rates.append(part.rate)
                length += len(part)
                yield part.samples

    samples = spilled(pieces())
    return Recording(samples, rates[0], tuple(spans), str(file), tuple(warnings))


def _kt_semg(file: Path) -> Recording:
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
        samples, local = spilled(pieces()), datetime.fromisoformat(stamp).replace(tzinfo=UTC)
    except (ValueError, StopIteration) as error:
        raise RecordingError(
            f"{file} is not as KT-sEMG has it ({error}). Fetch it again."
        ) from error
    found = _KT_KEY.findall(file.with_name(f"{file.stem}_keys.txt").read_bytes())
    keys = [ENTER if key.endswith((b"\r", b"\n")) else key.decode("latin-1") for key, _ in found]
    seconds = np.array([float(time) for _, time in found]) - local.timestamp()
    # The start is in local time with no zone, so the keys must show which.
    shifts = (seconds + 3600 * hours for hours in range(-14, 15))
    seconds = max(shifts, key=lambda s: np.count_nonzero((s >= 0) & (s < len(samples) / LAB_RATE)))
    presses = zip((seconds * LAB_RATE).round().astype(int).tolist(), keys, strict=True)
    return Recording(samples, LAB_RATE, spans_of(presses, len(samples)), str(file))


def _emg2qwerty(file: Path) -> Recording:
    import h5py

    named = {"Key.space": " ", "Key.enter": ENTER, "Key.backspace": BACKSPACE}
    with h5py.File(file, "r") as opened:
        try:
            group, times = opened["emg2qwerty"], []

            def pieces() -> Iterator[Floats]:
                for start in range(0, len(group["timeseries"]), PIECE_LINES):
                    rows = group["timeseries"][start : start + PIECE_LINES]
                    times.append(rows["time"].copy())
                    yield np.hstack([rows["emg_left"], rows["emg_right"]])

            samples, clock = spilled(pieces()), np.concatenate(times)
            presses = [
                (
                    int(np.searchsorted(clock, each["start"])),
                    named.get(each["key"], str(each["key"])),
                )
                for each in json.loads(group.attrs["keystrokes"])
                if each["start"] >= clock[0]
            ]
        except (KeyError, TypeError, ValueError, IndexError) as error:
            raise RecordingError(
                f"{file} is not an emg2qwerty session ({error}). Check the file."
            ) from error
    return Recording(samples, LAB_RATE, spans_of(presses, len(samples)), str(file))
