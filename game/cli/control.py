"""`flexbeat control`."""

import json
import time
from contextlib import closing, suppress
from dataclasses import asdict

import click

from calibration.profiles.bindings import Bindings
from calibration.profiles.records import Arm, PlayerSettings, Profile
from calibration.profiles.store import Store
from game.activities.headless import calibrated_on
from game.cli.launch import (
    ending_on_signals,
    mention_mac_permission,
    model_for,
    source_for,
    spec_or_usual,
)
from game.cli.options import SOURCE_HELP, reading_options, sensitivity_option, warn
from game.control.bindings import PRESETS, in_use, parse_bindings, preset
from game.control.controller import Controller
from game.control.session import ControlSession, simulate_gestures
from game.session.link import Link
from game.system.key_output.actions import action_title
from game.system.key_output.keyboard import COUNTDOWN_SECONDS
from gestures.clock import Clock, ManualClock
from gestures.errors import FlexbeatError
from gestures.listening import POLL_SECONDS, require_rest
from gestures.recognition.decoding.decoder import DEFAULT_SENSITIVITY
from gestures.recognition.events import GestureEvent
from gestures.recognition.model import Model
from gestures.recordings.read_options import ReadOptions
from gestures.sources.base import State
from gestures.sources.probing import await_signal, raise_if_unreachable

_FAST_STEP_SECONDS = 0.05


@click.command()
@click.option("--profile", metavar="NAME", help="This player's gestures, and their saved keys.")
@click.option("--model", "model_file", metavar="MODEL", help="This model's gestures.")
@click.option(
    "--map",
    "maps",
    multiple=True,
    metavar="GESTURE=KEY",
    help="Repeat it. KEY may end in :hold (the default), :tap, :toggle or :repeat.",
)
@click.option("--preset", "preset_name", type=click.Choice(list(PRESETS)), help="A set of keys.")
@click.option("--source", metavar="SOURCE", help=SOURCE_HELP)
@click.option(
    "--countdown",
    type=click.FloatRange(0, 600),
    default=COUNTDOWN_SECONDS,
    help=f"Seconds before keys go on (default: {COUNTDOWN_SECONDS:g}).",
)
@click.option("--dry-run", is_flag=True, help="Press nothing; print what would be pressed.")
@click.option(
    "--json", "as_json", is_flag=True, help="Press nothing; print gestures as JSON lines."
)
@sensitivity_option
@reading_options
def control(
    profile: str | None,
    model_file: str | None,
    maps: tuple[str, ...],
    preset_name: str | None,
    source: str | None,
    countdown: float,
    dry_run: bool,
    as_json: bool,
    sensitivity: float | None,
    read_options: ReadOptions,
) -> None:
    """Turn gestures into key presses and mouse actions for other programs."""
    if profile is not None and model_file is not None:
        raise click.UsageError("Give --profile or --model, not both.")
    spec, player, is_printed = spec_or_usual(source), None, dry_run or as_json
    model, imitate = Model.load(model_file) if model_file is not None else None, True
    if profile is not None:
        with Store() as store:
            player = store.profile_named(profile)
            model, imitate = model_for(store, player, spec)
    is_fast = is_printed and spec.startswith(("sim", "replay"))
    clock: Clock = ManualClock() if is_fast else time.perf_counter
    link = Link(source_for(spec, clock, model, read_options, imitate=imitate), clock)
    if model is None:
        if link.simulator is None:
            raise FlexbeatError("Control needs a recogniser. Give --profile or --model.")
        model = calibrated_on(link.simulator)
    require_rest(model)
    usual = player.sensitivity if player else DEFAULT_SENSITIVITY
    link.recognise_with(model, usual if sensitivity is None else sensitivity)
    bindings = _bindings(model, player, preset_name, maps)
    if not as_json:
        shown = (f"{g} = {action_title(b.action)} ({b.mode})" for g, b in bindings.items())
        click.echo("Simulated. " * link.simulated + ", ".join(shown), err=True)
    mention_mac_permission()
    with ending_on_signals(), suppress(KeyboardInterrupt):
        if is_printed:
            _print(link, Bindings() if as_json else bindings, as_json=as_json)
        else:
            _press(link, bindings, countdown, player)


def _bindings(
    model: Model, player: Profile | None, name: str | None, maps: tuple[str, ...]
) -> Bindings:
    left_arm = player is not None and player.arm is Arm.LEFT
    if name is None and not maps:
        return in_use(player.bindings if player else None, model.gestures, left_arm=left_arm)
    base = preset(name, model.gestures, left_arm=left_arm) if name else {}
    return base | parse_bindings(maps, model.gestures)


def _press(link: Link, bindings: Bindings, countdown: float, player: Profile | None) -> None:
    # Imported here, so that commands without a window start quickly.
    from game.control.window import run_with_window
    from game.ui.widgets.icons import GestureIcons

    assert link.model is not None
    icons = GestureIcons(link.model.gestures, player is not None and player.arm is Arm.LEFT)
    with closing(ControlSession(bindings, link, countdown)) as session:
        run_with_window(session, icons, player.settings if player else PlayerSettings(), warn)


class _Printer:
    def __init__(self, clock: Clock) -> None:
        self._clock, self._began = clock, clock()

    def set_key(self, key: str, down: bool) -> None:
        click.echo(f"{self._clock() - self._began:.2f} {'down' if down else 'up'} {key}")

    def move(self, right: int, down: int) -> None:
        click.echo(f"{self._clock() - self._began:.2f} move {right} {down}")

    def tell(self, events: list[GestureEvent]) -> None:
        for event in events:
            facts = asdict(event) | {"time": event.time - self._began}
            rounded = {k: round(v, 3) if isinstance(v, float) else v for k, v in facts.items()}
            click.echo(json.dumps(rounded, ensure_ascii=False))


def _print(link: Link, bindings: Bindings, *, as_json: bool) -> None:
    """A simulated player makes each gesture once, and that is the end."""
    assert link.model is not None
    with link.source:
        await_signal(link.source)
        printer = _Printer(link.clock)
        controller = Controller(bindings, printer, countdown=0)
        end = simulate_gestures(link, link.model.gestures) if link.simulated else float("inf")
        warned = ""
        try:
            while link.source.status.state is not State.FINISHED and link.clock() < end:
                raise_if_unreachable(link.source, 0)
                if isinstance(link.clock, ManualClock):
                    link.clock.advance(_FAST_STEP_SECONDS)
                else:
                    time.sleep(POLL_SECONDS)
                printer.tell(controller.update(link.poll().decisions, link.clock()) * as_json)
                if link.unit_warning not in ("", warned):
                    warn(warned := link.unit_warning)
        finally:
            printer.tell(controller.finish() * as_json)
