"""Making, changing or deleting a player."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

from calibration.profiles.portraits import in_theme, portrait_names, portraits_of
from calibration.profiles.records import Arm, Profile
from calibration.profiles.store import MAX_NAME_LENGTH, Store
from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.naming_screen import NamingScreen
from game.ui.notice_screen import Choice, NoticeScreen
from game.ui.screen import Action, Context
from game.ui.widgets.button import Button, by_gesture
from game.ui.widgets.layout import BACK_BOX, NEXT_BOX, back_button, draw_heading
from game.ui.widgets.portraits import draw_portrait
from game.ui.widgets.text_field import TextField

_COLUMNS, _PORTRAIT_STEP = 6, 100


@dataclass(eq=False)
class PortraitButton(Button):
    def draw(self, canvas: Canvas, *, focused: bool) -> None:
        centre = self.rect.center
        if self.chosen:
            canvas.circle(centre, 49, theme.MINT)
        if focused:
            canvas.circle(centre, 54, theme.CREAM, stroke=3)
        draw_portrait(canvas, self.label, centre, 43)
        if self.locked:
            canvas.circle(centre, 44, theme.faded(theme.INK, 0.8))
        if self.chosen:
            self._draw_tick(canvas)


@dataclass(eq=False)
class AgeButton(Button):
    picture: str = ""

    def draw(self, canvas: Canvas, *, focused: bool) -> None:
        rect = self.rect
        self._draw_plate(canvas, focused=focused)
        canvas.picture(self.picture, (rect.x + 52, rect.centery), rect.height - 16)
        canvas.title(self.label, (rect.x + 144, rect.centery), 26, width=100)


@dataclass(frozen=True)
class EditExits:
    """`release` comes before a change. `dress` is told at once whether the calm theme is wanted.

    `link`, `join` and `unlink` also get the ways on, as in `LinkFlow` and `JoinFlow`.
    """

    created: Callable[[Profile], None]
    release: Action
    dress: Callable[[bool], None]
    link: Callable[[Profile, Action], None]
    join: Callable[[Profile, Action, Action], None]
    unlink: Callable[[Profile, Callable[[bool], None]], None]
    done: Action


class EditPlayerScreen(NamingScreen):
    """Makes a new profile, or changes or deletes `profile`."""

    def __init__(
        self, context: Context, store: Store, profile: Profile | None, exits: EditExits
    ) -> None:
        name = profile.name if profile else ""
        super().__init__(
            context, TextField((96, 160, 440, 68), "Type a name", MAX_NAME_LENGTH, name)
        )
        self._store, self._profile = store, profile
        self._exits = exits
        self._arm = profile.arm if profile else Arm.RIGHT
        self._calm = profile is not None and profile.settings.calm
        others = [each for each in store.profiles() if not profile or each.id != profile.id]
        self._has_others = bool(others)
        new_id = 1 + max((each.id for each in others), default=0)
        edited = profile or Profile(new_id, "", self._arm)
        portraits = portraits_of([*others, edited])
        self._picture = portraits.pop(edited.id)
        self._taken = {in_theme(each, calm=False) for each in portraits.values()}
        self.prompts = () if profile else ("choose_picture",)

    def enter(self) -> None:
        self._exits.dress(self._calm)
        self._show_buttons()

    def _choose_age(self, *, calm: bool) -> None:
        self._calm, self._picture = calm, in_theme(self._picture, calm=calm)
        self.enter()

    def _choose_arm(self, arm: Arm) -> None:
        self._arm = arm
        self._show_buttons()

    def _choose_picture(self, picture: str) -> None:
        self._picture = picture
        self._show_buttons()

    def _portrait_buttons(self) -> list[Button]:
        """Those of other players cannot be chosen, unless none is left."""
        names, buttons = portrait_names(calm=self._calm), list[Button]()
        for i, name in enumerate(names):
            x, y = 594 + _PORTRAIT_STEP * (i % _COLUMNS), 266 + _PORTRAIT_STEP * (i // _COLUMNS)
            choose = partial(self._choose_picture, name)
            button = PortraitButton(name, (x, y, 92, 92), choose, chosen=name == self._picture)
            is_taken = in_theme(name, calm=False) in self._taken and len(self._taken) < len(names)
            if is_taken and not button.chosen:
                button.locked, button.action = True, lambda: None
            buttons.append(button)
        return buttons

    def _show_buttons(self) -> None:
        buttons: list[Button] = [
            AgeButton(
                label,
                (x, 312, 214, 116),
                partial(self._choose_age, calm=calm),
                chosen=calm == self._calm,
                picture=label.lower(),
            )
            for label, x, calm in (("Child", 96, False), ("Adult", 322, True))
        ]
        buttons += [
            Button(
                f"{side.title()} arm",
                (x, 490, 214, 68),
                partial(self._choose_arm, side),
                chosen=side is self._arm,
            )
            for side, x in ((Arm.LEFT, 96), (Arm.RIGHT, 322))
        ]
        buttons += self._portrait_buttons()
        buttons.append(back_button(self.back))
        if self._profile:
            delete = partial(self._ask_to_delete, self._profile)
            link = partial(self._exits.link, self._profile, self.show)
            buttons.append(Button("Delete player", (260, BACK_BOX[1], 220, 64), delete))
            buttons.append(Button("Link", (496, BACK_BOX[1], 130, 64), link))
            if self._has_others:
                join = partial(self._exits.join, self._profile, self.back, self.show)
                buttons.append(Button("Join with another", (642, BACK_BOX[1], 258, 64), join))
        buttons.append(
            Button("Save" if self._profile else "Continue", NEXT_BOX, self.submit, primary=True)
        )
        self.menu.show(buttons)

    def back(self) -> None:
        self._exits.done()

    def accept(self, name: str) -> None:
        if self._profile is not None:
            self._exits.release()
        with self._store.database.transaction():
            before = self._profile or self._store.create_profile(name)
            settings = replace(before.settings, calm=self._calm)
            changed = before.changed(
                name=name, arm=self._arm, picture=self._picture, settings=settings
            )
            saved = self._store.save_profile(changed, before=before)
        self.back() if self._profile else self._exits.created(saved)

    def _ask_to_delete(self, profile: Profile) -> None:
        def delete(told: bool = True) -> None:
            self._exits.release()
            self._store.delete_profile(profile)
            if told:
                self.back()
                return
            text = "The linked folder was not reached, so please tell the other side yourself."
            NoticeScreen(self.context, "Deleted", text, [("OK", self.back)]).show()

        text = "All their recordings and results will be gone for good."
        action: Action = delete
        if (link := self._store.history(profile).link()) and link.is_live:
            text = (
                "All their recordings and results will be gone from this computer for good. They "
                "are unlinked first, and the other side keeps what it has."
            )
            action = partial(self._exits.unlink, profile, delete)
        choices: list[Choice] = [("Keep", by_gesture(self.show)), ("Delete", action)]
        NoticeScreen(self.context, f"Delete {profile.name}?", text, choices, escape=0).show()

    def draw(self, canvas: Canvas) -> None:
        draw_heading(canvas, "Edit player" if self._profile else "New player")
        canvas.box((64, 104, 1152, 474), theme.PANEL, 28)
        canvas.title("Name", (96, 136), 24, anchor="midleft")
        self.draw_field(canvas)
        canvas.title("A child or an adult?", (96, 288), 24, anchor="midleft", width=440)
        canvas.title("Which arm wears the band?", (96, 464), 24, anchor="midleft", width=440)
        draw_portrait(canvas, self._picture, (668, 184), 68)
        canvas.title("Choose your picture", (760, 184), 30, anchor="midleft", width=430)
