"""The report's first page, which answers "is she better?"."""

import math
import unicodedata
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Self

from calibration.profiles.adherence import Calendar, is_possible
from calibration.profiles.casebook import Aim, CheckIn, Feeling, OutsideScore
from calibration.profiles.history import History
from calibration.profiles.links import Role
from game.report.change import FEWEST_DAYS, FORTNIGHT, Change, Verdict, changes, set_up_on
from game.report.notes import patient_number
from game.report.progress import Progress, period_start
from game.session.measures import MeasureGroup
from gestures.vocabulary import counted, day_words

_LATELY = FORTNIGHT.days
_QUIET_DAYS = 7  # from then on, the last day played stands out
# What a Letter page holds of measures, goals and scores, in a wide font.
_LINES, _LETTERS_A_LINE, _NAME_LETTERS = 37, 80, 25
_GOAL_LINE = 1.3  # it is taller than a row of the table
_MOST_YEARS = 20
_TOO_SOON = {Verdict.TOO_FEW, Verdict.SETTLING}
_COMPARED = {Verdict.BETTER, Verdict.WORSE, Verdict.SCATTER}


@dataclass(frozen=True)
class Summary:
    """`aims` and `scores` are as many as fit on the page. `scores` has each test's, by date."""

    number: str
    last_played: list[str]
    is_quiet: bool
    answer: str
    remarks: list[str]
    adherence: list[str]
    feelings: list[str]
    changes: list[Change]
    aims: list[Aim]
    scores: list[list[OutsideScore]]
    more_aims: int
    more_scores: int

    @classmethod
    def read(
        cls, history: History, progress: Progress, groups: Sequence[MeasureGroup], today: date
    ) -> Self:
        found, aims = changes(progress, groups), history.casebook.of(Aim)
        tests = dict[str, list[OutsideScore]]()
        for score in history.casebook.of(OutsideScore):
            tests.setdefault(score.test.casefold(), []).append(score)
        scores = sorted(tests.values(), key=lambda each: each[-1].day, reverse=True)
        aim_count, score_count = _fitting(aims, len(scores), _LINES - len(found))
        doses = history.doses(date.min, simulated=progress.simulated)
        calendar = Calendar(history.link(), progress.wrong_days, today)
        played = sorted(filter(None, map(calendar.our_day, doses)))
        remarks = _remarks(found, progress, groups)
        if day := set_up_on(progress):
            remarks.append(f"Play before the recalibration of {day_words(day)} is not compared.")
        if played and played[0] < progress.first:
            remarks.append(f"Play began on {day_words(played[0])}, before this report's period.")
        return cls(
            number=patient_number(history.casebook),
            last_played=_last_played(history, calendar, played, today),
            is_quiet=not played or (today - played[-1]).days >= _QUIET_DAYS,
            answer=answer(found),
            remarks=remarks,
            adherence=_adherence(progress),
            feelings=_feelings(check_ins(history, progress), today),
            changes=found,
            aims=aims[:aim_count],
            scores=scores[:score_count],
            more_aims=len(aims) - aim_count,
            more_scores=len(scores) - score_count,
        )

    @property
    def omits_scores(self) -> bool:
        """Whether the table leaves a score out, or cuts a test's name."""
        is_cut = any(len(each) > 2 or len(each[-1].test) > _NAME_LETTERS for each in self.scores)
        return is_cut or self.more_scores > 0


def answer(found: Sequence[Change]) -> str:
    """It counts every measure that has a better way, so it cannot pick the good ones."""
    counts = Counter(change.verdict for change in found if change.measure.better)
    better, worse = counts[Verdict.BETTER], counts[Verdict.WORSE]
    compared = sum(counts[verdict] for verdict in _COMPARED)
    if not found:
        return "There is nothing to compare."
    if not compared and counts.keys() <= _TOO_SOON:
        return "There are too few days of play to tell."
    if not compared and counts[Verdict.RECALIBRATION]:
        return "It cannot be told from first to latest, as there was a recalibration."
    if not compared:
        return "It cannot be told, as the first and the latest fortnight were measured differently."
    measures = f"{counted(compared, 'measure')} that can be compared"
    if better and worse:
        return f"Mixed: better in {better} and worse in {worse} of the {measures}."
    if better:
        return f"Better in {better} of the {measures}, and worse in none."
    if worse:
        return f"Worse in {worse} of the {measures}, and better in none."
    return f"No clear change in the {measures}."


