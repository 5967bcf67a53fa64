"""The options of `flexbeat control` that say what gestures do."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import click

from calibration.profiles.bindings import MAX_IDLE_SECONDS, USUAL_IDLE_SECONDS, Setup, Wake
from calibration.profiles.records import Arm, Profile
from game.cli.options import warn
from game.control.bindings import DEFAULT_PRESET, POINTING_PRESET, PRESETS, parse_bindings, preset
from game.control.setups import Setups
from game.system.key_output.actions import ALONE, LOCK, action_title
from gestures.errors import FlexbeatError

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
        "--wake", metavar="GESTURE", help="Start locked. Making it twice turns keys on or off."
    ),
    click.option("--no-wake", is_flag=True, help="Leave out the set-up's wake gesture."),
    click.option(
        "--wake-pattern",
        "pattern",
        type=click.Choice(["quick", "slow"]),
        help="Two quick moves (the default), or two holds up to 5 s apart.",
    ),
    click.option(
        "--idle",
        type=click.FloatRange(0, MAX_IDLE_SECONDS),
        metavar="SECONDS",
        help=f"Lock after so long with no command (default: {USUAL_IDLE_SECONDS:g}; 0 is never).",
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

    def setup(self, gestures: Sequence[str], player: Profile | None, *, has_keys: bool) -> Setup:
        """The saved set-up is used only if it is named, or if the keys come from nowhere else."""
        left_arm, has_own = player is not None and player.arm is Arm.LEFT, self.keys or self.maps
        wake_gesture, setup = self._wake_gesture(gestures), Setup()
        if self.name is not None:
            if player is None:
                raise click.UsageError("--setup needs --profile, as set-ups belong to a player.")
            setup = Setups(player, gestures)[self.name]
        elif has_keys and not has_own and player and (player.setups or player.bindings is not None):
            setup = Setups(player, gestures).current
        elif not has_own:
            setup = Setup(preset(DEFAULT_PRESET, gestures, left_arm=left_arm, wake=wake_gesture))
        keys, wake = setup.bindings, self._wake(setup.wake, wake_gesture)
        if self.keys is not None:
            keys = preset(
                self.keys, gestures, left_arm=left_arm, wake=wake.gesture if wake else None
            )
        saved = Setups(player, gestures) if player and player.setups else None
        if has_keys and saved and saved.current.wake and not (wake or self.no_wake or self.name):
            warn(f"There is no wake gesture in this run. Add --wake, or --setup {saved.name!r}.")
        keys = keys | parse_bindings(self.maps, gestures)
        points = self.keys == POINTING_PRESET if self.keys else setup.pointing.is_on
        pointing = replace(
            setup.pointing,
            is_on=has_keys and (points if self.point is None else self.point),
            is_inverted=setup.pointing.is_inverted != self.invert,
        )
        is_careful = setup.is_careful if self.careful is None else self.careful
        return Setup(keys if has_keys else {}, wake, pointing, is_careful)

    def _wake_gesture(self, gestures: Sequence[str]) -> str | None:
        if self.wake is None:
            return None
        if self.no_wake:
            raise click.UsageError("Give --wake or --no-wake, not both.")
        for gesture in gestures:
            if gesture.casefold() == self.wake.strip().casefold():
                return gesture
        raise FlexbeatError(f"--wake {self.wake}: give one of the gestures {', '.join(gestures)}.")

    def _wake(self, saved: Wake | None, gesture: str | None) -> Wake | None:
        wake = replace(saved or Wake(""), gesture=gesture) if gesture else saved
        if wake is None or self.no_wake:
            if self.pattern is not None or self.idle is not None:
                raise click.UsageError("--wake-pattern and --idle need --wake GESTURE.")
            return None
        if self.idle is not None and math.isnan(self.idle):
            raise click.UsageError("--idle needs a number of seconds.")
        return replace(
            wake,
            is_slow=wake.is_slow if self.pattern is None else self.pattern == "slow",
            idle_seconds=wake.idle_seconds if self.idle is None else self.idle,
        )


def describe(setup: Setup) -> str:
    keys = (
        f"{gesture} = {action_title(each.action)}" + f" ({each.mode})" * (each.action not in ALONE)
        for gesture, each in setup.bindings.items()
    )
    lines = [", ".join(keys)]
    if wake := setup.wake:
        how = f"Hold {wake.gesture} twice" if wake.is_slow else f"Make {wake.gesture} twice"
        lines.append(f"Keys are off. {how}, with a still arm before and after, to turn them on.")
        shared = setup.bindings.get(wake.gesture)
        if wake.turns_off and shared and shared.action != LOCK:
            lines.append(f"Turning them off that way also presses {action_title(shared.action)}.")
    return "\n".join(lines)
