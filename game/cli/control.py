"""`flexbeat control`."""

import json
import time
from collections.abc import Callable
from contextlib import closing, suppress
from dataclasses import asdict
from functools import partial
from typing import Any

import click

from calibration.profiles.bindings import Setup
from calibration.profiles.records import Arm, Pace, PlayerSettings, Profile, Reason
from calibration.profiles.store import Store
from game.cli.control_setup import SetupChoices, describe, setup_options
from game.cli.launch import (
    ending_on_signals,
    mention_mac_permission,
    spec_or_usual,
)
from game.cli.options import reading_options, sensitivity_option, source_option, warn
from game.cli.player_source import clock_for, guest_model, open_for_guest, open_for_player
from game.control.band_check import BandCheck
from game.control.dry_run import Printer, feeds
from game.control.session import Change, ControlSession, open_keyboard
from game.session.live_stream import LiveStream
from game.system.key_output.keyboard import COUNTDOWN_SECONDS
from gestures.errors import FlexbeatError
from gestures.listening import require_rest
from gestures.recognition.decoder import DEFAULT_SENSITIVITY
from gestures.recognition.events import GestureEvent
from gestures.recognition.model import Model
from gestures.recordings.read_options import ReadOptions
from gestures.sources.probing import await_signal
from gestures.vocabulary import REST, title

_PRINTED_CHANGES = {Change.WOKE: "wake", Change.SLEPT: "sleep"}
_Keep = Callable[[Model], None]


@click.command()
@click.option("--profile", metavar="NAME", help="This player's gestures, and their saved keys.")
@click.option("--model", "model_file", metavar="MODEL", help="This model's gestures.")
@setup_options
@source_option
@click.option("--no-band-check", is_flag=True, help="Do not check how a live armband sits.")
@click.option(
    "--countdown",
    type=click.FloatRange(0, 600),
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
    source: str | None,
    no_band_check: bool,
    countdown: float | None,
    dry_run: bool,
    as_json: bool,
    sensitivity: float | None,
    read_options: ReadOptions,
    **choices: Any,
) -> None:
    """Turn gestures into key presses and mouse actions for other programs."""
    model, sensor = guest_model(profile, model_file), ""
    spec, player, is_printed = spec_or_usual(source), None, dry_run or as_json
    clock = clock_for(spec) if is_printed else time.perf_counter
    if profile is None:
        opened, model = open_for_guest(model, spec, clock, read_options)
    else:
        with Store() as store:
            player = store.profile_named(profile)
            opened, stored = open_for_player(store, player, spec, clock, read_options)
        model, sensor = stored.model, stored.sensor
    stream = LiveStream(opened, clock)
    require_rest(model)
    usual = player.sensitivity if player else DEFAULT_SENSITIVITY
    stream.recognise_with(model, usual if sensitivity is None else sensitivity)
    is_at_risk = stream.source.is_live and not is_printed and countdown is None
    setup = SetupChoices(**choices).setup(
        model.gestures, player, has_keys=not as_json, is_at_risk=is_at_risk
    )
    if not as_json:
        words = describe(setup, model)
        click.echo(f"Simulated. {words}" if stream.simulated else words, err=True)
    if setup.pointing.is_on and stream.source.motion_rate is None:
        warn("This source has no motion sensor, so the arm will not move the pointer.")
    is_checked = stream.source.is_live and not no_band_check
    check = _band_check(stream, model, player, sensor) if is_checked else None
    keep = partial(_keep, player, sensor, stream)
    mention_mac_permission()
    with ending_on_signals(), suppress(KeyboardInterrupt):
        if is_printed:
            _print(setup, stream, check, keep, as_json=as_json)
        else:
            wait = COUNTDOWN_SECONDS if countdown is None else countdown
            _press(setup, stream, check, keep, player, wait)


def _band_check(stream: LiveStream, model: Model, player: Profile | None, sensor: str) -> BandCheck:
    if player is not None:
        with Store() as store:
            stored = store.current_model(player, simulated=False, aligned=False, sensor=sensor)
        model = stored.model if stored else model
    what = "how the band sits" if model.statistics.is_ring else "the sensors"
    click.echo(f"Checking {what}. Make each gesture as it is asked for.", err=True)
    return BandCheck(stream, model, is_slow=player is not None and player.pace is Pace.OWN)


def _keep(player: Profile | None, sensor: str, stream: LiveStream, model: Model) -> None:
    """So that the game, and a start with no check, find the band as it is now."""
    if player is not None and stream.source.is_live:
        try:
            with Store() as store:
                store.add_model(player, model, Reason.ALIGNMENT, simulated=False, sensor=sensor)
        except FlexbeatError as error:
            warn(f"What the check found was not saved. {error}")


def _press(
    setup: Setup,
    stream: LiveStream,
    check: BandCheck | None,
    keep: _Keep,
    player: Profile | None,
    countdown: float,
) -> None:
    # Imported here, so that commands without a window start quickly.
    from game.control.window import run_with_window
    from game.ui.widgets.icons import GestureIcons

    assert stream.model is not None
    icons = GestureIcons(stream.model.gestures, player is not None and player.arm is Arm.LEFT)
    settings = player.settings if player else PlayerSettings()
    with open_keyboard(setup) as keyboard:
        session = ControlSession(setup, stream, keyboard, countdown, check=check, aligned=keep)
        with closing(session):
            run_with_window(session, keyboard, icons, settings, warn, partial(click.echo, err=True))


def _print(
    setup: Setup, stream: LiveStream, check: BandCheck | None, keep: _Keep, *, as_json: bool
) -> None:
    printer = Printer(click.echo)
    session = ControlSession(setup, stream, printer, 0, check=check, aligned=keep, performs=False)
    with stream.source:
        await_signal(stream.source)
        began, asked, warned = stream.clock(), None, ""
        try:
            for feed, now in feeds(session):
                printer.now = now - began
                _print_events(session.update(feed, now), began, as_json=as_json)
                for news in session.take_news():
                    if news.words:
                        click.echo(news.words, err=True)
                    elif setup.wake is not None and not as_json:
                        printer.line(_PRINTED_CHANGES[news.change])
                if session.check is not None and session.check.asked not in (None, asked):
                    asked = session.check.asked
                    click.echo(
                        "Relax." if asked == REST else f"Hold {title(asked or '')}.", err=True
                    )
                if (advice := stream.unit_warning or stream.source.status.advice) not in (
                    "",
                    warned,
                ):
                    warn(warned := advice)
        finally:
            _print_events(session.close(), began, as_json=as_json)


def _print_events(events: list[GestureEvent], began: float, *, as_json: bool) -> None:
    for event in events if as_json else ():
        facts = asdict(event) | {"time": event.time - began}
        rounded = {k: round(v, 3) if isinstance(v, float) else v for k, v in facts.items()}
        click.echo(json.dumps(rounded, ensure_ascii=False))
