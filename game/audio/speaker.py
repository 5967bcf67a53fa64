"""The sound device. Without one, everything here does nothing."""

import os
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import pygame

from calibration.profiles.records import PlayerSettings
from game.audio.feedback import chime_sound, hit_sound
from game.audio.library import SongError
from game.audio.music import Music, SoundFile
from game.audio.prompts import prompt_file
from game.audio.stream import Stream
from game.audio.synth.basics import SAMPLE_RATE
from game.audio.synth.effects import to_pcm
from game.system.assets import ASSETS
from gestures.arrays import Floats

QUIET_MELODY = 0.45  # a miss holds the tune back, and never takes it away
_MELODY_FADE_SECONDS = 0.5
_DUCKED, _DUCKING_SECONDS = 0.4, 0.2  # the music under the voice


class Speaker:
    """The melody is heard in full only while `melody_on`."""

    def __init__(self) -> None:
        self.settings = PlayerSettings()
        self.melody_on = False
        self.melody_level = QUIET_MELODY
        self._started_at, self._gain, self._ducking = 0.0, 1.0, 1.0
        self._stream: Stream | None = None
        self._sounds: dict[tuple[object, int], pygame.mixer.Sound] = {}
        self._to_say: deque[str] = deque()
        try:
            open_mixer()
        except (pygame.error, NotImplementedError):
            self.available = False
        else:
            self.available = True
            self._backing, self._melody, self._hits, self._chimes, self._voice = map(
                pygame.mixer.Channel, range(5)
            )

    def play(self, music: Music, position: float = 0.0) -> None:
        self.stop()
        if not self.available or position >= music.seconds:
            return
        self._started_at = position
        if isinstance(music, SoundFile):
            self._gain = music.gain
            self.update(0.0)
            _play_file(music.path, position)
            return
        self._stream = Stream(music, position)
        # Only the mixer's music tells its position, so silence is played there as the clock.
        # It is a real file, which the mixer's thread reads without Python's lock: see `hold`.
        pygame.mixer.music.load(ASSETS / "silence.wav")
        pygame.mixer.music.play(-1)
        for channel, sound in zip((self._backing, self._melody), self._stream.sounds, strict=True):
            channel.play(sound, -1)
        self.update(0.0)

    def hold(self, *, held: bool) -> None:
        """Stand still, or go on from the same place."""
        if not self.available:
            return
        # To pause music, pygame waits for the mixer's thread and keeps Python's lock meanwhile.
        # That thread needs the lock when a sound ends, so none may end now, or both wait for ever.
        pygame.mixer.pause()
        pygame.mixer.music.get_busy()  # waits, without the lock, for what is being mixed
        if held:
            pygame.mixer.music.pause()
            for channel in (self._hits, self._chimes, self._voice):
                channel.unpause()
        else:
            pygame.mixer.music.unpause()
            pygame.mixer.unpause()

    def stop(self) -> None:
        """End the music, and let go of its file."""
        self.melody_on, self.melody_level = False, QUIET_MELODY
        if self.available:
            for part in (pygame.mixer.music, self._backing, self._melody):
                part.stop()
            pygame.mixer.music.unload()
        if self._stream is not None:
            self._stream.close()
            self._stream = None

    def update(self, elapsed: float) -> None:
        faded = max(QUIET_MELODY, self.melody_level - elapsed / _MELODY_FADE_SECONDS)
        self.melody_level = 1.0 if self.melody_on else faded
        if not self.available:
            return
        if self._to_say and not self._voice.get_busy():
            self._voice.play(pygame.mixer.Sound(prompt_file(self._to_say.popleft())))
        step = elapsed / _DUCKING_SECONDS * (-1 if self._voice.get_busy() else 1)
        self._ducking = min(1.0, max(_DUCKED, self._ducking + step))
        settings, volume = self.settings, self.settings.music_volume * self._ducking
        pygame.mixer.music.set_volume(volume * self._gain)
        self._backing.set_volume(volume)
        self._melody.set_volume(settings.melody_volume * self._ducking * self.melody_level)
        self._voice.set_volume(settings.voice_volume)

    def synthesise_ahead(self) -> None:
        """Call it between frames, as the thread that it wakes would hold one up."""
        if self._stream is not None:
            self._stream.heard(pygame.mixer.music.get_pos() / 1000)

    def position(self) -> float | None:
        """Seconds into the song, if one is playing."""
        if not self.available or not pygame.mixer.music.get_busy():
            return None
        return self._started_at + pygame.mixer.music.get_pos() / 1000

    def say(self, *prompts: str) -> None:
        """One after the other, in place of whatever was being said."""
        if self.available:
            self._voice.stop()
            self._to_say = deque(prompts if self.settings.voice_volume else ())

    def hit(self, number: int) -> None:
        """The sound of the player's gesture with this number."""
        if self.available:
            self._hits.play(self._effect(hit_sound, number))

    def chime(self, pitch: int) -> None:
        """`pitch` is a MIDI number."""
        if self.available:
            self._chimes.play(self._effect(chime_sound, pitch))

    def _effect(self, make: Callable[[int], Floats], number: int) -> pygame.mixer.Sound:
        if (make, number) not in self._sounds:
            self._sounds[make, number] = pygame.sndarray.make_sound(to_pcm(make(number)))
        self._sounds[make, number].set_volume(self.settings.effects_volume)
        return self._sounds[make, number]


def open_mixer() -> None:
    """In this format whatever the device's own, because samples are written straight into it."""
    with _stderr_muted():
        pygame.mixer.init(SAMPLE_RATE, -16, 2, 512, allowedchanges=0)


def _play_file(path: Path, position: float) -> None:
    try:
        pygame.mixer.music.load(path)
        pygame.mixer.music.play(start=position)
    except (pygame.error, OSError) as error:
        raise SongError(
            "The stored copy of this song is gone or damaged. Remove it, and add the song again."
        ) from error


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
