"""How a level, game or assessment went."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from calibration.profiles.plays import Play
from game.activities.base.rules import Activity
from game.activities.timing_advice import timing_advice
from game.session.measures import MEASURES
from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.notice_screen import Choice
from game.ui.screen import Screen
from game.ui.widgets.button import Button
from game.ui.widgets.layout import BACK_BOX, NEXT_BOX, draw_heading, draw_stars
from gestures.recognition.events import Feed
from gestures.vocabulary import title

if TYPE_CHECKING:
    from game.app.app import App

_PRAISE = ("You made it to the end!", "Good effort!", "Well played!", "Brilliant!")
_HITS = {
    Activity.RHYTHM: "notes hit",
    Activity.BALLOON: "stars caught",
    Activity.DUEL: "rounds won",
}
_ASSESSED = {
    Activity.MOTION_TEST: ("completion_rate", "reaction_time", "selection_time", "completion_time"),
    Activity.TARGET_TEST: ("completion_rate", "throughput", "path_efficiency", "overshoots"),
}
_STAR_SECONDS = 0.35
_STAR_PITCHES = (79, 84, 88)
_LISTED_GESTURES = 8
_FEWEST_NOTES, _MANY_MISSED = 6, 0.5
_BAND_ADVICE = "Many were missed. If the band has moved, a quick check may help."


@dataclass(frozen=True)
class Outcome:
    """`best` is the best score before. `remark` is what this play unlocked or completed.
    `choices` lead on from here; the last is the main one."""

    play: Play
    best: int | None
    remark: str
    choices: list[Choice]


class ResultsScreen(Screen):
    def __init__(self, app: "App", outcome: Outcome) -> None:
        super().__init__(app)
        self._outcome, self._play = outcome, outcome.play
        self._activity = Activity(outcome.play.activity)
        self._stars_shown, self._opened = 0, app.clock()
        self.scenery = app.screen.scenery

    def enter(self) -> None:
        session = self.app.session
        self._undo_offered = session.can_undo_learning
        self._advice = timing_advice(self._play, session.profile) if session.profile else None
        *others, (label, action) = self._outcome.choices
        buttons = [Button(label, NEXT_BOX, action, primary=True)]
        buttons += [Button(words, (656, BACK_BOX[1], 240, 64), act) for words, act in others]
        if action != self.app.flow.home:
            buttons.append(Button("Home" if session.profile else "Quit", BACK_BOX, self.back))
        if self._advice:
            buttons.append(Button("Fit the timing", (1012, 484, 180, 40), self._take_advice))
        elif self._doubts_band():
            check = self.app.flow.band.check
            buttons.append(Button("Check the band", (1012, 484, 180, 40), check))
        if self._undo_offered:
            buttons.append(Button("Undo", (1092, 532, 100, 40), session.undo))
        self.menu.show(buttons, keep_focus=True)

    def back(self) -> None:
        self.app.flow.home()

    def _doubts_band(self) -> bool:
        """The duel is partly luck, and an assessment is meant to be hard."""
        play, session = self._play, self.app.session
        return (
            self._activity in (Activity.RHYTHM, Activity.BALLOON)
            and session.profile is not None
            and session.follows_cues
            and play.notes >= _FEWEST_NOTES
            and play.hits < _MANY_MISSED * play.notes
        )

    def _take_advice(self) -> None:
        session = self.app.session
        assert self._advice is not None
        session.change_profile(session.player.changed(**vars(self._advice)))
        self._outcome = replace(self._outcome, remark="The timing now fits how you move.")
        self.menu.show([])
        self.enter()

    def update(self, feed: Feed, elapsed: float) -> None:
        if self._undo_offered != self.app.session.can_undo_learning:
            self.enter()
        due = min(self._play.stars, int((self.app.clock() - self._opened) / _STAR_SECONDS))
        if due > self._stars_shown:
            self._stars_shown = due
            self.app.speaker.chime(_STAR_PITCHES[due - 1])

    def draw(self, canvas: Canvas) -> None:
        play, session, assessed = self._play, self.app.session, self._activity.is_assessment
        draw_heading(
            canvas, f"{play.title}: finished" if assessed else _PRAISE[play.stars], step=play.mark
        )
        canvas.box((64, 106, 500, 356), theme.PANEL, 28)
        self._draw_measures(canvas) if assessed else self._draw_score(canvas)
        canvas.box((588, 106, 628, 356), theme.PANEL, 28)
        self._draw_gestures(canvas)
        canvas.box((64, 476, 1152, 104), theme.PANEL)
        saved = "Saved to your results." if session.profile else "Played as a guest, so not saved."
        news = "Learning from your moves…" if session.learning else session.news
        lines = [(self._dose_words(), theme.AMBER, 910), (f"{saved} {news}", theme.CREAM, 990)]
        if self._advice:
            lines.insert(1, (self._advice.sentence(), theme.CREAM, 910))
        elif self._doubts_band():
            lines.insert(1, (_BAND_ADVICE, theme.CREAM, 910))
        for i, (words, colour, width) in enumerate(lines):
            y = 484 + 88 * (i + 0.5) / len(lines)
            canvas.text(words, (88, y), 21, colour, anchor="midleft", width=width)

    def _dose_words(self) -> str:
        count = self._play.repetitions
        return f"You made {count} move{'s' * (count != 1)}. {self._outcome.remark}"

    def _draw_score(self, canvas: Canvas) -> None:
        play, best = self._play, self._outcome.best
        step = f" · difficulty {play.difficulty:.0f}" if play.difficulty else ""
        canvas.text(play.title + step, (314, 140), 23, theme.MUTED, width=450)
        draw_stars(canvas, self._stars_shown, (314, 212), 96)
        canvas.title(f"{play.score:,}", (314, 300), 60, theme.AMBER)
        if best is not None:
            beaten = play.score > best
            words = "Your best yet!" if beaten else f"Your best is {best:,}"
            canvas.text(words, (314, 346), 21, theme.MINT if beaten else theme.MUTED)
        figures = [
            (f"{play.hits} of {play.notes}", _HITS[self._activity]),
            (f"{play.measures['best_streak']:.0f}", "in a row"),
        ]
        if self._activity is Activity.RHYTHM:
            figures.append((str(play.strays), f"extra move{'s' * (play.strays != 1)}"))
        for i, (figure, meaning) in enumerate(figures):
            x = 314 + 156 * (i - (len(figures) - 1) / 2)
            canvas.title(figure, (x, 396), 28, width=150)
            canvas.text(meaning, (x, 430), 19, theme.MUTED, width=150)

    def _draw_measures(self, canvas: Canvas) -> None:
        for i, name in enumerate(_ASSESSED[self._activity]):
            measure, y = MEASURES[name], 164 + 80 * i
            canvas.text(measure.title, (96, y), 24, anchor="midleft", width=240)
            shown = measure.words(self._play.measures.get(name))
            canvas.title(shown, (532, y), 32, theme.AMBER, anchor="midright", width=190)

    def _draw_gestures(self, canvas: Canvas) -> None:
        tokens = replace(self.tokens, keys=False)
        rows = list(self._play.gestures.items())[:_LISTED_GESTURES]
        height = min(84.0, 328 / max(1, len(rows)))
        most = max((tally.repetitions for _, tally in rows), default=0)
        for i, (gesture, tally) in enumerate(rows):
            y = 284 + height * (i + 0.5 - len(rows) / 2)
            tokens.draw(canvas, gesture, (652, y), height / 2 - 5)
            canvas.title(title(gesture), (708, y), 23, anchor="midleft", width=166)
            if tally.notes:
                share, words = tally.hits / tally.notes, f"{tally.hits} of {tally.notes}"
            else:
                share = tally.repetitions / max(1, most) * (self._activity is not Activity.RHYTHM)
                words = f"{tally.repetitions} move{'s' * (tally.repetitions != 1)}"
            colour = theme.gesture_colour(gesture, tokens.gestures)
            canvas.bar((884, y - 9, 180, 18), share, colour, theme.FAINT)
            canvas.text(words, (1188, y), 22, anchor="midright", width=112)
        if not rows:
            canvas.text("No moves were recognised.", (902, 284), 24, theme.MUTED)
