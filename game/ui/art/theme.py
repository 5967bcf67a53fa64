"""The look: a harbour at dusk. Sizes everywhere are in units of a 1280 x 720 screen."""

Colour = tuple[int, int, int] | tuple[int, int, int, int]
Point = tuple[float, float]
Box = tuple[float, float, float, float]

WIDTH, HEIGHT = 1280, 720
MARGIN = 64
OUT_OF_SIGHT: Point = (-20_000, 0)  # for painting a picture ahead of its use

INK: Colour = (38, 28, 62)
CREAM: Colour = (255, 246, 230)
MUTED: Colour = (206, 194, 222)
PANEL: Colour = (30, 24, 56, 232)
RAISED: Colour = (78, 64, 120)
RAISED_FOCUS: Colour = (104, 87, 154)
FAINT: Colour = (255, 246, 230, 40)
DIALOGUE: Colour = (48, 38, 84)
SEA: Colour = (28, 62, 104, 240)
SHADE: Colour = (18, 14, 38, 130)
AMBER: Colour = (255, 193, 84)
CORAL: Colour = (255, 138, 118)
MINT: Colour = (116, 222, 184)

GESTURE_COLOURS: tuple[Colour, ...] = (
    (240, 112, 98),
    (58, 178, 168),
    (232, 160, 48),
    (118, 140, 238),
    (216, 108, 178),
    (118, 180, 84),
    (74, 166, 226),
    (168, 122, 226),
)
REST_COLOUR: Colour = (120, 112, 150)

_BLACK, _WHITE = (0, 0, 0), (255, 255, 255)
HIGH_CONTRAST: dict[Colour, Colour] = {
    INK: _BLACK,
    CREAM: _WHITE,
    MUTED: _WHITE,
    PANEL: _BLACK,
    DIALOGUE: _BLACK,
    SEA: _BLACK,
    RAISED: (36, 36, 36),
    RAISED_FOCUS: (0, 40, 150),
    FAINT: (110, 110, 110),
    SHADE: (0, 0, 0, 215),
    AMBER: (255, 230, 0),
    CORAL: (255, 160, 150),
    MINT: (80, 255, 170),
}
# Dark shapes on black, which need an edge to be seen.
OUTLINED_IN_HIGH_CONTRAST = (PANEL, DIALOGUE, SEA, RAISED, RAISED_FOCUS)


def faded(colour: Colour, opacity: float) -> Colour:
    """In 16 steps, so that fades reuse cached pictures."""
    return (colour[0], colour[1], colour[2], 17 * round(15 * max(0.0, min(1.0, opacity))))


def gesture_colour(gesture: str, gestures: tuple[str, ...]) -> Colour:
    if gesture not in gestures:
        return REST_COLOUR
    return GESTURE_COLOURS[gestures.index(gesture) % len(GESTURE_COLOURS)]
