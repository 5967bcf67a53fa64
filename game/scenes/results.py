"""How a level went."""

from typing import TYPE_CHECKING

from calibration.records import Play
from game.art import theme
from game.art.canvas import Canvas
from game.link import Feed
from game.scenes.base import Scene
from game.widgets.button import Button
from game.widgets.chrome import BACK_BOX, NEXT_BOX, draw_heading, draw_stars
from game.widgets.tokens import Tokens
from gestures.vocabulary import title

if TYPE_CHECKING:
    from game.app import App

_PRAISE = ("You finished the song!", "Good effort!", "Well played!", "Brilliant!")
_STAR_SECONDS = 0.35
_LISTED_GESTURES = 8


class ResultsScene(Scene):
    def __init__(self, app: "App", play: Play, best_before: int | None) -> None:
        super().__init__(app)
        self._play, self._best_before = play, best_before
        self._stars_shown, self._opened = 0, app.clock()

    def enter(self) -> None:
        visit = self.app.visit
        self._undo_offered = visit.can_undo_lesson
        buttons = [
            Button("Home" if visit.profile else "Quit", BACK_BOX, self.back),
            Button("Play again", NEXT_BOX, self.app.flow.play, primary=True),
        ]
        if self._undo_offered:
            buttons.append(Button("Undo", (1092, 518, 100, 40), visit.undo))
        self.menu.show(buttons, keep_focus=True)

    def back(self) -> None:
        self.app.flow.home()

    def update(self, feed: Feed, elapsed: float) -> None:
        if self._undo_offered != self.app.visit.can_undo_lesson:
            self.enter()
        due = min(self._play.stars, int((self.app.clock() - self._opened) / _STAR_SECONDS))
        if due > self._stars_shown:
            self._stars_shown = due
            self.app.speaker.chime(2 * due - 1)

    def draw(self, canvas: Canvas) -> None:
        play, visit = self._play, self.app.visit
        draw_heading(canvas, _PRAISE[play.stars], step=play.mark)
        canvas.box((64, 112, 500, 384), theme.PANEL, 28)
        canvas.text(play.title, (314, 150), 24, theme.MUTED, width=440)
        draw_stars(canvas, self._stars_shown, (314, 228), 104)
        canvas.title(f"{play.score:,}", (314, 324), 64, theme.AMBER)
        if self._best_before is not None:
            beaten = play.score > self._best_before
            words = "Your best yet!" if beaten else f"Your best is {self._best_before:,}"
            canvas.text(words, (314, 372), 22, theme.MINT if beaten else theme.MUTED)
        figures = (
            (f"{play.hits} of {play.notes}", "notes hit"),
            (str(play.details["best_streak"]), "in a row"),
            (str(play.strays), "extra moves"),
        )
        for i, (figure, meaning) in enumerate(figures):
            canvas.title(figure, (164 + 150 * i, 426), 28, width=146)
            canvas.text(meaning, (164 + 150 * i, 460), 19, theme.MUTED)
        canvas.box((588, 112, 628, 384), theme.PANEL, 28)
        self._draw_gestures(canvas)
        saved = "Saved to your results." if visit.profile else "Played as a guest, so not saved."
        news = "Learning from your moves…" if visit.learning else visit.news
        canvas.box((64, 510, 1152, 56), theme.PANEL)
        canvas.text(f"{saved} {news}", (88, 538), 22, anchor="midleft", width=990)

    def _draw_gestures(self, canvas: Canvas) -> None:
        visit = self.app.visit
        tokens = Tokens(visit.model.gestures if visit.model else (), visit.left_handed)
        rows = list(self._play.details["gestures"].items())[:_LISTED_GESTURES]
        height = min(84.0, 352 / max(1, len(rows)))
        for i, (gesture, counts) in enumerate(rows):
            y = 304 + height * (i + 0.5 - len(rows) / 2)
            tokens.draw(canvas, gesture, (652, y), height / 2 - 6)
            canvas.title(title(gesture), (708, y), 23, anchor="midleft", width=166)
            colour = theme.gesture_colour(gesture, tokens.gestures)
            canvas.bar((884, y - 9, 200, 18), counts["hits"] / counts["notes"], colour, theme.FAINT)
            canvas.text(f"{counts['hits']} of {counts['notes']}", (1188, y), 22, anchor="midright")
