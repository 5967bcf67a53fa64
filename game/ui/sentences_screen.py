"""A list of sentences, however many, and what can be done about them."""

from collections.abc import Sequence
from functools import partial

from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.notice_screen import Choice
from game.ui.screen import Action, Context, Screen
from game.ui.widgets.button import Button, by_gesture
from game.ui.widgets.layout import FOOTER_Y, NEXT_BOX, back_button, draw_heading

_PER_PAGE, _ROW = 6, 72


class SentencesScreen(Screen):
    """`accept` takes the place of OK on the last page, and `done` is then the way back."""

    def __init__(
        self,
        context: Context,
        heading: str,
        sentences: Sequence[str],
        done: Action,
        other: Choice | None = None,
        accept: Choice | None = None,
    ) -> None:
        super().__init__(context, done)
        self._heading, self._sentences, self._other = heading, sentences, other
        self._accept = accept
        self._pages = -(-len(sentences) // _PER_PAGE)
        self._show_page(0)

    def _show_page(self, page: int) -> None:
        self._page = page
        onward: Choice = self._accept or ("OK", by_gesture(self.back))
        if page + 1 < self._pages:  # so that nothing is passed unseen
            onward = ("Next", by_gesture(partial(self._show_page, page + 1)))
        buttons = [Button(onward[0], NEXT_BOX, onward[1], primary=True)]
        if page:
            buttons.append(back_button(partial(self._show_page, page - 1)))
        elif self._accept:
            buttons.append(back_button(self.back))
        if self._other:
            buttons.append(Button(self._other[0], (576, FOOTER_Y, 320, 64), self._other[1]))
        self.menu.show(buttons)

    def draw(self, canvas: Canvas) -> None:
        step = f"Page {self._page + 1} of {self._pages}" if self._pages > 1 else ""
        draw_heading(canvas, self._heading, step=step)
        shown = self._sentences[self._page * _PER_PAGE :][:_PER_PAGE]
        canvas.box((64, 116, 1152, 16 + _ROW * len(shown)), theme.PANEL, 28)
        for i, sentence in enumerate(shown):
            if i:
                canvas.box((96, 124 + _ROW * i, 1088, 1), theme.FAINT, 0)
            is_long = canvas.text_width(sentence, 22) > 0.98 * 1088
            y = 124 + _ROW * (i + (0.3 if is_long else 0.5))
            canvas.paragraph(sentence, (96, y), 1088, 22, theme.CREAM, "midleft")
