"""A lesson, decoded from the muscles alone."""

from collections.abc import Callable

from calibration.procedure.recorder import Recorder
from calibration.profiles.plays import Play
from game.typing.base_screen import LiveKeys, TypingHost, TypingScreen
from game.typing.keyboard_drawing import draw_keyboard, draw_line
from game.typing.lessons import LESSONS
from game.typing.practice import Practice
from game.typing.results_screen import TypingResultsScreen
from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.screen import Action, Context
from game.ui.widgets.button import Button, by_gesture
from game.ui.widgets.layout import NEXT_BOX, back_button, draw_heading
from gestures.recognition.events import Feed
from gestures.recordings.recording import Recording
from gestures.signal.chunk import Chunk
from gestures.typing.model import TypingModel

_SHOWN_LETTERS = 52
_LONGEST_LINE_SECONDS = 180.0
_PERFORMER_PATIENCE_SECONDS = 2.0


class PracticeScreen(TypingScreen):
    """With no way to go `again`, it is a demonstration, and is not saved."""

    def __init__(
        self,
        context: Context,
        host: TypingHost,
        number: int,
        model: TypingModel,
        lines: list[str],
        usable: str,
        again: Action | None,
        learn: Callable[[list[tuple[str, Recording]]], None] = lambda lines: None,
    ) -> None:
        super().__init__(context, host, slow=model.method == "armin", demonstration=again is None)
        self.practice, self._decode = Practice(lines), LiveKeys(model)
        self._number, self._usable, self._again = number, usable, again
        self._performed = -1
        self._learn, self._typed_lines = learn, list[tuple[str, Recording]]()
        self._recorded, self._is_whole = 0, True
        self.menu.show(
            [
                back_button(self.back, "Stop"),
                Button("Next line", NEXT_BOX, by_gesture(self.practice.end_line)),
            ]
        )

    def leave(self) -> None:
        """What was typed counts, also in a lesson that is left."""
        if not self.practice.finished:
            self.practice.stop()
            self._keep(self._summary(completed=False))

    def update(self, feed: Feed, elapsed: float) -> None:
        practice, now = self.practice, self.context.clock()
        if not practice.finished:
            chunks = self.chunks(feed)
            self._record(chunks)
            practice.update(self._decode(chunks, now), now)
        if practice.finished:
            self._record([])
            self._learn(self._typed_lines)
            self._keep(play := self._summary(completed=True))
            TypingResultsScreen(self.context, play, self._usable, self._again, self.back).show()
        elif self.performs and self._performed != practice.number:
            self._performed = practice.number
            self.perform(practice.line)
        elif self.performs and now > self.busy_until + _PERFORMER_PATIENCE_SECONDS:
            practice.end_line()

    def draw(self, canvas: Canvas) -> None:
        practice, place = self.practice, self.practice.position
        count = f"Line {min(practice.number + 1, len(practice.lines))} of {len(practice.lines)}."
        heading = LESSONS[self._number].title if self._again else "A simulated typist"
        draw_heading(
            canvas, heading, f"{count} The lower text is read from muscle signals alone.", self.mark
        )
        canvas.box((64, 140, 1152, 156), theme.PANEL, 24)
        draw_line(canvas, practice.line, 184, place, practice.wrong_places())
        shown = practice.text[-_SHOWN_LETTERS:].replace("\n", " ")
        if warning := self._decode.warning:
            canvas.text(warning, (100, 254), 23, theme.CORAL, anchor="midleft", width=1090)
        else:
            canvas.text(f"{shown}|", (100, 254), 34, theme.AMBER, anchor="midleft", width=1090)
        draw_keyboard(canvas, self._usable, practice.line[place : place + 1])
        if practice.asked:
            figures = f"{practice.words_a_minute:.0f} words a minute, {practice.accuracy:.0%} right"
            canvas.title(figures, (580, 628), 25, width=620)

    def _record(self, chunks: list[Chunk]) -> None:
        """Each line's signal, unless it has a break."""
        if self._recorded != self.practice.number:
            if self._is_whole and len(signal := self.recorder.typing([])):
                self._typed_lines.append((self.practice.lines[self._recorded], signal))
            self._recorded, self._is_whole = self.practice.number, True
            self.recorder = Recorder(self.source.sensor)
        for chunk in chunks:
            self._is_whole &= not chunk.after_gap and self.recorder.seconds < _LONGEST_LINE_SECONDS
            if self._is_whole:
                self.recorder.add(chunk)

    def _summary(self, *, completed: bool) -> Play:
        now, title = self.host.player.now(), LESSONS[self._number].title
        kind = self.source.origin
        return self.practice.summary(now, str(self._number + 1), title, kind, completed=completed)

    def _keep(self, play: Play) -> None:
        if self._again and play.notes:
            self.host.player.history.add(play)
