"""A screen of settings on several pages. Each change is saved at once."""

from abc import abstractmethod

from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.notice_screen import Choice
from game.ui.screen import Action, Context, Screen
from game.ui.widgets.button import Button
from game.ui.widgets.layout import FOOTER_Y, back_button, draw_heading, tab_buttons
from game.ui.widgets.options import Option, draw_options, option_buttons

_FURTHER_STEP = 200


class OptionsScreen(Screen):
    def __init__(self, context: Context, heading: str, done: Action) -> None:
        super().__init__(context, done)
        self._heading = heading
        self._page, self._mistake = 0, ""

    @abstractmethod
    def pages(self) -> dict[str, list[Option]]:
        """As things are now. A step that cannot be taken raises `ValueError` with the reason."""

    def further(self) -> list[Choice]:
        """Other screens, whose buttons stand beside Done."""
        return []

    def footnote(self) -> str:
        return "Changes are saved as you go."

    def enter(self) -> None:
        self._show_page(self._page)

    def _show_page(self, page: int) -> None:
        pages = self.pages()
        self._page, self._options, self._mistake = page, list(pages.values())[page], ""
        buttons = tab_buttons(list(pages), page, self._show_page)
        buttons += option_buttons(self._options, self._change)
        further = [
            Button(label, (264 + _FURTHER_STEP * i, FOOTER_Y, 180, 64), action)
            for i, (label, action) in enumerate(self.further())
        ]
        self._footnote, self._room = self.footnote(), 930 - _FURTHER_STEP * len(further)
        self.menu.show([*buttons, back_button(self.back, "Done"), *further], keep_focus=True)

    def _change(self, option: Option, direction: int) -> None:
        try:
            option.step(direction)
        except ValueError as error:
            self._mistake = str(error)
        else:
            self._show_page(self._page)

    def draw(self, canvas: Canvas) -> None:
        draw_heading(canvas, self._heading)
        draw_options(canvas, self._options)
        words, colour = (
            (self._mistake, theme.AMBER) if self._mistake else (self._footnote, theme.MUTED)
        )
        canvas.text(words, (1216, 628), 22, colour, anchor="midright", width=self._room)
