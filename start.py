"""Installs Flexbeat into an environment of its own, if that is needed, and starts it.

    python start.py              plays
    python start.py test         runs the tests
    python start.py COMMAND ...  runs that flexbeat command

It is one script because no way of joining commands works in bash, cmd and PowerShell 5.1 alike.
FLEXBEAT_VENV names another place for the environment than .venv.
"""

from __future__ import annotations  # so that an old Python gets as far as being told

import hashlib
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from pathlib import Path

ROOT = Path(__file__).absolute().parent
_SOURCES = ("assets", "calibration", "game", "gestures")
_TO_PLAY, _TO_TEST = ("build_wheel", "brainflow,lsl,mindrove"), ("build_editable", "dev")
# TensorFlow has a path of 163 characters inside Lib\site-packages, and Windows allows 259.
_LONGEST_ON_WINDOWS = 75
_STAMP = "flexbeat-installed.txt"
# All that venv, pip and a Mac's Finder put at the top of an environment.
_PARTS = {"bin", "etc", "include", "lib", "lib64", "scripts", "share", "pyvenv.cfg", _STAMP}
_PARTS |= {".gitignore", ".ds_store"}
_WHICH_PYTHON = (
    "import os, platform, sys; "
    "print(ascii([os.path.realpath(sys.base_prefix), sys.version_info[:2], platform.machine()]))"
)


class NotOursError(Exception):
    """This folder is in the way, and may hold what somebody wants to keep."""


def environment() -> Path:
    if os.environ.get("FLEXBEAT_VENV"):
        return Path(os.environ["FLEXBEAT_VENV"]).absolute()
    if sys.platform == "win32" and len(str(ROOT / ".venv")) > _LONGEST_ON_WINDOWS:
        return Path.home() / ".flexbeat-venv"
    return ROOT / ".venv"


def fingerprint(*folders: str) -> str:
    files = sorted(file for name in folders for file in (ROOT / name).rglob("*") if file.is_file())
    digest = hashlib.sha256()
    for file in (ROOT / "pyproject.toml", *files):
        if "__pycache__" not in file.parts:
            digest.update(file.read_bytes())
    return digest.hexdigest()


def install(python: Path, build: str, extras: str) -> None:
    """As `pip install .` does, which itself copies the wheel with a call that Wine lacks."""

    def run(*arguments: str) -> None:
        subprocess.run([str(python), *arguments], cwd=ROOT, check=True, stdout=sys.stderr)

    run("-m", "pip", "install", "--quiet", "hatchling>=1.27", "editables")
    with tempfile.TemporaryDirectory() as folder:
        run("-c", f"import sys, hatchling.build as b; b.{build}(sys.argv[1])", folder)
        (wheel,) = Path(folder).glob("*.whl")
        # pip would keep an installed Flexbeat whose version has the same number.
        run("-m", "pip", "uninstall", "--quiet", "--quiet", "--yes", "flexbeat")
        run("-m", "pip", "install", "--prefer-binary", f"{wheel}[{extras}]")


def which_python(python: Path) -> bytes:
    """The same for a Python and for the environments that it made. Empty if it does not start."""
    with suppress(OSError, subprocess.CalledProcessError):
        command = [str(python), "-I", "-c", _WHICH_PYTHON]
        return subprocess.check_output(command, stdin=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    return b""


def names_in(folder: Path) -> set[str]:
    return {each.name.lower() for each in folder.iterdir()} if folder.exists() else set()


@contextmanager
def replacing(folder: Path) -> Iterator[None]:
    """The environment makes way for a new one, and comes back if that cannot be installed."""
    aside = folder.with_name(f"{folder.name}-replaced")
    if not {_STAMP} <= names_in(folder) <= _PARTS:
        raise NotOursError(folder)
    if not names_in(aside) <= _PARTS:
        raise NotOursError(aside)
    shutil.rmtree(aside, ignore_errors=True)  # what a killed run left
    folder.rename(aside)
    try:
        yield
    except BaseException:
        shutil.rmtree(folder, ignore_errors=True)
        aside.rename(folder)
        raise
    shutil.rmtree(aside, ignore_errors=True)


def installed_python(*, to_test: bool) -> Path:
    """Only installing uses the network, and only when Flexbeat or the Python has changed."""
    folder = environment()
    python = folder / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
    stamp = folder / _STAMP
    before = stamp.read_text() if stamp.exists() else ""
    # An install for testing points at the source, and so stays up to date, but only in this place.
    to_test = to_test or before.startswith("test")
    now = f"test {fingerprint()}" if to_test else f"play {fingerprint(*_SOURCES)}"
    now += f" {str(ROOT)!a}"
    is_other = bool(names_in(folder)) and which_python(python) != which_python(Path(sys.executable))
    if now == before and not is_other:
        return python
    with replacing(folder.resolve()) if is_other else nullcontext():
        print(
            "Installing Flexbeat. This needs the internet, and takes some minutes.", file=sys.stderr
        )
        folder.mkdir(parents=True, exist_ok=True)
        stamp.write_text("")  # so that the folder is known as ours even if installing fails
        subprocess.run([sys.executable, "-m", "venv", str(folder)], check=True)
        install(python, *(_TO_TEST if to_test else _TO_PLAY))
        stamp.write_text(now)
    return python


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 - it is for those who have an older one
        return refuse("Flexbeat needs Python 3.11 or newer. Install Python 3.13 from python.org.")
    is_test = arguments[:1] == ["test"]
    try:
        python = str(installed_python(to_test=is_test))
    except NotOursError as error:
        return refuse(
            f"Flexbeat needs a new environment in {error}, but that folder holds things that "
            "start.py did not make. Rename it, or set FLEXBEAT_VENV to another place."
        )
    except (OSError, subprocess.CalledProcessError) as error:
        print(error, file=sys.stderr)
        return refuse(
            "Flexbeat could not be installed, and the lines above may say why. Close Flexbeat if "
            "it is open. Check the internet, and that the disk has 4 GB free. On Debian or Ubuntu, "
            "also install python3-venv."
        )
    if is_test:
        return subprocess.call([python, "-m", "pytest", "-n", "3", *arguments[1:]], cwd=ROOT)
    return subprocess.call([python, "-P", "-m", "game", *arguments])


def refuse(message: str) -> int:
    print(message, file=sys.stderr)
    if sys.platform == "win32" and sys.stdin and sys.stdin.isatty():
        with suppress(EOFError):
            input("Press Enter to close.")  # after a double click, the window would vanish
    return 1


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
