"""The `flexbeat` command. Results go to stdout; progress, warnings and errors to stderr."""

import io
import os
import sys

import click

from game.cli.adapt import adapt
from game.cli.calibrate import calibrate
from game.cli.control import control
from game.cli.convert import convert
from game.cli.devices import devices
from game.cli.doctor import doctor
from game.cli.evaluate import evaluate
from game.cli.inspect import inspect
from game.cli.launch import launch
from game.cli.levels import levels
from game.cli.options import SOURCE_HELP
from game.cli.play import play
from game.cli.predict import predict
from game.cli.profiles import profiles
from game.cli.record import record
from game.cli.report import report
from game.cli.train import train
from game.cli.typing import typing
from game.system.crash_log import log_crash
from gestures.errors import FlexbeatError


@click.group(
    commands=[
        *(play, calibrate, control, typing, train, adapt, predict, evaluate),
        *(inspect, convert, report, levels, profiles, devices, doctor, record),
    ],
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
