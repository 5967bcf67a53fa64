"""Playing a song while it is being synthesised."""

import threading

import numpy as np
import pygame

from game.audio.render import Performance, render_blocks
from game.audio.synth.basics import SAMPLE_RATE
from game.audio.synth.effects import BLOCK, to_pcm

_RING_BLOCKS = 32  # about 12 s
_AHEAD_BLOCKS = 12
_FIRST_BLOCKS = 2  # made before the song starts


class SongStream:
    """The backing and the melody are each a looping sound. A thread writes into them, a few
    seconds ahead of what is heard, so a song of any length starts at once and takes little memory.
    """

    def __init__(self, performance: Performance, start: float) -> None:
        silence = np.zeros((_RING_BLOCKS * BLOCK, 2), np.int16)
        self.sounds = [pygame.sndarray.make_sound(silence) for _ in range(2)]
        self._rings = [pygame.sndarray.samples(sound) for sound in self.sounds]
        self._blocks = render_blocks(performance, start)
        self._written = self._heard = 0
        self._closed = False
        self._wanted = threading.Event()
        for _ in range(_FIRST_BLOCKS):
            self._write_block()
        self._thread = threading.Thread(target=self._keep_ahead, daemon=True)
        self._thread.start()

    def heard(self, seconds: float) -> None:
        """So much of it has been played."""
        if (block := int(seconds * SAMPLE_RATE / BLOCK)) != self._heard:
            self._heard = block
            self._wanted.set()

    def close(self) -> None:
        self._closed = True
        self._wanted.set()
        self._thread.join()

    def _keep_ahead(self) -> None:
        while not self._closed:
            if self._written < self._heard + _AHEAD_BLOCKS:
                self._write_block()
            else:
                self._wanted.wait()
                self._wanted.clear()

    def _write_block(self) -> None:
        first = self._written % _RING_BLOCKS * BLOCK
        for ring, stem in zip(self._rings, next(self._blocks), strict=True):
            ring[first : first + BLOCK] = to_pcm(stem)
        self._written += 1