def check_ins(history: History, progress: Progress) -> list[CheckIn]:
    """Those from a wrong clock too, as no word of pain may be lost."""
    return [
        each
        for each in history.casebook.of(CheckIn)
        if each.simulated == progress.simulated
        and (each.day >= progress.first or not is_possible(each.day, progress.last))
    ]


def _remarks(found: list[Change], progress: Progress, groups: Sequence[MeasureGroup]) -> list[str]:
    verdicts = {change.verdict for change in found}
    if found and verdicts <= _TOO_SOON:
        return [f"It takes two fortnights with at least {FEWEST_DAYS} days of play in each."]
    others = sum(change.verdict not in _COMPARED for change in found if change.measure.better)
    if Verdict.RECALIBRATION not in verdicts:
        return (
            [f"The table says why {counted(others, 'measure')} cannot be compared."]
            if others
            else []
        )
    end = max(play.finished.date() for play in progress.plays)
    day = max(day for day in progress.recalibrations if day <= end)
    since = changes(progress.since(day), groups)
    remark = f"A recalibration can move any measure, and the latest was on {day_words(day)}."
    if not _COMPARED & {change.verdict for change in since}:
        return [remark]
    return [remark, "The days since then were compared among themselves.", answer(since)]


def _last_played(
    history: History, calendar: Calendar, played: list[date], today: date
) -> list[str]:
    never = "No play has a date that can be right." if calendar.wrong else "No play is recorded."
    found = [f"Last played {_when(played[-1], today)}." if played else never]
    if played and today.year - played[-1].year > _MOST_YEARS:
        found.append("This computer's clock seems to be wrong, and adherence with it.")
    link = history.link()
    if link is None or link.role is not Role.CLINIC or not link.is_live:
        return found
    if (heard := calendar.heard) is None:
        return [*found, "Home is linked, but has not been heard from."]
    found.append(f"Home was last heard from {_when(heard, today)}.")
    if (today - heard).days > 1:
        found.append("Any play since then has not arrived.")
    if calendar.lag:
        found.append("Its clock is wrong. The last day is estimated, and adherence may be off.")
    return found


def _adherence(progress: Progress) -> list[str]:
    (met, planned), lately = progress.adherence(), progress.adherence(_LATELY)
    if not planned:
        return []
    played = counted(len(progress.doses), "day")
    found = [f"In all, {met} of {counted(planned, 'planned day')} met, and {played} played."]
    if len(progress.days) > _LATELY:
        days = counted(
            sum(d >= period_start(progress.last, _LATELY) for d in progress.doses), "day"
        )
        found.append(
            f"In the last {_LATELY} days, {lately[0]} of {lately[1]} met, and {days} played."
        )
    return found


def _feelings(answers: list[CheckIn], today: date) -> list[str]:
    """Each day counts once, by its worst answer."""
    found = []
    for question, name in (("pain", "It hurt"), ("tiredness", "It was tiring")):
        given = sorted((f, a.day) for a in answers if (f := getattr(a, question)) is not None)
        days = {day: feeling for feeling, day in given}
        felt, answered = Counter(days.values()), f"{counted(len(days), 'day')} with an answer"
        lot, little = felt[Feeling.A_LOT], felt[Feeling.A_LITTLE]
        if lot or little:
            found.append(
                f"{name} on {lot + little} of {answered}: a lot on {lot}, a little on {little}."
            )
        elif days:
            found.append(f"{name} on none of {answered}.")
        dated = [day for day, feeling in days.items() if feeling and is_possible(day, today)]
        if dated and question == "pain":
            found.append(f"It last hurt {_when(max(dated), today)}.")
    return found


def _fitting(aims: list[Aim], tests: int, lines: float) -> tuple[int, int]:
    """How many goals and tests the lines hold. The first goal and two tests always get theirs."""
    count, kept = 0, min(tests, 2)
    for aim in aims:
        width = sum(1 + (unicodedata.east_asian_width(c) in "WF") for c in aim.text)
        needed = _GOAL_LINE * math.ceil(width / _LETTERS_A_LINE)
        if count and needed > lines - kept:
            break
        count, lines = count + 1, lines - needed
    return count, min(tests, max(kept, int(lines)))


def _when(day: date, today: date) -> str:
    ago = (today - day).days
    if not is_possible(day, today):
        return "on a day that a wrong clock hides"
    if ago <= 1:
        return f"{'yesterday' if ago == 1 else 'today'}, {day_words(day)}"
    return f"{ago} days ago, on {day_words(day)}"
