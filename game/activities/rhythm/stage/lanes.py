"""Where each gesture's notes come from and go to, in the three ways that stages have."""

from abc import ABC, abstractmethod

from game.ui.art.theme import Point


class Lanes(ABC):
    """`count` lanes. Notes never come together, so a note may be wider than its lane."""

    radius: float
    """Of a note on its target."""
    seconds_ahead: float
    """How long a note is in sight."""
    home: Point
    """Where Pip's feet are between moves."""
    spots: tuple[Point, ...]
    """Where dancers stand, in the order in which they come."""
    gauge_at: Point

    def __init__(self, count: int) -> None:
        self.count = count

    @abstractmethod
    def place(self, lane: float, ahead: float) -> tuple[Point, float]:
        """A note that is due in `ahead` seconds: its centre, and its size, where 1 is full."""

    @abstractmethod
    def stand(self, lane: int) -> Point:
        """Where Pip's feet are for a move in this lane."""

    def target(self, lane: float) -> Point:
        return self.place(lane, 0)[0]

    def _from_middle(self, lane: float) -> float:
        return lane - (self.count - 1) / 2


class Across(Lanes):
    """From the right, one lane above the other."""

    radius, seconds_ahead = 54, 5.2
    home, gauge_at = (195, 450), (66, 250)
    spots = tuple((x, 606.0) for x in (700, 800, 600, 900, 500, 1000, 400))

    def place(self, lane: float, ahead: float) -> tuple[Point, float]:
        return (390 + 185 * ahead, 345 + min(104, 344 / self.count) * self._from_middle(lane)), 1

    def stand(self, lane: int) -> Point:
        return 205, self.target(lane)[1] + 92


class Falling(Lanes):
    """From the top, side by side."""

    radius, seconds_ahead = 52, 2.9
    home, gauge_at = (640, 664), (1060, 250)
    spots = (
        (290, 572),
        (990, 572),
        (200, 572),
        (1080, 572),
        (110, 572),
        (1170, 572),
        (155, 630),
        (245, 630),
    )

    def place(self, lane: float, ahead: float) -> tuple[Point, float]:
        return (640 + min(150, 560 / self.count) * self._from_middle(lane), 432 - 110 * ahead), 1

    def stand(self, lane: int) -> Point:
        return self.target(lane)[0] - 40, 650


class Road(Falling):
    """From the distance, growing as they come."""

    radius, seconds_ahead = 60, 4.2

    def place(self, lane: float, ahead: float) -> tuple[Point, float]:
        size = 1 / (1 + 0.42 * max(ahead, -0.8))
        x = 640 + min(170, 620 / self.count) * self._from_middle(lane) * size
        return (x, 20 + 412 * size), size


LANES: dict[str, type[Lanes]] = {"across": Across, "falling": Falling, "road": Road}
