"""How a level, game or assessment went."""

import math
from dataclasses import dataclass, field, replace

from calibration.profiles.plays import SONGS, Play
from calibration.profiles.records import Reach
from game.activities.base.causes import Cause
from game.activities.base.game import Game
from game.activities.base.play_screen import Staging
from game.activities.celebration import PANEL, Celebration, Mood
from game.activities.timing_advice import timing_advice
from game.session.live_model import LiveModel
from game.session.player import Player
from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.notice_screen import Choice
from game.ui.screen import Action, Context, Screen
from game.ui.widgets.button import Button, QuietButton, by_gesture
from game.ui.widgets.icons import GestureIcons
from game.ui.widgets.layout import BACK_BOX, NEXT_BOX, back_button, draw_heading
from gestures.recognition.events import Feed
from gestures.vocabulary import title

_PRAISE = ("Every move counts!", "Good effort!", "Well played!", "Brilliant!")
_HEADINGS = {Mood.NO_MOVES: "No moves came through", Mood.TOGETHER: "You did it together!"}
_PROMPTS = {
    Mood.NO_MOVES: "no_moves",
    Mood.TRIED: "every_move",
    Mood.TOGETHER: "well_done_together",
    Mood.DID_WELL: "well_done",
}
_FIGURES = (820, PANEL[1], 396, PANEL[3])
_LEFT, _RIGHT = 844, 1192  # of the figures
_OWN_MEASURES = 2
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
    Cause.FLAILING: "There were many extra moves. Make only those asked for, and rest in between.",
    Cause.NO_MOVEMENT: "Hardly any movement was felt. If you moved, try a quicker Sensitivity.",
}
_IF_PLANNED = {
    Cause.FAINT: "Your moves were too faint to count. Ask your therapist about the Sensitivity.",
    Cause.NO_MOVEMENT: "Hardly any movement was felt. If you moved, tell your therapist.",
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
    staging: Staging = field(default_factory=Staging)


class ResultsScreen(Screen):
    def __init__(
        self, context: Context, outcome: Outcome, player: Player, model: LiveModel, home: Action
    ) -> None:
        super().__init__(context, home)
        self._outcome, self._play = outcome, outcome.play
        self._game, self._player, self._model = outcome.game, player, model
        self._celebration = Celebration(outcome.play, outcome.staging)
        self._offers_waiting = (
            outcome.cause is not None
            and outcome.game.id == SONGS
            and not player.profile.notes_wait
            and player.plan.notes_wait is None
        )
        self._advices = _ADVICE if player.plan.sensitivity is None else _ADVICE | _IF_PLANNED
        self.scenery = outcome.scenery
        mood = self._celebration.mood
        ends_well = outcome.ends_the_day and mood is not Mood.NO_MOVES
        self.prompts = ("done_for_today" if ends_well else _PROMPTS[mood],)
        self._celebration.warm_up(context.canvas)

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
            buttons.append(QuietButton("Fit the timing", (1012, 490, 180, 40), fit))
        elif check := self._band_check():
            buttons.append(
                Button(f"Check the {self._outcome.worn}", (972, 490, 220, 40), by_gesture(check))
            )
        if self._offers_waiting:
            # It only makes play gentler, and a second press undoes it, so any gesture may press it.
            box, is_on = (264, BACK_BOX[1], 372, 64), self._player.profile.notes_wait
            switch = by_gesture(self._switch_waiting)
            buttons.append(Button("Notes wait for me", box, switch, chosen=is_on))
        if self._undo_offered:
            undo = by_gesture(self._model.undo, Reach.SETTINGS)
            buttons.append(QuietButton("Undo", (1092, 536, 100, 40), undo))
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

    def _switch_waiting(self) -> None:
        self._player.change(notes_wait=not self._player.profile.notes_wait)
        if self._player.profile.notes_wait:
            self._confirm("From now on, each note waits for you. Settings can turn that off.")
        else:
            self._confirm("Notes will come with the music, as before.")

    def _confirm(self, remark: str) -> None:
        self._outcome = replace(self._outcome, remark=remark)
        self.menu.show([])  # so that the main button has the focus again
        self.enter()

    def update(self, feed: Feed, elapsed: float) -> None:
        self._model.take_learnt()
        if self._undo_offered != self._model.can_undo_learning:
            self.enter()
        if not self._game.is_assessment:
            self._celebration.update(elapsed, self.context.speaker)

    def draw(self, canvas: Canvas) -> None:
        play, icons = self._play, replace(self.context.icons, keys=False)
        canvas.box(_FIGURES, theme.PANEL, 28)
        if self._game.is_assessment:
            draw_heading(canvas, f"{play.title}: finished", step=play.mark)
            self._draw_measures(canvas)
            self._draw_gestures(canvas, icons, PANEL[1] + 16)
        else:
            heading = _HEADINGS.get(self._celebration.mood, _PRAISE[play.stars])
            draw_heading(canvas, heading, step=play.mark)
            self._celebration.draw(canvas, icons)
            self._draw_gestures(canvas, icons, self._draw_figures(canvas))
        canvas.box((64, 484, 1152, 98), theme.PANEL)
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
            width = 870 if self._band_check() else 1104
            lines.insert(1, (self._advices[cause].format(self._outcome.worn), theme.CREAM, width))
        for i, (words, colour, width) in enumerate(lines):
            y = 490 + 86 * (i + 0.5) / len(lines)
            canvas.text(words, (88, y), 21, colour, anchor="midleft", width=width)

    def _dose_words(self) -> str:
        if not self._play.repetitions:
            return self._outcome.remark
        return f"You made {_moves(self._play.repetitions)}. {self._outcome.remark}"

    def _figures(self) -> list[tuple[str, str]]:
        """Each one's meaning and value, the chief one first."""
        play, measures = self._play, self._play.measures
        if "partner_notes" in measures:
            hits = play.hits + measures["partner_hits"]
            notes = play.notes + measures["partner_notes"]
            return [("notes hit together", f"{hits:.0f} of {notes:.0f}")]
        groups = self._game.measures if self._game.tune else ()
        own = [each for group in groups for panel in group.panels.values() for each in panel]
        taken = [each for each in own if each.name in measures][:_OWN_MEASURES]
        figures = [(self._game.hits, f"{play.hits} of {play.notes}")]
        figures += [(each.title, each.words(measures[each.name])) for each in taken]
        figures.append(("in a row", f"{measures['best_streak']:.0f}"))
        if self._game.id == SONGS:
            figures.append(("extra move" if play.strays == 1 else "extra moves", str(play.strays)))
        return figures

    def _draw_figures(self, canvas: Canvas) -> float:
        """Returns the y below them."""
        play, best, width = self._play, self._outcome.best, _RIGHT - _LEFT
        step = f" · difficulty {play.difficulty:.0f}" if play.difficulty else ""
        canvas.text(play.title + step, (_LEFT, 128), 20, theme.MUTED, anchor="midleft", width=width)
        canvas.title(f"{play.score:,}", (_LEFT, 170), 40, theme.AMBER, anchor="midleft", width=150)
        words, colour = "Just for fun" if play.is_beyond_plan else "", theme.MUTED
        if best is not None and play.score > best:
            words, colour = "Your best yet!", theme.MINT
        elif best:
            words = f"Your best is {best:,}"
        canvas.text(words, (_RIGHT, 172), 20, colour, anchor="midright", width=190)
        y = 214.0
        for meaning, figure in self._figures():
            canvas.title(figure, (_LEFT + 112, y), 23, anchor="midright", width=112)
            canvas.text(meaning, (_LEFT + 126, y), 20, theme.MUTED, anchor="midleft", width=230)
            y += 31
        canvas.box((_LEFT, y - 6, width, 1), theme.FAINT, 0)
        return y

    def _draw_measures(self, canvas: Canvas) -> None:
        canvas.box(PANEL, theme.PANEL, 28)
        for i, measure in enumerate(self._game.assesses):
            y = 164 + 80 * i
            canvas.text(measure.title, (104, y), 28, anchor="midleft", width=400)
            shown = measure.words(self._play.measures.get(measure.name))
            canvas.title(shown, (764, y), 36, theme.AMBER, anchor="midright", width=240)

    def _draw_gestures(self, canvas: Canvas, icons: GestureIcons, top: float) -> None:
        """In two columns, where they would not fit in one."""
        rows, room = list(self._play.gestures.items())[:_LISTED_GESTURES], 462 - top
        columns = 1 if 32 * len(rows) <= room else 2
        height = min(52.0, room / max(1, math.ceil(len(rows) / columns)))
        width = (_RIGHT - _LEFT + 24) / columns
        for i, (gesture, tally) in enumerate(rows):
            x, y = _LEFT + width * (i % columns), top + height * (i // columns + 0.5)
            radius, size, half = height // 2 - 3, 23 - 3 * columns, (width - height - 30) / 2
            icons.draw(canvas, gesture, (x + radius, y), radius)
            canvas.text(title(gesture), (x + height, y), size, anchor="midleft", width=half)
            words = f"{tally.hits} of {tally.notes}" if tally.notes else _moves(tally.repetitions)
            canvas.text(words, (x + width - 24, y), size, anchor="midright", width=half)


def _moves(count: int) -> str:
    return "1 move" if count == 1 else f"{count} moves"
