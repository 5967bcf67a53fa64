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

from calibration.profiles.records import PlayerSettings
from game.audio.render import render_chime, render_song
from game.audio.synth import SAMPLE_RATE

_LONGEST_SONG_SECONDS = 600.0  # a long replay plays on in silence, to bound memory
_MELODY_FADE_SECONDS = 0.25


class Speaker:
    """The melody runs in step with the backing all along, and is heard only while `melody_on`."""

    def __init__(self) -> None:
        self.settings = PlayerSettings()
        self.melody_on = False
        self.melody_level = 0.0
        self._started_at = 0.0
        self._chimes: dict[int, pygame.mixer.Sound] = {}
        try:
            open_mixer()
        except (pygame.error, NotImplementedError):
            self.available = False
        else:
            self.available = True
            self._melody, self._effects = pygame.mixer.Channel(0), pygame.mixer.Channel(1)

    def prepare(self, song: str, tempo: float, seconds: float) -> None:
        """Do the slow part of `play` ahead of time."""
        if self.available:
            render_song(song, tempo, min(seconds, _LONGEST_SONG_SECONDS))

    def play(self, song: str, tempo: float, seconds: float, position: float = 0.0) -> None:
        self.stop()
        if not self.available:
            return
        stems = render_song(song, tempo, min(seconds, _LONGEST_SONG_SECONDS))
        # Cut, not sought: the mixer's position ignores seeks.
        start = round(position * SAMPLE_RATE)
        if start < len(stems.backing):
            melody = pygame.mixer.Sound(_wav(stems.melody[start:]))
            pygame.mixer.music.load(_wav(stems.backing[start:]), "wav")
            pygame.mixer.music.play()
            self._melody.play(melody)
            self._started_at = position
            self.update(0.0)

    def hold(self, *, held: bool) -> None:
        """Stand still, or go on from the same place."""
        if self.available:
            for part in (pygame.mixer.music, self._melody):
                part.pause() if held else part.unpause()

    def stop(self) -> None:
        self.melody_on, self.melody_level = False, 0.0
        if self.available:
            pygame.mixer.music.stop()
            self._melody.stop()

    def forget_song(self) -> None:
        """Stop, and free the samples: about 40 MB a minute."""
        self.stop()
        if self.available:
            pygame.mixer.music.unload()
        render_song.cache_clear()

    def update(self, elapsed: float) -> None:
        faded = max(0.0, self.melody_level - elapsed / _MELODY_FADE_SECONDS)
        self.melody_level = 1.0 if self.melody_on else faded
        if self.available:
            pygame.mixer.music.set_volume(self.settings.music_volume)
            self._melody.set_volume(self.settings.melody_volume * self.melody_level)

    def position(self) -> float | None:
        """Seconds into the song, if one is playing."""
        if not self.available or not pygame.mixer.music.get_busy():
            return None
        return self._started_at + pygame.mixer.music.get_pos() / 1000

    def chime(self, pitch: int) -> None:
        """`pitch` is a MIDI number."""
        if not self.available:
            return
        if pitch not in self._chimes:
            self._chimes[pitch] = pygame.mixer.Sound(_wav(render_chime(pitch)))
        self._chimes[pitch].set_volume(self.settings.effects_volume)
        self._effects.play(self._chimes[pitch])


def open_mixer() -> None:
    with _stderr_muted():
        pygame.mixer.init(SAMPLE_RATE, -16, 2, 512)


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
