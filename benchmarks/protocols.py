"""What trains, what adapts and what is scored, for each row of the table."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

from benchmarks import moves
from benchmarks.datasets import DataFolder
from benchmarks.scoring import ActivityTally, HoldTally, KeyTally, MoveTally, Tally, UntaughtTally
from gestures.recordings.recording import Recording
from gestures.vocabulary import REST

ACTIVITIES = ("walk", "type", "write", "phone", "other")


@dataclass(frozen=True)
class Step:
    """Adapt the model so far on `adapt`, if there is any, and then score `test`."""

    test: list[Recording]
    adapt: list[Recording] = field(default_factory=list)


@dataclass(frozen=True)
class Trial:
    train: list[Recording]
    steps: list[Step]

    @property
    def classes(self) -> list[str]:
        return list(dict.fromkeys(s.label for recording in self.train for s in recording.spans))


@dataclass(frozen=True)
class Protocol:
    """`figures` are those of its `tally` that the docs show."""

    title: str
    dataset: str
    figures: tuple[str, ...]
    trials: Callable[[DataFolder, str], list[Trial]]
    tally: Callable[[], Tally] = HoldTally


def cut(recordings: Sequence[Recording], start: int, stop: int | None = None) -> list[Recording]:
    return [recording.cut(start, stop) for recording in recordings]


def unlabelled(recordings: Sequence[Recording]) -> list[Recording]:
    return [replace(recording, spans=()) for recording in recordings]


def first_calibration(data: DataFolder, person: str) -> list[Trial]:
    visit = data.myo_visit(person, 1)
    return [Trial(cut(visit, 0, 4000), [Step(cut(visit, 4000))])]


def _short_calibration(data: DataFolder, person: str) -> list[Trial]:
    """Each file up to 1.5 s after its first cue, from 1.5 s before it."""
    visit = data.myo_visit(person, 1)
    cues = [next((s.start for s in r.spans if s.label != REST), 1000) for r in visit]
    train = [r.cut(max(0, cue - 300), cue + 300) for r, cue in zip(visit, cues, strict=True)]
    return [Trial(train, [Step(cut(visit, 4000))])]


def _next_visit(data: DataFolder, person: str, *, labels: bool) -> list[Trial]:
    later = data.myo_visit(person, 2)
    start = cut(later, 0, 2000)
    step = Step(cut(later, 2000), start if labels else unlabelled(start))
    return [Trial(data.myo_visit(person, 1), [step])]


def _next_visit_frozen(data: DataFolder, person: str) -> list[Trial]:
    return [Trial(data.myo_visit(person, 1), [Step(cut(data.myo_visit(person, 2), 2000))])]


def _uncalibrated_movements(data: DataFolder, person: str) -> list[Trial]:
    """Rest, flexion, extension and fist are calibrated. The other four movements are not."""
    (trial,) = first_calibration(data, person)
    return [Trial([trial.train[i] for i in (0, 1, 2, 7)], trial.steps)]


def _band_turned(data: DataFolder, person: str, *, labels: bool) -> list[Trial]:
    first = data.ciil(person, "trial_1", "R_0_*.csv")
    extension = [recording for recording in first if "extension" in recording.label_counts()]
    test = [recording for n in (2, 3, 4) for recording in data.ciil(person, f"trial_{n}")]
    step = Step(test, extension if labels else unlabelled(first))
    return [Trial(data.ciil(person, "training"), [step])]


def _thirty_days(data: DataFolder, person: str, *, daily: bool) -> list[Trial]:
    steps = [
        Step(data.kanoga(person, day, (2, 3, 4)), data.kanoga(person, day, (1,)) if daily else [])
        for day in range(2, 31)
    ]
    return [Trial(data.kanoga(person, 1, (1, 2, 3, 4)), steps)]


def _stroke(data: DataFolder, person: str) -> list[Trial]:
    """Each class is five trials end to end, which are put back in the order of their making."""
    trials = []
    for day in data.stroke_days(person):
        fifths = [r.cut(i * len(r) // 5, (i + 1) * len(r) // 5) for i in range(5) for r in day]
        taught, tested = fifths[: 3 * len(day)], fifths[3 * len(day) :]
        trials.append(Trial([moves.joined(taught)], [Step([moves.joined(tested)])]))
    return trials


def _effort(data: DataFolder, person: str, *, percent: int) -> list[Trial]:
    test = data.intensity(person, percent, (1, 2))
    return [Trial(data.intensity(person, 50, (1, 2, 3, 4)), [Step(test)])]


def quick_moves(
    data: DataFolder,
    person: str,
    gestures: Sequence[str] = moves.FOUR_GESTURES,
    *,
    as_run: bool = False,
) -> list[Trial]:
    test = moves.stream(data, person, "day1", range(6, 20), gestures)
    train = moves.stream(data, person, "day1", range(6), gestures)
    return [Trial([train], [Step([moves.as_run(test) if as_run else test])])]


def _next_day(data: DataFolder, person: str) -> list[Trial]:
    (first,) = quick_moves(data, person)
    adapt, test = (
        moves.stream(data, person, "day2", repetitions, moves.FOUR_GESTURES)
        for repetitions in ([0], range(1, 20))
    )
    return [Trial(first.train, [Step([test], [adapt])])]


def _arm_positions(data: DataFolder, person: str) -> list[Trial]:
    test = [
        moves.stream(data, person, f"positions/{position}", range(5), moves.FOUR_GESTURES)
        for position in range(1, 5)
    ]
    train = moves.stream(data, person, "day2", range(6), moves.FOUR_GESTURES)
    return [Trial([train], [Step(test)])]


def _two_sensors(data: DataFolder, person: str) -> list[Trial]:
    gestures = ("flexion", "extension")
    (raw,) = quick_moves(data, person, gestures, as_run=True)
    electrodes = moves.telling_electrodes(raw.train[0], gestures)
    train, test = (moves.as_envelope(r, electrodes) for r in (*raw.train, *raw.steps[0].test))
    return [Trial([train], [Step([test])])]


def _everyday(data: DataFolder, person: str, *, taught: bool) -> list[Trial]:
    (quick,) = quick_moves(data, person)
    ordinary = [data.everyday(person, "calibration")] if taught else []
    test = [data.everyday(person, name) for name in ACTIVITIES]
    return [Trial(quick.train + ordinary, [Step(test)])]


def _taught_quick_moves(data: DataFolder, person: str) -> list[Trial]:
    (quick,) = quick_moves(data, person)
    return [Trial([*quick.train, data.everyday(person, "calibration")], quick.steps)]


def _untaught_moves(data: DataFolder, person: str) -> list[Trial]:
    (quick,) = quick_moves(data, person)
    test = moves.stream(data, person, "day1", range(6, 20), moves.OTHER_MOVES)
    return [Trial(quick.train, [Step([test])])]


def _cote(data: DataFolder, person: str, *, cycles: int) -> list[Trial]:
    test = data.cote(person, "Test0") + data.cote(person, "Test1")
    return [Trial(data.cote(person, "training0")[: 7 * cycles], [Step(test)])]


def _quick(
    title: str,
    trials: Callable[[DataFolder, str], list[Trial]],
) -> Protocol:
    return Protocol(title, "libemg_myodisco", ("hit", "extra", "delay"), trials, MoveTally)


def _held(
    title: str,
    dataset: str,
    trials: Callable[[DataFolder, str], list[Trial]],
) -> Protocol:
    return Protocol(title, dataset, ("accuracy",), trials)


QUICK_PROTOCOLS = {
    "quick": _quick("Quick moves", quick_moves),
    "runs": _quick("Runs", partial(quick_moves, as_run=True)),
    "six": _quick("Six gestures", partial(quick_moves, gestures=moves.SIX_GESTURES)),
    "next-day": _quick("Next day", _next_day),
    "positions": _quick("Arm positions", _arm_positions),
    "two-sensors": _quick("Two sensors", _two_sensors),
}
HOLD_PROTOCOLS = {
    "first": Protocol(
        "First calibration",
        "myo_readings",
        ("accuracy", "caught", "strays", "delay"),
        first_calibration,
    ),
    "next-unlabelled": _held(
        "Next visit, no labels", "myo_readings", partial(_next_visit, labels=False)
    ),
    "next-labelled": _held(
        "Next visit, quick recalibration", "myo_readings", partial(_next_visit, labels=True)
    ),
    "next-frozen": _held("Next visit, frozen", "myo_readings", _next_visit_frozen),
    "turned-one": _held(
        "Band turned, one gesture", "libemg_ciil", partial(_band_turned, labels=True)
    ),
    "turned-unlabelled": _held(
        "Band turned, no labels", "libemg_ciil", partial(_band_turned, labels=False)
    ),
    "month-frozen": _held(
        "Thirty days, frozen", "kanoga_longterm", partial(_thirty_days, daily=False)
    ),
    "month-daily": _held(
        "Thirty days, 12 s a day", "kanoga_longterm", partial(_thirty_days, daily=True)
    ),
    "stroke": _held("Stroke survivors", "mused1_stroke", _stroke),
    **{
        f"effort-{percent}": Protocol(
            f"Trained at 50% effort, tested at {percent}%",
            "contraction_intensity",
            ("accuracy",),
            partial(_effort, percent=percent),
            partial(HoldTally, first_scored=1.0),
        )
        for percent in (20, 30, 80)
    },
    "four-cycles": _held("Seven classes, four cycles", "cote_allard", partial(_cote, cycles=4)),
    "one-cycle": _held("Seven classes, one cycle", "cote_allard", partial(_cote, cycles=1)),
    "short": _held("One hold of about a second", "myo_readings", _short_calibration),
    "unknown": _held("Three gestures calibrated", "myo_readings", _uncalibrated_movements),
}
# Flexbeat's side of these runs through gesture control.
EVERYDAY_PROTOCOLS = {
    "everyday": Protocol(
        "Unwanted commands a minute",
        "libemg_myodisco",
        ("unwanted",),
        partial(_everyday, taught=False),
        ActivityTally,
    ),
    "everyday-taught": Protocol(
        "... after 30 s of ordinary activity was taught as rest",
        "libemg_myodisco",
        ("unwanted",),
        partial(_everyday, taught=True),
        ActivityTally,
    ),
    "keys": Protocol(
        "Quick moves that press their key, %",
        "libemg_myodisco",
        ("hit", "prompt", "delay"),
        quick_moves,
        KeyTally,
    ),
    "keys-taught": Protocol(
        "Quick moves that press their key after that teaching, %",
        "libemg_myodisco",
        ("hit", "prompt", "delay"),
        _taught_quick_moves,
        KeyTally,
    ),
    "untaught": Protocol(
        "Quick moves that were never taught and give a command, %",
        "libemg_myodisco",
        ("fired",),
        _untaught_moves,
        UntaughtTally,
    ),
}
