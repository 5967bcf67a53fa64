"""The 32 characters that can be decoded, and the fingers that type them."""

from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from gestures.arrays import Floats
from gestures.errors import RecordingError
from gestures.recordings.recording import Recording, Span

LAB_RATE = 2000.0  # of KT-sEMG and emg2qwerty, unless a file says otherwise
BACKSPACE, ENTER = "\b", "\n"
ALPHABET = "abcdefghijklmnopqrstuvwxyz .,'" + ENTER + BACKSPACE
ROWS = ("qwertyuiop" + BACKSPACE, "asdfghjkl'" + ENTER, "zxcvbnm,.")
FINGERS = {
    "left little": "qaz",
    "left ring": "wsx",
    "left middle": "edc",
    "left index": "rfvtgb",
    "thumb": " ",
    "right index": "ujmyhn",
    "right middle": "ik,",
    "right ring": "ol.",
    "right little": "p'" + ENTER + BACKSPACE,
}
FINGER_OF = {key: finger for finger, keys in FINGERS.items() for key in keys}
_NAMES = {" ": "space", ENTER: "enter", BACKSPACE: "backspace"}
_BY_NAME = {key: key for key in ALPHABET} | {name: key for key, name in _NAMES.items()}
# As emg2qwerty and keyboards' own loggers write them.
_BY_NAME |= {f"key.{name}": key for key, name in _NAMES.items()}
_BY_NAME |= {"\N{RETURN SYMBOL}": ENTER, "\r": ENTER, "\N{ERASE TO THE LEFT}": BACKSPACE}
_BY_NAME["\N{RIGHT SINGLE QUOTATION MARK}"] = "'"


class Keystroke(NamedTuple):
    sample: int
    key: str


def name_of(key: str) -> str:
    """As a recording's `key` column has it."""
    return _NAMES.get(key, key)


def key_named(name: str) -> str | None:
    """A capital counts as its letter."""
    return _BY_NAME.get(name.lower())


def keystrokes_of(recording: Recording) -> list[Keystroke]:
    """A typing recording has a label on the sample of each key-down. Other keys are left out."""
    named = ((span.start, key_named(span.label)) for span in recording.spans)
    return [Keystroke(sample, key) for sample, key in named if key]


def spans_of(keystrokes: Iterable[tuple[int, str]], length: int) -> tuple[Span, ...]:
    """Keys that share a sample move to the next."""
    spans, free = [], 0
    for sample, key in sorted(keystrokes, key=lambda keystroke: keystroke[0]):
        if sample >= 0 and (start := max(sample, free)) < length:
            spans.append(Span(start, free := start + 1, name_of(key)))
    return tuple(spans)


def typed(keys: Iterable[str]) -> str:
    """The text that these keys leave, once backspace has done its work."""
    text: list[str] = []
    for key in keys:
        if key != BACKSPACE:
            text.append(key)
        elif text:
            text.pop()
    return "".join(text)


def with_presses(
    samples: Floats, rate: float, presses: list[tuple[int, str]], file: Path, suspect: str
) -> Recording:
    """`suspect` is what to check if keys were logged at times with no signal."""
    outside = sum(not 0 <= sample < len(samples) for sample, _ in presses)
    words = f"{file}: {outside} of {len(presses)} keys fall outside the signal"
    if 2 * outside > len(presses):
        raise RecordingError(f"{words}. Check {suspect}.")
    warning = f"{words}, and are left out. If that is many, check {suspect}."
    spans = spans_of(((sample, _spelt(key)) for sample, key in presses), len(samples))
    return Recording(samples, rate, spans, str(file), (warning,) if outside else ())


def _spelt(key: str) -> str:
    """A symbol or a logger's name for a key becomes the key. Capitals stay as they are."""
    return key if key.isalpha() else key_named(key) or key
