"""Opening the game's window from a command."""

import signal
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Literal

import click

from calibration.plays import Play
from calibration.store import Store
from game.armbands import remembered_spec
from game.cli.options import warn
from gestures.clock import Clock
from gestures.model import Model
from gestures.sources.base import Source
from gestures.sources.myo.advice import MAC_PERMISSION
from gestures.sources.myo.radio import dongle_ports
from gestures.sources.replay import ReplaySource
from gestures.sources.spec import open_source


def spec_or_usual(spec: str | None) -> str:
    """With none given: the remembered armband, or else the first that answers."""
    if spec is not None:
        return spec
    with Store() as store:
        return remembered_spec(store) or ("dongle" if dongle_ports() else "myo")


@contextmanager
def ending_on_signals() -> Iterator[None]:
    """Being told to end is like Ctrl-C, so that all is let go of in order."""
    numbers = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
    before = [signal.signal(number, signal.default_int_handler) for number in numbers]
    try:
        yield
    finally:
        for number, handler in zip(numbers, before, strict=True):
            signal.signal(number, handler)


def source_for(spec: str, clock: Clock, model: Model | None, *, imitate: bool) -> Source:
    source = open_source(spec, clock, model, imitate=imitate)
    if isinstance(source, ReplaySource):
        for warning in source.recording.warnings:
            warn(warning)
    if model is not None:
        name = source.recording.name if isinstance(source, ReplaySource) else "The armband"
        model.require_signal(source.channels, source.rate, name)
    return source


def mention_mac_permission() -> None:
    """Without the permission macOS ends the process, so this must come before the first scan."""
    if sys.platform == "darwin":
        click.echo(MAC_PERMISSION, err=True)


def launch(
    spec: str | None,
    goal: Literal["play", "calibrate", "type"] | None = None,
    profile_name: str | None = None,
    model: Model | None = None,
    level: str | None = None,
) -> Play | None:
    """Run the game until it is closed, and return the last level finished."""
    # Imported here, so that commands without a window start quickly.
    from game.app import App
    from game.window import open_window

    source = source_for(spec, time.perf_counter, model, imitate=True) if spec else None
    mention_mac_permission()
    with Store() as store:
        profile = store.profile_named(profile_name) if profile_name is not None else None
        with open_window(), App(store, source=source) as app:
            flow = app.flow
            flow.chosen_level = level
            goals = {
                "play": flow.play,
                "calibrate": flow.calibration.start,
                "type": flow.typing.home,
            }
            flow.goal = goals[goal] if goal else None
            if profile is not None or model is not None:
                flow.choose(profile, model)
            app.run()
            return flow.activities.last_play
