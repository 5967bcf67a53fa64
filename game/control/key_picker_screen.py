"""Choosing what one gesture does."""

from collections.abc import Callable, Sequence
from functools import partial

from game.system.key_output import actions
from game.system.key_output.actions import LOCK, POINTER, action_title
from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.screen import Context, Screen
from game.ui.widgets.button import Button
from game.ui.widgets.layout import BACK_BOX, NEXT_BOX, draw_heading
from gestures.vocabulary import title


class KeyPickerScreen(Screen):
    def __init__(
        self, context: Context, gesture: str, now: str, picked: Callable[[str], None]
    ) -> None:
        super().__init__(context)
        self._gesture, self._now, self._picked = gesture, now, picked
        rows: Sequence[Sequence[str]] = (
            (*actions.ARROWS, *actions.NAMED_KEYS[:4]),
            actions.NAMED_KEYS[4:],
            (*actions.CLICKS, *POINTER),
            *actions.CHARACTER_ROWS,
            actions.FUNCTION_KEYS,
        )
        buttons = []
        for number, row in enumerate(rows):
            each = 1120 / (len(row) if number < 3 else 12)
            left = 644 - each * len(row) / 2
            buttons += [
                self._button(action, (left + each * i, 126 + 56 * number, each - 8, 46))
                for i, action in enumerate(row)
            ]
        buttons += [
            Button("Back", BACK_BOX, self.back),
            self._button("", (596, BACK_BOX[1], 300, 64)),
            self._button(LOCK, NEXT_BOX),
        ]
        self.menu.show(buttons)

    def back(self) -> None:
        self._picked(self._now)

    def draw(self, canvas: Canvas) -> None:
        draw_heading(canvas, f"What should {title(self._gesture)} do?")
        canvas.box((64, 108, 1152, 474), theme.PANEL, 28)

    def _button(self, action: str, box: theme.Box) -> Button:
        label, pick = action_title(action) or "Nothing", partial(self._picked, action)
        return Button(label, box, pick, primary=action == self._now)
