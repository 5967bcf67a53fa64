"""A message or a question."""

from collections.abc import Callable, Sequence

from game.ui.art.canvas import Canvas
from game.ui.screen import Context, Screen
from game.ui.widgets.button import Button, by_gesture
from game.ui.widgets.layout import dialogue_boxes, draw_dialogue

Choice = tuple[str, Callable[[], object]]


def choice_buttons(choices: Sequence[Choice]) -> list[Button]:
    """A dialogue's buttons; the first is the primary one."""
    boxes = dialogue_boxes(len(choices))
    return [Button(label, boxes[i], act, primary=i == 0) for i, (label, act) in enumerate(choices)]


class NoticeScreen(Screen):
    """Escape takes choice number `escape`. A lone choice decides nothing, so gestures take it."""

    def __init__(
        self, context: Context, heading: str, text: str, choices: Sequence[Choice], escape: int = -1
    ) -> None:
        super().__init__(context)
        self._heading, self._text = heading, text
        self._escape = choices[escape][1]
        if len(choices) == 1:
            choices = [(choices[0][0], by_gesture(choices[0][1]))]
        self.menu.show(choice_buttons(choices))

    def back(self) -> None:
        self._escape()

    def draw(self, canvas: Canvas) -> None:
        draw_dialogue(canvas, self._heading, self._text)
