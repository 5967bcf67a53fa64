"""The plan and the settings that follow a player between computers, as single fields.

Values are as JSON holds them. The goal's unit and amount are one field, since half of each of two
goals is nobody's goal, and each gesture's and each game's share is a field of its own.

A setting such as `calm` is the player's own choice. While the plan's `plan.calm` is not None, that
applies in its place. A stored profile holds what applies, so the rest of the game reads only that.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import msgspec

from calibration.profiles.plan import NARROWEST_EFFORT_RANGE, USUAL_AMOUNTS, USUAL_SHARE, Plan, Unit
from calibration.profiles.plays import SONGS
from calibration.profiles.records import Arm, MenuControl, NotesCome, Profile, Reach, Side
from gestures.vocabulary import title

Values = dict[str, Any]

GOAL, SHARE, GAME, PLANNED = "goal", "shares.", "games.", "plan."
HOME_MAY_CHANGE = "home_may_change"
_NEVER = float("inf")


@dataclass(frozen=True)
class _Field:
    """`demand` is lowest for the value that asks least of the player."""

    label: str
    form: str = "{}"
    demand: Callable[[Any], float] = float
    if_none: str = ""


def _on_is_gentler(is_on: bool) -> float:
    return -is_on


def _how_often(days: int | None) -> float:
    return 1 / days if days else 0


def _planned(own: _Field) -> _Field:
    """Leaving a setting to the player asks least."""
    return replace(
        own,
        demand=lambda value: -_NEVER if value is None else own.demand(value),
        if_none="the player's choice",
    )


_PLAN = {
    GOAL: _Field(
        "Goal",
        "{0[amount]} {0[unit]} a day",
        lambda goal: goal["amount"] / USUAL_AMOUNTS[Unit(goal["unit"])],
    ),
    "days_a_week": _Field("Days", "{} a week"),
    "keeps_days_off": _Field("Keep days off", demand=_on_is_gentler),
    "rest_every_minutes": _Field("Rest after", "{} min", lambda m: m or _NEVER, "never"),
    "rest_seconds": _Field("Rest for", "{} s", lambda seconds: -seconds),
    "hold_seconds": _Field("Hold time", "{:g} s", lambda s: s or _NEVER, "as written"),
    "least_effort": _Field("Least effort", "{}%"),
    "most_effort": _Field("Most effort", "{}%"),
    "easiest": _Field("Easiest"),
    "hardest": _Field("Hardest"),
    "all_levels_open": _Field("Open all songs", demand=_on_is_gentler),
    "close_threshold": _Field("Closing threshold", "{}%"),
    "close_gain": _Field("Closing gain", "{}%", lambda gain: -gain),
    "open_threshold": _Field("Opening threshold", "{}%"),
    "open_gain": _Field("Opening gain", "{}%", lambda gain: -gain),
    "motion_test_days": _Field("Motion Test", "every {} days", _how_often, "not scheduled"),
    "target_test_days": _Field("Target Test", "every {} days", _how_often, "not scheduled"),
    HOME_MAY_CHANGE: _Field("Home may change the plan"),
}
# The name, the volumes and the keys for other programs are left out: they suit one computer.
_OF_PROFILE = {
    "arm": _Field("Arm", demand=lambda _: 0),
    "notes_wait": _Field("Notes wait for me", demand=_on_is_gentler),
    "lateness": _Field("Timing", "{:+.2f} s", abs),
    "sensitivity": _Field("Sensitivity", "{:.0%}"),
    "learns_from_play": _Field("Learn from play"),
}
_OF_SETTINGS = {
    "menus": _Field("Menus by gesture", demand=lambda menus: menus == "off"),
    "reach": _Field("Gestures can reach", demand=list(Reach).index),
    "scan_seconds": _Field("Scanning speed", "{:g} s a button", lambda seconds: -seconds),
    "calm": _Field("Calm theme", demand=_on_is_gentler),
    "high_contrast": _Field("High contrast", demand=_on_is_gentler),
    "large_text": _Field("Large text", demand=_on_is_gentler),
    "reduced_motion": _Field("Reduced motion", demand=_on_is_gentler),
    "notes_come": _Field("Notes come", demand=lambda way: way == NotesCome.ANY_WAY),
    "side": _Field("Side of the screen", demand=lambda side: side == Side.WHOLE),
}
_OWN = _OF_PROFILE | _OF_SETTINGS
SETTINGS_OF_PLAN = tuple(name for name in Plan.__annotations__ if name in _OWN)
_PLAN |= {PLANNED + name: _planned(_OWN[name]) for name in SETTINGS_OF_PLAN}
_FIELDS = _PLAN | _OWN


@dataclass(frozen=True)
class Conflict:
    """`value` applies. Another computer set `other`, for the same field or for its partner."""

    field: str
    value: Any
    other_field: str
    other: Any

    def sentence(self) -> str:
        name, value = label(self.field), words(self.field, self.value)
        other = words(self.other_field, self.other)
        if self.field == self.other_field:
            return f"{name} was set to {value} and to {other} on two computers, so it is {value}."
        return (
            f"{name} was set to {value} and {label(self.other_field)} to {other} on two "
            f"computers. These do not fit together, so {name} applies."
        )


def label(name: str) -> str:
    return _field(name).label


def words(name: str, value: Any) -> str:
    if isinstance(value, bool):
        return "on" if value else "off"
    if value == 1 and name.endswith("_test_days"):
        return "every day"
    return _field(name).if_none if value is None else _field(name).form.format(value)


def usual(name: str) -> Any:
    if name.startswith(GAME):
        return None
    return USUAL_SHARE if name.startswith(SHARE) else _USUAL[name]


def edited_as(attribute: str) -> str:
    """The field that holds this attribute of a `Plan`."""
    if attribute in ("unit", "amount"):
        return GOAL
    return PLANNED + attribute if attribute in SETTINGS_OF_PLAN else attribute


def is_always_free(name: str, value: Any) -> bool:
    """Whatever the plan says. A restless arm would else press buttons under a parent's mouse."""
    return name == "menus" and value == MenuControl.OFF


