"""What the player's hits bring to the stage: things that grow, and dancers."""

from collections import deque
from dataclasses import dataclass

import numpy as np

from game.activities.base.play_screen import Staging
from game.activities.rhythm.stage.scenery import hop
from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.art.plants import draw_plant
from game.ui.art.stages import StageDesign
from game.ui.art.theme import Colour, Point

MOST_GROWN = 36
HITS_A_DANCER = 3  # in a row
_FLIGHT_SECONDS, _ENTRANCE_SECONDS = 0.55, 0.4
_SIZES = (48, 62, 76)
_DANCER_SIZE, _PLANT_SIZE = 88, 110
# Steps of this sequence fill a box evenly, however many there are.
_SPREAD = (0.7548777, 0.5698403)


@dataclass(frozen=True)
class _Grown:
    picture: str
    place: Point
    size: float
    source: Point
    colour: Colour
    born: float


class Crowd:
    """Nothing that has come leaves again after a miss. The dancers only stand still."""

    def __init__(self, design: StageDesign, staging: Staging, spots: tuple[Point, ...]) -> None:
        self._design, self._staging, self._spots = design, staging, spots
        self.grown: deque[_Grown] = deque(maxlen=MOST_GROWN)
        self.entrances: list[float] = []
        """When each dancer came on."""
        self._hits = 0

    def hit(self, source: Point, colour: Colour, streak: int, now: float) -> None:
        design, number = self._design, self._hits
        self._hits += 1
        x, y, width, height = design.grows_in[number % len(design.grows_in)]
        across, down = ((0.5 + step * (number // len(design.grows_in))) % 1 for step in _SPREAD)
        picture, size = (
            design.grows[number // 2 % len(design.grows)],
            _SIZES[int(down * len(_SIZES))],
        )
        place = (x + width * across, y + height * down)
        self.grown.append(_Grown(f"props/{picture}", place, size, source, colour, now))
        has_spot = len(self._staging.companions) + len(self.entrances) < len(self._spots)
        if has_spot and streak % HITS_A_DANCER == 0:
            self.entrances.append(now)

    def warm_up(self, canvas: Canvas) -> None:
        for picture in self._design.grows:
            for size in _SIZES:
                canvas.picture(f"props/{picture}", theme.OUT_OF_SIGHT, size)
        canvas.picture(f"friends/{self._design.dancer}", theme.OUT_OF_SIGHT, _DANCER_SIZE)

    def draw_grown(self, canvas: Canvas, beat: float, now: float) -> None:
        for each in sorted(self.grown, key=lambda grown: grown.place[1]):
            (x, y), arrived = each.place, (now - each.born - _FLIGHT_SECONDS) / _ENTRANCE_SECONDS
            sway = 3 * canvas.sway(np.pi * beat / 2 + x)
            if arrived > 0:
                canvas.picture(each.picture, (x + sway, y), each.size, arrived)

    def draw_flights(self, canvas: Canvas, now: float) -> None:
        """A spark from each hit to where its thing will grow."""
        for each in () if canvas.settings.reduced_motion else list(self.grown)[-2:]:
            for lag, size in ((0.16, 14), (0.08, 22), (0.0, 34)):
                if 0 <= (share := (now - each.born) / _FLIGHT_SECONDS - lag) < 1:
                    x, y = np.add(each.source, share * np.subtract(each.place, each.source))
                    canvas.icon("star", (x, y - 360 * share * (1 - share)), size, each.colour)

    def draw_dancers(self, canvas: Canvas, beat: float, streak: int, now: float) -> None:
        companions, still = self._staging.companions, canvas.settings.reduced_motion
        if canvas.settings.calm:
            for name, (x, y) in zip(companions, self._spots, strict=False):
                draw_plant(canvas, name, (x + 2 * canvas.sway(np.pi * beat / 2), y), _PLANT_SIZE)
            return
        names = [*companions, *[self._design.dancer] * len(self.entrances)]
        since = [-np.inf] * len(companions) + self.entrances
        height = 4 + 2.5 * min(streak, 10)
        for name, came, (x, y) in zip(names, since, self._spots, strict=False):
            share = min(1.0, (now - came) / _ENTRANCE_SECONDS)
            lift = 0 if still else height * hop(beat) - 60 * (1 - share)
            canvas.picture(f"friends/{name}", (x, y - lift), _DANCER_SIZE, share)
