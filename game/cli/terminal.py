"""Standard output and error, which no text from a file can take control of."""

import io
import re
from typing import TextIO

# Control characters, also as stray bytes of a file's name, and marks that turn text around.
# A carriage return at either end of a write only goes back over a line of progress.
_CONTROLS = re.compile(
    "[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\udc80-\udc9f\u202a-\u202e\u2066-\u2069]|(?<=.)\r(?=.)"
)


class PlainStream(io.TextIOBase):
    """Writes each of those as JSON would, so that JSON keeps its meaning.

    It has no `buffer`, or click would write past it to a Windows console.
    """

    encoding = "utf-8"

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream

    def write(self, text: str) -> int:
        self._stream.write(_CONTROLS.sub(lambda found: f"\\u{ord(found[0]):04x}", text))
        return len(text)

    def flush(self) -> None:
        self._stream.flush()

    def isatty(self) -> bool:
        return self._stream.isatty()

    def fileno(self) -> int:
        return self._stream.fileno()
