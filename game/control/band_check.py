"""The band check as `flexbeat control` runs it, where there is no room for the game's screens."""

from dataclasses import replace

from calibration.procedure.band_check import check_band, check_schedule
from calibration.procedure.cues import STALL_SECONDS, Cue
from calibration.procedure.recorder import Recorder
from game.session.live_stream import LiveStream
from gestures.errors import ModelError
from gestures.recognition.events import Feed
from gestures.recognition.model import Model
from gestures.vocabulary import REST

LEAD_SECONDS = 2.0  # to read what it is about
_SLOWER = 2.0
_UNCHANGED = "Control goes on with the gestures as they were."


class BandCheck:
    """Once `is_done`, `model` is today's if the band was found, and `outcome` tells the user."""

    def __init__(self, stream: LiveStream, base: Model, *, is_slow: bool = False) -> None:
        self._stream, self._base = stream, base
        schedule, pace = check_schedule(base), _SLOWER if is_slow else 1.0
        self._cues = [replace(c, start=pace * c.start, stop=pace * c.stop) for c in schedule.cues]
        self._seconds = pace * schedule.seconds
        self._recorder = Recorder(stream.source.sensor)
        self._origin: float | None = None
        self.model: Model | None = None
        self.outcome = ""

    @property
    def is_done(self) -> bool:
        return bool(self.outcome)

    @property
    def asked(self) -> str | None:
        """The gesture to make now, or rest. None while there is no signal."""
        if self._origin is None:
            return None
        now = self._stream.clock()
        return next((cue.gesture for cue in self._timed() if cue.start <= now < cue.stop), REST)

    def skip(self) -> None:
        self.outcome = "The check was skipped."

    def update(self, feed: Feed) -> None:
        stream = self._stream
        is_stalled = any(stream.clock() - chunk.time > STALL_SECONDS for chunk in feed.chunks)
        if is_stalled or not stream.is_whole or any(chunk.after_gap for chunk in feed.chunks):
            self._origin = None
            return
        if self._origin is None:
            self._origin = stream.clock() + LEAD_SECONDS
            self._recorder = Recorder(stream.source.sensor)
            stream.show_cues(self._timed())
        for chunk in feed.chunks:
            if chunk.time >= self._origin:
                self._recorder.add(chunk)
        if stream.clock() >= self._origin + self._seconds:
            self.outcome = self._judge()

    def _timed(self) -> list[Cue]:
        return [cue.shifted(self._origin or 0.0) for cue in self._cues]

    def _judge(self) -> str:
        try:
            self.model, report = check_band(self._base, self._recorder.recording(self._timed()))
        except ModelError as error:
            return f"The check did not work. {error} {_UNCHANGED}"
        if self.model is not None:
            return report.news
        if not report.moved:
            return f"The check saw no movement. {_UNCHANGED}"
        advice = "If they fail, run `flexbeat` for a quick recalibration."
        return f"Your gestures look different today. {_UNCHANGED} {advice}"
