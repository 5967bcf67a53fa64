"""What gesture control does on real recordings, where the peer has nothing to compare."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from benchmarks import moves
from benchmarks.catalogue import PROTOCOLS
from benchmarks.control import control_output, run_control
from benchmarks.datasets import DataFolder
from benchmarks.product import score_product, train_with
from benchmarks.protocols import Step, Trial
from benchmarks.scoring import Figures, MoveTally, Tally, UntaughtTally
from game.control.session import Change
from gestures.recognition.commands.reader import CommandReader
from gestures.recognition.decoder import DEFAULT_SENSITIVITY
from gestures.recognition.events import Decision
from gestures.recognition.model import Model
from gestures.recognition.recogniser import Recogniser
from gestures.recognition.statistics.population import Population
from gestures.recordings.recording import Recording
from gestures.vocabulary import REST

_SLIP_REST_SECONDS = 1.5


def quick_moves(data: DataFolder, person: str, population: Population) -> Figures:
    """The other protocols of quick moves, and daily life taught through `adapt`."""
    figures = {
        key: _scored(population, PROTOCOLS[key].trials(data, person), MoveTally)["hit"]
        for key in ("runs", "six", "next-day", "positions", "two-sensors", "tone-rises")
    }
    alone = PROTOCOLS["tone-alone"]
    figures |= _scored(population, alone.trials(data, person), alone.tally)
    (quick,), ordinary = (
        PROTOCOLS["quick"].trials(data, person),
        data.everyday(person, "calibration"),
    )
    for key, figure in (("everyday", "unwanted"), ("quick", "hit")):
        (trial,) = PROTOCOLS[key].trials(data, person)
        taught = Trial(trial.train, [replace(trial.steps[0], adapt=[ordinary])])
        figures[f"adapted {figure}"] = _scored(population, [taught], PROTOCOLS[key].tally)[figure]
    mixed = moves.stream(
        data, person, "day1", range(6, 20), moves.FOUR_GESTURES + moves.OTHER_MOVES
    )
    figures["mixed"] = _scored(population, [Trial(quick.train, [Step([mixed])])], UntaughtTally)[
        "fired"
    ]
    return figures


def holds(key: str, data: DataFolder, person: str, population: Population) -> Figures:
    """A protocol of held gestures."""
    return _scored(population, PROTOCOLS[key].trials(data, person), PROTOCOLS[key].tally)


def slipping(data: DataFolder, person: str, population: Population) -> Figures:
    """The band was really turned after training. The holds are joined, with rest between them."""
    model = train_with(population, data.ciil(person, "training"))
    clips = [clip for trial in (1, 2, 3, 4) for clip in data.ciil(person, f"trial_{trial}")]
    rests = [clip for clip in clips if REST in clip.label_counts()]
    made, parts = [clip for clip in clips if REST not in clip.label_counts()], []
    for i, clip in enumerate(made):
        parts += [rests[i % len(rests)].cut(-round(_SLIP_REST_SECONDS * clip.rate)), clip]
    whole = moves.joined(parts)
    run, cued = run_control(model, whole), moves.moves_of(whole)
    starts = [(e.sample, e.gesture) for e in run.events if e.edge == "start"]
    frozen = [
        (event.sample, event.gesture)
        for command, _ in map(CommandReader(model, DEFAULT_SENSITIVITY), _decisions(model, whole))
        for event in command.events
        if event.edge == "start"
    ]

    def right(commands: Sequence[tuple[int, str]]) -> float:
        firsts = [next((g for at, g in commands if c.start <= at < c.stop), None) for c in cued]
        return 100 * float(np.mean([g == c.label for g, c in zip(firsts, cued, strict=True)]))

    followed, told = (bool(run.times_of(change)) for change in (Change.FOLLOWED, Change.LOST))
    return {
        "followed": 100.0 * followed,
        "told": 100.0 * (followed or told),
        "right": right(starts),
        "frozen": right(frozen),
    }


def _scored(population: Population, trials: list[Trial], tally: Callable[[], Tally]) -> Figures:
    return score_product(population, trials, tally, control_output)


def _decisions(model: Model, recording: Recording) -> list[Decision]:
    return Recogniser(model, detailed=True).push(recording.samples)
