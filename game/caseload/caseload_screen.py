"""Everyone on one screen, with those who need a call first."""

import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import pygame

from calibration.profiles.records import Profile
from calibration.profiles.store import Store
from game.caseload.alerts import Row, read_caseload
from game.caseload.drawing import TAG_WIDTH, draw_share, draw_tag
from game.caseload.table import HEADINGS, WRONG_CLOCK, cells
from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.choices_screen import Entry
from game.ui.screen import Action, Context, Screen
from game.ui.widgets.button import Button, IconButton, by_gesture
from game.ui.widgets.layout import back_button
from game.ui.widgets.text_field import TextField

_ROWS, _TOP, _HEIGHT = 15, 116, 29
_NAME_X, _WHY_X, _WHY_WIDTH, _TREND_X = 88, 336, 276, 1136
_COLUMNS = ((620, 130), (758, 130), (898, 64), (970, 88), (1068, 60))  # left edge and width
_FOOTER_Y = 612
_STEPS = {pygame.K_UP: -1, pygame.K_DOWN: 1, pygame.K_PAGEUP: -_ROWS, pygame.K_PAGEDOWN: _ROWS}
_LEGEND = (
    "Dose is the share of the plan that was done in 14 days. Trend has a bar for each of 4 weeks."
)


@dataclass(eq=False, kw_only=True)
class RowButton(Button):
    row: Row
    is_striped: bool

    def draw(self, canvas: Canvas, *, focused: bool) -> None:
        case, alerts, y = self.row.case, self.row.alerts, self.rect.centery
        if focused:
            canvas.box(self.box, theme.RAISED, 8)
        elif self.is_striped:
            canvas.box(self.box, theme.faded(theme.CREAM, 0.07), 8)
        room = _WHY_X - _NAME_X - 12
        if case.simulated:
            canvas.text("Simulated", (_WHY_X - 10, y), 15, theme.MUTED, anchor="midright", width=76)
            room -= 82
        canvas.title(self.label, (_NAME_X, y), 19, anchor="midleft", width=room)
        each = min(TAG_WIDTH + 4, _WHY_WIDTH / max(1, len(alerts)))
        for i, alert in enumerate(alerts):
            draw_tag(canvas, alert.kind, (_WHY_X + each * i, y), each - 4)
        for words, (x, width) in zip(cells(case), _COLUMNS, strict=True):
            canvas.text(words, (x, y), 18, anchor="midleft", width=width)
        for i, week in enumerate(case.trend):
            draw_share(canvas, (_TREND_X + 14 * i, y - 10, 11, 20), week)


