"""Balloon Ride."""

from game.activities.balloon.rules import Balloon
from game.activities.base.drawing import draw_controls
from game.activities.base.play_screen import PlayScreen
from game.activities.base.rules import Grade
from game.ui.art import theme
from game.ui.art.canvas import Canvas
from gestures.recognition.events import Feed
from gestures.vocabulary import title

_X, _MIDDLE, _HALF_HEIGHT = 300, 296, 140
_SPEED = 130  # screen units a second
_EASING_SECONDS = 0.06  # decisions come 20 times a second, and frames 60


class BalloonScreen(PlayScreen[Balloon]):
    scenery = "day"
    spoken_instructions = "balloon"
    _height = 0.0

    def instructions(self) -> str:
        up, down = self.rules.steering.up, self.rules.steering.down
        sinking = f"{title(down)} goes down" if down else "relaxing lets it sink"
        return (
            f"Fly the balloon through the stars. {title(up)} goes up, and {sinking}. "
            "The firmer the gesture, the faster it moves."
        )

    def update(self, feed: Feed, elapsed: float) -> None:
        super().update(feed, elapsed)
        self._height += (self.rules.height - self._height) * min(1.0, elapsed / _EASING_SECONDS)

    def draw_field(self, canvas: Canvas, position: float) -> None:
        ride = self.rules
        if not (canvas.settings.reduced_motion or canvas.settings.high_contrast):
            for i in range(4):
                x = (430 * i - position * (40 + 14 * i)) % 1700 - 210
                canvas.picture("cloud", (x, 170 + 97 * i % 280), 60 + 12 * i, 0.22)
        for number, star in enumerate(ride.course):
            result, x = ride.results.get(number), _X + _SPEED * (star.time - position)
            if -100 < x < canvas.right_edge + 100 and not (
                result and result.grade is not Grade.MISS
            ):
                centre, reach = (x, _y_of(star.height)), ride.reach * _HALF_HEIGHT
                canvas.glow(centre, 2.4 * reach, theme.AMBER, 0.7)
                canvas.circle(centre, reach + 6, theme.CREAM, stroke=3)
                canvas.icon(
                    "star", centre, min(58, 1.7 * reach), theme.MUTED if result else theme.AMBER
                )
        y = _y_of(self._height)
        canvas.picture("balloon", (_X, y + 18), 128)
        if ride.push:
            way = 1 if ride.push > 0 else -1
            for i in range(1 + int(min(abs(ride.push), 1.5) / 0.6)):
                canvas.icon(
                    "up" if way > 0 else "down", (_X - 78, y - way * 16 * i), 34, theme.CREAM
                )
        if self.effect is not None:
            self.effect.draw(canvas, self.context.clock(), (_X, y), (_X + 170, max(165, y - 40)))
        down = ride.steering.down
        draw_controls(
            canvas,
            self.context.icons,
            {"Up": ride.steering.up} | ({"Down": down} if down else {}),
            (540, 587),
        )


def _y_of(height: float) -> float:
    return _MIDDLE - _HALF_HEIGHT * height