def is_of_plan(name: str) -> bool:
    return name in _PLAN or name.startswith((SHARE, GAME))


def differences(old: Values, new: Values) -> dict[str, tuple[Any, Any]]:
    """Each changed field's old and new value. One that is missing is as usual."""
    pairs = {n: (old.get(n, usual(n)), new.get(n, usual(n))) for n in old | new}
    return {name: (was, now) for name, (was, now) in pairs.items() if was != now}


def gentlest_first(name: str, values: list[Any]) -> list[Any]:
    """Each once."""
    ordered = sorted(values, key=lambda value: (_field(name).demand(value), words(name, value)))
    return [value for i, value in enumerate(ordered) if value not in ordered[:i]]


def of_plan(plan: Plan) -> Values:
    values = msgspec.to_builtins(plan)
    goal = {"unit": values.pop("unit"), "amount": values.pop("amount")}
    shares = {SHARE + gesture: share for gesture, share in values.pop("shares").items()}
    games = {GAME + game: share for game, share in values.pop("games").items()}
    return {GOAL: goal} | {edited_as(name): each for name, each in values.items()} | shares | games


def of_profile(profile: Profile) -> Values:
    values = {name: getattr(profile, name) for name in _OF_PROFILE}
    values |= {name: getattr(profile.settings, name) for name in _OF_SETTINGS}
    return msgspec.to_builtins(values)


def plan_from(edited: Values) -> Plan:
    """Where the two ends of a range clash, the upper one applies, as it is the limit."""
    values = _USUAL | edited
    plan = {name.removeprefix(PLANNED): values[name] for name in _PLAN if name != GOAL}
    plan |= values[GOAL]
    plan["easiest"] = min(plan["easiest"], plan["hardest"])
    plan["least_effort"] = min(plan["least_effort"], plan["most_effort"] - NARROWEST_EFFORT_RANGE)
    plan["shares"] = {
        name.removeprefix(SHARE): share
        for name, share in sorted(edited.items())
        if name.startswith(SHARE) and share != USUAL_SHARE
    }
    plan["games"] = {
        name.removeprefix(GAME): share
        for name, share in sorted(edited.items())
        if name.startswith(GAME) and share is not None
    }
    return msgspec.convert(plan, Plan)


def clashes(edited: Values) -> list[Conflict]:
    values, plan = _USUAL | edited, plan_from(edited)
    return [
        Conflict(upper, values[upper], lower, values[lower])
        for lower, upper in (("easiest", "hardest"), ("least_effort", "most_effort"))
        if getattr(plan, lower) != values[lower]
    ]


def profile_with(profile: Profile, edited: Values) -> Profile:
    """With the settings that apply: the plan's, or else the player's own."""
    edited = dict(edited)
    for name in SETTINGS_OF_PLAN:
        if PLANNED + name in edited:
            planned, own = edited[PLANNED + name], edited.get(name, usual(name))
            edited[name] = own if planned is None or is_always_free(name, own) else planned
    stored = msgspec.to_builtins(profile)
    stored |= {name: edited[name] for name in _OF_PROFILE if name in edited}
    stored["comfort"] |= {name: edited[name] for name in _OF_SETTINGS if name in edited}
    return msgspec.convert(stored, Profile)


def check(name: str, value: Any) -> None:
    """Raises unless `value` is one that the field can have."""
    widest = {"least_effort": 10, "most_effort": 200}
    plan = plan_from(widest | {name: value})
    found = of_plan(plan) | of_profile(profile_with(_ANYONE, {name: value}))
    if found.get(name, usual(name)) != value:
        raise ValueError(f"{label(name)} is out of range")


def _field(name: str) -> _Field:
    if name.startswith(SHARE):
        return _Field(f"Share of {title(name.removeprefix(SHARE))}")
    if name.startswith(GAME):
        game = "songs" if name == GAME + SONGS else name.removeprefix(GAME).replace("-", " ")
        # Leaving it to Flexbeat may ask more than leaving it out, and less than any share.
        return _Field(
            f"Share of {game.capitalize()}",
            demand=lambda share: 0.5 if share is None else share,
            if_none="automatic",
        )
    return _FIELDS[name]


_ANYONE = Profile(0, "", Arm.RIGHT)
_USUAL = of_plan(Plan()) | of_profile(_ANYONE)
