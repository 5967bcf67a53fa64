"""How a typing lesson went."""

from calibration.profiles.plays import Play, key_success
from game.typing.keyboard_drawing import draw_keyboard, heat_marks
from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.screen import Action, Context, Screen
from game.ui.widgets.button import Button, by_gesture
from game.ui.widgets.layout import BACK_BOX, NEXT_BOX, draw_heading, draw_stars
from gestures.recordings.keys import key_named


class TypingResultsScreen(Screen):
    def __init__(
        self, context: Context, play: Play, usable: str, again: Action | None, back: Action
    ) -> None:
        super().__init__(context, back)
        self._play, self._usable = play, usable
        self._remark = "Saved to your results." if again else "A demonstration, so not saved."
        buttons = [Button("Typing", BACK_BOX, by_gesture(self.back), primary=again is None)]
        if again:
            buttons.append(Button("Again", NEXT_BOX, by_gesture(again), primary=True))
        self.menu.show(buttons)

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
