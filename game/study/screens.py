"""Waiting for an export, and reading who is who."""

import math
from collections.abc import Callable, Generator

from game.study.export import Export
from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.screen import Action, Context, Screen
from game.ui.widgets.button import Button, by_gesture
from game.ui.widgets.layout import NEXT_BOX, dialogue_boxes, draw_dialogue, draw_heading, pager
from gestures.errors import FlexbeatError
from gestures.recognition.events import Feed

_ROWS, _PER_PAGE = 8, 16


class WorkingScreen(Screen):
    """It takes one player a frame, so that the window stays alive through a large study."""

    def __init__(
        self,
        context: Context,
        export: Export,
        steps: Generator[None, None, None],
        done: Action,
        failed: Callable[[FlexbeatError], None],
        cancel: Action,
    ) -> None:
        super().__init__(context, cancel)
        self._export, self._steps, self._done, self._failed = export, steps, done, failed
        self.menu.show([Button("Cancel", dialogue_boxes(1)[0], self.back)])

    def leave(self) -> None:
        self._steps.close()

    def update(self, feed: Feed, elapsed: float) -> None:
        try:
            next(self._steps)
        except StopIteration:
            self._done()
        except FlexbeatError as error:
            self._failed(error)

    def draw(self, canvas: Canvas) -> None:
        done, count = len(self._export.key), len(self._export.profiles)
        draw_dialogue(canvas, "Gathering the results", f"Players done: {done} of {count}")
        canvas.bar((380, 350, 520, 24), done / count, theme.MINT, theme.INK)


class KeyScreen(Screen):
    """The players, and then the codes."""

    def __init__(
        self, context: Context, heading: str, text: str, export: Export, done: Action
    ) -> None:
        super().__init__(context, done)
        self._heading, self._text = heading, text
        self._pairs = [
            (who.pseudonym, f"Simulated: {who.name}" if who.simulated else who.name)
            for who in export.key
        ]
        self._pairs += [(code, " ".join(text[:80].split())) for code, text in export.codes.items()]
        self._pages = math.ceil(len(self._pairs) / _PER_PAGE)
        self._show_page(0)

    def _show_page(self, page: int) -> None:
        self._page = page
        done = Button("OK", NEXT_BOX, by_gesture(self.back), primary=True)
        self.menu.show([*pager(page, self._pages, self._show_page), done], keep_focus=True)

    def draw(self, canvas: Canvas) -> None:
        step = f"Page {self._page + 1} of {self._pages}" if self._pages > 1 else ""
        draw_heading(canvas, self._heading, self._text, step)
        canvas.box((64, 140, 1152, 440), theme.PANEL, 28)
        words = "This list is in no file. Keep it at the clinic. “Who is who” shows it again."
        canvas.text(words, (96, 172), 22, theme.MUTED, anchor="midleft", width=1088)
        for i, (code, name) in enumerate(self._pairs[self._page * _PER_PAGE :][:_PER_PAGE]):
            x, y = 96 + 560 * (i // _ROWS), 224 + 46 * (i % _ROWS)
            canvas.box((x, y - 23, 528, 1), theme.FAINT, 0)
            canvas.text(code, (x, y), 21, theme.AMBER, anchor="midleft", width=190)
            canvas.text(name, (x + 204, y), 21, anchor="midleft", width=324)
