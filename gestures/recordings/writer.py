"""Writing a plain recording as it arrives, so that a crash keeps what was recorded."""

import csv
import io
import os
from contextlib import suppress
from pathlib import Path

from gestures.arrays import Floats
from gestures.errors import RecordingError
from gestures.recordings.recording import DEFAULT_RATE


class RecordingWriter:
    """The file is made with the first samples, and never replaces another."""

    def __init__(self, path: Path, channels: int, rate: float) -> None:
        if path.exists() or not path.parent.is_dir():
            cause = "exists already" if path.exists() else "is in a folder that does not exist"
            raise RecordingError(f"{path} {cause}. Choose another name.")
        self.path, self.rate = path, rate
        self.samples = 0
        self._synced = 0
        self._file: io.BufferedWriter | None = None
        self._head = f"# rate: {rate:g} Hz\n" * (rate != DEFAULT_RATE)
        self._head += ",".join([*(f"emg{i + 1}" for i in range(channels)), "label"]) + "\n"

    def close(self) -> None:
        if self._file is not None:
            with suppress(OSError):  # the disk is full, which `write` has told
                self._file.close()

    def write(self, samples: Floats, label: str = "") -> None:
        text = io.StringIO()
        rows = ([*(f"{value:.7g}" for value in row), label] for row in samples.tolist())
        csv.writer(text, lineterminator="\n").writerows(rows)
        try:
            if self._file is None:
                self._file = self.path.open("xb")
                self._file.write(self._head.encode())
            self._file.write(text.getvalue().encode())
            self._file.flush()
            self.samples += len(samples)
            if self.samples - self._synced >= self.rate:  # a power cut then costs a second
                os.fsync(self._file.fileno())
                self._synced = self.samples
        except OSError as error:
            raise RecordingError(
                f"Cannot write {self.path}: {error.strerror}. What came before is kept. "
                "Make room, or choose another folder."
            ) from error
