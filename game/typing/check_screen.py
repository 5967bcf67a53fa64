"""Finding how the band sits today, from a few taps on the home keys."""

from calibration.procedure.cues import STALL_SECONDS
from calibration.procedure.recorder import Recorder
from game.typing.base_screen import TypingHost, TypingScreen
from game.typing.keyboard_drawing import draw_keyboard, draw_line
from game.typing.lessons import checking_line
from game.typing.trainer import TypingTrainer
from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.screen import Action, Context
from game.ui.widgets.button import Button, by_gesture
from game.ui.widgets.layout import BACK_BOX, NEXT_BOX, back_button, draw_heading
from gestures.errors import FlexbeatError
from gestures.recognition.events import Feed

CUE_SECONDS = 1.5
_READY_SECONDS = 3.0
_REACTION_SECONDS = 0.6  # of the simulated typist


class TypingCheckScreen(TypingScreen):
    """The taps are cued, so it needs no keyboard and logs no key."""

    def __init__(
        self, context: Context, host: TypingHost, trainer: TypingTrainer, then: Action
    ) -> None:
        assert trainer.model is not None
        super().__init__(context, host, slow=trainer.model.method == "armin")
        self._trainer, self._then = trainer, then
        self._line = checking_line("".join(k for k in trainer.keys if k in trainer.model.keys))
        self._verdict = ""
        self._begin()

    def update(self, feed: Feed, elapsed: float) -> None:
        chunks = self.chunks(feed)
        if self._verdict:
            return
        if elapsed > STALL_SECONDS or not self.record(chunks):
            self._begin()  # its taps would have no signal, or were never shown
            return
        if self.context.clock() > self._cues[-1][0] + CUE_SECONDS + 0.2:
            self._finish()

    def draw(self, canvas: Canvas) -> None:
        how = "Tap each key when it lights up, on your keyboard or on the table."
        draw_heading(canvas, "Checking how the band sits", how, self.mark)
        canvas.box((64, 140, 1152, 156), theme.PANEL, 24)
        cued = sum(time <= self.context.clock() for time, _ in self._cues)
        place = len(self._line) if self._verdict else max(0, cued - 1)
        draw_line(canvas, self._line, 196, place)
        words = (
            f"Tap {cued} of {len(self._line)}." if cued else "Rest your fingers on the home keys."
        )
        colour = theme.MINT if self._verdict else theme.MUTED
        canvas.text(self._verdict or words, (96, 262), 22, colour, anchor="midleft", width=1090)
        draw_keyboard(canvas, self._trainer.keys, self._line[place : place + 1] if cued else "")

    def _begin(self) -> None:
        first, self._verdict = self.context.clock() + _READY_SECONDS, ""
        self._cues = self.cue(self._line, first, CUE_SECONDS, _REACTION_SECONDS)
        self.recorder = Recorder(self.source.sensor)
        self.menu.show([back_button(self.back), Button("Skip", NEXT_BOX, by_gesture(self._skip))])

    def _finish(self) -> None:
        try:
            self._verdict = self._trainer.follow_band(self.recorder.typing(self._cues, CUE_SECONDS))
        except FlexbeatError:
            self._verdict = "Too few taps had a signal. Check the armband, and try again."
        self.menu.show(
            [
                Button("Check again", BACK_BOX, by_gesture(self._begin)),
                Button("Continue", NEXT_BOX, by_gesture(self._skip), primary=True),
            ]
        )

    def _skip(self) -> None:
        self._trainer.is_band_checked = True
        self._then()
