"""Finding the band's placement, and naming the gestures, in signal without labels.

The signal is first cut into steady stretches: one gesture held, or one rest.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from gestures.arrays import Bools, Floats, Ints
from gestures.recognition.adaptation.alignment import (
    between_day_whitener,
    candidate_placements,
    log_distances,
    penalty,
    within_day_whitener,
)
from gestures.recognition.model import Model
from gestures.recognition.parameters import NAMING
from gestures.recognition.statistics.class_statistics import ClassStatistics
from gestures.recognition.statistics.examples import Examples, Windows
from gestures.recordings.recording import Recording
from gestures.signal.placement import Placement, feature_map
from gestures.signal.windows import hop_length, window_length, windows_ending_at
from gestures.vocabulary import REST

BLOCK_WINDOWS = 4
CUT_COST = 3.0  # per feature: what a cut must save in squared distance
SHORTEST_BLOCKS = 3
LONGEST_BLOCKS = 50
_LONGEST_SECONDS = 600.0  # the newest ten minutes are plenty, and bound the time taken


def steady_stretches(model: Model, recordings: Sequence[Recording]) -> Examples:
    """The windows of each steady stretch as one repetition, all of class 0 until named."""
    length, hop = window_length(model.rate, model.classifier.window_seconds), hop_length(model.rate)
    whitener = within_day_whitener(model.statistics)
    total = sum(recording.seconds for recording in recordings)
    share = min(1.0, _LONGEST_SECONDS / max(total, 1.0))
    signals: list[Floats] = [np.zeros((0, model.channels, length))]
    for recording in recordings:
        newest = recording.samples[round((1 - share) * len(recording)) :]
        filtered = model.statistics.input_filter()(newest)
        signal = windows_ending_at(filtered, np.arange(length, len(filtered) + 1, hop), length)
        features = Windows.of(signal, model.rate, model.statistics.floor).features
        signals += [signal[start:stop] for start, stop in _partition(features @ whitener)]
    repetitions = np.repeat(np.arange(len(signals)) - 1, [len(signal) for signal in signals])
    windows = Windows.of(np.concatenate(signals), model.rate, model.statistics.floor)
    return Examples(windows, np.zeros_like(repetitions), repetitions)


def _partition(white: Floats) -> list[tuple[int, int]]:
    """The cuts that minimise variance inside stretches plus a cost per cut, as window ranges."""
    count, size = len(white) // BLOCK_WINDOWS, white.shape[1]
    blocks = white[: count * BLOCK_WINDOWS].reshape(count, BLOCK_WINDOWS, size).mean(axis=1)
    totals = np.concatenate([np.zeros((1, size)), blocks.cumsum(axis=0)])
    cost, previous = np.zeros(count + 1), np.zeros(count + 1, dtype=int)
    for stop in range(1, count + 1):
        starts = np.arange(max(0, stop - LONGEST_BLOCKS), stop)
        options = cost[starts] - ((totals[stop] - totals[starts]) ** 2).sum(axis=1) / (
            stop - starts
        )
        cost[stop], previous[stop] = options.min() + CUT_COST * size, starts[options.argmin()]
    ranges = []
    stop = count
    while stop:
        start = int(previous[stop])
        if stop - start >= SHORTEST_BLOCKS:
            ranges.append((start * BLOCK_WINDOWS, stop * BLOCK_WINDOWS))
        stop = start
    return ranges[::-1]


def name_stretches(
    statistics: ClassStatistics, stretches: Examples, placements: Sequence[Placement] = ()
) -> tuple[Placement, Examples]:
    """Of `placements` (by default all) the one that explains the stretches best, and the
    stretches with the classes that it gives them."""
    whitener = between_day_whitener(statistics)
    numbers, _, means = stretches.by_repetition()
    sizes, points = np.bincount(stretches.repetitions)[numbers], means @ whitener
    groups = _group(points, sizes)
    placement, classes = _named(statistics, means, sizes, groups, placements)
    is_gesture = np.array([name != REST for name in statistics.classes])
    centres = statistics.patterns.moved(placement).means[is_gesture] @ whitener
    if _is_unsure(points[moves := is_gesture[classes]], sizes[moves], centres):
        count = min(len(centres), len(set(groups[moves].tolist())))
        groups[moves] = groups.max() + 1 + _clusters(points[moves], sizes[moves], count)
        groups = np.unique(groups, return_inverse=True)[1]
        placement, classes = _named(statistics, means, sizes, groups, placements)
    classes = classes[np.searchsorted(numbers, stretches.repetitions)]
    return placement, replace(stretches, classes=classes)


def _named(
    statistics: ClassStatistics,
    means: Floats,
    sizes: Ints,
    groups: Ints,
    placements: Sequence[Placement],
) -> tuple[Placement, Ints]:
    """The best placement, and each stretch's class. Those of one group share it."""
    channels, whitener = statistics.patterns.channels, between_day_whitener(statistics)
    members = (groups == np.arange(groups.max() + 1)[:, None]) * sizes
    points = members @ means @ whitener / members.sum(axis=1, keepdims=True)
    weights = np.minimum(members.sum(axis=1) / NAMING.full_windows, 1.0)
    is_gesture = np.array([name != REST for name in statistics.classes])

    def explain(placement: Placement) -> tuple[float, Ints]:
        centres = statistics.patterns.means @ feature_map(placement, channels).T @ whitener
        _, classes = _assign(log_distances(points, centres), weights, is_gesture)
        # A new wearing moves all gestures somewhat alike; take that out and look again.
        active = weights * is_gesture[classes]
        shift = NAMING.common_share * active @ (points - centres[classes]) / (active.sum() + 1)
        distances = log_distances(points, centres + shift * is_gesture[:, None])
        cost, classes = _assign(distances, weights, is_gesture)
        return cost + penalty(placement, channels), classes

    explanations = {each: explain(each) for each in placements or candidate_placements(statistics)}
    placement = min(explanations, key=lambda candidate: explanations[candidate][0])
    return placement, explanations[placement][1][groups]


