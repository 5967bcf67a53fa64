"""Making, changing or deleting a player."""

from collections.abc import Callable
from functools import partial

from calibration.profiles.records import Arm, Profile
from calibration.profiles.store import MAX_NAME_LENGTH, Store
from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.naming_screen import NamingScreen
from game.ui.notice_screen import Choice, NoticeScreen
from game.ui.screen import Action, Context
from game.ui.widgets.button import Button, by_gesture
from game.ui.widgets.layout import BACK_BOX, NEXT_BOX, back_button, draw_heading
from game.ui.widgets.text_field import TextField


class EditPlayerScreen(NamingScreen):
    """Makes a new profile, or changes or deletes `profile`. `release` comes before a change."""

    def __init__(
        self,
        context: Context,
        store: Store,
        profile: Profile | None,
        created: Callable[[Profile], None],
        release: Action,
        done: Action,
    ) -> None:
        name = profile.name if profile else ""
        super().__init__(
            context, TextField((340, 230, 600, 72), "Type a name", MAX_NAME_LENGTH, name)
        )
        self._store, self._profile = store, profile
        self._created, self._release, self._done = created, release, done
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
        buttons.append(back_button(self.back))
        if self._profile:
            delete = partial(self._ask_to_delete, self._profile)
            buttons.append(Button("Delete player", (264, BACK_BOX[1], 240, 64), delete))
        buttons.append(
            Button("Save" if self._profile else "Continue", NEXT_BOX, self.submit, primary=True)
        )
        self.menu.show(buttons)

    def back(self) -> None:
        self._done()

    def accept(self, name: str) -> None:
        if self._profile is None:
            self._created(self._store.create_profile(name, self._arm))
        else:
            self._release()
            changed = self._profile.changed(name=name, arm=self._arm)
            self._store.save_profile(changed, before=self._profile)
            self.back()

    def _ask_to_delete(self, profile: Profile) -> None:
        def delete() -> None:
            self._release()
            self._store.delete_profile(profile)
            self.back()

        text = "All their recordings and results will be gone for good."
        choices: list[Choice] = [("Keep", by_gesture(self.show)), ("Delete", delete)]
        NoticeScreen(self.context, f"Delete {profile.name}?", text, choices, escape=0).show()

    def draw(self, canvas: Canvas) -> None:
        draw_heading(canvas, "Edit player" if self._profile else "New player")
        canvas.box((300, 150, 680, 384), theme.PANEL, 28)
        canvas.title("Name", (340, 198), 26, anchor="midleft")
        self.draw_field(canvas)
        canvas.title("Which arm wears the band?", (340, 376), 26, anchor="midleft")
