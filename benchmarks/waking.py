"""How often gesture control wakes, on purpose and by accident, on recordings in the folder DATA."""

import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import math
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import click
import numpy as np

from benchmarks import moves, sensors, tables
from benchmarks.changing_arms import RISING
from benchmarks.control import run_control
from benchmarks.datasets import DataFolder
from benchmarks.people import TUNING_PEOPLE
from benchmarks.product import train_with
from benchmarks.protocols import ACTIVITIES, cut, quick_moves
from benchmarks.scoring import Figures
from benchmarks.staging import with_tone
from benchmarks.wake_attempts import Splicer, slow_attempts
from calibration.profiles.bindings import Setup, Wake
from game.control.session import Change
from gestures.recognition.adaptation.adapt import adapt
from gestures.recognition.commands.reader import CommandReader
from gestures.recognition.commands.wake import Pattern
from gestures.recognition.decoder import DEFAULT_SENSITIVITY
from gestures.recognition.model import Model
from gestures.recognition.recogniser import Recogniser
from gestures.recognition.training import train
from gestures.recordings.recording import Recording
from gestures.vocabulary import REST

_LIFE_SECONDS = 3.0
_RECALIBRATION_MOVES = 4
_LATE_SECONDS = 0.25  # after an attempt's rest has ended


@dataclass(frozen=True)
class Rig:
    """A ring, or `envelopes` sensors on the electrodes that tell flexion and extension best."""

    gestures: tuple[str, ...]
    envelopes: int = 0

    def signal(self, training: Recording) -> Callable[[Recording], Recording]:
        """What these sensors make of a Myo's recording. `training` has both of those gestures."""
        if not self.envelopes:
            return lambda recording: recording
        found = moves.telling_electrodes(training, sensors.GESTURES)
        found = found[::-1] if self.gestures[0] == "extension" else found
        return lambda recording: sensors.USUAL(
            moves.as_envelope(recording, found[: self.envelopes])
        )


RIGS = {
    "Ring, one gesture": (Rig(("fist",)), Rig(("extension",))),
    "Ring, two gestures": (Rig(sensors.GESTURES),),
    "Ring, four gestures": (Rig(moves.FOUR_GESTURES),),
    "Ring, six gestures": (Rig(moves.SIX_GESTURES),),
    "Two envelopes, two gestures": (Rig(sensors.GESTURES, 2),),
    "Two envelopes, one gesture": (Rig(("flexion",), 2), Rig(("extension",), 2)),
    "One envelope, one gesture": (Rig(("flexion",), 1), Rig(("extension",), 1)),
}


def in_daily_life(data: DataFolder, person: str, rig: Rig) -> Figures:
    """Accidental wakes an hour, by either pattern. Each gesture in turn is the wake gesture."""
    signal = rig.signal(quick_moves(data, person, sensors.GESTURES)[0].train[0])
    model = train([signal(quick_moves(data, person, rig.gestures)[0].train[0])])
    life = signal(_life(data, person))
    decisions, figures = Recogniser(model, detailed=True).push(life.samples), {}
    for name, is_slow in (("false quick", False), ("false slow", True)):
        readers = [
            CommandReader(model, DEFAULT_SENSITIVITY, wake_gesture=gesture, is_slow=is_slow)
            for gesture in model.gestures
        ]
        wakes = sum(read(each).wake_began is not None for read in readers for each in decisions)
        figures[name] = 3600 * wakes / len(readers) / life.seconds
    return figures


def quick_attempts(data: DataFolder, person: str, rig: Rig) -> Figures:
    if rig.envelopes:
        return {}
    (trial,) = quick_moves(data, person, rig.gestures)
    model, life = train(trial.train), _life(data, person)
    taught = math.ceil(_RECALIBRATION_MOVES / len(rig.gestures))
    first, later = (
        moves.stream(data, person, "day2", repetitions, rig.gestures)
        for repetitions in (range(taught), range(taught, 20))
    )
    splicer, test = Splicer.of(data, person), trial.steps[0].test[0]
    tense = partial(with_tone, training=trial.train[0], gesture=rig.gestures[0], course=RISING)
    return {
        "quick": _woke(model, splicer, test, life),
        "tone": _woke(model, splicer, test, Recording(splicer.rest, splicer.rate), tense),
        "next day": _woke(
            adapt(model, [first]).model, Splicer.of(data, person, "day2"), later, life
        ),
    }


