"""Which charts there are. The game and the report both draw these."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from typing import Self

from calibration.profiles.plan import EASIEST, HARDEST, Unit
from calibration.profiles.plays import SONGS
from game.report.progress import Points, Progress
from game.session.difficulty import AIM, USUAL_STEP, Difficulty
from game.session.measures import Measure, MeasureGroup
from gestures.vocabulary import title

_GAME_DIFFICULTY = (
    f"The day's mean of where each play ended. It steers toward {AIM:.0%} success, and what the "
    "game asks for changes with it, so read the two together."
)
# By unit. On a shorter scale, a measure's noise would look like a great change.
_LEAST_TOPS = {"%": 20, "s": 0.5, "": 5}


class Style(Enum):
    LINE = auto()
    BARS = auto()
    GOAL = auto()


@dataclass(frozen=True)
class Series:
    name: str
    points: Points
    style: Style = Style.LINE


@dataclass(frozen=True)
class Panel:
    """The scale goes at least as far as `top`. `terms` are its definitions in the section."""

    title: str
    series: list[Series]
    top: float = 1
    days_a_point: int = 1
    terms: list[str] = field(default_factory=list)

    @property
    def scale(self) -> tuple[float, float]:
        values = [0, self.top, *(value for series in self.series for _, value in series.points)]
        return min(values), round(max(values), 6)  # a mean may end a hair above the top

    @property
    def is_empty(self) -> bool:
        return not any(series.points for series in self.series if series.style is not Style.GOAL)


@dataclass(frozen=True)
class ReportSection:
    """`summary` is for the player. `definitions` is term -> meaning, for the therapist."""

    title: str
    summary: str
    definitions: dict[str, str]
    panels: list[Panel]

    def recorded(self) -> Self:
        """Without the empty panels, and their definitions."""
        unused = {term for panel in self.panels if panel.is_empty for term in panel.terms}
        definitions = {term: text for term, text in self.definitions.items() if term not in unused}
        panels = [panel for panel in self.panels if not panel.is_empty]
        return replace(self, definitions=definitions, panels=panels)


def sections(progress: Progress, groups: Sequence[MeasureGroup]) -> list[ReportSection]:
    measured: dict[str, ReportSection] = {}
    for group in groups:
        if group.always_shown or progress.of(group.activity):
            section = measured.setdefault(
                group.title, ReportSection(group.title, group.summary, {}, [])
            )
            for heading, measures in group.panels.items():
                section.definitions.update({each.title: each.definition for each in measures})
                section.panels.append(_panel(progress, group, heading, measures))
            if group.activity != SONGS and (steps := progress.difficulty(group.activity)):
                section.definitions["Difficulty"] = _GAME_DIFFICULTY
                section.panels.append(Panel("Difficulty", [Series("", steps)], HARDEST))
    return [_dose(progress), _adherence(progress), _success(progress), *measured.values()]


def _panel(
    progress: Progress, group: MeasureGroup, heading: str, measures: Sequence[Measure]
) -> Panel:
    series = [
        Series(
            each.title if len(measures) > 1 else "",
            [(day, each.shown(value)) for day, value in progress.measure(each.name, group)],
        )
        for each in measures
    ]
    unit = measures[0].unit
    top = next((each.top for each in measures if each.top), _LEAST_TOPS.get(unit, 1))
    terms = [each.title for each in measures]
    return Panel(", ".join(filter(None, [heading, unit])), series, top, terms=terms)


def _dose(progress: Progress) -> ReportSection:
    goals = [(day, progress.goals.on(day)) for day in progress.days]
    done = {
        Unit.REPETITIONS: [
            (day, float(d.repetitions)) for day, d in sorted(progress.doses.items())
        ],
        Unit.MINUTES: [(day, d.seconds / 60) for day, d in sorted(progress.doses.items())],
    }
    panels = [
        Panel(
            f"{unit.title()} a day",
            [
                Series("Done", points, Style.BARS),
                Series("Plan", [(day, g.amount) for day, g in goals if g.unit is unit], Style.GOAL),
            ],
        )
        for unit, points in done.items()
    ]
    definitions = {
        "Repetition": "A move that the recogniser saw, whether it hit a note or not. Notes that "
        "were only shown do not count, and neither does an effort too faint to be recognised. A "
        "hold counts once, even if recognition dropped out in it.",
        "Minutes": "Time in levels, games and assessments, without pauses, rests and menus. A play "
        "with no move counts for nothing; one that was left early counts as far as it went.",
    }
    return ReportSection(
        "Dose", "The moves that you made, and the time that you played.", definitions, panels
    )


def _adherence(progress: Progress) -> ReportSection:
    weeks = progress.weeks()
    series = [
        Series("Met", [(week.monday, week.met) for week in weeks], Style.BARS),
        Series("Planned", [(week.monday, week.planned) for week in weeks], Style.GOAL),
    ]
    definitions = {
        "Adherence": "The days on which that day's goal was met, against the days planned, from "
        "the first day of play. Each day is judged by the plan that was in force where it was "
        "played, and a goal once met stays met. Weeks start on Monday, and a part of a week has "
        "its share of the planned days."
    }
    panel = Panel("Days a week on which the goal was met", series, 7, days_a_point=7)
    return ReportSection(
        "Adherence", "How often you finished the day's plan.", definitions, [panel]
    )


def _success(progress: Progress) -> ReportSection:
    def hit(heading: str, *, waiting: bool) -> Panel:
        rates = {name: progress.success(name, waiting=waiting) for name in progress.gestures()}
        series = [
            Series(title(name), [(day, 100 * share) for day, share in points])
            for name, points in rates.items()
            if points
        ]
        return Panel(heading, series, 100)

    on_the_beat = [
        hit("Notes hit, %", waiting=False),
        Panel("Difficulty", [Series("", progress.difficulty())], HARDEST),
    ]
    waited = hit("Waiting notes hit, %", waiting=True)
    panels = (
        on_the_beat if waited.is_empty else [p for p in [*on_the_beat, waited] if not p.is_empty]
    )
    scale = "; ".join(
        f"{s:g} is {Difficulty(s).describe()}" for s in (EASIEST, USUAL_STEP, HARDEST)
    )
    definitions = {
        "Notes hit": "Hits over notes for each gesture. Songs whose notes waited stand apart. "
        "Read it together with the extra moves, under Control.",
        "Difficulty": f"The day's mean over the notes on the beat. It steers toward {AIM:.0%} "
        f"success, so progress shows here more than in the hits. {scale}. Later songs are also "
        "harder at the same difficulty.",
    }
    summary = "The game gets harder as you get better, so watch the difficulty climb."
    return ReportSection("Success", summary, definitions, panels)
