"""A player's line of the caseload, for people and for scripts."""

from typing import Any

from game.caseload.alerts import Row
from game.caseload.case import Case
from game.caseload.words import ago_words

HEADINGS = ("Last played", "Last heard", "Days played", "", "Dose")
WRONG_CLOCK = "A clock is wrong, here or at home, so these dates are estimated or missing."
_UNKNOWN = "-"


def cells(case: Case) -> tuple[str, ...]:
    """Under `HEADINGS`."""
    is_undated = case.has_wrong_clock and bool(case.dated) and case.last_played is None
    return (
        "No date" if is_undated else ago_words(case.last_played, case.today),
        ago_words(case.heard, case.today) if case.link else "Not linked",
        f"{case.days_played(7)} of 7",
        f"{case.days_played(30)} of 30",
        f"{case.dose.done:.0%}" if case.dose else _UNKNOWN,
    )


def facts(row: Row) -> dict[str, Any]:
    case = row.case
    return {
        "name": case.profile.name,
        "last_played": case.last_played and case.last_played.isoformat(),
        "alerts": [alert.kind.value for alert in row.alerts],
        "reasons": [alert.reason for alert in row.alerts],
        "linked": case.link is not None,
        "last_heard": case.heard and case.heard.isoformat(),
        "days_played_of_7": case.days_played(7),
        "days_played_of_30": case.days_played(30),
        "dose": case.dose and round(case.dose.done, 2),
        "trend": [week and round(week, 2) for week in case.trend],
        "wrong_clock": case.has_wrong_clock,
        "simulated": case.simulated,
    }
