"""The lanes, their targets, the notes on their way, and the gauge for gentle and firm ones."""

import math

import pygame

from calibration.procedure.cues import NoteKind
from game.activities.rhythm.chart import Note
from game.activities.rhythm.stage.badges import draw_badge, draw_outline, number_of
from game.activities.rhythm.stage.lanes import Lanes
from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.art.fonts import Face
from game.ui.art.theme import Colour, Point
from game.ui.widgets.icons import GestureIcons
from gestures.vocabulary import title

_TAIL_WIDTHS = {NoteKind.GENTLE: 14, NoteKind.FIRM: 58, NoteKind.RELAX: 6}
_USUAL_TAIL_WIDTH = 32
_PAST_SECONDS = 0.45  # how far the lanes go on behind their targets
_LANE_SHARE = 0.47  # half its width
_SUPERSAMPLING = 2
_BEAT_COLOUR = theme.faded(theme.CREAM, 0.4)
_BELOW_HEADER = (-theme.WIDTH, 118, 3 * theme.WIDTH, theme.HEIGHT)
_GAUGE_HEIGHT, _GAUGE_WIDTH = 164, 44


class NoteField:
    """Each of `gestures` has a lane. A relax note takes the middle."""

    def __init__(self, lanes: Lanes, gestures: tuple[str, ...]) -> None:
        self.lanes, self.gestures = lanes, gestures
        ends = (-_PAST_SECONDS, lanes.seconds_ahead)
        self._strips = [
            [
                lanes.place(lane + side * _LANE_SHARE, ahead)[0]
                for side, ahead in zip((-1, 1, 1, -1), sorted(2 * ends), strict=True)
            ]
            for lane in range(lanes.count)
        ]
        xs, ys = zip(*(corner for strip in self._strips for corner in strip), strict=True)
        self._bounds = pygame.FRect(min(xs), min(ys), max(xs) - min(xs), max(ys) - min(ys))

    def lane_of(self, gesture: str) -> float:
        in_lane = gesture in self.gestures
        return self.gestures.index(gesture) if in_lane else (self.lanes.count - 1) / 2

    def draw_lanes(self, canvas: Canvas, icons: GestureIcons, beats_ahead: list[float]) -> None:
        lanes, colours = (
            self.lanes,
            [theme.gesture_colour(g, icons.gestures) for g in self.gestures],
        )
        key = (type(lanes), *colours)
        canvas.clip(_BELOW_HEADER)
        canvas.place(
            canvas.cached(key, lambda: self._painted(canvas, colours)),
            self._bounds.topleft,
            "topleft",
        )
        for ahead in beats_ahead:
            for lane in range(lanes.count):
                centre, size = lanes.place(lane, ahead)
                canvas.circle(centre, round(4 * size), _BEAT_COLOUR)
        canvas.clip(None)
        canvas.line([lanes.target(-0.5), lanes.target(lanes.count - 0.5)], theme.CREAM, 4)

    def draw_targets(self, canvas: Canvas, icons: GestureIcons, made: str, pulse: float) -> None:
        """That of the gesture being `made` lights up."""
        lanes = self.lanes
        spacing = math.dist(lanes.target(0), lanes.target(1))
        radius = min(lanes.radius, 0.42 * spacing)
        for lane, gesture in enumerate(self.gestures):
            number, centre = number_of(gesture, icons.gestures), lanes.target(lane)
            if gesture == made:
                canvas.glow(centre, 2 * lanes.radius, theme.CREAM)
            colour = (
                theme.CREAM if gesture == made else theme.gesture_colour(gesture, icons.gestures)
            )
            draw_outline(canvas, number, centre, radius + round(2 * pulse) * 1.5, colour)

    def draw_note(
        self, canvas: Canvas, icons: GestureIcons, note: Note, ahead: float, *, named: bool
    ) -> None:
        """One to hold waits on its target until its tail has run out."""
        lanes, lane, hold = self.lanes, self.lane_of(note.gesture), note.end - note.time
        if ahead > lanes.seconds_ahead + 0.5 or ahead + hold < (
            0 if hold else -1.5 * _PAST_SECONDS
        ):
            return
        canvas.clip(_BELOW_HEADER)
        if hold and ahead < lanes.seconds_ahead:
            self._draw_tail(canvas, icons, note, max(0.0, ahead), ahead + hold)
        ahead = max(0.0, ahead) if hold else ahead
        (x, y), size = lanes.place(lane, ahead)
        size *= min(1.0, 2 * (lanes.seconds_ahead + 0.5 - ahead))  # it grows out of nothing
        draw_badge(canvas, icons, note.gesture, (x, y), lanes.radius, size)
        if named:
            plain = note.kind in (NoteKind.TAP, NoteKind.RELAX)
            words = title(note.gesture) + ("" if plain else f": {note.kind}")
            width = min(220, round(canvas.text_width(words, 19, Face.DISPLAY))) + 20
            y += lanes.radius * size + 14
            canvas.box((x - width / 2, y - 14, width, 28), theme.PANEL, 14)
            canvas.title(words, (x, y), 19, width=220)
        canvas.clip(None)

    def _draw_tail(
        self, canvas: Canvas, icons: GestureIcons, note: Note, start: float, end: float
    ) -> None:
        lane, width = self.lane_of(note.gesture), _TAIL_WIDTHS.get(note.kind, _USUAL_TAIL_WIDTH)
        near, near_size = self.lanes.place(lane, start)
        far, far_size = self.lanes.place(lane, min(end + 0.25, self.lanes.seconds_ahead))
        is_relax = note.kind is NoteKind.RELAX
        colour = theme.MUTED if is_relax else theme.gesture_colour(note.gesture, icons.gestures)
        for shade, outline in ((theme.CREAM, 3), (colour, 0)):
            radii = (width / 2 * near_size + outline, round(width / 2 * far_size) + outline)
            canvas.taper(near, far, radii, shade)

    def _painted(self, canvas: Canvas, colours: list[Colour]) -> pygame.Surface:
        size = (canvas.pixels(self._bounds.width), canvas.pixels(self._bounds.height))
        large = pygame.Surface(pygame.Vector2(size) * _SUPERSAMPLING, pygame.SRCALPHA)
        scale = canvas.scale * _SUPERSAMPLING
        for strip, colour in zip(self._strips, colours, strict=True):
            corners = [(pygame.Vector2(each) - self._bounds.topleft) * scale for each in strip]
            if not canvas.settings.high_contrast:
                dark = pygame.Color(theme.INK).lerp(colour, 0.22)
                pygame.draw.polygon(large, (dark.r, dark.g, dark.b, 150), corners)
            for side in ((corners[0], corners[3]), (corners[1], corners[2])):
                pygame.draw.line(large, (*colour[:3], 210), *side, round(2 * scale))
        return pygame.transform.smoothscale(large, size)


def draw_gauge(
    canvas: Canvas, top: Point, band: tuple[float, float], effort: float, *, holding: bool
) -> None:
    (x, y), full = top, max(1.6, band[1] + 0.2)

    def y_of(level: float) -> float:
        return y + _GAUGE_HEIGHT * (1 - min(1.0, level / full))

    least, most = band
    canvas.box((x - 54, y - 16, 108, _GAUGE_HEIGHT + 62), theme.PANEL)
    canvas.box((x - _GAUGE_WIDTH / 2, y, _GAUGE_WIDTH, _GAUGE_HEIGHT), theme.RAISED, 10)
    canvas.box(
        (x - _GAUGE_WIDTH / 2, y_of(most), _GAUGE_WIDTH, y_of(least) - y_of(most)), theme.MINT, 6
    )
    canvas.box((x - 36, y_of(effort) - 6, 72, 12), theme.INK, 6)
    canvas.box((x - 34, y_of(effort) - 4, 68, 8), theme.CREAM, 4)
    words = "More" if effort < least else "Less" if effort > most else "Just right"
    canvas.title(words if holding else "Effort", (x, y + _GAUGE_HEIGHT + 24), 20, width=92)