def _is_unsure(points: Floats, sizes: Ints, centres: Floats) -> bool:
    """Whether many moves are hardly nearer to one gesture than to the next, as on another arm.

    How they fall into clusters among themselves then says more than the model does.
    """
    if len(centres) < 2 or len(points) < NAMING.repeats * len(centres):
        return False
    nearest = np.sort(log_distances(points, centres), axis=1)
    return bool(np.average(nearest[:, 1] - nearest[:, 0], weights=sizes) < NAMING.unsure_margin)


def _clusters(points: Floats, sizes: Ints, count: int) -> Ints:
    from sklearn.cluster import KMeans

    return KMeans(count, n_init=10, random_state=0).fit_predict(points, sample_weight=sizes)


def _group(points: Floats, sizes: Ints) -> Ints:
    """Number the stretches so that repeats of one movement share a number."""
    leaders: list[int] = []
    groups = np.zeros(len(points), dtype=int)
    for i in np.argsort(-sizes, kind="stable"):
        distances = ((points[leaders] - points[i]) ** 2).mean(axis=1)
        if leaders and distances.min() < NAMING.same_gesture:
            groups[i] = distances.argmin()
        else:
            groups[i] = len(leaders)
            leaders.append(i)
    return groups


def _assign(distances: Floats, weights: Floats, is_gesture: Bools) -> tuple[float, Ints]:
    """Give each group its nearest class, but reward each gesture's first group."""
    from scipy.optimize import linear_sum_assignment  # slow to load

    classes = distances.argmin(axis=1)
    nearest = distances.min(axis=1)
    gestures = np.flatnonzero(is_gesture)
    extra = weights[:, None] * (distances[:, gestures] - nearest[:, None] - NAMING.variety_bonus)
    # The bonus settles which gesture a movement is; it must not turn a rest into one.
    extra[~is_gesture[classes]] += (
        weights[~is_gesture[classes], None] * NAMING.variety_bonus * NAMING.rest_guard
    )
    rows, columns = linear_sum_assignment(np.minimum(extra, 0))
    worth_it = extra[rows, columns] < 0
    classes[rows[worth_it]] = gestures[columns[worth_it]]
    return float(weights @ nearest + extra[rows, columns][worth_it].sum()), classes
