"""A screen that is just a few large choices."""

from collections.abc import Callable, Sequence

from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.screen import Action, Context, Screen
from game.ui.widgets.button import Button
from game.ui.widgets.layout import back_button, draw_heading

Entry = tuple[str, str, Callable[[], object]]
"""A label, what it is for, and what it does."""

MOST_ENTRIES = 8


class ChoicesScreen(Screen):
    takes_files = True

    def __init__(
        self,
        context: Context,
        heading: str,
        text: str,
        entries: Sequence[Entry],
        back: Action,
    ) -> None:
        super().__init__(context, back)
        self._heading, self._text = heading, text
        self.offer(entries)

    def offer(self, entries: Sequence[Entry]) -> None:
        self._rows = (len(entries) + 1) // 2
        buttons = [
            Button(label, (88 + 562 * (i % 2), 168 + 100 * (i // 2), 542, 86), action, detail)
            for i, (label, detail, action) in enumerate(entries)
        ]
        self.menu.show([*buttons, back_button(self.back)], keep_focus=True)

    def draw(self, canvas: Canvas) -> None:
        draw_heading(canvas, self._heading, self._text)
        if self._rows:
            canvas.box((64, 146, 1152, 30 + 100 * self._rows), theme.PANEL, 28)
