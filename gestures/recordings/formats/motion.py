"""A recording's motion, which is kept in a file beside it: `NAME.csv.motion.tsv`.

It has another rate than the signal. Apart, it also leaves the recording as other programs expect.
"""

import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from gestures.errors import RecordingError
from gestures.recordings.formats.text import open_text
from gestures.recordings.limits import require_file_size
from gestures.recordings.table import number
from gestures.signal.motion import Motion

FORMAT_VERSION = 1
ENDING = ".motion.tsv"
COLUMNS = (
    "seconds",
    *(f"orientation_{axis}" for axis in "wxyz"),
    *(f"{kind}_{axis}" for kind in ("acceleration", "rotation") for axis in "xyz"),
)
HEAD = f"# Flexbeat motion {FORMAT_VERSION}\n{chr(9).join(COLUMNS)}\n".encode()
_VERSION = re.compile(r"flexbeat motion (\d{1,9})", re.IGNORECASE)
_SPARE_SECONDS = 0.5
_LARGEST_VALUE = 1e9


def motion_path(recording: Path) -> Path:
    return recording.with_name(recording.name + ENDING)


def motion_lines(motion: Motion) -> bytes:
    rows = np.column_stack([motion.times, motion.values]).tolist()
    lines = (f"{time:.4f}\t" + "\t".join(f"{v:.7g}" for v in values) for time, *values in rows)
    return "".join(f"{line}\n" for line in lines).encode()


def read_motion(recording: Path, seconds: float, warnings: list[str]) -> Motion | None:
    """The signal is worth more than its motion, so trouble here is only a warning. The signal lasts
    `seconds`."""
    path = motion_path(recording)
    try:
        if not path.is_file():
            return None
        require_file_size(path.stat().st_size, str(path))
        with open_text(path, str(path)) as text:
            rows, damaged = _samples((cells for _, cells in text.rows() if cells), path)
    except OSError as error:
        if path.parent.is_dir() and len(path.name.encode()) < 256:  # else no such file can exist
            warnings.append(f"Cannot read {path}: {error.strerror}. Its motion is left out.")
        return None
    except RecordingError as error:
        warnings.append(f"{error} Its motion is left out.")
        return None
    if damaged:
        warnings.append(f"{path} has {damaged} damaged lines, which are left out.")
    table = np.array(rows).reshape(-1, len(COLUMNS))
    table = table[np.argsort(table[:, 0], kind="stable")]
    if len(table) and table[-1, 0] > seconds + _SPARE_SECONDS:
        warnings.append(f"{path} is longer than its recording, and may not be in step with it.")
    return Motion.of(table[:, 0], table[:, 1:]) if len(table) else None


def _samples(rows: Iterator[list[str]], path: Path) -> tuple[list[list[float]], int]:
    """The sound rows, and how many are not."""
    for cells in rows:
        if (version := _VERSION.search(" ".join(cells))) and int(version[1]) > FORMAT_VERSION:
            raise RecordingError(f"{path} is from a newer Flexbeat. Update this one to read it.")
        if tuple(map(str.casefold, cells)) == COLUMNS:
            found = [[number(cell) for cell in row] for row in rows]
            sound = [row for row in found if len(row) == len(COLUMNS)]
            sound = [row for row in sound if all(abs(value) < _LARGEST_VALUE for value in row)]
            return sound, len(found) - len(sound)
    raise RecordingError(f"{path} lacks the header {', '.join(COLUMNS)}.")
