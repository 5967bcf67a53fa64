"""Limits far above real use. Past them a file is refused before the work starts."""

from gestures.errors import RecordingError

MAX_FILE_BYTES = 2**32  # about 200 hours of a Myo as CSV
MAX_UNPACKED_BYTES = 2**31
MAX_CHANNELS = 256
MAX_COLUMNS = 2048
MAX_LINE_LENGTH = 2**17
LARGEST_NUMBER = 1e30  # fits float32. A cell beyond it counts as damaged.


def require_file_size(size: int, name: str) -> None:
    if size > MAX_FILE_BYTES:
        raise RecordingError(
            f"{name} has {size / 2**30:.1f} GB, and the limit is {MAX_FILE_BYTES / 2**30:g} GB. "
            "Split it into shorter recordings."
        )


def require_unpacked_size(size: int, name: str) -> None:
    if size > MAX_UNPACKED_BYTES:
        raise RecordingError(
            f"{name} unpacks to more than the limit of {MAX_UNPACKED_BYTES / 2**30:g} GB. "
            "Split it into shorter recordings."
        )


def require_columns(count: int, name: str) -> None:
    if count > MAX_COLUMNS:
        raise RecordingError(
            f"{name} has {count} columns, and the limit is {MAX_COLUMNS}. "
            "Save it with one row a sample and one column a channel."
        )
