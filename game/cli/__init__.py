"""The `flexbeat` command. Results go to stdout; progress, warnings and errors to stderr."""

import io
import os
import sys
from collections import UserDict
from importlib import import_module
from typing import Any

import click

from game.cli.launch import launch
from game.cli.options import SOURCE_HELP
from game.system.crash_log import log_crash
from gestures.errors import FlexbeatError

_NAMES = (
    *("adapt", "calibrate", "control", "convert", "devices", "doctor", "evaluate", "inspect"),
    *("levels", "play", "predict", "profiles", "record", "report", "songs", "train"),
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
@click.option("--source", metavar="SOURCE", help=SOURCE_HELP)
@click.version_option(package_name="flexbeat")
@click.pass_context
def flexbeat(context: click.Context, source: str | None) -> None:
    """A rhythm game played with an sEMG armband. With no command, opens the game."""
    if context.invoked_subcommand is None:
        launch(source)
    elif source is not None:
        raise click.UsageError("Put --source after the command's name.")


def main() -> None:
    os.environ.setdefault("PYGAME_HIDE_SUPPORT_PROMPT", "1")
    if isinstance(sys.stdout, io.TextIOWrapper):
        # Names can be in any script, whatever the terminal's or the pipe's own encoding.
        sys.stdout.reconfigure(encoding="utf-8", errors="surrogateescape")
    try:
        flexbeat(prog_name="flexbeat")
    except FlexbeatError as error:
        click.echo(f"Error: {error}", err=True)
        sys.exit(1)
    except MemoryError:
        click.echo("Error: Out of memory. Close other programs, or use shorter files.", err=True)
        sys.exit(1)
    except Exception as error:
        click.echo(f"Error: {log_crash(error)}", err=True)
        sys.exit(1)
