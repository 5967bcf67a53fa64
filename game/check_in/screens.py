"""The questions with faces, and what follows an answer."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import pygame

from calibration.profiles.casebook import Feeling
from game.check_in.answers import Question
from game.check_in.messages import CALL_FOR_HELP
from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.art.theme import Point
from game.ui.screen import Action, Context, GestureUse, Screen
from game.ui.widgets.button import Button, by_gesture
from game.ui.widgets.layout import FOOTER_Y, NEXT_BOX, back_button, draw_heading
from game.ui.widgets.signs import signs
from gestures.recognition.events import Feed

_HEADINGS = {Question.PAIN: "Did it hurt?", Question.TIREDNESS: "How tiring was it?"}
_WORDS = {
    Question.PAIN: ("It did not hurt", "It hurt a little", "It hurt a lot"),
    Question.TIREDNESS: ("Not tired", "A little tired", "Very tired"),
}
_PANEL = (64, 140, 1152, 420)
_CHANGE_BOX = (theme.MARGIN, FOOTER_Y, 330, 64)


def draw_face(
    canvas: Canvas, question: Question, feeling: Feeling, centre: Point, size: float = 250
) -> None:
    """With its words beneath."""
    canvas.picture(f"faces/{question}_{feeling.value}", centre, size)
    canvas.title(_WORDS[question][feeling], (centre[0], centre[1] + size / 2 + 38), 32, width=330)


@dataclass(eq=False, kw_only=True)
class FaceButton(Button):
    question: Question
    feeling: Feeling

    def draw(self, canvas: Canvas, *, focused: bool) -> None:
        self._draw_plate(canvas, focused=focused)
        draw_face(canvas, self.question, self.feeling, (self.rect.centerx, self.rect.y + 156))


class PassingScreen(Screen):
    """It gives up after so many turns of scanning, or seconds. An arm that is left in front of a
    question would answer it in the end."""

    scenery, gesture_use = "dawn", GestureUse.ANSWERING

    def __init__(self, context: Context, back: Action, give_up: Action, turns: int) -> None:
        super().__init__(context, back)
        self._give_up, self._left = give_up, turns * max(2.0, context.settings.scan_seconds)

    def update(self, feed: Feed, elapsed: float) -> None:
        self._left -= elapsed
        if self._left <= 0:
            self._give_up()

    def handle(self, event: pygame.Event) -> None:
        if getattr(event, "clicks", 1) == 1:  # half a double click is meant for the screen before
            super().handle(event)


class QuestionScreen(PassingScreen):
    """The focus starts on no face, so that pressing on and on answers nothing."""

    def __init__(
        self,
        context: Context,
        question: Question,
        given: Feeling | None,
        answer: Callable[[Feeling], None],
        skip: Action,
        before: Action | None = None,
        step: str = "",
    ) -> None:
        super().__init__(context, skip, skip, turns=30)
        self._question, self._step, self.prompts = question, step, (f"ask_{question}",)
        faces = [
            FaceButton(
                _WORDS[question][feeling],
                (88 + 376 * feeling, 164, 352, 372),
                by_gesture(partial(answer, feeling)),
                chosen=feeling == given,
                id=f"{question}_{feeling.value}",
                question=question,
                feeling=feeling,
            )
            for feeling in Feeling
        ]
        out = Button("Skip", NEXT_BOX, by_gesture(skip)) if step else back_button(skip)
        self.menu.show([out, *faces, *([back_button(before)] if before else [])])

    def draw(self, canvas: Canvas) -> None:
        words = "Choose a face. There is no wrong answer."
        draw_heading(canvas, _HEADINGS[self._question], words, self._step)
        canvas.box(_PANEL, theme.PANEL, 28)


class ConfirmScreen(PassingScreen):
    """Spasms at a steady pace meet the same place in every scan. So the answer is confirmed at
    another place than its face had."""

    def __init__(
        self, context: Context, pain: Feeling, right: Action, wrong: Action, skip: Action
    ) -> None:
        super().__init__(context, wrong, wrong, turns=12)
        self._pain, self.prompts = pain, (f"button_pain_{pain.value}", "is_that_right")
        choices = [("That's wrong", wrong), ("Skip", skip)]
        choices.insert(1 if pain else 2, ("That's right", right))
        self.menu.show(
            [
                Button(label, (170 + 320 * i, FOOTER_Y, 300, 64), by_gesture(action))
                for i, (label, action) in enumerate(choices)
            ]
        )

    def draw(self, canvas: Canvas) -> None:
        draw_heading(canvas, "Is that right?")
        canvas.box((330, 140, 620, 420), theme.PANEL, 28)
        draw_face(canvas, Question.PAIN, self._pain, (640, 320))


class ThanksScreen(PassingScreen):
    prompts = ("thank_you",)

    def __init__(
        self,
        context: Context,
        answers: Sequence[tuple[Question, Feeling]],
        change: Action,
        done: Action,
    ) -> None:
        super().__init__(context, done, done, turns=6)
        self._answers = answers
        self.gesture_use = GestureUse.MENU  # neither button answers anything
        self.menu.show(
            [
                Button("Change my answer", _CHANGE_BOX, by_gesture(change)),
                Button("Next", NEXT_BOX, by_gesture(done), primary=True),
            ]
        )

    def draw(self, canvas: Canvas) -> None:
        draw_heading(canvas, "Thank you")
        canvas.box((240, 140, 800, 420), theme.PANEL, 28)
        for i, (question, feeling) in enumerate(self._answers):
            draw_face(
                canvas, question, feeling, (640 + 190 * (2 * i + 1 - len(self._answers)), 320)
            )


class PainScreen(Screen):
    """`who_sees` says whether the therapist will hear of it."""

    scenery, listening_seconds = "night", 6.0

    def __init__(
        self, context: Context, pain: Feeling, who_sees: str, change: Action, done: Action
    ) -> None:
        super().__init__(context, done)
        self._pain, self._who_sees = pain, who_sees
        self.prompts = (
            "after_pain",
            "tell_someone" if context.settings.calm else "tell_a_grown_up",
        )
        self.menu.show(
            [
                Button("Change my answer", _CHANGE_BOX, by_gesture(change)),
                Button("OK", NEXT_BOX, by_gesture(done), primary=True),
            ]
        )

    def draw(self, canvas: Canvas) -> None:
        draw_heading(canvas, "Thank you for saying so", "That is all for today.")
        canvas.box(_PANEL, theme.PANEL, 28)
        draw_face(canvas, Question.PAIN, self._pain, (250, 320), 220)
        signs()["time_to_rest"].draw(canvas, (486, 202), 72)
        canvas.title(advice(calm=canvas.settings.calm), (536, 202), 32, anchor="midleft", width=650)
        kept = "It is right to stop when it hurts. You keep all that you have earned."
        y = 258.0
        for words, colour in (
            (kept, theme.CREAM),
            (self._who_sees, theme.CREAM),
            (CALL_FOR_HELP, theme.AMBER),
        ):
            y = canvas.paragraph(words, (452, y), 730, 25, colour) + 26


def advice(*, calm: bool) -> str:
    if calm:
        return "Rest your arm, and tell your therapist."
    return "Rest your arm, and tell a grown-up."
