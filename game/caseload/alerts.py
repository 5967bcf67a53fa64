"""Who needs a call, and why."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum
from itertools import groupby
from statistics import median

from calibration.profiles.casebook import Fault, Feeling, FollowUp
from calibration.profiles.history import SteeredDay
from calibration.profiles.links import Trouble
from calibration.profiles.plan import Plan
from calibration.profiles.store import Store
from game.caseload.case import Case
from game.caseload.words import day_words

QUIET_DAYS = 7  # after a follow-up, for what takes time to change
_FEWEST_IDLE_DAYS = 4  # a long weekend is no stop, even on a plan for every day
_YEAR = 365
# Something keeps happening if it did on three of the last five days that could show it.
_OFTEN, _OF_THE_LAST = 3, 5
# The difficulty steers toward 80% within a play or two, so a whole day this low means it cannot.
# A note that waits is missed only after a long time, so there it means at least as much.
_LOW_SUCCESS, _FEWEST_NOTES = 0.6, 10
_FALL = 2.0  # steps of difficulty
_SETTLED_DAYS = 5
_LOW_DOSE, _FEWEST_DOSE_DAYS = 1 / 3, 12
_BREAK_DAYS = 9  # this alone makes the dose low, and was told as a stop


class Kind(StrEnum):
    """The most urgent first. Scripts rely on these words."""

    PAIN = "pain"
    STOPPED = "stopped"
    STRUGGLING = "struggling"
    SENSOR = "sensor"
    NOT_SYNCED = "not_synced"


LABELS = {
    Kind.PAIN: "Pain",
    Kind.STOPPED: "Stopped",
    Kind.STRUGGLING: "Struggling",
    Kind.SENSOR: "Sensor",
    Kind.NOT_SYNCED: "No word",
}
_TROUBLES = {
    Trouble.NO_FOLDER: "This computer cannot find the linked folder, so nothing new arrives.",
    Trouble.CANNOT_WRITE: "This computer cannot write to the linked folder.",
    Trouble.NEWER_RELEASE: "Home has a newer Flexbeat. Upgrade this one to read its results.",
    Trouble.UNLINKED_AT_HOME: "The link was ended at home, so nothing new arrives.",
}
_FAULTS = {
    Fault.NO_CONNECTION: "The sensor failed on {days} days lately. Mostly it would not connect.",
    Fault.LOST_SIGNAL: "The sensor failed on {days} days lately. Mostly its signal was lost.",
    Fault.FAILED_CHECK: "The sensor failed on {days} days lately. Mostly its check saw nothing.",
}


@dataclass(frozen=True)
class Alert:
    kind: Kind
    reason: str


@dataclass(frozen=True)
class Row:
    case: Case
    alerts: list[Alert]


def read_caseload(store: Store) -> list[Row]:
    """Those who need a call come first, and then all go by name."""
    today, order = store.now().date(), list(Kind)
    cases = (Case(profile, store.history(profile), today) for profile in store.profiles())
    rows = [Row(case, alerts_of(case)) for case in cases]
    return sorted(rows, key=lambda r: order.index(r.alerts[0].kind) if r.alerts else len(order))


def alerts_of(case: Case) -> list[Alert]:
    """A linked home has none, since it never learns what the clinic has dealt with."""
    if case.is_at_home:
        return []
    stopped = _stopped(case)
    reasons = {
        Kind.PAIN: _pain(case),
        Kind.STOPPED: stopped,
        Kind.STRUGGLING: next(_struggles(case, has_stopped=bool(stopped)), ""),
        Kind.SENSOR: _sensor(case),
        Kind.NOT_SYNCED: _not_synced(case, has_stopped=bool(stopped)),
    }
    quiet = {kind for each in standing_follow_ups(case) for kind in each.quiets}
    return [Alert(kind, why) for kind, why in reasons.items() if why and kind not in quiet]


def follow_up(case: Case, alerts: list[Alert], *, until_play: bool = False) -> None:
    """The therapist has dealt with these. An answer or a fault that comes later alerts anew."""
    kinds = {alert.kind for alert in alerts}
    items = [each.id for each in case.pains if Kind.PAIN in kinds]
    items += [each.id for each in case.faults if Kind.SENSOR in kinds]
    quiets = kinds - {Kind.PAIN, Kind.SENSOR}
    if until_play:
        quiets |= {Kind.STOPPED, Kind.NOT_SYNCED}
    plays = case.history.count() if until_play else None
    case.history.casebook.add(FollowUp, items=items, quiets=sorted(quiets), until_plays_pass=plays)


def standing_follow_ups(case: Case) -> list[FollowUp]:
    return [
        each
        for each in case.follow_ups
        if (
            0 <= (case.today - each.day).days < QUIET_DAYS
            if each.until_plays_pass is None
            else case.history.count() <= each.until_plays_pass
        )
    ]


def days_for_a_stop(plan: Plan) -> int:
    """Whole days without play. It is one more than the plan allows: two weeks' days off."""
    return max(_FEWEST_IDLE_DAYS, 2 * (7 - plan.days_a_week) + 1)


