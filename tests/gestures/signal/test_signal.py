import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gestures import Span
from gestures.recognition.onsets import true_spans
from gestures.signal.features import gain_direction, ring_features
from gestures.signal.filters import HighPass, high_pass
from gestures.signal.placement import Placement, feature_map
from gestures.signal.windows import Windower, hop_length


def noise(*shape):
    return np.random.default_rng(0).normal(size=shape)


def test_features_against_values_worked_on_paper():
    # Two uncorrelated channels, of power 4 and 9.
    window = np.array([[[2.0, -2, 2, -2], [3, 3, -3, -3]]])
    level, difference, total, log_power, shared = ring_features(window, 1e-9).reshape(5, 2)
    assert np.exp(level) == pytest.approx([2, 3])
    assert np.exp(difference) == pytest.approx([4, 2])
    assert np.exp(total) == pytest.approx([0, 4], abs=1e-6)
    assert np.exp(log_power) == pytest.approx([2, 3], rel=1e-3)
    assert shared == pytest.approx([0, 0])


def test_a_change_of_unit_only_shifts_the_features():
    windows = noise(3, 8, 40)
    change = ring_features(1000 * windows, 1e-3) - ring_features(windows, 1e-6)
    assert change == pytest.approx(np.tile(np.log(1000) * gain_direction(8), (3, 1)), abs=1e-9)


@given(st.integers(1, 16), st.integers(-8, 8), st.booleans())
def test_moving_the_features_equals_moving_the_band(channels, turn, flipped):
    windows = noise(channels, channels) @ noise(2, channels, 40)
    moved = np.roll(windows[:, ::-1] if flipped else windows, turn, axis=1)
    mapped = ring_features(windows, 1e-6) @ feature_map(Placement(turn, flipped), channels).T
    assert mapped == pytest.approx(ring_features(moved, 1e-6), abs=1e-6)


def test_the_filter_removes_offset_and_sway_and_keeps_muscle():
    time = np.arange(2000)[:, None] / 200
    assert not high_pass(np.full((50, 1), 2048.0), 200).any()
    assert high_pass(np.sin(2 * np.pi * time), 200)[200:].std() < 0.01
    assert high_pass(np.sin(2 * np.pi * 60 * time), 200).std() == pytest.approx(0.707, abs=0.01)


@given(st.lists(st.integers(0, 200), max_size=12))
def test_the_filter_gives_the_same_however_the_stream_is_cut(cuts):
    signal, stream = 2048 + noise(200, 2), HighPass(2, 200)
    parts = [stream(part) for part in np.split(signal, sorted(cuts))]
    assert np.concatenate(parts) == pytest.approx(high_pass(signal, 200), abs=1e-9)


@given(st.lists(st.integers(0, 100), max_size=8))
def test_windows_end_on_every_hop_however_the_stream_is_cut(cuts):
    windower = Windower(1, length=4, hop=3)
    parts = [windower(part) for part in np.split(np.arange(1.0, 101)[:, None], sorted(cuts))]
    windows, ends = (np.concatenate(each) for each in zip(*parts, strict=True))
    assert ends.tolist() == list(range(3, 101, 3))
    assert windows[:, 0].tolist() == [[end - 3, end - 2, end - 1, end] for end in ends]


@given(st.floats(50, 20_000))
def test_there_are_at_least_twenty_decisions_a_second(rate):
    assert rate / hop_length(rate) >= 20 - 1e-6


@pytest.mark.parametrize(("hold", "lag"), [(1000, 180), (1000, -60), (266, 120), (133, 70)])
def test_onsets_are_found_where_the_signal_changes(hold, lag):
    spans = tuple(Span(i * hold, (i + 1) * hold, "fist" if i % 2 else "rest") for i in range(7))
    true = [
        span.start + lag + jitter for span, jitter in zip(spans[1:], [0, 15, -15] * 2, strict=True)
    ]
    loud = np.searchsorted(true, np.arange(7 * hold), side="right") % 2
    found = true_spans(noise(7 * hold, 8) * (1 + 3 * loud[:, None]), 200, spans)
    assert [span.start for span in found[1:]] == pytest.approx(true, abs=5)
    assert [span.label for span in found] == [span.label for span in spans]
