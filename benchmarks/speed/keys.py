"""From the arrival of the sample that decides a gesture to the key event in another program."""

import os
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import closing

import numpy as np
import pygame

from benchmarks.desktop import private_display, running
from benchmarks.speed.measuring import GESTURES, calibration
from benchmarks.tables import table
from calibration.profiles.bindings import Binding, Mode, Setup
from calibration.profiles.records import PlayerSettings
from calibration.profiles.store import Store
from game.app.app import App
from game.control.control_screen import ControlScreen
from game.control.session import ControlSession, open_keyboard
from game.control.window import run_with_window
from game.session.live_stream import LiveStream
from game.ui.widgets.icons import GestureIcons
from game.ui.window import open_window
from gestures.arrays import Floats
from gestures.recognition.events import Edge, Feed, GestureEvent
from gestures.recognition.model import Model
from gestures.recognition.training import train
from gestures.signal import myo
from gestures.sources.device import Device
from gestures.sources.simulated import SimulatedSource

PRESSES = 300
_EACH_SECONDS, _MOVE_SECONDS = 1.0, 0.4
_PACKET = 2
_SETUP = Setup({name: Binding(key, Mode.TAP) for name, key in zip(GESTURES, "wasdq", strict=True)})


class _Armband(Device):
    """Simulated signal in the Myo's packets, on a thread of its own. It notes each arrival."""

    kind = "timed"
    channels, rate = myo.CHANNELS, myo.RATE

    def __init__(self) -> None:
        super().__init__(time.perf_counter)
        self.arrivals: list[float] = []
        with SimulatedSource(np.random.default_rng(1)) as source:
            for i in range(PRESSES):
                start, gesture = 2 + _EACH_SECONDS * i, GESTURES[i % len(GESTURES)]
                source.player.cue(gesture, start, start + _MOVE_SECONDS, GESTURES, foreseen=True)
            parts = []
            while source.time < source.player.free_from + 1:
                parts += [chunk.samples for chunk in source.read()]
        self._samples = np.concatenate(parts)

    def _stream(self) -> None:
        began = time.perf_counter()
        for start in range(0, len(self._samples), _PACKET):
            time.sleep(max(0.0, began + start / self.rate - time.perf_counter()))
            self.arrivals.append(time.perf_counter())
            self._deliver(self._samples[start : start + _PACKET])
        pygame.event.post(pygame.Event(pygame.QUIT))
        self._stopping.wait()


class _Watched(ControlSession):
    starts: tuple[int, ...] = ()
    """How many samples each command needed."""

    def update(self, feed: Feed, now: float) -> list[GestureEvent]:
        events = super().update(feed, now)
        self.starts += tuple(event.sample for event in events if event.edge is Edge.START)
        return events


def key_delay() -> str:
    model, lines = train(calibration()), []
    os.environ.update(SDL_VIDEODRIVER="x11", FLEXBEAT_OUTPUT="x11")
    for title, run in (("`flexbeat control`", _as_command), ("From the game's menu", _in_game)):
        delays = 1000 * _delays(run, model)
        figures = (*np.percentile(delays, [50, 99]), delays.max())
        lines.append([title, str(len(delays)), *(f"{figure:.1f}" for figure in figures)])
    return table(["Started", "Presses", "Median, ms", "99th percentile", "Longest"], lines)


def _delays(run: Callable[[_Armband, Model], tuple[int, ...]], model: Model) -> Floats:
    armband, listener = _Armband(), [sys.executable, "-m", "benchmarks.speed.key_listener"]
    with (
        private_display() as os.environ["DISPLAY"],
        running(listener, stdout=subprocess.PIPE, text=True) as other,
    ):
        assert other.stdout is not None and other.stdout.readline() == "ready\n"
        starts = run(armband, model)
        other.terminate()
        pressed = [float(line) for line in other.stdout]
    arrived = [armband.arrivals[(count - 1) // _PACKET] for count in starts]
    return np.array([key - sample for key, sample in zip(pressed, arrived, strict=True)])


def _as_command(armband: _Armband, model: Model) -> tuple[int, ...]:
    stream, icons = LiveStream(armband, time.perf_counter), GestureIcons(model.gestures, left=False)
    stream.recognise_with(model)
    with (
        open_keyboard(_SETUP) as keyboard,
        closing(_Watched(_SETUP, stream, keyboard, 0)) as session,
    ):
        run_with_window(session, keyboard, icons, PlayerSettings(), print, print)
    return session.starts


def _in_game(armband: _Armband, model: Model) -> tuple[int, ...]:
    keyboard = open_keyboard(_SETUP)
    with Store() as store, open_window(), App(store, source=armband) as app:
        app.navigation.begin_session(None, model)
        assert app.connection.stream is not None
        session = _Watched(_SETUP, app.connection.stream, keyboard, 0)
        ControlScreen(app.context, session, keyboard, app.window, app.quit).show()
        app.run()
    return session.starts
