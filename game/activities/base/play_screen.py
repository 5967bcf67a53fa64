"""What every activity's screen shares: music, pauses, feedback and the live hand."""

from abc import abstractmethod
from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

import pygame

from game.activities.base.effects import Effect
from game.activities.base.playthrough import Playthrough, Stage
from game.activities.base.rest_screen import RestScreen
from game.activities.base.rules import Grade, Judgement, Rules
from game.audio.score import load_score
from game.system.memory import keep_collections_short, release_freed_memory
from game.ui.art import theme
from game.ui.art.backdrop import draw_backdrop
from game.ui.art.canvas import Canvas
from game.ui.art.theme import Point
from game.ui.notice_screen import Choice, choice_buttons
from game.ui.screen import GestureUse, Screen
from game.ui.widgets.button import Button
from game.ui.widgets.layout import draw_dialogue
from game.ui.widgets.tokens import LiveHand
from gestures.recognition.events import Feed
from gestures.vocabulary import title

if TYPE_CHECKING:
    from game.app.app import App

IDLE_PAUSE_SECONDS = 20.0  # also how someone with no keyboard reaches the pause menu
_USUAL_CHIME = 81
_HAND_RADIUS = 64
_PAUSED = ("Paused", "Take your time. Nothing counts while the game is paused.")


