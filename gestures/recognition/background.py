"""The arm's present background: what its muscles do when they make no gesture."""

import numpy as np

from gestures.arrays import Floats
from gestures.recognition.parameters import BackgroundParameters
from gestures.recognition.statistics.class_statistics import ClassStatistics

WINDOWS_A_SECOND = 40
UPDATE_WINDOWS = 16


class Background:
    """Follows the quiet windows of the last seconds.

    It falls at once, and rises the more slowly the further it has to go. So tone, which creeps or
    is slight, is followed, and a hold, which comes suddenly and in full, is not.

    `amplitudes (channels,)` are its estimate, and `recent (windows, features)` what that is from.
    `features` are what gestures are recognised over. They change only when it matters, and while
    the arm is about as it was in calibration they are that rest itself.
    """

    def __init__(self, statistics: ClassStatistics, parameters: BackgroundParameters) -> None:
        self._p, self._channels = parameters, statistics.patterns.channels
        self.features = self._estimate = self._calibrated = statistics.rest_features
        self.amplitudes = np.exp(self.features[: self._channels])
        self.recent = np.tile(self.features, (round(parameters.seconds * WINDOWS_A_SECOND), 1))
        ages = np.arange(len(self.recent))[::-1] / WINDOWS_A_SECOND
        self._weights = np.exp(-ages / parameters.memory_seconds)
        self._latest = round(parameters.latest_seconds * WINDOWS_A_SECOND)
        self._rest_power = self.amplitudes @ self.amplitudes
        rises = statistics.patterns.amplitudes[int(statistics.has_rest) :] - self.amplitudes
        self._sizes = np.linalg.norm(rises, axis=1) + statistics.floor
        self._directions = rises.T / self._sizes
        self._least_change = (parameters.least_change * self._sizes.mean()) ** 2

    def update(self, features: Floats) -> None:
        """Take the next `UPDATE_WINDOWS` windows."""
        p, channels = self._p, self._channels
        self.recent = recent = np.concatenate([self.recent[len(features) :], features])
        amplitudes, count = np.exp(recent[:, :channels]), len(recent)
        order, fewest = (amplitudes @ np.ones(channels)).argsort(), round(p.least_share * count)
        efforts = self.efforts(amplitudes - amplitudes[order[:fewest]].sum(axis=0) / fewest)
        # The more of the time the arm is near its lowest, the more of it is background. Between
        # the moves of a run only the very lowest is.
        calm = np.count_nonzero(efforts < p.margin) / count
        quiet = order[: max(fewest, round(p.most_share * calm**p.calm_power * count))]
        weights = self._weights[quiet]
        target = weights @ recent.take(quiet, axis=0) / weights.sum()
        latest = order[order >= count - self._latest][: self._latest // 4]
        levels = np.array([np.exp(target[:channels]), amplitudes[latest].sum(axis=0) / len(latest)])
        along = np.maximum((levels - self.amplitudes) @ self._directions, 0)
        # It may as well be a faint gesture in full as a part of a strong one that is like it.
        likeness = (along / (along.max(axis=1, keepdims=True) + 1e-30)) ** p.likeness_power
        height = float((likeness * along / self._sizes).max())
        height /= 1 + self._moves(efforts, efforts[order[count // 2]])
        seconds = p.rise_seconds * (1 + min(height / p.held_effort, 100) ** p.steepness)
        share = min(1.0, UPDATE_WINDOWS / WINDOWS_A_SECOND / seconds)
        self._estimate = self._estimate + share * (target - self._estimate)
        self._settle()

    def _moves(self, efforts: Floats, median: float) -> float:
        """How plainly moves leave the present level and come back. It is then no hold, however
        high it is."""
        p, count = self._p, len(efforts)
        before, after = np.minimum.accumulate(efforts), np.minimum.accumulate(efforts[::-1])[::-1]
        rises = efforts - np.maximum(before, after)
        older = count - round(p.move_age_seconds * WINDOWS_A_SECOND)
        one = rises[older // 2 : older].max() - p.hold_spread * median
        run = np.sort(rises)[-round(p.run_share * count)] - p.run_effort
        return max(0.0, p.move_weight * one, p.run_weight * run)

    def resume(self, earlier: "Background") -> None:
        if earlier.recent.shape == self.recent.shape:
            self.recent, self._estimate = earlier.recent, earlier._estimate
            self._settle()

    def _settle(self) -> None:
        p, channels = self._p, self._channels
        self.amplitudes = np.exp(self._estimate[:channels])
        power = self.amplitudes @ self.amplitudes
        change = self.amplitudes - np.exp(self.features[:channels])
        if p.calmer**2 < power / self._rest_power < p.tenser**2:
            self.features = self._calibrated
        elif change @ change > self._least_change + p.least_share_changed**2 * power:
            self.features = self._estimate

    def efforts(self, rises: Floats) -> Floats:
        """`(windows, channels) -> (windows,)`: as a share of the gesture that each is most like."""
        along = rises @ self._directions
        nearest = along.argmax(axis=1)
        return along[np.arange(len(along)), nearest] / self._sizes[nearest]
