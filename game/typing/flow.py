"""Typing: teach, practise and write."""

from enum import StrEnum
from functools import partial
from typing import TYPE_CHECKING, Any

from calibration.profiles.plays import key_success
from calibration.profiles.records import Hands, TypingStyle
from game.activities.base.rules import Activity
from game.typing.free_text_screen import FreeTextScreen
from game.typing.lessons import LESSONS, LINE_LETTERS, line_for
from game.typing.menu_screen import TypingMenuScreen
from game.typing.practice_screen import PracticeScreen
from game.typing.teach_screen import TeachScreen
from game.typing.trainer import simulated_model
from game.ui.choices_screen import ChoicesScreen, Entry
from gestures.recordings.keys import ALPHABET, key_named

if TYPE_CHECKING:
    from game.app.app import App

LINES = 4
_REMEMBERED_LESSONS = 10
_HANDS = {Hands.BOTH: "Both hands", Hands.LEFT: "Left hand", Hands.RIGHT: "Right hand"}
_STYLES = {
    TypingStyle.FLOWING: ("Flowing typing", "Needs the most teaching. Choose to change"),
    TypingStyle.TAPS: ("Slow, single taps", "Quick to teach. Choose to change"),
    TypingStyle.PRINTED: ("Taps on a printed keyboard", "No key is pressed. Choose to change"),
}


class TypingFlow:
    def __init__(self, app: "App") -> None:
        self._app = app

    def home(self) -> None:
        self._app.show(TypingMenuScreen(self._app, self._entries))

    def lessons(self) -> None:
        app, trainer = self._app, self._app.session.trainer
        bests, usable = app.session.coach().bests(Activity.TYPING), self._usable()
        entries: list[Entry] = []
        for number, lesson in enumerate(LESSONS):
            keys, best = [key for key in lesson.keys if key in usable], bests.get(str(number + 1))
            detail = " ".join(keys) if len(keys) < 14 else f"{len(keys)} keys"
            detail += f". Best: {best.stars} of 3 stars" if best else ""
            if keys:
                entries.append(
                    (f"{number + 1}. {lesson.title}", detail, partial(self.lesson, number))
                )
        text = f"{_HANDS[trainer.hands]}. Your weaker keys come up more often."
        app.show(
            ChoicesScreen(
                app,
                "Typing lessons",
                text if entries else "Teach these keys first.",
                entries,
                self.home,
            )
        )

    def lesson(self, number: int) -> None:
        app, model, usable = self._app, self._app.session.trainer.model, self._usable()
        assert model is not None
        plays = app.session.history.latest(
            Activity.TYPING, _REMEMBERED_LESSONS, simulated=app.session.link.simulated
        )
        need = {key_named(name) or "": 1 - share for name, share in key_success(plays).items()}
        letters = LINE_LETTERS // (2 if model.method == "armin" else 1)
        lines = [line_for(LESSONS[number], usable, need, app.rng, letters) for _ in range(LINES)]
        app.show(PracticeScreen(app, number, model, lines, usable, demonstration=False))

    def _demonstrate(self) -> None:
        app, number = self._app, len(LESSONS) - 1
        lines = [line_for(LESSONS[number], ALPHABET, {}, app.rng) for _ in range(2)]
        app.show(
            PracticeScreen(app, number, simulated_model(), lines, ALPHABET, demonstration=True)
        )

    def _usable(self) -> str:
        trainer = self._app.session.trainer
        return "".join(
            key
            for key in trainer.keys
            if key == " " or (trainer.model and key in trainer.model.keys)
        )

    def _entries(self) -> list[Entry]:
        app, trainer = self._app, self._app.session.trainer
        entries: list[Entry] = []
        if model := trainer.model:
            entries += [
                ("Practise", "Lessons from the home row to sentences", self.lessons),
                (
                    "Free text",
                    "Write, save, or send to other programs",
                    lambda: app.show(FreeTextScreen(app, model)),
                ),
            ]
        if app.session.follows_cues:
            entries.append(
                (
                    "Teach",
                    "Type on a keyboard while you wear the band",
                    lambda: app.show(TeachScreen(app)),
                )
            )
        style = trainer.choices.typing_style
        entries += [
            ("Demonstration", "Watch a simulated typist being read", self._demonstrate),
            (
                _HANDS[trainer.hands],
                "Both need two armbands. Choose to change",
                partial(self._next, "typing_hands", trainer.hands),
            ),
            (*_STYLES[style], partial(self._next, "typing_style", style)),
        ]
        if trainer.is_training:
            entries.append(("Cancel learning", "What you taught is kept", trainer.stop))
        return entries

    def _next(self, name: str, now: StrEnum) -> None:
        values, session = list(type(now)), self._app.session
        change: dict[str, Any] = {name: values[(values.index(now) + 1) % len(values)]}
        session.change_profile(session.player.changed(**change))
