"""`flexbeat predict`."""

import csv
import sys

import click

import gestures
from game.cli.options import expand, files_argument, read, reading_options, sensitivity_option, warn
from gestures.decoder import DEFAULT_SENSITIVITY
from gestures.recordings.hints import Hints


@click.command()
@click.argument("model_file", metavar="MODEL")
@files_argument
@reading_options
@sensitivity_option
def predict(
    model_file: str, files: tuple[str, ...], hints: Hints, sensitivity: float | None
) -> None:
    """Stream recordings through the live decoder.

    Prints CSV with a row for each decision: file,sample,gesture,confidence.
    """
    model = gestures.Model.load(model_file)
    writer = csv.writer(sys.stdout, lineterminator="\n")
    for number, name in enumerate(expand(files)):
        recording = read(name, hints, model.rate)
        model.require_recording(recording)
        if doubt := model.doubt_of_scale(recording):
            warn(doubt)
        if number == 0:
            writer.writerow(["file", "sample", "gesture", "confidence"])
        decisions = gestures.predict(
            model, recording, DEFAULT_SENSITIVITY if sensitivity is None else sensitivity
        )
        writer.writerows([name, d.sample, d.gesture, f"{d.confidence:.3f}"] for d in decisions)
