"""Making, changing or deleting a player."""

from functools import partial
from typing import TYPE_CHECKING

from calibration.profiles.records import Arm, Profile
from calibration.profiles.store import MAX_NAME_LENGTH
from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.naming_screen import NamingScreen
from game.ui.notice_screen import Choice, NoticeScreen
from game.ui.widgets.button import Button
from game.ui.widgets.layout import BACK_BOX, NEXT_BOX, draw_heading
from game.ui.widgets.text_field import TextField

if TYPE_CHECKING:
    from game.app.app import App


class EditPlayerScreen(NamingScreen):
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
            self.app.end_session()
            self.app.store.save_profile(self._profile.changed(name=name, arm=self._arm))
            self.back()

    def _ask_to_delete(self, profile: Profile) -> None:
        def delete() -> None:
            self.app.end_session()
            self.app.store.delete_profile(profile)
            self.back()

        text = "All their recordings and results will be gone for good."
        choices: list[Choice] = [("Keep", partial(self.app.show, self)), ("Delete", delete)]
        self.app.show(NoticeScreen(self.app, f"Delete {profile.name}?", text, choices, escape=0))

    def draw(self, canvas: Canvas) -> None:
        draw_heading(canvas, "Edit player" if self._profile else "New player")
        canvas.box((300, 150, 680, 384), theme.PANEL, 28)
        canvas.title("Name", (340, 198), 26, anchor="midleft")
        self.draw_field(canvas)
        canvas.title("Which arm wears the band?", (340, 376), 26, anchor="midleft")
