"""Gestures as round tokens, and the live hand that shows what is being recognised."""

from dataclasses import dataclass
from itertools import product

from game.art import theme
from game.art.canvas import Canvas
from game.art.hands import MOTION_STEPS, draw_hand
from game.art.theme import Point
from gestures.events import Decision
from gestures.vocabulary import REST, title

_MOVE_SECONDS = 0.12
_FULL_BAR_EFFORT = 1.5
_OUT_OF_SIGHT: Point = (-20_000, 0)


@dataclass(frozen=True)
class Tokens:
    """How one player's gestures look. With `keys`, each shows the key that makes it."""

    gestures: tuple[str, ...]
    left: bool
    keys: bool = False

    def draw(
        self, canvas: Canvas, gesture: str, centre: Point, radius: float, share: float = 1.0
    ) -> None:
        canvas.circle(centre, radius * 1.06, theme.CREAM)
        canvas.circle(centre, radius, theme.gesture_colour(gesture, self.gestures))
        draw_hand(canvas, gesture, centre, 1.88 * radius, left=self.left, share=share)
        if self.keys and gesture in self.gestures:
            corner = (centre[0] + 0.8 * radius, centre[1] - 0.8 * radius)
            half = max(11, min(17, radius / 3))
            canvas.box((corner[0] - half, corner[1] - half, 2 * half, 2 * half), theme.CREAM, 7)
            canvas.title(str(self.gestures.index(gesture) + 1), corner, 1.4 * half, theme.INK)

    def rehearse(self, canvas: Canvas, radius: float, *, moving: bool) -> None:
        """Paint the hands out of sight, since the first time takes half a frame for each."""
        steps = range(MOTION_STEPS + 1) if moving else [MOTION_STEPS]
        for gesture, step in [*product(self.gestures, steps), (REST, steps[0])]:
            self.draw(canvas, gesture, _OUT_OF_SIGHT, radius, step / MOTION_STEPS)


class LiveHand:
    def __init__(self) -> None:
        self._gesture = REST
        self._share = 0.0
        self._decision: Decision | None = None

    def update(self, decision: Decision, elapsed: float) -> None:
        self._decision = decision
        if decision.gesture not in (REST, self._gesture):
            self._gesture, self._share = decision.gesture, 0.0
        step = elapsed / _MOVE_SECONDS * (-1 if decision.gesture == REST else 1)
        self._share = max(0.0, min(1.0, self._share + step))

    def draw(self, canvas: Canvas, tokens: Tokens, centre: Point, radius: float) -> None:
        shown = self._gesture if self._share > 0 else REST
        Tokens(tokens.gestures, tokens.left).draw(canvas, shown, centre, radius, self._share)

    def draw_caption(self, canvas: Canvas, corner: Point, width: float) -> None:
        """The gesture's name over a bar of its effort, with a mark at the calibrated strength."""
        gesture, effort = (
            (self._decision.gesture, self._decision.effort) if self._decision else (REST, 0.0)
        )
        x, y = corner
        canvas.title(
            "Relaxed" if gesture == REST else title(gesture),
            corner,
            28,
            anchor="topleft",
            width=width,
        )
        canvas.text("Effort", (x, y + 54), 18, theme.MUTED, anchor="midleft")
        start, length = x + 70, width - 70
        canvas.bar((start, y + 47, length, 14), effort / _FULL_BAR_EFFORT, theme.MINT, theme.FAINT)
        canvas.box((start + length / _FULL_BAR_EFFORT, y + 43, 3, 22), theme.CREAM, 1)
