"""Which classifiers serve one person best, by hits, strays and delay on held-out repetitions."""

from collections.abc import Callable
from time import monotonic

import numpy as np

from gestures.errors import ModelError
from gestures.networks.process import can_train_networks
from gestures.recognition.classifiers import (
    NETWORKS,
    classifier_named,
    settings_of,
)
from gestures.recognition.classifiers.auto import Auto, AutoSettings, Member
from gestures.recognition.classifiers.base import Classifier, Progress, Training, part_of
from gestures.recognition.model import Model
from gestures.recognition.rehearsal import Rehearsal, hold_out, rehearse
from gestures.recognition.statistics.class_statistics import ClassStatistics
from gestures.recognition.statistics.examples import Examples

Team = tuple[Member, ...]

FEWEST_REPETITIONS = 6  # held out; fewer could show only luck
LEAST_GAIN = 0.01  # in the mean cost of a repetition
STANDARD_ERRORS = 1.0  # of that gain, which must be left over


def choose(
    examples: Examples,
    statistics_of: Callable[[Examples], ClassStatistics],
    settings: AutoSettings,
    progress: Progress,
) -> Team:
    """The default alone, unless another team is clearly better.

    Each classifier is tried beside the default. The best is also tried alone, and the best two
    together with the default.
    """
    began = monotonic()
    usual: Team = ("default",)
    if not examples.repetition_signals:
        return usual
    taught, stretches = hold_out(examples)
    if sum(len(each.spans) for each in stretches) < FEWEST_REPETITIONS:
        return usual
    try:
        statistics = statistics_of(taught)
    except ModelError:  # a class has too little to spare any
        return usual
    members, tried = dict[Member, Classifier](), dict[Team, Rehearsal]()

    def cost(team: Team) -> float:
        if team not in tried:
            model = Model(statistics, Auto([members[name] for name in team]))
            tried[team] = rehearse(model, stretches)
        return float(tried[team].costs.mean())

    names = list(dict.fromkeys([*usual, *settings.among]))
    for number, name in enumerate(names):
        is_late = number > 0 and monotonic() - began > settings.seconds
        if is_late or (name in NETWORKS and not can_train_networks()):
            continue
        tell = part_of(progress, number / len(names), (number + 1) / len(names))
        lesson = Training(settings_of(name), tell)
        members[name] = classifier_named(name).fit(statistics, taught, lesson)
        cost(tuple(dict.fromkeys([*usual, name])))
        tell(1.0)
    if ranked := sorted(list(members)[1:], key=lambda name: cost((*usual, name))):
        cost((ranked[0],))
        cost((*usual, *ranked[:2]))
    better = [team for team in tried if is_clearly_better(tried[team], tried[usual])]
    return min(better, key=cost, default=usual)


def is_clearly_better(rival: Rehearsal, usual: Rehearsal) -> bool:
    """It gains more than chance would explain, and neither misses nor strays more."""
    gains = usual.costs - rival.costs
    doubt = STANDARD_ERRORS * gains.std(ddof=1) / np.sqrt(len(gains))
    is_as_sure = (
        rival.misses.sum() <= usual.misses.sum() and rival.strays.sum() <= usual.strays.sum()
    )
    return bool(is_as_sure and gains.mean() > max(LEAST_GAIN, doubt))
