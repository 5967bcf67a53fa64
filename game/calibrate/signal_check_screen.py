"""The live signal of every electrode, with what to do about a bad one."""

import math
from collections import Counter, deque

import numpy as np

from calibration.procedure.signal_check import CHECKED_SECONDS, Fault, check_electrodes
from game.audio.prompts import prompt_for
from game.session.live_stream import LiveStream
from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.art.theme import Box
from game.ui.screen import Action, Context, GestureUse, Screen
from game.ui.widgets.button import Button, by_gesture
from game.ui.widgets.layout import NEXT_BOX, back_button, draw_heading
from game.ui.widgets.traces import draw_trace, level_heights, trace_heights
from gestures.arrays import Floats
from gestures.recognition.events import Feed
from gestures.vocabulary import join_words

_CHECK_EVERY_SECONDS = 0.25
_SAY_EVERY_SECONDS = 4.0
_REMEMBERED_CHECKS = 40
_LEAST_SPAN = 1.0  # of the resting level, so that the ripple of a relaxed arm looks small


class SignalCheckScreen(Screen):
    """`judge_signal` is called often, as a move shows whether the signal is an envelope."""

    gesture_use = GestureUse.TRYING
    prompts = ("signal",)

    def __init__(
        self,
        context: Context,
        stream: LiveStream,
        judge_signal: Action,
        done: Action,
        back: Action,
        step: str = "",
    ) -> None:
        super().__init__(context, back)
        self._judge_signal = judge_signal
        self._stream, self._step = stream, step
        self._sensor = stream.source.sensor
        self.gestures = ("fist", "open")
        self._ranges: deque[Floats] = deque(maxlen=_REMEMBERED_CHECKS)
        self._checks: deque[list[Fault | None]] = deque(maxlen=5)
        self._faults: list[Fault | None] = []
        self._since_check = self._since_said = 0.0
        self._said = ""
        self._continue = Button("Continue", NEXT_BOX, by_gesture(done), primary=True)
        self.menu.show([back_button(back), self._continue])

    def update(self, feed: Feed, elapsed: float) -> None:
        stream = self._stream
        self._since_check += elapsed
        enough = len(stream.recent) >= round(CHECKED_SECONDS * stream.source.rate)
        if not stream.flowing:
            self._faults = []
        elif enough and self._since_check >= _CHECK_EVERY_SECONDS:
            self._since_check = 0.0
            self._checks.append(self._check())
            # The majority of the last checks, so that the advice stays long enough to read.
            self._faults = [
                Counter(seen).most_common(1)[0][0] for seen in zip(*self._checks, strict=True)
            ]
        self._say_verdict(elapsed)
        self._continue.label = "Continue anyway" if any(self._faults) else "Continue"

    def _check(self) -> list[Fault | None]:
        source, recent = self._stream.source, self._stream.recent
        self._judge_signal()
        self._sensor = sensor = source.sensor
        is_envelope = bool(sensor.is_envelope)
        found = check_electrodes(recent, sensor.rate, source.full_scale, is_envelope=is_envelope)
        self._ranges.append(np.array([recent.min(axis=0), recent.max(axis=0)]))
        # A relaxed arm's envelope may stand still, so it is enough that it has moved of late.
        has_moved = (np.ptp(np.array(self._ranges), axis=(0, 1)) > 0) & is_envelope
        return [
            None if each.fault is Fault.NO_CONTACT and moved else each.fault
            for each, moved in zip(found, has_moved, strict=True)
        ]

    def _heights(self) -> Floats:
        stream = self._stream
        if not (self._sensor.is_envelope and self._ranges):
            return trace_heights(stream.recent, stream.source.full_scale)
        seen = np.concatenate([*self._ranges, stream.recent])
        lowest = seen.min(axis=0)
        span = max(float((seen - lowest).max()), _LEAST_SPAN * float(np.abs(lowest).min()), 1e-30)
        return level_heights(stream.recent, lowest, span)

    def _say_verdict(self, elapsed: float) -> None:
        self._since_said += elapsed
        prompt = "signal_bad" if any(self._faults) else "signal_good"
        verdict = prompt_for(prompt, is_ring=self._sensor.is_ring)
        if self._faults and verdict != self._said and self._since_said > _SAY_EVERY_SECONDS:
            self._said, self._since_said = verdict, 0.0
            self.context.speaker.say(verdict)

    def draw(self, canvas: Canvas) -> None:
        explanation = (
            "Relax, then squeeze: some lines should grow. Tap a pod to see which line is its own."
            if self._sensor.is_ring
            else "Relax, then make your moves. A sensor's line grows when its muscle works."
        )
        draw_heading(canvas, "Check the signal", explanation, self._step)
        channels = self._stream.source.channels
        columns = min(channels, 4 if channels <= 12 else 8)
        width, height = 1164 / columns, 312 / math.ceil(channels / columns)
        heights = self._heights()
        for i in range(channels):
            box = (
                64 + width * (i % columns),
                146 + height * (i // columns),
                width - 12,
                height - 12,
            )
            self._draw_electrode(canvas, i, box, heights[:, i])
        canvas.box((64, 458, 1152, 116), theme.PANEL)
        lines = self._advice()
        for row, line in enumerate(lines):
            y = 516 + 32 * (row - (len(lines) - 1) / 2)
            colour = theme.AMBER if any(self._faults) or not self._faults else theme.MINT
            canvas.text(line, (640, y), 22 if any(self._faults) else 28, colour, width=1110)

    def _advice(self) -> list[str]:
        if not self._faults:
            return ["Waiting for signal"]
        pods = {
            f: [str(i + 1) for i, found in enumerate(self._faults) if found is f] for f in Fault
        }
        sensor = self._sensor
        word, which = sensor.electrode, "Every" if sensor.channels > 1 else "The"
        lines = [
            f"{word.title()} {join_words(names)}: {fault.advice(is_ring=sensor.is_ring)}"
            for fault, names in pods.items()
            if names
        ]
        return lines or [f"{which} {word} has a good signal."]

    def _draw_electrode(self, canvas: Canvas, channel: int, box: Box, heights: Floats) -> None:
        x, y, width, height = box
        fault = self._faults[channel] if self._faults else None
        colour, is_roomy = theme.CORAL if fault else theme.MINT, width > 200
        middle = y + min(24, height / 4)
        canvas.box(box, theme.PANEL, 16)
        name = f"{self._sensor.electrode.title()} {channel + 1}" if is_roomy else str(channel + 1)
        canvas.title(name, (x + 16, middle), 20, anchor="midleft", width=width / 3)
        if self._faults:
            canvas.circle((x + width - 26, middle), 12, colour)
            canvas.icon("warning" if fault else "tick", (x + width - 26, middle), 17, theme.INK)
        if self._faults and is_roomy:
            words, place = fault.title if fault else "Good", (x + width - 46, middle)
            canvas.text(words, place, 19, colour, anchor="midright", width=width / 2 - 20)
        top = 2 * middle - y - 2
        inside = (x + 16, top, width - 32, y + height - 10 - top)
        draw_trace(canvas, heights, inside, colour, stroke=3 if self._sensor.is_envelope else 0)
