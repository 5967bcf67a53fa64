"""Drawing in 1280 x 720 units, sharp at any window size."""

import math
import re
from bisect import bisect_left
from collections import OrderedDict
from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import contextmanager
from itertools import pairwise

import numpy as np
import pygame
from numpy.typing import NDArray

from calibration.profiles.records import PlayerSettings, Side
from game.ui.art import shapes, theme
from game.ui.art.fonts import Face, line_width, render_line
from game.ui.art.theme import CREAM, HEIGHT, WIDTH, Box, Colour, Point

_CACHED_SCREENS = 8
_SIDE_SHARE = 0.6  # of the width. Any less, and small print cannot be read on a laptop.
_SMALLEST_SHRINK = 0.7
_LINE_SPACING = 1.3
_LONGEST_LINE = 200
# Large text lifts small sizes most: 18 becomes 24, and headings stay as they are.
_LARGE_ENOUGH, _LIFT = 40, 0.28


class Canvas:
    """All colours and text pass here, so high contrast and large text reach every screen.

    With a `side`, all is drawn smaller at that side of the window, and the rest stays dark.
    """

    def __init__(
        self,
        surface: pygame.Surface,
        settings: PlayerSettings | None = None,
        side: Side = Side.WHOLE,
    ) -> None:
        self.surface = surface
        self.settings, self.side = settings or PlayerSettings(), side
        self.size = surface.size
        self._area = area = _area(surface.get_rect(), side)
        self.scale = min(area.width / WIDTH, area.height / HEIGHT)
        self._left = area.x + (area.width - self.scale * WIDTH) / 2
        self._top = area.y + (area.height - self.scale * HEIGHT) / 2
        self.right_edge = self.from_pixels(area.topright)[0]
        if side is not Side.WHOLE:
            surface.set_clip(None)
            surface.fill("black")
        surface.set_clip(area)
        self._window = surface
        self._pictures: OrderedDict[Hashable, pygame.Surface] = OrderedDict()
        self._cached_pixels = 0
        self._covering: Hashable = None
        self._kept = np.empty_like(_rows(surface, area))
        self._kept_version: Hashable = None
        self.words: list[str] = []
        """All text drawn since the list was last cleared: the screen as a reader meets it."""

    def to_pixels(self, point: Point) -> Point:
        return self._left + self.scale * point[0], self._top + self.scale * point[1]

    def from_pixels(self, point: Point) -> Point:
        return (point[0] - self._left) / self.scale, (point[1] - self._top) / self.scale

    def pixels(self, length: float) -> int:
        return max(1, round(length * self.scale))

    def cached(self, key: Hashable, make: Callable[[], pygame.Surface]) -> pygame.Surface:
        picture = self._pictures.get(key)
        if picture is None:
            picture = self._pictures[key] = make()
            self._cached_pixels += _cost(picture)
            most = _CACHED_SCREENS * max(WIDTH * HEIGHT, self.size[0] * self.size[1])
            while self._cached_pixels > most and len(self._pictures) > 1:
                _, oldest = self._pictures.popitem(last=False)
                self._cached_pixels -= _cost(oldest)
        self._pictures.move_to_end(key)
        return picture

    def forget_pictures(self) -> None:
        """All but the one that last covered the window."""
        for key in self._pictures.keys() - {self._covering}:
            self._cached_pixels -= _cost(self._pictures.pop(key))

    def cover(self, name: str, paint: Callable[[tuple[int, int]], pygame.Surface]) -> None:
        """Fill the window with a picture, which `paint` makes at the size that it is given."""
        window, area = self.surface, self._area
        self._covering = (name, area.size)
        picture = self.cached(self._covering, lambda: paint(area.size).convert(window))
        # SDL's blit writes past the processor's cache, which slows all that is drawn on top.
        np.copyto(_rows(window, area), _rows(picture, picture.get_rect()))

    def keep(self, version: Hashable, draw: Callable[[], None]) -> None:
        """`draw` fills the window. Until `version` changes, a copy of its work stands in for it."""
        if version == self._kept_version:
            np.copyto(_rows(self.surface, self._area), self._kept)
        else:
            draw()
            np.copyto(self._kept, _rows(self.surface, self._area))
            self._kept_version = version

    def place(
        self, picture: pygame.Surface, point: Point, anchor: str = "center", opacity: float = 1.0
    ) -> None:
        """`anchor` is the name of a point of `pygame.Rect`."""
        x, y = self.to_pixels(point)
        picture.set_alpha(255 if opacity >= 1 else round(255 * max(0.0, opacity)))
        self.surface.blit(picture, picture.get_rect(**{anchor: (round(x), round(y))}))

    @contextmanager
    def painting_on(self, picture: pygame.Surface) -> Iterator[Point]:
        """Draw on `picture` instead of the window. Gives the point that is its centre."""
        window, self.surface = self.surface, picture
        try:
            yield self.from_pixels((picture.width / 2, picture.height / 2))
        finally:
            self.surface = window

    def clip(self, box: Box | None) -> None:
        """Draw only inside `box`, until called with None."""
        area = self._area if self.surface is self._window else self.surface.get_rect()
        if box is not None:
            area = area.clip(self.to_pixels(box[:2]), (self.pixels(box[2]), self.pixels(box[3])))
        self.surface.set_clip(area)

    def box(self, box: Box, colour: Colour, radius: float = 20, stroke: float = 0) -> None:
        self.place(self._box_picture(box, colour, radius, stroke), box[:2], "topleft")
        if self.settings.high_contrast and colour in theme.OUTLINED_IN_HIGH_CONTRAST:
            self.box(box, CREAM, radius, stroke=2)

    def circle(self, centre: Point, radius: float, colour: Colour, stroke: float = 0) -> None:
        size = self.pixels(2 * radius)
        shape = (size, size, size / 2, self._shown(colour), stroke * self.scale)
        self.place(self.cached(shape, lambda: shapes.rounded_box(*shape)), centre)

    def bar(self, box: Box, share: float, colour: Colour, track: Colour) -> None:
        self.box(box, track, box[3] / 2)
        if share > 0:
            # Both ends of the full bar, as a picture for every length would crowd out the others.
            full = self._box_picture(box, colour, box[3] / 2, 0)
            width, height = full.size
            cap = min(width, height) // 2
            body = round(cap + (width - 2 * cap) * min(1.0, share))
            x, y = map(round, self.to_pixels(box[:2]))
            self.surface.blit(full, (x, y), (0, 0, body, height))
            self.surface.blit(full, (x + body, y), (width - cap, 0, cap, height))

    def glow(self, centre: Point, radius: float, colour: Colour, opacity: float = 1.0) -> None:
        if self.settings.high_contrast:
            return
        size = self.pixels(2 * radius)
        picture = self.cached(("glow", size, colour), lambda: shapes.glow(size, colour))
        self.place(picture, centre, opacity=opacity)

    def icon(self, name: str, centre: Point, size: float, colour: Colour) -> None:
        shape = (name, self.pixels(size), self._shown(colour))
        self.place(self.cached(shape, lambda: shapes.icon(*shape)), centre)

    def picture(self, name: str, centre: Point, height: float, opacity: float = 1.0) -> None:
        shape = (name, self.pixels(height))
        self.place(self.cached(shape, lambda: shapes.picture(*shape)), centre, opacity=opacity)

    def line(self, points: Sequence[Point], colour: Colour, width: float = 0) -> None:
        """With no `width`, a hairline."""
        corners, colour = [self.to_pixels(point) for point in points], self._shown(colour)
        if width:
            for start, end in pairwise(corners):
                pygame.draw.aaline(self.surface, colour, start, end, self.pixels(width))
        else:
            pygame.draw.aalines(self.surface, colour, False, corners)

    def taper(self, start: Point, end: Point, radii: tuple[float, float], colour: Colour) -> None:
        """A thick line whose width changes along it, with a round `end`."""
        first, last = pygame.Vector2(self.to_pixels(start)), pygame.Vector2(self.to_pixels(end))
        if first.distance_to(last) >= 1:
            side = (last - first).normalize().rotate(90) * self.scale
            near, far = side * radii[0], side * radii[1]
            corners = [first + near, last + far, last - far, first - near]
            pygame.draw.polygon(self.surface, self._shown(colour), corners)
            pygame.draw.aalines(self.surface, self._shown(colour), True, corners)
        self.circle(end, radii[1] + 0.5, colour)

    def sway(self, angle: float) -> float:
        """A sine for motion that only decorates, and so stands still with reduced motion."""
        return 0.0 if self.settings.reduced_motion else math.sin(angle)

    def veil(self, colour: Colour) -> None:
        """Dim the whole window."""
        shape = (*self.size, 0.0, self._shown(colour), 0.0)
        self.surface.blit(self.cached(shape, lambda: shapes.rounded_box(*shape)))

    def text_width(self, text: str, size: float, face: Face = Face.BODY) -> float:
        return self._width(text, self._enlarged(size), face)

    def text(
        self,
        text: str,
        point: Point,
        size: float = 24,
        colour: Colour = CREAM,
        *,
        face: Face = Face.BODY,
        anchor: str = "center",
        width: float = WIDTH,
        opacity: float = 1.0,
    ) -> None:
        """One line. To fit `width` it first shrinks, then loses its end."""
        if not text:
            return
        self.words.append(text)

        def render() -> pygame.Surface:
            fitted, shown = self._enlarged(size), text[:_LONGEST_LINE]
            while fitted > size * _SMALLEST_SHRINK and self._width(shown, fitted, face) > width:
                fitted -= 1
            while len(shown) > 2 and self._width(shown, fitted, face) > width:
                shown = shown[:-2] + "…"
            return render_line(shown, self._face(face), self.pixels(fitted), self._shown(colour))

        self.place(self.cached((text, size, colour, face, width), render), point, anchor, opacity)

    def title(
        self,
        text: str,
        point: Point,
        size: float = 40,
        colour: Colour = CREAM,
        *,
        anchor: str = "center",
        width: float = WIDTH,
    ) -> None:
        self.text(text, point, size, colour, face=Face.DISPLAY, anchor=anchor, width=width)

    def paragraph(
        self,
        text: str,
        point: Point,
        width: float,
        size: float = 24,
        colour: Colour = CREAM,
        anchor: str = "topleft",
    ) -> float:
        """Wrapped text, from its top edge down. Returns the y below it."""
        (x, y), text, before = point, " ".join(text.split()), len(self.words)
        for line in self.wrapped(text, 0.98 * width, size):
            self.text(line.rstrip(), (x, y), size, colour, anchor=anchor, width=width)
            y += self.line_height(size)
        self.words[before:] = [text] if text else []  # a reader joins a broken word up again
        return y

    def line_height(self, size: float) -> float:
        return max(size * _LINE_SPACING, 1.15 * self._enlarged(size))

    def wrapped(self, text: str, width: float, size: float) -> list[str]:
        """Lines that join up to `text`. A word too long for one, as Chinese is, breaks anywhere."""

        def fits(line: str) -> bool:
            return len(line) <= _LONGEST_LINE and self.text_width(line.rstrip(), size) <= width

        lines: list[str] = []
        for word in re.findall(r"[^ ]+ *| +", text):
            if lines and fits(lines[-1] + word):
                lines[-1] += word
                continue
            rest = word
            while rest and not fits(rest):
                starts = [rest[:end] for end in range(1, min(len(rest), _LONGEST_LINE) + 1)]
                end = max(1, bisect_left(starts, True, key=lambda start: not fits(start)))
                lines.append(rest[:end])
                rest = rest[end:]
            lines += [rest] if rest else []
        return lines

    def _box_picture(
        self, box: Box, colour: Colour, radius: float, stroke: float
    ) -> pygame.Surface:
        size = (self.pixels(box[2]), self.pixels(box[3]))
        shape = (*size, radius * self.scale, self._shown(colour), stroke * self.scale)
        return self.cached(shape, lambda: shapes.rounded_box(*shape))

    def _shown(self, colour: Colour) -> Colour:
        return theme.HIGH_CONTRAST.get(colour, colour) if self.settings.high_contrast else colour

    def _enlarged(self, size: float) -> float:
        if not self.settings.large_text:
            return size
        return size + _LIFT * max(0.0, _LARGE_ENOUGH - size)

    def _width(self, text: str, size: float, face: Face) -> float:
        return line_width(text, self._face(face), self.pixels(size)) / self.scale

    def _face(self, face: Face) -> Face:
        return Face.CALM_DISPLAY if face is Face.DISPLAY and self.settings.calm else face


def _area(window: pygame.Rect, side: Side) -> pygame.Rect:
    if side is Side.WHOLE:
        return window
    scale = min(_SIDE_SHARE * window.width / WIDTH, window.height / HEIGHT)
    area = pygame.Rect(0, 0, scale * WIDTH, scale * HEIGHT)
    if side is Side.LEFT:
        return area.move_to(midleft=window.midleft)
    return area.move_to(midright=window.midright)


def _rows(surface: pygame.Surface, area: pygame.Rect) -> NDArray[np.uint8]:
    """The bytes of that part of it."""
    padded = np.asarray(surface.get_buffer()).reshape(surface.height, surface.get_pitch())
    size = surface.get_bytesize()
    return padded[area.top : area.bottom, area.left * size : area.right * size]


def _cost(picture: pygame.Surface) -> int:
    """In pixels, with something for its key, so that tiny pictures count too."""
    return picture.width * picture.height + 1000
