"""One or two envelope sensors on a cheap board, made from real recordings in the folder DATA."""

import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import click
import numpy as np

from benchmarks import moves, tables
from benchmarks.datasets import DataFolder
from benchmarks.people import TUNING_PEOPLE
from benchmarks.product import output_of
from benchmarks.protocols import cut, quick_moves
from benchmarks.real_arms import Arm
from benchmarks.scoring import Figures, HoldTally, MoveTally
from calibration.procedure.cues import ROUNDS, Cue, NoteKind, rhythmic_schedule, round_order
from calibration.procedure.rounds import RhythmicRound
from calibration.procedure.verdict import calibrate
from calibration.profiles.records import Pace
from game.activities.rhythm.chart import Note
from gestures.recognition.model import Model
from gestures.recognition.training import train
from gestures.recordings.recording import Recording, Span
from gestures.signal.chunk import Chunk
from gestures.signal.envelope import seems_envelope
from gestures.signal.sensor import Sensor
from gestures.vocabulary import REST

GESTURES = ("flexion", "extension")
TRAINING_REPETITIONS = range(6)
_PROBED_SECONDS = 2.0


@dataclass(frozen=True)
class Converter:
    """What a sensor and a board do to an envelope, in counts. The noise is simulated."""

    gain: float = 8.0
    offset: float = 60.0
    noise: float = 1.0
    top: int = 1023
    rate: float = 200.0

    def __call__(self, signal: Recording) -> Recording:
        ratio, rng = self.rate / signal.rate, np.random.default_rng(len(signal))
        places = np.arange(int(len(signal) * ratio)) / ratio
        level = np.stack(
            [np.interp(places, np.arange(len(signal)), c) for c in signal.samples.T], 1
        )
        counts = self.gain * level + self.offset + self.noise * rng.normal(size=level.shape)
        spans = tuple(
            Span(int(s.start * ratio), int(s.stop * ratio), s.label) for s in signal.spans
        )
        return Recording(
            counts.round().clip(0, self.top), self.rate, spans, envelope=True, is_ring=False
        )


USUAL = Converter()
CONVERTERS = {
    "10 bits, resting at about 80": USUAL,
    "A faint signal, of an eighth of that gain": Converter(gain=1),
    "A gain so high that moves clip": Converter(gain=40),
    "12 noisy bits, blind to the lowest levels": Converter(30, -150, 8, 4095),
    "50 samples a second": Converter(rate=50),
}


def electrodes_of(data: DataFolder, person: str) -> list[int]:
    return moves.telling_electrodes(quick_moves(data, person, GESTURES)[0].train[0], GESTURES)


def notes_of(cues: Sequence[Cue], start: float = 0.0) -> list[Note]:
    kinds = {True: NoteKind.TAP, False: NoteKind.HOLD}
    return [
        Note(
            time=cue.start - start,
            gesture=cue.gesture,
            length=cue.stop - cue.start,
            kind=kinds[cue.move.is_tap],
        )
        for cue in cues
        if cue.gesture != REST
    ]


def calibrated(
    data: DataFolder, person: str, count: int, converter: Converter
) -> tuple[Model, float]:
    """Through the game's rounds, with real moves at the cues. Also the share of cues felt."""
    arm, rng = Arm.of(data, person, TRAINING_REPETITIONS), np.random.default_rng(0)
    electrodes, gestures = electrodes_of(data, person)[:count], GESTURES[:count]
    sensor, rounds, felt = Sensor("serial", count, converter.rate, True, False), [], list[bool]()
    for number in range(ROUNDS):
        schedule = rhythmic_schedule(round_order(gestures, Pace.SLOW, rng, number), Pace.SLOW, rng)
        raw = arm.playing(notes_of(schedule.cues), schedule.seconds, 0.07, rng)
        signal = converter(moves.as_envelope(raw, electrodes))
        this_round = RhythmicRound(sensor, schedule, 0.0)
        this_round.feed(Chunk(signal.samples, signal.seconds))
        rounds.append(this_round.recording())
        felt += this_round.responses.felt.values()
    return calibrate(rounds, gestures)[0], 100 * float(np.mean(felt))