class CaseloadScreen(Screen):
    """It reads afresh whenever it is shown, and keeps its search and its place."""

    takes_text = True

    def __init__(
        self,
        context: Context,
        store: Store,
        open_player: Callable[[Profile], None],
        entries: Sequence[Entry],
        back: Action,
        is_syncing: Callable[[], bool] = lambda: False,
    ) -> None:
        super().__init__(context, back)
        self._is_syncing = is_syncing
        self._store, self._open, self._entries = store, open_player, entries
        self._search = TextField((856, 20, 360, 56), "Type to search", 40)
        self._all: list[Row] = []
        self._found: list[Row] = []
        self._top = 0

    def refresh(self) -> None:
        self.enter()

    def enter(self) -> None:
        was = self.menu.focused
        self._all = read_caseload(self._store)
        self._filter()
        ids = [row.case.profile.id for row in self._found]
        self._show(self._top)
        number = was.row.case.profile.id if isinstance(was, RowButton) else 0
        if number in ids[self._top :][:_ROWS]:
            self._focus(ids.index(number))

    def back(self) -> None:
        if self._search.text:
            self._search.text = ""
            self._search_changed()
        else:
            super().back()

    def handle(self, event: pygame.Event) -> None:
        before, focused = self._search.text, self.menu.focused
        step = _STEPS.get(event.key, 0) if event.type == pygame.KEYDOWN else 0
        if self._search.handle(event):
            if self._search.text != before:
                self._search_changed()
        elif event.type == pygame.MOUSEWHEEL:
            self._show(self._top - 3 * event.y)
        elif step and isinstance(focused, RowButton):
            at = self._found.index(focused.row)
            if step == 1 and at == len(self._found) - 1:
                super().handle(event)  # on to the buttons below
            else:
                self._focus(max(0, min(at + step, len(self._found) - 1)))
        else:
            super().handle(event)

    def draw(self, canvas: Canvas) -> None:
        canvas.title("Caseload", (theme.MARGIN, 48), 42, anchor="midleft")
        canvas.text(self._summary(), (290, 52), 22, theme.MUTED, anchor="midleft", width=550)
        if self._is_syncing():
            canvas.text("Syncing…", (836, 52), 20, theme.AMBER, anchor="midright")
        self._search.draw(canvas, self.context.clock())
        canvas.box((64, 84, 1152, 520), theme.PANEL, 20)
        headings = zip(HEADINGS, _COLUMNS, strict=True)
        others = [("Name", (_NAME_X, 200)), ("Needs a call", (_WHY_X, 200))]
        for words, (x, _) in [*others, *headings, ("Trend", (_TREND_X, 60))]:
            canvas.text(words, (x, 101), 16, theme.MUTED, anchor="midleft")
        if not self._found:
            words = "No name has those letters." if self._all else "There are no players yet."
            canvas.text(words, (640, 320), 26, theme.MUTED)
        if len(self._found) > _ROWS:
            each = _ROWS * _HEIGHT / len(self._found)
            canvas.box((1205, _TOP + each * self._top, 5, max(6, each * _ROWS)), theme.MUTED, 2)
        canvas.box((80, 555, 1120, 1), theme.FAINT, 0)
        words, colour = self._remark()
        lines = canvas.wrapped(words, 1104, 18)
        lines[1:] = ["".join(lines[1:])] if lines[1:] else []
        for i, line in enumerate(lines):
            y = 579 + 21 * (i - (len(lines) - 1) / 2)
            canvas.text(line.rstrip(), (_NAME_X, y), 18, colour, anchor="midleft", width=1104)

    def _summary(self) -> str:
        calls, everyone = sum(bool(row.alerts) for row in self._all), len(self._all)
        if not calls:
            return "Nobody needs a call." if everyone else ""
        return (
            f"1 of {everyone} needs a call."
            if calls == 1
            else f"{calls} of {everyone} need a call."
        )

    def _remark(self) -> tuple[str, theme.Colour]:
        """On whatever has the focus."""
        focused = self.menu.focused
        if not isinstance(focused, RowButton):
            details = {label: detail for label, detail, _ in self._entries}
            return details.get(focused.label if focused else "", _LEGEND), theme.MUTED
        if focused.row.alerts:
            return " ".join(alert.reason for alert in focused.row.alerts), theme.AMBER
        return WRONG_CLOCK if focused.row.case.has_wrong_clock else _LEGEND, theme.MUTED

    def _search_changed(self) -> None:
        self._filter()
        self._show(0)
        if self._found:
            self._focus(0)

    def _filter(self) -> None:
        words = _plain(self._search.text).split()
        self._found = [
            row for row in self._all if all(w in _plain(row.case.profile.name) for w in words)
        ]

    def _focus(self, at: int) -> None:
        self._show(max(at - _ROWS + 1, min(self._top, at)))
        self.menu.point_at((640, _TOP + _HEIGHT * (at - self._top + 0.5)), click=False)

    def _show(self, top: int) -> None:
        self._top = top = max(0, min(top, len(self._found) - _ROWS))
        buttons: list[Button] = [
            RowButton(
                row.case.profile.name,
                (76, _TOP + _HEIGHT * i, 1124, _HEIGHT - 1),
                partial(self._open, row.case.profile),
                id="player",  # or the voice would take a name for a button
                row=row,
                is_striped=(top + i) % 2 == 1,
            )
            for i, row in enumerate(self._found[top : top + _ROWS])
        ]
        leave = back_button(self._on_back)
        leave.box = (64, _FOOTER_Y, 140, 52)
        buttons.append(leave)
        turns = (("Page before", "up", -_ROWS, 214), ("Next page", "down", _ROWS, 274))
        for label, icon, step, x in turns if len(self._found) > _ROWS else ():
            turn = by_gesture(partial(self._show, top + step))
            buttons.append(IconButton(label, (x, _FOOTER_Y, 52, 52), turn, icon=icon))
        each = min(230.0, 880 / max(1, len(self._entries)))
        for i, (label, _, action) in enumerate(self._entries, -len(self._entries)):
            buttons.append(Button(label, (1226 + each * i, _FOOTER_Y, each - 10, 52), action))
        self.menu.show(buttons, keep_focus=True)


def _plain(text: str) -> str:
    """So that "zoe" finds Zoë."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))
