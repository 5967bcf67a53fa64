"""A score at a tempo -> stereo sound, a block at a time, so that a song can start at once."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import count, pairwise

import numpy as np

from game.audio.score import MELODY, Score, load_score
from game.audio.synth.basics import SAMPLE_RATE, gain
from game.audio.synth.effects import BLOCK, Limiter, Reverb
from game.audio.synth.instruments import waveform
from gestures.arrays import Floats

LOUDNESS = -16.0  # LUFS, of every song
CEILING = 0.7  # of full scale. The rest is left for the sounds of hits
TAIL_SECONDS = 1.0
_LONGEST_NOTE_SECONDS = 8.0
_REMEMBERED_NOTES = 96
_ECHO_BEATS, _ECHO_SHARE = 0.75, 0.16


@dataclass(frozen=True)
class Performance:
    """One of Flexbeat's songs at `tempo`, with its first beat at 0, to last `seconds`."""

    song: str
    tempo: float
    seconds: float

    @property
    def score(self) -> Score:
        return load_score(self.song, round(self.seconds * self.tempo / 60))


def render_blocks(performance: Performance, start: float = 0.0) -> Iterator[Floats]:
    """From `start` seconds, and silent after the end. Each block is `(2, 2, BLOCK)`: the backing
    and the melody, each left and right. The melody is apart, because hits bring it forward."""
    limiter = Limiter(CEILING)
    with_peaks = ((block, _peaks(block)) for block in _mixed(performance, start))
    for (block, peaks), (_, following) in pairwise(with_peaks):
        yield block * limiter.gains(peaks, following)


def render_song(performance: Performance) -> Floats:
    """All of it, as `(2, 2, samples)`."""
    length = round((performance.seconds + TAIL_SECONDS) * SAMPLE_RATE)
    blocks = zip(range(0, length, BLOCK), render_blocks(performance), strict=False)
    return np.concatenate([block for _, block in blocks], axis=2)[..., :length]


def _peaks(block: Floats) -> Floats:
    """The most that the two stems can add up to, whatever their volumes."""
    return np.maximum(abs(block).max(axis=(0, 1)), abs(block.sum(axis=0)).max(axis=0))


@dataclass(frozen=True)
class _Voice:
    """A note that is sounding. `gains` are those of the left, the right and the reverb."""

    first: int
    wave: Floats
    stem: int
    gains: Floats


def _mixed(performance: Performance, start: float) -> Iterator[Floats]:
    song = performance.score.song
    reverbs, due = (
        (Reverb(song.reverb_seconds), Reverb(song.reverb_seconds)),
        _voices(performance, start),
    )
    end = (performance.seconds + TAIL_SECONDS) * SAMPLE_RATE
    sounding: list[_Voice] = []
    for first in count(round(start * SAMPLE_RATE), BLOCK):
        sounding = [v for v in sounding + due(first + BLOCK) if v.first + v.wave.shape[1] > first]
        buses = np.zeros((2, 3, BLOCK), np.float32)
        for voice in (v for v in sounding if v.first < first + BLOCK):
            skipped, offset = max(0, first - voice.first), max(0, voice.first - first)
            piece = voice.wave[[0, -1, 0], skipped : skipped + BLOCK - offset]
            buses[voice.stem, :, offset : offset + piece.shape[1]] += voice.gains * piece
        block = buses[:, :2] + [reverb(bus[2]) for reverb, bus in zip(reverbs, buses, strict=True)]
        left = (end - first - np.arange(BLOCK, dtype=np.float32)) / (TAIL_SECONDS * SAMPLE_RATE)
        yield block * left.clip(0, 1)


def _voices(performance: Performance, start: float) -> Callable[[int], list[_Voice]]:
    """A function that gives the voices which begin before a sample, each of them once."""
    score, beat = performance.score, 60 / performance.tempo
    note = lru_cache(_REMEMBERED_NOTES)(waveform)  # for this song only; the next has other lengths
    waiting = [
        sound
        for sound in reversed(score.sounds)
        if start - 1 < (sound.beat + sound.beats) * beat and sound.beat * beat < performance.seconds
    ]

    def due(before: int) -> list[_Voice]:
        voices = []
        while waiting and (first := round(waiting[-1].beat * beat * SAMPLE_RATE)) < before:
            sound = waiting.pop()
            part, is_melody = score.song.parts[sound.part], sound.part == MELODY
            seconds = round(min(sound.beats * beat, _LONGEST_NOTE_SECONDS), 3)
            wave = note(part.instrument, sound.pitch, seconds)
            shares = np.array([[1 - part.pan], [1 + part.pan], [part.reverb]], np.float32)
            gains = gain(part.level) * sound.loudness * shares
            voices.append(_Voice(first, wave, int(is_melody), gains))
            if is_melody:
                echo = first + round(_ECHO_BEATS * beat * SAMPLE_RATE)
                place = np.array([[1.5], [0.5], [2]], np.float32)
                voices.append(_Voice(echo, wave, 1, _ECHO_SHARE * place * gains))
        return voices

    return due
