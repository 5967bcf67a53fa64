"""One play of any activity, on screen or headless: its clock, its pauses and its record."""

import math
from dataclasses import replace
from datetime import datetime
from enum import Enum, auto

from calibration.procedure.cues import Cue, postponed
from calibration.procedure.recorder import Recorder
from calibration.profiles.plays import MOST_TRIALS, Play, Tally
from game.activities.base.causes import Causes
from game.activities.base.letting_go import LettingGo
from game.activities.base.moves import MoveLog
from game.activities.base.rules import Judgement, Rules
from game.session.live_stream import SILENCE_SECONDS, LiveStream
from gestures.recognition.events import Decision, Feed
from gestures.recordings.recording import Recording
from gestures.sources.base import State
from gestures.vocabulary import REST

_EASING = 0.05
# Shares of elapsed time, so that song time never stalls or runs backwards.
_MOST_SLEW, _CATCHING_UP_SLEW = 0.02, 0.25
_SMALL_DRIFT, _CAUGHT_UP = 0.25, 0.02
# A larger drift may be one wrong report. It is believed once the reports have agreed for a while.
_AGREED_SECONDS, _AGREEMENT = 0.5, 0.1
STEADY_SECONDS = 1.0  # of returned signal before play goes on
_LONGEST_LOSS_SECONDS = 2.0  # play runs on through a shorter one
_MOST_DROPOUTS, _MOST_LOST_SECONDS = 2, 15.0  # in one play, for a sensor that is sound
_LOOK_SECONDS = 0.4  # the simulated player sees what a move did before making the next
_TENSE, _STEERING = 0.5, 0.25
_CUE_SLACK_SECONDS = 0.02  # so that the music's jitter does not move every cue at every frame


class SongClock:
    """Runs on the program's clock, which is smooth, and eases toward the music, which is true."""

    def __init__(self, now: float, position: float) -> None:
        self._origin = now - position
        self._eased_at = self._agreed_since = now
        self._reported_origin = self._origin
        self.to_catch_up = 0.0
        """How far the music has steadily been ahead, as long as that is being made up quickly."""

    def position(self, time: float) -> float:
        """Clock time -> song time."""
        return time - self._origin

    def time_of(self, position: float) -> float:
        return position + self._origin

    def hold_at(self, position: float, now: float) -> None:
        """The song is waiting here."""
        self._origin, self._eased_at = now - position, now

    def ease_toward(self, heard: float, now: float) -> float:
        """The music reports that it is at `heard`. Returns how much later the song now runs."""
        drift, elapsed = heard - self.position(now), now - self._eased_at
        self._eased_at = now
        if abs(now - heard - self._reported_origin) > _AGREEMENT:
            self._reported_origin, self._agreed_since = now - heard, now
        is_steady = now - self._agreed_since >= _AGREED_SECONDS
        is_large = abs(drift) >= (_CAUGHT_UP if self.to_catch_up else _SMALL_DRIFT)
        self.to_catch_up = drift if is_large and is_steady else 0.0
        if self.to_catch_up:
            step = min(abs(drift), _CATCHING_UP_SLEW * elapsed)
        elif abs(drift) < _SMALL_DRIFT:
            step = min(_EASING * abs(drift), _MOST_SLEW * elapsed)
        else:
            step = 0.0
        later = -math.copysign(step, drift)
        self._origin += later
        return later


class PlayState(Enum):
    PLAYING = auto()
    PAUSED = auto()
    NO_SIGNAL = auto()
    FINISHED = auto()


