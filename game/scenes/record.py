"""Recording rounds of cued gestures: for calibration, the band check and recalibration."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto
from typing import TYPE_CHECKING

import pygame

from calibration.cues import BEAT, TEMPO, Cue, Schedule
from calibration.rounds import HOLD_SECONDS, Phase, RhythmicRound, Round, SelfPacedRound
from game.art import theme
from game.art.canvas import Canvas
from game.link import SILENCE_SECONDS, Feed
from game.navigator import GestureUse
from game.scenes.base import Scene
from game.scenes.notice import Choice, choice_buttons
from game.widgets.button import Button
from game.widgets.chrome import BACK_BOX, NEXT_BOX, draw_dialogue, draw_heading
from game.widgets.track import Track
from gestures.recordings.recording import Recording
from gestures.vocabulary import REST, title

if TYPE_CHECKING:
    from game.app import App

BREATHER_SECONDS = 3.0
LONG_WAIT_SECONDS = 15.0
_SONG = "steady_beat"
_SIMULATED_PATIENCE_SECONDS = 4.0


@dataclass(frozen=True)
class Assignment:
    """`plan()` gives a round: a schedule for the beat, or an order of gestures for own pace.

    `rounds` holds those already recorded; `changed` is called whenever it changes.
    """

    heading: str
    gestures: tuple[str, ...]
    plan: Callable[[], Schedule | list[str]]
    rounds: list[Recording]
    done: Callable[[], None]
    cancel: Choice
    total: int = 1
    changed: Callable[[], None] = lambda: None
    step: str = ""


class _Stage(Enum):
    READY = auto()
    RECORDING = auto()
    BREATHER = auto()
    NO_SIGNAL = auto()


class RecordScene(Scene):
    def __init__(self, app: "App", assignment: Assignment) -> None:
        super().__init__(app)
        self._job = assignment
        self.gestures = assignment.gestures
        self._link = app.visit.link
        self._plan = assignment.plan()
        self._stage = _Stage.READY
        self.round: Round | None = None
        self._began = 0.0
        self._go_on_at: float | None = None
        self._prompted: tuple[int, float] = (-1, 0.0)

    def enter(self) -> None:
        self.menu.show(choice_buttons([("Start", self._start), self._job.cancel]))

    def leave(self) -> None:
        self.app.speaker.stop()
        self._link.show_cues([])

    def back(self) -> None:
        self._job.cancel[1]()

    def handle(self, event: pygame.Event) -> None:
        if self._stage is _Stage.BREATHER and event.type in (
            pygame.KEYDOWN,
            pygame.MOUSEBUTTONDOWN,
        ):
            self._go_on_at = None
        super().handle(event)

    def _start(self) -> None:
        source, self._plan = self._link.source, self._job.plan()
        buttons = [
            Button("Redo this round", NEXT_BOX, self._start),
            Button(self._job.cancel[0], BACK_BOX, self.back),
        ]
        if isinstance(self._plan, Schedule):
            self.app.speaker.play(_SONG, TEMPO, self._plan.seconds)
            self.round = RhythmicRound(source.channels, source.rate, self._plan, self.app.clock())
            self._link.show_cues(self.round.cues)
        else:
            self.round = SelfPacedRound(source.channels, source.rate, self._plan)
            self._prompted = (-1, 0.0)
            box = (490, BACK_BOX[1], 300, 64)
            buttons.append(Button("I am doing it now", box, self.round.begin_hold, primary=True))
        self.menu.show(buttons)
        self.gesture_use = GestureUse.PLAYING
        self._stage, self._began = _Stage.RECORDING, self.app.clock()

    def _redo(self) -> None:
        self._job.rounds.pop()
        self._job.changed()
        self._start()

    def update(self, feed: Feed, elapsed: float) -> None:
        now = self.app.clock()
        if self._stage is _Stage.RECORDING:
            self._record(feed)
        elif self._stage is _Stage.NO_SIGNAL and not self._link.is_whole:
            self._go_on_at = now + BREATHER_SECONDS
        elif self._go_on_at is not None and now >= self._go_on_at:
            self._start()

    def _record(self, feed: Feed) -> None:
        assert self.round is not None
        now = self.app.clock()
        broken = any(chunk.after_gap for chunk in feed.chunks)
        if (broken or not self._link.is_whole) and now - self._began > SILENCE_SECONDS:
            self._pause(_Stage.NO_SIGNAL, [self._job.cancel])
            return
        for chunk in feed.chunks:
            self.round.feed(chunk)
        if isinstance(self.round, SelfPacedRound) and self.round.phase is Phase.WAIT:
            position, since = self._prompted
            if position != self.round.position or now - since > _SIMULATED_PATIENCE_SECONDS:
                self._prompted = (self.round.position, now)
                cue = Cue(self.round.gesture, now, now + HOLD_SECONDS + 0.3)
                self._link.show_cues([cue], foreseen=False)
        if self.round.done:
            self._job.rounds.append(self.round.recording())
            self._job.changed()
            if len(self._job.rounds) >= self._job.total:
                self._job.done()
            else:
                self._pause(
                    _Stage.BREATHER, [("Next round", self._start), ("Redo this round", self._redo)]
                )

    def _pause(self, stage: _Stage, choices: list[Choice]) -> None:
        self.leave()
        self.gesture_use = GestureUse.MENU
        self._stage, self._go_on_at = stage, self.app.clock() + BREATHER_SECONDS
        self.menu.show(choice_buttons(choices))

    def draw(self, canvas: Canvas) -> None:
        job = self._job
        if self._stage is _Stage.RECORDING:
            count = f"Round {len(job.rounds) + 1} of {job.total}" if job.total > 1 else ""
            draw_heading(canvas, job.heading, step=count)
            if isinstance(self.round, RhythmicRound):
                self._draw_rhythmic(canvas, self.round)
            elif isinstance(self.round, SelfPacedRound):
                self._draw_self_paced(canvas, self.round)
        elif self._stage is _Stage.READY:
            draw_dialogue(canvas, job.heading, self._instructions())
            for i, gesture in enumerate(self.gestures):
                x = theme.WIDTH / 2 + 136 * (i - (len(self.gestures) - 1) / 2)
                self.tokens.draw(canvas, gesture, (x, 590), 42)
                canvas.text(title(gesture), (x, 652), 20, width=128)
            canvas.title(
                job.step, (theme.WIDTH - theme.MARGIN, 64), 24, theme.AMBER, anchor="midright"
            )
        elif self._stage is _Stage.BREATHER:
            wait = None if self._go_on_at is None else int(self._go_on_at - self.app.clock()) + 1
            text = (
                f"The next starts in {wait}. Press an arrow key for a longer rest."
                if wait
                else "Rest as long as you like."
            )
            draw_dialogue(canvas, f"Round {len(job.rounds)} of {job.total} done", text)
        else:
            advice = self._link.source.status.advice
            draw_dialogue(
                canvas, "Lost the armband", f"{advice} This round starts again when it is back."
            )

    def _instructions(self) -> str:
        if isinstance(self._plan, Schedule):
            return (
                "Hands slide toward the ring. When one reaches it, make that gesture, and hold it "
                "until its tail has run out. Then relax. Use an easy, everyday strength."
            )
        return (
            "Stay relaxed until a hand appears. Make that gesture whenever you are ready, and hold "
            "it until the bar is full. Then relax. Use an easy, everyday strength."
        )

    def _draw_rhythmic(self, canvas: Canvas, recording: RhythmicRound) -> None:
        now, track = self.app.clock(), Track(BEAT)
        track.draw_lane(canvas, now - recording.start)
        for cue in reversed(recording.cues):
            track.draw_note(canvas, self.tokens, cue.gesture, cue.start - now, cue.stop - cue.start)
        held = next((cue.gesture for cue in recording.cues if cue.start <= now < cue.stop), REST)
        words = "Relax" if held == REST else f"Hold: {title(held)}"
        canvas.box((390, 476, 500, 76), theme.PANEL, 38)
        canvas.title(words, (640, 514), 40, theme.CREAM if held == REST else theme.AMBER, width=460)
        progress = (now - recording.start) / (recording.end - recording.start)
        canvas.bar((theme.MARGIN, 112, 1152, 12), progress, theme.AMBER, theme.FAINT)

    def _draw_self_paced(self, canvas: Canvas, recording: SelfPacedRound) -> None:
        asking = recording.phase in (Phase.WAIT, Phase.HOLD)
        canvas.box((240, 150, 800, 400), theme.PANEL, 28)
        self.tokens.draw(canvas, recording.gesture if asking else REST, (430, 350), 140)
        canvas.title(title(recording.gesture) if asking else "Relax", (810, 280), 48, width=400)
        hint = {Phase.WAIT: "Whenever you are ready", Phase.HOLD: "Keep holding"}
        canvas.text(hint.get(recording.phase, "Let the arm go loose"), (810, 340), 26, theme.AMBER)
        canvas.bar((630, 384, 360, 26), recording.hold_progress, theme.MINT, theme.FAINT)
        count = len(recording.order)
        canvas.text(
            f"Move {min(recording.position + 1, count)} of {count}", (810, 450), 22, theme.MUTED
        )
        if recording.waited > LONG_WAIT_SECONDS:
            advice = "No movement seen yet. Check that the band touches the skin."
            canvas.text(advice, (640, 522), 21, theme.CREAM, width=740)
        canvas.bar(
            (theme.MARGIN, 112, 1152, 12), recording.position / count, theme.AMBER, theme.FAINT
        )
