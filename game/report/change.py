"""Whether each measure changed between its first and its latest fortnight of play.

Days are compared, as the plays of one day share its band, its mood and its tiredness.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from enum import Enum
from functools import partial
from statistics import fmean, median, mode, stdev

from scipy import stats

from calibration.profiles.plays import SONGS, Play
from game.report.progress import Progress, by_day, mean_difficulty
from game.session.measures import DIFFICULTY, Better, Measure, MeasureGroup
from gestures.vocabulary import REST

FORTNIGHT = timedelta(days=14)
FEWEST_DAYS = 3
_SETTING_UP = timedelta(days=7)
_SETTLING_PLAYS = 6  # until the difficulty has found a player, it moves though they do not
_FALSE_CALLS = 0.05
_ALIKE_DAYS = 1.5  # a day is like the one before it, so scatter is wider than it looks
_UNLIKE_APART = timedelta(days=5)
# By unit. Days that happen to be equal must not make a tiny difference look certain.
_LEAST_SCATTER = {"%": 0.02, "s": 0.02, "bit/s": 0.02, "": 0.3}
_OTHER_DIFFICULTY = 1.0  # steps
_OTHER_WAITING = 0.25  # of the plays
_SETTINGS = ("arm", "sensitivity")

_DIFFICULTY = Measure(
    DIFFICULTY,
    "Difficulty",
    "",
    "",
    decimals=1,
    better=Better.HIGHER,
    depends_on=("easiest", "hardest"),
)
_SETTLING = replace(_DIFFICULTY, name="settling")
_HITS = Measure("hits", "Notes hit", "%", "", better=Better.HIGHER, depends_on=(DIFFICULTY,))
_WAITING_HITS = replace(_HITS, title="Waiting notes hit")


class Verdict(Enum):
    BETTER = "Better"
    WORSE = "Worse"
    HIGHER = "Higher"
    LOWER = "Lower"
    SCATTER = "Within day-to-day scatter"
    TOO_FEW = "Too few days to tell"
    SETTLING = "The game was still adjusting"
    RECALIBRATION = "Across a recalibration"
    SENSOR = "The sensor changed"
    GESTURES = "The gestures changed"
    WAITING = "Waiting notes changed"
    SETTINGS = "Settings changed"
    DIFFICULTY = "The difficulty changed"


@dataclass(frozen=True)
class Fortnight:
    """`values` has one for each day of play in it."""

    values: dict[date, float]
    plays: list[Play]

    @property
    def mean(self) -> float:
        return fmean(self.values.values())

    @property
    def start(self) -> date:
        return min(self.values)


@dataclass(frozen=True)
class Change:
    """There is no `latest` while the first fortnight lasts."""

    game: str
    measure: Measure
    first: Fortnight
    latest: Fortnight | None
    verdict: Verdict


def changes(progress: Progress, groups: Sequence[MeasureGroup]) -> list[Change]:
    """Of every measure that was recorded. They are tested together, by Benjamini and Hochberg's
    rule, so that many measures bring no more false calls than one."""
    if day := set_up_on(progress):
        progress = progress.since(day)
    found, chances = list[Change](), dict[int, float]()
    for game, measure, plays, value_of in _measured(progress, groups):
        if days := dict(by_day(plays)):
            first, latest = _fortnights(days, value_of)
            obstacle = _obstacle(progress, measure, first, latest)
            if latest and not obstacle:
                chances[len(found)] = _chance(measure, first, latest)
                obstacle = _direction(measure, first.mean, latest.mean)
            found.append(Change(game, measure, first, latest, obstacle or Verdict.TOO_FEW))
    adjusted = stats.false_discovery_control(list(chances.values()))
    for number, chance in zip(chances, adjusted, strict=True):
        if chance > _FALSE_CALLS:
            found[number] = replace(found[number], verdict=Verdict.SCATTER)
    return found


def set_up_on(progress: Progress) -> date | None:
    """The last recalibration of the first week, such as one at home after a start at the clinic.
    Comparisons begin there, or a day or two would spoil every one of them for good."""
    days = sorted(play.finished.date() for play in progress.plays)
    if not days or days[-1] - days[0] < FORTNIGHT:
        return None
    early = (day for day in progress.recalibrations if days[0] < day < days[0] + _SETTING_UP)
    return max(early, default=None)


_DayValue = Callable[[list[Play]], float]


def _measured(
    progress: Progress, groups: Sequence[MeasureGroup]
) -> Iterator[tuple[str, Measure, list[Play], _DayValue]]:
    """The game's name, the measure, the plays that have it, and how a day's plays make a value."""
    # A game's last section bears its name.
    names = {group.activity: group.title for group in groups} | {SONGS: "Songs"}
    for activity, game in names.items():
        steered = progress.steered(activity)
        days = [play.finished.date() for play in steered[_SETTLING_PLAYS:]]
        if days and max(days) - min(days) >= FORTNIGHT:
            yield game, _DIFFICULTY, steered[_SETTLING_PLAYS:], _difficulty
        else:
            yield game, _SETTLING, steered, _difficulty
        if activity == SONGS:
            for measure, waiting in ((_HITS, False), (_WAITING_HITS, True)):
                yield game, measure, [p for p in progress.songs(waiting=waiting) if p.notes], _hits
        for group in (group for group in groups if group.activity == activity):
            plays = progress.of(activity, completed_only=group.completed_only)
            for each in (each for panel in group.panels.values() for each in panel):
                having = [play for play in plays if each.name in play.measures]
                yield game, each, having, partial(_median, each.name)


def _fortnights(
    days: dict[date, list[Play]], value_of: _DayValue
) -> tuple[Fortnight, Fortnight | None]:
    """In under four weeks of play, the latest is what the first leaves."""
    every = list(days)
    first = _fortnight_from(every)
    latest = _fortnight_from(every[len(first) :][::-1])

    def fortnight(chosen: list[date]) -> Fortnight:
        plays = [play for day in chosen for play in days[day]]
        return Fortnight({day: value_of(days[day]) for day in chosen}, plays)

    return fortnight(first), fortnight(latest) if latest else None


def _fortnight_from(days: list[date]) -> list[date]:
    """It stretches to hold the fewest days, so that weekly tests can be compared."""
    found = [day for day in days if abs(day - days[0]) < FORTNIGHT]
    stretched = [day for day in days[:FEWEST_DAYS] if abs(day - days[0]) <= 2 * FORTNIGHT]
    return stretched if len(found) < len(stretched) == FEWEST_DAYS else found


def _obstacle(
    progress: Progress, measure: Measure, first: Fortnight, latest: Fortnight | None
) -> Verdict | None:
    """Why the two say nothing of the person, if they do not."""
    if latest is None:
        return Verdict.TOO_FEW
    start, end, then, now = first.start, max(latest.values), first.plays, latest.plays
    edited = {field for day, field in progress.edits if start < day <= end}
    is_steered = DIFFICULTY in measure.depends_on
    obstacles = {
        Verdict.RECALIBRATION: any(start < day <= end for day in progress.recalibrations),
        Verdict.SENSOR: mode(p.source for p in then) != mode(p.source for p in now),
        Verdict.GESTURES: _gestures(progress, first) != _gestures(progress, latest),
        Verdict.WAITING: abs(_waiting(then) - _waiting(now)) > _OTHER_WAITING,
        Verdict.SETTINGS: not edited.isdisjoint((*_SETTINGS, *measure.depends_on)),
        Verdict.TOO_FEW: min(len(first.values), len(latest.values)) < FEWEST_DAYS,
        Verdict.SETTLING: measure is _SETTLING,
        Verdict.DIFFICULTY: is_steered
        and abs(_difficulty(then) - _difficulty(now)) >= _OTHER_DIFFICULTY,
    }
    return next((verdict for verdict, applies in obstacles.items() if applies), None)


def _chance(measure: Measure, first: Fortnight, latest: Fortnight) -> float:
    """Of so large a difference with no change, by Welch's t-test."""

    def figures(fortnight: Fortnight) -> tuple[float, float, int]:
        values, least = fortnight.values.values(), _LEAST_SCATTER.get(measure.unit, 0.02)
        mean = abs(fortnight.mean) if measure.better is Better.NEARER_ZERO else fortnight.mean
        apart = (max(fortnight.values) - fortnight.start) / (len(values) - 1)
        widening = _ALIKE_DAYS if apart < _UNLIKE_APART else 1
        return mean, widening * max(stdev(values), least), len(values)

    test = stats.ttest_ind_from_stats(*figures(first), *figures(latest), equal_var=False)
    return float(test.pvalue)


