"""The streaming path that live play, replay, `predict` and the benchmarks all share:

chunks -> causal filter -> windows -> evidence -> decoder -> decisions and events
"""

from collections import deque
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from gestures.arrays import Bools, Floats
from gestures.errors import ModelError
from gestures.recognition.decoding.decoder import DEFAULT_SENSITIVITY, Decoder
from gestures.recognition.decoding.viterbi import Observation
from gestures.recognition.events import Decision, Detail, Edge, GestureEvent, with_events
from gestures.recognition.model import Model
from gestures.recognition.statistics.examples import Windows
from gestures.recordings.recording import Recording, as_recordings
from gestures.signal.chunk import Chunk
from gestures.signal.onset_finder import OnsetFinder
from gestures.signal.windows import TREND_SECONDS, Windower, hop_length, window_length
from gestures.vocabulary import REST

MAX_EFFORT = 2.0
_EFFORT_SMOOTHING = 0.7
_LEAST_CHANCE, _EAGER_LEAST_CHANCE = 1e-4, 1e-9
_EAGER_GAIN = 1.5  # the decoder's margins suit the phases' odds, which are sharper than true ones
_BATCH_SECONDS = 10.0  # bounds the memory that a long recording needs

_Stamp = tuple[int, float, bool]
"""Samples seen, time, and whether a decision is due."""


