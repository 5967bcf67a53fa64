"""A trained typing model of either method, and its file."""

import os
from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from importlib import import_module
from pathlib import Path
from typing import Self

import numpy as np

from gestures.arrays import Floats
from gestures.errors import ModelError
from gestures.io import archive
from gestures.io.files import write_atomically
from gestures.recordings.compatibility import require_kind, require_shape
from gestures.recordings.keys import ALPHABET, Keystroke, typed
from gestures.recordings.recording import Recording
from gestures.signal.filters import HighPass, MainsNotch
from gestures.signal.placement import Placement
from gestures.typing.amplitudes import BANDS
from gestures.typing.correction import corrected
from gestures.typing.error_model import ErrorModel
from gestures.typing.placement import FEWEST_TAPS, KeyPatterns, Placements, TurnBack, arms_of

_BLOCK_SECONDS, _BLOCKS = 0.25, 8
# Against the model's scale. Typing is about a half, and a clenched fist some tens.
_FAINTEST, _LOUDEST_PAUSE, _LOUDEST = 0.02, 2.0, 40.0

FORMAT_VERSION = 2  # 1 had only the papers' recipes, and could not follow a turned band
METHODS = ("ctc", "armin")
SIMULATED_MODEL = Path(__file__).with_name("simulated.model")
_BATCH_SECONDS = 20.0
_LONGEST_DELAY = 10.0  # seconds
_CHANCE_ACCURACY = 0.2  # about a sixth of English is spaces


class ScaleCheck:
    """Follows one stream. `fits` is None until there is enough of it to tell.

    Signal that has been lost, and stands still, does not fit either.
    """

    def __init__(self, channels: int, rate: float, scale: float) -> None:
        self._high_pass, self._notch = (
            HighPass(channels, rate),
            MainsNotch(channels, rate, (50, 60)),
        )
        self._scale, self._length = scale, round(_BLOCK_SECONDS * rate)
        self._held: Floats = np.zeros((0, channels))
        self._amplitudes: deque[float] = deque(maxlen=_BLOCKS)
        self.fits: bool | None = None

    def __call__(self, samples: Floats) -> list[bool]:
        """Whether each quarter of a second that these complete fits."""
        self._held = np.concatenate([self._held, self._notch(self._high_pass(samples))])
        verdicts = []
        while len(self._held) >= self._length:
            block, self._held = self._held[: self._length], self._held[self._length :]
            amplitude = float(np.median(np.abs(block), axis=0).mean()) / self._scale
            self._amplitudes.append(amplitude)
            pause = min(each for each in (*self._amplitudes, np.inf) if each > _FAINTEST)
            self.fits = _FAINTEST < amplitude < _LOUDEST and pause < _LOUDEST_PAUSE
            verdicts.append(self.fits)
        return verdicts


class KeyStream(ABC):
    """Signal in, keystrokes out, each once it is settled. Any chunking gives the same ones."""

    @abstractmethod
    def push(self, samples: Floats) -> list[Keystroke]: ...

    @abstractmethod
    def finish(self) -> list[Keystroke]:
        """The signal has ended."""


