"""A screen of settings on several pages. Each change is saved at once."""

from abc import abstractmethod

from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.screen import Action, Context, Screen
from game.ui.widgets.layout import back_button, draw_heading, tab_buttons
from game.ui.widgets.options import Option, draw_options, option_buttons


class OptionsScreen(Screen):
    def __init__(self, context: Context, heading: str, done: Action) -> None:
        super().__init__(context, done)
        self._heading = heading
        self._page, self._mistake = 0, ""

    @abstractmethod
    def pages(self) -> dict[str, list[Option]]:
        """As things are now. A step that cannot be taken raises `ValueError` with the reason."""

    def enter(self) -> None:
        self._show_page(self._page)

    def _show_page(self, page: int) -> None:
        pages = self.pages()
        self._page, self._options, self._mistake = page, list(pages.values())[page], ""
        buttons = tab_buttons(list(pages), page, self._show_page)
        buttons += option_buttons(self._options, self._change)
        self.menu.show([*buttons, back_button(self.back, "Done")], keep_focus=True)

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
            (self._mistake, theme.AMBER)
            if self._mistake
            else ("Changes are saved as you go.", theme.MUTED)
        )
        canvas.text(words, (1216, 628), 22, colour, anchor="midright", width=930)
