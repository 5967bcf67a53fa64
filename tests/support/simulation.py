"""Simulated signal for tests."""

import csv
import hashlib
import os
from dataclasses import astuple
from functools import wraps
from pathlib import Path

import numpy as np

from benchmarks.moves import as_envelope
from benchmarks.sensors import Converter
from calibration.procedure.cues import Cue, Schedule
from calibration.procedure.simulated import record_rounds, record_schedule
from calibration.profiles.records import Pace
from gestures import Edge, Recording, Span, predict
from gestures.io import archive
from gestures.io.files import write_atomically
from gestures.sources.simulated import SimulatedSource
from gestures.sources.simulator.arm import Condition
from gestures.sources.simulator.player import Skill

FOLDER_VARIABLE = "FLEXBEAT_TEST_SIMULATIONS"
GESTURES = ("fist", "open", "flexion", "extension")


def simulator(seed=0, skill=None, clock=None, anatomy=None, **condition):
    rng = np.random.default_rng(seed)
    source = SimulatedSource(rng, clock, Condition(**condition), skill or Skill(slips=0), anatomy)
    source.start()
    return source


def shared(simulate):
    """Simulates once for all the tests that ask for the same, also in other test processes."""

    @wraps(simulate)
    def once(*arguments, **options):
        folder = os.environ.get(FOLDER_VARIABLE)
        if not folder or "anatomy" in options or "clock" in options:  # their repr says too little
            return simulate(*arguments, **options)
        key = repr((simulate.__name__, arguments, sorted(options.items())))
        file = Path(folder, hashlib.sha256(key.encode()).hexdigest())
        if not file.exists():
            made = simulate(*arguments, **options)
            parts = made if isinstance(made, list) else [made]
            labels = [[each.name, each.rate, [astuple(s) for s in each.spans]] for each in parts]
            arrays = {str(i): each.samples for i, each in enumerate(parts)}
            header = {"is_list": parts is made, "labels": labels}
            write_atomically(file, archive.pack("test", 1, header, arrays, compress=False))
        header, arrays = archive.unpack(file.read_bytes(), "test", 1)
        found = [
            Recording(samples, rate, tuple(Span(*span) for span in spans), name)
            for samples, (name, rate, spans) in zip(arrays.values(), header["labels"], strict=True)
        ]
        return found if header["is_list"] else found[0]

    return once


@shared
def calibration_rounds(gestures=GESTURES, pace=Pace.SLOW, seed=0, **options):
    return record_rounds(simulator(seed, **options), gestures, pace, np.random.default_rng(seed))


@shared
def performed(gestures=GESTURES, seed=1, hold=2.0, gap=2.0, **options):
    """Each gesture in turn, with rest around them, labelled by cue time."""
    starts = [gap + i * (hold + gap) for i in range(len(gestures))]
    cues = tuple(Cue(g, start, start + hold) for g, start in zip(gestures, starts, strict=True))
    return record_schedule(simulator(seed, **options), Schedule(cues, starts[-1] + hold + gap))


def as_sensors(recording, electrodes=(1, 5), offset=60):
    """Two electrodes as envelope sensors on a 10-bit board give them."""
    return Converter(offset=offset)(as_envelope(recording, electrodes))


def commands(model, recording, **options):
    events = (e for decision in predict(model, recording, **options) for e in decision.events)
    return tuple(event.gesture for event in events if event.edge is Edge.START)


def labels_of(recording):
    labels = [""] * len(recording)
    for span in recording.spans:
        labels[span.start : span.stop] = [span.label] * len(span)
    return labels


def write_csv(path, recording, labelled=True):
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file)
        writer.writerow([f"emg{i + 1}" for i in range(recording.channels)] + ["label"] * labelled)
        for row, label in zip(recording.samples, labels_of(recording), strict=True):
            writer.writerow([f"{value:g}" for value in row] + [label] * labelled)
    return path
