"""Free text: correcting each word as it ends, and typing the result into other programs."""

import re

from rapidfuzz.distance import Prefix

from game.system.key_output.keyboard import Output
from gestures.recordings.keys import BACKSPACE, name_of, typed
from gestures.typing.correction import suggestions
from gestures.typing.error_model import ErrorModel

_OPEN_WORD = re.compile(r"[a-z']*\Z")
_KEY_SECONDS = 0.03


class FreeText:
    """`suggestions` are for the word being typed, or else for the one that has just ended."""

    def __init__(self, error_model: ErrorModel) -> None:
        self.text = ""
        self.suggestions: list[str] = []
        self._error_model = error_model
        self._word = (0, 0)  # where the suggestions would go

    @property
    def settled(self) -> str:
        """Without the word that is still being typed."""
        return _OPEN_WORD.sub("", self.text, count=1)

    def add(self, key: str) -> None:
        was_open = self.text != self.settled
        self.text = typed(self.text + key)
        start = len(self.settled)
        if start < len(self.text):
            self._word = (start, len(self.text))
            self.suggestions = suggestions(self.text[start:], self._error_model)
        elif was_open and key != BACKSPACE:
            self._replace(self.suggestions[0])
        else:
            self.suggestions = []

    def pick(self, number: int) -> None:
        if number < len(self.suggestions):
            self._replace(self.suggestions[number])
            if self._word[1] == len(self.text):
                self.text += " "

    def _replace(self, word: str) -> None:
        start, stop = self._word
        self.text = self.text[:start] + word + self.text[stop:]
        self._word = (start, start + len(word))


class TextSender:
    """Brings another program's text in line with ours, a key at a time."""

    def __init__(self, output: Output, already: str) -> None:
        self._output, self._sent = output, already
        self._own = 0  # it never deletes what it did not type
        self._down: str | None = None
        self._next_at = 0.0

    def update(self, text: str, now: float) -> None:
        if now < self._next_at:
            return
        self._next_at = now + _KEY_SECONDS
        if self._down is not None:
            self._output.set_key(self._down, False)
            self._down = None
            return
        shared = Prefix.similarity(self._sent, text)
        if shared < len(self._sent):
            self._sent, key = self._sent[:-1], BACKSPACE if self._own else ""
            self._own = max(0, self._own - 1)
        else:
            key = text[shared : shared + 1]
            self._sent, self._own = self._sent + key, self._own + len(key)
        if key and name_of(key) == key:
            self._output.write(key)
        elif key:
            self._down = name_of(key)
            self._output.set_key(self._down, True)
