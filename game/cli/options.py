"""What several commands share."""

from collections.abc import Iterable
from pathlib import Path

import click

from gestures.decoder import DEFAULT_SENSITIVITY
from gestures.errors import FlexbeatError, RecordingError
from gestures.recordings.reader import read_recording
from gestures.recordings.recording import Recording

SOURCE_HELP = "myo[:ADDRESS], replay:FILE or sim[:OPTIONS]."

files_argument = click.argument("files", metavar="FILE...", nargs=-1, required=True)
json_option = click.option("--json", "as_json", is_flag=True, help="Print the result as JSON.")
rate_option = click.option(
    "--rate", type=float, metavar="HZ", help="Samples a second (default: the model's, or 200)."
)
sensitivity_option = click.option(
    "--sensitivity",
    type=click.FloatRange(0, 1),
    help=f"From 0, the calmest, to 1, the quickest (default: {DEFAULT_SENSITIVITY}).",
)


def warn(message: str) -> None:
    click.echo(f"Warning: {message}", err=True)


def read(file: str, rate: float | None) -> Recording:
    recording = read_recording(file, rate)
    for warning in recording.warnings:
        warn(warning)
    return recording


def expand(arguments: Iterable[str]) -> list[str]:
    """Files as given; a folder stands for the recordings in it."""
    files = []
    for argument in arguments:
        if not Path(argument).is_dir():
            files.append(argument)
            continue
        inside = sorted(f for f in Path(argument).iterdir() if f.suffix.lower() in (".csv", ".txt"))
        if not inside:
            raise RecordingError(
                f"The folder {argument} has no .csv or .txt files. Name the files."
            )
        files += map(str, inside)
    return files


def require_not_a_recording(out: Path, files: list[str]) -> None:
    """A slip such as `--out *.csv` must not cost a recording."""
    is_input = any(out.resolve() == Path(file).resolve() for file in files)
    if is_input or (out.suffix.lower() in (".csv", ".txt") and out.exists()):
        raise FlexbeatError(f"--out would overwrite the recording {out}. Choose another name.")


def require_replaceable(out: Path, *suffixes: str) -> None:
    """A file may replace an earlier one of its own kind, but nothing else."""
    if out.exists() and out.suffix.lower() not in suffixes:
        raise FlexbeatError(f"{out} exists and is no {suffixes[0]} file. Choose another name.")
