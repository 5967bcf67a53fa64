"""What trains, what adapts and what is scored, for each row of the table."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

from benchmarks.datasets import DataFolder
from gestures.recordings.recording import Recording
from gestures.vocabulary import REST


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
    title: str
    dataset: str
    target: float | None
    trials: Callable[[DataFolder, str], list[Trial]]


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
    return [Trial(cut(day, 0, 3000), [Step(cut(day, 3000))]) for day in data.stroke_days(person)]


def _cote(data: DataFolder, person: str, *, cycles: int) -> list[Trial]:
    test = data.cote(person, "Test0") + data.cote(person, "Test1")
    return [Trial(data.cote(person, "training0")[: 7 * cycles], [Step(test)])]


PROTOCOLS = {
    "first": Protocol("First calibration", "myo_readings", 94, first_calibration),
    "next-unlabelled": Protocol(
        "Next visit, no labels", "myo_readings", 78, lambda d, p: _next_visit(d, p, labels=False)
    ),
    "next-labelled": Protocol(
        "Next visit, quick recalibration",
        "myo_readings",
        91,
        lambda d, p: _next_visit(d, p, labels=True),
    ),
    "next-frozen": Protocol("Next visit, frozen", "myo_readings", None, _next_visit_frozen),
    "turned-one": Protocol(
        "Band turned, one gesture", "libemg_ciil", 96, lambda d, p: _band_turned(d, p, labels=True)
    ),
    "turned-unlabelled": Protocol(
        "Band turned, no labels", "libemg_ciil", 96, lambda d, p: _band_turned(d, p, labels=False)
    ),
    "month-frozen": Protocol(
        "Thirty days, frozen", "kanoga_longterm", 95, lambda d, p: _thirty_days(d, p, daily=False)
    ),
    "month-daily": Protocol(
        "Thirty days, 12 s a day",
        "kanoga_longterm",
        99,
        lambda d, p: _thirty_days(d, p, daily=True),
    ),
    "stroke": Protocol("Stroke survivors", "mused1_stroke", 85, _stroke),
    "four-cycles": Protocol(
        "Seven classes, four cycles", "cote_allard", 99, lambda d, p: _cote(d, p, cycles=4)
    ),
    "one-cycle": Protocol(
        "Seven classes, one cycle", "cote_allard", 97, lambda d, p: _cote(d, p, cycles=1)
    ),
    "short": Protocol("One hold of about a second", "myo_readings", None, _short_calibration),
    "unknown": Protocol("Three gestures calibrated", "myo_readings", None, _uncalibrated_movements),
}
