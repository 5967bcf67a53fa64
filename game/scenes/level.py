"""Playing a rhythm level. The rules are in `game.performance`; this only shows them."""

from functools import partial
from typing import TYPE_CHECKING

import pygame

from game.art import theme
from game.art.canvas import Canvas
from game.link import Feed
from game.performance import Performance, Stage
from game.rules.chart import Chart
from game.rules.judge import Grade, Judgement
from game.scenes.base import Scene
from game.scenes.notice import choice_buttons
from game.widgets.button import Button
from game.widgets.chrome import draw_dialogue
from game.widgets.effects import Effect
from game.widgets.tokens import LiveHand
from game.widgets.track import Track
from gestures.vocabulary import title

if TYPE_CHECKING:
    from game.app import App

_VISIBLE_SECONDS = 12.0
_INTRODUCTION_SECONDS = 4.5


class LevelScene(Scene):
    def __init__(self, app: "App", chart: Chart) -> None:
        super().__init__(app)
        assert app.visit.model is not None
        self.gestures = app.visit.model.gestures
        self.performance = Performance(chart, app.visit.link)
        self._chart = chart
        self._track = Track(60 / chart.tempo)
        self._hand = LiveHand()
        self._effect: Effect | None = None
        self._stage: Stage | None = None

    def enter(self) -> None:
        self.app.speaker.prepare(self._chart.song, self._chart.tempo, self._chart.seconds)
        self.app.visit.start_recognising()
        self.performance.resume()
        self._follow_stage()

    def leave(self) -> None:
        self.app.speaker.stop()
        self.app.visit.link.show_cues([])

    def back(self) -> None:
        if self.performance.stage is Stage.PAUSED:
            self.performance.resume()
        else:
            self.performance.pause()
        self._follow_stage()

    def handle(self, event: pygame.Event) -> None:
        minimised = event.type == pygame.WINDOWMINIMIZED and self._stage is Stage.PLAYING
        if minimised or (event.type == pygame.KEYDOWN and event.key == pygame.K_p):
            self.back()
        else:
            super().handle(event)

    def update(self, feed: Feed, elapsed: float) -> None:
        self._hand.update(self.app.visit.link.latest, elapsed)
        for judgement in self.performance.update(feed):
            self._celebrate(judgement)
        self._follow_stage()
        heard = self.app.speaker.position()
        if heard is not None and self._stage is Stage.PLAYING:
            self.performance.song_clock.ease_toward(heard, self.app.clock())

    def _follow_stage(self) -> None:
        """Bring the music and the buttons in line with the performance."""
        stage, chart, flow = self.performance.stage, self._chart, self.app.flow
        if stage is self._stage:
            return
        self._stage = stage
        self.app.speaker.stop()
        if stage is Stage.PLAYING:
            self.app.speaker.play(chart.song, chart.tempo, chart.seconds, self.performance.position)
            self.menu.show([Button("Pause", (1106, 606, 110, 44), self.back)])
        elif stage is Stage.PAUSED:
            again = partial(flow.start_chart, chart)
            self.menu.show(
                choice_buttons(
                    [("Carry on", self.back), ("Start again", again), ("Leave", flow.home)]
                )
            )
        elif stage is Stage.NO_SIGNAL:
            self.menu.show(choice_buttons([("Pause", self.back), ("Leave", flow.home)]))
        else:
            flow.results(self.performance)

    def _celebrate(self, judgement: Judgement) -> None:
        now = self.app.clock()
        if judgement.grade is Grade.MISS:
            self._effect = Effect("Missed", theme.MUTED, 0, now)
        elif judgement.grade is Grade.STRAY:
            self._effect = Effect(f"{title(judgement.gesture)}?", theme.MUTED, 0, now)
        else:
            self.app.speaker.chime(self.performance.judge.streak - 1)
            if judgement.grade is Grade.PERFECT:
                self._effect = Effect("Perfect!", theme.AMBER, 14, now)
            else:
                self._effect = Effect("Good!", theme.MINT, 8, now)

    def draw(self, canvas: Canvas) -> None:
        position, judge = self.performance.position, self.performance.judge
        self._track.draw_lane(canvas, position)
        for index, note in enumerate(self._chart.notes):
            result = judge.results.get(index)
            if abs(note.time - position) < _VISIBLE_SECONDS and (
                not result or result.grade is Grade.MISS
            ):
                self._track.draw_note(canvas, self.tokens, note.gesture, note.time - position)
        if self._effect is not None:
            self._effect.draw(canvas, self.app.clock())
        if position < _INTRODUCTION_SECONDS and not judge.results:
            canvas.text("Make each gesture as it reaches the ring, then relax.", (640, 172), 28)
        self._draw_scores(canvas, position)
        canvas.box((218, 492, 440, 158), theme.PANEL, 79)
        self._hand.draw(canvas, self.tokens, (297, 571), 64)
        canvas.text("Your hand", (388, 524), 18, theme.MUTED, anchor="midleft")
        self._hand.draw_caption(canvas, (388, 540), 220)
        if self._stage is Stage.PAUSED:
            draw_dialogue(canvas, "Paused", "Take your time. The song picks up a little earlier.")
        elif self._stage is Stage.NO_SIGNAL:
            link = self.app.visit.link
            if link.flowing:
                draw_dialogue(
                    canvas, "Get ready", "The signal is here. The song picks up a little earlier."
                )
            else:
                text = f"{link.source.status.advice} The song carries on by itself when it is back."
                draw_dialogue(canvas, "Reconnecting to the armband", text)

    def _draw_scores(self, canvas: Canvas, position: float) -> None:
        judge = self.performance.judge
        canvas.title(self._chart.title, (theme.MARGIN, 58), 32, anchor="midleft", width=440)
        canvas.title(
            f"{judge.score:,}", (theme.WIDTH - theme.MARGIN, 56), 52, theme.AMBER, anchor="midright"
        )
        if judge.streak >= 2:
            canvas.title(f"{judge.streak} in a row", (640, 58), 30, theme.MINT)
        canvas.bar(
            (theme.MARGIN, 100, 1152, 12), position / self._chart.seconds, theme.AMBER, theme.FAINT
        )
