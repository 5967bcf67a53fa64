import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from game.activities.base.playthrough import SongClock


@given(st.lists(st.floats(-1, 1), min_size=1, max_size=50))
def test_the_song_clock_never_runs_backwards(errors):
    clock, positions = SongClock(100, 0), [0]
    for frame, error in enumerate(errors, start=1):
        clock.ease_toward(frame / 60 + error, 100 + frame / 60)
        positions.append(clock.position(100 + frame / 60))
    assert (np.diff(positions) > 0).all()


def test_the_song_clock_settles_on_the_music():
    clock = SongClock(0, 0)
    for frame in range(600):
        clock.ease_toward(frame / 60 - 0.08, frame / 60)
    assert clock.position(10) == pytest.approx(9.92, abs=0.005)


@pytest.mark.parametrize("drift", [-2, -0.4, 0.3, 0.9])
def test_a_large_steady_drift_is_made_up_without_a_jump(drift):
    clock, rng, positions = SongClock(0, 0), np.random.default_rng(0), []
    for now in np.arange(0, 2.5 + 5 * abs(drift), 1 / 60):
        clock.ease_toward(now + (drift if now > 1 else 0) + rng.uniform(-0.012, 0.012), now)
        positions.append(clock.position(now))
    assert positions[-1] == pytest.approx(now + drift, abs=0.02)
    assert 60 * np.diff(positions) == pytest.approx(1, abs=0.26)


@pytest.mark.parametrize("wrong", [lambda now: now + 3 * (1 < now < 1.4), lambda now: min(now, 1)])
def test_a_passing_or_stuck_report_is_not_followed(wrong):
    clock = SongClock(0, 0)
    for now in np.arange(0, 5, 1 / 60):
        clock.ease_toward(wrong(now), now)
    assert clock.position(5) == pytest.approx(5, abs=0.01)
