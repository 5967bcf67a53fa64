"""The therapist's plan for one player."""

import math
from abc import abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from calibration.profiles import fields
from calibration.profiles.history import LOCKED
from calibration.profiles.plan import (
    EASIEST,
    HARDEST,
    LARGEST_GAME_SHARE,
    LARGEST_SHARE,
    USUAL_AMOUNTS,
    Unit,
)
from calibration.profiles.records import Reach
from game.menus.settings_screen import HELP, VALUES
from game.session.difficulty import Difficulty
from game.session.mix import Part, portions
from game.session.player import Player
from game.ui.notice_screen import Choice
from game.ui.options_screen import OptionsScreen
from game.ui.screen import Action, Context, GestureUse
from game.ui.sentences_screen import SentencesScreen
from game.ui.widgets.button import by_gesture
from game.ui.widgets.options import Option, choice, options_by_gesture, switch
from gestures.vocabulary import title

_REPETITIONS = (*range(10, 60, 10), *range(75, 225, 25), *range(250, 550, 50), 600, 800, 1000)
_MINUTES = (2, 3, 5, 8, 10, 12, 15, 20, 25, 30, 40, 50, 60)
_REST_EVERY = (1, 2, 3, 5, 8, 10, 15, 20, None)
_REST_SECONDS = (10, 20, 30, 45, 60, 90, 120, 180)
_HOLDS = (None, 1.0, 1.5, 2.0, 3.0, 4.0, 5.0, 6.0, 8.0, 10.0)
_DAYS, _EFFORTS, _STEPS = range(1, 8), range(20, 190, 10), range(EASIEST, HARDEST + 1)
_PARTS = ("Leave out", "1 part", *(f"{n} parts" for n in range(2, LARGEST_GAME_SHARE + 1)))
_SHARES = dict(enumerate(_PARTS[: LARGEST_SHARE + 1]))
_GAMES_A_PAGE = 6
_DAYS_APART = (None, 1, 2, 3, 5, 7, 10, 14, 21, 28, 42, 56, 90)
_SETTINGS = {
    "Playing": ("notes_wait", "sensitivity"),
    "Menus": ("menus", "scan_seconds", "reach"),
    "Look": ("calm", "high_contrast", "large_text", "reduced_motion"),
    "Layout": ("side", "notes_come"),
}


class _PlanPages(OptionsScreen):
    """At a home that may not change the plan, they only show it."""

    gesture_use = GestureUse.TRYING  # the player's arm must not close it under the therapist

    def __init__(self, context: Context, heading: str, player: Player, done: Action) -> None:
        super().__init__(context, heading, done)
        self._player = player

    @abstractmethod
    def rows(self) -> dict[str, list[Option]]: ...

    def pages(self) -> dict[str, list[Option]]:
        self._player.reload()  # the plan's settings apply at once
        self._plan, self._is_locked = self._player.plan, self._player.history.is_locked()
        return {
            name: [replace(row, is_fixed=row.is_fixed or self._is_locked) for row in rows]
            for name, rows in self.rows().items()
            if rows
        }

    def footnote(self) -> str:
        return LOCKED if self._is_locked else super().footnote()

    def _save(self, **changes: Any) -> None:
        self._player.history.change_plan(**changes)


class PlanSettingsScreen(_PlanPages):
    """The player's settings that the plan may choose for them, and who may change the plan."""

    def rows(self) -> dict[str, list[Option]]:
        pages = {page: list(map(self._setting, names)) for page, names in _SETTINGS.items()}
        allowing = switch(
            fields.label(fields.HOME_MAY_CHANGE),
            "Otherwise a linked home can only look at it. Only the clinic sets this.",
            self._plan.home_may_change,
            lambda is_on: self._save(home_may_change=is_on),
        )
        return pages | {"At home": [replace(allowing, is_fixed=self._player.history.is_at_home())]}

    def _setting(self, name: str) -> Option:
        values = {None: "Player's choice"} | VALUES.get(name, {True: "On", False: "Off"})
        if (now := getattr(self._plan, name)) not in values:  # it was set from a terminal
            values[now] = fields.words(name, now)
        row = choice(fields.label(name), HELP[name], values, now, lambda v: self._save(**{name: v}))
        # As in Settings, no gesture changes how the menus are worked, or gives gestures more.
        return row if name in ("menus", "reach") else replace(row, reach=Reach.PLAN)


