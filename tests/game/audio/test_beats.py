"""Finding the beat, and the shape, of music that the tracker has only heard."""

import numpy as np
import pytest
from scipy.signal import resample_poly

from benchmarks.music import beats as benchmark
from benchmarks.music.beats import errors, share_on_time
from game.audio.analysis.beats import track_beats
from game.audio.analysis.spectrum import RATE, spectra_of
from game.audio.analysis.structure import outline_from
from game.audio.synth.instruments import waveform
from tests.support import music


def heard(sound, rate=music.RATE):
    return spectra_of(resample_poly(sound.astype(np.float32), RATE, rate))


def struck(*parts, seconds):
    """Each part is an instrument, a pitch, a note's length, a level, and the times of its notes."""
    sound = np.zeros(44_100 * (seconds + 4), np.float32)
    for instrument, pitch, length, level, times in parts:
        note = level * waveform(instrument, pitch, length)[0]
        for time in times:
            sound[round(44_100 * time) :][: len(note)] += note
    return heard(sound[: 44_100 * seconds], 44_100)


@pytest.mark.parametrize(
    ("name", "tempo"), [("otter_shuffle", 123), ("coral_bay", 87), ("carousel", 141)]
)
def test_swing_reggae_and_a_waltz_are_followed_on_the_beat_and_not_late(name, tempo):
    beats, _ = track_beats(heard(music.song(name, tempo, 24).mean(axis=1)))
    true = np.arange(100) * 60 / tempo
    assert len(beats) > 10 and share_on_time(beats, true) >= 0.95
    assert abs(np.median(errors(beats, true))) < 0.015


@pytest.mark.parametrize(
    "tempos", [np.linspace(96, 126, 60), np.repeat([104, 132], 30)], ids=["drifts", "jumps"]
)
def test_a_changing_tempo_is_followed_past_a_louder_off_beat(tempos):
    true = 3 + np.cumsum(60 / tempos)
    between = (true[1:] + true[:-1]) / 2
    spectra = struck(("kick", 0, 0, 1, true), ("hat", 0, 0, 1.5, between), seconds=42)
    beats, _ = track_beats(spectra)
    assert len(beats) >= 55 and share_on_time(beats, true) >= 0.95
    assert true[0] - 0.1 < beats[0] and beats[-1] < true[-1] + 0.1  # none in the silence


def test_the_outline_has_the_accents_the_quiet_passage_and_the_long_sound():
    beats = 1 + np.arange(64) / 2
    spectra = struck(
        ("kick", 0, 0, 0.3, beats),
        ("snare", 0, 0, 1, beats[16::4]),
        ("marimba", 60, 0.1, 0.5, beats[16:]),
        ("organ", 76, 2.0, 1, beats[[40]]),
        seconds=34,
    )
    outline = outline_from(spectra, beats, 34)
    accents, energies = np.array(outline.accents), np.array(outline.energies)
    assert outline.tempo == 120
    assert accents[16::4].min() > 1.3 * accents[17::2].max()
    assert energies[:16].max() < 0.5 * np.median(energies[16:])
    assert np.flatnonzero(np.array(outline.sustains) > 1.6).tolist() == [40]
    themes = [phrase.theme for phrase in outline.phrases]
    assert themes[0] != themes[1] == themes[3]


@pytest.mark.slow
def test_recorded_songs_have_95_percent_of_their_beats_within_50_ms(tmp_path):
    songs = [notes.parent for notes in benchmark.FRETS_ON_FIRE.glob("muldjord/*/notes.mid")]
    if not songs:
        pytest.skip("needs the Debian package fretsonfire-songs-muldjord")
    found = benchmark.found_beats([benchmark.mixed(song, tmp_path) for song in songs])
    for song, beats in zip(songs, found, strict=True):
        true = benchmark.midi_beats(benchmark.mido.MidiFile(song / "notes.mid"))
        assert share_on_time(beats, true) >= 0.95