def _pain(case: Case) -> str:
    if not case.pains:
        return ""
    worst = max(reversed(case.pains), key=lambda each: each.pain or 0)
    is_bad, days = worst.pain is Feeling.A_LOT, len({each.day for each in case.pains})
    if (day := case.our_day(worst.day)) is None:
        said = "Said that it hurt a lot." if is_bad else "Said that it hurt a little."
    elif is_bad:
        said = f"Said on {day_words(day, case.today)} that it hurt a lot."
    else:
        said = f"Said on {day_words(day, case.today)} that it hurt a little."
    return f"{said} It has hurt on {days} days." if days > 1 else said


def _stopped(case: Case) -> str:
    if (days := case.days_since_play) <= days_for_a_stop(case.plan):  # the last is not over
        return ""
    if not case.dated:
        return "Has never played, though Flexbeat has been opened at home."
    if days > _YEAR:
        return "Has not played for over a year."
    if case.home is None:
        return f"Last played {days} days ago, as far as this computer knows."
    if case.heard is None:
        return f"Had not played for {days} days when linked, as far as this computer knows."
    if (case.today - case.heard).days > 1:
        return f"Had not played for {days} days when home was last heard from."
    return f"Has not played for {days} days, though home is syncing."


def _not_synced(case: Case, *, has_stopped: bool) -> str:
    if (home := case.home) is None:
        return ""
    if home.trouble in _TROUBLES:
        return _TROUBLES[home.trouble]
    since = case.heard or home.began.date()
    silent, enough = (case.today - since).days, days_for_a_stop(case.plan)
    # Home writes only when Flexbeat is opened, so it may be silent for as long as it may rest.
    unexplained = silent if has_stopped or not case.heard else silent + case.days_since_play
    if silent <= 1 or unexplained <= enough:
        return ""
    day = day_words(since, case.today)
    if home.synced is None or (case.today - home.synced).days > 1:
        return f"Nothing has come since {day}, but this computer has not looked lately. Sync now."
    if home.trouble is Trouble.INCOMPLETE_FILE:
        return f"Nothing has come since {day} but a file that is not whole. Check the folder."
    if case.heard is None:
        return f"Not heard from since the link of {day}. The code is unused, or nothing syncs."
    return (
        f"No word since {day}. Either Flexbeat is not being opened, or the folder is not syncing."
    )


def _struggles(case: Case, *, has_stopped: bool) -> Iterator[str]:
    steered = case.steered_days()
    yield from _low_success([day for day in steered if day.notes >= _FEWEST_NOTES], case.plan)
    yield from _falling([day.song_step for day in steered if day.song_step], case.plan)
    if not has_stopped:
        yield from _no_move_seen(case, steered)
        yield from _low_dose(case)


def _no_move_seen(case: Case, steered: list[SteeredDay]) -> Iterator[str]:
    """A try ends a stop, but one in which nothing came through must not end the alert."""
    tried = case.our_day(steered[-1].day) if steered else None
    since = case.last_played or min(case.tried, default=None)
    if tried and since and (days := (tried - since).days) > days_for_a_stop(case.plan):
        yield f"Has tried to play, but no move has been seen for {days} days."


def _low_success(days: list[SteeredDay], plan: Plan) -> Iterator[str]:
    latest = days[-_OF_THE_LAST:]
    hard = [day for day in latest if day.hits < _LOW_SUCCESS * day.notes]
    if len(hard) >= _OFTEN and hard[-1] in latest[-2:]:
        share = sum(day.hits for day in hard) / sum(day.notes for day in hard)
        if (hard[-1].song_step or plan.hardest) < plan.easiest + 0.5:
            yield f"Hit only {share:.0%} on {len(hard)} days lately, at the easiest difficulty."
        else:
            yield f"Hit only {share:.0%} on {len(hard)} days lately."


def _falling(steps: list[float], plan: Plan) -> Iterator[str]:
    """The first days find the player's level, and a limit that was lowered is no fall."""
    earlier, latest = steps[1:-_OFTEN], steps[-_OFTEN:]
    if len(earlier) >= _SETTLED_DAYS:
        was = min(plan.hardest, median(earlier[: max(_SETTLED_DAYS, len(earlier) // 2)]))
        if max(latest) <= was - _FALL:
            yield f"The difficulty of songs has fallen from {was:.1f} to {median(latest):.1f}."


def _low_dose(case: Case) -> Iterator[str]:
    dose = case.dose
    if dose is None or dose.days < _FEWEST_DOSE_DAYS or dose.done >= _LOW_DOSE:
        return
    days = list(case.known_days)[-dose.days :]
    runs = groupby(days, case.tried.__contains__)
    longest = max((len(list(run)) for has_tried, run in runs if not has_tried), default=0)
    if longest < max(_BREAK_DAYS, days_for_a_stop(case.plan)):
        yield f"Did only {dose.done:.0%} of the planned dose in the last {dose.days} days."


def _sensor(case: Case) -> str:
    if not case.faults:
        return ""
    tried = case.reached(case.dated + [each.day for each in case.faults])[-_OF_THE_LAST:]
    faults = [each for each in case.faults if each.day in tried]
    if (days := len({each.day for each in faults})) < _OFTEN:
        return ""
    ((usual, _),) = Counter(each.fault for each in faults).most_common(1)
    return _FAULTS[usual].format(days=days)
