"""Writing to a player, and showing them what was written. It needs no sensor."""

from calibration.profiles.casebook import LONGEST_MESSAGE, Message
from calibration.profiles.links import Role
from game.check_in.message_screens import MessageScreen, SentScreen
from game.check_in.messages import NOT_FOR_EMERGENCIES, Messages
from game.session.player import Player
from game.ui.notice_screen import NoticeScreen
from game.ui.screen import Action, Context
from game.ui.text_screen import TextScreen
from game.ui.widgets.button import Button, by_gesture
from game.ui.widgets.layout import BACK_BOX, pager
from gestures.errors import FlexbeatError


class MessageFlow:
    def __init__(self, context: Context, player: Player, home: Action, therapist: Action) -> None:
        self._context, self._player, self._home, self._therapist = context, player, home, therapist
        self.messages = Messages(player.history)
        self._shown: set[str] = set()
        self._written: set[str] = set()  # in this sitting, so their writer may still be here

    def waiting(self) -> list[Message]:
        """Those that the person at this computer has yet to read."""
        if self.messages.role is Role.CLINIC:
            return []
        return [each for each in self.messages.unseen() if each.id not in self._written]

    def news(self) -> Message | None:
        """One that is put off, or closed unread, comes again in the next sitting."""
        return next((each for each in self.waiting() if each.id not in self._shown), None)

    def show_news(self, message: Message) -> None:
        later = Button("Not now", (*BACK_BOX[:2], 220, 64), by_gesture(self._home))
        self._show(message, [later])

    def look_again(self, page: int = 0) -> None:
        """The newest is the first page."""
        if sent := self.messages.sent()[::-1]:
            page = min(page, len(sent) - 1)
            self._show(sent[page], pager(page, len(sent), self.look_again))

    def show_sent(self) -> None:
        name = self._player.profile.name
        SentScreen(
            self._context, name, self.messages, self._write, self._withdraw, self._therapist
        ).show()

    def _show(self, message: Message, others: list[Button]) -> None:
        def done(was_read: bool) -> None:
            if was_read and message in self.waiting():
                self.messages.mark_seen(message)
            self._home()

        self._shown.add(message.id)
        MessageScreen(self._context, message, done, others).show()

    def _write(self) -> None:
        def send(text: str) -> None:
            self._written.add(self.messages.send(text).id)
            self.show_sent()

        heading = f"A message to {self._player.profile.name}"
        words = (
            f"{self.messages.when_home_sees()} They cannot reply. "
            f"{NOT_FOR_EMERGENCIES} If it cannot wait, phone them."
        )
        TextScreen(
            self._context, heading, words, "", LONGEST_MESSAGE, send, self.show_sent, "Send"
        ).show()

    def _withdraw(self, message: Message) -> None:
        def withdraw() -> None:
            try:
                self.messages.withdraw(message)
            except FlexbeatError as error:
                NoticeScreen(self._context, "Too late", str(error), [("OK", self.show_sent)]).show()
            else:
                self.show_sent()

        text = "It will be deleted. If another computer has it already, it may still be read there."
        choices = [("Keep it", by_gesture(self.show_sent)), ("Withdraw", withdraw)]
        NoticeScreen(self._context, "Withdraw this message?", text, choices, 0).show()
