"""What every activity's screen shares: music, pauses, feedback and the live hand."""

from abc import abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import takewhile
from typing import Generic, TypeVar, cast

import pygame

from game.activities.base.drawing import Effect, draw_let_go, draw_watch_me
from game.activities.base.playthrough import PlayState, Playthrough
from game.activities.base.rest_screen import RestScreen
from game.activities.base.rests import RestPlanner
from game.activities.base.rules import Grade, Judgement, Rules
from game.activities.base.showing import Showing, stand_in_for
from game.audio.library import SongError
from game.audio.prompts import prompt_for
from game.audio.render import Performance
from game.session.live_stream import LiveStream
from game.system.memory import keep_collections_short
from game.ui.art import theme
from game.ui.art.backdrop import draw_backdrop
from game.ui.art.canvas import Canvas
from game.ui.art.pip import USUAL_HAT
from game.ui.art.theme import Point
from game.ui.notice_screen import Choice, choice_buttons
from game.ui.screen import Action, Context, GestureUse, Screen
from game.ui.widgets.button import Button, by_gesture
from game.ui.widgets.icons import LiveHand
from game.ui.widgets.layout import draw_dialogue
from gestures.recognition.events import Decision, Feed
from gestures.vocabulary import REST, title

IDLE_PAUSE_SECONDS = 20.0  # also how someone with no keyboard reaches the pause menu
_MISSED_TURNS = 3  # in a row, after which a test at home offers a way out
_MOST_TO_CATCH_UP = 1.0  # seconds. Further apart, the music goes to the notes.
_USUAL_CHIME = 81
_HAND_RADIUS = 64
_HAND_CORNER: Point = (64, 508)
_MY_TURN = (1006, 36, 210, 68)
_LOSS_TOLD_SECONDS = 3.0
_LOSS_HINT = "The signal was lost for a moment. That time does not count against you."
_PAUSED = ("Paused", "Take your time. Nothing counts while the game is paused.")


_Rules = TypeVar("_Rules", bound=Rules)


@dataclass(frozen=True)
class Staging:
    """`companions` are friends, or in the calm theme flowers."""

    stage: str = "harbour"
    hat: str = USUAL_HAT
    companions: tuple[str, ...] = ()


@dataclass(frozen=True)
class PlayHost:
    """What a play needs of the session, and the ways in which it can end."""

    stream: LiveStream
    rests: RestPlanner
    rest_seconds: float
    is_assessment: bool
    finish: Callable[[Playthrough], None]
    keep: Callable[[Playthrough], None]
    """Saves a play that was left part way."""
    again: Action
    home: Action
    staging: Staging = field(default_factory=Staging)
    rules_to_show: Callable[[], Rules] | None = None
    """Makes other rules of the same game, for Pip to show it with."""
    is_first_try: bool = False
    is_showing: bool = False
    hurts: Action | None = None
    """Where a player goes who stops because of pain."""
    put_off: Action | None = None
    """Only for a scheduled test. As no therapist is there to explain it, Pip shows it first."""


