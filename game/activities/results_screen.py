"""How a level, game or assessment went."""

from dataclasses import dataclass, replace

from calibration.profiles.plays import SONGS, Play
from calibration.profiles.records import Reach
from game.activities.base.causes import Cause
from game.activities.base.game import Game
from game.activities.timing_advice import timing_advice
from game.session.live_model import LiveModel
from game.session.player import Player
from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.notice_screen import Choice
from game.ui.screen import Action, Context, Screen
from game.ui.widgets.button import Button, by_gesture
from game.ui.widgets.layout import BACK_BOX, NEXT_BOX, back_button, draw_heading, draw_stars
from gestures.recognition.events import Feed
from gestures.vocabulary import title

_PRAISE = ("You made it to the end!", "Good effort!", "Well played!", "Brilliant!")
_STAR_SECONDS = 0.35
_STAR_PITCHES = (79, 84, 88)
_LISTED_GESTURES = 8
_NOTABLE_LOSS_SECONDS = 1.5
_LOSS = "The signal was lost for {:.0f} seconds, which did not count against you."
# The braces take what is worn. Where a sentence has them, its check is offered.
_ADVICE = {
    Cause.FAULTY_SENSOR: "Part of the signal was bad. A quick check of the {} may help.",
    Cause.TENSE: "Your arm stayed tense, which hid your moves. Rest a little, and let it go loose.",
    Cause.LATE: "The notes came too fast for your moves.",
    Cause.EARLY: "Your moves came too early. Wait until each note reaches the line.",
    Cause.FAINT: "Your moves were too faint to count. Try a quicker Sensitivity in Settings.",
    Cause.UNRECOGNISED: "You moved, but it was not recognised. A quick check of the {} may help.",
    Cause.WRONG_GESTURE: (
        "Other gestures came out. A quick check of the {} may help, if yours were right."
    ),
    Cause.NOT_HELD: "You caught the long notes. Keep each one steady until its tail has run out.",
    Cause.FLAILING: "There were many extra moves. Make one for each note, and rest in between.",
    Cause.NO_MOVEMENT: "Hardly any movement was felt. If you moved, try a quicker Sensitivity.",
}


@dataclass(frozen=True)
class Outcome:
    """`best` is the best score before. `remark` is what this play unlocked or completed.
    `choices` lead on from here; the last is the main one. `cause` is why many were missed.
    `check_band` is offered if that may be the sensors, and `worn` is what it checks."""

    game: Game
    play: Play
    best: int | None
    remark: str
    choices: list[Choice]
    scenery: str
    check_band: Action | None = None
    ends_the_day: bool = False
    worn: str = "band"
    cause: Cause | None = None


