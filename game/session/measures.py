"""How an activity tells the progress charts and the report what it measures."""

from dataclasses import dataclass
from enum import Enum

DIFFICULTY = "difficulty"


class Better(Enum):
    HIGHER = "higher"
    LOWER = "lower"
    NEARER_ZERO = "nearer zero"


@dataclass(frozen=True)
class Measure:
    """`name` is its key in `Play.measures`. A share is stored from 0 to 1, and has the unit %."""

    name: str
    title: str
    unit: str
    definition: str
    top: float | None = None
    """How far a chart's scale goes at least, in place of what is usual for its unit."""
    decimals: int = 2
    better: Better | None = None
    """With none, the report never calls a change better or worse."""
    depends_on: tuple[str, ...] = ()
    """What else moves it: `DIFFICULTY`, or the names of fields of the plan."""

    def shown(self, value: float) -> float:
        return 100 * value if self.unit == "%" else value

    def words(self, value: float | None) -> str:
        if value is None:
            return "none"
        if self.unit == "%":
            return f"{value:z.0%}"
        return f"{value:z.{self.decimals}f} {self.unit}".strip()


@dataclass(frozen=True)
class MeasureGroup:
    """A section of the progress charts. Groups with the same title share one.

    `activity` is the game's id. `panels` is each chart's heading -> its measures. `summary` is for
    the player.
    """

    activity: str
    title: str
    summary: str
    panels: dict[str, tuple[Measure, ...]]
    completed_only: bool = False
    always_shown: bool = False
    """Otherwise the section appears once the activity has been played."""
