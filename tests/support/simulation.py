"""Simulated signal for tests."""

import csv
from copy import copy
from functools import wraps

import numpy as np

from calibration.procedure.cues import Cue, Schedule
from calibration.procedure.simulated import record_rounds, record_schedule
from calibration.profiles.records import Pace
from gestures import Edge, predict
from gestures.sources.simulated import SimulatedSource
from gestures.sources.simulator.arm import Condition
from gestures.sources.simulator.player import Skill

GESTURES = ("fist", "open", "flexion", "extension")


def simulator(seed=0, skill=None, clock=None, anatomy=None, **condition):
    rng = np.random.default_rng(seed)
    source = SimulatedSource(rng, clock, Condition(**condition), skill or Skill(slips=0), anatomy)
    source.start()
    return source


def shared(simulate):
    """Simulates once for all the tests that ask for the same. No test may change the samples."""
    made = {}

    @wraps(simulate)
    def once(*arguments, **options):
        if "anatomy" in options or "clock" in options:  # their repr does not tell them apart
            return simulate(*arguments, **options)
        key = repr((arguments, sorted(options.items())))
        if key not in made:
            made[key] = simulate(*arguments, **options)
            for recording in made[key] if isinstance(made[key], list) else [made[key]]:
                recording.samples.flags.writeable = False
        return copy(made[key])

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
