"""Noticing an electrode that has failed while the person plays."""

import numpy as np

from gestures.arrays import Bools, Floats
from gestures.signal.envelope import Baseline

_FLAT_SHARE = 0.05  # of the electrode's own amplitude at rest
_RAILED_SHARE = 0.45  # of a window's samples on its two extreme values
_RAILED_OVER_REST = 8.0  # a quiet 8-bit channel also sits on two values
_WILD_OVER_CALIBRATION = 3.0
_WILD_OVER_OTHERS = 5.0
_JUDGED_SECONDS = 600


class ElectrodeWatch:
    """Marks electrodes that are flat, saturated, or far louder than any muscle made them.

    `rest` is each channel's amplitude at rest and `loudest` the highest calibrated amplitude.
    A mark stays for `recovery` windows, so that a loose contact does not flicker in and out.
    With `is_envelope` the signal may stand still. An envelope has failed if it falls to zero
    from a resting amplitude well above it, or sticks far above any gesture.
    """

    def __init__(
        self,
        rest: Floats,
        loudest: float,
        recovery: int,
        *,
        is_envelope: bool = False,
        baseline: Baseline | None = None,
    ) -> None:
        self._is_envelope, self._recovery = is_envelope, recovery
        self._flat = _FLAT_SHARE * rest
        self._offset: Floats | float = 0.0
        if baseline is not None:
            self._offset = baseline.rest - baseline.level
            self._flat = np.where(self._offset > 0, _FLAT_SHARE * baseline.rest, -np.inf)
        self._railed = _RAILED_OVER_REST * float(rest.min())
        self._wild = _WILD_OVER_CALIBRATION * loudest
        self._stuck = _FLAT_SHARE * loudest
        self._recovering = np.zeros(len(rest), dtype=int)

    def __call__(self, raw: Floats) -> Bools:
        """Unfiltered `(windows, channels, length) -> (windows, channels)`, True where usable."""
        top, bottom = np.maximum.reduce(raw, 2), np.minimum.reduce(raw, 2)
        swing = (top - bottom) / 2
        widest = np.maximum.reduce(swing, None, initial=0)
        failed = top < self._flat if self._is_envelope else swing <= self._flat
        if self._is_envelope:
            failed |= (bottom - self._offset > self._wild) & (swing < self._stuck)
        elif widest > self._railed:
            on_rails = np.add.reduce((raw == top[..., None]) | (raw == bottom[..., None]), 2)
            failed |= (on_rails > _RAILED_SHARE * raw.shape[2]) & (swing > self._railed)
        if raw.shape[1] > 2 and widest > self._wild:
            spread = raw.std(axis=2)
            runner_up = np.sort(spread, axis=1)[:, -2:-1]
            failed |= (spread > self._wild) & (spread > _WILD_OVER_OTHERS * runner_up)
        if np.count_nonzero(failed) or np.count_nonzero(self._recovering):
            for window in failed:
                self._recovering = np.where(window, self._recovery, self._recovering - 1).clip(0)
                window[:] = self._recovering > 0
        return ~failed


def loudness_range(samples: Floats, rate: float) -> tuple[float, float] | None:
    """Mean |x| of the quietest and the loudest seconds of `(samples, channels)`, without any
    offset. None if there is no second in which the signal moves."""
    length = round(rate)
    starts = range(0, len(samples) - length + 1, max(length, len(samples) // _JUDGED_SECONDS))
    seconds = (samples[start : start + length].astype(float) for start in starts)
    sizes = [size for part in seconds if (size := np.abs(part - part.mean(axis=0)).mean()) > 0]
    return (min(sizes), max(sizes)) if sizes else None
