"""The sound device. Without one, everything here does nothing."""

import io
import os
import wave
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pygame
from numpy.typing import NDArray

from game.audio.render import render_song
from game.audio.synth import SAMPLE_RATE, waveform

_LONGEST_SONG_SECONDS = 600.0  # a long replay plays on in silence, to bound memory
_CHIME_PITCHES = (77, 79, 81, 84, 86, 89)  # F major pentatonic, rising with the streak
_CHIME_PEAK = 0.25


class Speaker:
    def __init__(self) -> None:
        try:
            with _stderr_muted():
                pygame.mixer.init(SAMPLE_RATE, -16, 2, 512)
        except (pygame.error, NotImplementedError):
            self.available = False
        else:
            self.available = True
        self._started_at = 0.0
        self._chimes: dict[int, pygame.mixer.Sound] = {}

    def prepare(self, song: str, tempo: float, seconds: float) -> None:
        """Do the slow part of `play` ahead of time."""
        if self.available:
            render_song(song, tempo, min(seconds, _LONGEST_SONG_SECONDS))

    def play(self, song: str, tempo: float, seconds: float, position: float = 0.0) -> None:
        if not self.available:
            return
        samples = render_song(song, tempo, min(seconds, _LONGEST_SONG_SECONDS))
        # Cut, not sought: the mixer's position ignores seeks.
        remainder = samples[round(position * SAMPLE_RATE) :]
        if len(remainder):
            pygame.mixer.music.load(_wav(remainder), "wav")
            pygame.mixer.music.play()
            self._started_at = position

    def stop(self) -> None:
        if self.available:
            pygame.mixer.music.stop()

    def position(self) -> float | None:
        """Seconds into the song, if one is playing."""
        if not self.available or not pygame.mixer.music.get_busy():
            return None
        return self._started_at + pygame.mixer.music.get_pos() / 1000

    def chime(self, streak: int) -> None:
        if not self.available:
            return
        pitch = _CHIME_PITCHES[streak % len(_CHIME_PITCHES)]
        if pitch not in self._chimes:
            mono = (waveform("bell", pitch, 0.5) * _CHIME_PEAK * 32767).astype(np.int16)
            self._chimes[pitch] = pygame.mixer.Sound(_wav(np.column_stack([mono, mono])))
        self._chimes[pitch].play()


@contextmanager
def _stderr_muted() -> Iterator[None]:
    """ALSA prints a page of alarming text when there is simply no sound card."""
    saved = os.dup(2)
    try:
        with Path(os.devnull).open("wb") as nowhere:
            os.dup2(nowhere.fileno(), 2)
            yield
    finally:
        os.dup2(saved, 2)
        os.close(saved)


def _wav(samples: NDArray[np.int16]) -> io.BytesIO:
    """As a file, so that the mixer converts it to whatever format the device took."""
    file = io.BytesIO()
    with wave.open(file, "wb") as writer:
        writer.setparams((2, 2, SAMPLE_RATE, len(samples), "NONE", ""))
        writer.writeframes(samples.tobytes())
    file.seek(0)
    return file
