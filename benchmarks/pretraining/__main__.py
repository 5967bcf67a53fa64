"""Rebuild the networks' shipped weights from the public data sets in the folder DATA."""

from pathlib import Path

import click
import numpy as np

from benchmarks.datasets import DataFolder
from benchmarks.pretraining.episodes import CLASSES, Visit, episode, people
from gestures.errors import FlexbeatError
from gestures.io.writing import write_atomically
from gestures.networks.pretrained import FOLDER, packed_weights
from gestures.recognition.classifiers import NETWORKS, classifier_named, settings_of
from gestures.signal.frames import flat_features, frame_features
from gestures.signal.myo import RATE
from gestures.signal.windows import window_length

STEPS = 6000


def pretrained(name: str, everyone: list[list[Visit]], steps: int = STEPS) -> bytes:
    from gestures.trainer.pretraining import pretrain  # loads TensorFlow

    settings, rng = settings_of(name), np.random.default_rng(0)
    length = window_length(RATE, classifier_named(name).window_seconds)
    features = flat_features if name == "ffnn" else frame_features
    weights = pretrain(
        *(name, settings, lambda: features(episode(everyone, length, rng)), CLASSES, steps),
        lambda step, right: click.echo(f"{name}: step {step}, {right:.1%} right", err=True),
    )
    return packed_weights(weights, settings)


@click.command(help=__doc__)
@click.argument("data", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option("--only", multiple=True, type=click.Choice(NETWORKS), help="Rebuild just these.")
def main(data: Path, only: tuple[str, ...]) -> None:
    try:
        everyone = people(DataFolder(data))
    except FlexbeatError as error:
        raise click.ClickException(str(error)) from error
    for name in only or NETWORKS:
        write_atomically(FOLDER / f"{name}.npz", pretrained(name, everyone))
        click.echo(f"Wrote {FOLDER / name}.npz, from {len(everyone)} people")


if __name__ == "__main__":
    main()
