"""One play of a chart, on screen or headless: its song clock, pauses, judging and record."""

from collections import Counter
from datetime import datetime
from enum import Enum, auto
from statistics import median
from typing import Any

from calibration.cues import Cue
from calibration.recorder import Recorder
from calibration.records import Play
from game.link import SILENCE_SECONDS, Feed, Link
from game.rules.chart import Chart
from game.rules.judge import Grade, Judge, Judgement
from game.rules.song_clock import SongClock
from gestures.events import Edge
from gestures.recordings.recording import Recording
from gestures.sources.base import State
from gestures.sources.replay import ReplaySource

RUN_UP_SECONDS = 2.5  # replayed after a pause, to find the beat again
STEADY_SECONDS = 1.0  # of returned signal before the song goes on


class Stage(Enum):
    PLAYING = auto()
    PAUSED = auto()
    NO_SIGNAL = auto()
    FINISHED = auto()


class Performance:
    """The judge moves only with the signal, so time without signal never costs a note."""

    def __init__(self, chart: Chart, link: Link) -> None:
        self.chart = chart
        self.judge = Judge(chart)
        self.stage = Stage.PAUSED
        self.song_clock = SongClock(link.clock(), 0.0)
        self.recordings: list[Recording] = []
        """The signal of each stretch between pauses, labelled with its notes."""
        self._link = link
        self._recorder: Recorder | None = None
        self._open_notes = list(chart.notes)
        self._heard = 0.0  # song time of the newest sample
        self._judged = 0.0  # the furthest that `_heard` has been
        self._forgiven_until = 0.0
        self._silent_at = 0.0

    @property
    def position(self) -> float:
        """Song time to draw."""
        playing = self.stage is Stage.PLAYING
        return self.song_clock.position(self._link.clock()) if playing else self._heard

    def resume(self) -> None:
        link = self._link
        self._forgiven_until = self._judged
        self._heard = max(0.0, self._judged - RUN_UP_SECONDS)
        self.song_clock = SongClock(link.clock(), self._heard)
        if isinstance(link.source, ReplaySource):
            link.source.seek(self._heard)
        self._open_notes = [
            n for i, n in enumerate(self.chart.notes) if i not in self.judge.results
        ]
        link.show_cues(self._cues())
        self._recorder = Recorder(link.source.channels, link.source.rate)
        self.stage = Stage.PLAYING

    def pause(self, stage: Stage = Stage.PAUSED) -> None:
        if self._recorder is not None:
            self.recordings.append(self._recorder.recording(self._cues()))
        self._recorder = None
        self._link.show_cues([])
        self._silent_at = self._link.clock()
        self.stage = stage

    def update(self, feed: Feed) -> list[Judgement]:
        now = self._link.clock()
        if self.stage is Stage.NO_SIGNAL:
            if isinstance(self._link.source, ReplaySource):
                self.resume()
            elif not self._link.flowing:
                self._silent_at = now
            elif now - self._silent_at >= STEADY_SECONDS:
                self.resume()
            return []
        if self.stage is not Stage.PLAYING:
            return []
        # Whether the signal stopped or the screen froze, the player could not play.
        if self.song_clock.position(now) - self._heard > SILENCE_SECONDS:
            self.pause(Stage.NO_SIGNAL)
            return []
        judgements = self._judge(feed)
        if self._heard >= self.chart.seconds or self._link.source.status.state is State.FINISHED:
            if self._heard >= self.chart.seconds - SILENCE_SECONDS:
                judgements += self.judge.advance(float("inf"))
            self.pause(Stage.FINISHED)
        return judgements

    def _judge(self, feed: Feed) -> list[Judgement]:
        assert self._recorder is not None
        for chunk in feed.chunks:
            self._recorder.add(chunk)
            self._heard = max(self._heard, self.song_clock.position(chunk.time))
        self._judged = max(self._judged, self._heard)
        judgements = []
        for decision in feed.decisions:
            time = self.song_clock.position(decision.time)
            judgements += self.judge.advance(time)
            for event in decision.events:
                if event.edge is Edge.START:
                    forgiving = time <= self._forgiven_until
                    result = self.judge.start(event.gesture, time, forgiving=forgiving)
                    judgements += [result] if result else []
        return judgements

    def _cues(self) -> list[Cue]:
        time_of = self.song_clock.time_of
        return [
            Cue(n.gesture, time_of(n.time), time_of(n.time + n.length)) for n in self._open_notes
        ]

    def summary(self, finished: datetime) -> Play:
        judge = self.judge
        results = judge.results.values()
        errors = [result.error for result in results if result.error is not None]
        notes = Counter(result.gesture for result in results)
        hits = Counter(result.gesture for result in results if result.grade is not Grade.MISS)
        details: dict[str, Any] = {
            "perfect": sum(result.grade is Grade.PERFECT for result in results),
            "best_streak": judge.best_streak,
            "median_error_seconds": round(median(errors), 3) if errors else None,
            "gestures": {name: {"notes": notes[name], "hits": hits[name]} for name in notes},
        }
        return Play(
            finished=finished,
            activity="rhythm",
            level=self.chart.level,
            title=self.chart.title,
            source=self._link.source.kind,
            seconds=round(self._judged, 2),
            score=judge.score,
            stars=judge.stars,
            notes=len(results),
            hits=judge.hits,
            strays=judge.strays,
            details=details,
        )