class Playthrough:
    """The rules move only with the signal, so time without signal never costs a note.

    If it `helps`, an arm that stays tense is asked to let go, and given a little time for that.
    """

    def __init__(self, rules: Rules, stream: LiveStream, *, helps: bool = False) -> None:
        assert stream.model is not None
        self.rules = rules
        self.state = PlayState.PAUSED
        self.song_clock = SongClock(stream.clock(), 0.0)
        self.waiting = False
        """Whether the clock stands still for a note that waits."""
        self.letting_go, self._helps = LettingGo(rules), helps
        self.causes = Causes(rules)
        self.seconds = 0.0
        self.idle_seconds = 0.0
        self.lost_seconds = 0.0
        """For how long play ran on with the signal lost. That is no part of `seconds`."""
        self.lost_at = -math.inf
        """When it last did, on the clock."""
        self.recordings: list[Recording] = []
        """The signal of each stretch between pauses, labelled with its notes."""
        self._stream, self._dropouts = stream, 0
        self._moves = MoveLog(stream.model, rules.awaits, rules.sites, rules.most_coupling)
        self._recorder: Recorder | None = None
        self._planned: list[Cue] = []  # in clock time
        self._slipped = 0.0  # how much later the song runs than those cues
        self._active_until: float | None = 0.0  # song time; None once it has been gone back to
        self._reached = 0.0  # song time of the newest decision
        self._sound_until = 0.0  # song time of the newest that had signal
        self._lost_for = 0.0  # seconds since then
        self._started_at = 0.0  # song time, which stands still until the music is heard
        self._heard_at = self._decided_at = self._silent_at = stream.clock()

    @property
    def position(self) -> float:
        """Song time to draw."""
        if self.state is not PlayState.PLAYING:
            return self._reached
        position = max(self._started_at, self.song_clock.position(self._stream.clock()))
        limits = (position, self.rules.waits_at(), self.letting_go.until)
        return min(limit for limit in limits if limit is not None)

    @property
    def stands_still(self) -> bool:
        """For a note that waits, or for the arm to let go."""
        until = self.letting_go.until
        return self.waiting or (until is not None and self._reached >= until)

    @property
    def has_signal(self) -> bool:
        return self._stream.flowing and not self._moves.lost_signal.is_lost

    @property
    def sensor_failed(self) -> bool:
        """The signal kept going, or had not come back when play was given up."""
        is_gone = self._dropouts > 0 and not (self.rules.finished or self.has_signal)
        is_patchy = self._dropouts > _MOST_DROPOUTS or self.lost_seconds > _MOST_LOST_SECONDS
        return (is_gone or is_patchy) and not self._stream.source.is_replay

    def resume(self) -> None:
        self._reached = self.rules.resume_from(self._reached)
        self.start_clock()

    def start_clock(self, delay: float = 0.0) -> None:
        """Go on from now. Call it again once the music has begun, with the sound's `delay`."""
        stream, now = self._stream, self._stream.clock()
        self._started_at = self._sound_until = self._reached
        self._moves.resume()
        # A replay cannot hear, and keeps its own time.
        self.song_clock = SongClock(now, self._reached - (0 if stream.source.is_replay else delay))
        self._heard_at = self._decided_at = now
        self.waiting, self.idle_seconds, self._lost_for = False, 0.0, 0.0
        stream.source.seek(self._reached)
        self._planned, self._slipped = self._on_the_clock(self.rules.planned()), 0.0
        stream.show_cues(self._planned)
        # Where notes wait, their times no longer say when the moves were made.
        if self._planned and self.rules.waits_at() is None:
            self._recorder = Recorder(stream.source.sensor)
        self.state = PlayState.PLAYING

    def pause(self, state: PlayState = PlayState.PAUSED) -> None:
        if self._recorder is not None:
            self.recordings.append(self._recorder.recording(self._planned))
        self._recorder = None
        self._stream.show_cues([])
        self.letting_go.stop()
        self._silent_at = self._stream.clock()
        self.state = state

    def follow_music(self, heard: float) -> None:
        """The music reports that it is at `heard`, in song time. The cues to come go with it."""
        if self._stream.source.is_replay:
            return
        self._slip(self.song_clock.ease_toward(heard, self._stream.clock()))

    def _slip(self, seconds: float) -> None:
        self._slipped += seconds
        if abs(self._slipped) > _CUE_SLACK_SECONDS:
            self._planned = postponed(self._planned, self._slipped, after=self._stream.clock())
            self._stream.postpone_cues(self._slipped)
            self._slipped = 0.0

    def rewind_idle_time(self) -> None:
        """Go back to the last move. Only once, so that a faint arm still gets to the end."""
        self.seconds = max(0.0, self.seconds - self.idle_seconds)
        if self._active_until is not None:
            self._reached = self.rules.rewind(self._active_until, self._reached)
        self._active_until, self.idle_seconds = None, 0.0

    def update(self, feed: Feed) -> list[Judgement]:
        stream, now = self._stream, self._stream.clock()
        for chunk in feed.chunks:
            self._moves.lost_signal.hear(chunk)
        if self.state is not PlayState.PLAYING:
            for decision in feed.decisions:
                self._moves.lost_signal(decision)
        if self.state is PlayState.NO_SIGNAL:
            if stream.source.is_replay:
                self.resume()
            elif not self.has_signal:
                self._silent_at = now
            elif now - self._silent_at >= STEADY_SECONDS:
                self.resume()
            return []
        if self.state is not PlayState.PLAYING:
            return []
        # Whether the signal stopped or the screen froze, the player could not play.
        if now - self._heard_at > SILENCE_SECONDS:
            self._dropouts += not feed.chunks
            self.pause(PlayState.NO_SIGNAL)
            return []
        for chunk in feed.chunks:
            self._heard_at = max(self._heard_at, chunk.time)
            if self._recorder is not None:
                self._recorder.add(chunk)
        judgements = [each for decision in feed.decisions for each in self._judge(decision)]
        if self._recorder is not None:
            stream.keep_up()
        if stream.source.status.state is State.FINISHED and not self.rules.finished:
            judgements += self.rules.end_of_signal(self._reached)
            self.pause(PlayState.FINISHED)
        elif self.rules.finished:
            self.pause(PlayState.FINISHED)
        elif self._lost_for > _LONGEST_LOSS_SECONDS and not stream.source.is_replay:
            self._reached = self._sound_until
            self._dropouts += 1
            self.pause(PlayState.NO_SIGNAL)
        else:
            self._advise_simulated_player()
        return judgements

    def summary(self, activity: str, finished: datetime) -> Play:
        """`activity` is the id of the game."""
        rules, made = self.rules, self._moves.repetitions()
        asked, hit = rules.by_gesture()
        if rules.sites and made.total() < hit.total():  # a hit may be too gentle to be recognised
            made = hit
        measures = self._moves.measures() | rules.measures() | {"best_streak": rules.best_streak}
        if self.lost_seconds:
            measures["lost_signal"] = self.lost_seconds
        return Play(
            finished=finished,
            activity=activity,
            level=rules.level,
            title=rules.title,
            source=self._stream.source.origin,
            seconds=round(self.seconds, 2),
            score=rules.score,
            stars=rules.stars if rules.finished else 0,
            notes=len(rules.results),
            hits=rules.hits,
            strays=rules.strays,
            repetitions=made.total(),
            completed=rules.finished,
            difficulty=None if rules.step is None else round(rules.step, 2),
            gestures={name: Tally(asked[name], hit[name], made[name]) for name in asked | made},
            measures={name: round(float(value), 3) for name, value in measures.items()},
            trials=tuple(rules.trials[:MOST_TRIALS]),
        )

    def _judge(self, decision: Decision) -> list[Judgement]:
        if self.rules.finished or decision.time < self._decided_at:  # from before the pause ended
            return []
        elapsed, self._decided_at = decision.time - self._decided_at, decision.time
        time, limit = self.song_clock.position(decision.time), self.rules.waits_at()
        judgements = []
        if limit is not None and time > limit:
            self.song_clock.hold_at(limit, decision.time)
            judgements += self.rules.wait(time - limit)
            time, self.waiting = limit, True
        until, is_let_off = self.letting_go.until, False
        if until is not None and time > until:
            self.song_clock.hold_at(until, decision.time)
            self._slip(time - until)
            time, is_let_off = until, True
        before, self._reached = self._reached, max(self._reached, time)
        moment = self._moves.observe(decision, self._reached)
        if moment.is_lost:
            self.rules.lose(before, self._reached)
            self.lost_seconds, self.lost_at = self.lost_seconds + elapsed, decision.time
            self._lost_for += elapsed
            self._recorder = None  # the notes no longer say what this signal is
            self.letting_go.stop()
            return judgements
        self._sound_until, self._lost_for = self._reached, 0.0
        if not is_let_off:  # a move in that time neither scores nor costs
            judgements += self.rules.observe(moment)
            self.causes.add(moment, judgements, is_faulty=bool(decision.bad_channels))
        if self._helps:
            self.letting_go.observe(moment, elapsed)
        self.seconds += elapsed
        is_steering = max(moment.sites, default=0.0) >= _STEERING
        is_idle = moment.gesture == REST and moment.tension < _TENSE and not is_steering
        waited = elapsed if self.rules.asks_for_moves(self._reached) else 0.0
        self.idle_seconds = self.idle_seconds + waited if is_idle else 0.0
        if not is_idle:
            self._active_until = self._reached
        if self.waiting and self.rules.waits_at() != limit:
            self.waiting = False
            self._stream.show_cues(self._on_the_clock(self.rules.planned()))
        return judgements

    def _advise_simulated_player(self) -> None:
        stream, now = self._stream, self._stream.clock()
        if stream.simulator is None:
            return
        if self.waiting and stream.foreseen:
            stream.show_cues([], foreseen=False)  # the later notes are not coming yet
        player = stream.simulator.player
        if (aim := self.rules.aim(self.position + player.anticipation)) is not None:
            if stream.autoplay:
                player.follow(aim.gestures, aim.effort, now)
        elif now > player.free_from + _LOOK_SECONDS:
            position = self.position
            if cue := self.rules.next_move(position):
                stream.show_cues([cue.shifted(now - position)], foreseen=False)

    def _on_the_clock(self, cues: list[Cue]) -> list[Cue]:
        time_of = self.song_clock.time_of
        return [replace(cue, start=time_of(cue.start), stop=time_of(cue.stop)) for cue in cues]
