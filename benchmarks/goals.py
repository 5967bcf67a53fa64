"""What tuning aims for, as one number."""

from typing import NamedTuple

from benchmarks.catalogue import PLAYED_PROTOCOLS
from benchmarks.scoring import Figures


class Goal(NamedTuple):
    """How much a protocol counts, and the figures that the tuning people should reach in it."""

    weight: float
    figures: tuple[float, ...]


# Able arms count most, and their goals are figures that must not be lost. Sets of one or two people
# count least. The protocols that are left out repeat another, or test alignment and take long.
GOALS = {
    "quick": Goal(3.0, (99.1, 1.3, 108)),
    "runs": Goal(3.0, (99.6, 0, 136)),
    "six": Goal(2.0, (96.1, 3.9, 134)),
    "next-day": Goal(2.0, (98.4, 1.3, 127)),
    "positions": Goal(2.0, (95.9, 5, 136)),
    "two-sensors": Goal(2.0, (99.1, 0, 116)),
    "tone-rises": Goal(1.0, (98, 4, 190)),
    "tone-swells": Goal(1.0, (98, 4, 170)),
    "tone-eases": Goal(1.0, (98, 3, 190)),
    "tone-at-once": Goal(0.25, (98, 5, 200)),
    "tone-jumps": Goal(0.25, (98, 5, 200)),
    "tone-lingers": Goal(0.25, (98, 5, 200)),
    "tense-runs": Goal(0.5, (98, 5, 200)),
    "two-sensors-tone": Goal(1.0, (97, 5, 190)),
    "one-sensor-tone": Goal(0.5, (98, 5, 200)),
    "raised-rest": Goal(0.5, (98, 5, 200)),
    "tiring": Goal(2.0, (99.1, 1.3, 142)),
    "harder": Goal(1.0, (99, 4, 120)),
    "faint": Goal(0.5, (99.5, 1.5, 170)),
    "strong": Goal(1.0, (99.5, 1.5, 170)),
    "brief": Goal(1.0, (99.5, 1.5, 170)),
    "slow": Goal(0.5, (99.5, 1.5, 170)),
    "again": Goal(1.0, (99.5, 1.5, 170)),
    "tone-alone": Goal(2.0, (0.6, 2)),
    "swell-alone": Goal(0.25, (1, 3)),
    "long-hold": Goal(1.0, (100,)),
    "half-hold": Goal(1.0, (100,)),
    "tense-holds": Goal(0.5, (95,)),
    "orthosis": Goal(0.5, (83,)),
    "no-orthosis": Goal(1.0, (97.5,)),
    "prosthesis": Goal(0.5, (90,)),
    "prosthesis-raised": Goal(0.5, (74,)),
    "prosthesis-next-day": Goal(0.5, (86,)),
    "first": Goal(3.0, (98.2, 99.2, 0.4, 374)),
    "next-labelled": Goal(2.0, (97.8,)),
    "next-frozen": Goal(1.0, (68,)),
    "turned-one": Goal(1.0, (96.1,)),
    "stroke": Goal(2.0, (88, 0.5)),
    "effort-20": Goal(0.5, (74,)),
    "effort-80": Goal(1.0, (100,)),
    "one-cycle": Goal(1.0, (97.6,)),
    "short": Goal(2.0, (89.1, 2.7)),
    "unknown": Goal(3.0, (99.5, 39.6)),
}
# What one unit of each figure is worth. Half a point, one extra command and 10 ms count alike.
_WORTH = {
    "hit": 1.0,
    "accuracy": 1.0,
    "caught": 0.5,
    "whole": 0.3,
    "extra": -0.5,
    "delay": -0.05,
    "strays": -1.5,
    "unwanted": -1.5,
    "stuck": -0.2,
    "fired": -0.15,
}
_PAST_GOAL = 0.15  # of that worth, so that no row is traded for one that is already good enough
_ALSO = {"unknown": ("fired",), "stroke": ("strays",), "short": ("strays",)}


def figures_in(key: str) -> tuple[str, ...]:
    return PLAYED_PROTOCOLS[key].figures + _ALSO.get(key, ())


def merit_of(figures: dict[str, Figures]) -> float:
    """Of each protocol's figures. It is 0 if all just reach their goals."""
    total = 0.0
    for key, own in figures.items():
        for name, goal in zip(figures_in(key), GOALS[key].figures, strict=True):
            lead = _WORTH[name] * (own[name] - goal)
            total += GOALS[key].weight * min(lead, _PAST_GOAL * lead)
    return total
