"""Ticking several players, however many there are."""

import math
from collections.abc import Callable, Sequence
from functools import partial

import pygame

from calibration.profiles.records import Profile
from calibration.profiles.store import MAX_NAME_LENGTH
from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.screen import Action, Context, Screen
from game.ui.widgets.button import Button
from game.ui.widgets.layout import NEXT_BOX, back_button, draw_heading, pager
from game.ui.widgets.text_field import TextField

_COLUMNS, _PER_PAGE = 3, 18


class PickPlayersScreen(Screen):
    """`accept` gets at least one player. The ticks stay if the screen is shown again."""

    takes_text = True

    def __init__(
        self,
        context: Context,
        heading: str,
        profiles: Sequence[Profile],
        accept: Callable[[list[Profile]], None],
        back: Action,
    ) -> None:
        super().__init__(context, back)
        self._heading, self._profiles, self._accept = heading, profiles, accept
        self._ticked: set[int] = set()
        self._search = TextField((64, 106, 620, 60), "Type to search", MAX_NAME_LENGTH)
        self._show_page(0)

    def handle(self, event: pygame.Event) -> None:
        is_space = event.type == pygame.KEYDOWN and event.key == pygame.K_SPACE
        if (is_space and not self._search.text) or not self._search.handle(event):
            super().handle(event)
        else:
            self._search.text = self._search.text.lstrip()  # that space ticked a name
            self._show_page(0 if self._search.text else self._page)

    def _show_page(self, page: int) -> None:
        wanted = self._search.text.strip().casefold()
        self._found = [each for each in self._profiles if wanted in each.name.casefold()]
        self._page, self._pages = page, math.ceil(len(self._found) / _PER_PAGE)
        buttons = [
            Button(
                profile.name,
                (82 + 376 * (i % _COLUMNS), 196 + 63 * (i // _COLUMNS), 364, 53),
                partial(self._tick, self._ticked ^ {profile.id}),
                chosen=profile.id in self._ticked,
                id="player",  # or a name could be taken for a button's
            )
            for i, profile in enumerate(self._found[page * _PER_PAGE :][:_PER_PAGE])
        ]
        found = {each.id for each in self._found}
        buttons += [
            Button("Choose all", (704, 106, 246, 60), partial(self._tick, self._ticked | found)),
            Button("Choose none", (970, 106, 246, 60), partial(self._tick, set())),
            *pager(page, self._pages, self._show_page),
        ]
        if chosen := [each for each in self._profiles if each.id in self._ticked]:
            accept = partial(self._accept, chosen)
            buttons.append(Button("Continue", NEXT_BOX, accept, primary=True))
        self.menu.show([*buttons, back_button(self.back)], keep_focus=True)

    def _tick(self, ticked: set[int]) -> None:
        self._ticked = ticked
        self._show_page(self._page)

    def draw(self, canvas: Canvas) -> None:
        step = f"Page {self._page + 1} of {self._pages}" if self._pages > 1 else ""
        draw_heading(canvas, self._heading, step=step)
        self._search.draw(canvas, self.context.clock())
        canvas.box((64, 180, 1152, 400), theme.PANEL, 28)
        if not self._found:
            words = "No name has those letters." if self._profiles else "There are no players yet."
            canvas.text(words, (640, 380), 24, theme.MUTED)
        count = f"Chosen: {len(self._ticked)} of {len(self._profiles)}"
        canvas.text(count, (NEXT_BOX[0] - 20, 628), 23, anchor="midright")
