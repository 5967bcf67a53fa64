"""The lane along which gestures ride to the line, in calibration and in levels."""

import math
from dataclasses import dataclass

from calibration.procedure.cues import NoteKind
from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.art.theme import Point
from game.ui.widgets.icons import GestureIcons
from gestures.vocabulary import REST, title

TARGET: Point = (300, 316)
RADIUS = 68
_LANE_HEIGHT = 232
_TAIL_HEIGHTS = {NoteKind.GENTLE: 18, NoteKind.FIRM: 70, NoteKind.RELAX: 8}
_USUAL_TAIL_HEIGHT = 40


@dataclass(frozen=True)
class Track:
    """`beat` is in seconds, and `speed` in screen units a second."""

    beat: float
    speed: float = 215.0

    def x_of(self, seconds_ahead: float) -> float:
        return TARGET[0] + self.speed * seconds_ahead

    def draw_lane(self, canvas: Canvas, position: float) -> None:
        top = TARGET[1] - _LANE_HEIGHT / 2 + 14
        canvas.box((-800, top, theme.WIDTH + 1600, _LANE_HEIGHT), theme.faded(theme.PANEL, 0.75), 0)
        first = math.floor((position - (TARGET[0] + 40) / self.speed) / self.beat)
        for number in range(first, first + math.ceil((theme.WIDTH + 200) / self.speed / self.beat)):
            x = self.x_of(number * self.beat - position)
            canvas.circle((x, TARGET[1]), 3 if number % 4 else 6, theme.faded(theme.CREAM, 0.3))
        pulse = 0.0 if canvas.settings.reduced_motion else (1 - position / self.beat % 1) ** 3
        canvas.glow(TARGET, 150, theme.AMBER, 0.35 + 0.3 * pulse)
        canvas.box(
            (TARGET[0] - 2, top, 4, TARGET[1] + RADIUS + 14 - top), theme.faded(theme.AMBER, 0.6), 0
        )
        canvas.circle(TARGET, RADIUS + 10, theme.SHADE)
        canvas.circle(TARGET, RADIUS + 14, theme.AMBER, stroke=5)

    def draw_note(
        self,
        canvas: Canvas,
        icons: GestureIcons,
        gesture: str,
        ahead: float,
        hold: float = 0.0,
        kind: NoteKind = NoteKind.TAP,
    ) -> None:
        """A note due in `ahead` seconds. One to `hold` waits on the line for its tail."""
        x, y = self.x_of(ahead), TARGET[1]
        if hold:
            if self.x_of(ahead + hold) < TARGET[0]:
                return
            if (gesture != REST or kind is NoteKind.RELAX) and x < canvas.right_edge:
                canvas.clip((TARGET[0], 0, 2 * theme.WIDTH, theme.HEIGHT))
                colour = theme.gesture_colour(gesture, icons.gestures)
                height = _TAIL_HEIGHTS.get(kind, _USUAL_TAIL_HEIGHT)
                tail = (x, y - height / 2, self.speed * hold + RADIUS, height)
                canvas.box(tail, theme.MUTED if kind is NoteKind.RELAX else colour, height / 2)
                canvas.clip(None)
            x = max(x, TARGET[0])
        if -theme.WIDTH < x - RADIUS - 20 < canvas.right_edge:
            icons.draw(canvas, gesture, (x, y), RADIUS)
            words = title(gesture) + ("" if kind in (NoteKind.TAP, NoteKind.RELAX) else f": {kind}")
            canvas.title(words, (x, y + RADIUS + 36), 24, width=250 if hold else 190)