class PlayScreen(Screen):
    hand_at: Point = (218, 492)

    def __init__(self, app: "App", rules: Rules, name: str | None) -> None:
        super().__init__(app)
        app.session.start_recognising(standard=rules.activity.is_assessment)
        self.playthrough = Playthrough(rules, app.session.link)
        self.effect: Effect | None = None
        self._rules, self._name = rules, name
        self._hand = LiveHand()
        self._stage: Stage | None = None
        self._dialogue = _PAUSED
        self._music_held = self._resting = self._begun = False
        if rules.song:
            self.scenery = load_score(rules.song).scenery

    def instructions(self) -> str:
        """What to read before starting. With none, play starts at once."""
        return ""

    @abstractmethod
    def draw_field(self, canvas: Canvas, position: float) -> None:
        """The activity itself, at this time of its own."""

    def enter(self) -> None:
        rules, returning = self._rules, self._resting
        self._resting, self._stage = False, None
        # These are slow the first time, so they come before the clock starts.
        draw_backdrop(self.app.canvas, self.scenery)
        self.tokens.warm_up(self.app.canvas, _HAND_RADIUS, moving=True)
        if rules.song:
            self.app.speaker.prepare(rules.song, rules.tempo, rules.seconds)
        keep_collections_short()
        if self.instructions() and not returning:
            choices = [("Start", self._resume), ("Back", self.app.flow.home)]
            self._pause((rules.title, self.instructions()), choices)
        else:
            self._resume()

    def leave(self) -> None:
        self.app.speaker.forget_song()
        release_freed_memory()
        self.app.session.link.show_cues([])

    def close(self) -> None:
        self.app.flow.activities.keep(self.playthrough)

    def back(self) -> None:
        if self.playthrough.stage is not Stage.PAUSED:
            self._pause(_PAUSED)
        elif self._begun:
            self._resume()
        else:
            self.app.flow.home()

    def handle(self, event: pygame.Event) -> None:
        minimised = event.type == pygame.WINDOWMINIMIZED and self._stage is Stage.PLAYING
        if minimised or (event.type == pygame.KEYDOWN and event.key == pygame.K_p):
            self.back()
        else:
            super().handle(event)

    def update(self, feed: Feed, elapsed: float) -> None:
        playthrough, speaker = self.playthrough, self.app.speaker
        self._hand.update(self.app.session.link.latest, elapsed)
        judgements = playthrough.update(feed)
        for judgement in judgements:
            self._answer(judgement)
        self._follow_stage()
        if self._stage is not Stage.PLAYING:
            return
        if playthrough.waiting != self._music_held:
            self._music_held = playthrough.waiting
            speaker.hold(held=self._music_held)
        if (heard := speaker.position()) is not None and not playthrough.waiting:
            playthrough.follow_music(heard)
        if self.app.session.follows_cues and not self._rules.activity.is_assessment:
            self._look_after_player(missed=any(j.grade is Grade.MISS for j in judgements))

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
        rules, position = self._rules, self.playthrough.position
        self.draw_field(canvas, position)
        canvas.title(rules.title, (theme.MARGIN, 58), 32, anchor="midleft", width=440)
        right = (theme.WIDTH - theme.MARGIN, 56)
        if not rules.activity.is_assessment:
            canvas.title(f"{rules.score:,}", right, 52, theme.AMBER, anchor="midright")
            if rules.streak >= 2:
                canvas.title(f"{rules.streak} in a row", (640, 58), 30, theme.MINT)
        canvas.bar(
            (theme.MARGIN, 100, 1152, 12), rules.progress(position), theme.AMBER, theme.FAINT
        )
        self.draw_hand(canvas)
        if self._stage is Stage.PAUSED:
            draw_dialogue(canvas, *self._dialogue)
        elif self._stage is Stage.NO_SIGNAL:
            link = self.app.session.link
            if link.flowing:
                draw_dialogue(canvas, "Get ready", "The signal is here. Play goes on in a moment.")
            else:
                text = f"{link.source.status.advice} Play goes on by itself when it is back."
                draw_dialogue(canvas, "Reconnecting to the armband", text)

    def draw_hand(self, canvas: Canvas) -> None:
        x, y = self.hand_at
        canvas.box((x, y, 440, 158), theme.PANEL, 79)
        self._hand.draw(canvas, self.tokens, (x + 79, y + 79), _HAND_RADIUS)
        canvas.text("Your hand", (x + 170, y + 32), 18, theme.MUTED, anchor="midleft")
        self._hand.draw_caption(canvas, (x + 170, y + 48), 220)

    def _answer(self, judgement: Judgement) -> None:
        app, rules, grade = self.app, self._rules, judgement.grade
        self.effect = Effect(*self.effect_of(judgement), app.clock())
        if grade is Grade.MISS:
            app.speaker.melody_on = False
        elif grade is not Grade.STRAY:
            app.speaker.melody_on = True
            beat = self.playthrough.position * rules.tempo / 60
            pitch = load_score(rules.song).melody_at(beat) if rules.song else None
            app.speaker.chime(pitch or _USUAL_CHIME)
            if grade.is_hit and app.settings.buzz:
                app.session.link.source.buzz()
        if (grade.is_hit or grade is Grade.MISS) and rules.difficulty is not None:
            app.session.rests.note(hit=grade.is_hit)

    def _look_after_player(self, *, missed: bool) -> None:
        rests = self.app.session.rests
        if self.playthrough.idle_seconds > IDLE_PAUSE_SECONDS and not self.playthrough.waiting:
            self._pause(("Still there?", "Your arm has been resting, so the game is waiting."))
            self.playthrough.take_back_idle_time()
            rests.forget_results()
        elif missed and rests.is_declining():
            rests.forget_results()
            text = "The last few were harder than before. A short rest often helps."
            choices = [("Rest", self._rest), ("Carry on", self._resume), ("Leave", self._leave)]
            self._pause(("Time for a break?", text), choices)

    def _rest(self) -> None:
        app, self._resting = self.app, True
        seconds = app.session.plan.rest_seconds
        app.show(RestScreen(app, seconds, partial(app.show, self), self._leave, self.close))

    def _leave(self) -> None:
        self.close()
        self.app.flow.home()

    def _again(self) -> None:
        self.close()
        self.app.flow.activities.start(self._name)

    def _resume(self) -> None:
        self._begun = True
        self.playthrough.resume()
        self._follow_stage()

    def _pause(self, dialogue: tuple[str, str], choices: Sequence[Choice] = ()) -> None:
        self.playthrough.pause()
        self._dialogue = dialogue
        self._follow_stage()
        usual = [("Carry on", self._resume), ("Start again", self._again), ("Leave", self._leave)]
        self.menu.show(choice_buttons(choices or usual))

    def _follow_stage(self) -> None:
        """Bring the music and the buttons in line with the playthrough."""
        stage, rules = self.playthrough.stage, self._rules
        if stage is self._stage:
            return
        self._stage, self._music_held = stage, False
        self.gesture_use = GestureUse.MENU if stage is Stage.PAUSED else GestureUse.PLAYING
        self.app.speaker.stop()
        if stage is Stage.PLAYING:
            if rules.song:
                self.app.speaker.play(
                    rules.song, rules.tempo, rules.seconds, self.playthrough.position
                )
                self.playthrough.start_clock()
            self.menu.show([Button("Pause", (1106, 606, 110, 44), self.back)])
        elif stage is Stage.NO_SIGNAL:
            self.menu.show(choice_buttons([("Pause", self.back), ("Leave", self._leave)]))
        elif stage is Stage.FINISHED:
            self.app.flow.activities.finish(self.playthrough, self._name)
