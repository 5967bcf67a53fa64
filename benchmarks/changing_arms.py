"""The protocols of arms that tense, tire and try harder: staged ones, and real recordings."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import pairwise

import numpy as np

from benchmarks import moves, staging
from benchmarks.datasets import DataFolder
from benchmarks.protocols import Protocol, Step, Trial, first_calibration, quick_moves
from benchmarks.scoring import ActivityTally, HoldTally, LongHoldTally, MoveTally
from benchmarks.staging import Course, ramp, swell, with_tone
from gestures.recognition.onsets import labelled
from gestures.recordings.recording import Recording, Span
from gestures.vocabulary import REST

RISING = ramp(0.0, 0.3)
_TEST_REPETITIONS = range(6, 20)
_PAUSE_SECONDS, _TENSING_SECONDS = 3, 20
_GRIP_REST_SECONDS = 3.0

Staging = Callable[[Recording, Recording], tuple[Recording, Recording]]
"""Training and test stream in, and out."""


def _tone(gesture: str, course: Course) -> Staging:
    return lambda train, test: (train, with_tone(test, train, gesture, course))


def _tense_runs(course: Course) -> Staging:
    return lambda train, test: (train, with_tone(moves.as_run(test), train, "fist", course))


def _eases(train: Recording, test: Recording) -> tuple[Recording, Recording]:
    tense = with_tone(train, train, "fist", ramp(0.3, 0.3))
    return tense, with_tone(test, train, "fist", ramp(0.3, 0.0))


def _lingers(train: Recording, test: Recording) -> tuple[Recording, Recording]:
    return train, with_tone(test, train, "flexion", staging.after_moves(test, 0.35, 2.0))


def _tiring(train: Recording, test: Recording) -> tuple[Recording, Recording]:
    return train, staging.with_moves_scaled(test, np.linspace(1.0, 0.3, len(test)))


def _uneven(train: Recording, test: Recording) -> tuple[Recording, Recording]:
    """Each whole move, with its letting go, is at its own share of the effort."""
    found = moves.moves_of(test)
    edges = [0, *((3 * b.start + a.stop) // 4 for a, b in pairwise(found)), len(test)]
    shares = np.random.default_rng(0).permutation(np.geomspace(0.3, 1.0, len(found)))
    return train, staging.weakened(test, train, np.repeat(shares, np.diff(edges))[:, None])


def _timid(train: Recording, test: Recording) -> tuple[Recording, Recording]:
    return staging.weakened(train, train, staging.timid_share(train)), test


def _faint(train: Recording, test: Recording) -> tuple[Recording, Recording]:
    share = staging.timid_share(train)
    faint = staging.weakened(moves.as_run(test), train, share)
    return staging.weakened(train, train, share), faint


def _strong(train: Recording, test: Recording) -> tuple[Recording, Recording]:
    return staging.weakened(train, train, 0.4), moves.as_run(test)


def _staged(title: str, stage: Staging) -> Protocol:
    def trials(data: DataFolder, person: str) -> list[Trial]:
        (quick,) = quick_moves(data, person)
        train, test = stage(quick.train[0], quick.steps[0].test[0])
        return [Trial([train], [Step([test])])]

    return _of_moves(title, trials)


def _of_moves(title: str, trials: Callable[[DataFolder, str], list[Trial]]) -> Protocol:
    return Protocol(title, "libemg_myodisco", ("hit", "extra", "delay"), trials, MoveTally)


def _sensors(data: DataFolder, person: str, *, count: int, course: Course) -> list[Trial]:
    """The tone is added before the envelope is taken. One sensor has flexion alone."""
    electrodes = _flexor_and_extensor(data, person)
    (raw,) = quick_moves(data, person, moves.OPPOSITES[:count])
    tense = with_tone(raw.steps[0].test[0], raw.train[0], "flexion", course)
    train, test = (moves.as_envelope(each, electrodes[:count]) for each in (raw.train[0], tense))
    return [Trial([train], [Step([test])])]


def _raised_rest(data: DataFolder, person: str) -> list[Trial]:
    """A faint flexion on one envelope, which then rests 60% of the way up to that gesture."""
    (raw,) = quick_moves(data, person, ("flexion",))
    share, electrode = staging.timid_share(raw.train[0]), _flexor_and_extensor(data, person)[:1]
    train, test = (
        moves.as_envelope(staging.weakened(each, raw.train[0], share), electrode)
        for each in (raw.train[0], raw.steps[0].test[0])
    )
    rise = labelled([train], "flexion").mean() - labelled([train], REST).mean()
    return [Trial([train], [Step([replace(test, samples=test.samples + 0.6 * rise)])])]


def _flexor_and_extensor(data: DataFolder, person: str) -> list[int]:
    return moves.telling_electrodes(
        quick_moves(data, person, moves.OPPOSITES)[0].train[0], moves.OPPOSITES
    )


def _again(data: DataFolder, person: str) -> list[Trial]:
    """A run of each gesture alone."""
    streams = (
        moves.stream(data, person, "day1", _TEST_REPETITIONS, [g]) for g in moves.FOUR_GESTURES
    )
    return [Trial(quick_moves(data, person)[0].train, [Step([*map(moves.as_run, streams)])])]


def resting(data: DataFolder, person: str, seconds: float) -> Recording:
    rest = moves.stream(data, person, "day1", _TEST_REPETITIONS, ())
    length = round(seconds * rest.rate)
    samples = np.resize(rest.samples, (length, rest.channels))
    return Recording(samples, rest.rate, (Span(0, length, REST),))


def _tone_alone(data: DataFolder, person: str, *, gesture: str, course: Course) -> list[Trial]:
    (train,) = quick_moves(data, person)[0].train
    return [Trial([train], [Step([with_tone(resting(data, person, 120), train, gesture, course)])])]


def _long_holds(
    data: DataFolder, person: str, *, effort: float, seconds: float, tone: float
) -> list[Trial]:
    """The middles of each gesture's quick moves, end to end and added to rest."""
    (quick,) = quick_moves(data, person)
    stream, tests = quick.steps[0].test[0], []
    lead = _PAUSE_SECONDS if not tone else _TENSING_SECONDS
    rest = resting(data, person, lead + seconds + _PAUSE_SECONDS)
    rest = with_tone(rest, quick.train[0], "fist", ramp(0.0, tone, _TENSING_SECONDS - 5))
    start, stop = round(lead * rest.rate), round((lead + seconds) * rest.rate)
    for gesture in moves.FOUR_GESTURES:
        own = [move for move in stream.spans if move.label == gesture]
        middles = [stream.samples[m.start + len(m) // 6 : m.stop - len(m) // 6] for m in own]
        held = np.resize(np.concatenate(middles), (stop - start, rest.channels))
        gain = effort * np.abs(labelled(quick.train, gesture)).mean() / np.abs(held).mean()
        samples = rest.samples + np.pad(gain * held, ((start, len(rest) - stop), (0, 0)))
        tests.append(Recording(samples, rest.rate, (Span(start, stop, gesture),)))
    return [Trial(quick.train, [Step(tests)])]


def _real_long_holds(data: DataFolder, person: str) -> list[Trial]:
    """Each file's first whole hold, drawn out to 10 s with the middles of its next two."""
    (first,), tests = first_calibration(data, person), []
    for each in first.steps[0].test[1:]:
        second = round(each.rate)
        opening, *later = [move for move in moves.moves_of(each) if move.start > 3 * second][:3]
        parts = [each.cut(opening.start - 3 * second, opening.stop - second // 2)]
        parts += [each.cut(move.start + 3 * second // 2, move.stop - second // 2) for move in later]
        tests.append(moves.joined(parts))
    return [Trial(first.train, [Step(tests)])]


def _sensor_holds(data: DataFolder, person: str, *, count: int) -> list[Trial]:
    """Rest, flexion and with two sensors extension, on those gestures' own electrodes."""
    (first,) = first_calibration(data, person)
    electrodes = moves.telling_electrodes(moves.joined(first.train[1:3]), moves.OPPOSITES)[:count]
    train, test = (
        [moves.as_envelope(each, electrodes) for each in files[: count + 1]]
        for files in (first.train, first.steps[0].test)
    )
    return [Trial(train, [Step(test)])]


def _tense_holds(data: DataFolder, person: str) -> list[Trial]:
    (first,) = first_calibration(data, person)
    course = ramp(0.0, 0.3, 15.0)
    tests = [with_tone(each, first.train[7], "fist", course) for each in first.steps[0].test]
    return [Trial(first.train, [Step(tests)])]


def _orthosis(data: DataFolder, person: str) -> list[Trial]:
    """Each file is cut in the middle of the first rest that starts after 45% of it."""
    trials = []
    for whole in data.orthosis(person):
        rest = next(s for s in whole.spans if s.label == REST and s.start > 0.45 * len(whole))
        middle = (rest.start + rest.stop) // 2
        trials.append(Trial([whole.cut(0, middle)], [Step([whole.cut(middle)])]))
    return trials


def grips(whole: Recording, first: int, stop: int) -> list[Recording]:
    """These repetitions of each grip, with half of the rest on each side."""
    most, spans = round(_GRIP_REST_SECONDS * whole.rate), whole.spans
    found: dict[str, list[Recording]] = {}
    for before, grip, after in zip(spans, spans[1:], spans[2:], strict=False):
        if grip.label != REST:
            lead, tail = (min(most, len(rest) // 2) for rest in (before, after))
            found.setdefault(grip.label, []).append(whole.cut(grip.start - lead, grip.stop + tail))
    return [each for own in found.values() for each in own[first:stop]]


def _prosthesis(data: DataFolder, person: str, *, day: int = 1, posture: int = 1) -> list[Trial]:
    later = data.prosthesis(person, day, posture)
    step = Step([moves.joined(grips(later, 3, 8))])
    if day > 1:
        step = replace(step, adapt=[moves.joined(grips(later, 0, 1))])
    return [Trial([moves.joined(grips(data.prosthesis(person, 1, 1), 0, 3))], [step])]


def _alone(title: str, gesture: str, course: Course) -> Protocol:
    trials = partial(_tone_alone, gesture=gesture, course=course)
    return Protocol(title, "libemg_myodisco", ("unwanted", "stuck"), trials, ActivityTally)


def _held(title: str, effort: float, seconds: float, tone: float = 0.0) -> Protocol:
    trials = partial(_long_holds, effort=effort, seconds=seconds, tone=tone)
    return Protocol(title, "libemg_myodisco", ("whole",), trials, LongHoldTally)


STAGED_PROTOCOLS = {
    "tone-rises": _staged("Tone rises", _tone("fist", RISING)),
    "tone-swells": _staged("Tone swells", _tone("flexion", swell(0.3, 40))),
    "tone-eases": _staged("Tone eases", _eases),
    "tone-at-once": _staged("Tone from the start", _tone("extension", ramp(0.3, 0.3))),
    "tone-jumps": _staged("Tone jumps", _tone("open", ramp(0.0, 0.4, 3.0, after=20.0))),
    "tone-lingers": _staged("Tone after each move", _lingers),
    "tone-strong": _staged("Strong tone", _tone("fist", ramp(0.0, 0.5))),
    "tense-runs": _staged("Runs under rising tone", _tense_runs(RISING)),
    "tenser-runs": _staged("Runs under strong tone", _tense_runs(ramp(0.0, 0.45))),
    "two-sensors-tone": _of_moves(
        "Two sensors, tone", partial(_sensors, count=2, course=ramp(0.0, 0.5))
    ),
    "one-sensor-tone": _of_moves(
        "One sensor, tone", partial(_sensors, count=1, course=ramp(0.2, 0.4))
    ),
    "raised-rest": _of_moves("One faint sensor, raised rest", _raised_rest),
    "tiring": _staged("Tiring", _tiring),
    "uneven": _staged("Uneven moves", _uneven),
    "harder": _staged("Trying harder", _timid),
    "faint": _staged("Faint runs", _faint),
    "strong": _staged("Strong runs", _strong),
    "brief": _staged(
        "Brief runs", lambda a, b: (a, moves.as_run(staging.with_moves_lasting(b, 0.25)))
    ),
    "slow": _staged("Slow moves", lambda a, b: (a, staging.with_slow_moves(b, a, 1.2))),
    "again": _of_moves("Runs of one gesture", _again),
}
STEADY_PROTOCOLS = {
    "tone-alone": _alone("Tone alone: commands a minute", "fist", RISING),
    "swell-alone": _alone("Swelling tone alone: commands a minute", "extension", swell(0.4, 30)),
    "long-hold": _held("Holds of 10 s that stay one hold, %", 1.0, 10),
    "half-hold": _held("... at half of the effort, %", 0.5, 10),
    "tense-hold": _held("... at 70% of it, under tone, %", 0.7, 10, tone=0.3),
    "faint-hold": _held("... at 30% of it, for 3 s, %", 0.3, 3),
    "real-long-holds": Protocol(
        "Real holds drawn out to 10 s, accuracy, %", "myo_readings", ("accuracy",), _real_long_holds
    ),
    "tense-holds": Protocol(
        "Real holds under rising tone, accuracy, %", "myo_readings", ("accuracy",), _tense_holds
    ),
}
REAL_PROTOCOLS = {
    **{
        key: Protocol(
            title,
            "myo_readings",
            ("accuracy", "caught", "strays"),
            partial(_sensor_holds, count=count),
        )
        for key, title, count in (
            ("one-sensor-holds", "Holds on one envelope", 1),
            ("two-sensor-holds", "Holds on two envelopes", 2),
        )
    },
    "orthosis": Protocol("Orthosis wearer", "orthosis", ("accuracy",), _orthosis),
    "no-orthosis": Protocol("... two people without one", "no_orthosis", ("accuracy",), _orthosis),
    **{
        key: Protocol(title, "unibo_inail", ("accuracy",), trials, partial(HoldTally, skipped=0.3))
        for key, title, trials in (
            ("prosthesis", "Prosthesis electrodes", _prosthesis),
            ("prosthesis-raised", "... arm raised", partial(_prosthesis, posture=4)),
            ("prosthesis-next-day", "... next day", partial(_prosthesis, day=2)),
        )
    },
}
