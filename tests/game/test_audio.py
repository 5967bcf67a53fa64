import numpy as np
import pytest

from game.audio.render import render_song
from game.audio.score import load_score
from game.audio.synth import SAMPLE_RATE
from game.rules.levels import load_level


def test_the_song_is_as_long_as_its_level_and_has_a_whole_band():
    level = load_level("1")
    score = load_score(level.song)
    assert score.beats == len(level.cells)
    assert {sound.instrument for sound in score.sounds} >= {"kick", "bass", "keys", "lead"}


@pytest.mark.parametrize(("song", "tempo"), [("harbour_lights", 96), ("steady_beat", 90)])
def test_music_is_unclipped_and_lands_on_the_beat(song, tempo):
    music = render_song(song, tempo, 40).astype(float)
    assert 15_000 < np.abs(music).max() < 32_767
    step = SAMPLE_RATE // 100
    loudness = (music[: 4000 * step, 0] ** 2).reshape(-1, step).mean(axis=1) ** 0.5
    attack = np.diff(loudness, prepend=0).clip(0)
    beats = np.arange(1, 55) * 6000 / tempo
    best = max(range(-25, 26), key=lambda shift: attack[(beats + shift).astype(int)].sum())
    assert abs(best) <= 1  # hundredths of a second
