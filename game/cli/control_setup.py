"""The options of `flexbeat control` that say what gestures do."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import click

from calibration.profiles.bindings import MAX_IDLE_SECONDS, Bindings, Setup, Wake
from calibration.profiles.records import Arm, Profile
from game.cli.options import warn
from game.control.setups import (
    DEFAULT_PRESET,
    POINTING_PRESET,
    PRESETS,
    Setups,
    fitted,
    parse_bindings,
    preset,
    shortfall,
    turning_off,
    turning_on,
    usual_wake,
    with_preset,
)
from game.system.key_output.actions import ALONE, action_title
from gestures.errors import FlexbeatError
from gestures.recognition.commands.wake import Pattern
from gestures.recognition.model import Model

_OPTIONS = (
    click.option("--setup", "name", metavar="NAME", help="One of the player's saved set-ups."),
    click.option(
        "--map",
        "maps",
        multiple=True,
        metavar="GESTURE=KEY",
        help="Repeat it. KEY may end in :hold (the default), :tap, :toggle or :repeat.",
    ),
    click.option("--preset", "keys", type=click.Choice(list(PRESETS)), help="A set of keys."),
    click.option(
        "--wake", metavar="GESTURE", help="The gesture that turns keys on, when it is repeated."
    ),
    click.option("--no-wake", is_flag=True, help="Turn keys on after a countdown."),
    click.option(
        "--wake-pattern",
        "pattern",
        type=click.Choice(["quick", "slow"]),
        help="Two quick moves, or holds up to 5 s apart (default: what suits the sensors).",
    ),
    click.option(
        "--idle",
        type=click.FloatRange(0, MAX_IDLE_SECONDS),
        metavar="SECONDS",
        help="Keys go off after so long unused (default: what suits the keys; 0 is never).",
    ),
    click.option("--point/--no-point", default=None, help="Move the pointer with the arm."),
    click.option("--invert", is_flag=True, help="Swap the pointer's up and down."),
    click.option(
        "--careful/--no-careful",
        default=None,
        help="Ignore gestures that do not look meant (the default).",
    ),
)


def setup_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """They are the fields of `SetupChoices`."""
    for option in reversed(_OPTIONS):
        command = option(command)
    return command


@dataclass(frozen=True)
class SetupChoices:
    name: str | None
    maps: tuple[str, ...]
    keys: str | None
    wake: str | None
    no_wake: bool
    pattern: str | None
    idle: float | None
    point: bool | None
    invert: bool
    careful: bool | None

    def setup(
        self, gestures: Sequence[str], player: Profile | None, *, has_keys: bool, is_at_risk: bool
    ) -> Setup:
        """The saved keys are used only if they are named, or if there are no others.

        `is_at_risk` says that a live arm will press real keys, and that nobody asked for a
        countdown. Only then does a bare `--map` get a wake gesture that it did not ask for.
        """
        saved, name = self._saved(gestures, player, has_keys=has_keys), self.keys
        if not (saved or name or self.maps):
            name = DEFAULT_PRESET
        setup = saved if saved and (self.name or not (name or self.maps)) else Setup()
        wake = saved.wake if saved else None
        if self._asks_for_wake or (has_keys and (name or (is_at_risk and not saved))):
            wake = wake or usual_wake(player)
        setup = replace(setup, wake=self._wake(wake, gestures))
        mapped = parse_bindings(self.maps, gestures)
        if name is not None:
            left_arm = player is not None and player.arm is Arm.LEFT
            setup = self._with_keys(setup, name, gestures, mapped, left_arm=left_arm)
            if has_keys and (lack := shortfall(name, setup.bindings)):
                warn(lack)
        points = self.keys == POINTING_PRESET if self.keys else setup.pointing.is_on
        pointing = replace(
            setup.pointing,
            is_on=has_keys and (points if self.point is None else self.point),
            is_inverted=setup.pointing.is_inverted != self.invert,
        )
        is_careful = setup.is_careful if self.careful is None else self.careful
        keys = setup.bindings | mapped if has_keys else {}
        return fitted(Setup(keys, setup.wake, pointing, is_careful), gestures)

    def _with_keys(
        self, setup: Setup, name: str, gestures: Sequence[str], mapped: Bindings, *, left_arm: bool
    ) -> Setup:
        """Those of a preset, and a wake gesture that they can spare if it has none yet."""
        wake = setup.wake
        if wake is not None and not wake.gesture:
            free = [gesture for gesture in gestures if gesture not in mapped] or gestures
            wake = with_preset(setup, name, free, left_arm=left_arm).wake
        gesture = wake.gesture if wake else None
        if self.wake and not self.keys:  # a gesture that was asked for beats keys that were not
            gestures = [each for each in gestures if each != gesture] or gestures
        keys = preset(name, gestures, left_arm=left_arm, wake=gesture)
        return replace(setup, bindings=keys, wake=wake)

    @property
    def _asks_for_wake(self) -> bool:
        return (self.wake, self.pattern, self.idle) != (None, None, None)

    def _saved(
        self, gestures: Sequence[str], player: Profile | None, *, has_keys: bool
    ) -> Setup | None:
        if self.name is None:
            return (
                Setups(player, gestures).current if has_keys and player and player.setups else None
            )
        if player is None:
            raise click.UsageError("--setup needs --profile, as set-ups belong to a player.")
        return Setups(player, gestures)[self.name]

    def _wake(self, usual: Wake | None, gestures: Sequence[str]) -> Wake | None:
        if self.no_wake and self._asks_for_wake:
            raise click.UsageError("--no-wake does not go with --wake, --wake-pattern or --idle.")
        if usual is None or self.no_wake:
            return None
        if self.idle is not None and math.isnan(self.idle):
            raise click.UsageError("--idle needs a number of seconds.")
        return replace(
            usual,
            gesture=usual.gesture if self.wake is None else _gesture_named(self.wake, gestures),
            is_slow=usual.is_slow if self.pattern is None else self.pattern == "slow",
            idle_seconds=usual.idle_seconds if self.idle is None else self.idle,
        )


def _gesture_named(name: str, gestures: Sequence[str]) -> str:
    for gesture in gestures:
        if gesture.casefold() == name.strip().casefold():
            return gesture
    raise FlexbeatError(f"--wake {name}: give one of the gestures {', '.join(gestures)}.")


def describe(setup: Setup, model: Model) -> str:
    keys = ", ".join(
        f"{gesture} = {action_title(each.action)}"
        if each.action in ALONE
        else f"{gesture} = {action_title(each.action)} ({each.mode})"
        for gesture, each in setup.bindings.items()
    )
    if setup.wake is None:
        return keys
    on = turning_on(setup.wake.gesture, Pattern.of(model, setup.wake.is_slow))
    return f"{keys}\nKeys are off. {on} Keep still before and after. {turning_off(setup)}"
