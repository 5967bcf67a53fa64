"""Live traces of a recording as it is made."""

import math
from collections.abc import Sequence

import pygame

from game.record.file_recorder import FileRecorder
from game.session.live_stream import LiveStream
from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.screen import Action, Context, Screen
from game.ui.widgets.button import Button
from game.ui.widgets.layout import NEXT_BOX, draw_heading
from game.ui.widgets.traces import draw_trace, trace_heights
from gestures.recognition.events import Feed
from gestures.vocabulary import REST

_MOST_ROWS = 8


class RecordScreen(Screen):
    """While a number key is held, the signal gets that one of the `labels`; otherwise rest."""

    def __init__(
        self,
        context: Context,
        stream: LiveStream,
        recorder: FileRecorder,
        labels: Sequence[str],
        done: Action,
    ) -> None:
        super().__init__(context, done)
        self._recorder, self.gestures = recorder, tuple(labels)
        self._stream = stream
        self._held: str | None = None
        self.menu.show([Button("Stop", NEXT_BOX, done, primary=True)])

    def handle(self, event: pygame.Event) -> None:
        is_key = event.type in (pygame.KEYDOWN, pygame.KEYUP)
        if is_key and 0 <= event.key - pygame.K_1 < len(self.gestures):
            label = self.gestures[event.key - pygame.K_1]
            if event.type == pygame.KEYDOWN or label == self._held:
                self._held = label if event.type == pygame.KEYDOWN else None
        elif not (is_key and event.key == pygame.K_SPACE):  # too easy to hit while labelling
            super().handle(event)

    def update(self, feed: Feed, elapsed: float) -> None:
        stream = self._stream
        if stream.simulator is not None:  # which takes those keys itself
            self._held = stream.simulator.held
        self._recorder.take(feed, (self._held or REST) if self.gestures else "")
        if self._recorder.is_done:
            self.back()

    def draw(self, canvas: Canvas) -> None:
        stream, recorder = self._stream, self._recorder
        minutes, seconds = divmod(int(recorder.seconds), 60)
        doing = "Recording" if stream.flowing else "Waiting for signal"
        draw_heading(canvas, doing, f"Into {recorder.writer.path.name}", f"{minutes}:{seconds:02}")
        canvas.box((64, 136, 1152, 444), theme.PANEL, 28)
        heights, channels = (
            trace_heights(stream.recent, stream.source.full_scale),
            stream.source.channels,
        )
        columns = math.ceil(channels / _MOST_ROWS)
        rows = math.ceil(channels / columns)
        width, height = 1112 / columns, 420 / rows
        for i in range(channels):
            x, y = 84 + width * (i // rows), 148 + height * (i % rows)
            canvas.text(str(i + 1), (x + 16, y + height / 2), 18, theme.MUTED)
            draw_trace(canvas, heights[:, i], (x + 40, y + 2, width - 48, height - 4), theme.MINT)
        if self.gestures:
            keys = ", ".join(f"{i} {label}" for i, label in enumerate(self.gestures, start=1))
            now = f"Label: {self._held or REST}"
            canvas.title(now, (64, 612), 25, theme.AMBER, anchor="midleft", width=820)
            canvas.text(f"Hold a key: {keys}", (64, 644), 20, anchor="midleft", width=820)