class ResultsScreen(Screen):
    def __init__(
        self, context: Context, outcome: Outcome, player: Player, model: LiveModel, home: Action
    ) -> None:
        super().__init__(context, home)
        self._outcome, self._play = outcome, outcome.play
        self._game, self._player, self._model = outcome.game, player, model
        self._stars_shown, self._opened = 0, context.clock()
        self.scenery = outcome.scenery
        self.prompts = ("done_for_today" if outcome.ends_the_day else "well_done",)

    def enter(self) -> None:
        self._undo_offered = self._model.can_undo_learning
        is_timing = self._outcome.cause in (None, Cause.LATE, Cause.EARLY)
        may_advise = is_timing and not (self._player.is_guest or self._has_lost_signal)
        self._advice = timing_advice(self._play, self._player.profile) if may_advise else None
        *others, (label, action) = self._outcome.choices
        buttons = [Button(label, NEXT_BOX, action, primary=True)]
        buttons += [Button(words, (656, BACK_BOX[1], 240, 64), act) for words, act in others]
        if action != by_gesture(self.back):
            buttons.append(back_button(self.back, "Quit" if self._player.is_guest else "Home"))
        if self._advice:
            fit = by_gesture(self._take_advice, Reach.SETTINGS)
            buttons.append(Button("Fit the timing", (1012, 484, 180, 40), fit))
        elif check := self._band_check():
            buttons.append(
                Button(f"Check the {self._outcome.worn}", (982, 484, 210, 40), by_gesture(check))
            )
        if self._outcome.cause and self._game.id == SONGS and not self._player.profile.notes_wait:
            wait = by_gesture(self._let_notes_wait, Reach.SETTINGS)
            buttons.append(Button("Notes wait for me", (326, BACK_BOX[1], 310, 64), wait))
        if self._undo_offered:
            buttons.append(
                Button("Undo", (1092, 532, 100, 40), by_gesture(self._model.undo, Reach.SETTINGS))
            )
        self.menu.show(buttons, keep_focus=True)

    @property
    def _has_lost_signal(self) -> bool:
        return self._play.measures.get("lost_signal", 0) >= _NOTABLE_LOSS_SECONDS

    def _band_check(self) -> Action | None:
        cause = self._outcome.cause
        return self._outcome.check_band if cause and "{}" in _ADVICE[cause] else None

    def _take_advice(self) -> None:
        assert self._advice is not None
        self._player.change(**vars(self._advice))
        self._confirm("The timing now fits how you move.")

    def _let_notes_wait(self) -> None:
        self._player.change(notes_wait=True)
        self._confirm("From now on, each note waits for you. Settings can turn that off.")

    def _confirm(self, remark: str) -> None:
        self._outcome = replace(self._outcome, remark=remark)
        self.menu.show([])
        self.enter()

    def update(self, feed: Feed, elapsed: float) -> None:
        self._model.take_learnt()
        if self._undo_offered != self._model.can_undo_learning:
            self.enter()
        due = min(self._play.stars, int((self.context.clock() - self._opened) / _STAR_SECONDS))
        if due > self._stars_shown:
            self._stars_shown = due
            self.context.speaker.chime(_STAR_PITCHES[due - 1])

    def draw(self, canvas: Canvas) -> None:
        play, assessed = self._play, self._game.is_assessment
        draw_heading(
            canvas, f"{play.title}: finished" if assessed else _PRAISE[play.stars], step=play.mark
        )
        canvas.box((64, 106, 500, 356), theme.PANEL, 28)
        if assessed:
            self._draw_measures(canvas)
        else:
            self._draw_score(canvas)
        canvas.box((588, 106, 628, 356), theme.PANEL, 28)
        self._draw_gestures(canvas)
        canvas.box((64, 476, 1152, 104), theme.PANEL)
        saved = (
            "Played as a guest, so not saved."
            if self._player.is_guest
            else "Saved to your results."
        )
        news = "Learning from your moves…" if self._model.learning else self._model.news
        lines = [(self._dose_words(), theme.AMBER, 910), (f"{saved} {news}", theme.CREAM, 990)]
        if self._advice:
            lines.insert(1, (self._advice.sentence(), theme.CREAM, 910))
        elif self._has_lost_signal:
            lines.insert(1, (_LOSS.format(play.measures["lost_signal"]), theme.CREAM, 880))
        elif cause := self._outcome.cause:
            width = 880 if self._band_check() else 1104
            lines.insert(1, (_ADVICE[cause].format(self._outcome.worn), theme.CREAM, width))
        for i, (words, colour, width) in enumerate(lines):
            y = 484 + 88 * (i + 0.5) / len(lines)
            canvas.text(words, (88, y), 21, colour, anchor="midleft", width=width)

    def _dose_words(self) -> str:
        return f"You made {_moves(self._play.repetitions)}. {self._outcome.remark}"

    def _draw_score(self, canvas: Canvas) -> None:
        play, best = self._play, self._outcome.best
        step = f" · difficulty {play.difficulty:.0f}" if play.difficulty else ""
        canvas.text(play.title + step, (314, 140), 23, theme.MUTED, width=450)
        if play.is_beyond_plan:
            canvas.title("Just for fun", (314, 212), 44, width=450)
        else:
            draw_stars(canvas, self._stars_shown, (314, 212), 96)
        canvas.title(f"{play.score:,}", (314, 300), 60, theme.AMBER)
        if best is not None:
            beaten = play.score > best
            words = "Your best yet!" if beaten else f"Your best is {best:,}"
            canvas.text(words, (314, 346), 21, theme.MINT if beaten else theme.MUTED)
        figures = [
            (f"{play.hits} of {play.notes}", self._game.hits),
            (f"{play.measures['best_streak']:.0f}", "in a row"),
        ]
        if self._game.id == SONGS:
            figures.append((str(play.strays), "extra move" if play.strays == 1 else "extra moves"))
        for i, (figure, meaning) in enumerate(figures):
            x = 314 + 156 * (i - (len(figures) - 1) / 2)
            canvas.title(figure, (x, 396), 28, width=150)
            canvas.text(meaning, (x, 430), 19, theme.MUTED, width=150)

    def _draw_measures(self, canvas: Canvas) -> None:
        for i, measure in enumerate(self._game.assesses):
            y = 164 + 80 * i
            canvas.text(measure.title, (96, y), 24, anchor="midleft", width=240)
            shown = measure.words(self._play.measures.get(measure.name))
            canvas.title(shown, (532, y), 32, theme.AMBER, anchor="midright", width=190)

    def _draw_gestures(self, canvas: Canvas) -> None:
        icons = replace(self.context.icons, keys=False)
        rows = list(self._play.gestures.items())[:_LISTED_GESTURES]
        height = min(84.0, 328 / max(1, len(rows)))
        most = max((tally.repetitions for _, tally in rows), default=0)
        for i, (gesture, tally) in enumerate(rows):
            y = 284 + height * (i + 0.5 - len(rows) / 2)
            icons.draw(canvas, gesture, (652, y), height / 2 - 5)
            canvas.title(title(gesture), (708, y), 23, anchor="midleft", width=166)
            if tally.notes:
                share, words = tally.hits / tally.notes, f"{tally.hits} of {tally.notes}"
            else:
                share = 0.0 if self._game.id == SONGS else tally.repetitions / max(1, most)
                words = _moves(tally.repetitions)
            colour = theme.gesture_colour(gesture, icons.gestures)
            canvas.bar((884, y - 9, 180, 18), share, colour, theme.FAINT)
            canvas.text(words, (1188, y), 22, anchor="midright", width=112)
        if not rows:
            canvas.text("No moves were recognised.", (902, 284), 24, theme.MUTED)


def _moves(count: int) -> str:
    return "1 move" if count == 1 else f"{count} moves"
