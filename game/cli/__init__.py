"""The `flexbeat` command. Results go to stdout; progress, warnings and errors to stderr."""

import errno
import io
import os
import sys
from collections import UserDict
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import Any, NoReturn

import click

from calibration.profiles.store import Store
from calibration.storage.database import UnusableStoreError
from calibration.storage.location import ARRIVED, data_folder
from game.cli.launch import launch
from game.cli.options import source_option
from game.cli.terminal import PlainStream
from game.system.crashes import log_crash, report_of
from gestures.errors import FlexbeatError

_NAMES = (
    "adapt",
    "calibrate",
    "caseload",
    "control",
    "convert",
    "devices",
    "doctor",
    "evaluate",
    "inspect",
    "levels",
    "link",
    "notes",
    "message",
    "plan",
    "play",
    "predict",
    "profiles",
    "record",
    "report",
    "shortcut",
    "songs",
    "study",
    "sync",
    "templates",
    "train",
    "unlink",
)


class _Commands(UserDict[str, Any]):
    """Name -> module. Each is imported on use, so that commands without a window start quickly."""

    def __getitem__(self, name: str) -> click.Command:
        module = self.data[name]
        return getattr(import_module(f"game.cli.{module}"), module)


@click.group(
    commands=_Commands({name: name for name in _NAMES} | {"type": "typing"}),
    invoke_without_command=True,
    context_settings={"help_option_names": ["-h", "--help"]},
)
@source_option
@click.version_option(package_name="flexbeat")
@click.pass_context
def flexbeat(context: click.Context, source: str | None) -> None:
    """A rhythm game played with an sEMG armband. With no command, opens the game."""
    _bring_in_arrivals()
    if context.invoked_subcommand is None:
        launch(source)
    elif source is not None:
        raise click.UsageError("Put --source after the command's name.")


def _bring_in_arrivals() -> None:
    for arrived in sorted(data_folder().glob(f"{ARRIVED}*")):
        from calibration.profiles.transfer import bring_in  # seldom needed, and slow to import

        with suppress(UnusableStoreError), Store() as store:  # the command itself explains that
            bring_in(store, arrived)


def main() -> None:
    os.environ.setdefault("PYGAME_HIDE_SUPPORT_PROMPT", "1")
    # Names can be in any script, whatever the terminal's or the pipe's own encoding.
    for stream, errors in ((sys.stdout, "surrogateescape"), (sys.stderr, "backslashreplace")):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors=errors)
    if sys.stdout is None:  # as when Windows starts it from a shortcut
        sys.stdout = Path(os.devnull).open("w", encoding="utf-8")  # noqa: SIM115
    sys.stdout, sys.stderr = PlainStream(sys.stdout), sys.stderr and PlainStream(sys.stderr)
    try:
        try:
            flexbeat(prog_name="flexbeat")
        finally:
            sys.stdout.flush()
    except UnusableStoreError as error:  # the game has had a window about that
        _fail(str(error), on_screen=False)
    except FlexbeatError as error:
        _fail(str(error))
    except MemoryError:
        _fail("Out of memory. Close other programs, or use shorter files.")
    except Exception as error:
        if isinstance(error, OSError) and _is_closed_pipe(error):  # its reader has had enough
            os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
            sys.exit(1)
        _fail(log_crash(error), report_of(error))


def _is_closed_pipe(error: OSError) -> bool:
    """Windows reports it as an invalid argument, with no file's name."""
    is_windows_way = sys.platform == "win32" and error.errno == errno.EINVAL and not error.filename
    return is_windows_way or error.errno == errno.EPIPE


def _fail(text: str, report: str = "", *, on_screen: bool = True) -> NoReturn:
    click.echo(f"Error: {text}", err=True)
    is_from_desktop = len(sys.argv) == 1 and not (sys.stderr and sys.stderr.isatty())
    if on_screen and is_from_desktop:
        from game.app.failures import tell_of_failure

        tell_of_failure(text, report)
    sys.exit(1)
