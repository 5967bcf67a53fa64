"""The streaming path that live play, replay, `predict` and the benchmarks all share:

chunks -> causal filter -> windows -> evidence over the background -> decoder -> decisions
"""

from collections.abc import Iterator
from itertools import repeat

import numpy as np

from gestures.arrays import Floats, Ints
from gestures.errors import ModelError
from gestures.recognition.decoder import DEFAULT_SENSITIVITY, NO_GESTURE, Decoder, chance
from gestures.recognition.events import Decision, Detail, Edge, GestureEvent, with_events
from gestures.recognition.model import Model
from gestures.recognition.observer import Observer
from gestures.recognition.parameters import LIKENESS
from gestures.recognition.statistics.examples import Windows
from gestures.recordings.recording import Recording, as_recordings
from gestures.signal.chunk import Chunk
from gestures.signal.onset_finder import OnsetFinder
from gestures.signal.windows import TREND_SECONDS, Windower, hop_length, window_length
from gestures.vocabulary import REST

MAX_EFFORT = 2.0
_EFFORT_SMOOTHING, _CONFIDENCE_SMOOTHING = 0.7, 0.56
_RECOVERY_WINDOWS = 20  # half a second
_BATCH_SECONDS = 10.0  # bounds the memory that a long recording needs


class WindowStream:
    """Samples in, and a window about every 25 ms out, as this model needs it."""

    def __init__(self, model: Model) -> None:
        self._model, self.hop = model, hop_length(model.rate)
        length = window_length(model.rate, model.classifier.window_seconds)
        self._filter = model.statistics.input_filter()
        self._watch = model.electrode_watch(_RECOVERY_WINDOWS)
        # Raw and filtered channels travel side by side: saturation shows only before the filter.
        self._windower = Windower(2 * model.channels, length, self.hop, halves=True)
        self._first_whole = -(-length // self.hop) * self.hop

    @property
    def seen(self) -> int:
        return self._windower.seen

    def __call__(self, samples: Floats) -> tuple[Windows | None, Ints]:
        """The samples seen at each window's end. The first ones may have no window, as they come
        before there is enough signal."""
        model, channels = self._model, self._model.channels
        is_filling, samples = self.seen < self._first_whole, np.asarray(samples, float)
        both, ends = self._windower(np.concatenate([samples, self._filter(samples)], axis=1))
        if is_filling:
            both = both[ends >= self._first_whole]
        if not len(both):
            return None, ends
        usable = self._watch(both[:, :channels])
        return Windows.of(both[:, channels:], model.rate, model.statistics.floor, usable), ends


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
        self._names = (*model.gestures, REST)
        self._observer = Observer(model)
        self._likeness = self._observer.scored_over, model
        self._last = Decision(0, 0.0, REST, 1.0, 0.0)
        self._seen = 0
        self._start_afresh()

    def _start_afresh(self) -> None:
        model = self.model
        self._windows, self._odds = WindowStream(model), model.classifier.streamed_odds()
        self._decoder = Decoder(len(model.gestures), self._sensitivity, model.release_gain)
        self._rise = OnsetFinder(TREND_SECONDS)
        self._events: list[GestureEvent] = []
        self._effort, self._confidence = 0.0, 0.5

    def continued_with(self, model: Model) -> "Recogniser":
        """For the same stream, whose samples it goes on counting."""
        other = Recogniser(model, self._sensitivity, at_once=self._at_once, detailed=self._detailed)
        other._seen, other._last = self._seen, self._last
        other.resume(self)
        return other

    def resume(self, earlier: "Recogniser") -> None:
        """Start from the background that another has just found on this arm."""
        self._observer.resume(earlier._observer)

    def teach(self, gesture: str, start: float, stop: float) -> bool:
        """This gesture was asked for between these times, in the last few seconds. If the arm
        seems to have made it, later moves are expected to be more like that one."""
        model, last = self.model, self._last
        if gesture not in model.gestures or last.bad_channels:
            return False
        hop = self._windows.hop
        ages = (round((last.time - at) * model.rate / hop * min(hop, 2)) for at in (start, stop))
        return self._observer.teach(model.gestures.index(gesture), *ages)

    def feed(self, chunk: Chunk) -> list[Decision]:
        """Take a source's chunk. No gesture lasts across a gap."""
        ended = self.interrupt() if chunk.after_gap else []
        return ended + self.push(chunk.samples, chunk.time)

    def interrupt(self) -> list[Decision]:
        """The signal has stopped: end any gesture now, and keep only the arm's background."""
        self._start_afresh()
        last = self._last
        if last.gesture == REST:
            return []
        self._last = with_events(last, Decision(last.sample, last.time, REST, 0.0, 0.0))
        return [self._last]

    def push(self, samples: Floats, time: float | None = None) -> list[Decision]:
        """Take `(samples, channels)`. `time` is when the last was taken; by default, its count."""
        model = self.model
        if samples.ndim != 2:
            raise ModelError("Samples need the shape (samples, channels), also if there is one.")
        if samples.shape[1] != model.channels:
            model.require_signal(samples.shape[1], model.rate, "The signal")
        self._seen += len(samples)
        time = self._seen / model.rate if time is None else time
        windows, ends = self._windows(samples)
        seen, hop = self._windows.seen, self._windows.hop
        stamps = [
            (self._seen - (seen - end), time - (seen - end) / model.rate, end % hop == 0)
            for end in ends.tolist()
        ]
        start = len(stamps) - (0 if windows is None else len(windows))
        decisions = [Decision(n, at, REST, 0.0, 0.0) for n, at, is_due in stamps[:start] if is_due]
        if windows is not None:
            log_odds = self._odds(windows, ends[start:] % hop == 0) if self._odds else None
            for part, rows in self._observer(windows, log_odds):
                decisions += self._decide(part, rows.tolist(), stamps[start : start + len(rows)])
                start += len(rows)
        if decisions:
            self._last = decisions[-1]
        return decisions

    def _decide(
        self, windows: Windows, rows: list[list[float]], stamps: list[tuple[int, float, bool]]
    ) -> Iterator[Decision]:
        model, decoder, names = self.model, self._decoder, self._names
        count, rate = len(names) - 1, model.rate
        at = self._observer.columns
        details = self._details(windows, rows) if self._detailed else repeat(None)
        failed = repeat(()) if windows.is_sound else self._failed(windows)
        for (sample, time, is_due), row, bad, detail in zip(
            stamps, rows, failed, details, strict=False
        ):
            self._rise.add(sample / rate, row[at.loudness])
            before, now = decoder.current, decoder.step(row)
            effort = 0.0 if now == NO_GESTURE else min(row[at.window_efforts + now], MAX_EFFORT)
            if now != before:
                self._change(before, sample, time, effort)
            else:
                self._effort = effort + _EFFORT_SMOOTHING * (self._effort - effort)
                if is_due:
                    sure = chance(row, count, now)
                    self._confidence = sure + _CONFIDENCE_SMOOTHING * (self._confidence - sure)
            if is_due or detail or (self._at_once and self._events):
                candidate, evidence = decoder.candidate()
                yield Decision(
                    sample,
                    time,
                    names[now],
                    self._confidence,
                    self._effort,
                    tuple(self._events),
                    bad,
                    tuple(row[at.amplitudes :]),
                    names[candidate],
                    evidence,
                    detail,
                    row[at.tone],
                    tuple(row[at.background : at.window_efforts]),
                )
                self._events = []

    def _change(self, before: int, sample: int, time: float, effort: float) -> None:
        """The events of the change that the decoder has just made."""
        decoder, model, now = self._decoder, self.model, self._decoder.current
        lead = decoder.evidence_steps * self._windows.hop / 2 / model.rate
        if before == NO_GESTURE:
            held = model.statistics.patterns.amplitudes[now - len(model.gestures)]
            lead = self._rise.start(lead, float(held.mean()))
        else:  # straight after another gesture, loudness need not rise
            self._rise.end()
            state = (sample, time, self._confidence, self._effort)
            self._events.append(GestureEvent(Edge.END, self._names[before], *state, lead))
        self._effort, self._confidence = effort, decoder.confidence()
        if now != NO_GESTURE:
            state = (sample, time, self._confidence, effort)
            self._events.append(GestureEvent(Edge.START, self._names[now], *state, lead))

    def _failed(self, windows: Windows) -> Iterator[tuple[int, ...]]:
        for failed in (~windows.usable & self.model.statistics.connected).tolist():
            yield tuple(channel for channel, has_failed in enumerate(failed) if has_failed)

    def _details(self, windows: Windows, rows: list[list[float]]) -> Iterator[Detail]:
        background, at = self._observer.scored_over, self._observer.columns
        if background is not self._likeness[0]:
            self._likeness = background, self.model.over(background)
        model = self._likeness[1]
        tones = np.abs([[row[at.tone]] for row in rows])
        mismatches = model.mismatch(windows) * np.exp(LIKENESS.tone * tones)
        daily_life_odds = (
            model.daily_life_odds(windows) if model.daily_life_odds else mismatches - np.inf
        )
        calm = model.rest_amplitudes.mean()
        activities = ((row[at.loudness] - calm) / self.model.usual_rise for row in rows)
        efforts = (row[at.efforts : at.tones] for row in rows)
        likenesses = mismatches.tolist(), daily_life_odds.tolist()
        return map(Detail, activities, efforts, *likenesses, windows.features)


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
