"""What several commands share."""

import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import fields, replace
from functools import partial, wraps
from pathlib import Path
from typing import Any, Self

import click

from gestures.errors import ModelError, RecordingError
from gestures.io.files import unused
from gestures.recognition.decoder import DEFAULT_SENSITIVITY
from gestures.recognition.model import Model
from gestures.recordings.collection import Expected, origins_of, read_together
from gestures.recordings.read import ReadResult, read_file
from gestures.recordings.read_options import REPAIRS, ReadOptions
from gestures.recordings.recording import Recording
from gestures.sources.spec import FORMS
from gestures.typing.model import TypingModel
from gestures.vocabulary import REST, join_words

SOURCE_HELP = f"{FORMS}."
_LOGGED_EVERY_SECONDS = 15
_LOOK = "Check the signal and the labels with `flexbeat inspect --plot`."

files_argument = click.argument("files", metavar="FILE...", nargs=-1, required=True)
source_option = click.option("--source", metavar="SOURCE", help=SOURCE_HELP)


def _path(text: str) -> Path:
    if not text:  # as from a script's unset variable. `Path` would take it for this folder
        raise ValueError("It is empty.")
    return Path(text)


path_option = partial(click.option, type=_path, metavar="FILE")
model_out_option = path_option("--out", required=True, metavar="MODEL", help="The file to write.")
pictures_option = path_option("--out", metavar="FOLDER", help="Save the pictures here.")
json_option = click.option("--json", "as_json", is_flag=True, help="Print the result as JSON.")
_READING_OPTIONS = (
    click.option(
        "--rate",
        type=float,
        metavar="HZ",
        help="A file's samples a second (default: its own, or the model's).",
    ),
    click.option(
        "--channels", metavar="COLUMNS", help="A file's EMG columns, by name or from 1: 2-9, a,b,c."
    ),
    click.option("--label-column", metavar="COLUMN", help="A file's labels, likewise; or `none`."),
    click.option(
        "--labels-from",
        metavar="PLACE",
        help="`name` or `folder`, a file of labels or events, or an XDF marker stream.",
    ),
    click.option("--part", metavar="NAME", help="The sheet, variable or XDF stream to read."),
    click.option(
        "--samples-per-row",
        type=click.IntRange(1),
        metavar="N",
        help="How many samples are packed into a row.",
    ),
    click.option(
        "--keep",
        multiple=True,
        type=click.Choice(REPAIRS, case_sensitive=False),
        help="Leave this unrepaired. Repeat it for several.",
    ),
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


def save_model(model: Model | TypingModel, out: Path, *, has_failed: bool) -> None:
    """One that does not work replaces nothing. Its training may have been long, so it is kept."""
    if has_failed and out.exists() and out.stat().st_size:
        model.save(beside := unused(out))
        raise ModelError(
            f"The new model does not work, so {out} is kept. The new one is in {beside}. {_LOOK}"
        )
    model.save(out)
    if has_failed:
        warn(f"This model does not work. {_LOOK}")


def reading_options(command: Callable[..., None]) -> Callable[..., None]:
    """Gives a command the options for reading files, as its argument `read_options`.

    A command's --rest goes there too.
    """

    @wraps(command)
    def with_read_options(*arguments: object, **options: Any) -> None:
        names = [field.name for field in fields(ReadOptions) if field.name in options]
        read_options = ReadOptions(**{name: options.pop(name) for name in names})
        command(*arguments, read_options=read_options, **options)

    decorated: Callable[..., None] = with_read_options
    for option in reversed(_READING_OPTIONS):
        decorated = option(decorated)
    return decorated


def warn_of_unlabelled(recordings: Sequence[Recording]) -> None:
    for recording in recordings:
        if not recording.spans:
            warn(f"{recording.name} has no labels, so it was not used.")


def print_warnings(recording: Recording) -> Recording:
    for warning in recording.warnings:
        warn(warning)
    return recording


def read(file: str, read_options: ReadOptions, usual_rate: float | None = None) -> Recording:
    return print_warnings(read_file(file, replace(read_options, usual_rate=usual_rate)).recording)


def read_all(
    files: Sequence[str], read_options: ReadOptions, expected: Expected | None = None
) -> list[Recording]:
    """Tells where the labels came from, unless that is a column."""
    results = read_checked(files, read_options, expected)
    for line in label_origins(results, all_of_them=False):
        click.echo(line, err=True)
    return [result.recording for result in results]


def read_checked(
    files: Sequence[str], read_options: ReadOptions, expected: Expected | None = None
) -> list[ReadResult]:
    """Prints the warnings, and refuses a --rest that none of the files has."""
    results = read_together(files, read_options, warn, expected)
    for result in results:
        print_warnings(result.recording)
    labels = list(dict.fromkeys(label for each in results for label in each.label_origins))
    needs_rest = read_options.rest and (expected is None or expected.may_be_new)
    if needs_rest and labels and REST not in labels:
        raise RecordingError(
            f"No label is {read_options.rest!r}. Give --rest one of: {', '.join(labels[:12])}."
        )
    return results


def label_origins(results: Sequence[ReadResult], *, all_of_them: bool) -> list[str]:
    """A line for each place that gave labels."""
    found = origins_of(results)
    places: dict[str, list[str]] = {}
    for label, origin in found.items():
        places.setdefault(origin, []).append(label)
    return [
        f"Took {join_words([*labels[:20], 'others'] if labels[20:] else labels)} from {place}."
        for place, labels in places.items()
        if all_of_them or not place.startswith(("the column", "column", "its "))
    ]
