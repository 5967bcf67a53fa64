"""Typing: teach, practise and write."""

from enum import StrEnum
from functools import cached_property, partial

import numpy as np

from calibration.profiles.plays import TYPING, key_success
from calibration.profiles.records import Hands, Reach, TypingStyle
from game.session.session import Session
from game.typing.base_screen import TypingHost
from game.typing.check_screen import TypingCheckScreen
from game.typing.free_text_screen import FreeTextScreen
from game.typing.lessons import LESSONS, LINE_LETTERS, line_for
from game.typing.menu_screen import TypingMenuScreen
from game.typing.practice_screen import PracticeScreen
from game.typing.teach_screen import TeachScreen
from game.typing.trainer import TypingTrainer, simulated_model
from game.ui.choices_screen import ChoicesScreen, Entry
from game.ui.screen import Action, Context
from game.ui.widgets.button import by_gesture
from gestures.recordings.keys import ALPHABET, key_named

LINES = 4
_REMEMBERED_LESSONS = 10
_HANDS = {Hands.BOTH: "Both hands", Hands.LEFT: "Left hand", Hands.RIGHT: "Right hand"}
_STYLES = {
    TypingStyle.FLOWING: ("Flowing typing", "Needs the most teaching. Choose to change"),
    TypingStyle.TAPS: ("Slow, single taps", "Quick to teach. Choose to change"),
    TypingStyle.PRINTED: ("Taps on a printed keyboard", "No key is pressed. Choose to change"),
}


class TypingFlow:
    def __init__(
        self, context: Context, session: Session, rng: np.random.Generator, home: Action
    ) -> None:
        self._context, self._session, self._rng, self._home = context, session, rng, home
        self._player, self._stream = session.player, session.stream
        self._host = TypingHost(session.stream, session.player, rng, self.menu)

    @cached_property
    def trainer(self) -> TypingTrainer:
        """Made on first use, because it loads a model."""
        trainer = TypingTrainer(
            self._session.store, self._player, self._stream, self._session.model.sensor
        )
        self._session.tasks.append(trainer)
        return trainer

    def menu(self) -> None:
        TypingMenuScreen(self._context, self.trainer, self._entries, self._home).show()

    def lessons(self) -> None:
        bests = self._player.history.bests(TYPING, simulated=self._stream.simulated)
        usable = self._usable()
        entries: list[Entry] = []
        for number, lesson in enumerate(LESSONS):
            keys, best = [key for key in lesson.keys if key in usable], bests.get(str(number + 1))
            detail = " ".join(keys) if len(keys) < 14 else f"{len(keys)} keys"
            detail += f". Best: {best.stars} of 3 stars" if best else ""
            if keys:
                start = by_gesture(partial(self.lesson, number))
                entries.append((f"{number + 1}. {lesson.title}", detail, start))
        text = f"{_HANDS[self.trainer.hands]}. Your weaker keys come up more often."
        text = text if entries else "Teach these keys first."
        ChoicesScreen(self._context, "Typing lessons", text, entries, self.menu).show()

    def lesson(self, number: int) -> None:
        model, usable = self.trainer.model, self._usable()
        assert model is not None
        plays = self._player.history.latest(
            TYPING, _REMEMBERED_LESSONS, simulated=self._stream.simulated
        )
        need = {key_named(name) or "": 1 - share for name, share in key_success(plays).items()}
        letters = LINE_LETTERS // (2 if model.method == "armin" else 1)
        lines = [line_for(LESSONS[number], usable, need, self._rng, letters) for _ in range(LINES)]
        again = partial(self.lesson, number)
        context, host, learn = self._context, self._host, self.trainer.learn_from
        PracticeScreen(context, host, number, model, lines, usable, again, learn).show()

    def free_text(self) -> None:
        assert self.trainer.model is not None
        FreeTextScreen(self._context, self._host, self.trainer.model).show()

    def check_band(self, then: Action) -> None:
        TypingCheckScreen(self._context, self._host, self.trainer, then).show()

    def _after_band_check(self, then: Action) -> None:
        """Once a session. The simulated typist's bands never turn far enough to need it."""
        is_due = self._can_check() and not (self.trainer.is_band_checked or self._stream.simulated)
        self.check_band(then) if is_due else then()

    def _can_check(self) -> bool:
        is_band = self._stream.simulated or self._stream.source.sensor.is_ring
        return self._stream.follows_cues and is_band and self.trainer.model is not None

    def _demonstrate(self) -> None:
        number, model = len(LESSONS) - 1, simulated_model()
        lines = [line_for(LESSONS[number], ALPHABET, {}, self._rng) for _ in range(2)]
        PracticeScreen(self._context, self._host, number, model, lines, ALPHABET, None).show()

    def _usable(self) -> str:
        trainer = self.trainer
        return "".join(
            key
            for key in trainer.keys
            if key == " " or (trainer.model and key in trainer.model.keys)
        )

    def _entries(self) -> list[Entry]:
        context, host, trainer = self._context, self._host, self.trainer
        entries: list[Entry] = []

        def offer(label: str, detail: str, action: Action, needs: Reach = Reach.PLAY) -> None:
            entries.append((label, detail, by_gesture(action, needs)))

        if trainer.model:
            practise = partial(self._after_band_check, self.lessons)
            offer("Practise", "Lessons from the home row to sentences", practise)
            write = partial(self._after_band_check, self.free_text)
            offer("Free text", "Write, save, or send to other programs", write)
        if self._stream.follows_cues:
            how = f"Type on a keyboard while you wear the {self._stream.source.sensor.noun}"
            offer("Teach", how, lambda: TeachScreen(context, host, trainer).show(), Reach.SETTINGS)
        if self._can_check():
            check = partial(self.check_band, self.menu)
            offer("Check the band", "Eight taps, after the band has moved", check)
        offer("Demonstration", "Watch a simulated typist being read", self._demonstrate)
        hands, style = trainer.hands, trainer.profile.typing_style
        change = partial(self._next, "typing_hands", hands)
        offer(_HANDS[hands], "Both need two armbands. Choose to change", change, Reach.SETTINGS)
        offer(*_STYLES[style], partial(self._next, "typing_style", style), Reach.SETTINGS)
        if trainer.is_training:
            offer("Cancel learning", "What you taught is kept", trainer.stop, Reach.SETTINGS)
        elif trainer.can_undo:
            offer("Undo", "Forget what the last lesson taught", trainer.undo, Reach.SETTINGS)
        return entries

    def _next(self, name: str, now: StrEnum) -> None:
        values = list(type(now))
        self._player.change(**{name: values[(values.index(now) + 1) % len(values)]})
