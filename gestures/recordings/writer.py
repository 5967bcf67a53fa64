"""Writing recordings: whole, or as they arrive, so that a crash keeps what was recorded."""

import csv
import io
import os
from collections import deque
from contextlib import suppress
from itertools import pairwise
from pathlib import Path

from gestures.arrays import Floats
from gestures.errors import RecordingError
from gestures.io.writing import write_atomically
from gestures.recordings.files.edf import edf_bytes
from gestures.recordings.labels import FORMULA_SIGNS
from gestures.recordings.motion_file import HEAD as MOTION_HEAD
from gestures.recordings.motion_file import motion_lines, motion_path
from gestures.recordings.recording import DEFAULT_RATE, Recording
from gestures.signal.motion import Motion

WRITTEN_SUFFIXES = (".csv", ".edf")
_ROWS_AT_ONCE = 20_000


def write_recording(recording: Recording, path: str | os.PathLike[str]) -> None:
    """As plain CSV or as EDF+, by the file's suffix. Any motion goes into a file beside it."""
    file = Path(path)
    if file.suffix.lower() not in WRITTEN_SUFFIXES:
        raise RecordingError(f"Cannot tell how to write {file}. End its name in .csv or .edf.")
    is_edf = file.suffix.lower() == ".edf"
    write_atomically(file, edf_bytes(recording) if is_edf else _csv_bytes(recording))
    if recording.motion is not None:
        write_atomically(motion_path(file), MOTION_HEAD + motion_lines(recording.motion))
    else:
        remove_motion(file)  # it belonged to the recording that this one has replaced


def remove_motion(recording: Path) -> None:
    with suppress(OSError):
        motion_path(recording).unlink()


def _csv_bytes(recording: Recording) -> bytes:
    parts = [_head(recording.channels, recording.rate)]
    edges = {0, len(recording), *range(0, len(recording), _ROWS_AT_ONCE)}
    edges |= {edge for span in recording.spans for edge in (span.start, span.stop)}
    spans = deque(recording.spans)
    for start, stop in pairwise(sorted(edges)):
        while spans and spans[0].stop <= start:
            spans.popleft()
        label = spans[0].label if spans and spans[0].start <= start else ""
        parts.append(_lines(recording.samples[start:stop], label))
    return b"".join(parts)


def require_new_file(path: Path) -> None:
    if path.exists() or not path.parent.is_dir():
        cause = "exists already" if path.exists() else "is in a folder that does not exist"
        raise RecordingError(f"{path} {cause}. Choose another name.")


def _head(channels: int, rate: float) -> bytes:
    stated = f"# rate: {rate:g} Hz\n" * (rate != DEFAULT_RATE)
    return f"{stated}{','.join(f'emg{i + 1}' for i in range(channels))},label\n".encode()


def _lines(samples: Floats, label: str) -> bytes:
    text = io.StringIO()
    # The mark keeps a spreadsheet from running a label as a formula. The reader takes it off.
    label = f"'{label}" if label.startswith(FORMULA_SIGNS) and len(label) > 1 else label
    style = ".9g" if (samples == samples.round()).all() else ".7g"  # counts may have 8 digits
    rows = ([*(format(value, style) for value in row), label] for row in samples.tolist())
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue().encode()


class RecordingWriter:
    """The file is made with the first samples, and never replaces another."""

    def __init__(self, path: Path, channels: int, rate: float) -> None:
        require_new_file(path)
        self.path, self.rate = path, rate
        self.samples = 0
        self._synced = 0
        self._files: dict[Path, io.BufferedWriter] = {}
        self._head = _head(channels, rate)

    def close(self) -> None:
        for file in self._files.values():
            with suppress(OSError):  # the disk is full, which `write` has told
                file.close()

    def write(self, samples: Floats, label: str = "", motion: Motion | None = None) -> None:
        """The times of `motion` are seconds into the file."""
        try:
            if not self._files:
                remove_motion(self.path)  # of a recording of this name that has been deleted
            self._append(self.path, self._head, _lines(samples, label))
            self.samples += len(samples)
            if motion is not None:
                self._append(motion_path(self.path), MOTION_HEAD, motion_lines(motion))
            if self.samples - self._synced >= self.rate:  # a power cut then costs a second
                for file in self._files.values():
                    os.fsync(file.fileno())
                self._synced = self.samples
        except OSError as error:
            raise RecordingError(
                f"Cannot write {self.path}: {error.strerror}. What came before is kept. "
                "Make room, or choose another folder."
            ) from error

    def _append(self, path: Path, head: bytes, lines: bytes) -> None:
        if path not in self._files:
            self._files[path] = path.open("xb")
            self._files[path].write(head)
        self._files[path].write(lines)
        self._files[path].flush()