class Recogniser:
    """Turns one stream into decisions, 20 a second. Any chunking gives the same ones.

    It also reads a window halfway between decisions. An event from such a window comes with the
    next decision, or with `at_once` in an extra decision of its own. With `detailed`, every
    window gives a decision, which has its `detail`.
    """

    def __init__(
        self,
        model: Model,
        sensitivity: float = DEFAULT_SENSITIVITY,
        *,
        at_once: bool = False,
        detailed: bool = False,
    ) -> None:
        self.model, self._detailed = model, detailed
        self._sensitivity, self._at_once = sensitivity, at_once
        self._length = window_length(model.rate, model.classifier.window_seconds)
        self._hop = hop_length(model.rate)
        self._rest, self._spare = model.rest_amplitudes, ~model.statistics.connected
        held = model.statistics.patterns.amplitudes[-len(model.gestures) :]
        self._rises = (held - self._rest).T
        self._squared_rises = self._rises**2
        self._usual = dict(zip(model.gestures, held.mean(axis=1).tolist(), strict=True))
        self._last = Decision(0, 0.0, REST, 1.0, 0.0)
        self._seen = 0
        self._start_afresh()

    def _start_afresh(self) -> None:
        model = self.model
        self._filter = model.statistics.input_filter()
        # Raw and filtered channels travel side by side: saturation shows only before the filter.
        self._windower = Windower(2 * model.channels, self._length, self._hop, halves=True)
        self._watch = model.electrode_watch()
        self._decoder = Decoder(
            model.gestures, model.evidence.starts_seen, self._sensitivity, model.release_gain
        )
        self._rise = OnsetFinder(TREND_SECONDS)
        self._ballots: deque[int] = deque(maxlen=model.classifier.votes)
        self._usable: Bools = np.ones((1, model.channels), bool)
        self._chances: Floats = np.ones((1, len(model.classes)))
        self._events: list[GestureEvent] = []
        self._effort = 0.0

    def continued_with(self, model: Model) -> "Recogniser":
        """For the same stream, whose samples it goes on counting."""
        other = Recogniser(model, self._sensitivity, at_once=self._at_once, detailed=self._detailed)
        other._seen, other._last = self._seen, self._last
        return other

    def feed(self, chunk: Chunk) -> list[Decision]:
        """Take a source's chunk. After a gap, nothing from before it counts."""
        ended = self.interrupt() if chunk.after_gap else []
        return ended + self.push(chunk.samples, chunk.time)

    def interrupt(self) -> list[Decision]:
        """The signal has stopped: end any gesture now, and forget the stream so far."""
        self._start_afresh()
        if self._last.gesture == REST:
            return []
        return [self._given(Decision(self._last.sample, self._last.time, REST, 0.0, 0.0))]

    def push(self, samples: Floats, time: float | None = None) -> list[Decision]:
        """Take `(samples, channels)`. `time` is when the last was taken; by default, its count."""
        model, channels = self.model, self.model.channels
        if samples.ndim != 2:
            raise ModelError("Samples need the shape (samples, channels), also if there is one.")
        model.require_signal(samples.shape[1], model.rate, "The signal")
        self._seen += len(samples)
        both, ends = self._windower(np.concatenate([samples, self._filter(samples)], axis=1))
        if time is None:
            time = self._seen / model.rate
        ages, due = self._windower.seen - ends, ends % self._hop == 0
        stamps = [
            (self._seen - age, time - age / model.rate, is_due)
            for age, is_due in zip(ages.tolist(), due.tolist(), strict=True)
        ]
        filling = int(np.searchsorted(ends, -(-self._length // self._hop) * self._hop))
        decisions = [
            self._given(Decision(sample, at, REST, 0.0, 0.0))
            for sample, at, is_due in stamps[:filling]
            if is_due
        ]
        if filling < len(ends):
            both, due = both[filling:], due[filling:]
            usable = np.concatenate([self._usable, self._watch(both[due, :channels])])
            self._usable = usable[-1:]
            windows = Windows.of(
                both[:, channels:], model.rate, model.statistics.floor, usable[due.cumsum()]
            )
            decisions += self._decide(windows, stamps[filling:], self._classified(windows, due))
        return decisions

    def _classified(self, windows: Windows, due: Bools) -> Floats | None:
        """A chosen classifier's log odds. Unless eager, it is asked only when a decision is due."""
        classifier = self.model.classifier
        if not classifier.say:
            return None
        if classifier.is_eager and classifier.votes == 1:
            return _EAGER_GAIN * np.log(classifier.own_probabilities(windows) + _EAGER_LEAST_CHANCE)
        found = classifier.own_probabilities(windows[due]) if due.any() else self._chances[:0]
        if classifier.votes > 1:
            self._vote(found)
        found = np.concatenate([self._chances, found])
        self._chances = found[-1:]
        return np.log(found[due.cumsum()] + _LEAST_CHANCE)

    def _vote(self, probabilities: Floats) -> None:
        """Replace each row by the classes' shares of the latest windows' votes."""
        for row in probabilities:
            self._ballots.append(int(row.argmax()))
            row[:] = np.bincount(self._ballots, minlength=len(row)) / len(self._ballots)

    def _decide(
        self, windows: Windows, stamps: list[_Stamp], log_odds: Floats | None
    ) -> Iterator[Decision]:
        channels, usable, decoder = self.model.channels, windows.usable, self._decoder
        amplitudes = np.exp(windows.features[:, :channels])
        latest = amplitudes * np.exp(windows.trend)
        scores = self.model.evidence(windows, log_odds, self.model.classifier.say)
        fits = (part.tolist() for part in scores)
        latest_efforts, window_efforts = self._efforts(np.array([latest, amplitudes]), usable)
        loudnesses = latest.sum(axis=1) / channels
        details = self._details(windows, loudnesses, latest_efforts)
        rows = zip(
            stamps,
            map(Observation, *fits, latest_efforts),
            window_efforts,
            loudnesses.tolist(),
            amplitudes.tolist(),
            (usable | self._spare).tolist(),
            strict=True,
        )
        for (sample, time, is_due), observation, efforts, loudness, levels, working in rows:
            self._rise.add(sample / self.model.rate, loudness)
            before, confidence = decoder.gesture, decoder.confidence
            decoder.step(observation)
            effort = 0.0 if decoder.current is None else efforts[decoder.current]
            if decoder.gesture == before:
                self._effort = effort + _EFFORT_SMOOTHING * (self._effort - effort)
            else:
                ended = GestureEvent(Edge.END, before, sample, time, confidence, self._effort)
                self._effort = effort
                self._events += self._change(ended)
            if is_due or self._detailed or (self._at_once and self._events):
                yield self._given(
                    Decision(
                        *(sample, time, decoder.gesture, decoder.confidence, self._effort),
                        tuple(self._events),
                        tuple(i for i, works in enumerate(working) if not works),
                        tuple(levels),
                        *decoder.candidate(),
                        next(details, None),
                    )
                )
                self._events = []

    def _details(
        self, windows: Windows, loudnesses: Floats, efforts: list[list[float]]
    ) -> Iterator[Detail]:
        model = self.model
        if not self._detailed:
            return iter(())
        mismatches = model.mismatch(windows)
        ordinariness = model.ordinariness(windows) if model.ordinariness else mismatches - np.inf
        activities = (loudnesses - self._rest.mean()) / model.usual_rise
        columns = (activities.tolist(), efforts, mismatches.tolist(), ordinariness.tolist())
        return map(Detail, *columns, windows.features)

    def _change(self, ended: GestureEvent) -> Iterator[GestureEvent]:
        """The events of the change that the decoder has just made."""
        decoder = self._decoder
        begun = decoder.evidence_steps * self._hop / 2 / self.model.rate
        if ended.gesture != REST:
            self._rise.end()
            yield replace(ended, lead=begun)
        else:  # straight after another gesture, loudness need not rise
            begun = self._rise.start(begun, self._usual[decoder.gesture])
        if decoder.gesture != REST:
            state = (ended.sample, ended.time, decoder.confidence, self._effort)
            yield GestureEvent(Edge.START, decoder.gesture, *state, begun)

    def _efforts(self, amplitudes: Floats, usable: Bools) -> list[list[list[float]]]:
        """`(2, windows, gestures)`: how far the amplitudes have gone from rest toward each."""
        rise = (amplitudes - self._rest) * usable
        full = usable @ self._squared_rises + self.model.statistics.floor**2
        return np.minimum(np.maximum(rise @ self._rises / full, 0), MAX_EFFORT).tolist()

    def _given(self, now: Decision) -> Decision:
        self._last = with_events(self._last, now)
        return self._last


def predict(
    model: Model, recording: Recording, sensitivity: float = DEFAULT_SENSITIVITY
) -> Iterator[Decision]:
    """Stream a recording from a fresh state. Its labels are never read."""
    return _streamed(Recogniser(model, sensitivity), recording)


def predict_events(
    model: Model, recording: Recording, sensitivity: float = DEFAULT_SENSITIVITY
) -> Iterator[GestureEvent]:
    """The events of a recording, as a live program gets them."""
    for decision in _streamed(Recogniser(model, sensitivity, at_once=True), recording):
        yield from decision.events


def _streamed(recogniser: Recogniser, recording: Recording) -> Iterator[Decision]:
    (recording,) = as_recordings([recording])
    recogniser.model.require_recording(recording)
    batch = round(_BATCH_SECONDS * recording.rate)
    for start in range(0, len(recording), batch):
        yield from recogniser.push(recording.samples[start : start + batch])
