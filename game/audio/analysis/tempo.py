"""The tempo of a song, moment by moment."""

import numpy as np
from scipy.ndimage import gaussian_filter1d
from scipy.signal import resample_poly

from game.audio.analysis.spectrum import FRAME_RATE
from game.audio.analysis.without_numba import load_librosa
from gestures.arrays import Floats

_TEMPOS = np.geomspace(56, 220, 800)
_USUAL_TEMPO, _TEMPO_SPREAD = 120, 1.0  # the spread is in octaves
_WINDOW_SECONDS, _STEP_SECONDS = 12, 1
# A true beat also recurs at these multiples of its length. One of 2/3 its tempo does so less.
_MULTIPLES = {0.25: 0.25, 0.5: 0.5, 1: 1.0, 2: 1.0, 4: 1.0, 8: 1.0}
_DRIFT_COST, _JUMP_COST = 4.0, 3.0  # for each octave; at most
_LAG_STEPS = 4  # to a frame


def tempo_curve(onsets: Floats) -> tuple[Floats, float]:
    """The tempo at each frame: the likeliest path through the tempos of overlapping windows.

    With it comes how clear the pulse is, from about 0 to 1.
    """
    size, step = _WINDOW_SECONDS * FRAME_RATE, _STEP_SECONDS * FRAME_RATE
    padded = np.pad(gaussian_filter1d(onsets - onsets.mean(), 1.5), size // 2)
    windows = np.lib.stride_tricks.sliding_window_view(padded, size)[::step]
    echoes = load_librosa().autocorrelate(windows - windows.mean(axis=1, keepdims=True))
    is_sounding = echoes[:, 0] >= 0.05 * echoes[:, 0].mean()
    echoes /= echoes[:, :1] + 0.05 * echoes[:, 0].mean() + 1e-12
    echoes = resample_poly(echoes[:, : size * 3 // 4], _LAG_STEPS, 1, axis=1)
    support = np.zeros((len(windows), len(_TEMPOS)))
    for multiple, weight in _MULTIPLES.items():
        lags = multiple * 60 * FRAME_RATE * _LAG_STEPS / _TEMPOS
        support += weight * echoes[:, lags.round().astype(int)]
    support /= sum(_MULTIPLES.values())
    octaves = np.log2(_TEMPOS / _USUAL_TEMPO)
    scores = support.clip(0) * np.exp(-0.5 * (octaves / _TEMPO_SPREAD) ** 2)
    path = best_path(scores, np.minimum(_DRIFT_COST * abs(octaves - octaves[:, None]), _JUMP_COST))
    tempo = np.interp(np.arange(len(onsets)), step * np.arange(len(path)), _TEMPOS[path])
    return tempo, float(np.median(support[np.arange(len(path)), path][is_sounding]))


def best_path(scores: Floats, costs: Floats, scales: Floats | float = 1.0) -> list[int]:
    """Viterbi, over `(steps, states)` and the cost of each change of state, which `scales` can
    raise or lower at each step."""
    total, came_from = scores[0], []
    for row, scale in zip(scores[1:], np.broadcast_to(scales, len(scores))[1:], strict=True):
        options = total - scale * costs
        came_from.append(options.argmax(axis=1))
        total = options.max(axis=1) + row
    path = [int(total.argmax())]
    for origins in reversed(came_from):
        path.append(int(origins[path[-1]]))
    return path[::-1]
