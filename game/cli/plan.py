"""`flexbeat plan`."""

import json
from dataclasses import asdict, replace
from typing import Any

import click
import msgspec

from calibration.profiles import fields
from calibration.profiles.history import LOCKED, History
from calibration.profiles.plan import USUAL_AMOUNTS, USUAL_SHARE, GameShare, Plan
from calibration.profiles.plays import SONGS
from calibration.profiles.records import Profile
from calibration.profiles.store import Store
from game.activities.coach import Coach
from game.app.games import GAMES
from game.cli.options import json_option
from game.session.mix import Part, portions
from gestures.errors import FlexbeatError

_WORDS = {
    **dict.fromkeys(("none", "never", "auto"), None),
    **dict.fromkeys(("on", "yes"), True),
    **dict.fromkeys(("off", "no"), False),
}
_TYPES = Plan.__annotations__ | {"games": dict[str, GameShare | None]}
_GAME_IDS = (SONGS, *(game.id for game in GAMES.between_songs))
_TAKES = {
    "shares": "a share from 0 to 4 for a gesture, as in shares.fist=2",
    "games": "a share from 0 to 10 for a game, or auto, as in games.let-go=2",
    "unit": "repetitions or minutes",
    "amount": "a whole number from 1 to 5000",
    "days_a_week": "a whole number from 1 to 7",
    "hold_seconds": "1 to 10, or none",
    "least_effort": "a whole number from 10 to 200",
    "most_effort": "a whole number from 10 to 200",
    "rest_every_minutes": "a whole number from 1 to 60, or none",
    "rest_seconds": "a whole number from 5 to 600",
    "easiest": "a whole number from 1 to 10",
    "hardest": "a whole number from 1 to 10",
    "all_levels_open": "true or false",
    "keeps_days_off": "true or false",
    "close_threshold": "a percentage from 5 to 80",
    "close_gain": "a percentage from 25 to 400",
    "open_threshold": "a percentage from 5 to 80",
    "open_gain": "a percentage from 25 to 400",
    "motion_test_days": "a whole number from 1 to 365, or none",
    "target_test_days": "a whole number from 1 to 365, or none",
    "home_may_change": "true or false",
    **dict.fromkeys(fields.SETTINGS_OF_PLAN, "true, false or none"),
    "sensitivity": "0 to 1, or none",
    "menus": "gestures, scanning, off or none",
    "scan_seconds": "0.5 to 10, or none",
    "reach": "play, settings, plan or none",
    "side": "left, right, whole or none",
    "notes_come": "across, falling, 'any way' or none",
}


@click.command()
@click.argument("name")
@click.option(
    "--set", "settings", multiple=True, metavar="FIELD=VALUE", help="Change a field. May repeat."
)
@json_option
def plan(name: str, settings: tuple[str, ...], as_json: bool) -> None:
    """Show a player's plan, or change it, as in --set amount=150 --set games.let-go=2."""
    with Store() as store, store.database.transaction():
        profile = store.profile_named(name)
        history = store.history(profile)
        if settings:
            changes = dict(map(_parsed, settings))
            named = set(map(fields.edited_as, changes))
            disputed = {c.field for c in history.conflicts()}
            history.set_plan(_changed(history.plan(), changes, profile), named & disputed)
        now, conflicts, mix = history.plan(), history.conflicts(), _mix(store, history, profile)
        is_locked = history.is_locked()
        if any(each.startswith("games") for each in settings) and not any(p.share for p in mix):
            raise FlexbeatError("That would leave every game out. Keep at least one.")
    values = asdict(now) | {"shares": dict.fromkeys(profile.gestures, USUAL_SHARE) | now.shares}
    if as_json:
        disputes = [asdict(each) | {"text": each.sentence()} for each in conflicts]
        found = {"mix": portions(mix), "conflicts": disputes, "locked": is_locked}
        click.echo(json.dumps(values | found))
        return
    shares = {fields.SHARE + gesture: share for gesture, share in values.pop("shares").items()}
    chosen = values.pop("games")
    games = {fields.GAME + game: chosen.get(game, "auto") for game in _GAME_IDS}
    for field, value in (values | shares | games).items():
        click.echo(f"{field}={str(value).lower()}")
    for conflict in conflicts:
        click.echo(f"Conflict: {conflict.sentence()}")
    shared = ", ".join(f"{game} {portion:.0%}" for game, portion in portions(mix).items())
    click.echo(f"The time is now shared like this: {shared}.", err=True)
    if is_locked:
        click.echo(LOCKED, err=True)


def _mix(store: Store, history: History, profile: Profile) -> list[Part]:
    coach = Coach(history, store.now().date(), simulated=not history.days(simulated=False))
    return coach.mix(GAMES.between_songs, profile.gestures)


def _parsed(setting: str) -> tuple[str, Any]:
    field, has_value, text = (part.strip() for part in setting.rpartition("="))
    if not has_value:
        raise FlexbeatError(f"{setting!r} has no value. Write FIELD=VALUE, as in amount=150.")
    field = fields.GAME + SONGS if field == "games.songs" else field
    is_one_of_several = field.startswith((fields.SHARE, fields.GAME))
    kind, _, key = field.partition(".") if is_one_of_several else (field, "", "")
    if kind not in _TAKES:
        raise FlexbeatError(f"A plan has no field {field!r}. It has: {', '.join(_TAKES)}.")
    try:
        if field in ("shares", "games"):
            value = json.loads(text)
        else:
            value = text.lower()
            value = value if (field, value) == ("menus", "off") else _WORDS.get(value, value)
            value = {key: value} if is_one_of_several else value
        value = msgspec.convert(value, _TYPES[kind], strict=False)
    except (RecursionError, ValueError) as error:
        raise FlexbeatError(f"{field} cannot be {text!r}. Give {_TAKES[kind]}.") from error
    return field, value


def _changed(plan: Plan, changes: dict[str, Any], profile: Profile) -> Plan:
    shares = {} if "shares" in changes else dict(plan.shares)
    for field in [field for field in changes if field.startswith("shares")]:
        given = changes.pop(field)
        if unknown := profile.gestures and set(given) - {*profile.gestures, *plan.shares}:
            raise FlexbeatError(
                f"{profile.name} has no gesture {min(unknown)!r}. "
                f"There are: {', '.join(profile.gestures)}."
            )
        shares |= given
    is_empty = not any(shares.get(each, USUAL_SHARE) for each in profile.gestures)
    if profile.gestures and is_empty and shares != plan.shares:
        raise FlexbeatError("That would leave every gesture out. Keep at least one.")
    changes["games"] = _changed_games(plan, changes)
    if changes.get("unit", plan.unit) != plan.unit:  # 100 repetitions are not 100 minutes
        changes.setdefault("amount", USUAL_AMOUNTS[changes["unit"]])
    try:
        return replace(plan, shares=shares, **changes)
    except ValueError as error:
        raise FlexbeatError(f"{error} Nothing was changed.") from error


def _changed_games(plan: Plan, changes: dict[str, Any]) -> dict[str, int]:
    """It takes their fields out of `changes`."""
    games: dict[str, int | None] = {} if "games" in changes else dict(plan.games)
    for field in [field for field in changes if field.startswith("games")]:
        games |= changes.pop(field)
    if unknown := set(games) - {*_GAME_IDS, *plan.games}:
        raise FlexbeatError(
            f"A plan cannot hold the game {min(unknown)!r}. There are: {', '.join(_GAME_IDS)}."
        )
    return {game: share for game, share in games.items() if share is not None}
