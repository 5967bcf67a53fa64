"""Drums and small percussion. Each has a few takes, so that no two strokes in a row are alike."""

from collections.abc import Callable
from functools import partial

import numpy as np

from game.audio.synth.basics import TURN, band, envelope, filtered, noise, times
from gestures.arrays import Floats

Drum = Callable[[int], Floats]
"""The number of a take, to its sound."""

_METAL_HZ = (205, 304, 370, 523, 540, 800)  # unrelated, so that together they have no pitch


def _skin(low: float, high: float, decay: float, slap: float, take: int) -> Floats:
    """A head whose pitch falls from `high` to `low` as it slackens, with the beater's click."""
    time = times(6 / decay)
    turns = low * time + (high - low) / 45 * (1 - np.exp(-45 * time))
    tone = np.sin(TURN * turns) + 0.25 * np.sin(TURN * 1.59 * turns) * np.exp(-2 * decay * time)
    click = _hiss(time, 1200, 6000, take) * np.exp(-170 * time)
    return _ended(np.tanh(1.4 * tone * np.exp(-decay * time)) + slap * click, time)


def _snare(shell: float, decay: float, attack: float, take: int) -> Floats:
    time = times(6 / decay)
    head = np.sin(TURN * 186 * time) + 0.6 * np.sin(TURN * 331 * time)
    wires = _hiss(time, 900, 8500, take) * np.exp(-decay * time) * (time / attack).clip(max=1)
    return _ended(shell * head * np.exp(-30 * time) + wires, time)


def _clap(take: int) -> Floats:
    time = times(0.3)
    hands = np.where(time < 0.02, np.exp(-260 * (time % 0.01)), np.exp(-28 * (time - 0.02)))
    return _ended(_hiss(time, 900, 3200, take) * hands, time)


def _cymbal(low: float, decay: float, ping: float, take: int) -> Floats:
    time = times(min(2.2, 6 / decay))
    metal = sum(np.sign(np.sin(TURN * (1.5 + 0.002 * take) * hz * time)) for hz in _METAL_HZ)
    wash = np.array([noise(len(time), take + side) for side in (10, 20)])
    sound = filtered(ping * metal + wash, band(low, 13_000))
    return _ended(sound * (np.exp(-decay * time) + np.exp(-70 * time)), time)


def _shaker(take: int) -> Floats:
    time = times(0.13)
    return _ended(_hiss(time, 4500, 11_000, take) * np.sqrt(time) * np.exp(-55 * time), time)


def _block(frequencies: tuple[float, ...], decay: float, take: int) -> Floats:
    time = times(6 / decay)
    tone = sum(np.sin(TURN * hz * time) / (i + 1) for i, hz in enumerate(frequencies))
    knock = _hiss(time, 1500, 7000, take) * np.exp(-300 * time)
    return _ended(tone * np.exp(-decay * time) + knock, time)


def _drop(take: int) -> Floats:
    time = times(0.16)
    return _ended(np.sin(TURN * (420 + 10 * take + 5200 * time) * time) * np.exp(-30 * time), time)


def _hiss(time: Floats, low: float, high: float, take: int) -> Floats:
    return filtered(noise(len(time), take), band(low, high))


def _ended(sound: Floats, time: Floats) -> Floats:
    return sound * envelope(time, 0.0004, 0.2 * float(time[-1]))


DRUMS: dict[str, Drum] = {
    "kick": partial(_skin, 54, 150, 17, 0.35),
    "soft_kick": partial(_skin, 56, 105, 19, 0.06),
    "deep_kick": partial(_skin, 47, 210, 10, 0.25),
    "tom": partial(_skin, 135, 215, 11, 0.3),
    "low_tom": partial(_skin, 88, 150, 9, 0.3),
    "taiko": partial(_skin, 105, 240, 13, 0.6),
    "conga": partial(_skin, 215, 260, 20, 0.3),
    "bongo": partial(_skin, 390, 470, 30, 0.35),
    "snare": partial(_snare, 0.6, 19, 0.0005),
    "brush": partial(_snare, 0.12, 15, 0.006),
    "clap": _clap,
    "hat": partial(_cymbal, 6500, 60, 0.4),
    "open_hat": partial(_cymbal, 6000, 11, 0.4),
    "ride": partial(_cymbal, 4200, 4.5, 1.2),
    "crash": partial(_cymbal, 2800, 2.4, 0.3),
    "tambourine": partial(_cymbal, 5000, 19, 2.0),
    "shaker": _shaker,
    "rim": partial(_block, (470, 1680, 2900), 65),
    "woodblock": partial(_block, (930, 2410), 42),
    "cowbell": partial(_block, (562, 845, 1690, 2530), 20),
    "drop": _drop,
}
