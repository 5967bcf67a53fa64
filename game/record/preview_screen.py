"""What a dropped recording holds, before it is imported."""

from dataclasses import dataclass

import numpy as np

from game.record.overview import Overview
from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.art.theme import Colour
from game.ui.notice_screen import Choice, NoticeScreen
from game.ui.screen import Action, Context, Screen
from game.ui.widgets.button import Button
from game.ui.widgets.layout import NEXT_BOX, back_button, draw_heading
from gestures.recognition.events import Feed
from gestures.vocabulary import REST, title

_LEFT, _WIDTH = 250, 942  # of the time axis
_TOP, _BOTTOM = 150, 470
_MOST_CHANNELS, _MOST_LABELS, _MOST_DOUBTS = 16, 9, 2


@dataclass(frozen=True)
class Preview:
    """`seconds` is by label. `outcome` tells what importing would do, or why it cannot."""

    heading: str
    facts: str
    overview: Overview
    seconds: dict[str, float]
    origin: str
    outcome: str
    doubts: list[str]


class ReadingScreen(NoticeScreen):
    """It calls `start` on its first frame, and `poll` on each."""

    def __init__(
        self, context: Context, name: str, start: Action, poll: Action, cancel: Action
    ) -> None:
        super().__init__(context, "Reading the recordings", name, [("Cancel", cancel)])
        self._start: Action | None = start
        self._poll = poll

    def update(self, feed: Feed, elapsed: float) -> None:
        if self._start is not None:
            self._start()
            self._start = None
        self._poll()


class PreviewScreen(Screen):
    def __init__(
        self, context: Context, preview: Preview, action: Choice | None, cancel: Action
    ) -> None:
        super().__init__(context, cancel)
        self._preview, self._can_import = preview, action is not None
        self._labels = list(preview.seconds)[:_MOST_LABELS]
        overview = preview.overview
        self._xs = _LEFT + _WIDTH * overview.times / overview.seconds
        # Marks that are closer than a pixel are drawn once.
        self._bars = {
            (label, round(_WIDTH * start / overview.seconds)): _WIDTH * (stop - start)
            for start, stop, label in overview.spans
            if label in self._labels
        }
        buttons = [Button(action[0], NEXT_BOX, action[1], primary=True)] if action else []
        self.menu.show([*buttons, back_button(cancel, "Cancel" if action else "Back")])

    def draw(self, canvas: Canvas) -> None:
        preview = self._preview
        draw_heading(canvas, preview.heading, preview.facts)
        canvas.box((theme.MARGIN, _TOP - 12, 1152, 442), theme.PANEL, 28)
        row = min(26.0, 170 / max(1, len(self._labels)))
        labels_top = _BOTTOM - row * len(self._labels)
        self._draw_channels(canvas, labels_top - 30)
        origin = preview.origin if self._labels else "No labels"
        if more := len(preview.seconds) - len(self._labels):
            origin += f" ({more} more are not shown)"
        canvas.text(origin, (88, labels_top - 14), 17, theme.MUTED, anchor="midleft", width=1100)
        self._draw_labels(canvas, labels_top, row)
        colour = theme.MINT if self._can_import else theme.CORAL
        canvas.text(preview.outcome, (88, 498), 22, colour, anchor="midleft", width=1104)
        doubts = preview.doubts[:_MOST_DOUBTS]
        if more := len(preview.doubts) - len(doubts):
            doubts[-1] = f"{doubts[-1][:110]} (And {more} more.)"
        for i, doubt in enumerate(doubts):
            canvas.text(doubt, (88, 530 + 26 * i), 18, theme.AMBER, anchor="midleft", width=1104)

    def _draw_channels(self, canvas: Canvas, bottom: float) -> None:
        overview = self._preview.overview
        count = min(overview.lows.shape[1], _MOST_CHANNELS)
        height, xs = (bottom - _TOP) / count, np.repeat(self._xs, 2)
        for i in range(count):
            middle = _TOP + height * (i + 0.5)
            extremes = np.column_stack([overview.lows[:, i], overview.highs[:, i]]).ravel()
            ys = middle - 0.46 * height * extremes
            canvas.line(list(zip(xs.tolist(), ys.tolist(), strict=True)), theme.MUTED)
            if height >= 17 or i in (0, count - 1):
                canvas.text(f"Channel {i + 1}", (88, middle), 16, theme.MUTED, anchor="midleft")

    def _draw_labels(self, canvas: Canvas, top: float, row: float) -> None:
        gestures = tuple(label for label in self._labels if label != REST)
        colours: dict[str, Colour] = {
            label: theme.gesture_colour(label, gestures) for label in self._labels
        }
        for i, label in enumerate(self._labels):
            y, seconds = top + row * (i + 0.5), self._preview.seconds[label]
            canvas.text(title(label), (88, y), 17, anchor="midleft", width=104)
            canvas.text(f"{seconds:.0f} s", (_LEFT - 10, y), 16, theme.MUTED, anchor="midright")
        for (label, x), length in self._bars.items():
            y = top + row * (self._labels.index(label) + 0.15)
            width = max(2, round(length / self._preview.overview.seconds))
            canvas.box((_LEFT + x, y, width, 0.7 * row), colours[label], 1)