def _direction(measure: Measure, first: float, latest: float) -> Verdict:
    if measure.better is None:
        return Verdict.HIGHER if latest > first else Verdict.LOWER
    is_better = {
        Better.HIGHER: latest > first,
        Better.LOWER: latest < first,
        Better.NEARER_ZERO: abs(latest) < abs(first),
    }
    return Verdict.BETTER if is_better[measure.better] else Verdict.WORSE


def _median(name: str, plays: list[Play]) -> float:
    return median(play.measures[name] for play in plays)


def _hits(plays: list[Play]) -> float:
    return sum(play.hits for play in plays) / sum(play.notes for play in plays)


def _difficulty(plays: list[Play]) -> float:
    return mean_difficulty((play, play.notes) for play in plays)


def _waiting(plays: list[Play]) -> float:
    return fmean(bool(play.measures.get("notes_wait")) for play in plays)


def _gestures(progress: Progress, fortnight: Fortnight) -> set[str]:
    """Those that were asked for. Songs count too, as a game may take one gesture at a time."""
    start, end = fortnight.start, max(fortnight.values)
    plays = fortnight.plays + [p for p in progress.of(SONGS) if start <= p.finished.date() <= end]
    return {name for p in plays for name, tally in p.gestures.items() if tally.notes} - {REST}
