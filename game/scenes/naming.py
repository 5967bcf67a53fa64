"""Screens that ask for a name: of a player, or of a gesture of their own."""

from abc import abstractmethod
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

import pygame

from calibration.profiles.records import Arm, Profile
from calibration.profiles.store import MAX_NAME_LENGTH
from game.art import theme
from game.art.canvas import Canvas
from game.scenes.base import Scene
from game.scenes.notice import Choice, NoticeScene
from game.widgets.button import Button
from game.widgets.chrome import BACK_BOX, NEXT_BOX, draw_heading
from game.widgets.text_field import TextField
from gestures.errors import FlexbeatError
from gestures.vocabulary import KNOWN_GESTURES, REST

if TYPE_CHECKING:
    from game.app import App

_MAX_GESTURE_NAME = 20


class NamingScene(Scene):
    takes_text = True

    def __init__(self, app: "App", field: TextField) -> None:
        super().__init__(app)
        self.field = field
        self._mistake = ""

    @abstractmethod
    def accept(self, name: str) -> None:
        """Use the name, or raise a `FlexbeatError` that says what is wrong with it."""

    def submit(self) -> None:
        try:
            self.accept(" ".join(self.field.text.split()))
        except FlexbeatError as error:
            self._mistake = str(error)

    def handle(self, event: pygame.Event) -> None:
        if self.field.handle(event):
            self._mistake = ""
        else:
            super().handle(event)

    def draw_field(self, canvas: Canvas) -> None:
        self.field.draw(canvas, self.app.clock())
        x, y, width, height = self.field.box
        canvas.text(
            self._mistake, (x, y + height + 24), 21, theme.CORAL, anchor="midleft", width=width
        )


class EditPlayerScene(NamingScene):
    """Makes a new profile, or changes or deletes `profile`."""

    def __init__(self, app: "App", profile: Profile | None) -> None:
        name = profile.name if profile else ""
        super().__init__(app, TextField((340, 230, 600, 72), "Type a name", MAX_NAME_LENGTH, name))
        self._profile = profile
        self._choose_arm(profile.arm if profile else Arm.RIGHT)

    def _choose_arm(self, arm: Arm) -> None:
        self._arm = arm
        buttons = [
            Button(
                f"{side.title()} arm",
                (x, 410, 290, 84),
                partial(self._choose_arm, side),
                chosen=side is arm,
            )
            for side, x in ((Arm.LEFT, 340), (Arm.RIGHT, 650))
        ]
        buttons.append(Button("Back", BACK_BOX, self.back))
        if self._profile:
            delete = partial(self._ask_to_delete, self._profile)
            buttons.append(Button("Delete player", (264, BACK_BOX[1], 240, 64), delete))
        buttons.append(
            Button("Save" if self._profile else "Continue", NEXT_BOX, self.submit, primary=True)
        )
        self.menu.show(buttons)

    def back(self) -> None:
        self.app.flow.players()

    def accept(self, name: str) -> None:
        if self._profile is None:
            self.app.flow.choose(self.app.store.create_profile(name, self._arm))
        else:
            self.app.end_visit()
            self.app.store.save_profile(replace(self._profile, name=name, arm=self._arm))
            self.back()

    def _ask_to_delete(self, profile: Profile) -> None:
        def delete() -> None:
            self.app.end_visit()
            self.app.store.delete_profile(profile)
            self.back()

        text = "All their recordings and results will be gone for good."
        choices: list[Choice] = [("Keep", partial(self.app.show, self)), ("Delete", delete)]
        self.app.show(NoticeScene(self.app, f"Delete {profile.name}?", text, choices, escape=0))

    def draw(self, canvas: Canvas) -> None:
        draw_heading(canvas, "Edit player" if self._profile else "New player")
        canvas.box((300, 150, 680, 384), theme.PANEL, 28)
        canvas.title("Name", (340, 198), 26, anchor="midleft")
        self.draw_field(canvas)
        canvas.title("Which arm wears the band?", (340, 376), 26, anchor="midleft")


class OwnGestureScene(NamingScene):
    """Calls `done` with the gesture's name, or with None if the user goes back."""

    def __init__(self, app: "App", done: Callable[[str | None], None]) -> None:
        super().__init__(app, TextField((340, 290, 600, 72), "Thumbs up", _MAX_GESTURE_NAME))
        self._done = done
        self.menu.show(
            [
                Button("Back", BACK_BOX, self.back),
                Button("Add", NEXT_BOX, self.submit, primary=True),
            ]
        )

    def back(self) -> None:
        self._done(None)

    def accept(self, name: str) -> None:
        if not name:
            raise FlexbeatError("Type a name for the gesture.")
        if name.casefold() in (REST, "relax", "relaxed"):
            raise FlexbeatError("That is the name of the resting arm. Choose another.")
        known = (
            k for k, words in KNOWN_GESTURES.items() if name.casefold() in (k, words.casefold())
        )
        self._done(next(known, name))

    def draw(self, canvas: Canvas) -> None:
        draw_heading(canvas, "Your own gesture", "Any movement will do, if you can repeat it.")
        canvas.box((300, 210, 680, 216), theme.PANEL, 28)
        canvas.title("What do you call it?", (340, 258), 26, anchor="midleft")
        self.draw_field(canvas)