def runs(data: DataFolder, count: int, converter: Converter, person: str) -> Figures:
    model, felt = calibrated(data, person, count, converter)
    (trial,) = quick_moves(data, person, GESTURES[:count], as_run=True)
    test = converter(moves.as_envelope(trial.steps[0].test[0], electrodes_of(data, person)[:count]))
    (tally := MoveTally()).add(test, output_of(model, test), model.classes)
    return tally.figures() | {"felt": felt}


def holds(data: DataFolder, count: int, person: str) -> Figures:
    visit = data.myo_visit(person, 1)
    electrodes = moves.telling_electrodes(moves.joined(cut(visit[1:3], 0, 4000)), GESTURES)
    files = [USUAL(moves.as_envelope(each, electrodes[:count])) for each in visit[: count + 1]]
    model, tally = train(cut(files, 0, 4000)), HoldTally()
    for test in cut(files, 4000):
        tally.add(test, output_of(model, test), model.classes)
    return tally.figures()


def kinds_told(data: DataFolder, person: str) -> Figures:
    """Of stretches as long as a board is listened to, at rest and in a move."""
    stream, electrodes = (
        quick_moves(data, person, GESTURES)[0].steps[0].test[0],
        electrodes_of(data, person),
    )
    raw = replace(stream, samples=stream.samples[:, electrodes])
    signals = [(each(moves.as_envelope(stream, electrodes)), True) for each in CONVERTERS.values()]
    signals += [(each(raw), False) for each in (Converter(4, 512), Converter(16, 1900, 8, 4095))]
    right: dict[bool, list[bool]] = {True: [], False: []}
    for signal, truth in [*signals, (raw, False)]:
        length = round(_PROBED_SECONDS * signal.rate)
        for start in range(0, len(signal) - length, length):
            right[truth].append(
                seems_envelope(signal.samples[start:][:length], signal.rate) == truth
            )
    return {
        "envelope": 100 * float(np.mean(right[True])),
        "raw": 100 * float(np.mean(right[False])),
    }


def _table(
    data: DataFolder,
    dataset: str,
    names: Sequence[str],
    scores: Mapping[str, Callable[[str], Figures]],
) -> str:
    people, lines = data.people(dataset), []
    held_out = [person for person in people if person not in TUNING_PEOPLE[dataset]]
    with ProcessPoolExecutor() as pool:
        for title, score in scores.items():
            figures = dict(zip(people, pool.map(score, people), strict=True))
            for who, group in (("Held out", held_out), ("All", people)):
                means = {name: np.mean([figures[each][name] for each in group]) for name in names}
                cells = (f"{mean:.{0 if name == 'delay' else 1}f}" for name, mean in means.items())
                lines.append([title, who, *cells])
    return tables.table(["", "People", *(tables.FIGURE_NAMES[name] for name in names)], lines)


@click.command(help=__doc__)
@click.argument("folder", metavar="DATA", type=click.Path(exists=True, path_type=Path))
@click.option("--write", is_flag=True, help="Put the tables into benchmarks/README.md.")
def main(folder: Path, write: bool) -> None:
    data, counts = DataFolder(folder), {"Two sensors": 2, "One sensor": 1}
    of_runs = {
        f"{title}: {words.lower()} {tables.SEEN}": partial(runs, data, count, converter)
        for title, count in counts.items()
        for words, converter in CONVERTERS.items()
    }
    of_holds = {title: partial(holds, data, count) for title, count in counts.items()}
    of_kinds = {"Stretches of two seconds": partial(kinds_told, data)}
    found = {
        "sensor-runs": _table(data, "libemg_myodisco", ("hit", "extra", "delay", "felt"), of_runs),
        "sensor-holds": _table(data, "myo_readings", ("accuracy", "caught", "strays"), of_holds),
        "sensor-kinds": _table(data, "libemg_myodisco", ("envelope", "raw"), of_kinds),
    }
    click.echo("\n".join(found.values()))
    if write:
        tables.write_document(found)


if __name__ == "__main__":
    main()
