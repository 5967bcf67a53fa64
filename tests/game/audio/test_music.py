import numpy as np
import pytest

from game.activities.base.player_fit import PlayerFit
from game.activities.rhythm.arranging import arrange
from game.activities.rhythm.levels import built_in_ids, load_level
from game.audio.render import render_chime, render_song
from game.audio.score import MELODY, load_score
from game.audio.synth import SAMPLE_RATE
from game.session.difficulty import Difficulty

LEVELS = [load_level(level_id) for level_id in built_in_ids()]
SONGS = {level.song: level for level in LEVELS}


def test_there_are_six_songs_or_more_each_with_a_whole_band_and_its_own_mood():
    scores = [load_score(song) for song in SONGS]
    assert len({score.scenery for score in scores}) == len(scores) >= 6
    for score in scores:
        assert {sound.part for sound in score.sounds} >= {"kick", "hat", "bass", "keys", MELODY}
    assert all(load_score(level.song).beats == level.beats for level in LEVELS)


@pytest.mark.parametrize("step", [1, 10])
@pytest.mark.parametrize("song", SONGS)
def test_music_is_unclipped_and_its_beats_meet_the_notes(song, step):
    chart = arrange(SONGS[song], PlayerFit(("a",), difficulty=Difficulty(step)))
    stems = render_song(song, chart.tempo, chart.seconds)
    loudest = np.abs(stems.backing.astype(int) + stems.melody).max()
    assert 16_000 < loudest < 32_767 - np.abs(render_chime(84)).max()
    hundredths = stems.backing[: len(stems.backing) // 441 * 441, 0].reshape(-1, 441)
    attack = np.diff(hundredths.astype(float).std(axis=1), prepend=0).clip(0)
    times = np.array([100 * note.time for note in chart.notes])
    best = max(range(-18, 19), key=lambda shift: attack[(times + shift).astype(int)].sum())
    assert abs(best) <= 1


@pytest.mark.parametrize("tempo", [55, 140])
def test_tempo_leaves_the_pitch_alone(tempo):
    first = next(sound for sound in load_score("first_light").sounds if sound.part == MELODY)
    start, stop = (round(b * 60 / tempo * SAMPLE_RATE) for b in (first.beat, first.beat + 1))
    note = render_song("first_light", tempo, 12).melody[start:stop, 0]
    hertz = np.abs(np.fft.rfft(note, SAMPLE_RATE)).argmax()
    assert hertz == pytest.approx(493.9, abs=3)  # B4
