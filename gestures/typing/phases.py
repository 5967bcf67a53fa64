"""The course of a tap, as a hidden Markov model. It finds taps that are no louder than rest.

Each key is a chain of phases, and the background is a few states that follow each other freely.
The recordings say only when a key went down, so training finds for itself how far each tap reaches.
"""

import math
from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from gestures.arrays import Floats, Ints
from gestures.recordings.keys import Keystroke
from gestures.typing.amplitudes import AmplitudeStream

HOP_SECONDS, SPANS = 0.04, (3,)
PHASES, BACKGROUNDS = 9, 3
_FIRST_SECONDS = (0.3, 0.4)  # a tap is first taken to reach so far before and after its key-down
_REACH_SECONDS = 1.3  # and never further than this
_ROUNDS = 6
_SHRINKAGE, _OWN_SPREAD = 0.05, 0.9
_PRIOR_FRAMES = 5.0  # what a key's mean counts for in each of its phases
_WEIGHT = 0.15  # of a frame's evidence. Frames overlap, and a tap's frames share their errors
_REMEMBERED_FRAMES = 40.0  # what a state has learnt counts for, against new frames

Tap = tuple[int, int]
"""Its first frame, and the one after its last."""

TAP_COST, _SWITCH_COST = 3.0, 2.0  # in log odds
_OVERTIME_COST = 3.0  # a frame. Without it, the same key twice passes for one long tap
_PATIENCE_SECONDS, _REMEMBERED_SECONDS = 0.5, 4.0


def hop_of(rate: float) -> int:
    return max(2, round(HOP_SECONDS * rate))


def samples_of(tap: Tap, rate: float) -> tuple[int, int]:
    """A frame stands for the middle one of its three hops."""
    hop = hop_of(rate)
    return max(0, tap[0] - 1) * hop, (tap[1] - 1) * hop


