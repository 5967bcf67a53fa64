"""Flexbeat's own songs and instruments, measured."""

from itertools import islice

import numpy as np
import pyloudnorm
import pytest
from scipy.signal import welch

from game.activities.base.player_fit import PlayerFit
from game.activities.rhythm.arranging import arrange
from game.activities.rhythm.levels import built_in_ids, load_level
from game.audio.loudness import LoudnessMeter
from game.audio.render import CEILING, LOUDNESS, Performance, render_blocks, render_song
from game.audio.score import full_song_names, load_score, load_song
from game.audio.speaker import CHIME_PEAK, HIT_PEAK, HIT_SOUNDS, hit_sound
from game.audio.synth.basics import SAMPLE_RATE, hertz
from game.audio.synth.effects import BLOCK, Limiter, Reverb
from game.audio.synth.instruments import PITCHED, waveform
from game.session.difficulty import Difficulty
from game.ui.art.stages import stages

SONGS = [load_song(name) for name in full_song_names()]
LEVELS = [load_level(level_id) for level_id in built_in_ids()]


def test_there_are_twelve_whole_songs_or_more_each_in_its_own_style():
    assert len({song.style for song in SONGS}) == len(SONGS) >= 12
    bands = {frozenset(part.instrument for part in song.parts.values()) for song in SONGS}
    assert len(bands) == len(SONGS)
    for song in SONGS:
        kinds = [section.kind for section in song.sections]
        assert 120 <= song.seconds <= 180 and song.stage in stages()
        assert (kinds[0], kinds[-1]) == ("intro", "ending")
        assert min(kinds.count("verse"), kinds.count("chorus")) >= 2
        assert {sound.part for sound in load_score(song.name, song.beats).sounds} == set(song.parts)


def test_each_level_has_a_form_of_its_song_that_ends_with_it():
    for level in LEVELS:
        last = load_score(level.song, level.beats).sections[-1]
        assert (last.kind, last.beat + last.beats) == ("ending", level.beats)


@pytest.mark.slow
@pytest.mark.parametrize("song", SONGS, ids=lambda song: song.name)
def test_a_song_is_as_loud_as_the_others_unclipped_wide_and_full(song):
    stems = render_song(Performance(song.name, song.tempo, song.seconds))
    sound = stems.sum(axis=0)
    assert pyloudnorm.Meter(SAMPLE_RATE).integrated_loudness(sound.T) == pytest.approx(
        LOUDNESS, abs=0.5
    )
    assert max(abs(stems).max(), abs(sound).max()) <= CEILING + 1e-4
    assert 0.2 < np.corrcoef(sound)[0, 1] < 0.95
    frequency, power = welch(sound.mean(axis=0), SAMPLE_RATE, nperseg=8192)
    octaves = np.add.reduceat(power, np.searchsorted(frequency, 44 * 2 ** np.arange(9)))[:-1]
    levels = 10 * np.log10(octaves / power.sum())
    assert levels.max() < -3 and levels[:5].min() > -15 and -30 < levels[-1] < -12


@pytest.mark.parametrize(("level", "step"), [(0, 1), (5, 5), (11, 10)])
def test_the_beats_of_a_level_meet_its_notes_at_any_tempo(level, step):
    chart = arrange(LEVELS[level], PlayerFit(("a",), difficulty=Difficulty(step)))
    backing = np.hstack([block[0, 0] for block in islice(render_blocks(chart.music), 60)])
    hundredths = backing[: len(backing) // 441 * 441].reshape(-1, 441)
    attack = np.diff(hundredths.std(axis=1), prepend=0).clip(0)
    times = np.array([100 * note.time for note in chart.notes if note.time < 21])
    best = max(range(-18, 19), key=lambda shift: attack[(times + shift).astype(int)].sum())
    assert abs(best) <= 1


def test_a_song_that_starts_part_way_sounds_as_it_would_have():
    music = Performance("harbour_lights", 96, 12)
    whole = np.concatenate(list(islice(render_blocks(music), 24)), axis=2)
    later = np.concatenate(list(islice(render_blocks(music, 16 * BLOCK / SAMPLE_RATE), 8)), axis=2)
    assert abs(later[1]).max() > 0.05
    assert abs(whole[..., -2 * BLOCK :] - later[..., -2 * BLOCK :]).max() < 0.01


@pytest.mark.parametrize("pitch", [40, 81])
def test_every_instrument_is_in_tune_and_ends_without_a_click(pitch):
    for name in PITCHED:
        sound = waveform(name, pitch, 0.5)
        spectrum = abs(np.fft.rfft(sound, 2 * SAMPLE_RATE)).sum(axis=0)
        near = slice(round(1.6 * hertz(pitch)), round(2.4 * hertz(pitch)))
        found = (near.start + spectrum[near].argmax()) / 2
        assert found == pytest.approx(hertz(pitch), rel=0.009, abs=1.2), name
        assert abs(sound[:, -8:]).max() < 0.001 < abs(sound).max() < 0.5, name


def test_every_gesture_has_a_sound_of_its_own():
    spectra = [abs(np.fft.rfft(hit_sound(i)[0], 16_384)) for i in range(len(HIT_SOUNDS))]
    assert len(spectra) == 8 and np.triu(np.corrcoef(spectra), 1).max() < 0.8
    assert 0.8 * (CEILING + HIT_PEAK + CHIME_PEAK) < 1  # at the usual volumes


def test_the_limiter_holds_its_ceiling_across_blocks_and_lets_go():
    peaks = np.full((4, BLOCK), 0.3)
    peaks[1, 0], peaks[1, 5000] = 2.0, 1.0
    limiter = Limiter(0.7)
    gains = np.array([limiter.gains(peaks[i], peaks[min(3, i + 1)]) for i in range(4)])
    assert (gains * peaks).max() == pytest.approx(0.7)
    assert gains[0, 0] == gains[3, -1] == 1 and abs(np.diff(gains.ravel())).max() < 0.01


def test_the_room_rings_for_its_time_and_differs_between_the_sides():
    reverb, click = Reverb(1.0), np.eye(1, BLOCK, dtype=np.float32)[0]
    answer = np.hstack([reverb(click * (i == 0)) for i in range(4)])
    early, late = (answer[0, first : first + 4410].std() for first in (4410, 26_460))
    assert 20 * np.log10(early / late) == pytest.approx(30, abs=6)
    assert abs(np.corrcoef(answer)[0, 1]) < 0.2


@pytest.mark.parametrize("rate", [22_050, 48_000])
def test_the_loudness_meter_agrees_with_another(rate):
    sound = np.cumsum(np.random.default_rng(0).normal(0, 0.01, (2, 3 * rate)), axis=1)
    sound = np.hstack([sound[:, 30:] - sound[:, :-30], np.zeros((2, rate))])
    meter = LoudnessMeter(rate)
    for block in np.array_split(sound, 7, axis=1):
        meter.add(block)
    theirs = pyloudnorm.Meter(rate).integrated_loudness(sound.T)
    assert meter.loudness() == pytest.approx(theirs, abs=0.3)