class PlayScreen(Screen, Generic[_Rules]):
    """A game's screen gives `draw_field`, and usually `instructions`."""

    listening_seconds = 4.0
    spoken_instructions = ""
    """The prompt that goes with `instructions`."""
    cue_pitches: tuple[int, ...] = ()
    """Chimes of its own, which are made before play starts."""

    def __init__(self, context: Context, rules: _Rules, host: PlayHost) -> None:
        super().__init__(context)
        self.rules, self._host = rules, host
        self._looks_after = host.stream.follows_cues and not (host.is_assessment or host.is_showing)
        self.playthrough = (
            Showing(rules, host.stream)
            if host.is_showing
            else Playthrough(rules, host.stream, helps=self._looks_after)
        )
        self._asked_at: float | None = None  # to let go
        self.effect: Effect | None = None
        self.hand = LiveHand()
        self._state: PlayState | None = None
        self._dialogue = _PAUSED
        self._music_held = self._starts_at_once = self._begun = False

    @property
    def latest(self) -> Decision:
        return self._host.stream.latest

    def instructions(self) -> str:
        """What to read before starting. With none, play starts at once."""
        return ""

    @abstractmethod
    def draw_field(self, canvas: Canvas, position: float) -> None:
        """The activity itself, at this time of its own."""

    def hint(self, position: float) -> str:
        """A line to read during play."""
        return ""

    def warm_up(self, canvas: Canvas) -> None:
        """Paint what is slow the first time, before the clock starts."""
        self.context.icons.warm_up(canvas, _HAND_RADIUS, moving=True)

    def enter(self) -> None:
        host, at_once = self._host, self._starts_at_once or self._host.is_showing
        self._starts_at_once, self._state = False, None
        can_show = self._looks_after and host.rules_to_show is not None
        if can_show and host.is_first_try and not at_once:
            self._show_how()
            return
        draw_backdrop(self.context.canvas, self.scenery)
        self.warm_up(self.context.canvas)
        self._prepare_sounds()
        keep_collections_short()
        if at_once or not self.instructions():
            self._resume()
            return
        choices = [("Start", by_gesture(self._resume)), ("Back", by_gesture(host.home))]
        if can_show:
            choices.insert(1, ("Show me", by_gesture(self._show_how)))
        text = self.instructions()
        if host.put_off:
            text = f"Your therapist asks for this test first. {text}"
            choices = [("Start", by_gesture(self._show_how)), ("Not now", by_gesture(host.put_off))]
        self._pause((self.rules.title, text), choices, self.spoken_instructions)

    def leave(self) -> None:
        self.context.speaker.stop()
        self.context.canvas.forget_pictures()  # the next play is on another stage
        self._host.stream.show_cues([])

    def close(self) -> None:
        self._host.keep(self.playthrough)

    def back(self) -> None:
        if self._host.is_showing:
            self._host.home()
        elif self.playthrough.state is not PlayState.PAUSED:
            self._pause(_PAUSED)
        elif self._begun:
            self._resume()
        else:
            self._host.home()

    def handle(self, event: pygame.Event) -> None:
        minimised = event.type == pygame.WINDOWMINIMIZED and self._state is PlayState.PLAYING
        if minimised or (event.type == pygame.KEYDOWN and event.key == pygame.K_p):
            self.back()
        else:
            super().handle(event)

    def update(self, feed: Feed, elapsed: float) -> None:
        playthrough, speaker = self.playthrough, self.context.speaker
        self.hand.update(self.latest, elapsed)
        judgements = playthrough.update(feed)
        for judgement in judgements:
            self.answer(judgement)
        self._follow_state()
        if self._state is not PlayState.PLAYING:
            return
        if playthrough.stands_still != self._music_held:
            self._music_held = playthrough.stands_still
            speaker.hold(held=self._music_held)
        if (heard := speaker.position()) is not None and not self._music_held:
            playthrough.follow_music(heard)
            if abs(playthrough.song_clock.to_catch_up) > _MOST_TO_CATCH_UP:
                speaker.skip_to(playthrough.position)
        if not playthrough.letting_go.is_asking:
            self._asked_at = None
        elif self._asked_at is None:
            self._asked_at = self.context.clock()
            speaker.say("let_go")
        missed = any(j.grade is Grade.MISS for j in judgements)
        if self._looks_after:
            self._look_after_player(missed=missed)
        elif missed and self._host.put_off and not self._host.is_showing:
            self._offer_to_leave_test()

    def effect_of(self, judgement: Judgement) -> tuple[str, theme.Colour, int]:
        """Words, colour and the number of sparks."""
        return {
            Grade.PERFECT: ("Perfect!", theme.AMBER, 14),
            Grade.GOOD: ("Good!", theme.MINT, 8),
            Grade.BEGUN: ("Keep it…", theme.CREAM, 0),
            Grade.MISS: ("Missed", theme.MUTED, 0),
            Grade.STRAY: (f"{title(judgement.gesture)}?", theme.MUTED, 0),
        }[judgement.grade]

    def draw(self, canvas: Canvas) -> None:
        rules, position = self.rules, self.playthrough.position
        self.draw_field(canvas, position)
        if self._host.is_showing:
            hat = self._host.staging.hat
            draw_watch_me(canvas, self.context.icons, self.hand, hat, self.instructions())
            return
        canvas.title(rules.title, (theme.MARGIN, 58), 32, anchor="midleft", width=440)
        right = (theme.WIDTH - theme.MARGIN, 56)
        if not self._host.is_assessment:
            canvas.title(f"{rules.score:,}", right, 52, theme.AMBER, anchor="midright")
            if rules.streak >= 2:
                canvas.title(f"{rules.streak} in a row", (640, 58), 30, theme.MINT)
        canvas.bar(
            (theme.MARGIN, 100, 1152, 12), rules.progress(position), theme.AMBER, theme.FAINT
        )
        is_after_loss = self.context.clock() - self.playthrough.lost_at < _LOSS_TOLD_SECONDS
        hint = _LOSS_HINT if is_after_loss else self.hint(position)
        if self._asked_at is not None and self._state is PlayState.PLAYING:
            hat, since = self._host.staging.hat, self.context.clock() - self._asked_at
            draw_let_go(canvas, hat, since, left=self.context.icons.left)
        elif hint:  # on the bar, where no note passes
            width = min(900, round(canvas.text_width(hint, 24))) + 44
            canvas.box((640 - width / 2, 84, width, 40), theme.DIALOGUE, 20)
            canvas.text(hint, (640, 104), 24, width=900)
        self.draw_hand(canvas)
        if self._state is PlayState.PAUSED:
            draw_dialogue(canvas, *self._dialogue)
        elif self._state is PlayState.NO_SIGNAL:
            stream = self._host.stream
            if (status := stream.source.status).is_bursty:
                draw_dialogue(canvas, "The signal comes too late", status.advice)
            elif self.playthrough.has_signal:
                draw_dialogue(canvas, "Get ready", "The signal is here. Play goes on in a moment.")
            elif stream.flowing:
                check = "See that the band is snug on bare skin."
                if not stream.source.sensor.is_ring:
                    check = "Check the pads and the wires."
                text = f"{check} Play goes on by itself when the signal is back."
                draw_dialogue(canvas, "The signal is lost", text)
            else:
                text = f"{status.advice} Play goes on by itself when it is back."
                draw_dialogue(canvas, f"Reconnecting to the {stream.device}", text)

    def draw_hand(self, canvas: Canvas) -> None:
        x, y = _HAND_CORNER
        canvas.box((x, y, 440, 158), theme.PANEL, 79)
        self.hand.draw(canvas, self.context.icons, (x + 79, y + 79), _HAND_RADIUS)
        canvas.text("Your hand", (x + 170, y + 32), 18, theme.MUTED, anchor="midleft")
        self.hand.draw_caption(canvas, (x + 170, y + 48), 220)

    def answer(self, judgement: Judgement) -> None:
        """Show and sound what a move did."""
        context, rules, grade = self.context, self.rules, judgement.grade
        self.effect = Effect(*self.effect_of(judgement), context.clock())
        if grade is Grade.MISS:
            context.speaker.melody_on = False
        elif grade is not Grade.STRAY:
            context.speaker.melody_on = True
            self._sound_hit(judgement)
            if grade.is_hit and context.settings.buzz:
                self._host.stream.source.buzz()
        if (grade.is_hit or grade is Grade.MISS) and rules.step is not None:
            self._host.rests.note(hit=grade.is_hit)

    def _prepare_sounds(self) -> None:
        music, pitches = self.rules.music, {_USUAL_CHIME, *self.cue_pitches}
        if isinstance(music, Performance):
            pitches |= {sound.pitch for sound in music.score.melody}
        self.context.speaker.prepare(len(self.context.icons.gestures), pitches)

    def _sound_hit(self, judgement: Judgement) -> None:
        """Only Flexbeat's own songs get a chime too, as only their key is known."""
        speaker, gestures, music = (
            self.context.speaker,
            self.context.icons.gestures,
            self.rules.music,
        )
        if judgement.gesture != REST:
            speaker.hit(gestures.index(judgement.gesture) if judgement.gesture in gestures else 0)
        if isinstance(music, Performance):
            beat = self.playthrough.position * music.tempo / 60
            speaker.chime(music.score.melody_at(beat) or _USUAL_CHIME)
        elif music is None:
            speaker.chime(_USUAL_CHIME)

    def _look_after_player(self, *, missed: bool) -> None:
        rests = self._host.rests
        if self.playthrough.idle_seconds > IDLE_PAUSE_SECONDS and not self.playthrough.waiting:
            self._pause(("Still there?", "Your arm has been resting, so the game is waiting."))
            self.playthrough.rewind_idle_time()
            rests.forget_results()
        elif missed and rests.is_declining():
            rests.forget_results()
            text = "The last few were harder than before. A short rest often helps."
            choices = [
                ("Rest", by_gesture(self._rest)),
                ("Carry on", by_gesture(self._resume)),
                *self._ways_to_stop(),
            ]
            self._pause(("Time for a break?", text), choices, "take_a_break")

    def _offer_to_leave_test(self) -> None:
        """Only between turns, and the missed ones stand, so that the result is the same."""
        turns = reversed(self.rules.trials)
        missed = len(list(takewhile(lambda turn: not turn.succeeded, turns)))
        is_idle = self.playthrough.idle_seconds > IDLE_PAUSE_SECONDS
        if (is_idle or missed % _MISSED_TURNS == 0) and self.rules.progress(0) < 1:
            text = "A test is meant to be hard, so missed turns are fine. Stop if it hurts."
            choices = [("Carry on", by_gesture(self._resume)), *self._ways_to_stop()]
            self._pause(("Do you want to go on?", text), choices)

    def _show_how(self) -> None:
        """The same screen plays a few turns by itself, and then this one starts."""
        host, speaker = self._host, self.context.speaker
        assert host.rules_to_show is not None
        rules = host.rules_to_show()

        def start(_: Playthrough) -> None:
            self._starts_at_once = True
            self.show()
            speaker.say("your_turn")

        host = replace(
            host,
            stream=stand_in_for(host.stream),
            rests=RestPlanner(),
            finish=start,
            keep=lambda _: None,
            is_showing=True,
        )
        type(self)(self.context, cast(_Rules, rules), host).show()
        watch = "watch_first" if self.context.settings.calm else "watch_me"
        speaker.say(*filter(None, [watch, self.spoken_instructions]))

    def _rest(self) -> None:
        host, self._starts_at_once = self._host, True
        hurts = self._hurts if host.hurts else None
        RestScreen(
            self.context, host.rests, host.rest_seconds, self.show, self._leave, self.close, hurts
        ).show()

    def _leave(self) -> None:
        self.close()
        self._host.home()

    def _ways_to_stop(self) -> list[Choice]:
        leave: Choice = ("Leave", by_gesture(self._leave))
        return [leave, ("It hurts", by_gesture(self._hurts))] if self._host.hurts else [leave]

    def _hurts(self) -> None:
        assert self._host.hurts is not None
        self.close()
        self._host.hurts()

    def _again(self) -> None:
        self.close()
        self._host.again()

    def _resume(self) -> None:
        self._begun = True
        self.playthrough.resume()
        self._follow_state()

    def _pause(
        self, dialogue: tuple[str, str], choices: Sequence[Choice] = (), prompt: str = "paused"
    ) -> None:
        self.context.speaker.say(*filter(None, [prompt]))
        self.playthrough.pause()
        self._dialogue = dialogue
        self._follow_state()
        usual = [
            ("Carry on", by_gesture(self._resume)),
            ("Start again", by_gesture(self._again)),
            *self._ways_to_stop(),
        ]
        self.menu.show(choice_buttons(choices or usual))

    def _follow_state(self) -> None:
        """Bring the music and the buttons in line with the playthrough."""
        state, rules = self.playthrough.state, self.rules
        if state is self._state:
            return
        self._state, self._music_held, self._asked_at = state, False, None
        self.gesture_use = GestureUse.MENU if state is PlayState.PAUSED else GestureUse.PLAYING
        self.context.speaker.stop()
        if state is PlayState.PLAYING:
            if rules.music:
                try:
                    self.context.speaker.play(rules.music, self.playthrough.position)
                except SongError:
                    self.close()  # the moves so far still count
                    raise
                self.playthrough.start_clock(self.context.speaker.delay)
            button = Button("Pause", (1084, 620, 132, 44), by_gesture(self.back))
            if self._host.is_showing:
                skip = by_gesture(partial(self._host.finish, self.playthrough))
                button = Button("My turn", _MY_TURN, skip, primary=True)
            self.menu.show([button])
        elif state is PlayState.NO_SIGNAL:
            is_ring = self._host.stream.source.sensor.is_ring
            self.context.speaker.say(prompt_for("lost_band", is_ring=is_ring))
            self.menu.show(
                choice_buttons(
                    [("Pause", by_gesture(self.back)), ("Leave", by_gesture(self._leave))]
                )
            )
        elif state is PlayState.FINISHED:
            self._host.finish(self.playthrough)
