"""Trying the gestures live, beside the verdict on a calibration if there is one."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

from calibration.procedure.cues import Cue
from calibration.procedure.verdict import Verdict
from calibration.profiles.records import Reach
from game.session.live_stream import LiveStream
from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.screen import Action, Context, GestureUse, Screen
from game.ui.widgets.button import Button, by_gesture
from game.ui.widgets.icons import LiveHand
from game.ui.widgets.layout import NEXT_BOX, back_button, draw_heading
from gestures.recognition.events import Feed
from gestures.vocabulary import title

_DEMONSTRATION_SECONDS = 2.6
_LIST_TOP, _LIST_HEIGHT = 130, 340
_SECOND_BOX = (NEXT_BOX[0] - 240, NEXT_BOX[1], 220, NEXT_BOX[3])


@dataclass(frozen=True)
class Review:
    """The verdict on a new calibration, and what can be done about it."""

    verdict: Verdict
    calibrate_again: Action
    redo: Callable[[str], None]
    drop: Callable[[str], None]
    was_on_the_beat: bool


class TryItScreen(Screen):
    gesture_use = GestureUse.TRYING

    def __init__(
        self,
        context: Context,
        stream: LiveStream,
        play: Action,
        home: Action,
        review: Review | None = None,
    ) -> None:
        super().__init__(context, home)
        assert stream.model is not None
        self.gestures = stream.model.gestures
        self._stream, self._play, self._review = stream, play, review
        self._verdict = review.verdict if review else None
        is_doubtful = self._verdict and (self._verdict.has_failed or self._verdict.doubtful)
        self.prompts = ("try_again" if is_doubtful else "try_it",)
        self._hand = LiveHand()
        self._row = min(76.0, _LIST_HEIGHT / len(self.gestures))
        self._shown, self._next_at = 0, 0.0

    def enter(self) -> None:
        review, verdict = self._review, self._verdict
        # The primary button is the one that helps: playing only once the gestures work.
        has_failed = verdict is not None and verdict.has_failed
        to_redo = verdict.doubtful[:1] if verdict and not has_failed else []
        is_ready = not (has_failed or to_redo)
        buttons = [back_button(self.back, "Home")]
        if review and has_failed:
            again = by_gesture(review.calibrate_again, Reach.SETTINGS)
            buttons += [
                Button("Play anyway", _SECOND_BOX, by_gesture(self._play)),
                Button("Calibrate again", NEXT_BOX, again, primary=True),
            ]
        else:
            label = "Play" if is_ready else "Play anyway"
            buttons.append(Button(label, NEXT_BOX, by_gesture(self._play), primary=is_ready))
        self.menu.show(buttons + (self._row_buttons(review, to_redo) if review else []))

    def _row_buttons(self, review: Review, to_redo: Sequence[str]) -> list[Button]:
        buttons = []
        for i, gesture in enumerate(self.gestures):
            height = min(44.0, self._row - 8)
            y = self._middle(i) - height / 2
            redo = by_gesture(partial(review.redo, gesture), Reach.SETTINGS)
            buttons.append(Button("Redo", (1000, y, 90, height), redo, primary=gesture in to_redo))
            if len(self.gestures) > 1:
                drop = partial(review.drop, gesture)
                buttons.append(Button("Drop", (1102, y, 90, height), drop))
        return buttons

    def leave(self) -> None:
        self._stream.show_cues([])

    def update(self, feed: Feed, elapsed: float) -> None:
        stream, now = self._stream, self.context.clock()
        self._hand.update(stream.latest, elapsed)
        if now >= self._next_at:  # the simulated player tries each gesture in turn
            gesture = self.gestures[self._shown % len(self.gestures)]
            stream.show_cues([Cue(gesture, now + 0.5, now + 2.0)])
            self._shown, self._next_at = self._shown + 1, now + _DEMONSTRATION_SECONDS

    def _middle(self, row: int) -> float:
        return _LIST_TOP + _LIST_HEIGHT / 2 + self._row * (row + 0.5 - len(self.gestures) / 2)

    def draw(self, canvas: Canvas) -> None:
        draw_heading(canvas, "Try it: make each gesture")
        canvas.box((64, 112, 380, 466), theme.PANEL, 28)
        self._hand.draw(canvas, self.context.icons, (254, 284), 136)
        self._hand.draw_caption(canvas, (104, 466), 300)
        canvas.box((468, 112, 748, 466), theme.PANEL, 28)
        for i, gesture in enumerate(self.gestures):
            self._draw_row(canvas, gesture, self._middle(i))
        if self._verdict is not None:
            self._draw_verdict(canvas, self._verdict)

    def _draw_row(self, canvas: Canvas, gesture: str, y: float) -> None:
        if self._stream.latest.gesture == gesture:
            width = 504 if self._verdict else 716
            canvas.box((484, y - self._row / 2, width, self._row), theme.RAISED_FOCUS, 16)
        self.context.icons.draw(canvas, gesture, (528, y), self._row / 2 - 6)
        canvas.title(title(gesture), (580, y), 23, anchor="midleft", width=176)
        if self._verdict is not None:
            recognised, tried = self._verdict.scores[gesture]
            doubtful = gesture in self._verdict.doubtful
            colour = theme.CORAL if doubtful else theme.MINT
            canvas.circle((780, y), 12, colour)
            canvas.icon("warning" if doubtful else "tick", (780, y), 17, theme.INK)
            canvas.text(
                f"{recognised} of {tried} recognised",
                (800, y),
                21,
                colour,
                anchor="midleft",
                width=180,
            )

    def _draw_verdict(self, canvas: Canvas, verdict: Verdict) -> None:
        clear = (
            "every gesture is easy to tell apart"
            if self.gestures[1:]
            else "it stands out from rest"
        )
        lines = verdict.problems[:2] or [f"All clear: {clear}."]
        if verdict.has_failed:
            lines = [
                "Too few of your moves were recognised. If letting go is slow, try My own pace."
                if self._review and self._review.was_on_the_beat
                else "Too few of your moves were recognised.",
                "Check that the band is snug on bare skin, and calibrate again."
                if self._stream.source.sensor.is_ring
                else "Check that each sensor is on its muscle, and calibrate again.",
            ]
        for row, line in enumerate(lines):
            y = 506 + 28 * (row - (len(lines) - 1) / 2)
            canvas.text(
                line, (842, y), 23, theme.AMBER if verdict.problems else theme.MINT, width=710
            )
        method = "Tested on repetitions kept out of training."
        if verdict.slips:
            method += f" {verdict.slips} that looked like a slip left out."
        if self._stream.simulated:
            method += " Simulated."
        canvas.text(method, (842, 554), 18, theme.MUTED, width=710)
