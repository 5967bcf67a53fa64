"""The parts of network training, against their definitions."""

import json
import subprocess

import numpy as np
import pytest

from gestures.io.children import child_command, child_environment
from gestures.networks.training_settings import TrainingSettings
from gestures.trainer.batches import epoch, learning_rate, with_noise


def test_ranger_and_focal_loss():
    command = child_command("tests.support.optimiser_steps")
    printed = subprocess.check_output(command, env=child_environment())
    path, losses = json.loads(printed.splitlines()[-1])
    assert losses == pytest.approx([-np.log(0.8), -0.04 * np.log(0.8)], rel=1e-4)
    x = slow = 2.0
    mean, square, expected = 0.0, 0.0, []
    for t in range(1, 21):
        mean, square = 0.9 * mean + 0.2 * x, 0.999 * square + 0.004 * x**2
        rho, step = 1999 - 2 * t * 0.999**t / (1 - 0.999**t), mean / (1 - 0.9**t)
        if rho > 5:
            step *= np.sqrt((rho - 4) * (rho - 2) * 1999 / (1995 * 1997 * rho))
            step /= np.sqrt(square / (1 - 0.999**t))
        x -= 0.1 * step
        if t % 6 == 0:
            x = slow = (slow + x) / 2
        expected.append(x)
    assert path == pytest.approx(expected, abs=1e-3)


def test_the_learning_rate_is_flat_and_then_a_cosine():
    recipe = TrainingSettings(learning_rate=2, flat_share=0.2)
    rates = [learning_rate(recipe, done) for done in (0, 0.2, 0.4, 0.6, 1)]
    assert rates == pytest.approx([2, 2, 1 + np.sqrt(0.5), 1, 0.02])


@pytest.mark.parametrize(
    ("balance", "sizes"),
    [("none", [60, 10, 8]), ("undersample", [10, 10, 8]), ("oversample", [60, 60, 60])],
)
def test_sampling(balance, sizes):
    classes = np.repeat([0, 1, 2], [60, 10, 8])
    chosen = epoch(classes, TrainingSettings(balance=balance), np.random.default_rng(0))
    assert np.bincount(classes[chosen]).tolist() == sizes


def test_noise_is_likelier_the_fainter_it_is():
    clean = np.full((3000, 400, 1), 5.0)
    noise = with_noise(clean, np.random.default_rng(0)) - clean
    decibels = 10 * np.log10(25 / (noise**2).mean(axis=(1, 2)))
    assert (decibels.mean(), decibels.max()) == pytest.approx((61 / 3, 30.7), abs=0.6)
