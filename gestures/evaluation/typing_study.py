"""Crouch's studies: cross-validated accuracy, also with fewer channels or a lower rate."""

import hashlib
import json
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from gestures.arrays import Floats
from gestures.errors import ModelError
from gestures.evaluation.running import code_fingerprint
from gestures.io.files import write_atomically
from gestures.recordings.recording import Recording
from gestures.recordings.sample_buffer import join_on_disk
from gestures.typing.error_model import Pair
from gestures.typing.training import decoded_pairs, fit, split_by_keys

_PIECE_SECONDS = 15.0


@dataclass(frozen=True)
class ReducedSignal:
    """To so many `channels` on each of the `arms`, or to what a `rate` would have kept."""

    channels: int | None = None
    rate: float | None = None
    arms: int = 1

    def __str__(self) -> str:
        if self.channels == 1:
            return "1 channel an arm"
        if self.channels:
            return f"{self.channels} channels an arm"
        return f"{self.rate:g} Hz" if self.rate else "as recorded"

    def require_possible(self, recording: Recording) -> None:
        if self.channels and (
            recording.channels % self.arms or self.channels * self.arms > recording.channels
        ):
            raise ModelError(
                f"{recording.channels} channels do not give {self} on {self.arms} arm(s). "
                "Correct --at-channels or --arms."
            )
        if self.rate and self.rate > recording.rate:
            raise ModelError(f"The signal has only {recording.rate:g} Hz. Give a lower --at-rate.")

    def __call__(self, recording: Recording) -> Recording:
        if not (self.channels or self.rate):
            return recording
        return replace(recording, samples=join_on_disk(self._pieces(recording)))

    def _pieces(self, recording: Recording) -> Iterator[Floats]:
        from scipy.signal import resample

        for start in range(0, len(recording), length := round(_PIECE_SECONDS * recording.rate)):
            piece = np.asarray(recording.samples[start : start + length], float)
            if self.rate:  # and up again, so that the network stays the same
                fewer = max(1, round(len(piece) * self.rate / recording.rate))
                piece = resample(resample(piece, fewer), len(piece))
            if self.channels:
                each = recording.channels // self.arms
                places = (
                    np.linspace(0, each - 1, self.channels)
                    if self.channels > 1
                    else [(each - 1) / 2]
                )
                between = np.clip(1 - np.abs(np.arange(each)[:, None] - places), 0, 1)
                piece = piece @ np.kron(np.eye(self.arms), between)
            yield piece


def cross_validate(
    recordings: Sequence[Recording],
    method: str,
    folds: int,
    folder: Path,
    progress: Callable[[float], None] = lambda share: None,
) -> list[list[Pair]]:
    """What was typed and decoded in each fold. A fold is one stretch of every recording.

    Finished folds and checkpoints are kept in `folder`, so that an interrupted study goes on.
    """
    digest = hashlib.sha256(repr((code_fingerprint(), method, folds)).encode())
    for recording in recordings:
        digest.update(repr((recording.rate, recording.spans)).encode())
        digest.update(np.ascontiguousarray(recording.samples).data)
    found = []
    for fold in range(folds):
        file = folder / f"typing-{digest.hexdigest()[:24]}-{fold}.json"
        with suppress(OSError, ValueError):
            found.append([(truth, decoded) for truth, decoded in json.loads(file.read_bytes())])
            continue
        parts = [
            split_by_keys(recording, fold / folds, (fold + 1) / folds) for recording in recordings
        ]

        def tell(share: float, fold: int = fold) -> None:
            progress((fold + share) / folds)

        taught = [piece for rest, _ in parts for piece in rest]
        model = fit(taught, method, None, file.with_suffix(".partial"), tell)
        found.append(decoded_pairs(model, [held for _, held in parts]))
        write_atomically(file, json.dumps(found[-1]).encode())
    return found
