"""The log that an unexpected exception leaves. It holds no signal and no results."""

import platform
import tempfile
import traceback
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path

from calibration.profiles.store import local_now
from calibration.storage.database import data_folder

FILE_NAME = "errors.log"
_KEPT_BYTES = 200_000


def log_crash(error: BaseException) -> str:
    """Returns what to tell the user."""
    system = f"Python {platform.python_version()} on {platform.platform()}"
    entry = f"{local_now():%Y-%m-%d %H:%M:%S}  Flexbeat {version('flexbeat')}, {system}\n"
    entry += "".join(traceback.format_exception(error)) + "\n"
    said = f"Flexbeat met a fault of its own ({type(error).__name__}). What was finished is saved."
    file = _append(entry.encode(errors="replace"))
    if file is None:
        return f"{said} No log could be written, so the disk may be full. {error}"
    return f"{said} Try again, and if it comes back, send the developers {file}"


def _append(entry: bytes) -> Path | None:
    file = data_folder() / FILE_NAME
    with suppress(OSError):
        file.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
        file.write_bytes((file.read_bytes()[-_KEPT_BYTES:] if file.exists() else b"") + entry)
        return file
    with (
        suppress(OSError),
        tempfile.NamedTemporaryFile(prefix="flexbeat-", suffix=".log", delete=False) as spare,
    ):
        spare.write(entry)
        return Path(spare.name)
    return None
