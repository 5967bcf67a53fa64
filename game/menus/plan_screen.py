"""The therapist's plan for one player."""

from collections.abc import Callable
from functools import partial
from typing import Any

from calibration.profiles import fields
from calibration.profiles.plan import EASIEST, HARDEST, LARGEST_SHARE, USUAL_AMOUNTS, Unit
from calibration.profiles.records import Reach
from game.session.difficulty import Difficulty
from game.session.player import Player
from game.ui.options_screen import OptionsScreen
from game.ui.screen import Action, Context, GestureUse
from game.ui.sentences_screen import SentencesScreen
from game.ui.widgets.options import Option, choice, options_by_gesture, switch
from gestures.vocabulary import title

_AMOUNTS = {
    Unit.REPETITIONS: (
        *range(10, 60, 10),
        *range(75, 225, 25),
        *range(250, 550, 50),
        600,
        800,
        1000,
    ),
    Unit.MINUTES: (2, 3, 5, 8, 10, 12, 15, 20, 25, 30, 40, 50, 60),
}
_DAYS = {days: f"{days} a week" for days in range(1, 8)}
_REST_EVERY: dict[Any, str] = {
    **{m: f"{m} min" for m in (1, 2, 3, 5, 8, 10, 15, 20)},
    None: "Never",
}
_REST_SECONDS = {s: f"{s} s" for s in (10, 20, 30, 45, 60, 90, 120, 180)}
_HOLDS: dict[Any, str] = {
    None: "As written",
    **{s: f"{s:g} s" for s in (1.0, 1.5, 2.0, 3.0, 4.0, 5.0, 6.0, 8.0, 10.0)},
}
_EFFORTS = {percent: f"{percent}%" for percent in range(20, 190, 10)}
_STEPS = {step: str(step) for step in range(EASIEST, HARDEST + 1)}
_SHARES = {0: "Leave out", **{n: f"{n} part{'s' * (n > 1)}" for n in range(1, LARGEST_SHARE + 1)}}


class PlanScreen(OptionsScreen):
    gesture_use = GestureUse.TRYING  # the player's arm must not close it under the therapist

    def __init__(
        self, context: Context, player: Player, gestures: tuple[str, ...], done: Action
    ) -> None:
        super().__init__(context, f"Plan for {player.profile.name}", done)
        self._player, self._calibrated = player, gestures

    def open(self) -> None:
        """Conflicts between two computers come first."""
        history = self._player.history
        if not (conflicts := history.conflicts()):
            self.show()
            return

        def keep() -> None:
            history.keep_what_applies()
            self.show()

        said = [conflict.sentence() for conflict in conflicts]
        said.append("Set a value again to end its conflict, or keep the values that apply now.")
        heading = "Two computers disagree"
        SentencesScreen(self.context, heading, said, self.show, ("Keep these values", keep)).show()

    def pages(self) -> dict[str, list[Option]]:
        self._plan = self._player.plan
        pages = {
            "Each day": self._each_day(),
            "Gestures": self._gestures(),
            "Holds and effort": self._holds(),
            "Difficulty": self._difficulty(),
        }
        return {
            name: options_by_gesture(Reach.PLAN, *options)
            for name, options in pages.items()
            if options
        }

    def _each_day(self) -> list[Option]:
        plan = self._plan
        return [
            choice(
                "Goal in",
                "A repetition is a move that was really made, hit or not.",
                {unit: unit.title() for unit in Unit},
                plan.unit,
                self._set_unit,
            ),
            self._choice(
                "amount",
                "Goal",
                "Songs and games follow each other until it is met.",
                {n: f"{n} {plan.unit}" for n in _AMOUNTS[plan.unit]},
            ),
            self._choice(
                "days_a_week", "Days", "The weekly goal. Missing a day loses nothing.", _DAYS
            ),
            switch(
                "Keep days off",
                "Then play on further days of a week earns nothing.",
                plan.keeps_days_off,
                self._setter("keeps_days_off"),
            ),
            self._choice(
                "rest_every_minutes",
                "Rest after",
                "Minutes of play. The rest comes between songs.",
                _REST_EVERY,
            ),
            self._choice(
                "rest_seconds", "Rest for", "Also the length of an offered break.", _REST_SECONDS
            ),
        ]

    def _gestures(self) -> list[Option]:
        gestures = self._calibrated or self._player.profile.gestures
        shares = self._plan.shares_of(gestures)
        return [
            choice(
                title(gesture),
                f"About {shares.get(gesture, 0) / sum(shares.values()):.0%} of a day's notes.",
                _SHARES,
                shares.get(gesture, 0),
                partial(self._set_share, shares, gesture),
            )
            for gesture in gestures
        ]

    def _holds(self) -> list[Option]:
        plan = self._plan
        middle = (plan.least_effort + plan.most_effort) // 2
        of_calibration = "% of the calibrated strength."
        return [
            self._choice("hold_seconds", "Hold time", "For hold, gentle and firm notes.", _HOLDS),
            self._choice(
                "least_effort",
                "Least effort",
                f"Gentle notes ask for {plan.least_effort} to {middle}{of_calibration}",
                _EFFORTS,
            ),
            self._choice(
                "most_effort",
                "Most effort",
                f"Firm notes ask for {middle} to {plan.most_effort}{of_calibration}",
                _EFFORTS,
            ),
        ]

    def _difficulty(self) -> list[Option]:
        plan = self._plan
        easiest, hardest = (
            Difficulty(step).describe().capitalize() + "." for step in (plan.easiest, plan.hardest)
        )
        return [
            self._choice("easiest", "Easiest", easiest, _STEPS),
            self._choice("hardest", "Hardest", hardest, _STEPS),
            switch(
                "Open all songs",
                "And all levels and places. Otherwise they open one by one.",
                plan.all_levels_open,
                self._setter("all_levels_open"),
            ),
        ]

    def _choice(self, name: str, label: str, help: str, words: dict[Any, str]) -> Option:
        now = getattr(self._plan, name)
        if now not in words:  # it was set from a terminal
            shown = f"{now} {self._plan.unit}" if name == "amount" else fields.words(name, now)
            words = words | {now: shown}
            numbers = sorted(value for value in words if value is not None)
            order = [None, *numbers] if next(iter(words)) is None else [*numbers, None]
            words = {value: words[value] for value in order if value in words}
        return choice(label, help, words, now, self._setter(name))

    def _setter(self, name: str) -> Callable[[Any], None]:
        return lambda value: self._save(**{name: value})

    def _set_unit(self, unit: Unit) -> None:
        if unit is not self._plan.unit:
            self._save(unit=unit, amount=USUAL_AMOUNTS[unit])

    def _set_share(self, shares: dict[str, int], gesture: str, share: int) -> None:
        if not share and list(shares) == [gesture]:
            raise ValueError("Keep at least one gesture.")
        stored = self._player.plan
        self._save(shares=stored.shares | stored.shares_of(tuple(shares)) | {gesture: share})

    def _save(self, **changes: Any) -> None:
        self._player.history.change_plan(**changes)