def held_attempts(data: DataFolder, person: str, rig: Rig) -> Figures:
    """With no head start, as that was learnt from these people."""
    visit = data.myo_visit(person, 1)
    signal = rig.signal(moves.joined(cut(visit[1:3], 0, 4000)))
    rest, *others = visit  # where the set lacks one of the gestures, another of its own stands in
    own = [each for each in others if each.label_counts().keys() & set(rig.gestures)]
    more = [each for each in others if all(each is not other for other in own)]
    files = [signal(each) for each in (rest, *own, *more)[: len(rig.gestures) + 1]]
    model, woke = train_with(None, cut(files, 0, 4000)), []
    count = Pattern.of(model, is_slow=True).count
    for recording in cut(files[1:], 4000):
        (gesture,) = set(recording.label_counts()) - {REST}
        setup = Setup(wake=Wake(gesture, is_slow=True))
        runs = (run_control(model, each, setup) for each in slow_attempts(recording, count))
        woke += [bool(run.times_of(Change.WOKE)) for run in runs]
    return {"slow": 100 * float(np.mean(woke))} if woke else {}


def _life(data: DataFolder, person: str) -> Recording:
    return moves.joined([data.everyday(person, name) for name in ACTIVITIES])


def _woke(
    model: Model,
    splicer: Splicer,
    source: Recording,
    life: Recording,
    staged: Callable[[Recording], Recording] = lambda stream: stream,
) -> float:
    answered = []
    for gesture in model.gestures:
        stream = staged(splicer.amid(splicer.attempts(source, gesture), life, _LIFE_SECONDS))
        run = run_control(model, stream, Setup(wake=Wake(gesture, idle_seconds=0)))
        times = run.times_of(Change.WOKE, Change.SLEPT)
        for span in stream.spans:
            start, stop = span.start / stream.rate, span.stop / stream.rate + _LATE_SECONDS
            answered.append(any(start <= time <= stop for time in times))
    return 100 * float(np.mean(answered))


_Study = Callable[[DataFolder, str, Rig], Figures]
_STUDIES: tuple[tuple[str, _Study], ...] = (
    ("libemg_myodisco", in_daily_life),
    ("libemg_myodisco", quick_attempts),
    ("myo_readings", held_attempts),
)
_COLUMNS = {
    "false quick": "Quick: accidents an hour",
    "quick": "Quick: attempts that work, %",
    "next day": "... the next day, %",
    "tone": "... under tone, %",
    "false slow": "Slow: accidents an hour",
    "slow": "Slow: attempts that work, %",
}


def _cells(
    data: DataFolder, rigs: Sequence[Rig], pool: ProcessPoolExecutor
) -> dict[str, list[str]]:
    found: list[tuple[bool, Figures]] = []
    for dataset, study in _STUDIES:
        people = data.people(dataset)
        is_held_out = [person not in TUNING_PEOPLE[dataset] for person in people]
        for rig in rigs:
            figures = pool.map(study, [data] * len(people), people, [rig] * len(people))
            found += zip(is_held_out, figures, strict=True)
    cells: dict[str, list[str]] = {"Held out": [], "All": []}
    for name in _COLUMNS:
        everyone = [figures[name] for _, figures in found if name in figures]
        held_out = [figures[name] for is_kept, figures in found if is_kept and name in figures]
        for who, values in (("Held out", held_out), ("All", everyone)):
            cells[who].append(f"{np.mean(values):.1f}" if values else "")
    return cells


@click.command(help=__doc__)
@click.argument("folder", metavar="DATA", type=click.Path(exists=True, path_type=Path))
@click.option("--jobs", type=click.IntRange(1), help="Processes (default: one a core).")
@click.option("--write", is_flag=True, help="Put the table into benchmarks/README.md.")
def main(folder: Path, jobs: int | None, write: bool) -> None:
    lines = []
    with ProcessPoolExecutor(jobs) as pool:
        for title, rigs in RIGS.items():
            for who, cells in _cells(DataFolder(folder), rigs, pool).items():
                lines.append([title, who, *cells])
                click.echo(" | ".join(lines[-1]))
    if write:
        tables.write_document({"wake": tables.table(["", "People", *_COLUMNS.values()], lines)})


if __name__ == "__main__":
    main()
