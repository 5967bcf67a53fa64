"""Choosing, adding, renaming and deleting set-ups."""

from collections.abc import Callable, Sequence
from functools import partial

from calibration.profiles.bindings import MAX_SETUP_NAME, MAX_SETUPS
from calibration.profiles.records import Profile, Reach
from game.control.setups import Setups
from game.session.player import Player
from game.system.key_output.actions import action_title
from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.naming_screen import NamingScreen
from game.ui.notice_screen import Choice, NoticeScreen
from game.ui.screen import Action, Context, Screen
from game.ui.widgets.button import Button, by_gesture
from game.ui.widgets.layout import FOOTER_Y, NEXT_BOX, back_button, draw_heading
from game.ui.widgets.text_field import TextField


class SetupsScreen(Screen):
    def __init__(
        self, context: Context, player: Player, gestures: Sequence[str], done: Action
    ) -> None:
        super().__init__(context, done)
        self._player, self._gestures = player, gestures

    def enter(self) -> None:
        self._setups = setups = Setups(self._player.profile, self._gestures)
        buttons = []
        for i, name in enumerate(setups.names):
            keys = ", ".join(action_title(each.action) for each in setups[name].bindings.values())
            box = (88 + 562 * (i % 2), 168 + 100 * (i // 2), 542, 86)
            choose = by_gesture(
                partial(self._save, setups.choosing(name), self.back), Reach.SETTINGS
            )
            buttons.append(Button(name, box, choose, keys or "No keys", chosen=name == setups.name))
        rename = partial(self._ask, "Rename the set-up", setups.name, setups.renaming, self.show)
        buttons += [
            back_button(self.back),
            Button("Rename", (456, FOOTER_Y, 210, 64), rename),
        ]
        if len(setups.names) > 1:
            buttons.append(Button("Delete", (686, FOOTER_Y, 210, 64), self._confirm))
        if len(setups.names) < MAX_SETUPS:
            add = partial(self._ask, "A new set-up", "", setups.adding, self.back)
            buttons.append(
                Button("New set-up", NEXT_BOX, by_gesture(add, Reach.SETTINGS), primary=True)
            )
        self.menu.show(buttons)

    def draw(self, canvas: Canvas) -> None:
        text = "Keep one for each game or program. The one with the tick is in use."
        draw_heading(canvas, "Set-ups", text)
        canvas.box(
            (64, 146, 1152, 30 + 100 * ((len(self._setups.names) + 1) // 2)), theme.PANEL, 28
        )

    def _save(self, profile: Profile, then: Action) -> None:
        self._player.save(profile)
        then()

    def _ask(self, heading: str, name: str, change: Callable[[str], Profile], then: Action) -> None:
        def accept(name: str) -> None:
            self._save(change(name), then)

        names, taken = (f"Set-up {n}" for n in range(2, 99)), self._setups.names
        usual = name or next(each for each in names if each not in taken)
        SetupNameScreen(self.context, heading, name, usual, accept, self.show).show()

    def _confirm(self) -> None:
        delete = partial(self._save, self._setups.deleting(), self.show)
        text = f"The keys and settings of {self._setups.name} will be gone."
        choices: list[Choice] = [("Keep it", by_gesture(self.show)), ("Delete", delete)]
        NoticeScreen(self.context, "Delete this set-up?", text, choices, 0).show()


class SetupNameScreen(NamingScreen):
    """With nothing typed the name is `usual`, so that it needs no keyboard."""

    def __init__(
        self,
        context: Context,
        heading: str,
        name: str,
        usual: str,
        accept: Callable[[str], None],
        back: Action,
    ) -> None:
        super().__init__(context, TextField((340, 290, 600, 76), usual, MAX_SETUP_NAME, name))
        self._heading, self._accept, self._back = heading, accept, back
        save = Button("Save", NEXT_BOX, by_gesture(self.submit, Reach.SETTINGS), primary=True)
        self.menu.show([back_button(back), save])

    def accept(self, name: str) -> None:
        self._accept(name or self.field.hint)

    def back(self) -> None:
        self._back()

    def draw(self, canvas: Canvas) -> None:
        draw_heading(canvas, self._heading, "Type the name of the game or program.")
        canvas.box((300, 240, 680, 190), theme.PANEL, 28)
        self.draw_field(canvas)
