"""A lesson, decoded from the muscles alone, and how it went."""

from functools import partial
from typing import TYPE_CHECKING

from calibration.profiles.plays import Play, key_success
from game.typing.base_screen import TypingScreen
from game.typing.keyboard_drawing import draw_keyboard, draw_line, heat_marks
from game.typing.lessons import LESSONS
from game.typing.practice import Practice
from game.typing.signal import LiveKeys
from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.screen import Screen
from game.ui.widgets.button import Button
from game.ui.widgets.layout import BACK_BOX, NEXT_BOX, draw_heading, draw_stars
from gestures.recognition.events import Feed
from gestures.recordings.keys import key_named
from gestures.typing.model import TypingModel

if TYPE_CHECKING:
    from game.app.app import App

_SHOWN_LETTERS = 52
_PERFORMER_PATIENCE_SECONDS = 2.0


class PracticeScreen(TypingScreen):
    """A demonstration is not saved."""

    def __init__(
        self,
        app: "App",
        number: int,
        model: TypingModel,
        lines: list[str],
        usable: str,
        *,
        demonstration: bool,
    ) -> None:
        super().__init__(app, slow=model.method == "armin", demonstration=demonstration)
        self.practice, self._decode = Practice(lines), LiveKeys(model)
        self._number, self._usable, self._is_kept = number, usable, not demonstration
        self._performed = -1
        self.menu.show(
            [
                Button("Stop", BACK_BOX, self.back),
                Button("Next line", NEXT_BOX, self.practice.end_line),
            ]
        )

    def leave(self) -> None:
        """What was typed counts, also in a lesson that is left."""
        if not self.practice.finished:
            self.practice.end_line()
            self._keep(self._summary(completed=False))

    def update(self, feed: Feed, elapsed: float) -> None:
        practice, now = self.practice, self.app.clock()
        if not practice.finished:
            practice.update(self._decode(self.signal.chunks(feed), now), now)
        if practice.finished:
            self._keep(play := self._summary(completed=True))
            again = self.app.flow.typing.lesson if self._is_kept else None
            self.app.show(
                TypingResultsScreen(
                    self.app, play, self._usable, again and partial(again, self._number)
                )
            )
        elif self.performs and self._performed != practice.number:
            self._performed = practice.number
            self.signal.perform(practice.line)
        elif self.performs and now > self.signal.busy_until + _PERFORMER_PATIENCE_SECONDS:
            practice.end_line()

    def draw(self, canvas: Canvas) -> None:
        practice, place = self.practice, self.practice.position
        count = f"Line {min(practice.number + 1, len(practice.lines))} of {len(practice.lines)}."
        heading = LESSONS[self._number].title if self._is_kept else "A simulated typist"
        draw_heading(
            canvas, heading, f"{count} The lower text is read from muscle signals alone.", self.mark
        )
        canvas.box((64, 140, 1152, 156), theme.PANEL, 24)
        draw_line(canvas, practice.line, 184, place, practice.wrong_places())
        shown = practice.text[-_SHOWN_LETTERS:].replace("\n", " ")
        canvas.text(f"{shown}|", (100, 254), 34, theme.AMBER, anchor="midleft", width=1090)
        draw_keyboard(canvas, self._usable, practice.line[place : place + 1])
        if practice.asked:
            figures = f"{practice.words_a_minute:.0f} words a minute, {practice.accuracy:.0%} right"
            canvas.title(figures, (580, 628), 25, width=620)

    def _summary(self, *, completed: bool) -> Play:
        now, kind, title = (
            self.app.store.now(),
            self.signal.source.kind,
            LESSONS[self._number].title,
        )
        return self.practice.summary(now, str(self._number + 1), title, kind, completed=completed)

    def _keep(self, play: Play) -> None:
        if self._is_kept and play.notes:
            self.app.session.history.add(play)


class TypingResultsScreen(Screen):
    def __init__(self, app: "App", play: Play, usable: str, again: "partial[None] | None") -> None:
        super().__init__(app)
        self._play, self._usable = play, usable
        self._remark = "Saved to your results." if again else "A demonstration, so not saved."
        buttons = [Button("Typing", BACK_BOX, self.back, primary=again is None)]
        self.menu.show(
            buttons + ([Button("Again", NEXT_BOX, again, primary=True)] if again else [])
        )

    def back(self) -> None:
        self.app.flow.typing.home()

    def draw(self, canvas: Canvas) -> None:
        play = self._play
        draw_heading(
            canvas,
            play.title,
            f"{self._remark} Each key shows how often it came out right.",
            play.mark,
        )
        canvas.box((64, 140, 1152, 156), theme.PANEL, 24)
        draw_stars(canvas, play.stars, (280, 218), 84)
        figures = (
            (f"{play.measures['words_a_minute']:.0f}", "words a minute"),
            (f"{play.measures['typing_accuracy']:.0%}", "of characters right"),
        )
        for i, (figure, meaning) in enumerate(figures):
            canvas.title(figure, (660 + 330 * i, 200), 60, theme.AMBER)
            canvas.text(meaning, (660 + 330 * i, 256), 22, theme.MUTED)
        success = {key_named(name) or "": share for name, share in key_success([play]).items()}
        draw_keyboard(canvas, self._usable, marks=heat_marks(success))
