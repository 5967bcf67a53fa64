"""What several commands share."""

import sys
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import wraps
from pathlib import Path
from typing import Self

import click

from gestures.errors import RecordingError
from gestures.recognition.decoding.decoder import DEFAULT_SENSITIVITY
from gestures.recordings import reader
from gestures.recordings.motion_file import ENDING as MOTION_ENDING
from gestures.recordings.opening import SUFFIXES
from gestures.recordings.read_options import ReadOptions
from gestures.recordings.recording import Recording
from gestures.sources.spec import FORMS
from gestures.vocabulary import REST

SOURCE_HELP = f"{FORMS}."
_LOGGED_EVERY_SECONDS = 15
_NOT_RECORDINGS = (".", "~$", "readme", "licence", "license")  # macOS and Excel make the first two

files_argument = click.argument("files", metavar="FILE...", nargs=-1, required=True)
model_out_option = click.option(
    "--out",
    required=True,
    type=click.Path(path_type=Path),
    metavar="MODEL",
    help="The file to write.",
)
json_option = click.option("--json", "as_json", is_flag=True, help="Print the result as JSON.")
_READING_OPTIONS = (
    click.option(
        "--rate",
        type=float,
        metavar="HZ",
        help="A file's samples a second (default: its own, the model's, or 200).",
    ),
    click.option(
        "--channels", metavar="COLUMNS", help="A file's EMG columns, by name or from 1: 2-9, a,b,c."
    ),
    click.option("--label-column", metavar="COLUMN", help="A file's labels, likewise; or `none`."),
)
rest_option = click.option(
    "--rest", metavar="LABEL", help=f"The label of the relaxed arm, if not `{REST}`."
)
sensitivity_option = click.option(
    "--sensitivity",
    type=click.FloatRange(0, 1),
    help=f"From 0, the calmest, to 1, the quickest (default: {DEFAULT_SENSITIVITY}).",
)


class ProgressLine:
    """One line that is rewritten in a terminal. A log gets a new one now and then."""

    def __init__(self, doing: str) -> None:
        self._doing, self._written_at, self._width = doing, time.monotonic(), 0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        if self._width:
            click.echo("\r" + " " * self._width + "\r", err=True, nl=False)

    def show(self, words: str) -> None:
        line = f"{self._doing}: {words}"
        if sys.stderr.isatty():
            self._width = max(self._width, len(line))
            click.echo("\r" + line.ljust(self._width), err=True, nl=False)
        elif time.monotonic() - self._written_at > _LOGGED_EVERY_SECONDS:
            self._written_at = time.monotonic()
            click.echo(line, err=True)


def warn(message: str) -> None:
    click.echo(f"Warning: {message}", err=True)


def reading_options(command: Callable[..., None]) -> Callable[..., None]:
    """Gives a command --rate, --channels and --label-column, as its argument `read_options`.

    A command's --rest goes there too.
    """

    @wraps(command)
    def with_read_options(
        *arguments: object,
        rate: float | None,
        channels: str | None,
        label_column: str | None,
        rest: str | None = None,
        **options: object,
    ) -> None:
        command(
            *arguments, read_options=ReadOptions(rate, channels, label_column, rest=rest), **options
        )

    decorated: Callable[..., None] = with_read_options
    for option in reversed(_READING_OPTIONS):
        decorated = option(decorated)
    return decorated


def print_warnings(recording: Recording) -> Recording:
    for warning in recording.warnings:
        warn(warning)
    return recording


def read(file: str, read_options: ReadOptions, usual_rate: float | None = None) -> Recording:
    return print_warnings(reader.read(file, replace(read_options, usual_rate=usual_rate)).recording)


def read_all(files: Iterable[str], read_options: ReadOptions) -> list[Recording]:
    """Refuses a --rest that none of the files has."""
    recordings = [read(file, read_options) for file in files]
    labels = list(dict.fromkeys(span.label for each in recordings for span in each.spans))
    if read_options.rest and labels and REST not in labels:
        raise RecordingError(
            f"No label is {read_options.rest!r}. Give --rest one of: {', '.join(labels[:12])}."
        )
    return recordings


def expand(arguments: Sequence[str], suffixes: tuple[str, ...] = SUFFIXES) -> list[str]:
    """Files as given; a folder stands for the recordings in it."""
    files, given = list[str](), set(map(Path, arguments))
    for argument in arguments:
        if not Path(argument).is_dir():
            is_motion = argument.endswith(MOTION_ENDING)  # as a wildcard brings it along
            if not (is_motion and Path(argument.removesuffix(MOTION_ENDING)) in given):
                files.append(argument)
            continue
        inside = sorted(f for f in Path(argument).glob("*") if f.suffix.lower() in suffixes)
        inside = [f for f in inside if not f.name.lower().startswith(_NOT_RECORDINGS)]
        inside = [f for f in inside if not f.name.endswith(MOTION_ENDING)]
        if not inside:
            raise RecordingError(
                f"The folder {argument} has no recordings ({', '.join(suffixes)}). Name the files."
            )
        files += map(str, inside)
        deeper = (f for f in Path(argument).glob("[!.]*/*") if f.suffix.lower() in suffixes)
        if unread := next((f.parent for f in deeper if f.parent not in given), None):
            warn(f"Folders inside {argument}, such as {unread}, are not read. Name them too.")
    return files
