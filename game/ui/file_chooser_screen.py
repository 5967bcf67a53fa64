"""Choosing a file or a folder inside the game, so that it also works by keyboard and by gesture."""

import math
import os
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from calibration.profiles.records import Reach
from game.system.folders import existing_output_folder, starting_places
from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.screen import Action, Context, Screen
from game.ui.widgets.button import Button, Tab, by_gesture
from game.ui.widgets.layout import NEXT_BOX, back_button, draw_heading, pager

_COLUMNS, _PER_PAGE = 2, 12


@dataclass(eq=False)
class FileRow(Button):
    icon: str = "folder"

    def draw(self, canvas: Canvas, *, focused: bool) -> None:
        rect = self.rect
        self._draw_plate(canvas, focused=focused)
        colour = theme.AMBER if self.icon == "folder" else theme.MINT
        canvas.icon(self.icon, (rect.x + 32, rect.centery), 32, colour)
        canvas.text(
            self.label, (rect.x + 62, rect.centery), 22, anchor="midleft", width=rect.w - 76
        )


@dataclass(frozen=True)
class Choosing:
    """What a chooser is for. It lists folders, and the files that `wanted` accepts.

    `folder_label` is on the button that chooses the open folder, if one may be chosen. `saving` is
    the name of a file that is to be made there. With no `reach`, gestures can only leave it.
    """

    heading: str
    wanted: Callable[[Path], bool] = lambda _: False
    icon: str = "page"
    if_empty: str = ""
    folder_label: str = ""
    saving: str = ""
    reach: Reach | None = None
    may_be_empty: bool = False


def choose_where_to_save(
    context: Context, heading: str, name: str, chosen: Callable[[Path], None], back: Action
) -> None:
    """`chosen` gets a folder."""
    choosing = Choosing(
        heading,
        if_empty="There are no folders inside this one.",
        folder_label="Save here",
        saving=name,
        reach=Reach.PLAN,
    )
    FileChooserScreen(context, choosing, chosen, back, existing_output_folder()).show()


class FileChooserScreen(Screen):
    """`chosen` gets a file or a folder."""

    def __init__(
        self,
        context: Context,
        choosing: Choosing,
        chosen: Callable[[Path], None],
        back: Action,
        folder: Path | None = None,
    ) -> None:
        super().__init__(context, back)
        self._choosing, self._chosen = choosing, chosen
        self._places = starting_places()
        self.folder = folder or next(iter(self._places.values()))
        self._entries: list[tuple[bool, Path]] = []
        self._remark = ""

    def enter(self) -> None:
        self._open(self.folder)

    def _open(self, folder: Path) -> None:
        self.folder, self._entries, self._remark = folder, [], self._choosing.if_empty
        try:
            with os.scandir(folder) as found:
                for entry in (each for each in found if not each.name.startswith((".", "$"))):
                    with suppress(OSError):
                        if entry.is_dir() or self._choosing.wanted(Path(entry)):
                            self._entries.append((not entry.is_dir(), Path(entry)))
        except OSError as error:
            self._remark = f"This folder cannot be opened: {error.strerror}."
        self._entries.sort(key=lambda each: (each[0], each[1].name.casefold()))
        self.menu.show([])
        self._show_page(0)

    def _show_page(self, page: int) -> None:
        buttons, choosing = list[Button](), self._choosing
        for i, (is_file, path) in enumerate(self._entries[page * _PER_PAGE :][:_PER_PAGE]):
            box = (82 + 564 * (i % _COLUMNS), 226 + 57 * (i // _COLUMNS), 552, 49)
            action = partial(self._chosen if is_file else self._open, path)
            buttons.append(
                FileRow(path.name, box, action, icon=choosing.icon if is_file else "folder")
            )
        buttons += pager(page, math.ceil(len(self._entries) / _PER_PAGE), self._show_page)
        if self.folder.parent != self.folder:
            buttons.append(
                Button("Up", (1108, 176, 90, 40), partial(self._open, self.folder.parent))
            )
        if choosing.folder_label and (self._entries or choosing.saving or choosing.may_be_empty):
            choose = partial(self._chosen, self.folder)
            is_primary = bool(choosing.saving) or choosing.may_be_empty
            buttons.append(Button(choosing.folder_label, NEXT_BOX, choose, primary=is_primary))
        each = min(190.0, 1166 / len(self._places))
        for i, (label, place) in enumerate(self._places.items()):
            tab = (64 + each * i, 106, each - 14, 46)
            buttons.append(Tab(label, tab, partial(self._open, place), chosen=place == self.folder))
        for button in buttons:
            button.action = by_gesture(button.action, choosing.reach)
        self.menu.show([*buttons, back_button(self.back)], keep_focus=True)

    def draw(self, canvas: Canvas) -> None:
        draw_heading(canvas, self._choosing.heading)
        canvas.text(
            self._choosing.saving,
            (NEXT_BOX[0] - 20, 628),
            21,
            theme.MUTED,
            anchor="midright",
            width=460,
        )
        canvas.box((64, 166, 1152, 414), theme.PANEL, 28)
        where = str(self.folder)
        where = where if len(where) < 90 else f"…{where[-88:]}"
        canvas.text(where, (88, 196), 20, theme.MUTED, anchor="midleft", width=1000)
        if not self._entries:
            canvas.text(self._remark, (640, 380), 24, theme.MUTED, width=1100)
