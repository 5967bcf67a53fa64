"""Teaching: prompted lines, typed while the band is worn."""

from calibration.procedure.cues import STALL_SECONDS
from calibration.procedure.recorder import Recorder
from calibration.profiles.records import Reach, TypingKind, TypingStyle
from game.typing.base_screen import TypingHost, TypingScreen
from game.typing.keyboard_drawing import draw_keyboard, draw_line
from game.typing.lessons import LINE_LETTERS, teaching_line
from game.typing.trainer import EXAMPLES_WANTED, TypingTrainer
from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.screen import Context
from game.ui.widgets.button import Button, by_gesture
from game.ui.widgets.layout import NEXT_BOX, back_button, draw_heading
from gestures.recognition.events import Feed
from gestures.recordings.keys import keystrokes_of

CUE_SECONDS = 2.0  # for each key of a printed keyboard
_TAIL_SECONDS = 0.8
_REACTION_SECONDS = 0.7  # of the simulated typist
_LONGEST_LINE_SECONDS = 120.0
_HOW = {
    TypingStyle.FLOWING: "Type each line on your keyboard, at your own pace. A slip does no harm.",
    TypingStyle.TAPS: "Tap each key by itself, about one a second, and relax in between.",
    TypingStyle.PRINTED: "Tap each key on your printed keyboard when it lights up.",
}


class TeachScreen(TypingScreen):
    """Each line is saved as it ends. What was really pressed is its label, right or wrong."""

    def __init__(self, context: Context, host: TypingHost, trainer: TypingTrainer) -> None:
        self._trainer = trainer
        super().__init__(context, host, slow=trainer.kind is TypingKind.TAPS)
        self._counts = trainer.counts()
        self._is_cued = trainer.profile.typing_style is TypingStyle.PRINTED
        self._line = ""
        self._presses: list[tuple[float, str]] = []
        self.menu.show(
            [
                back_button(self.back),
                Button("Learn it", NEXT_BOX, by_gesture(self._learn, Reach.SETTINGS), primary=True),
            ]
        )
        self._new_line()

    def leave(self) -> None:
        self._save()

    def pressed(self, key: str, time: float) -> None:
        if not self._is_cued:
            self._presses.append((time, key))

    def update(self, feed: Feed, elapsed: float) -> None:
        now, chunks = self.context.clock(), self.chunks(feed)
        if (self._is_cued and elapsed > STALL_SECONDS) or not self.record(chunks):
            self._new_line()  # its keys would have no signal, or were never shown
            return
        tail = CUE_SECONDS if self._is_cued else _TAIL_SECONDS
        is_through = self._place() >= len(self._line) and now > self._presses[-1][0] + tail
        if is_through or now - self._began > _LONGEST_LINE_SECONDS:
            self._save()
            self._new_line()

    def draw(self, canvas: Canvas) -> None:
        trainer, place = self._trainer, self._place()
        wanted = EXAMPLES_WANTED[trainer.kind]
        draw_heading(
            canvas, "Teach Flexbeat your typing", _HOW[trainer.profile.typing_style], self.mark
        )
        canvas.box((64, 140, 1152, 156), theme.PANEL, 24)
        place = max(0, place - 1) if self._is_cued else place
        draw_line(canvas, self._line, 196, place)
        short = {key: wanted - self._counts[key] for key in trainer.keys}
        lacking = sum(count > 0 for count in short.values())
        words = (
            f"{lacking} keys need more examples." if lacking else "Every key has enough examples."
        )
        canvas.text(words, (96, 262), 22, theme.MUTED if lacking else theme.MINT, anchor="midleft")
        marks = {
            k: (f"{n} more", theme.RAISED) if n > 0 else ("Enough", theme.MINT)
            for k, n in short.items()
        }
        is_lit = not self._is_cued or self._place() > 0
        draw_keyboard(canvas, trainer.keys, self._line[place : place + 1] if is_lit else "", marks)

    def _place(self) -> int:
        return sum(time <= self.context.clock() for time, _ in self._presses)

    def _new_line(self) -> None:
        trainer, self._began = self._trainer, self.context.clock()
        letters = LINE_LETTERS if trainer.kind is TypingKind.FLOWING else LINE_LETTERS // 2
        if not self._line or self._presses:
            self._line = teaching_line(trainer.keys, self._counts, self.host.rng, letters)
        self.recorder, self._presses = Recorder(self.source.sensor), []
        if self._is_cued:
            first = self._began + CUE_SECONDS
            self._presses = self.cue(self._line, first, CUE_SECONDS, _REACTION_SECONDS)
        elif self.performs:
            self._presses = self.perform(self._line, typos=False)

    def _save(self) -> None:
        recording = self.recorder.typing(self._presses, CUE_SECONDS if self._is_cued else None)
        self.recorder = Recorder(self.source.sensor)
        if recording.spans:
            self._trainer.keep(recording)
            self._counts.update(key for _, key in keystrokes_of(recording))

    def _learn(self) -> None:
        self._save()
        self._trainer.train()
        self.back()
