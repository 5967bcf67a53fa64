"""`flexbeat type`."""

import json
from dataclasses import replace
from pathlib import Path
from statistics import mean

import click

from calibration.storage.location import data_folder
from game.cli.launch import launch
from game.cli.options import (
    ProgressLine,
    files_argument,
    json_option,
    model_out_option,
    pictures_option,
    print_warnings,
    reading_options,
    save_model,
    source_option,
    warn,
)
from game.system.folders import make_folder
from gestures.evaluation.typing_study import ReducedSignal, cross_validate
from gestures.io.files import require_replaceable
from gestures.recordings.folders import read_each
from gestures.recordings.keys import ALPHABET, name_of
from gestures.recordings.read_options import ReadOptions
from gestures.recordings.recording import Recording
from gestures.typing.error_model import ErrorModel, accuracy
from gestures.typing.model import TypingModel
from gestures.typing.placement import describe
from gestures.typing.reading import read_keys
from gestures.typing.training import settings_of, train_typing, with_keys

method_option = click.option(
    "--method",
    default="ctc",
    metavar="NAME",
    help="ctc for flowing typing (the default), or armin for single taps. "
    "Options follow a colon: ctc:minutes=60.",
)


@click.group("type", invoke_without_command=True)
@click.option("--profile", metavar="NAME", help="The player; otherwise chosen on screen.")
@source_option
@click.pass_context
def typing(context: click.Context, profile: str | None, source: str | None) -> None:
    """Practise typing from muscle signals. With no command, opens the game at typing."""
    if context.invoked_subcommand is None:
        launch(source, "type", profile)


@typing.command()
@files_argument
@model_out_option
@method_option
@click.option("--from", "earlier", metavar="MODEL", help="Fine-tune this CTC model.")
@reading_options
def train(
    files: tuple[str, ...], out: Path, method: str, earlier: str | None, read_options: ReadOptions
) -> None:
    """Train on typing recordings. Run it again to go on after an interruption."""
    settings_of(method)
    require_replaceable(out, "typing model")
    start = None if earlier is None else TypingModel.load(earlier)
    recordings = _read_all(files, read_options, start.rate if start else None)
    with ProgressLine("Training") as line:
        model = train_typing(
            recordings,
            method,
            earlier=start,
            checkpoint=out.with_name(f"{out.name}.partial"),
            progress=lambda share: line.show(f"{share:.0%}"),
        )
    save_model(model, out, has_failed=model.has_failed)
    verdict = "too few keys to hold any out"
    if model.accuracy is not None:
        verdict = f"{model.accuracy:.0%} of held-out characters"
    click.echo(f"Saved {out}: {len(model.keys)} keys, {verdict}")


@typing.command()
@click.argument("model_file", metavar="MODEL")
@click.argument("file")
@click.option("--raw", is_flag=True, help="Leave out the language model and spelling correction.")
@click.option(
    "--align", "taps", metavar="FILE", help="Follow the band by these few taps, made the same day."
)
@reading_options
def decode(
    model_file: str, file: str, raw: bool, taps: str | None, read_options: ReadOptions
) -> None:
    """Print the text of a recording. Its key column is never read."""
    model = TypingModel.load(model_file)
    if taps is not None:
        model = model.aligned(_read(taps, read_options, model.rate))
        click.echo(describe(model.placements, model.channels), err=True)
    click.echo(model.decode(_read(file, read_options, model.rate), raw=raw))


@typing.command()
@files_argument
@method_option
@click.option("--folds", type=click.IntRange(2, 20), default=10, help="Default: 10.")
@click.option(
    "--at-channels",
    multiple=True,
    type=click.IntRange(1),
    help="Also with so few an arm. Repeat it.",
)
@click.option(
    "--at-rate",
    "at_rates",
    multiple=True,
    type=click.FloatRange(1),
    help="Also at this rate. Repeat it.",
)
@click.option(
    "--arms", type=click.IntRange(1, 2), help="Default: 2 from 16 channels on, or else 1."
)
@pictures_option
@reading_options
@json_option
def study(
    files: tuple[str, ...],
    method: str,
    folds: int,
    at_channels: tuple[int, ...],
    at_rates: tuple[float, ...],
    arms: int | None,
    out: Path | None,
    read_options: ReadOptions,
    as_json: bool,
) -> None:
    """Cross-validate, and estimate the errors. It trains once for each fold and condition."""
    settings_of(method)
    recordings = with_keys(_read_all(files, read_options))
    arms = arms or 1 + (recordings[0].channels >= 16)
    conditions = [ReducedSignal(), *(ReducedSignal(n, arms=arms) for n in at_channels)]
    conditions += [ReducedSignal(rate=hz) for hz in at_rates]
    for condition in conditions:
        condition.require_possible(recordings[0])
    folder, pictures = make_folder(data_folder() / "studies"), out and make_folder(out)
    accuracies, error_model = {}, None
    for condition in conditions:
        with ProgressLine(f"Studying {condition}") as line:
            degraded = [condition(recording) for recording in recordings]
            found = cross_validate(degraded, method, folds, folder, lambda x: line.show(f"{x:.0%}"))
        accuracies[str(condition)] = [
            accuracy(pairs) for pairs in found if any(t for t, _ in pairs)
        ]
        error_model = error_model or ErrorModel.estimate(
            [pair for pairs in found for pair in pairs]
        )
    assert error_model is not None
    click.echo(_as_json(accuracies, error_model) if as_json else _as_text(accuracies, error_model))
    if pictures:
        from gestures.evaluation.pictures import (
            save_confusions,  # matplotlib is slow to load
        )

        for file in save_confusions(error_model, pictures):
            click.echo(f"Saved {file}", err=True)


def _as_text(accuracies: dict[str, list[float]], error_model: ErrorModel) -> str:
    shares = error_model.counts / error_model.counts.sum()
    lost, right = shares @ error_model.outcomes[:, -1], shares @ error_model.outcomes.diagonal()
    lines = [
        f"{name:22}{mean(found):6.1%} of characters ({min(found):.1%} to {max(found):.1%})"
        for name, found in accuracies.items()
    ]
    errors = (
        f"{error_model.insertion:.1%} inserted, {lost:.1%} lost, {1 - lost - right:.1%} substituted"
    )
    return "\n".join([*lines, f"Errors, as recorded: {errors}"])


def _as_json(accuracies: dict[str, list[float]], error_model: ErrorModel) -> str:
    return json.dumps(
        {
            "accuracy": accuracies,
            "keys": [name_of(key) for key in ALPHABET],
            "insertion": error_model.insertion,
            "inserted": error_model.inserted.tolist(),
            "deletion": error_model.outcomes[:, -1].tolist(),
            "substitution": error_model.outcomes[:, :-1].tolist(),
        }
    )


def _read(file: str, read_options: ReadOptions, usual_rate: float | None = None) -> Recording:
    return print_warnings(read_keys(file, replace(read_options, usual_rate=usual_rate)))


def _read_all(
    files: tuple[str, ...], read_options: ReadOptions, usual_rate: float | None = None
) -> list[Recording]:
    return list(read_each(files, lambda file: _read(file, read_options, usual_rate), warn))
