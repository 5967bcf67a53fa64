"""A player made of a person's real recorded moves, who plays the game's own levels."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import cycle, pairwise

import numpy as np

from benchmarks import moves
from benchmarks.datasets import DataFolder
from benchmarks.product import train_with
from benchmarks.protocols import quick_moves
from benchmarks.scoring import Figures
from benchmarks.staging import Course, lasting, ramp, with_tone
from calibration.procedure.cues import NoteKind
from game.activities.base.player_fit import PlayerFit
from game.activities.headless import play_headless
from game.activities.rhythm.arranging import arrange
from game.activities.rhythm.chart import Chart, Note, chart_from_cues
from game.activities.rhythm.levels import built_in_ids, load_level
from game.activities.rhythm.rules import Judge
from game.session.difficulty import Difficulty
from game.session.live_stream import LiveStream
from gestures.clock import ManualClock
from gestures.recognition.model import Model
from gestures.recognition.statistics.population import Population
from gestures.recordings.recording import Recording
from gestures.sources.base import Source
from gestures.sources.replay import ReplaySource
from gestures.vocabulary import REST

HARDEST = 10.0
JITTER_SECONDS = 0.07  # standard deviation of a person's timing
# Name -> difficulty, and timing jitter.
CONDITIONS = {
    "exact": (HARDEST, 0.0),
    "jitter": (HARDEST, JITTER_SECONDS),
    "usual": (5.0, JITTER_SECONDS),
}
_RUN_UP_SECONDS, _TAIL_SECONDS = 0.3, 0.25
_TEST_REPETITIONS = range(6, 20)


@dataclass(frozen=True)
class Arm:
    """One person's clips: each gesture's labelled moves, and their rest end to end."""

    clips: Mapping[str, Sequence[Recording]]
    rest: Recording

    @classmethod
    def of(cls, data: DataFolder, person: str, repetitions: range = _TEST_REPETITIONS) -> "Arm":
        def clips(gesture: str) -> list[Recording]:
            found = (data.disco(person, "day1", number, gesture) for number in repetitions)
            return [moves.labelled_move(clip, gesture) for clip in found]

        return cls({name: clips(name) for name in moves.FOUR_GESTURES}, moves.joined(clips(REST)))

    def playing(
        self, notes: Sequence[Note], seconds: float, jitter: float, rng: np.random.Generator
    ) -> Recording:
        """Rest, with the onset of one real move on each note. Clips take turns."""
        rate = self.rest.rate
        samples = np.resize(self.rest.samples, (round((seconds + 1) * rate), self.rest.channels))
        turns: dict[str, Iterator[Recording]] = {
            name: cycle([own[i] for i in rng.permutation(len(own))])
            for name, own in self.clips.items()
        }
        notes = [note for note in notes if note.kind is not NoteKind.RELAX]
        onsets = [round((note.time + jitter * rng.normal()) * rate) for note in notes]
        run_up, tail = round(_RUN_UP_SECONDS * rate), round(_TAIL_SECONDS * rate)
        free = 0
        for note, (onset, following) in zip(notes, pairwise([*onsets, len(samples)]), strict=True):
            clip = next(turns[note.gesture])
            (move,) = moves.moves_of(clip)
            length = len(move) if note.kind is NoteKind.TAP else round(note.length * rate)
            length = min(length, following - onset - tail - run_up // 2)
            before = min(move.start, run_up, onset - free)
            parts = [
                clip.samples[move.start - before : move.start],
                lasting(clip.samples[move.start : move.stop], length),
                clip.samples[move.stop :],
            ]
            signal = np.concatenate(parts)[: len(samples) - onset + before]
            samples[onset - before : onset - before + len(signal)] = signal
            free = onset + length + tail
        return Recording(samples, rate)


def tap_levels() -> list[str]:
    """The levels in which most notes are taps."""
    kinds = {name: [note.kind for note in load_level(name).notes] for name in built_in_ids()}
    return [name for name, own in kinds.items() if 2 * own.count(NoteKind.TAP) > len(own)]


def chart_of(
    level: str, difficulty: float, gestures: tuple[str, ...] = moves.FOUR_GESTURES
) -> Chart:
    return arrange(load_level(level), PlayerFit(gestures, difficulty=Difficulty(difficulty)))


def played(model: Model, chart: Chart, source: Source, clock: ManualClock) -> Judge:
    stream, judge = LiveStream(source, clock), Judge(chart)
    stream.recognise_with(model)
    play_headless(judge, stream)
    return judge


def replayed(model: Model, chart: Chart, recording: Recording) -> Judge:
    clock = ManualClock()
    return played(model, chart, ReplaySource(recording, clock), clock)


def taps_hit(judge: Judge) -> float:
    """In percent. A quick move that was drawn out is no real hold, so holds are not scored."""
    taps = [i for i, note in enumerate(judge.chart.notes) if note.kind is NoteKind.TAP]
    return 100 * sum(judge.results[i].grade.is_hit for i in taps) / len(taps)


def real_levels(data: DataFolder, person: str, population: Population) -> Figures:
    """Taps hit on each level in each condition, and what a player gets who does not play."""
    (trial,) = quick_moves(data, person, as_run=True)
    model, arm, run = (
        train_with(population, trial.train),
        Arm.of(data, person),
        trial.steps[0].test[0],
    )
    figures = {}
    for level in tap_levels():
        for name, (difficulty, jitter) in CONDITIONS.items():
            chart, rng = chart_of(level, difficulty), np.random.default_rng(int(level))
            recording = arm.playing(chart.notes, chart.seconds, jitter, rng)
            figures[f"{level} {name}"] = taps_hit(replayed(model, chart, recording))
    cued = replayed(model, chart_from_cues(run, model.gestures), run)
    figures |= {"run hit": taps_hit(cued), "run extra": 100 * cued.strays / len(cued.results)}
    return figures | _without_playing(model, arm, run)


def tense_levels(data: DataFolder, person: str, population: Population) -> Figures:
    """Taps hit under rising tone at the usual difficulty, by a player and by the tone alone."""
    (quick,), arm, found = quick_moves(data, person), Arm.of(data, person), defaultdict(list)
    (pair,) = quick_moves(data, person, moves.OPPOSITES)[0].train
    two = partial(moves.as_envelope, electrodes=moves.telling_electrodes(pair, moves.OPPOSITES))
    sensors: dict[str, tuple[Recording, str, Course, Callable[[Recording], Recording]]] = {
        "band": (quick.train[0], "fist", ramp(0.0, 0.3), lambda each: each),
        "two": (pair, "flexion", ramp(0.0, 0.5), two),
    }
    for name, (taught, gesture, course, sensed) in sensors.items():
        model = train_with(population, [sensed(taught)])
        for level in tap_levels():
            chart, rng = chart_of(level, 5.0, model.gestures), np.random.default_rng(int(level))
            for who, notes in (("playing", chart.notes), ("alone", ())):
                calm = arm.playing(notes, chart.seconds, JITTER_SECONDS, rng)
                tense = sensed(with_tone(calm, taught, gesture, course))
                found[f"{name} {who}"].append(taps_hit(replayed(model, chart, tense)))
    return {name: float(np.mean(values)) for name, values in found.items()}


def _without_playing(model: Model, arm: Arm, run: Recording) -> Figures:
    """Taps hit and score, in percent of a perfect play's, at the usual difficulty."""
    found: dict[str, list[float]] = {}
    for level in tap_levels():
        chart, rng = chart_of(level, 5.0), np.random.default_rng(int(level))
        held = replace(chart.notes[0], time=1.0, length=chart.seconds, kind=NoteKind.HOLD)
        resting = arm.playing([], chart.seconds, 0.0, rng)
        players = {
            "resting": resting,
            "holding": arm.playing([held], chart.seconds, 0.0, rng),
            "flailing": Recording(np.resize(run.samples, resting.samples.shape), run.rate),
        }
        best = replayed(model, chart, arm.playing(chart.notes, chart.seconds, 0.0, rng)).score
        for name, recording in players.items():
            judge = replayed(model, chart, recording)
            found.setdefault(f"{name} hit", []).append(taps_hit(judge))
            found.setdefault(f"{name} score", []).append(100 * judge.score / best)
    return {name: float(np.mean(values)) for name, values in found.items()}
