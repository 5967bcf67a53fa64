"""How a set-up wakes, how it points, and how careful it is."""

from collections.abc import Callable
from dataclasses import replace

from calibration.profiles.bindings import Setup, Wake
from calibration.profiles.records import Reach
from game.control.controller import usual_idle_seconds
from game.control.setups import Setups, duration, usual_wake
from game.session.player import Player
from game.system.key_output.actions import action_title
from game.ui.options_screen import OptionsScreen
from game.ui.screen import Action, Context
from game.ui.widgets.options import Option, choice, options_by_gesture, switch
from gestures.recognition.commands.wake import Pattern
from gestures.recognition.model import Model
from gestures.vocabulary import title

_IDLE = {each: duration(each) for each in (10.0, 30.0, 60.0, 180.0, 300.0, 1800.0)} | {0.0: "Never"}
_PATTERNS = {
    Pattern.TWO_MOVES: "Two quick moves, about a second apart.",
    Pattern.TWO_HOLDS: "Hold it for a second or more, relax, and hold it again within 5 seconds.",
    Pattern.THREE_HOLDS: "Hold it for a second or more, three times, up to 5 seconds apart.",
}
_SPEEDS = {10.0: "Very slow", 16.0: "Slow", 25.0: "Medium", 40.0: "Fast", 60.0: "Very fast"}
_STEADINESS = {0.03: "Light", 0.06: "Medium", 0.1: "Strong", 0.16: "Very strong"}


class SetupSettingsScreen(OptionsScreen):
    def __init__(
        self,
        context: Context,
        player: Player,
        model: Model,
        done: Action,
        *,
        has_motion: bool,
    ) -> None:
        super().__init__(context, "Waking and pointing", done)
        self._player, self._model, self._has_motion = player, model, has_motion

    def pages(self) -> dict[str, list[Option]]:
        setups = Setups(self._player.profile, self._model.gestures)

        def change(**changes: object) -> None:
            self._player.save(setups.changing(replace(setups.current, **changes)))  # type: ignore[arg-type]

        return {
            "Waking": options_by_gesture(Reach.SETTINGS, *self._waking(setups.current, change)),
            "Pointing": options_by_gesture(Reach.SETTINGS, *self._pointing(setups.current, change)),
        }

    def _waking(self, setup: Setup, change: Callable[..., None]) -> list[Option]:
        wake, names = setup.wake, {"": "None"} | {g: title(g) for g in self._model.gestures}

        def choose(gesture: str) -> None:
            usual = wake or usual_wake(self._player.profile)
            change(wake=replace(usual, gesture=gesture) if gesture else None)

        about = "Repeat it, with a still arm before and after, to turn keys on."
        options = [choice("Wake gesture", about, names, wake.gesture if wake else "", choose)]
        if wake is not None:
            options += self._wake_options(
                setup, wake, lambda **new: change(wake=replace(wake, **new))
            )
        about = "Unclear gestures press nothing. Switch it off if yours are missed."
        careful = switch(
            "Ignore daily life", about, setup.is_careful, lambda on: change(is_careful=on)
        )
        return [*options, careful]

    def _wake_options(self, setup: Setup, wake: Wake, change: Callable[..., None]) -> list[Option]:
        """A usual value is kept as None, so that it goes on suiting other sensors and keys."""
        pattern, usual_pattern = Pattern.of(self._model, wake.is_slow), Pattern.of(self._model)
        usual_idle, how = usual_idle_seconds(setup), _PATTERNS[pattern]
        if usual_pattern.is_slow and not pattern.is_slow:
            how = "Two quick moves. With so few sensors, daily life often makes them too."

        def set_slow(is_slow: bool) -> None:
            change(is_slow=is_slow or (False if usual_pattern.is_slow else None))

        def set_idle(seconds: float) -> None:
            change(idle_seconds=None if seconds == usual_idle else seconds)

        off = "Do the same again when you have finished."
        if setup.has_key(wake.gesture):
            key = action_title(setup.bindings[wake.gesture].action)
            off = f"Not while it presses {key}. Choose a wake gesture that has no key."
        idle, when = wake.idle_seconds, "After this long without a gesture."
        if idle is None:
            idle = usual_idle
            when = "After this long without a gesture, or sooner if the arm is busy."
        return [
            choice("Pattern", how, {False: "Quick", True: "Slow"}, pattern.is_slow, set_slow),
            switch(
                "It also turns keys off", off, setup.wake_turns_off, lambda on: change(turns_off=on)
            ),
            choice("Keys go off by themselves", when, _IDLE, idle, set_idle),
        ]

    def _pointing(self, setup: Setup, change: Callable[..., None]) -> list[Option]:
        now = setup.pointing

        def setter(name: str) -> Callable[[object], None]:
            return lambda value: change(pointing=replace(now, **{name: value}))  # type: ignore[arg-type]

        about = "The pointer follows your arm. Give one gesture Left click."
        if not self._has_motion:
            about = "This device has no motion sensor, so this does nothing."
        steady = "Stronger hides more tremor, and follows more slowly."
        swap = "For when the band is on the other way up."
        return [
            switch("Point with the arm", about, now.is_on, setter("is_on")),
            choice("Speed", "How far the pointer goes.", _SPEEDS, now.speed, setter("speed")),
            choice("Steadiness", steady, _STEADINESS, now.steadiness, setter("steadiness")),
            switch("Swap up and down", swap, now.is_inverted, setter("is_inverted")),
        ]
