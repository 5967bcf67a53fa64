"""Choosing which inputs of an amplifier are wired to muscles."""

from collections.abc import Callable, Iterable
from functools import partial

from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.screen import Action, Context, Screen
from game.ui.widgets.button import Button
from game.ui.widgets.layout import NEXT_BOX, back_button, draw_heading
from gestures.sources.boards.catalogue import Board

_IN_A_ROW, _ROW_HEIGHT = 4, 76


class InputsScreen(Screen):
    """Inputs count from 1, as on the board. `done` is given those chosen, at least one."""

    def __init__(
        self,
        context: Context,
        board: Board,
        chosen: Iterable[int],
        done: Callable[[list[int]], None],
        back: Action,
    ) -> None:
        super().__init__(context, back)
        self._board, self._chosen, self._done = board, set(chosen), done
        self._show_buttons()

    def _switch(self, number: int) -> None:
        self._chosen ^= {number}
        self._show_buttons()

    def _show_buttons(self) -> None:
        buttons = [
            Button(
                f"Input {i + 1}",
                (88 + 280 * (i % _IN_A_ROW), 168 + _ROW_HEIGHT * (i // _IN_A_ROW), 264, 62),
                partial(self._switch, i + 1),
                chosen=i + 1 in self._chosen,
            )
            for i in range(self._board.inputs)
        ]
        buttons.append(back_button(self.back))
        if self._chosen:
            connect = partial(self._done, sorted(self._chosen))
            buttons.append(Button("Connect", NEXT_BOX, connect, primary=True))
        self.menu.show(buttons, keep_focus=True)

    def draw(self, canvas: Canvas) -> None:
        explanation = "Tick each input that is wired to a muscle. The others pick up only noise."
        draw_heading(canvas, "Which inputs do you use?", explanation)
        height = 30 + _ROW_HEIGHT * self._board.inputs / _IN_A_ROW
        canvas.box((64, 146, 1152, height + 76), theme.PANEL, 28)
        canvas.paragraph(self._board.wiring, (96, 142 + height), 1088, 23, theme.MUTED)
