"""Gestures as round icons, and the live hand that shows what is being recognised."""

from dataclasses import dataclass
from itertools import product

from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.art.hands import MOTION_STEPS, draw_hand
from game.ui.art.theme import Point
from gestures.recognition.events import Decision
from gestures.vocabulary import REST, title

_MOVE_SECONDS = 0.1
_LEAST_EVIDENCE = 0.15
_UNDECIDED_SHARE = 0.6  # of the way to the full pose
_FULL_BAR_EFFORT = 1.5


@dataclass(frozen=True)
class GestureIcons:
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
        self.draw_key(canvas, gesture, centre, radius)

    def draw_key(self, canvas: Canvas, gesture: str, centre: Point, radius: float) -> None:
        if self.keys and gesture in self.gestures:
            corner = (centre[0] + 0.8 * radius, centre[1] - 0.8 * radius)
            half = max(11, min(17, radius / 3))
            canvas.box((corner[0] - half, corner[1] - half, 2 * half, 2 * half), theme.CREAM, 7)
            canvas.title(str(self.gestures.index(gesture) + 1), corner, 1.4 * half, theme.INK)

    def warm_up(self, canvas: Canvas, radius: float, *, moving: bool) -> None:
        """Paint the hands out of sight, since the first time takes half a frame for each."""
        steps = range(MOTION_STEPS + 1) if moving else [MOTION_STEPS]
        for gesture, step in [*product(self.gestures, steps), (REST, steps[0])]:
            self.draw(canvas, gesture, theme.OUT_OF_SIGHT, radius, step / MOTION_STEPS)


class LiveHand:
    def __init__(self) -> None:
        self._gesture = REST
        self._share = 0.0
        self._decision: Decision | None = None

    def update(self, decision: Decision, elapsed: float) -> None:
        self._decision = decision
        gesture, goal = decision.gesture, 1.0
        if gesture == REST:  # the hand sets off at the first evidence, and goes back if it fades
            is_shown = decision.evidence > _LEAST_EVIDENCE
            gesture = decision.candidate if is_shown else REST
            goal = _UNDECIDED_SHARE * decision.evidence * is_shown
        if gesture not in (REST, self._gesture):
            self._gesture, self._share = gesture, 0.0
        step = elapsed / _MOVE_SECONDS
        self._share = min(max(goal, self._share - step), self._share + step)

    @property
    def pose(self) -> tuple[str, float]:
        """The gesture that the hand is moving toward, and how far it has got, from 0 to 1."""
        return (self._gesture if self._share > 0 else REST), self._share

    def draw(self, canvas: Canvas, icons: GestureIcons, centre: Point, radius: float) -> None:
        gesture, share = self.pose
        # Colour waits for the decision, so that a passing guess cannot flash.
        is_decided = self._decision is not None and self._decision.gesture != REST
        colour = theme.gesture_colour(gesture if is_decided else REST, icons.gestures)
        canvas.circle(centre, radius * 1.06, theme.CREAM)
        canvas.circle(centre, radius, colour)
        draw_hand(canvas, gesture, centre, 1.88 * radius, left=icons.left, share=share)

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
