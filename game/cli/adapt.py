"""`flexbeat adapt`."""

from dataclasses import replace
from pathlib import Path

import click

import gestures
from calibration.procedure.verdict import verdict_on_lessons
from game.cli.options import (
    files_argument,
    model_out_option,
    read_all,
    reading_options,
    rest_option,
    save_model,
    warn,
)
from gestures.io.files import require_replaceable
from gestures.recordings.collection import Expected
from gestures.recordings.read_options import ReadOptions


@click.command()
@click.argument("model_file", metavar="MODEL")
@files_argument
@model_out_option
@reading_options
@rest_option
@click.option("--no-labels", is_flag=True, help="Ignore any labels that the files have.")
def adapt(
    model_file: str, files: tuple[str, ...], out: Path, read_options: ReadOptions, no_labels: bool
) -> None:
    """Update a model with a later day's recordings.

    They may label every gesture, some, or nothing. The band may be turned or upside down.
    """
    model = gestures.Model.load(model_file)
    require_replaceable(out, "model")
    read_options = replace(read_options, usual_rate=model.rate)
    recordings = read_all(files, read_options, Expected(model.classes))
    recordings = [each.with_spans(()) if no_labels else each for each in recordings]
    result = gestures.adapt(model, recordings)
    verdict = verdict_on_lessons(result.model, recordings)
    for problem in verdict.problems:
        warn(problem)
    save_model(result.model, out, has_failed=verdict.has_failed)
    before, after = model.statistics, result.model.statistics
    told = []
    if after.patterns is not before.patterns:
        told.append(f"the band is {result.placement.describe(model.channels)}")
        told.append(f"relearnt {', '.join(result.relearnt)}")
    if result.has_daily_life:
        told.append("learnt daily life, which gesture control will ignore")
    click.echo(f"Saved {out}: {'; '.join(told)}")
