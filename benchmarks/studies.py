"""Flexbeat's own behaviour on myo_readings, where the peer has nothing to compare."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np

from benchmarks import control_studies
from benchmarks.catalogue import PROTOCOLS
from benchmarks.datasets import DataFolder
from benchmarks.keeping_up import KEPT_UP, WRONG_SHARE, keeping_up
from benchmarks.product import output_of, score_product, train_with
from benchmarks.protocols import cut, first_calibration
from benchmarks.real_arms import real_levels, tense_levels
from benchmarks.scoring import Figures, HoldTally
from benchmarks.staging import ramp, with_tone
from calibration.procedure.band_check import check_band, check_schedule
from calibration.procedure.learning import learn_from_play
from game.activities.headless import play_headless
from game.activities.rhythm.chart import chart_from_cues
from game.activities.rhythm.rules import Judge
from game.session.live_stream import LiveStream
from gestures.clock import ManualClock
from gestures.errors import ModelError
from gestures.recognition.adaptation.adapt import adapt
from gestures.recognition.model import Model
from gestures.recognition.statistics.population import Population
from gestures.recordings.recording import Recording, Span
from gestures.sources.replay import ReplaySource
from gestures.vocabulary import REST

Study = Callable[[DataFolder, str, Population], Figures]

_FAILS_AT = 50  # samples into each file: in mid-stream, and before anything is scored
_LEVELS = ((2000, 6000), (6000, 10_000), (10_000, None))


def accuracy(model: Model, recordings: list[Recording]) -> float:
    tally = HoldTally()
    for recording in recordings:
        tally.add(recording, output_of(model, recording), model.classes)
    return tally.figures()["accuracy"]


def level_from_cues(data: DataFolder, person: str, population: Population) -> Figures:
    """Cues hit in `play --headless`, by the person and by their resting arm."""
    (trial,) = first_calibration(data, person)
    model = train_with(population, trial.train)
    rest, *gestures = trial.steps[0].test

    def hit_share(recordings: list[Recording]) -> float:
        hits = notes = 0
        for recording in recordings:
            clock = ManualClock()
            stream = LiveStream(ReplaySource(recording, clock), clock)
            stream.recognise_with(model)
            judge = Judge(chart_from_cues(recording, model.gestures))
            play_headless(judge, stream)
            hits, notes = hits + judge.hits, notes + len(judge.results)
        return 100 * hits / notes

    resting = [_cues_over(rest, recording) for recording in gestures]
    return {"hit": hit_share(gestures), "hit at rest": hit_share(resting)}


def failed_electrode(data: DataFolder, person: str, population: Population) -> Figures:
    """First calibration, with each electrode in turn flat, and amplified until it clips."""
    (trial,) = first_calibration(data, person)
    model, test = train_with(population, trial.train), trial.steps[0].test

    def broken(recording: Recording, channel: int, gain: float) -> Recording:
        samples = recording.samples.copy()
        samples[_FAILS_AT:, channel] = (gain * samples[_FAILS_AT:, channel]).clip(-128, 127)
        return replace(recording, samples=samples)

    return {"sound": accuracy(model, test)} | {
        f"{fault} {channel + 1}": accuracy(model, [broken(r, channel, gain) for r in test])
        for fault, gain in (("flat", 0), ("saturated", 100))
        for channel in range(model.channels)
    }


def returning_player(data: DataFolder, person: str, population: Population) -> Figures:
    """The next visit as the game runs it: band check, recalibration if asked for, and levels."""
    model, visit = train_with(population, data.myo_visit(person, 1)), data.myo_visit(person, 2)
    check, test = _band_check_recording(model, visit), cut(visit, 2000)
    aligned = adapt(model, [check]).model
    fits = check_band(model, check)[1].fits
    ready = aligned if fits else adapt(model, cut(visit, 0, 2000)).model
    rng = np.random.default_rng(0)
    players: dict[str, Callable[[list[Recording]], list[Recording]]] = {
        "no learning": lambda level: [],
        "learning": lambda level: level,
        "wrong": lambda level: [_miscued(recording, model.gestures, rng) for recording in level],
        "idle": lambda level: [_cues_over(level[0], recording) for recording in level],
    }
    tense = with_tone(check, visit[7].cut(0, 2000), "fist", ramp(0.3, 0.3))
    figures = {"asked": 100.0 * (not fits), "ready": accuracy(ready, test)}
    figures["asked if tense"] = 100.0 * (not check_band(model, tense)[1].fits)
    return figures | {name: _play_levels(aligned, visit, seen) for name, seen in players.items()}


def no_head_start(data: DataFolder, person: str, _: Population) -> Figures:
    return {
        key: score_product(None, PROTOCOLS[key].trials(data, person))["accuracy"]
        for key in ("short", "next-unlabelled")
    }


def no_head_start_one_cycle(data: DataFolder, person: str, _: Population) -> Figures:
    return {
        "one-cycle": score_product(None, PROTOCOLS["one-cycle"].trials(data, person))["accuracy"]
    }


def _play_levels(
    model: Model, visit: list[Recording], seen: Callable[[list[Recording]], list[Recording]]
) -> float:
    """Each level is scored before it is learnt from. `seen` gives the level as it was played."""
    tally = HoldTally()
    for start, stop in _LEVELS:
        level = cut(visit, start, stop)
        for recording in level:
            tally.add(recording, output_of(model, recording), model.classes)
        played = seen(level)
        with suppress(ModelError):  # the game learns nothing from a failed electrode, either
            model = (learn_from_play(model, played)[0] if played else None) or model
    return tally.figures()["accuracy"]


def _band_check_recording(model: Model, visit: list[Recording]) -> Recording:
    """1.5 s of rest and 2 s of hold, from the first cue of each gesture that the check asks for."""
    parts, spans = [], []
    for number, cue in enumerate(check_schedule(model).cues):
        file = next(recording for recording in visit if cue.gesture in recording.label_counts())
        start = next(span.start for span in file.spans if span.label == cue.gesture)
        parts.append(file.samples[start - 300 : start + 400])
        at = 700 * number
        spans += [Span(at, at + 300, REST), Span(at + 300, at + 700, cue.gesture)]
    return Recording(np.concatenate(parts), spans=tuple(spans))


def _cues_over(signal: Recording, cued: Recording) -> Recording:
    return replace(cued, samples=signal.samples).cut(0, min(len(signal), len(cued)))


def _miscued(level: Recording, gestures: tuple[str, ...], rng: np.random.Generator) -> Recording:
    """Some notes name another gesture than the one that the player made."""
    return level.with_spans(
        replace(span, label=str(rng.choice([g for g in gestures if g != span.label])))
        if span.label != REST and rng.random() < WRONG_SHARE
        else span
        for span in level.spans
    )


# Name -> its data set, and the function that gives one person's figures.
STUDIES: dict[str, tuple[str, Study]] = {
    "real-arms": ("libemg_myodisco", real_levels),
    "tense-arms": ("libemg_myodisco", tense_levels),
    **{f"notes-{key}": (PROTOCOLS[key].dataset, partial(keeping_up, key)) for key in KEPT_UP},
    "control-moves": ("libemg_myodisco", control_studies.quick_moves),
    "control-holds": ("myo_readings", partial(control_studies.holds, "first")),
    "control-stroke": ("mused1_stroke", partial(control_studies.holds, "stroke")),
    "slip": ("libemg_ciil", control_studies.slipping),
    "level": ("myo_readings", level_from_cues),
    "electrode": ("myo_readings", failed_electrode),
    "returning": ("myo_readings", returning_player),
    "alone": ("myo_readings", no_head_start),
    "alone-one-cycle": ("cote_allard", no_head_start_one_cycle),
}
