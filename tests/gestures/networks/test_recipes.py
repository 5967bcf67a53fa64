"""The networks' recipes, their features, and the varied copies that they learn from."""

import json

import numpy as np
import pytest

from gestures import Model
from gestures.recognition.classifiers import settings_of
from gestures.signal.features import ring_count
from gestures.signal.network_inputs import flat_features, frame_features, varied
from tests.support.make_fixtures import FIXTURES


@pytest.mark.parametrize(
    ("spec", "paper", "steps"),
    [
        ("attention", False, 400),
        ("attention:steps=7", False, 7),
        ("attention:paper", True, 1200),
        ("attention:envelope", True, 1200),
        ("attention:paper=false", False, 400),
    ],
)
def test_which_recipe_a_name_stands_for(spec, paper, steps):
    assert (settings_of(spec).paper, settings_of(spec).steps) == (paper, steps)


def test_a_stored_network_with_a_setting_that_is_gone_still_opens():
    model = Model.load(FIXTURES / "v6" / "ffnn.model")
    assert json.loads(model.classifier.arrays()["settings"].tobytes())["pretrained"]
    assert model.classifier.settings == settings_of("ffnn")


@pytest.mark.parametrize(("channels", "length"), [(1, 4), (2, 10), (8, 40), (9, 52), (16, 400)])
def test_features_of_any_signal_ignore_its_sign_and_see_when_it_rose(channels, length):
    signal = np.random.default_rng(0).normal(size=(3, channels, length))
    signal[..., : length // 2] *= 0.01
    frames = frame_features(signal)
    assert frames.shape[2] == ring_count(frames.shape[2]) * channels
    assert frames == pytest.approx(frame_features(-signal))
    assert frames[:, -1, :channels].mean() > frames[:, 0, :channels].mean() + 1
    assert np.isfinite(flat_features(0 * signal)).all()


def test_a_copy_may_be_weaker_or_later_but_never_falls_below_rest():
    rng = np.random.default_rng(0)
    moves, rests = 10 * rng.normal(size=(2000, 8, 40)), rng.normal(size=(2000, 8, 40))
    copies = varied(moves, rests, np.zeros(2000, bool), rng)
    starts, ends = (part.std(axis=(1, 2)) for part in (copies[..., :4], copies[..., -12:]))
    assert np.percentile(ends, [5, 95]) == pytest.approx([6, 16.5], rel=0.15)
    assert 0.15 < np.mean(starts < 2) < 0.3 and starts.min() > 0.5
