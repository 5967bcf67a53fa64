"""How a set-up wakes, how it points, and how careful it is."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from calibration.profiles.bindings import Setup, Wake
from calibration.profiles.records import Reach
from game.control.setups import Setups
from game.session.player import Player
from game.system.key_output.actions import action_title
from game.ui.options_screen import OptionsScreen
from game.ui.screen import Action, Context
from game.ui.widgets.options import Option, choice, options_by_gesture, switch
from gestures.vocabulary import title

_IDLE = {10.0: "10 seconds", 30.0: "30 seconds", 60.0: "1 minute", 300.0: "5 minutes"}
_IDLE |= {1800.0: "30 minutes", 0.0: "Never"}
_SPEEDS = {10.0: "Very slow", 16.0: "Slow", 25.0: "Medium", 40.0: "Fast", 60.0: "Very fast"}
_STEADINESS = {0.03: "Light", 0.06: "Medium", 0.1: "Strong", 0.16: "Very strong"}


class SetupSettingsScreen(OptionsScreen):
    def __init__(
        self,
        context: Context,
        player: Player,
        gestures: Sequence[str],
        done: Action,
        *,
        has_motion: bool,
    ) -> None:
        super().__init__(context, "Waking and pointing", done)
        self._player, self._gestures, self._has_motion = player, gestures, has_motion

    def pages(self) -> dict[str, list[Option]]:
        setups = Setups(self._player.profile, self._gestures)

        def change(**changes: object) -> None:
            self._player.save(setups.changing(replace(setups.current, **changes)))  # type: ignore[arg-type]

        return {
            "Waking": options_by_gesture(Reach.SETTINGS, *self._waking(setups.current, change)),
            "Pointing": options_by_gesture(Reach.SETTINGS, *self._pointing(setups.current, change)),
        }

    def _waking(self, setup: Setup, change: Callable[..., None]) -> list[Option]:
        wake, names = setup.wake, {"": "None"} | {g: title(g) for g in self._gestures}

        def choose(gesture: str) -> None:
            change(wake=replace(wake or Wake(""), gesture=gesture) if gesture else None)

        def set_field(name: str, value: object) -> None:
            change(wake=replace(wake or Wake(""), **{name: value}))  # type: ignore[arg-type]

        about = "Make it twice, with a still arm before and after, to turn keys on."
        options = [choice("Wake gesture", about, names, wake.gesture if wake else "", choose)]
        if wake is not None:
            quick = "Two quick moves, about a second apart."
            slow = "Hold it for a second or more, relax, and hold it again within 5 seconds."
            key = setup.bindings.get(wake.gesture)
            shared = (
                key and f"Then two quick presses of {action_title(key.action)} can turn keys off."
            )
            patterns = {False: "Quick", True: "Slow"}
            options += [
                choice(
                    "Pattern",
                    slow if wake.is_slow else quick,
                    patterns,
                    wake.is_slow,
                    partial(set_field, "is_slow"),
                ),
                switch(
                    "It also turns keys off",
                    shared or "Make it twice again when you have finished.",
                    wake.turns_off,
                    partial(set_field, "turns_off"),
                ),
                choice(
                    "Keys go off by themselves",
                    "After this long without a gesture.",
                    _IDLE,
                    wake.idle_seconds,
                    partial(set_field, "idle_seconds"),
                ),
            ]
        about = "Unclear gestures press nothing. Switch it off if yours are missed."
        careful = switch(
            "Ignore daily life", about, setup.is_careful, lambda on: change(is_careful=on)
        )
        return [*options, careful]

    def _pointing(self, setup: Setup, change: Callable[..., None]) -> list[Option]:
        now = setup.pointing

        def setter(name: str) -> Callable[[object], None]:
            return lambda value: change(pointing=replace(now, **{name: value}))  # type: ignore[arg-type]

        about = "The pointer follows your arm. Give one gesture Left click."
        about = (
            about if self._has_motion else "This device has no motion sensor, so this does nothing."
        )
        steady = "Stronger hides more tremor, and follows more slowly."
        swap = "For when the band is on the other way up."
        return [
            switch("Point with the arm", about, now.is_on, setter("is_on")),
            choice("Speed", "How far the pointer goes.", _SPEEDS, now.speed, setter("speed")),
            choice("Steadiness", steady, _STEADINESS, now.steadiness, setter("steadiness")),
            switch("Swap up and down", swap, now.is_inverted, setter("is_inverted")),
        ]
