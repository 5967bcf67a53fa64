"""Taking mains hum out of a stream, at any rate."""

from itertools import pairwise

import numpy as np
import pytest
from scipy import signal

from gestures.signal.filters import MainsNotch, find_hum, remove_hum

BOTH = (50.0, 60.0)


def noise(rate, seconds=4, channels=2):
    return np.random.default_rng(0).normal(size=(round(rate * seconds), channels))


def hum(hz, rate, seconds=4, amplitude=30):
    times = np.arange(round(rate * seconds))[:, None] / rate
    return amplitude * sum(np.sin(2 * np.pi * k * hz * times + k) / k for k in (1, 2, 3, 4))


@pytest.mark.parametrize("hz", [50.02, 59.97])
@pytest.mark.parametrize("rate", [125, 128, 173, 200, 250, 500])
def test_hum_and_its_folded_harmonics_are_gone_after_a_second(rate, hz):
    cleaned = MainsNotch(2, rate, BOTH)(noise(rate) + hum(hz, rate) + 512)[rate:]
    slow = np.polyval(np.polyfit(times := np.arange(len(cleaned)), cleaned[:, 0], 3), times)
    assert 0.7 < (cleaned[:, 0] - slow).std() < 1.5  # of about 25
    assert cleaned.mean() == pytest.approx(512, abs=10)


def test_a_faint_harmonic_is_heard_in_the_end():
    tone = np.sin(2 * np.pi * 180 * np.arange(2000) / 200)[:, None]
    cleaned = MainsNotch(2, 200, BOTH)(noise(200, 10) + tone)
    assert abs((cleaned * tone)[1000:].mean()) < 0.02


def test_signal_with_no_folded_hum_passes_only_the_notches_that_calibrations_know():
    samples = noise(200, 600, 4) * np.repeat(np.tile([1, 20], 400), 150)[:, None]
    sections = [np.concatenate(signal.iirnotch(hz, hz / 3, 200)) for hz in BOTH]
    expected = signal.sosfilt(sections, samples - samples[0], axis=0) + samples[0]
    assert np.array_equal(MainsNotch(4, 200, BOTH)(samples), expected)


def test_any_chunking_gives_the_same_signal():
    samples, notch = noise(200) + hum(60, 200), MainsNotch(2, 200, BOTH)
    cuts = [0, *np.sort(np.random.default_rng(1).integers(0, 800, 40)), 800]
    chunked = np.concatenate([notch(samples[a:b]) for a, b in pairwise(cuts)])
    assert np.allclose(chunked, MainsNotch(2, 200, BOTH)(samples))


def test_a_myos_recording_loses_only_the_mains_frequency():
    samples = noise(200) + hum(60, 200)
    remove_hum(samples, 200, 60, is_myo=True)
    power = np.abs(np.fft.rfft(samples[200:400, 0]))
    assert power[60] < power[80] / 20


def test_a_recording_at_125_hz_loses_hum_of_60_from_its_start():
    samples = noise(125) + hum(60, 125)
    assert find_hum(samples, 125) == 60
    remove_hum(samples, 125, 60)
    assert samples[:125].std() < 1.5
