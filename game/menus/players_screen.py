"""The first screen: who is playing?"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

from calibration.profiles.portraits import portraits_of
from calibration.profiles.records import Profile
from game.menus.shortcut_offer import ShortcutOffer
from game.ui.art import pip, theme
from game.ui.art.canvas import Canvas
from game.ui.screen import Action, Context, Screen
from game.ui.widgets.button import Button, IconButton, QuietButton, by_gesture
from game.ui.widgets.icons import GestureIcons
from game.ui.widgets.portraits import draw_portrait
from game.ui.widgets.signs import signs
from gestures.recognition.events import Feed

_PER_PAGE = 5
_TOP, _HEIGHT, _WIDEST, _GAP = 196, 290, 300, 20
_ROW_Y = 578
_SHOWN_GESTURES = ("fist", "open", "scissors")


@dataclass(frozen=True)
class PlayersExits:
    """`edit` is given None for a new player. `signal_came` is called at the first signal.

    `has_gestures` says whether a player could go on by gesture, once chosen.
    """

    choose: Callable[[Profile], None]
    edit: Callable[[Profile | None], None]
    caseload: Action
    link: Action
    import_profile: Action
    quit: Action
    signal_came: Action
    has_gestures: Callable[[Profile], bool]


@dataclass(eq=False, kw_only=True)
class PlayerTile(Button):
    portrait: str

    def draw(self, canvas: Canvas, *, focused: bool) -> None:
        rect = self.rect
        self._draw_plate(canvas, focused=focused)
        radius = min(102, rect.width / 2 - 14)
        draw_portrait(canvas, self.portrait, (rect.centerx, rect.y + 120), radius)
        if focused:
            corner = (rect.centerx + 0.72 * radius, rect.y + 120 + 0.72 * radius)
            signs()["play"].draw(canvas, corner, 60)
        name = (rect.centerx, rect.bottom - 34)
        canvas.title(self.label, name, 34, self._ink, width=rect.width - 20)


class PlayersScreen(Screen):
    takes_files = True
    prompts = ("players",)

    def __init__(
        self,
        context: Context,
        profiles: Sequence[Profile],
        exits: PlayersExits,
        offer: ShortcutOffer,
        where_data_goes: Callable[[], tuple[str, str]],
    ) -> None:
        super().__init__(context)
        self._offer = offer if offer.is_open else None
        self._profiles, self._exits, self._had_signal = profiles, exits, False
        self._portraits = portraits_of(profiles)
        self._where_data_goes = where_data_goes
        self._show_page(0)

    def enter(self) -> None:
        self.refresh()

    def refresh(self) -> None:
        self._data_note, self._reminder = self._where_data_goes()

    def update(self, feed: Feed, elapsed: float) -> None:
        if feed.chunks and not self._had_signal:
            self._had_signal = True
            self._exits.signal_came()
            self._show_page(self._page)

    def _show_page(self, page: int) -> None:
        exits, new = self._exits, partial(self._exits.edit, None)
        pages = max(1, math.ceil(len(self._profiles) / _PER_PAGE))
        self._page = page = page % pages
        buttons = self._player_buttons(page, 1152 if pages == 1 else 1068)
        if pages > 1:
            more = by_gesture(partial(self._show_page, page + 1))
            label = f"More ({page + 1} of {pages})"
            buttons.append(IconButton(label, (1152, _TOP + 100, 64, 90), more, icon="right"))
        if self._profiles:
            buttons.append(QuietButton("New player", (700, _ROW_Y, 210, 48), new))
            buttons.append(QuietButton("Caseload", (1036, 40, 180, 48), exits.caseload))
            buttons.append(QuietButton("Link with a clinic", (64, 40, 220, 48), exits.link))
        else:
            buttons.append(Button("New player", (700, 340, 476, 84), new, primary=True))
            buttons.append(Button("Link with a clinic", (700, 440, 476, 60), exits.link))
            buttons.append(QuietButton("Caseload", (750, _ROW_Y, 160, 48), exits.caseload))
        buttons += [
            QuietButton("Import", (922, _ROW_Y, 136, 48), exits.import_profile),
            QuietButton("Quit", (1070, _ROW_Y, 136, 48), by_gesture(exits.quit)),
        ]
        if self._offer is not None:
            buttons += [
                QuietButton("Add a shortcut", (334, _ROW_Y, 170, 48), self._offer.accept),
                QuietButton("No, thanks", (514, _ROW_Y, 136, 48), self._offer.decline),
            ]
        self.menu.show(buttons, keep_focus=True)

    def _player_buttons(self, page: int, room: float) -> list[Button]:
        exits, shown = self._exits, self._profiles[page * _PER_PAGE :][:_PER_PAGE]
        each = min(_WIDEST, (room + _GAP) / max(1, len(shown)))
        left, width = theme.MARGIN + (room + _GAP - each * len(shown)) / 2, each - _GAP
        buttons: list[Button] = []
        for i, profile in enumerate(shown):
            choose: Action = partial(exits.choose, profile)
            if self._had_signal and exits.has_gestures(profile):
                choose = by_gesture(choose)
            x, portrait = left + each * i, self._portraits[profile.id]
            box = (x, _TOP, width, _HEIGHT)
            below = (x + width / 2 - 62, _TOP + _HEIGHT + 16, 124, 40)
            tile = PlayerTile(profile.name, box, choose, primary=i == page == 0, portrait=portrait)
            tile.id = "player"  # or the voice would take the name Skip for a button
            buttons += [tile, QuietButton("Edit", below, partial(exits.edit, profile))]
        return buttons

    def draw(self, canvas: Canvas) -> None:
        if self._profiles:
            canvas.title("Flexbeat", (640, 66), 72, theme.AMBER)
            canvas.title("Who is playing?", (640, 146), 36)
            pip.draw_pip(canvas, pip.CHEERING, pip.USUAL_HAT, (390, 178), 180)
        else:
            self._draw_welcome(canvas)
        if self._offer is not None:
            canvas.box((64, _ROW_Y - 10, 596, 68), theme.PANEL, 22)
            words = "Open Flexbeat from the desktop next time?"
            canvas.paragraph(words, (84, _ROW_Y), 244, 18)
        canvas.paragraph(self._reminder, (64, 96), 230, 17, theme.AMBER)
        note = f"Flexbeat is not a medical device. {self._data_note}"
        canvas.text(note, (theme.WIDTH / 2, 656), 19, theme.MUTED, width=1152)

    def _draw_welcome(self, canvas: Canvas) -> None:
        canvas.title("Flexbeat", (340, 170), 108, theme.AMBER)
        canvas.text("Make music with your hand", (340, 256), 30)
        icons = GestureIcons(_SHOWN_GESTURES, left=False)
        for i, gesture in enumerate(_SHOWN_GESTURES):
            bob = 8 * canvas.sway(2 * self.context.clock() + 1.4 * i)
            icons.draw(canvas, gesture, (170 + 170 * i, 388 + bob), 70)
        canvas.box((660, 72, 556, 456), theme.PANEL, 28)
        canvas.title("Welcome!", (938, 122), 36)
        words = (
            "Put on an armband, teach Flexbeat a few hand movements in about a minute, and "
            "play. No armband? There is a simulated one to try."
        )
        canvas.paragraph(words, (938, 164), 476, 24, theme.MUTED, "midtop")
