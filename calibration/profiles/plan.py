"""What the therapist asks of one person."""

from dataclasses import dataclass, field
from enum import StrEnum
from typing import Annotated

from msgspec import Meta

EASIEST, HARDEST = 1, 10
USUAL_SHARE, LARGEST_SHARE = 1, 4
NARROWEST_EFFORT_RANGE = 40  # each half must stay wider than a steady contraction wavers
FEWEST_MOVES = 5  # for a day to count

Amount = Annotated[int, Meta(ge=1, le=5000)]
Days = Annotated[int, Meta(ge=1, le=7)]
Step = Annotated[int, Meta(ge=EASIEST, le=HARDEST)]
Percent = Annotated[int, Meta(ge=10, le=200)]


class Unit(StrEnum):
    REPETITIONS = "repetitions"
    MINUTES = "minutes"


USUAL_AMOUNTS = {Unit.REPETITIONS: 100, Unit.MINUTES: 15}


@dataclass(frozen=True)
class Dose:
    """What was really done."""

    repetitions: int = 0
    seconds: float = 0.0


@dataclass(frozen=True, order=True)
class Goal:
    """The part of a plan by which a day and a week are judged."""

    unit: Unit
    amount: Amount
    days_a_week: Days

    @property
    def demand(self) -> tuple[float, int]:
        return self.amount / USUAL_AMOUNTS[self.unit], self.days_a_week

    def done(self, dose: Dose) -> float:
        """In the goal's unit."""
        return dose.repetitions if self.unit is Unit.REPETITIONS else dose.seconds / 60

    def is_met(self, dose: Dose) -> bool:
        return self.done(dose) >= self.amount

    def is_begun(self, dose: Dose) -> bool:
        return dose.repetitions >= FEWEST_MOVES or self.is_met(dose)

    def progress_words(self, dose: Dose) -> str:
        return f"{int(self.done(dose))} of {self.amount} {self.unit}"


@dataclass(frozen=True)
class Plan:
    """`shares` weigh the gestures against each other; one that is not named has the usual share.

    With no `hold_seconds`, holds last as their level says. Efforts are in percent of the
    calibrated strength. With no `rest_every_minutes` there are no planned rests. With
    `keeps_days_off`, play beyond `days_a_week` does not move the journey.
    """

    shares: dict[str, Annotated[int, Meta(ge=0, le=LARGEST_SHARE)]] = field(default_factory=dict)
    unit: Unit = Unit.REPETITIONS
    amount: Amount = USUAL_AMOUNTS[Unit.REPETITIONS]
    days_a_week: Days = 5
    hold_seconds: Annotated[float, Meta(ge=1, le=10)] | None = None
    least_effort: Percent = 40
    most_effort: Percent = 140
    rest_every_minutes: Annotated[int, Meta(ge=1, le=60)] | None = 5
    rest_seconds: Annotated[int, Meta(ge=5, le=600)] = 30
    easiest: Step = EASIEST
    hardest: Step = HARDEST
    all_levels_open: bool = False
    keeps_days_off: bool = False

    def __post_init__(self) -> None:
        if self.easiest > self.hardest:
            raise ValueError("The easiest difficulty cannot be above the hardest.")
        if self.most_effort - self.least_effort < NARROWEST_EFFORT_RANGE:
            raise ValueError(
                f"Keep the two efforts at least {NARROWEST_EFFORT_RANGE} points apart."
            )

    def shares_of(self, gestures: tuple[str, ...]) -> dict[str, int]:
        """Those of `gestures` that are to be practised. If the plan leaves none, all are."""
        shares = {gesture: self.shares.get(gesture, USUAL_SHARE) for gesture in gestures}
        wanted = {gesture: share for gesture, share in shares.items() if share}
        return wanted or dict.fromkeys(gestures, USUAL_SHARE)

    @property
    def goal(self) -> Goal:
        return Goal(self.unit, self.amount, self.days_a_week)
