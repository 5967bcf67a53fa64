"""Recording half a minute of daily life, which gesture control then knows to ignore."""

import math
from collections.abc import Callable

import pygame

from calibration.procedure.recorder import Recorder
from calibration.profiles.records import Reach
from game.session.live_stream import LiveStream
from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.screen import Action, Context, GestureUse, Screen
from game.ui.widgets.button import Button, by_gesture
from game.ui.widgets.layout import BACK_BOX, NEXT_BOX, back_button, draw_heading
from game.ui.widgets.traces import draw_trace, trace_heights
from gestures.recognition.events import Feed
from gestures.recordings.recording import Recording

SECONDS = 30.0
_IDEAS = (
    "Type, or tap on the table",
    "Write or draw",
    "Pick up a cup, and put it down",
    "Use a phone",
    "Stand up, or reach for something",
)
_SIMULATED_NOISE = 4.0  # the simulator has no daily life, so it is only made restless


class DailyLifeScreen(Screen):
    prompts = ("daily_life",)

    def __init__(
        self, context: Context, stream: LiveStream, done: Callable[[Recording], None], back: Action
    ) -> None:
        super().__init__(context, back)
        self._stream, self._done = stream, done
        self._recorder: Recorder | None = None
        start = Button("Start", NEXT_BOX, by_gesture(self._start, Reach.SETTINGS), primary=True)
        self.menu.show([back_button(back), start])

    def leave(self) -> None:
        if self._recorder is not None and self._stream.simulator is not None:
            self._stream.simulator.arm.condition.noise /= _SIMULATED_NOISE

    def handle(self, event: pygame.Event) -> None:
        is_typing = event.type == pygame.KEYDOWN and event.key != pygame.K_ESCAPE
        if not (self._recorder and is_typing):  # it asks for typing, which must not cancel it
            super().handle(event)

    def update(self, feed: Feed, elapsed: float) -> None:
        if self._recorder is None:
            return
        for chunk in feed.chunks:
            self._recorder.add(chunk)
        if self._recorder.seconds >= SECONDS:
            self._done(self._recorder.recording([]))

    def draw(self, canvas: Canvas) -> None:
        stream, seconds = self._stream, self._recorder.seconds if self._recorder else 0.0
        text = "For 30 seconds, use the arm as you do every day. Make none of your gestures."
        draw_heading(canvas, "Do ordinary things", text, "Simulated" if stream.simulated else "")
        canvas.box((64, 140, 1152, 440), theme.PANEL, 28)
        now = int(seconds / SECONDS * len(_IDEAS)) if self._recorder else -1
        for i, idea in enumerate(_IDEAS):
            y, colour = 196 + 62 * i, theme.AMBER if i == now else theme.CREAM
            if i <= now:
                canvas.icon("tick" if i < now else "play", (116, y), 28, colour)
            else:
                canvas.circle((116, y), 7, theme.MUTED)
            canvas.title(idea, (152, y), 29, colour, anchor="midleft", width=560)
        heights = trace_heights(stream.recent, stream.source.full_scale)[:, :8]
        for i, trace in enumerate(heights.T):
            row = 300 / heights.shape[1]
            draw_trace(canvas, trace, (760, 172 + row * i, 420, row - 4), theme.MINT)
        canvas.bar((100, 512, 920, 28), seconds / SECONDS, theme.MINT, theme.FAINT)
        left = f"{math.ceil(SECONDS - seconds)} s left" if stream.flowing else "No signal"
        canvas.title(left, (1180, 526), 26, anchor="midright")

    def _start(self) -> None:
        self._recorder = Recorder(self._stream.source.sensor)
        self.gesture_use = GestureUse.PLAYING  # it ends by itself, and no move may cancel it
        self.menu.show([Button("Cancel", BACK_BOX, self.back)])
        if self._stream.simulator is not None:
            self._stream.simulator.arm.condition.noise *= _SIMULATED_NOISE
