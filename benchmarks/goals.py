"""What tuning aims for, as one number."""

from statistics import fmean
from typing import NamedTuple

from benchmarks.scoring import Figures


class Goal(NamedTuple):
    """How much a protocol counts, and the figures that the tuning people should reach in it."""

    weight: float
    figures: Figures


# Able arms count most, and their goals are figures that must not be lost. Sets of one or two people
# count least. The protocols that are left out repeat another, or test alignment and take long.
GOALS = {
    "quick": Goal(3.0, {"hit": 99.1, "extra": 1.3, "delay": 108}),
    "runs": Goal(3.0, {"hit": 99.6, "extra": 0, "delay": 136}),
    "six": Goal(2.0, {"hit": 96.1, "extra": 3.9, "delay": 134}),
    "next-day": Goal(2.0, {"hit": 98.4, "extra": 1.3, "delay": 127}),
    "positions": Goal(2.0, {"hit": 95.9, "extra": 5, "delay": 136}),
    "two-sensors": Goal(2.0, {"hit": 99.1, "extra": 0, "delay": 116}),
    "tone-rises": Goal(1.0, {"hit": 98, "extra": 4, "delay": 190}),
    "tone-swells": Goal(1.0, {"hit": 98, "extra": 4, "delay": 170}),
    "tone-eases": Goal(1.0, {"hit": 98, "extra": 3, "delay": 190}),
    "tone-at-once": Goal(0.25, {"hit": 98, "extra": 5, "delay": 200}),
    "tone-jumps": Goal(0.25, {"hit": 98, "extra": 5, "delay": 200}),
    "tone-lingers": Goal(0.25, {"hit": 98, "extra": 5, "delay": 200}),
    "tense-runs": Goal(0.5, {"hit": 98, "extra": 5, "delay": 200}),
    "tone-strong": Goal(0.25, {"hit": 98, "extra": 5, "delay": 200}),
    "tenser-runs": Goal(0.25, {"hit": 98, "extra": 5, "delay": 200}),
    "two-sensors-tone": Goal(1.0, {"hit": 97, "extra": 5, "delay": 190}),
    "one-sensor-tone": Goal(0.5, {"hit": 98, "extra": 5, "delay": 200}),
    "raised-rest": Goal(0.5, {"hit": 98, "extra": 5, "delay": 200}),
    "tiring": Goal(2.0, {"hit": 99.1, "extra": 1.3, "delay": 142}),
    "uneven": Goal(2.0, {"hit": 98.7, "extra": 1.5, "delay": 175}),
    "harder": Goal(1.0, {"hit": 99, "extra": 4, "delay": 120}),
    "faint": Goal(0.5, {"hit": 99.5, "extra": 1.5, "delay": 170}),
    "strong": Goal(1.0, {"hit": 99.5, "extra": 1.5, "delay": 170}),
    "brief": Goal(1.0, {"hit": 99.5, "extra": 1.5, "delay": 170}),
    "slow": Goal(0.5, {"hit": 99.5, "extra": 1.5, "delay": 170}),
    "again": Goal(1.0, {"hit": 99.5, "extra": 1.5, "delay": 170}),
    "tone-alone": Goal(2.0, {"unwanted": 0.6, "stuck": 2}),
    "swell-alone": Goal(0.25, {"unwanted": 1, "stuck": 3}),
    "long-hold": Goal(1.0, {"whole": 100}),
    "half-hold": Goal(1.0, {"whole": 100}),
    "tense-hold": Goal(0.5, {"whole": 95}),
    "faint-hold": Goal(0.7, {"whole": 95}),
    "real-long-holds": Goal(1.5, {"accuracy": 98.7}),
    "tense-holds": Goal(0.5, {"accuracy": 95}),
    "one-sensor-holds": Goal(2.0, {"accuracy": 96, "caught": 100, "strays": 0.5}),
    "two-sensor-holds": Goal(2.0, {"accuracy": 97.5, "caught": 99, "strays": 1}),
    "orthosis": Goal(1.0, {"accuracy": 83}),
    "no-orthosis": Goal(1.0, {"accuracy": 97.5}),
    "prosthesis": Goal(0.5, {"accuracy": 90}),
    "prosthesis-raised": Goal(0.5, {"accuracy": 74}),
    "prosthesis-next-day": Goal(0.5, {"accuracy": 86}),
    "first": Goal(3.0, {"accuracy": 98.2, "caught": 99.2, "strays": 0.4, "delay": 374}),
    "next-labelled": Goal(2.0, {"accuracy": 96.6}),
    "next-frozen": Goal(1.0, {"accuracy": 77.8}),
    "turned-one": Goal(1.0, {"accuracy": 96.7}),
    "stroke": Goal(2.0, {"accuracy": 88, "strays": 0.5}),
    "effort-20": Goal(0.5, {"accuracy": 74}),
    "effort-80": Goal(1.0, {"accuracy": 100}),
    "one-cycle": Goal(1.0, {"accuracy": 97.2}),
    "short": Goal(2.0, {"accuracy": 94.0, "strays": 1.5}),
    "unknown": Goal(4.0, {"accuracy": 98.2, "fired": 45.5}),
}
# Through gesture control.
GATE_GOALS = {
    "everyday": Goal(5.0, {"unwanted": 0.8}),
    "everyday-taught": Goal(5.0, {"unwanted": 0.2}),
    "keys": Goal(2.0, {"hit": 99.6, "prompt": 93, "delay": 122}),
    "keys-taught": Goal(1.0, {"hit": 98.6, "prompt": 87.5, "delay": 157}),
    "untaught": Goal(3.0, {"fired": 14}),
    "runs": Goal(1.0, {"hit": 99.5}),
    "six": Goal(1.0, {"hit": 96}),
    "next-day": Goal(1.0, {"hit": 98.5}),
    "positions": Goal(1.0, {"hit": 90.5}),
    "two-sensors": Goal(1.0, {"hit": 99}),
    "tone-rises": Goal(0.5, {"hit": 97, "extra": 2}),
    "tone-alone": Goal(2.0, {"unwanted": 0.2}),
    "first": Goal(1.0, {"caught": 99.5, "delay": 440}),
    "stroke": Goal(0.5, {"caught": 92.5}),
}
# What one unit of each figure is worth. Half a point, one extra command and 10 ms count alike.
_WORTH = {
    "hit": 1.0,
    "accuracy": 1.0,
    "caught": 0.5,
    "whole": 0.3,
    "prompt": 0.3,
    "extra": -0.5,
    "delay": -0.05,
    "strays": -2.5,
    "unwanted": -2.5,
    "stuck": -0.2,
    "fired": -0.15,
}
# The share of that worth past the goal, so that no row is traded for one that is good enough. Calm
# is what other people lose first, so it keeps more.
_PAST_GOAL, _PAST_CALM_GOAL = 0.08, 0.6
_CALM = ("extra", "strays", "unwanted")
_NO_HIT = 600.0  # the delay of someone who hit nothing


def means(people: dict[str, list[Figures]], goals: dict[str, Goal]) -> dict[str, Figures]:
    """Protocol -> the mean of each figure that has a goal."""
    return {
        key: {name: fmean(each.get(name, _NO_HIT) for each in own) for name in goals[key].figures}
        for key, own in people.items()
    }


def merit_of(figures: dict[str, Figures], goals: dict[str, Goal]) -> float:
    """Of each protocol's figures. It is 0 if all just reach their goals."""
    total = 0.0
    for key, own in figures.items():
        for name, value in own.items():
            lead = _WORTH[name] * (value - goals[key].figures[name])
            past = _PAST_CALM_GOAL if name in _CALM else _PAST_GOAL
            total += goals[key].weight * min(lead, past * lead)
    return total
