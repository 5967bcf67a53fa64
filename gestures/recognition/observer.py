"""Each window's evidence and efforts, for the arm as it is at that moment.

Within a stream two things are followed: the background, which is what the muscles do when they make
no gesture, and the drift of the gestures, by what the notes asked for.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import accumulate
from typing import NamedTuple, Self

import numpy as np

from gestures.arrays import Floats
from gestures.recognition.adaptation.alignment import between_day_whitener
from gestures.recognition.evidence import Evidence
from gestures.recognition.model import Model
from gestures.recognition.parameters import DRIFT, BackgroundParameters, DriftParameters
from gestures.recognition.statistics.class_statistics import ClassStatistics
from gestures.recognition.statistics.examples import Windows
from gestures.signal.features import features_of
from gestures.signal.mixing import Mixture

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
        candidates = np.array(
            [np.exp(target[:channels]), amplitudes[latest].sum(axis=0) / len(latest)]
        )
        along = np.maximum((candidates - self.amplitudes) @ self._directions, 0)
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


class Drift:
    """`shifts (gestures, features)` are how far each gesture now is from its pattern."""

    def __init__(self, statistics: ClassStatistics, parameters: DriftParameters) -> None:
        self._p, self._whitener = parameters, between_day_whitener(statistics)
        self.shifts = np.zeros_like(statistics.patterns.means[1:])

    def learn(self, gesture: int, features: Floats, efforts: Floats, holds: Floats) -> bool:
        """Take the windows around a note, and say whether they could be trusted.

        `efforts (windows,)` are over the background, and `holds (gestures, efforts, features)` are
        how the gestures are now expected to look.
        """
        p, peak = self._p, int(efforts.argmax())
        low = np.flatnonzero(efforts < p.move_share * efforts[peak])
        # A resting arm has no peak, and a clenched one no rise to it.
        if efforts[peak] < p.least_effort or not (low < peak).any():
            return False
        move = features[low[low < peak].max() + 1 : low[low > peak].min(initial=len(efforts))]
        errors = move.mean(axis=0) - holds
        distances = ((errors @ self._whitener) ** 2).sum(axis=2)
        if distances[gesture].min() > p.benefit_of_doubt * distances.min():
            return False
        step = p.share * errors[gesture, distances[gesture].argmin()]
        self.shifts = self.shifts + p.common_share * step
        self.shifts[gesture] += (1 - p.common_share) * step
        return True


class RowLayout(NamedTuple):
    """Where each part of a row begins, after those of `Evidence`."""

    efforts: int  # toward each gesture, in the last moment
    tones: int  # the background's efforts
    tone: int
    background: int  # its amplitudes
    window_efforts: int
    loudness: int  # of the last moment
    amplitudes: int

    @classmethod
    def of(cls, gestures: int, channels: int) -> Self:
        widths = (2 + 6 * gestures, gestures, gestures, 1, channels, gestures, 1)
        return cls(*accumulate(widths))


class Observer:
    """Follows one stream, and gives a row of `columns` for each window."""

    def __init__(self, model: Model, evidence: Evidence | None = None) -> None:
        known = model.statistics
        self._model, self._calibrated = model, evidence or model.evidence
        self.columns = RowLayout.of(len(model.gestures), model.channels)
        self.background = Background(known, self._calibrated.parameters.background)
        self._rest = model.rest_amplitudes
        self._rises = (known.patterns.amplitudes[int(known.has_rest) :] - self._rest).T
        self._toward = self._rises / ((self._rises**2).sum(axis=0) + known.floor**2)
        self._pending: list[Floats] = []
        self._left = UPDATE_WINDOWS
        self._drift: Drift | None = None
        self._report()
        self._use(self.background.features)

    def resume(self, earlier: "Observer") -> None:
        """Start from the background that another has found on this arm."""
        known, before = self._model.statistics, earlier._model.statistics
        if (
            known.has_rest
            and known.baseline is before.baseline
            and known.is_unfiltered == before.is_unfiltered
        ):
            self.background.resume(earlier.background)
            self._report()
            self._use(self.background.features)

    def teach(self, gesture: int, oldest: int, newest: int) -> bool:
        """This gesture was asked for from so many windows ago until so many. True if it learnt."""
        known, background = self._model.statistics, self.background
        recent = np.concatenate([background.recent, *self._pending])
        features = recent[max(0, len(recent) - oldest) : max(0, len(recent) - newest)]
        if not (known.has_rest and len(features)):
            return False
        efforts = background.efforts(np.exp(features[:, : len(self._rest)]) - background.amplitudes)
        features = self._with_calibrated_tone(features) if self._is_calmer else features
        drift = self._drift or Drift(known, DRIFT)
        if has_learnt := drift.learn(gesture, features, efforts, self._evidence.holds):
            self._drift = drift
            self._use(self._used)
        return has_learnt

    def __call__(
        self, windows: Windows, log_odds: Floats | None = None
    ) -> Iterator[tuple[Windows, Floats]]:
        """The windows as they were scored, and their rows, in parts. While a part is given,
        `scored_over` is the background that it was scored over."""
        count, first = len(windows), 0
        background, states = self.background, np.empty((len(windows), len(self._now)))
        features, start = windows.features, 0
        if not windows.is_sound:
            features = np.where(
                features_of(windows.usable), features, self._model.statistics.rest_features
            )
        while start < count:
            stop = min(count, start + self._left)
            states[start:stop] = self._now
            self._pending.append(features[start:stop])
            self._left, start = self._left - (stop - start), stop
            if not self._left:
                self._follow()
            if stop == count or background.features is not self._used:
                part = slice(first, stop)
                odds = None if log_odds is None else log_odds[part]
                yield self._observe(
                    windows if stop - first == count else windows[part], odds, states[part]
                )
                first = stop
                if background.features is not self._used:
                    self._use(background.features)

    def _follow(self) -> None:
        if self._model.statistics.has_rest:
            self.background.update(np.concatenate(self._pending))
        self._pending, self._left = [], UPDATE_WINDOWS
        self._report()

    def _report(self) -> None:
        model, background = self._model, self.background
        rise = background.amplitudes - self._rest
        tone = rise.sum() / model.channels / model.usual_rise
        self._now = np.concatenate(
            [np.maximum(rise @ self._toward, 0), [tone], background.amplitudes]
        )

    def _use(self, background: Floats) -> None:
        rest = self._model.statistics.rest_features
        self._used = background
        self._excess = np.exp(2 * background[: len(self._rest)]) - self._rest**2
        self._is_calmer = background is not rest and self._excess.sum() < 0
        self.scored_over = rest if self._is_calmer else background
        # Another classifier has seen only the rest of calibration, so it counts for less.
        ratio = 1 + self._excess.sum() / (self._rest @ self._rest)
        self._weight = self._model.classifier.share * min(ratio, 1 / ratio)
        self._evidence = self._calibrated
        if self.scored_over is not rest or self._drift is not None:
            shifts = None if self._drift is None else self._drift.shifts
            self._evidence = self._calibrated.over(self.scored_over, shifts)

    def _observe(
        self, windows: Windows, log_odds: Floats | None, states: Floats
    ) -> tuple[Windows, Floats]:
        model, count = self._model, len(windows)
        logs = windows.features[:, : model.channels]
        both = np.exp(np.concatenate([logs + windows.trend, logs]))
        added = both
        if self._used is not model.statistics.rest_features:
            added = np.sqrt(np.maximum(both**2 - self._excess, 0))
            if self._is_calmer:
                features = self._with_calibrated_tone(windows.features)
                lifted = features[:, : model.channels]
                lift = np.maximum(np.exp(2 * lifted) - both[count:] ** 2, 0)
                trend = np.log(both[:count] ** 2 + lift) / 2 - lifted
                windows = replace(windows, features=features, trend=trend)
        efforts = self._efforts(added - self._rest, windows)
        columns = [
            self._evidence(windows, log_odds, self._weight),
            efforts[:count],
            states,
            efforts[count:],
            np.add.reduce(both[:count], 1, keepdims=True) / model.channels,
            both[count:],
        ]
        return windows, np.concatenate(columns, axis=1)

    def _with_calibrated_tone(self, features: Floats) -> Floats:
        """Tone hid the quiet channels in calibration, so it cannot be taken out of the patterns.
        It can be put back into the signal."""
        known, channels, same = self._model.statistics, self._model.channels, np.ones(len(features))
        mixture = Mixture(features, self._used, same, channels, is_envelope=known.is_unfiltered)
        return mixture(known.rest_features)

    def _efforts(self, rises: Floats, windows: Windows) -> Floats:
        """How far the amplitudes have gone from rest toward each gesture."""
        if windows.is_sound:
            found = rises @ self._toward
        else:
            usable = np.tile(windows.usable, (2, 1))
            full = usable @ self._rises**2 + self._model.statistics.floor**2
            found = rises * usable @ self._rises / full
        return np.maximum(found, 0.0)