@dataclass(frozen=True, eq=False)
class TypingModel:
    """`keys` are those that it was taught. `accuracy` and `error_model` were measured on held-out
    typing; the accuracy is None if there was too little to hold any out.

    `patterns` show how the bands sat in teaching, and `placements` how they sit now. A key is
    decoded about `delay` seconds after it went down.
    """

    method: str
    channels: int
    rate: float
    keys: str
    arrays: archive.Arrays
    error_model: ErrorModel
    accuracy: float | None = None
    patterns: KeyPatterns | None = None
    placements: Placements = ()
    delay: float = 0.0

    @cached_property
    def _streams(self) -> Callable[[bool], KeyStream]:
        return import_module(f"gestures.typing.{self.method}.stream").prepare(self)

    @property
    def has_failed(self) -> bool:
        """Whether it read held-out typing little better than by guessing the commonest key."""
        return self.accuracy is not None and self.accuracy < _CHANCE_ACCURACY

    def stream(self, *, language: bool = False) -> KeyStream:
        """With `language`, a CTC model expects English words."""
        stream = self._streams(language)
        if not self.placements:
            return stream
        return _TurnedStream(TurnBack(self.placements, self.channels, self.rate), stream)

    def aligned(self, recording: Recording) -> Self:
        """The model for the bands as they sat in this recording of a few taught keys."""
        require_kind(recording, is_envelope=False)
        self.require_signal(recording.channels, recording.rate, recording.name)
        if self.patterns is None:
            raise ModelError("This typing model cannot follow a turned band. Train it again.")
        if (placements := self.patterns.placements([recording])) is None:
            raise ModelError(
                f"{recording.name} has fewer than {FEWEST_TAPS} taps of keys that were taught. "
                "Tap each home key twice, with the keys in a `key` column."
            )
        return replace(self, placements=placements)

    def require_signal(self, channels: int, rate: float, name: str) -> None:
        require_shape((self.channels, self.rate), (channels, rate), name)

    def unit_check(self) -> ScaleCheck:
        return ScaleCheck(self.channels, self.rate, float(self.arrays["scale"]))

    def require_unit(self, recording: Recording) -> None:
        """Its first minute is judged. One that is flat is in no unit at all."""
        self.require_signal(recording.channels, recording.rate, recording.name)
        start = np.asarray(recording.samples[: round(60 * recording.rate)])
        verdicts = self.unit_check()(start)
        if verdicts and not any(verdicts) and np.ptp(start, axis=0).any():
            raise ModelError(
                f"{recording.name} is far stronger or weaker than the typing that the model learnt "
                "from. If the unit differs, as volts do from counts, convert it or train on it."
            )

    def keystrokes(self, recording: Recording, *, language: bool = False) -> list[Keystroke]:
        """Streamed from a fresh state. The recording's keys are never read."""
        require_kind(recording, is_envelope=False)
        self.require_signal(recording.channels, recording.rate, recording.name)
        stream, found = self.stream(language=language), []
        batch = round(_BATCH_SECONDS * recording.rate)
        for start in range(0, len(recording), batch):
            found += stream.push(np.asarray(recording.samples[start : start + batch]))
        return found + stream.finish()

    def decode(self, recording: Recording, *, raw: bool = False) -> str:
        """`raw` leaves out the language model and spelling correction."""
        require_kind(recording, is_envelope=False)
        self.require_unit(recording)
        text = typed(key for _, key in self.keystrokes(recording, language=not raw))
        return text if raw else corrected(text, self.error_model)

    def save(self, path: str | os.PathLike[str]) -> None:
        write_atomically(Path(path), self.to_bytes())

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> Self:
        return cls.from_bytes(
            archive.read_model(path, "typing model", "type train"), os.fspath(path)
        )

    def __reduce__(self) -> tuple[Callable[[bytes], Self], tuple[bytes]]:
        """It goes to another process as its file, because what it has cached cannot be sent."""
        return type(self).from_bytes, (self.to_bytes(),)

    def to_bytes(self) -> bytes:
        names = ("method", "channels", "rate", "keys", "accuracy", "delay")
        header = {name: getattr(self, name) for name in names}
        header["placements"] = [[each.turn, each.flipped] for each in self.placements]
        arrays = {f"method/{name}": array for name, array in self.arrays.items()}
        patterns = vars(self.patterns) if self.patterns else {}
        arrays |= {f"patterns/{name}": array for name, array in patterns.items()}
        arrays |= {
            f"channel/{name}": np.asarray(part) for name, part in vars(self.error_model).items()
        }
        return archive.pack("typing model", FORMAT_VERSION, header, arrays)

    @classmethod
    def from_bytes(cls, data: bytes, name: str = "The stored typing model") -> Self:
        """It is tried on a little signal, so that a damaged file fails now and not in use."""
        try:
            header, arrays = archive.unpack(data, "typing model", FORMAT_VERSION)
            usual, parts = vars(ErrorModel.usual()), archive.group(arrays, "channel/")
            shapes_fit = all(np.shape(parts[key]) == np.shape(usual[key]) for key in usual)
            if header["method"] not in METHODS or not shapes_fit:
                raise ValueError("the parts of the model do not fit together")
            model = cls(
                header["method"],
                int(header["channels"]),
                float(header["rate"]),
                str(header["keys"]),
                archive.group(arrays, "method/"),
                ErrorModel(
                    parts["outcomes"], float(parts["insertion"]), parts["inserted"], parts["counts"]
                ),
                None if header["accuracy"] is None else float(header["accuracy"]),
                KeyPatterns(**found) if (found := archive.group(arrays, "patterns/")) else None,
                tuple(Placement(float(a), bool(b)) for a, b in header.get("placements", ())),
                float(header.get("delay", 0)),
            )
            if not (_fits(model) and abs(model.delay) < _LONGEST_DELAY):
                raise ValueError("the parts of the model do not fit together")
            with np.errstate(invalid="raise"):
                model.stream().push(np.zeros((round(model.rate / 2), model.channels), np.float32))
        except archive.ArchiveError as error:
            raise ModelError(f"{name} {error}. They come from `flexbeat type train`.") from error
        except (ArithmeticError, LookupError, MemoryError, TypeError, ValueError) as error:
            raise ModelError(f"{name} is damaged. Train it again.") from error
        return model


class _TurnedStream(KeyStream):
    def __init__(self, turn: TurnBack, stream: KeyStream) -> None:
        self._turn, self._stream = turn, stream

    def push(self, samples: Floats) -> list[Keystroke]:
        return self._stream.push(self._turn(samples))

    def finish(self) -> list[Keystroke]:
        return self._stream.finish()


def _fits(model: TypingModel) -> bool:
    arms, patterns = arms_of(model.channels), model.patterns
    shape = (len(ALPHABET), arms, BANDS, model.channels // arms)
    return len(model.placements) in (0, arms) and (
        patterns is None
        or (
            (patterns.means.shape, patterns.counts.shape) == (shape, shape[:1])
            and bool(np.isfinite(patterns.means).all())
        )
    )