def labelled_frames(
    signals: Sequence[Floats], typed: Sequence[Sequence[Keystroke]], rate: float, keys: str
) -> tuple[list[Floats], list[Ints], list[Ints]]:
    """Of scaled signals, what `TapPhases.learn` takes. A key's number is its place in `keys`."""
    hop = hop_of(rate)
    return (
        [AmplitudeStream(signal.shape[1], hop, SPANS)(signal) for signal in signals],
        [np.array([sample // hop for sample, _ in each], int) for each in typed],
        [np.array([keys.index(key) for _, key in each], int) for each in typed],
    )


@dataclass(frozen=True, eq=False)
class TapPhases:
    """`means (states, features)`, for the backgrounds and then each key's phases; and `whiteners
    (1 + keys, features, features)`, for the background and each key."""

    means: Floats
    whiteners: Floats

    def scores(self, frames: Floats) -> Floats:
        """`(frames, features) -> (frames, states)` weighted log densities."""
        parts = np.split(self.means, np.arange(BACKGROUNDS, len(self.means), PHASES))
        found = []
        for means, whitener in zip(parts, self.whiteners, strict=True):
            points, centres = frames @ whitener, means @ whitener
            distances = (points**2).sum(axis=1)[:, None] - 2 * points @ centres.T
            distances += (centres**2).sum(axis=1)
            found.append(np.log(whitener.diagonal()).sum() - distances / 2)
        return _WEIGHT * np.concatenate(found, axis=1)

    @classmethod
    def learn(
        cls, amplitudes: Sequence[Floats], downs: Sequence[Ints], keys: Sequence[Ints]
    ) -> tuple[Self, list[list[Tap | None]]]:
        """From each recording's frames, and the frame and number of its key-downs. Also returns
        where each tap lies, or None if it is too near another to tell."""
        frames = np.concatenate(amplitudes)
        count = 1 + max(int(each.max(initial=0)) for each in keys)
        states = np.concatenate(
            [_first_guess(*each) for each in zip(amplitudes, downs, keys, strict=True)]
        )
        idle = np.flatnonzero(states < 0)
        states[idle] = _quietest_first(frames[idle])
        for _ in range(_ROUNDS):
            states, taps = cls._measured(frames, states, count)._paths(amplitudes, downs, keys)
        return cls._measured(frames, states, count), taps

    def relearnt(
        self, amplitudes: Sequence[Floats], downs: Sequence[Ints], keys: Sequence[Ints]
    ) -> tuple[Self, list[list[Tap | None]]]:
        """The same for more typing, toward which the means move."""
        states, taps = self._paths(amplitudes, downs, keys)
        change = np.zeros_like(self.means)
        np.add.at(change, states, np.concatenate(amplitudes) - self.means[states])
        counts = np.bincount(states, None, len(change)) + _REMEMBERED_FRAMES
        return replace(self, means=self.means + change / counts[:, None]), taps

    def _paths(
        self, amplitudes: Sequence[Floats], downs: Sequence[Ints], keys: Sequence[Ints]
    ) -> tuple[Ints, list[list[Tap | None]]]:
        each = zip(amplitudes, downs, keys, strict=True)
        paths = [_aligned(self.scores(own), *typed) for own, *typed in each]
        return np.concatenate([path for path, _ in paths]), [taps for _, taps in paths]

    @classmethod
    def _measured(cls, frames: Floats, states: Ints, keys: int) -> Self:
        owners = np.repeat(np.arange(keys + 1), [BACKGROUNDS] + [PHASES] * keys)
        sums, counts = (
            np.zeros((len(owners), frames.shape[1])),
            np.bincount(states, None, len(owners)),
        )
        np.add.at(sums, states, frames)
        usual = np.array(
            [
                (sums[owners == k].sum(axis=0) + frames.mean(axis=0))
                / (counts[owners == k].sum() + 1)
                for k in range(keys + 1)
            ]
        )
        means = (sums + _PRIOR_FRAMES * usual[owners]) / (counts + _PRIOR_FRAMES)[:, None]
        errors = frames - means[states]
        pooled, size = errors.T @ errors / len(errors), frames.shape[1]
        pooled += (_SHRINKAGE * np.trace(pooled) / size + 1e-4) * np.eye(size)
        spreads = []
        for own in (errors[owners[states] == k] for k in range(keys + 1)):
            share = _OWN_SPREAD * len(own) / (len(own) + 5 * size)
            spreads.append(share * own.T @ own / max(1, len(own)) + (1 - share) * pooled)
        return cls(means, np.linalg.inv(np.linalg.cholesky(spreads)).transpose(0, 2, 1))


def _first_guess(amplitudes: Floats, downs: Ints, keys: Ints) -> Ints:
    """Each frame's state, or -1 for the background."""
    states, (before, after) = (
        np.full(len(amplitudes), -1),
        (round(s / HOP_SECONDS) for s in _FIRST_SECONDS),
    )
    for down, key in zip(downs.tolist(), keys.tolist(), strict=True):
        frames = np.arange(max(0, down - before), min(len(amplitudes), down + after))
        states[frames] = (
            BACKGROUNDS + key * PHASES + (frames - down + before) * PHASES // (before + after)
        )
    return states


def _quietest_first(frames: Floats) -> Ints:
    return frames.mean(axis=1).argsort().argsort() * BACKGROUNDS // max(1, len(frames))


def _aligned(scores: Floats, downs: Ints, keys: Ints) -> tuple[Ints, list[Tap | None]]:
    """The best path on which each key-down lies in a tap of its key: its states, and those taps.

    Between two key-downs it runs through the first key's phases, the background, and the second's.
    """
    idle, reach = scores[:, :BACKGROUNDS], round(_REACH_SECONDS / HOP_SECONDS)
    states, taps, free = idle.argmax(axis=1), list[Tap | None](), 0
    gains = scores[:, BACKGROUNDS:] - idle.max(axis=1, keepdims=True)
    limits = [*downs[1:].tolist(), len(scores)]
    for i, (down, key, limit) in enumerate(zip(downs.tolist(), keys.tolist(), limits, strict=True)):
        first, stop = max(free, down - reach), min(limit, down + reach)
        own = gains[first:stop, key * PHASES : (key + 1) * PHASES].copy()
        if i + 1 < len(keys):  # what the next tap explains better is left to it
            rival = gains[first:stop, keys[i + 1] * PHASES : (keys[i + 1] + 1) * PHASES].max(axis=1)
            late = np.arange(first, stop) > max((down + limit) // 2, limit - reach)
            own -= (np.maximum(rival, 0) * late)[:, None]
        if (path := _best_chain(own, down - first)) is None:
            taps.append(None)
            continue
        start, phases = first + path[0], path[1]
        free = start + len(phases)
        states[start:free] = BACKGROUNDS + key * PHASES + phases
        taps.append((start, free))
    return states, taps


def _best_chain(gains: Floats, inside: int) -> tuple[int, Ints] | None:
    """The run through all phases that gains most and holds the frame `inside`: where it starts,
    and the phase of each of its frames."""
    if len(gains) < PHASES or not 0 <= inside < len(gains):
        return None
    totals, moved = np.full((len(gains) + 1, PHASES), -np.inf), np.zeros(gains.shape, bool)
    for t, row in enumerate(gains):
        entering = np.concatenate([[0.0 if t <= inside else -np.inf], totals[t, :-1]])
        moved[t] = entering > totals[t]
        totals[t + 1] = np.maximum(entering, totals[t]) + row
    t, phase, phases = inside + int(totals[inside + 1 :, -1].argmax()), PHASES - 1, []
    while phase >= 0:
        phases.append(phase)
        phase, t = phase - int(moved[t, phase]), t - 1
    return t + 1, np.array(phases[::-1])


class TapFinder:
    """Frames in, taps out: the likeliest path (Viterbi's rule), settled after half a second.

    A tap seldom lasts more than `longest` frames.
    """

    def __init__(self, phases: TapPhases, longest: float) -> None:
        self._longest = longest
        self._phases, keys = phases, len(phases.whiteners) - 1
        self._idle, self._tapping = np.zeros(BACKGROUNDS), np.full((keys, PHASES), -np.inf)
        # For each state's best path: the taps that it has ended, and where the present one began.
        self._idle_taps: list[tuple[Tap, ...]] = [()] * BACKGROUNDS
        self._taps = np.empty((keys, PHASES), object)
        self._taps.fill(())
        self._starts = np.zeros((keys, PHASES), int)
        self._frame = self._settled = 0
        self._fits: deque[Floats] = deque(maxlen=round(_REMEMBERED_SECONDS / HOP_SECONDS))

    @property
    def is_idle(self) -> bool:
        return bool(self._idle.max() > self._tapping.max()) and not self._best()

    def step(self, frame: Floats) -> list[Tap]:
        scores = self._phases.scores(frame[None])[0]
        self._fits.append(scores[BACKGROUNDS:].reshape(-1, PHASES).max(axis=1))
        self._tapping -= _OVERTIME_COST * (self._frame - self._starts > self._longest)
        state, key = int(self._idle.argmax()), int(self._tapping[:, -1].argmax())
        free, taps = self._idle[state], self._idle_taps[state]
        if self._tapping[key, -1] > free:
            free = self._tapping[key, -1]
            taps = (
                *self._unsettled(self._taps[key, -1]),
                (int(self._starts[key, -1]), self._frame),
            )
        entered = free - _SWITCH_COST > self._idle
        self._idle_taps = [
            taps if new else old for new, old in zip(entered, self._idle_taps, strict=True)
        ]
        self._idle = np.maximum(self._idle, free - _SWITCH_COST) + scores[:BACKGROUNDS]
        before = [np.roll(each, 1, axis=1) for each in (self._tapping, self._taps, self._starts)]
        before[0][:, 0], before[2][:, 0] = free - TAP_COST, self._frame
        before[1][:, 0].fill(taps)
        moved = before[0] > self._tapping
        for now, earlier in zip((self._tapping, self._taps, self._starts), before, strict=True):
            now[moved] = earlier[moved]
        self._tapping += scores[BACKGROUNDS:].reshape(-1, PHASES)
        best = max(self._idle.max(), self._tapping.max())
        self._idle -= best
        self._tapping -= best
        self._frame += 1
        return self._settle(self._frame - round(_PATIENCE_SECONDS / HOP_SECONDS))

    def finish(self) -> list[Tap]:
        found, key = self._settle(math.inf), int(self._tapping[:, -1].argmax())
        last = (int(self._starts[key, -1]), self._frame)
        if self._tapping[key, -1] == 0:  # the likeliest path ends in a tap's last phase
            found += self._unsettled((last,))
        return found

    def fits(self, tap: Tap) -> Floats:
        """`(keys,)`: the log odds of a recent tap under each key's phases."""
        first = self._frame - len(self._fits)
        return np.array(self._fits)[max(0, tap[0] - first) : max(0, tap[1] - first)].sum(axis=0)

    def _best(self) -> tuple[Tap, ...]:
        if self._idle.max() > self._tapping.max():
            return self._unsettled(self._idle_taps[int(self._idle.argmax())])
        return self._unsettled(self._taps.flat[int(self._tapping.argmax())])

    def _unsettled(self, taps: tuple[Tap, ...]) -> tuple[Tap, ...]:
        return tuple(tap for tap in taps if sum(tap) > 2 * self._settled)

    def _settle(self, until: float) -> list[Tap]:
        found = [tap for tap in self._best() if tap[1] <= until]
        self._settled = found[-1][1] if found else self._settled
        return found
