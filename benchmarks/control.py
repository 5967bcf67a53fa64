"""Recordings through gesture control, as `flexbeat control --dry-run` plays them."""

from bisect import bisect_right
from contextlib import closing
from dataclasses import dataclass, field

from benchmarks.scoring import Output
from calibration.profiles.bindings import Setup
from game.control.dry_run import Printer, feeds
from game.control.session import Change, ControlSession, News
from game.session.live_stream import LiveStream
from gestures.clock import ManualClock
from gestures.recognition.events import Edge, GestureEvent
from gestures.recognition.model import Model
from gestures.recordings.recording import Recording
from gestures.signal.windows import hop_length
from gestures.sources.replay import ReplaySource
from gestures.vocabulary import REST


@dataclass
class ControlRun:
    """`lines` are what `--dry-run` prints of the keys."""

    events: list[GestureEvent] = field(default_factory=list)
    news: list[News] = field(default_factory=list)
    lines: list[str] = field(default_factory=list)

    def times_of(self, *changes: Change) -> list[float]:
        return [each.time for each in self.news if each.change in changes]


def run_control(model: Model, recording: Recording, setup: Setup | None = None) -> ControlRun:
    clock, run = ManualClock(), ControlRun()
    stream, printer = LiveStream(ReplaySource(recording, clock), clock), Printer(run.lines.append)
    stream.recognise_with(model)
    with stream.source, closing(ControlSession(setup or Setup(), stream, printer, 0)) as session:
        for feed, printer.now in feeds(session):
            run.events += session.update(feed, printer.now)
        run.news = session.take_news()
    return run


def control_output(model: Model, recording: Recording) -> Output:
    events, hop = run_control(model, recording.with_spans(())).events, hop_length(recording.rate)
    after = [REST, *(event.gesture if event.edge is Edge.START else REST for event in events)]
    samples = [event.sample for event in events]
    states = [after[bisect_right(samples, end)] for end in range(hop, len(recording) + 1, hop)]
    return Output(states, [(e.sample, e.gesture) for e in events if e.edge is Edge.START])
