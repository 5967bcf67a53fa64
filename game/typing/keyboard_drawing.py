"""The keyboard on screen, and a line of text with a place for each letter."""

from collections.abc import Collection, Mapping

from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.art.theme import Box, Colour
from gestures.recordings.keys import BACKSPACE, ENTER, FINGER_OF, FINGERS, ROWS

TOP = 322
_UNIT, _HEIGHT, _LEFT = 76, 62, 180
_WORDS = {" ": "Space", ENTER: "Enter", BACKSPACE: "Back"}
_FINGER_COLOURS = dict(zip(FINGERS, (3, 1, 2, 0, 5, 4, 2, 1, 3), strict=True))


def key_title(key: str) -> str:
    return _WORDS.get(key, key.upper())


def draw_keyboard(
    canvas: Canvas,
    usable: str,
    lit: str = "",
    marks: Mapping[str, tuple[str, Colour]] | None = None,
) -> None:
    """`marks` gives a key words and a colour. Without them, each has its finger's colour."""
    canvas.box((64, TOP - 12, 1152, 4 * _HEIGHT + 18), theme.PANEL, 24)
    for key, (x, y, width, height) in _boxes().items():
        words, colour = (marks or {}).get(key, ("", theme.RAISED))
        if key not in usable:
            canvas.box((x, y, width, height), theme.FAINT, 10, stroke=1)
            continue
        canvas.box((x, y, width, height), theme.AMBER if key == lit else colour, 10)
        ink = theme.CREAM if key != lit and colour == theme.RAISED else theme.INK
        canvas.title(
            key_title(key), (x + width / 2, y + (18 if words else 26)), 22, ink, width=width - 8
        )
        canvas.text(words, (x + width / 2, y + 42), 17, ink, width=width - 6)
        if marks is None:
            stripe = theme.GESTURE_COLOURS[_FINGER_COLOURS[FINGER_OF[key]]]
            canvas.box((x + 10, y + height - 10, width - 20, 5), stripe, 2)
    if lit:
        finger = (FINGER_OF[lit] if lit == " " else f"{FINGER_OF[lit]} finger").capitalize()
        canvas.title(
            finger, (1192, TOP + 3.45 * _HEIGHT), 26, theme.AMBER, anchor="midright", width=300
        )


def heat_marks(success: Mapping[str, float]) -> dict[str, tuple[str, Colour]]:
    """Key -> share."""
    return {
        key: (
            f"{share:.0%}",
            theme.MINT if share >= 0.9 else theme.AMBER if share >= 0.7 else theme.CORAL,
        )
        for key, share in success.items()
    }


def draw_line(
    canvas: Canvas, text: str, y: float, place: int | None, wrong: Collection[int] = ()
) -> None:
    """What lies before `place` is done. A wrong letter is struck under."""
    pitch = min(30.0, 1090 / max(1, len(text)))
    for i, letter in enumerate(text):
        x, done = 96 + pitch * (i + 0.5), place is not None and i < place
        colour = theme.CORAL if i in wrong else theme.MINT if done else theme.CREAM
        if i == place:
            canvas.box((x - pitch / 2, y - 25, pitch, 52), theme.RAISED_FOCUS, 8)
        if letter in (ENTER, BACKSPACE):
            canvas.icon("down" if letter == ENTER else "left", (x, y + 2), 22, colour)
        else:
            canvas.text(letter.strip(), (x, y), 36, colour)
        if i in wrong:
            canvas.box((x - pitch / 2 + 2, y + 24, pitch - 4, 4), theme.CORAL, 2)


def _boxes() -> dict[str, Box]:
    boxes: dict[str, Box] = {" ": (_LEFT + 3 * _UNIT, TOP + 3 * _HEIGHT, 5.5 * _UNIT, _HEIGHT - 6)}
    for row, (keys, indent) in enumerate(zip(ROWS, (0, 0.3, 0.8), strict=True)):
        for i, key in enumerate(keys):
            width = (2 - indent if key in _WORDS else 1) * _UNIT - 6
            boxes[key] = (_LEFT + (indent + i) * _UNIT, TOP + row * _HEIGHT, width, _HEIGHT - 6)
    return boxes
