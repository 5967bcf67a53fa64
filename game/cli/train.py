"""`flexbeat train`."""

from pathlib import Path

import click

import gestures
from calibration.procedure.verdict import verdict_on_training
from game.cli.options import (
    ProgressLine,
    files_argument,
    model_out_option,
    read_all,
    reading_options,
    rest_option,
    save_model,
    warn,
    warn_of_unlabelled,
)
from gestures.io.files import require_replaceable
from gestures.recognition.classifiers import CLASSIFIERS, DEFAULT_CLASSIFIER
from gestures.recordings.read_options import ReadOptions
from gestures.vocabulary import REST, counted, join_words


@click.command()
@files_argument
@model_out_option
@click.option(
    "--classifier",
    default=DEFAULT_CLASSIFIER,
    metavar="NAME",
    help=f"One of: {', '.join(CLASSIFIERS)}. Options follow a colon: rnn:cell=gru,seed=1.",
)
@reading_options
@rest_option
def train(files: tuple[str, ...], out: Path, classifier: str, read_options: ReadOptions) -> None:
    """Train a model on labelled recordings."""
    require_replaceable(out, "model")
    recordings = read_all(files, read_options)
    with ProgressLine("Training") as line:
        model = gestures.train(recordings, classifier, progress=lambda x: line.show(f"{x:.0%}"))
        verdict = verdict_on_training(model, recordings)
    warn_of_unlabelled(recordings)
    if model.statistics.is_envelope:
        warn("The signal is an envelope, which holds less than raw signal. Expect poorer results.")
    if REST not in model.classes:
        warn(
            f"No label is `{REST}`, so the model cannot tell when the arm is relaxed. "
            "If one of the labels means that, name it with --rest."
        )
    scores = (f"{name} {known} of {tried}" for name, (known, tried) in verdict.scores.items())
    click.echo(f"Recognised: {', '.join(scores)}.", err=True)
    for problem in verdict.problems:
        warn(problem)
    save_model(model, out, has_failed=verdict.has_failed)
    if members := getattr(model.classifier, "members", ()):
        click.echo(f"Chose {join_words([member.name for member in members])}.", err=True)
    channels = counted(model.channels, "channel")
    click.echo(f"Saved {out}: {', '.join(model.classes)} ({channels}, {model.rate:g} Hz)")
