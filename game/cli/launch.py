"""Opening the game's window from a command."""

import signal
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Literal

import click

from calibration.profiles.plays import Play
from calibration.profiles.store import Store
from calibration.storage.database import UnusableStoreError
from game.cli.options import print_warnings
from game.session.armbands import remembered_spec
from game.system.crashes import watching_for_sudden_death
from gestures.clock import Clock
from gestures.errors import SourceError
from gestures.recognition.model import Model
from gestures.recordings.read_options import NO_READ_OPTIONS, ReadOptions
from gestures.sources.base import Source
from gestures.sources.myo.advice import MAC_PERMISSION
from gestures.sources.ports import dongle_ports
from gestures.sources.spec import open_source


def spec_or_usual(spec: str | None) -> str:
    """With none given: the remembered armband, or else the first that answers."""
    if spec is not None:
        return spec
    with Store() as store:
        if remembered := remembered_spec(store):
            return remembered
    with suppress(SourceError):  # Bluetooth may work where ports cannot be listed
        if dongle_ports():
            return "dongle"
    return "myo"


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


def source_for(spec: str, clock: Clock, model: Model | None, read_options: ReadOptions) -> Source:
    source = open_source(spec, clock, model, imitate=True, read_options=read_options)
    if source.recording is not None:
        print_warnings(source.recording)
    elif model is not None:
        model.require_signal(source.channels, source.rate, "The armband")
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
    read_options: ReadOptions = NO_READ_OPTIONS,
) -> Play | None:
    """Run the game until it is closed, and return the last level finished."""
    # Imported here, so that commands without a window start quickly.
    from game.app.app import App
    from game.app.failures import offer_repair
    from game.ui.window import open_window

    mention_mac_permission()
    while True:
        source = source_for(spec, time.perf_counter, model, read_options) if spec else None
        try:
            with Store() as store:
                store.back_up()  # some only ever end the game by switching the computer off
                profile = store.profile_named(profile_name) if profile_name is not None else None
                with (
                    ending_on_signals(),
                    watching_for_sudden_death() as report,
                    open_window(),
                    App(store, source=source) as app,
                ):
                    if report and goal is None:
                        app.tell_of_sudden_end(report, app.navigation.players)
                    app.navigation.begin(goal, level, profile, model)
                    with suppress(KeyboardInterrupt):
                        app.run()
                    return app.navigation.last_play
        except UnusableStoreError as error:
            if not offer_repair(error):
                raise
