"""What stores and profile files of version 2 become. They held whole plans, ordered by the clock.

All is plain JSON data with the defaults of that version, so that later changes leave it as it is.
The same input gives the same records on any computer, and those then merge as one.
"""

import hashlib
import json
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from datetime import date, datetime, timedelta
from typing import Any

from calibration.storage.stamps import stamp_after

Json = dict[str, Any]
DatedPlans = list[tuple[str, Json]]

_PLAN: Json = {
    "shares": {},
    "unit": "repetitions",
    "amount": 100,
    "days_a_week": 5,
    "hold_seconds": None,
    "least_effort": 40,
    "most_effort": 140,
    "rest_every_minutes": 5,
    "rest_seconds": 30,
    "easiest": 1,
    "hardest": 10,
    "all_levels_open": False,
    "keeps_days_off": False,
}


def stamps_of(table: str, times: Iterable[str]) -> Iterator[int]:
    """Calibrations and recordings went by their times, and the rest by the order of saving."""
    stamp, alike = 0, Counter[str]()
    for time in times:
        if table in ("calibrations", "recordings"):
            stamp = stamp_after(0, datetime.fromisoformat(time)) + alike[time]
            alike[time] += 1
        else:
            stamp = stamp_after(stamp, datetime.fromisoformat(time))
        yield stamp


def edits_of(plans: DatedPlans) -> Iterator[Json]:
    """Settings give none. Nothing tells which copy's are newer, so each computer keeps its own."""
    values, latest = _fields(_PLAN), dict[str, list[str]]()
    for created, plan in _by_day(plans):
        shares = {name: 1 for name in values if name.startswith("shares.")}
        for name, value in (shares | _fields(plan)).items():
            if value != values.get(name, 1):
                time = datetime.fromisoformat(created).isoformat()
                edit = {"field": name, "value": value, "replaces": latest.get(name, [])}
                digest = hashlib.sha256(json.dumps([time, edit]).encode()).hexdigest()[:32]
                values[name], latest[name] = value, [digest]
                yield {"id": digest, **edit, "created": time}


def goals_of(plans: DatedPlans, plays: list[Json], place: str) -> Iterator[Json]:
    """Each day stays worth what it was: the plan of the day before counted for the journey too."""
    changes = defaultdict[str, DatedPlans](list)
    for created, plan in _by_day(plans):
        changes[created[:10]].append((created, plan))
    for simulated in (False, True):
        played = defaultdict[str, list[Json]](list)
        for play in plays:
            if play["source"] != "replay" and (play["source"] == "sim") == simulated:
                played[play["finished"][:10]].append(play)
        plan, practised = _PLAN, defaultdict[date, int](int)
        for day in sorted({*played, *changes}):
            moved = [play for play in played[day] if play.get("repetitions")]
            monday = (when := date.fromisoformat(day)) - timedelta(days=when.weekday())
            steps = []
            for created, following in changes[day]:
                before = [play for play in moved if play["finished"] <= created]
                steps.append((plan, "met" if _is_met(plan, before) else "played"))
                plan = following
            steps = [*steps, (plan, "played")] if moved else [(plan, "set")]
            is_off = plan["keeps_days_off"] and practised[monday] >= plan["days_a_week"]
            is_begun = sum(play["repetitions"] for play in moved) >= 5
            if not is_off and (is_begun or any(_is_met(each, moved) for each, _ in steps)):
                practised[monday] += 1
            for number, (each, occasion) in enumerate(steps):
                yield {
                    "day": day,
                    "place": place,
                    "number": number,
                    "simulated": simulated,
                    "goal": {name: each[name] for name in ("unit", "amount", "days_a_week")},
                    "occasion": occasion,
                    "is_day_off": is_off,
                }


def _by_day(plans: DatedPlans) -> DatedPlans:
    return [(time, _PLAN | plan) for time, plan in sorted(plans, key=lambda each: each[0][:10])]


def _fields(plan: Json) -> Json:
    values = {name: plan[name] for name in _PLAN if name not in ("shares", "unit", "amount")}
    shares = {f"shares.{gesture}": share for gesture, share in plan["shares"].items()}
    return {"goal": {"unit": plan["unit"], "amount": plan["amount"]}} | values | shares


def _is_met(plan: Json, plays: list[Json]) -> bool:
    if plan["unit"] == "minutes":
        return sum(play["seconds"] for play in plays) / 60 >= plan["amount"]
    return sum(play["repetitions"] for play in plays) >= plan["amount"]
