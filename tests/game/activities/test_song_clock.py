import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from game.activities.base.song_clock import SongClock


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
