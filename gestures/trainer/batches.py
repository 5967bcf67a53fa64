"""Which examples a network sees, how they are varied, and at what learning rate."""

import math
from collections.abc import Iterator

import numpy as np

from gestures.arrays import Floats, Ints
from gestures.networks.training_settings import TrainingSettings

_SNR_DECIBELS = np.arange(1, 31)
_LAST_RATE_SHARE = 0.01


def epoch(classes: Ints, settings: TrainingSettings, rng: np.random.Generator) -> Ints:
    """Indices in a random order. Sampling brings every class to the size of the largest, or
    the large ones down to the median."""
    own = [np.flatnonzero(classes == k) for k in np.unique(classes)]
    sizes = [len(each) for each in own]
    if settings.balance == "oversample":
        own = [np.resize(rng.permutation(each), max(sizes)) for each in own]
    elif settings.balance == "undersample":
        own = [rng.permutation(each)[: sorted(sizes)[(len(sizes) - 1) // 2]] for each in own]
    return rng.permutation(np.concatenate(own))


def batches(
    inputs: Floats, classes: Ints, settings: TrainingSettings, rng: np.random.Generator
) -> Iterator[tuple[Floats, Ints]]:
    """Without end, and all of one size."""
    waiting = np.zeros(0, int)
    while True:
        while len(waiting) < settings.batch:
            waiting = np.concatenate([waiting, epoch(classes, settings, rng)])
        chosen, waiting = np.split(waiting, [settings.batch])
        batch = inputs[chosen]
        if settings.flip and settings.paper and batch.ndim == 3 and batch.min() < 0:
            batch = batch * rng.choice([-1, 1], (len(batch), 1, 1))
        yield (
            (with_noise(batch, rng) if settings.noise else batch).astype(np.float32),
            classes[chosen],
        )


def with_noise(batch: Floats, rng: np.random.Generator) -> Floats:
    """Each example gets its own SNR, from 1 to 30 dB. The likelihood grows linearly with it."""
    shape = (len(batch),) + (1,) * (batch.ndim - 1)
    decibels = rng.choice(_SNR_DECIBELS, shape, p=_SNR_DECIBELS / _SNR_DECIBELS.sum())
    power = (batch**2).mean(axis=1, keepdims=True)
    return batch + rng.normal(size=batch.shape) * np.sqrt(power / 10 ** (decibels / 10))


def learning_rate(settings: TrainingSettings, done: float) -> float:
    """When `done` of the steps have been taken."""
    if done <= settings.flat_share:
        return settings.learning_rate
    fall = (1 + math.cos(math.pi * (done - settings.flat_share) / (1 - settings.flat_share))) / 2
    return settings.learning_rate * max(fall, _LAST_RATE_SHARE)
