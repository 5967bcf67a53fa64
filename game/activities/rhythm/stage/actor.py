"""Pip, who goes to the lane of each move and makes it with the player."""

import pygame

from game.activities.base.drawing import GLOW_RADIUS
from game.activities.rhythm.stage.badges import number_of
from game.activities.rhythm.stage.lanes import Lanes
from game.activities.rhythm.stage.scenery import hop
from game.ui.art import pip, theme
from game.ui.art.canvas import Canvas
from game.ui.art.hands import MOTION_STEPS, draw_glove
from game.ui.widgets.icons import GestureIcons, LiveHand
from gestures.vocabulary import REST

_SIZE, _GLOVE_SIZE, _RIDE_HEIGHT = 230, 104, 50
_CALM_RADIUS = 58
_DASH_SECONDS, _RETURN_SECONDS = 0.04, 0.35
_REACTION_SECONDS = 0.7
_GLOWING_STREAK = 10


class Actor:
    """In the calm theme it is only the player's hand."""

    def __init__(self, lanes: Lanes, gestures: tuple[str, ...], hat: str, ride: str) -> None:
        self._lanes, self._gestures, self._hat, self._ride = lanes, gestures, hat, f"props/{ride}"
        self.feet = pygame.Vector2(lanes.home)
        self.posture = pip.STANDING
        self._gesture = REST
        self._reaction, self._reacting = pip.STANDING, 0.0

    def react(self, posture: pip.Posture) -> None:
        """Once the move itself is over."""
        self._reaction, self._reacting = posture, _REACTION_SECONDS

    def update(
        self, gesture: str, icons: GestureIcons, beat: float, elapsed: float, *, still: bool
    ) -> None:
        lanes, self._gesture = self._lanes, gesture
        in_lane = gesture in self._gestures and not still
        goal = lanes.stand(self._gestures.index(gesture)) if in_lane else lanes.home
        self.feet = self.feet.lerp(
            goal, min(1.0, elapsed / (_DASH_SECONDS if in_lane else _RETURN_SECONDS))
        )
        if gesture != REST:
            self.posture = pip.MOVES[number_of(gesture, icons.gestures)]
        elif self._reacting > 0:
            self.posture, self._reacting = self._reaction, self._reacting - elapsed
        else:
            self.posture = pip.STANDING if still else pip.STEPS[int(beat) % 2]

    def warm_up(self, canvas: Canvas, icons: GestureIcons) -> None:
        """Each picture takes a good part of a frame the first time."""
        if canvas.settings.calm:
            icons.warm_up(canvas, _CALM_RADIUS, moving=True)
            return
        for posture in (*pip.STEPS, pip.CHEERING, pip.SURPRISED, *pip.MOVES[: len(icons.gestures)]):
            pip.draw_pip(canvas, posture, self._hat, theme.OUT_OF_SIGHT, _SIZE)
        for gesture in icons.gestures:
            for step in range(MOTION_STEPS + 1):
                share, left = step / MOTION_STEPS, icons.left
                draw_glove(canvas, gesture, theme.OUT_OF_SIGHT, _GLOVE_SIZE, left=left, share=share)

    def draw(
        self, canvas: Canvas, icons: GestureIcons, hand: LiveHand, beat: float, streak: int
    ) -> None:
        x, y = self.feet
        if canvas.settings.calm:
            hand.draw(canvas, icons, (x + 20, y - 85), _CALM_RADIUS)
            canvas.box((x - 36, y - 24, 112, 28), theme.PANEL, 14)
            canvas.text("Your hand", (x + 20, y - 10), 18, width=104)
            return
        if streak >= _GLOWING_STREAK:
            canvas.glow((x, y - 85), GLOW_RADIUS, theme.AMBER)
        if canvas.settings.high_contrast:  # Pip's dark outline needs something light behind it
            canvas.circle((x, y - 85), 92, theme.FAINT)
        else:
            canvas.picture(self._ride, (x, y + 10), _RIDE_HEIGHT)
        lift = 0 if canvas.settings.reduced_motion or self._gesture != REST else 7 * hop(beat)
        paw = pip.draw_pip(canvas, self.posture, self._hat, (x, y - lift), _SIZE)
        gesture, share = hand.pose
        draw_glove(canvas, gesture, paw, _GLOVE_SIZE, left=icons.left, share=share)
