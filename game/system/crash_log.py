"""The log that a fault of Flexbeat's own leaves. It holds no signal and no results."""

import faulthandler
import os
import platform
import tempfile
import traceback
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from importlib.metadata import version
from pathlib import Path

from calibration.profiles.store import local_now
from calibration.storage.location import data_folder
from game.system import crash_report

FILE_NAME = "errors.log"
_KEPT_BYTES = 200_000


def log_crash(error: BaseException) -> str:
    """Returns what to say in a terminal."""
    system = f"Python {platform.python_version()} on {platform.platform()}"
    entry = f"{local_now():%Y-%m-%d %H:%M:%S}  Flexbeat {version('flexbeat')}, {system}\n"
    entry += "".join(traceback.format_exception(error)) + "\n"
    said = f"Flexbeat met a fault of its own ({type(error).__name__}). What was finished is saved."
    file = _append(entry.encode(errors="replace"))
    if file is None:
        return f"{said} No log could be written, so the disk may be full. {error}"
    said += f" The details are in {file}. Try again"
    with suppress(OSError):
        report = file.with_name(crash_report.FILE_NAME)
        report.write_text(crash_report.report_of(error), "utf-8")
        said += (
            f", and if it comes back, send the developers {report}, which holds nothing personal"
        )
    return f"{said}."


@contextmanager
def watching_for_sudden_death() -> Iterator[str]:
    """A fault in a driver ends the program at once, so it can only be told at the next start.

    Gives the report of such an end, if the last run had one.
    """
    folder, report = data_folder(), ""
    for left in folder.glob("dying-*.log"):
        with suppress(OSError):  # Windows keeps the file of a copy that still runs
            dump = left.read_text("utf-8", "replace")
            left.unlink()
            report = crash_report.report_of_dump(dump) if dump else report
    with ExitStack() as stack:
        with suppress(OSError):
            if not faulthandler.is_enabled():  # or a developer is watching already
                path = folder / f"dying-{os.getpid()}.log"
                stack.callback(_remove, path)
                faulthandler.enable(stack.enter_context(path.open("w")))
                stack.callback(faulthandler.disable)
        yield report


def _remove(file: Path) -> None:
    with suppress(OSError):
        file.unlink()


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
