"""The log that a fault of Flexbeat's own leaves, and the report of it for the developers.

Neither holds signal or results. An error's message and a file's path can hold a name, so a report
has only versions, the kinds of error, and places in the code.
"""

import faulthandler
import os
import platform
import re
import tempfile
import traceback
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

from calibration.profiles.store import local_now
from calibration.storage.location import data_folder
from gestures.libraries import is_download

LOG_NAME = "errors.log"
_KEPT_BYTES = 200_000

REPORT_NAME = "flexbeat-crash-report.txt"
_LIBRARIES = ("pygame-ce", "numpy", "scipy", "bleak", "pyserial", "onnxruntime")
_OWN_CODE = re.compile(r".*/((?:game|gestures|calibration)/[\w/]+\.py)$")
_LIBRARY_CODE = re.compile(r".*/(?:site-packages|_internal)/([\w/]+\.py)$")
_DUMPED_FRAME = re.compile(r'^\s*File "(.*)", line (\d+) in ([\w<>]+)$')
_DUMPED_CAUSE = re.compile(r"^(Fatal Python error|Windows fatal exception): [\w ]+$")
_MOST_CAUSES = 5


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
        report = file.with_name(REPORT_NAME)
        report.write_text(report_of(error), "utf-8")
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
            report = report_of_dump(dump) if dump else report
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
    file = data_folder() / LOG_NAME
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


def report_of(error: BaseException) -> str:
    lines, cause = list[str](), error
    for _ in range(_MOST_CAUSES):
        number = getattr(cause, "errno", None)
        kind = type(cause).__name__
        lines.append(f"{kind}, number {number}" if isinstance(number, int) else kind)
        frames = traceback.extract_tb(cause.__traceback__)
        lines += [_place(frame.filename, frame.lineno, frame.name) for frame in frames]
        if (earlier := cause.__cause__ or cause.__context__) is None:
            break
        lines.append("It came after:")
        cause = earlier
    return _report(lines)


def report_of_dump(dump: str) -> str:
    """From what `faulthandler` wrote as the program died."""
    lines = []
    for line in dump.splitlines():
        if frame := _DUMPED_FRAME.match(line):
            lines.append(_place(*frame.groups()))
        elif _DUMPED_CAUSE.match(line):
            lines.append(line)
        elif "hread 0x" in line:
            lines.append("This thread:" if line.startswith("Current") else "Another thread:")
    return _report(lines)


def _report(lines: list[str]) -> str:
    versions = []
    for name in _LIBRARIES:
        with suppress(PackageNotFoundError):
            versions.append(f"{name} {version(name)}")
    head = [
        "A report of a fault in Flexbeat. It holds no names, files, signal or results.",
        f"Flexbeat {version('flexbeat')}{', the download' if is_download() else ''}",
        f"Python {platform.python_version()} on {platform.system()} {platform.release()}, "
        + platform.machine(),
        ", ".join(versions),
    ]
    return "\n".join([*head, "", *lines, ""])


def _place(file: str, line: object, function: str) -> str:
    file = "/" + file.replace("\\", "/")
    found = _LIBRARY_CODE.match(file) or _OWN_CODE.match(file)
    return f"  {found[1] if found else file.rpartition('/')[2]}:{line} in {function}"
