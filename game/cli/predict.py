"""`flexbeat predict`."""

import csv
import sys

import click

import gestures
from game.cli.options import files_argument, read, reading_options, sensitivity_option, warn
from gestures.recognition import recogniser
from gestures.recognition.decoder import DEFAULT_SENSITIVITY
from gestures.recognition.unit_check import as_rest
from gestures.recordings.folders import read_each
from gestures.recordings.read_options import ReadOptions


@click.command()
@click.argument("model_file", metavar="MODEL")
@files_argument
@click.option("--events", is_flag=True, help="Print each gesture's start and end instead.")
@reading_options
@sensitivity_option
def predict(
    model_file: str,
    files: tuple[str, ...],
    events: bool,
    read_options: ReadOptions,
    sensitivity: float | None,
) -> None:
    """Stream recordings through the live decoder.

    Prints CSV with a row for each decision: file,sample,gesture,confidence.
    With --events: file,sample,edge,gesture, where sample is how many had been seen by then.
    """
    model = gestures.Model.load(model_file)
    sensitivity = DEFAULT_SENSITIVITY if sensitivity is None else sensitivity
    writer = csv.writer(sys.stdout, lineterminator="\n")
    recordings = read_each(files, lambda name: read(name, read_options, model.rate), warn)
    for number, recording in enumerate(recordings):
        name = recording.name
        model.require_recording(recording)
        if doubt := model.unit_warning(recording):
            warn(doubt)
        if number == 0:
            columns = ["edge", "gesture"] if events else ["gesture", "confidence"]
            writer.writerow(["file", "sample", *columns])
        if events:
            found = () if doubt else recogniser.predict_events(model, recording, sensitivity)
            writer.writerows([name, e.sample, e.edge, e.gesture] for e in found)
        else:
            decisions = recogniser.predict(model, recording, sensitivity)
            decisions = map(as_rest, decisions) if doubt else decisions
            writer.writerows([name, d.sample, d.gesture, f"{d.confidence:.3f}"] for d in decisions)
