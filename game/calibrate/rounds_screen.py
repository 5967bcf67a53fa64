"""Recording rounds of cued gestures: for calibration, the band check and recalibration."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto

import pygame

from calibration.procedure.cues import FIRM, GENTLE, STALL_SECONDS, TEMPO, Cue, Move, Schedule
from calibration.procedure.rounds import RhythmicRound, Round, RoundPhase, SelfPacedRound
from calibration.procedure.signal_check import Fault, check_electrodes
from calibration.profiles.records import Reach
from game.audio.prompts import prompt_for
from game.audio.render import Performance
from game.audio.score import CUE_SONG
from game.calibrate.round_cues import draw_demonstration, draw_rhythmic, draw_self_paced, spoken_cue
from game.session.live_stream import SILENCE_SECONDS, LiveStream
from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.notice_screen import Choice, choice_buttons
from game.ui.screen import Action, Context, GestureUse, Screen
from game.ui.widgets.button import Button, by_gesture
from game.ui.widgets.layout import BACK_BOX, NEXT_BOX, draw_dialogue, draw_heading
from gestures.recognition.events import Feed
from gestures.recordings.recording import Recording
from gestures.vocabulary import title

BREATHER_SECONDS = 3.0
_SIMULATED_PATIENCE_SECONDS = 4.0
_EFFORTS_AHEAD = {
    GENTLE: ("round_gentle", "This time, make the holds gently."),
    FIRM: ("round_firm", "This time, make the holds firmly, but never so that it hurts."),
}


@dataclass(frozen=True)
class Remedies:
    """Where to send someone whose moves are not felt."""

    check_signal: Action
    own_pace: Action


@dataclass(frozen=True)
class RoundsTask:
    """`plan()` gives a round: a schedule for the beat, or an order of moves for own pace.

    `rounds` holds those already recorded; `changed` is called whenever it changes.
    With `unanswered`, a round on the beat stops once the arm seems idle.
    """

    heading: str
    gestures: tuple[str, ...]
    plan: Callable[[], Schedule | list[Move]]
    rounds: list[Recording]
    done: Action
    cancel: Choice
    total: int = 1
    changed: Action = lambda: None
    step: str = ""
    unanswered: Remedies | None = None


class _Phase(Enum):
    READY = auto()
    RECORDING = auto()
    BREATHER = auto()
    NO_SIGNAL = auto()
    STALLED = auto()
    UNANSWERED = auto()


class RoundsScreen(Screen):
    def __init__(self, context: Context, stream: LiveStream, task: RoundsTask) -> None:
        super().__init__(context)
        self._task = task
        self.gestures = task.gestures
        self._stream = stream
        self._plan = task.plan()
        self._phase = _Phase.READY
        self.round: Round | None = None
        self._began = 0.0
        self._go_on_at: float | None = None
        self._prompted: tuple[int, float] = (-1, 0.0)
        self._remedies = task.unanswered
        self._stopped, self._advice = False, ""
        self._said: tuple[int, str] | None = None
        on_beat = isinstance(self._plan, Schedule)
        self.prompts = ("copy_on_beat" if on_beat else "copy_own_pace", "press_start")

    def enter(self) -> None:
        self.menu.show(choice_buttons([("Start", by_gesture(self._start)), self._task.cancel]))

    def leave(self) -> None:
        self.context.speaker.stop()
        self._stream.show_cues([])

    def back(self) -> None:
        self._task.cancel[1]()

    def handle(self, event: pygame.Event) -> None:
        if self._phase is _Phase.BREATHER and event.type in (
            pygame.KEYDOWN,
            pygame.MOUSEBUTTONDOWN,
        ):
            self._go_on_at = None
        super().handle(event)

    def _start(self) -> None:
        source, self._plan = self._stream.source, self._task.plan()
        buttons = [
            Button("Redo this round", NEXT_BOX, by_gesture(self._start)),
            Button(self._task.cancel[0], BACK_BOX, self.back),
        ]
        if isinstance(self._plan, Schedule):
            self.context.speaker.play(Performance(CUE_SONG, TEMPO, self._plan.seconds))
            heard_at = self.context.clock() + self.context.speaker.delay
            self.round = RhythmicRound(source.sensor, self._plan, heard_at)
            self._stream.show_cues(self.round.cues)
        else:
            self.round = SelfPacedRound(source.sensor, self._plan)
            self._prompted = (-1, 0.0)
            box = (490, BACK_BOX[1], 300, 64)
            buttons.append(Button("I am doing it now", box, self.round.begin_hold, primary=True))
        self.menu.show(buttons)
        self.context.speaker.say()
        self._said = None
        self.gesture_use = GestureUse.PLAYING
        self._phase, self._began = _Phase.RECORDING, self.context.clock()

    def _redo(self) -> None:
        self._task.rounds.pop()
        self._task.changed()
        self._start()

    def update(self, feed: Feed, elapsed: float) -> None:
        now = self.context.clock()
        unseen = min(elapsed, now - self._began)
        if (
            self._phase is _Phase.RECORDING
            and isinstance(self.round, RhythmicRound)
            and unseen > STALL_SECONDS
        ):
            again = ("Start again", by_gesture(self._start))
            self._pause(_Phase.STALLED, "band_differs", again, self._task.cancel)
        elif self._phase is _Phase.RECORDING:
            self._record(feed)
        elif self._phase is _Phase.NO_SIGNAL and not self._stream.is_whole:
            self._go_on_at = now + BREATHER_SECONDS
        elif self._go_on_at is not None and now >= self._go_on_at:
            self._start()

    def _record(self, feed: Feed) -> None:
        assert self.round is not None
        now = self.context.clock()
        broken = any(chunk.after_gap for chunk in feed.chunks)
        if (broken or not self._stream.is_whole) and now - self._began > SILENCE_SECONDS:
            prompt = prompt_for("lost_band", is_ring=self._stream.source.sensor.is_ring)
            self._pause(_Phase.NO_SIGNAL, prompt, self._task.cancel)
            return
        for chunk in feed.chunks:
            self.round.feed(chunk)
        due = None if self.round.done else spoken_cue(self.round, now + self.context.speaker.delay)
        if due and due != self._said:
            self._said = due
            self.context.speaker.say(due[1])
        if isinstance(self.round, SelfPacedRound) and self.round.phase is RoundPhase.WAIT:
            position, since = self._prompted
            if position != self.round.position or now - since > _SIMULATED_PATIENCE_SECONDS:
                self._prompted = (self.round.position, now)
                move, stop = self.round.move, now + self.round.move_seconds + 0.3
                cue = Cue(move.gesture, now, stop, move.effort)
                self._stream.show_cues([cue], foreseen=False)
        if (
            self._remedies
            and isinstance(self.round, RhythmicRound)
            and self.round.responses.is_idle
        ):
            self._offer_help(self._remedies)
        elif self.round.done:
            self._task.rounds.append(self.round.recording())
            self._task.changed()
            if len(self._task.rounds) >= self._task.total:
                self._task.done()
            else:
                self._plan = self._task.plan()
                go_on = ("Next round", by_gesture(self._start))
                redo = ("Redo this round", by_gesture(self._redo, Reach.SETTINGS))
                self._pause(_Phase.BREATHER, self._ahead()[0], go_on, redo)

    def _offer_help(self, remedies: Remedies) -> None:
        """The first choice is the one most likely to help."""
        stream = self._stream
        sensor = stream.source.sensor
        electrodes = check_electrodes(
            stream.recent,
            sensor.rate,
            stream.source.full_scale,
            is_envelope=bool(sensor.is_envelope),
        )
        worn = (
            "The band should be snug on bare skin."
            if sensor.is_ring
            else "Each sensor should be on a muscle that the gesture uses."
        )
        choices = [
            ("My own pace", by_gesture(remedies.own_pace, Reach.SETTINGS)),
            ("Check signal", by_gesture(remedies.check_signal)),
        ]
        self._advice = (
            "Make each gesture as its hand reaches the ring. If that comes too fast, or the "
            "movement is small, choose your own pace: it waits for you. " + worn
        )
        if any(each.fault in (Fault.NO_CONTACT, Fault.SATURATED) for each in electrodes):
            choices.reverse()
            self._advice = (
                "Some pods have no good contact. Slide the band up to where the arm is thicker, "
                "on bare skin, and check that the lines grow when you squeeze."
                if sensor.is_ring
                else "A sensor has no good signal. Press its pads onto clean skin, check its "
                "wires, and see that its line grows when you move."
            )
        # Moves too faint to be felt one by one may still be learnt, so nobody is barred.
        last = (
            ("Go on anyway", by_gesture(self._go_on_anyway))
            if self._stopped
            else ("Try again", by_gesture(self._start))
        )
        self._pause(_Phase.UNANSWERED, "not_felt", *choices, last)
        self._stopped, self._go_on_at = True, None

    def _go_on_anyway(self) -> None:
        self._remedies = None
        self._start()

    def _pause(self, phase: _Phase, prompt: str, *choices: Choice) -> None:
        self.leave()
        self.context.speaker.say(prompt)
        self.gesture_use = GestureUse.MENU
        self._phase, self._go_on_at = phase, self.context.clock() + BREATHER_SECONDS
        self.menu.show(choice_buttons(choices))

    def draw(self, canvas: Canvas) -> None:
        task = self._task
        if self._phase is _Phase.RECORDING:
            count = f"Round {len(task.rounds) + 1} of {task.total}" if task.total > 1 else ""
            draw_heading(canvas, task.heading, step=count)
            if isinstance(self.round, RhythmicRound):
                draw_rhythmic(canvas, self.context.icons, self.round, self.context.clock())
            elif isinstance(self.round, SelfPacedRound):
                draw_self_paced(canvas, self.context.icons, self.round, self._stream.source.sensor)
        elif self._phase is _Phase.READY:
            draw_dialogue(canvas, task.heading, self._instructions())
            if isinstance(self._plan, Schedule):
                draw_demonstration(canvas, self.context.icons, self.context.clock())
            for i, gesture in enumerate(self.gestures):
                x = theme.WIDTH / 2 + 136 * (i - (len(self.gestures) - 1) / 2)
                self.context.icons.draw(canvas, gesture, (x, 590), 42)
                canvas.text(title(gesture), (x, 652), 20, width=128)
            canvas.title(
                task.step, (theme.WIDTH - theme.MARGIN, 64), 24, theme.AMBER, anchor="midright"
            )
        elif self._phase is _Phase.BREATHER:
            wait = (
                None if self._go_on_at is None else int(self._go_on_at - self.context.clock()) + 1
            )
            text = (
                f"The next starts in {wait}. Press an arrow key for a longer rest."
                if wait
                else "Rest as long as you like."
            )
            text = f"{text} {self._ahead()[1]}".strip()
            draw_dialogue(canvas, f"Round {len(task.rounds)} of {task.total} done", text)
        elif self._phase is _Phase.UNANSWERED:
            draw_dialogue(canvas, "No moves were felt", self._advice)
        elif self._phase is _Phase.STALLED:
            text = "You could not see what to do for a moment, so this round starts again."
            draw_dialogue(canvas, "The picture stood still", text)
        else:
            advice = self._stream.source.status.advice
            draw_dialogue(
                canvas,
                f"Lost the {self._stream.device}",
                f"{advice} This round starts again when it is back.",
            )

    def _moves(self) -> list[Move]:
        plan = self._plan
        return [cue.move for cue in plan.cues] if isinstance(plan, Schedule) else plan

    def _ahead(self) -> tuple[str, str]:
        """The prompt and the words about the next round's effort."""
        return _EFFORTS_AHEAD.get(self._moves()[0].effort, ("round_done", ""))

    def _instructions(self) -> str:
        if isinstance(self._plan, Schedule):
            how = "When a hand reaches the ring, make its gesture. Hold it until its tail runs out."
            taps = "A hand with no tail is one quick move."
        else:
            how = "When a hand appears, make its gesture in your own time, until the bar is full."
            taps = "Some are one quick move."
        if any(move.is_tap for move in self._moves()):
            how = f"{how} {taps}"
        return f"{how} Then relax. Use an easy strength unless it says otherwise."
