"""Plans that are kept under a name, and what one becomes for each player who is given it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Annotated

import msgspec

from calibration.profiles import fields
from calibration.profiles.history import PlanLockedError
from calibration.profiles.plan import USUAL_SHARE, Plan
from calibration.profiles.plays import SONGS
from calibration.profiles.records import Profile
from calibration.profiles.store import MAX_NAME_LENGTH, Store, normalise_name
from gestures.errors import FlexbeatError
from gestures.vocabulary import KNOWN_GESTURES, title

FORMAT_VERSION = 1
MOST_TEMPLATES, _LONGEST_TEXT = 100, 10_000
_KEY = "template:"  # in the store's settings, before each name
# These suit one person's arm, eyes or family. A template neither holds nor changes them.
PERSONAL = (
    *(f"{site}_{kind}" for site in ("close", "open") for kind in ("threshold", "gain")),
    *(name for name in fields.SETTINGS_OF_PLAN if name not in ("notes_wait", "calm", "notes_come")),
    fields.HOME_MAY_CHANGE,
)

Suits = Callable[[str, tuple[str, ...]], bool]
"""Whether the game of this id can be played with these gestures."""


class TemplateError(FlexbeatError):
    """A template cannot be saved, found or read."""


class NameTakenError(TemplateError):
    """Saving would replace another."""


@dataclass(frozen=True)
class Template:
    version: int
    name: Annotated[str, msgspec.Meta(min_length=1, max_length=MAX_NAME_LENGTH)]
    plan: Plan

    def sentences(self) -> list[str]:
        """The goal, and whatever else is not as usual."""
        return [
            f"{fields.label(name)}: {fields.words(name, value)}."
            for name, value in fields.of_plan(self.plan).items()
            if name in (fields.GOAL, "days_a_week") or value != fields.usual(name)
        ]


@dataclass(frozen=True)
class Fitting:
    """A template as it is for one player. `sentences` say what changes, and what could not."""

    profile: Profile
    plan: Plan
    sentences: list[str]


class Templates:
    """Those of one computer. Each is stored apart, so one that cannot be read harms no other."""

    def __init__(self, store: Store) -> None:
        self._store = store

    def names(self) -> list[str]:
        query = "SELECT key FROM settings WHERE key GLOB ?"
        rows = self._store.database.rows(query, f"{_KEY}*")
        return sorted((row["key"].removeprefix(_KEY) for row in rows), key=str.casefold)

    def named(self, name: str) -> Template:
        name = self._existing(name)
        text = self._store.setting(_KEY + name) or ""
        try:
            if len(text) > _LONGEST_TEXT:
                raise ValueError("it is too long")
            if msgspec.json.decode(text)["version"] > FORMAT_VERSION:
                raise TemplateError(
                    f"The template {name} is from a newer Flexbeat. Update Flexbeat to use it."
                )
            return msgspec.json.decode(text, type=Template)
        except (KeyError, RecursionError, TypeError, ValueError) as error:
            raise TemplateError(
                f"The template {name} is damaged. Delete it, and save it again."
            ) from error

    def save(self, name: str, plan: Plan, *, replacing: bool = False) -> Template:
        """Without the gestures that someone named themselves, which no other player has."""
        if not 0 < len(name := normalise_name(name)) <= MAX_NAME_LENGTH:
            raise TemplateError(f"Give the template a name of 1 to {MAX_NAME_LENGTH} letters.")
        shares = {each: share for each, share in plan.shares.items() if each in KNOWN_GESTURES}
        template = Template(FORMAT_VERSION, name, _as_personal(Plan(), plan, shares, plan.games))
        if len(text := msgspec.json.encode(template).decode()) > _LONGEST_TEXT:
            raise TemplateError("This plan names too many games to be a template.")
        with self._store.database.transaction():
            if taken := self._spelt(name):
                self.named(taken)  # one that cannot be read is never written over
                if not replacing:
                    raise NameTakenError(f"There is already a template called {taken}.")
                self.delete(taken)
            elif len(self.names()) >= MOST_TEMPLATES:
                raise TemplateError(f"There are already {MOST_TEMPLATES} templates. Delete one.")
            self._store.set_setting(_KEY + name, text)
        return template

    def delete(self, name: str) -> None:
        with self._store.database.transaction():
            query = "DELETE FROM settings WHERE key = ?"
            self._store.database.rows(query, _KEY + self._existing(name))

    def fit(self, template: Template, profiles: Sequence[Profile], suits: Suits) -> list[Fitting]:
        """What giving it would do."""
        fittings = []
        for profile in map(self._store.reloaded, profiles):
            history = self._store.history(profile)
            if history.is_locked():
                raise PlanLockedError(
                    f"{profile.name}'s plan is changed only at the clinic. Nothing was changed."
                )
            own = history.plan()
            plan, remarks = fitted(template.plan, own, profile.gestures, suits)
            said = _changes(own, plan) or ["Nothing changes."]
            fittings.append(Fitting(profile, plan, said + remarks))
        return fittings

    def give(self, template: Template, profiles: Sequence[Profile], suits: Suits) -> list[Fitting]:
        """To all of them, or to none."""
        with self._store.database.transaction():
            fittings = self.fit(template, profiles, suits)
            for each in fittings:
                self._store.history(each.profile).set_plan(each.plan)
        return fittings

    def _spelt(self, name: str) -> str | None:
        wanted = normalise_name(name).casefold()
        return next((each for each in self.names() if each.casefold() == wanted), None)

    def _existing(self, name: str) -> str:
        if (found := self._spelt(name)) is None:
            known = f"There are: {', '.join(self.names())}." if self.names() else "None is saved."
            raise TemplateError(f"There is no template {name[:MAX_NAME_LENGTH]!r}. {known}")
        return found


def fitted(
    template: Plan, own: Plan, gestures: tuple[str, ...], suits: Suits
) -> tuple[Plan, list[str]]:
    """The template for someone who has the plan `own`, and where it had to give way."""
    # A gesture may have been left out because it hurts.
    kept = {g: share for g, share in own.shares.items() if not share or g not in KNOWN_GESTURES}
    offered = {g: share for g, share in template.shares.items() if g in gestures or not gestures}
    shares = offered | kept
    remarks = [
        f"{title(gesture)} stays left out."
        for gesture in gestures
        if kept.get(gesture) == 0 and offered.get(gesture) != 0
    ]
    if gestures and not any(shares.get(gesture, USUAL_SHARE) for gesture in gestures):
        shares, remarks = own.shares, ["The gestures stay as they are, or none would be left."]

    practised = tuple(Plan(shares).shares_of(gestures))
    games = dict(template.games)
    for game, share in template.games.items():
        if share and practised and not suits(game, practised):
            del games[game]
            name = fields.label(fields.GAME + game)
            remarks.append(f"{name} is automatic, because the game needs other gestures.")
    if games != template.games and games.get(SONGS) == 0 and not any(games.values()):
        del games[SONGS]
        remarks.append("Songs are not left out, so that there is something to play.")
    return _as_personal(own, template, shares, games), remarks


def _as_personal(own: Plan, plan: Plan, shares: dict[str, int], games: dict[str, int]) -> Plan:
    """`plan`, with what is personal in `own`."""
    personal = {name: getattr(own, name) for name in PERSONAL}
    return replace(plan, shares=shares, games=games, **personal)


def _changes(before: Plan, after: Plan) -> list[str]:
    changed = fields.differences(fields.of_plan(before), fields.of_plan(after))
    return [
        f"{fields.label(name)} changes from {fields.words(name, old)} to {fields.words(name, new)}."
        for name, (old, new) in changed.items()
    ]
