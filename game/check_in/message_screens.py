"""A message as the player reads it, and all of them as the therapist does."""

from collections.abc import Callable
from functools import partial

from calibration.profiles.casebook import Message
from game.check_in.messages import CALL_FOR_HELP, Messages, reading_seconds
from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.screen import Action, Context, Screen
from game.ui.widgets.button import Button, by_gesture
from game.ui.widgets.layout import NEXT_BOX, back_button, draw_heading, pager
from game.ui.widgets.signs import signs
from gestures.recognition.events import Feed
from gestures.vocabulary import day_words

_ROWS, _ROW_HEIGHT, _TOP = 3, 142, 146


class MessageScreen(Screen):
    """`done` is told whether it was read. `others` are further buttons."""

    scenery, prompts = "dawn", ("message",)

    def __init__(
        self, context: Context, message: Message, done: Callable[[bool], None], others: list[Button]
    ) -> None:
        super().__init__(context, self._dismiss)
        self._message, self._done, self._to_read = message, done, reading_seconds(message)
        self.listening_seconds = self._to_read
        self.menu.show([Button("OK", NEXT_BOX, by_gesture(self._dismiss), primary=True), *others])

    def _dismiss(self) -> None:
        self._done(self._to_read <= 0)

    def update(self, feed: Feed, elapsed: float) -> None:
        self._to_read -= elapsed

    def draw(self, canvas: Canvas) -> None:
        draw_heading(canvas, "A message from your therapist", day_words(self._message.day))
        canvas.box((64, 140, 1152, 428), theme.PANEL, 28)
        canvas.box((88, 164, 1104, 300), theme.CREAM, 20)
        signs()["message"].draw(canvas, (168, 314), 112)
        _draw_fitted(canvas, self._message.text, (248, 176, 916, 276), 36, theme.INK)
        no_reply = "You cannot reply here. To answer, get in touch with your therapist."
        canvas.text(no_reply, (96, 496), 21, theme.MUTED, anchor="midleft", width=1088)
        canvas.text(CALL_FOR_HELP, (96, 534), 21, theme.AMBER, anchor="midleft", width=1088)


class SentScreen(Screen):
    """Newest first. It keeps up with what a sync brings."""

    def __init__(
        self,
        context: Context,
        name: str,
        messages: Messages,
        write: Action,
        withdraw: Callable[[Message], None],
        back: Action,
    ) -> None:
        super().__init__(context, back)
        self._name, self._messages, self._write, self._withdraw = name, messages, write, withdraw
        self._turn_to(0)

    def _turn_to(self, page: int) -> None:
        sent, self._unseen = self._messages.sent()[::-1], self._messages.unseen()
        self._page, self._rows = page, sent[_ROWS * page : _ROWS * (page + 1)]
        self._when = self._messages.when_home_sees()
        buttons = [
            Button(
                "Withdraw", (1016, _TOP + _ROW_HEIGHT * i + 72, 176, 44), partial(self._withdraw, m)
            )
            for i, m in enumerate(self._rows)
            if m in self._unseen
        ]
        buttons += [back_button(self.back), *pager(page, -(-len(sent) // _ROWS), self._turn_to)]
        buttons.append(Button("Write a message", NEXT_BOX, self._write, primary=True))
        self.menu.show(buttons, keep_focus=True)

    def refresh(self) -> None:
        self._turn_to(self._page)

    def draw(self, canvas: Canvas) -> None:
        draw_heading(canvas, f"Messages to {self._name}", self._when)
        if not self._rows:
            canvas.box((64, _TOP, 1152, _ROW_HEIGHT - 12), theme.PANEL)
            canvas.text("There are no messages yet.", (640, _TOP + 65), 26, theme.MUTED)
        for i, message in enumerate(self._rows):
            y, is_seen = _TOP + _ROW_HEIGHT * i, message not in self._unseen
            canvas.box((64, y, 1152, _ROW_HEIGHT - 12), theme.PANEL)
            _draw_fitted(canvas, message.text, (88, y + 6, 890, 118), 24, theme.CREAM)
            canvas.text(day_words(message.day), (1104, y + 22), 18, theme.MUTED, width=200)
            state, colour = ("Seen", theme.MINT) if is_seen else ("Not seen yet", theme.AMBER)
            canvas.text(state, (1104, y + 49), 21, colour, width=200)


def _draw_fitted(
    canvas: Canvas, text: str, box: theme.Box, size: int, colour: theme.Colour
) -> None:
    """As large as fits, up to `size`."""
    x, y, width, room = box

    def height() -> float:
        return len(canvas.wrapped(text, 0.98 * width, size)) * canvas.line_height(size)

    while size > 10 and height() > room:
        size -= 2
    canvas.paragraph(text, (x, y + (room - height()) / 2), width, size, colour)
