"""The screens of a link: its state, its code, its folder, and waiting for that folder."""

import math
import os
from collections.abc import Callable, Sequence
from datetime import datetime
from pathlib import Path

from calibration.profiles.history import History
from calibration.profiles.links import Link
from game.link.state import State, facts, folder_of, state_of
from game.link.syncer import Syncer
from game.system.folders import starting_places
from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.art.fonts import Face
from game.ui.choices_screen import Entry
from game.ui.file_chooser_screen import Choosing, FileChooserScreen
from game.ui.screen import Action, Context, GestureUse, Screen
from game.ui.text_screen import TextScreen
from game.ui.widgets.button import Button, by_gesture
from game.ui.widgets.layout import (
    FOOTER_Y,
    NEXT_BOX,
    back_button,
    dialogue_boxes,
    draw_bouncing_dots,
    draw_dialogue,
    draw_heading,
)
from gestures.errors import FlexbeatError
from gestures.recognition.events import Feed

_LONGEST_PATH = 260
_MIDDLE_BOX = (596, FOOTER_Y, 300, 64)


class LinkScreen(Screen):
    def __init__(
        self,
        context: Context,
        heading: str,
        history: History,
        now: Callable[[], datetime],
        syncer: Syncer,
        entries: Callable[[Link], Sequence[Entry]],
        back: Action,
    ) -> None:
        super().__init__(context, back)
        self._heading, self._history, self._now = heading, history, now
        self._syncer, self._entries = syncer, entries

    def enter(self) -> None:
        self.refresh()

    def refresh(self) -> None:
        if (link := self._history.link()) is None:
            raise FlexbeatError("That player has been unlinked meanwhile.")
        self._link = link
        buttons = [
            Button(label, (812, 112 + 95 * i, 404, 84), action, detail)
            for i, (label, detail, action) in enumerate(self._entries(link))
        ]
        self.menu.show([*buttons, back_button(self.back)], keep_focus=True)

    def draw(self, canvas: Canvas) -> None:
        link, state = self._link, state_of(self._link)
        if self._syncer.problem and link.is_live:
            state = State("The latest sync did not finish", end_of(self._syncer.problem, 200))
        draw_heading(canvas, self._heading, step="Syncing…" if self._syncer.is_busy else "")
        canvas.box((64, 112, 724, 464), theme.PANEL, 28)
        colour = theme.CORAL if state.is_trouble else theme.MINT
        canvas.title(state.headline, (96, 156), 32, colour, anchor="midleft", width=660)
        canvas.paragraph(state.advice, (96, 192), 660, 22)
        canvas.box((96, 346, 660, 1), theme.FAINT, 0)
        for i, (label, value) in enumerate(facts(link, self._now()).items()):
            y = 378 + 40 * i
            canvas.text(label, (96, y), 22, theme.MUTED, anchor="midleft", width=310)
            canvas.text(value, (420, y), 22, anchor="midleft", width=336)
        canvas.text("Folder", (96, 458), 22, theme.MUTED, anchor="midleft")
        canvas.paragraph(end_of(str(folder_of(link)), 90), (96, 480), 660, 20)


class CodeScreen(Screen):
    def __init__(
        self,
        context: Context,
        name: str,
        code: str,
        folder: Path,
        print_it: Action,
        save: Action,
        done: Action,
    ) -> None:
        super().__init__(context, done)
        self._name, self._groups, self._folder = name, code.split("-"), folder
        self.menu.show(
            [
                back_button(done, "Done"),
                Button("Save the sheet", _MIDDLE_BOX, save),
                Button("Print the sheet", NEXT_BOX, print_it, primary=True),
            ]
        )

    def draw(self, canvas: Canvas) -> None:
        draw_heading(canvas, f"The code for {self._name}")
        canvas.box((64, 112, 1152, 464), theme.PANEL, 28)
        canvas.box((160, 136, 960, 180), theme.CREAM, 20)
        for i, group in enumerate(self._groups):
            place = (301 + 226 * (i % 4), 186 + 80 * (i // 4))
            canvas.text(group, place, 50, theme.INK, face=Face.FALLBACK, width=200)
        steps = (
            "1. Print the sheet for the family, from your browser. If it does not open, save it.",
            f"2. Share the folder {self._folder.name} with them for editing, or lend them its "
            "USB stick. Its place is below.",
            "3. The code is like a password. Never put it or the sheet into a shared folder.",
        )
        y = 336.0
        for step in steps:
            y = 8 + canvas.paragraph(step, (96, y), 1088, 23)
        where = end_of(str(self._folder), 100)
        canvas.text(where, (96, 544), 20, theme.MUTED, anchor="midleft", width=1088)


class FolderScreen(FileChooserScreen):
    """A network share is among no usual places, so a path can also be typed."""

    def __init__(
        self, context: Context, heading: str, chosen: Callable[[Path], None], back: Action
    ) -> None:
        choosing = Choosing(
            heading,
            if_empty="There are no folders inside this one.",
            folder_label="Use this folder",
            may_be_empty=True,
        )
        super().__init__(context, choosing, chosen, back, starting_places().get("Home"))

    def _show_page(self, page: int) -> None:
        super()._show_page(page)
        typing = Button("Type its path", _MIDDLE_BOX, self._type)
        self.menu.show([*self.menu.buttons, typing], keep_focus=True)

    def _type(self) -> None:
        def accept(text: str) -> None:
            folder = Path(os.path.expanduser(text.strip("\"'")))  # noqa: PTH111 - it raises nothing
            if not folder.is_absolute():
                raise FlexbeatError("That is not a whole path. Begin with its drive or its server.")
            self._chosen(folder)

        words = r"Type or paste the folder's whole path, such as E:\Flexbeat or \\server\therapy."
        heading, verb = "The folder's path", "Use this folder"
        TextScreen(self.context, heading, words, "", _LONGEST_PATH, accept, self.show, verb).show()


class WaitingScreen(Screen):
    """After `patience` seconds it gives up, as if `cancel` had been chosen."""

    gesture_use = GestureUse.TRYING

    def __init__(
        self, context: Context, heading: str, cancel: tuple[str, Action], patience: float = math.inf
    ) -> None:
        super().__init__(context, cancel[1])
        self._heading, self._deadline = heading, context.clock() + patience
        self.menu.show([Button(cancel[0], dialogue_boxes(1)[0], by_gesture(self.back))])

    def update(self, feed: Feed, elapsed: float) -> None:
        if self.context.clock() > self._deadline:
            self.back()

    def draw(self, canvas: Canvas) -> None:
        draw_dialogue(canvas, self._heading, "This takes a moment, or longer with a slow folder.")
        draw_bouncing_dots(canvas, self.context.clock())


def end_of(text: str, letters: int) -> str:
    return text if len(text) <= letters else f"…{text[-letters:]}"