class PlanScreen(_PlanPages):
    """`templates` opens them, and is told the way back."""

    def __init__(
        self,
        context: Context,
        player: Player,
        gestures: tuple[str, ...],
        done: Action,
        mix: Callable[[], list[Part]],
        templates: Callable[[Action], None],
    ) -> None:
        super().__init__(context, f"Plan for {player.profile.name}", player, done)
        self._calibrated, self._read_mix, self._templates = gestures, mix, templates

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
        fixed = [history.why_fixed(each.field, each.value) for each in conflicts]
        said += dict.fromkeys(filter(None, fixed))
        ending = None
        if not all(fixed):
            said.append("Set a value again to end its conflict, or keep the values that apply now.")
            ending = ("Keep these values", keep)
        SentencesScreen(self.context, "Two computers disagree", said, self.show, ending).show()

    def further(self) -> list[Choice]:
        heading = f"Settings in {self._player.profile.name}'s plan"
        settings = PlanSettingsScreen(self.context, heading, self._player, self.show)
        templates = [] if self._is_locked else [("Templates", partial(self._templates, self.show))]
        return [("Settings", by_gesture(settings.show, Reach.PLAN)), *templates]

    def rows(self) -> dict[str, list[Option]]:
        games = self._games()
        pages = {
            "Each day": self._each_day(),
            "Which games": games[:_GAMES_A_PAGE],
            "More games": games[_GAMES_A_PAGE:],
            "Gestures": self._gestures(),
            "Holds and effort": self._holds(),
            "Difficulty": self._difficulty(),
            "Tests": [self._test("motion"), self._test("target")],
        }
        return {name: options_by_gesture(Reach.PLAN, *rows) for name, rows in pages.items()}

    def _each_day(self) -> list[Option]:
        plan, row = self._plan, self._row
        units = {unit: unit.title() for unit in Unit}
        counted = "A repetition is a move that was really made, hit or not."
        amounts = _MINUTES if plan.unit is Unit.MINUTES else _REPETITIONS
        return [
            choice("Goal in", counted, units, plan.unit, self._set_unit),
            row("amount", "Songs and games follow each other until it is met.", amounts),
            row("days_a_week", "The weekly goal. Missing a day loses nothing.", _DAYS),
            row("keeps_days_off", "Then play on further days of a week earns nothing."),
            row(
                "rest_every_minutes", "Minutes of play. The rest comes between songs.", _REST_EVERY
            ),
            row("rest_seconds", "Also the length of an offered break.", _REST_SECONDS),
        ]

    def _games(self) -> list[Option]:
        mix = self._read_mix()
        return [self._game_row(mix, part) for part in mix]

    def _game_row(self, mix: list[Part], part: Part) -> Option:
        """Automatic stands beside its own share, so that a step never jumps."""
        portion = portions(mix).get(part.id, 0.0)
        if portion:
            help = f"About {portion:.0%} of the time, over several days."
        elif part.chosen is None:
            help = "Not in the plan at present. Giving it a part also opens it."
        else:
            help = "The plan never gives it."
        automatic = f"Automatic: {part.usual}" if part.usual else "Automatic: none"
        values: list[tuple[int | None, str]] = list(enumerate(_PARTS))
        values.insert(max(1, part.usual), (None, automatic))
        apply = partial(self._set_game, mix, part)
        return choice(part.title, help, dict(values), part.chosen, apply)

    def _set_game(self, mix: list[Part], part: Part, share: int | None) -> None:
        is_left_out = (part.usual if share is None else share) == 0
        if is_left_out and list(portions(mix)) == [part.id]:
            raise ValueError("Keep at least one game.")
        games = {game: parts for game, parts in self._player.plan.games.items() if game != part.id}
        self._save(games=games if share is None else games | {part.id: share})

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
        least, most = self._plan.least_effort, self._plan.most_effort
        middle = (least + most) // 2
        gentle = f"Gentle notes ask for {least} to {middle}% of the calibrated strength."
        firm = f"Firm notes ask for {middle} to {most}% of the calibrated strength."
        return [
            self._row("hold_seconds", "For hold, gentle and firm notes.", _HOLDS),
            self._row("least_effort", gentle, _EFFORTS),
            self._row("most_effort", firm, _EFFORTS),
        ]

    def _difficulty(self) -> list[Option]:
        plan, row = self._plan, self._row
        return [
            row("easiest", f"{Difficulty(plan.easiest).describe().capitalize()}.", _STEPS),
            row("hardest", f"{Difficulty(plan.hardest).describe().capitalize()}.", _STEPS),
            row(
                "all_levels_open",
                "And all levels, places and games. Otherwise they open one by one.",
            ),
        ]

    def _test(self, kind: str) -> Option:
        history, today = self._player.history, self._player.now().date()
        simulated = not history.days(simulated=False)
        help = "When it is due, it comes before any other play. It has not been taken yet."
        if last := history.last_taken(f"{kind}-test", today, simulated=simulated):
            help = f"When it is due, it comes before any other play. Last taken: {last}."
            if simulated:
                help = f"When it is due, it comes before any other play. Last simulated: {last}."
        if 0 in self._plan.shares.values():
            help = "It also asks for gestures that the plan leaves out, so that days compare."
        return self._row(f"{kind}_test_days", help, _DAYS_APART)

    def _row(self, name: str, help: str, values: Sequence[float | None] = ()) -> Option:
        """With no `values` it is a switch."""
        now, apply = getattr(self._plan, name), lambda value: self._save(**{name: value})
        if not values:
            return switch(fields.label(name), help, now, apply)
        if now not in values:  # it was set from a terminal
            none = -math.inf if values[0] is None else math.inf
            values = sorted([*values, now], key=lambda value: none if value is None else value)
        if name == "amount":
            return choice("Goal", help, {n: f"{n} {self._plan.unit}" for n in values}, now, apply)
        words = {value: fields.words(name, value).capitalize() for value in values}
        return choice(fields.label(name), help, words, now, apply)

    def _set_unit(self, unit: Unit) -> None:
        if unit is not self._plan.unit:
            self._save(unit=unit, amount=USUAL_AMOUNTS[unit])

    def _set_share(self, shares: dict[str, int], gesture: str, share: int) -> None:
        if not share and list(shares) == [gesture]:
            raise ValueError("Keep at least one gesture.")
        stored = self._player.plan
        self._save(shares=stored.shares | stored.shares_of(tuple(shares)) | {gesture: share})
