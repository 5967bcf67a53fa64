"""Reading a file that the user chose, which may be missing or of any size."""

from pathlib import Path

from gestures.errors import FlexbeatError


def read_at_most(path: Path, limit: int, error: type[FlexbeatError], too_large: str) -> bytes:
    """Raises `error` if it cannot be read, or with `too_large` if it has over `limit` bytes."""
    try:
        if path.stat().st_size > limit:
            raise error(too_large)
        with path.open("rb") as file:
            data = file.read(limit + 1)  # a pipe does not tell its size
    except OSError as cause:
        raise error(f"Cannot read {path}: {cause.strerror}. Check the path.") from cause
    if len(data) > limit:
        raise error(too_large)
    return data
