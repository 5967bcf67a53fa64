"""The therapist's messages to one player, and what is true about when words arrive."""

import unicodedata

from calibration.profiles.casebook import LONGEST_MESSAGE, Message, MessageSeen
from calibration.profiles.history import History
from calibration.profiles.links import UNREACHED, Role, Trouble
from gestures.errors import FlexbeatError

NOT_FOR_EMERGENCIES = "Flexbeat is not for emergencies."
CALL_FOR_HELP = (
    f"{NOT_FOR_EMERGENCIES} If you need help now, phone a doctor or the emergency number."
)
_GLANCE_SECONDS, _LETTERS_A_SECOND = 1.5, 40


class Messages:
    def __init__(self, history: History) -> None:
        self._history, self._casebook = history, history.casebook

    def sent(self) -> list[Message]:
        """Oldest first."""
        return self._casebook.as_they_came(Message)

    def unseen(self) -> list[Message]:
        seen = {each.message for each in self._casebook.of(MessageSeen)}
        return [message for message in self.sent() if message.id not in seen]

    def send(self, text: str) -> Message:
        words = " ".join(text.split())
        text = "".join(c for c in words if unicodedata.category(c) not in ("Cc", "Cs")).strip()
        if not text:
            raise FlexbeatError("The message is empty.")
        if len(text) > LONGEST_MESSAGE:
            raise FlexbeatError(
                f"The message has {len(text)} letters. Shorten it to {LONGEST_MESSAGE}."
            )
        return self._casebook.add(Message, text=text)

    def withdraw(self, message: Message) -> None:
        if message not in self.unseen():
            raise FlexbeatError("That message has been seen, so it cannot be withdrawn.")
        self._casebook.remove(message)

    def mark_seen(self, message: Message) -> None:
        if message in self.unseen():
            self._casebook.add(MessageSeen, message=message.id)

    @property
    def role(self) -> Role | None:
        """This computer's, while the link lasts."""
        link = self._history.link()
        has_ended = link is None or not link.is_live or link.trouble is Trouble.UNLINKED_AT_HOME
        return None if link is None or has_ended else link.role

    def when_home_sees(self) -> str:
        if self.role is None:
            return (
                "This player is not linked, so a message shows only on this computer, "
                "or where you import their profile."
            )
        if self.role is Role.HOME:
            return "This is the player's own computer. It shows a message when they next open it."
        if self._is_cut_off():
            return "The linked folder cannot be reached. Messages wait here until it can be."
        return "Home shows a message once, when Flexbeat is next opened there. That may take days."

    def when_therapist_sees(self) -> str:
        if self.role is None:
            return "Your answer is not sent to anyone, so please tell your therapist yourself."
        if self.role is Role.CLINIC:
            return "Your answer is kept on the clinic's computer. Please tell your therapist too."
        if self._is_cut_off():
            return "Your answer cannot be sent at present, so please tell your therapist yourself."
        return "Your therapist will see your answer when they next look, which may take days."

    def _is_cut_off(self) -> bool:
        link = self._history.link()
        return link is not None and link.trouble in UNREACHED


def reading_seconds(message: Message) -> float:
    """What a quick reader needs."""
    return _GLANCE_SECONDS + len(message.text) / _LETTERS_A_SECOND
