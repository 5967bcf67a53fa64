"""The first screen: who is playing?"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

from calibration.profiles.records import Profile
from game.menus.shortcut_offer import ShortcutOffer
from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.screen import Action, Context, Screen
from game.ui.widgets.button import Button, by_gesture
from game.ui.widgets.icons import GestureIcons
from gestures.recognition.events import Feed

_ROWS = 4
_LEFT, _WIDTH = 700, 476
_SHOWN_GESTURES = ("fist", "open", "scissors")


@dataclass(frozen=True)
class PlayersExits:
    """`edit` is given None for a new player. `signal_came` is called at the first signal.

    `has_gestures` says whether a player could go on by gesture, once chosen.
    """

    choose: Callable[[Profile], None]
    edit: Callable[[Profile | None], None]
    import_profile: Action
    quit: Action
    signal_came: Action
    has_gestures: Callable[[Profile], bool]


class PlayersScreen(Screen):
    takes_files = True
    prompts = ("players",)

    def __init__(
        self,
        context: Context,
        profiles: Sequence[Profile],
        exits: PlayersExits,
        offer: ShortcutOffer,
    ) -> None:
        super().__init__(context)
        self._offer = offer if offer.is_open else None
        self._profiles, self._exits, self._had_signal = profiles, exits, False
        self._show_page(0)

    def update(self, feed: Feed, elapsed: float) -> None:
        if feed.chunks and not self._had_signal:
            self._had_signal = True
            self._exits.signal_came()
            self._show_page(self._page)

    def _show_page(self, page: int) -> None:
        exits = self._exits
        per_page = _ROWS if len(self._profiles) <= _ROWS else _ROWS - 1
        pages = max(1, math.ceil(len(self._profiles) / per_page))
        self._page = page = page % pages
        buttons = []
        for row, profile in enumerate(self._profiles[page * per_page :][:per_page]):
            y = 168 + 80 * row
            choose: Action = partial(exits.choose, profile)
            if self._had_signal and exits.has_gestures(profile):
                choose = by_gesture(choose)
            edit = partial(exits.edit, profile)
            buttons += [
                Button(
                    profile.name, (_LEFT, y, _WIDTH - 116, 64), choose, primary=row == page == 0
                ),
                Button("Edit", (_LEFT + _WIDTH - 100, y, 100, 64), edit),
            ]
        new = partial(exits.edit, None)
        if self._profiles:
            buttons.append(Button("New player", (_LEFT, 512, 196, 64), new))
        else:
            buttons.append(Button("New player", (_LEFT, 400, _WIDTH, 84), new, primary=True))
        if pages > 1:
            more = partial(self._show_page, page + 1)
            label = f"More ({page + 1} of {pages})"
            buttons.append(
                Button(label, (_LEFT, 168 + 80 * per_page, _WIDTH, 64), by_gesture(more))
            )
        buttons += [
            Button("Import", (_LEFT + 212, 512, 148, 64), exits.import_profile),
            Button("Quit", (_LEFT + _WIDTH - 100, 512, 100, 64), by_gesture(exits.quit)),
        ]
        if self._offer is not None:
            buttons += [
                Button("Add a shortcut", (104, 552, 260, 46), self._offer.accept),
                Button("No, thanks", (380, 552, 196, 46), self._offer.decline),
            ]
        self.menu.show(buttons, keep_focus=True)

    def draw(self, canvas: Canvas) -> None:
        canvas.title("Flexbeat", (340, 170), 108, theme.AMBER)
        canvas.text("Make music with your hand", (340, 256), 30)
        icons = GestureIcons(_SHOWN_GESTURES, left=False)
        for i, gesture in enumerate(_SHOWN_GESTURES):
            bob = 8 * canvas.sway(2 * self.context.clock() + 1.4 * i)
            icons.draw(canvas, gesture, (170 + 170 * i, 388 + bob), 70)
        if self._offer is not None:
            canvas.box((84, 498, 512, 114), theme.PANEL, 24)
            canvas.text("Open Flexbeat from the desktop next time?", (340, 526), 22, width=480)
        canvas.box((_LEFT - 40, 72, _WIDTH + 80, 540), theme.PANEL, 28)
        middle = _LEFT + _WIDTH / 2
        canvas.title("Who is playing?" if self._profiles else "Welcome!", (middle, 122), 36)
        if not self._profiles:
            canvas.paragraph(
                "Put on an armband, teach Flexbeat a few hand movements in about a minute, and "
                "play. No armband? There is a simulated one to try.",
                (middle, 190),
                _WIDTH - 20,
                26,
                theme.MUTED,
                "midtop",
            )
        note = "Flexbeat is not a medical device. Everything stays on this computer."
        canvas.text(note, (theme.WIDTH / 2, 652), 19, theme.MUTED)
