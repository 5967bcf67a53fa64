"""The Motion Test and the Target Test. They have no music or score to distract from the task."""

from typing import TypeVar

from game.activities.assessments import motion_test, target_test
from game.activities.assessments.motion_test import MotionTest
from game.activities.assessments.target_test import TargetTest
from game.activities.assessments.trials import Trials
from game.activities.base.drawing import draw_controls
from game.activities.base.play_screen import PlayHost, PlayScreen
from game.activities.base.rules import Judgement
from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.screen import Context
from gestures.recognition.events import Feed
from gestures.vocabulary import REST, title

_MIDDLE, _HALF_WIDTH, _LINE_Y = 640, 510, 320
_EASING_SECONDS = 0.05


_Test = TypeVar("_Test", bound=Trials)


class _TrialsScreen(PlayScreen[_Test]):
    scenery = "night"

    def effect_of(self, judgement: Judgement) -> tuple[str, theme.Colour, int]:
        return ("Done", theme.MINT, 0) if judgement.grade.is_hit else ("Time is up", theme.MUTED, 0)

    def draw_frame(self, canvas: Canvas, test: Trials) -> None:
        canvas.box((64, 132, 1152, 360), theme.PANEL, 28)
        count = f"{test.trial + 1} of {test.count}"
        canvas.title(count, (theme.WIDTH - theme.MARGIN, 58), 32, theme.AMBER, anchor="midright")
        if self.effect is not None:
            self.effect.draw(canvas, self.context.clock(), (640, 74), (640, 74))


class MotionTestScreen(_TrialsScreen[MotionTest]):
    spoken_instructions = "motion_test"

    def instructions(self) -> str:
        return (
            "Stay relaxed until a hand appears. Then make that gesture as soon as you can, and "
            f"hold it until the bar is full. There are {self.rules.count} turns."
        )

    def draw_field(self, canvas: Canvas, position: float) -> None:
        test = self.rules
        self.draw_frame(canvas, test)
        asking = test.cued_at is not None
        self.context.icons.draw(canvas, test.gesture if asking else REST, (400, 312), 140)
        canvas.title(title(test.gesture) if asking else "Relax", (820, 270), 56, width=460)
        share = asking * test.held / motion_test.COMPLETE_SECONDS
        canvas.bar((610, 336, 420, 30), share, theme.MINT, theme.FAINT)


class TargetTestScreen(_TrialsScreen[TargetTest]):
    spoken_instructions = "target_test"

    def __init__(self, context: Context, rules: TargetTest, host: PlayHost) -> None:
        super().__init__(context, rules, host)
        self._place = 0.0
        # Bending a left wrist out moves the hand to the left, so the dot goes that way too.
        self._half_width = -_HALF_WIDTH if context.icons.left else _HALF_WIDTH
        self._ways = ("left", "right") if context.icons.left else ("right", "left")

    def instructions(self) -> str:
        up, down = self.rules.steering.up, self.rules.steering.down
        how = f"{self._ways[0]}, and {title(down)} {self._ways[1]}" if down else "toward the box"
        return (
            "Move the dot into the box as fast as you can, and relax to keep it there. "
            f"{title(up)} moves it {how}. Firmer is faster."
        )

    def update(self, feed: Feed, elapsed: float) -> None:
        super().update(feed, elapsed)
        goal = 0.0 if self.rules.cued_at is None else self.rules.place
        self._place += (goal - self._place) * min(1.0, elapsed / _EASING_SECONDS)

    def draw_field(self, canvas: Canvas, position: float) -> None:
        test = self.rules
        self.draw_frame(canvas, test)
        canvas.box((_MIDDLE - _HALF_WIDTH, _LINE_Y - 3, 2 * _HALF_WIDTH, 6), theme.FAINT, 3)
        words = "Relax"
        if test.cued_at is not None:
            inside, width = test.target.holds(test.place), _HALF_WIDTH * test.target.width
            box = (
                _MIDDLE + self._half_width * test.target.centre - width / 2,
                _LINE_Y - 70,
                width,
                140,
            )
            canvas.box(box, theme.MINT if inside else theme.AMBER, 12, stroke=5)
            share = test.dwelt / target_test.DWELL_SECONDS
            canvas.bar((box[0], _LINE_Y + 86, width, 14), share, theme.MINT, theme.FAINT)
            words = "Stay there" if inside else "Into the box"
        canvas.title(words, (_MIDDLE, 190), 36)
        canvas.circle((_MIDDLE + self._half_width * self._place, _LINE_Y), 15, theme.CREAM)
        up, down = test.steering.up, test.steering.down
        controls = (
            {self._ways[0].title(): up, self._ways[1].title(): down} if down else {"Move": up}
        )
        draw_controls(canvas, self.context.icons, dict(sorted(controls.items())), (540, 587))
