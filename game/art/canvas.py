"""Drawing in 1280 x 720 units, sharp at any window size."""

from collections import OrderedDict
from collections.abc import Callable, Hashable, Sequence

import pygame

from game.art import shapes
from game.art.fonts import Face, font_for
from game.art.theme import CREAM, HEIGHT, WIDTH, Box, Colour, Point

_CACHED_PIXELS = 16_000_000
_SMALLEST_SHRINK = 0.7
_LINE_SPACING = 1.3


class Canvas:
    def __init__(self, surface: pygame.Surface) -> None:
        self.surface = surface
        self.size = surface.size
        self.scale = min(surface.width / WIDTH, surface.height / HEIGHT)
        self._origin = (
            pygame.Vector2(surface.size) - self.scale * pygame.Vector2(WIDTH, HEIGHT)
        ) / 2
        self.right_edge = self.from_pixels((surface.width, 0))[0]
        self._pictures: OrderedDict[Hashable, pygame.Surface] = OrderedDict()
        self._cached_pixels = 0
        self.words: list[str] = []
        """All text drawn since the list was last cleared: the screen as a reader meets it."""

    def to_pixels(self, point: Point) -> Point:
        return self._origin.x + self.scale * point[0], self._origin.y + self.scale * point[1]

    def from_pixels(self, point: Point) -> Point:
        return (point[0] - self._origin.x) / self.scale, (point[1] - self._origin.y) / self.scale

    def pixels(self, length: float) -> int:
        return max(1, round(length * self.scale))

    def cached(self, key: Hashable, make: Callable[[], pygame.Surface]) -> pygame.Surface:
        if key not in self._pictures:
            picture = self._pictures[key] = make()
            self._cached_pixels += picture.width * picture.height + 1000
            while self._cached_pixels > _CACHED_PIXELS and len(self._pictures) > 1:
                _, oldest = self._pictures.popitem(last=False)
                self._cached_pixels -= oldest.width * oldest.height + 1000
        self._pictures.move_to_end(key)
        return self._pictures[key]

    def place(
        self, picture: pygame.Surface, point: Point, anchor: str = "center", opacity: float = 1.0
    ) -> None:
        """`anchor` is the name of a point of `pygame.Rect`."""
        x, y = self.to_pixels(point)
        picture.set_alpha(round(255 * max(0.0, min(1.0, opacity))))
        self.surface.blit(picture, picture.get_rect(**{anchor: (round(x), round(y))}))

    def clip(self, box: Box | None) -> None:
        """Draw only inside `box`, until called with None."""
        if box is None:
            self.surface.set_clip(None)
        else:
            self.surface.set_clip(
                (self.to_pixels(box[:2]), (self.pixels(box[2]), self.pixels(box[3])))
            )

    def box(self, box: Box, colour: Colour, radius: float = 20, stroke: float = 0) -> None:
        shape = (
            self.pixels(box[2]),
            self.pixels(box[3]),
            radius * self.scale,
            colour,
            stroke * self.scale,
        )
        self.place(self.cached(shape, lambda: shapes.rounded_box(*shape)), box[:2], "topleft")

    def circle(self, centre: Point, radius: float, colour: Colour, stroke: float = 0) -> None:
        size = self.pixels(2 * radius)
        shape = (size, size, size / 2, colour, stroke * self.scale)
        self.place(self.cached(shape, lambda: shapes.rounded_box(*shape)), centre)

    def bar(self, box: Box, share: float, colour: Colour, track: Colour) -> None:
        self.box(box, track, box[3] / 2)
        if share > 0:
            width = box[3] + (box[2] - box[3]) * min(1.0, share)
            self.box((box[0], box[1], 2 * round(width / 2), box[3]), colour, box[3] / 2)

    def glow(self, centre: Point, radius: float, colour: Colour, opacity: float = 1.0) -> None:
        size = self.pixels(2 * radius)
        picture = self.cached(("glow", size, colour), lambda: shapes.glow(size, colour))
        self.place(picture, centre, opacity=opacity)

    def icon(self, name: str, centre: Point, size: float, colour: Colour) -> None:
        shape = (name, self.pixels(size), colour)
        self.place(self.cached(shape, lambda: shapes.icon(*shape)), centre)

    def line(self, points: Sequence[Point], colour: Colour) -> None:
        pygame.draw.aalines(self.surface, colour, False, [self.to_pixels(p) for p in points])

    def veil(self, colour: Colour) -> None:
        """Dim the whole window."""
        shape = (*self.size, 0.0, colour, 0.0)
        self.surface.blit(self.cached(shape, lambda: shapes.rounded_box(*shape)))

    def text_width(self, text: str, size: float, face: Face = Face.BODY) -> float:
        return font_for(text, face, self.pixels(size)).size(_printable(text))[0] / self.scale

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
            shrink = min(1.0, 0.98 * width / max(1.0, self.text_width(text, size, face)))
            fitted, shown = size * max(_SMALLEST_SHRINK, shrink), text[:200]
            while len(shown) > 2 and self.text_width(shown, fitted, face) > width:
                shown = shown[:-2] + "…"
            return font_for(text, face, self.pixels(fitted)).render(_printable(shown), True, colour)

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
        lines: list[str] = []
        for word in text.split():
            if lines and self.text_width(f"{lines[-1]} {word}", size) <= 0.98 * width:
                lines[-1] += f" {word}"
            else:
                lines.append(word)
        x, y = point
        for line in lines:
            self.text(line, (x, y), size, colour, anchor=anchor, width=width)
            y += size * _LINE_SPACING
        return y


def _printable(text: str) -> str:
    """SDL refuses null characters and text with no width."""
    return "".join(letter if letter.isprintable() else " " for letter in text) or " "
