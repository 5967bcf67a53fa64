"""`flexbeat train`."""

from dataclasses import replace
from pathlib import Path

import click

import gestures
from game.cli.options import (
    expand,
    files_argument,
    rate_option,
    read,
    require_not_a_recording,
    warn,
)
from gestures.models import CLASSIFIERS, DEFAULT_CLASSIFIER
from gestures.recordings.recording import Recording
from gestures.vocabulary import REST


@click.command()
@files_argument
@click.option(
    "--out",
    required=True,
    type=click.Path(path_type=Path),
    metavar="MODEL",
    help="The file to write.",
)
@click.option(
    "--classifier",
    default=DEFAULT_CLASSIFIER,
    metavar="NAME",
    help=f"One of: {', '.join(CLASSIFIERS)}.",
)
@rate_option
@click.option("--rest", metavar="LABEL", help=f"The label of the relaxed arm, if not `{REST}`.")
def train(
    files: tuple[str, ...], out: Path, classifier: str, rate: float | None, rest: str | None
) -> None:
    """Train a model on labelled recordings."""
    names = expand(files)
    require_not_a_recording(out, names)
    recordings = [_with_rest(read(name, rate), rest) for name in names]
    model = gestures.train(recordings, classifier)
    for recording in recordings:
        if not recording.spans:
            warn(f"{recording.name} has no labels, so it was not used.")
    if REST not in model.classes:
        warn(
            f"No label is `{REST}`, so the model cannot tell when the arm is relaxed. "
            "If one of the labels means that, name it with --rest."
        )
    model.save(out)
    click.echo(
        f"Saved {out}: {', '.join(model.classes)} ({model.channels} channels, {model.rate:g} Hz)"
    )


def _with_rest(recording: Recording, rest: str | None) -> Recording:
    return recording.with_spans(
        replace(span, label=REST) if span.label == rest else span for span in recording.spans
    )
