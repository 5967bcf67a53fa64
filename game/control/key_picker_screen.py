"""Choosing what one gesture does."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import pairwise

import pygame

from calibration.profiles.bindings import LOCK
from calibration.profiles.records import Reach
from game.system.key_output import actions
from game.system.key_output.actions import MODIFIERS, action_named, action_title, parts_of
from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.screen import Context, Screen
from game.ui.widgets.button import Button, by_gesture
from game.ui.widgets.layout import (
    NEXT_BOX,
    back_button,
    draw_heading,
    tab_buttons,
)
from gestures.vocabulary import title

_PAGES: dict[str, Sequence[Sequence[str]]] = {
    "Keys": (
        (*actions.ARROWS, *actions.NAMED_KEYS[:3]),
        actions.NAMED_KEYS[3:],
        *actions.CHARACTER_ROWS,
    ),
    "Mouse": (
        actions.CLICKS,
        (actions.DOUBLE_CLICK, actions.DRAG, actions.RECENTRE),
        tuple(actions.WHEEL),
        tuple(actions.POINTER),
    ),
    "More": (
        actions.FUNCTION_KEYS,
        MODIFIERS,
        actions.MEDIA_KEYS[:3],
        actions.MEDIA_KEYS[3:],
        (LOCK,),
    ),
    "Number pad": [actions.NUMBER_PAD[a:b] for a, b in pairwise((0, 5, 10, 13, 16))],
}


class KeyPickerScreen(Screen):
    """A character that is typed is picked too, which reaches those of any layout."""

    takes_text = True

    def __init__(
        self, context: Context, gesture: str, now: str, picked: Callable[[str], None]
    ) -> None:
        super().__init__(context)
        self._gesture, self._now, self._picked = gesture, now, picked
        *before, self._key = parts_of(now) or [""]
        self._with = {part for part in before if part in MODIFIERS}
        pages = [any(self._key in tuple(row) for row in rows) for rows in _PAGES.values()]
        self._show_page(pages.index(True) if True in pages else 0)

    def back(self) -> None:
        self._picked(self._now)

    def handle(self, event: pygame.Event) -> None:
        if event.type == pygame.TEXTINPUT and len(event.text) == 1 and action_named(event.text):
            self._pick(event.text)
        else:
            super().handle(event)

    def draw(self, canvas: Canvas) -> None:
        draw_heading(canvas, f"What should {title(self._gesture)} do?")
        canvas.box((64, 166, 1152, 414), theme.PANEL, 28)
        canvas.box((96, 512, 1088, 1), theme.FAINT, 0)
        canvas.text("Together with", (96, 546), 22, theme.MUTED, anchor="midleft")
        hint = "For another letter, type it."
        canvas.text(hint, (1184, 546), 20, theme.MUTED, anchor="midright", width=290)

    def _show_page(self, page: int) -> None:
        rows = list(_PAGES.values())[page]
        buttons = tab_buttons(list(_PAGES), page, self._show_page)
        step = min(80.0, 324 / len(rows))
        for number, row in enumerate(rows):
            each = min(280.0, 1120 / (12 if isinstance(row, str) else len(row)))
            left = 644 - each * len(row) / 2
            for i, key in enumerate(row):
                box = (left + each * i, 184 + step * number, each - 8, min(60.0, step - 8))
                pick = by_gesture(partial(self._pick, key), Reach.SETTINGS)
                buttons.append(Button(action_title(key), box, pick, primary=key == self._key))
        for i, key in enumerate(MODIFIERS):
            box = (256 + 156 * i, 524, 146, 44)
            flip = by_gesture(partial(self._flip, key, page), Reach.SETTINGS)
            name = f"With {action_title(key)}"
            buttons.append(
                Button(action_title(key), box, flip, chosen=key in self._with, name=name)
            )
        nothing = Button("Nothing", NEXT_BOX, by_gesture(partial(self._picked, ""), Reach.SETTINGS))
        self.menu.show([*buttons, back_button(self.back), nothing], keep_focus=True)

    def _flip(self, modifier: str, page: int) -> None:
        self._with ^= {modifier}
        self._show_page(page)

    def _pick(self, key: str) -> None:
        together = action_named("+".join([*(self._with - {key}), key]))
        self._picked(together or action_named(key) or "")
