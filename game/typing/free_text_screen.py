"""Free text, which can be saved or sent to other programs."""

import math
from functools import partial
from pathlib import Path
from textwrap import wrap

import pygame

from calibration.profiles.records import Reach
from game.system.folders import new_output_file
from game.system.key_output.keyboard import COUNTDOWN_SECONDS, Keyboard, OutputError
from game.typing.base_screen import LiveKeys, TypingHost, TypingScreen
from game.typing.free_text import FreeText, TextSender
from game.typing.lessons import sentences
from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.screen import Context
from game.ui.widgets.button import Button, by_gesture
from game.ui.widgets.layout import FOOTER_Y, back_button, draw_heading
from gestures.errors import FlexbeatError
from gestures.io.files import write_atomically
from gestures.recognition.events import Feed
from gestures.typing.model import TypingModel

_SHOWN_LETTERS, _SHOWN_LINES = 62, 5


class FreeTextScreen(TypingScreen):
    """Text that has not been saved is saved on leaving."""

    sends_input = True

    def __init__(self, context: Context, host: TypingHost, model: TypingModel) -> None:
        super().__init__(context, host, slow=model.method == "armin")
        self.free_text, self._decode = FreeText(model.error_model), LiveKeys(model, language=True)
        self._known = model.keys
        self._keyboard: Keyboard | None = None
        self._sender: TextSender | None = None
        self._sends_from, self._saved, self._remark = 0.0, "", ""
        self._file: Path | None = None
        self._show_buttons()

    def leave(self) -> None:
        self._stop_sending()
        self._save()

    def handle(self, event: pygame.Event) -> None:
        is_key = event.type == pygame.KEYDOWN
        may_be_our_own = is_key and self._sender and event.key != pygame.K_ESCAPE
        if is_key and pygame.K_1 <= event.key <= pygame.K_3:
            self._pick(event.key - pygame.K_1)
        elif not may_be_our_own:
            super().handle(event)

    def update(self, feed: Feed, elapsed: float) -> None:
        now = self.context.clock()
        for key in self._decode(self.chunks(feed), now):
            self.free_text.add(key)
            self._show_buttons()
        if self.performs and now > self.busy_until + 3:
            sentence = self.host.rng.choice(sentences())
            self.perform("".join(key for key in f"{sentence} " if key in self._known))
        if self._keyboard is not None and self._sender is not None:
            self._keyboard.keep_alive()
            if now >= self._sends_from:
                self._sender.update(self.free_text.settled, now)

    def draw(self, canvas: Canvas) -> None:
        how = "Each word is corrected as it ends. Click another spelling, or press its number."
        draw_heading(canvas, "Free text", how, self.mark)
        canvas.box((64, 140, 1152, 290), theme.PANEL, 24)
        lines = [
            part
            for line in f"{self.free_text.text}|".split("\n")[-_SHOWN_LINES:]
            for part in wrap(line, _SHOWN_LETTERS) or [""]
        ]
        for row, line in enumerate(lines[-_SHOWN_LINES:]):
            canvas.text(line, (96, 184 + 50 * row), 34, anchor="midleft", width=1090)
        left = math.ceil(self._sends_from - self.context.clock())
        sending = (
            f"Click the other program. Typing starts in {left}."
            if left > 0
            else "Each finished word goes to the window in front."
        )
        if words := self._decode.warning or (sending if self._sender else self._remark):
            colour = theme.CORAL if self._decode.warning else theme.CREAM
            canvas.box((64, 532, 1152, 48), theme.PANEL)
            canvas.text(words, (88, 556), 21, colour, anchor="midleft", width=1104)

    def _show_buttons(self) -> None:
        buttons = [
            Button(
                f"{i + 1}   {word}",
                (64 + 390 * i, 446, 372, 70),
                by_gesture(partial(self._pick, i), Reach.SETTINGS),
            )
            for i, word in enumerate(self.free_text.suggestions)
        ]
        send = (
            ("Stop sending", by_gesture(self._stop_sending))
            if self._sender
            else ("Send to other programs", by_gesture(self._send, Reach.SETTINGS))
        )
        buttons += [
            back_button(self.back),
            Button("Save", (616, FOOTER_Y, 200, 64), by_gesture(self._save)),
            Button(send[0], (836, FOOTER_Y, 380, 64), send[1]),
        ]
        self.menu.show(buttons, keep_focus=True)

    def _pick(self, number: int) -> None:
        self.free_text.pick(number)
        self._show_buttons()

    def _save(self) -> None:
        text = self.free_text.text
        if not text.strip() or text == self._saved:
            return
        name, today = self.host.player.profile.name, self.host.player.now().date()
        try:
            self._file = self._file or new_output_file(
                name, today, ".txt", simulated=bool(self.mark)
            )
            write_atomically(self._file, text.encode())
        except FlexbeatError as error:
            self._remark = str(error)
        else:
            self._saved, self._remark = text, f"Saved as {self._file}"

    def _send(self) -> None:
        try:
            self._keyboard = Keyboard()
        except OutputError as error:
            self._remark = str(error)
            return
        self._sender = TextSender(self._keyboard, self.free_text.settled)
        self._sends_from = self.context.clock() + COUNTDOWN_SECONDS
        self._show_buttons()

    def _stop_sending(self) -> None:
        if self._keyboard is not None:
            self._keyboard.close()
        self._keyboard = self._sender = None
        self._show_buttons()
