"""Asking how the day went, and ending it after pain."""

from collections.abc import Callable
from functools import partial

from calibration.profiles.casebook import Feeling
from game.check_in.answers import Answers, Question
from game.check_in.messages import Messages
from game.check_in.screens import ConfirmScreen, PainScreen, QuestionScreen, ThanksScreen
from game.session.session import Session
from game.ui.screen import Action, Context


class CheckInFlow:
    def __init__(
        self, context: Context, session: Session, is_by_gesture: Callable[[], bool], home: Action
    ) -> None:
        self._context, self._session, self._home = context, session, home
        self._is_by_gesture, self._player = is_by_gesture, session.player

    def today(self) -> Answers:
        """Questions keep the one that they began with, also past midnight."""
        session, day = self._session, self._player.now().date()
        return Answers(session.store, self._player.profile, day, simulated=session.stream.simulated)

    def ask_both(self, then: Action) -> None:
        """After pain it leads home, whatever `then` is."""
        answers = self.today()

        def first() -> None:
            answer = partial(self._answer_pain, answers, first, second, skip)
            self._ask(answers, Question.PAIN, answer, skip, step="1 of 2")

        def second(pain: Feeling) -> None:
            answers.give(Question.PAIN, pain)
            self._ask(answers, Question.TIREDNESS, last, end, first, "2 of 2")

        def last(tiredness: Feeling) -> None:
            answers.give(Question.TIREDNESS, tiredness)
            end()

        def skip() -> None:
            answers.skip()
            (end if answers.to(Question.PAIN) else then)()

        def end() -> None:
            if answers.to(Question.PAIN):
                self._advise(answers, first)
            else:
                given = [(q, feeling) for q in Question if (feeling := answers.to(q)) is not None]
                ThanksScreen(self._context, given, first, then).show()

        first()

    def ask_about_pain(self) -> None:
        """For someone who says at any time that it hurts, or takes that back."""
        answers = self.today()

        def save(pain: Feeling) -> None:
            if pain or answers.to(Question.TIREDNESS) is not None:
                answers.give(Question.PAIN, pain)
            elif answers.to(Question.PAIN):
                answers.forget()  # so that the questions still come after the plan
            self._advise(answers, self.ask_about_pain)

        answer = partial(self._answer_pain, answers, self.ask_about_pain, save, self._home)
        self._ask(answers, Question.PAIN, answer, self._home)

    def advise(self) -> None:
        self._advise(self.today(), self.ask_about_pain)

    def _ask(
        self,
        answers: Answers,
        question: Question,
        answer: Callable[[Feeling], None],
        skip: Action,
        before: Action | None = None,
        step: str = "",
    ) -> None:
        given = answers.to(question)
        QuestionScreen(self._context, question, given, answer, skip, before, step).show()

    def _answer_pain(
        self,
        answers: Answers,
        again: Action,
        save: Callable[[Feeling], None],
        skip: Action,
        pain: Feeling,
    ) -> None:
        """An arm says it twice, whichever face it is, so that accidents favour none."""
        if self._is_by_gesture() and pain != answers.to(Question.PAIN):
            ConfirmScreen(self._context, pain, partial(save, pain), again, skip).show()
        else:
            save(pain)

    def _advise(self, answers: Answers, change: Action) -> None:
        if pain := answers.to(Question.PAIN):
            who_sees = Messages(self._player.history).when_therapist_sees()
            PainScreen(self._context, pain, who_sees, change, self._home).show()
        else:
            self._home()
