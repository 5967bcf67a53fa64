"""Making one player of two, after a good look at both: it cannot be undone."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

from calibration.profiles.joining import join_players
from calibration.profiles.portraits import portraits_of
from calibration.profiles.records import Profile
from calibration.profiles.store import Store
from game.link.state import summary
from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.notice_screen import NoticeScreen
from game.ui.screen import Action, Context, Screen
from game.ui.widgets.button import Button, by_gesture
from game.ui.widgets.layout import FOOTER_Y, draw_heading, pager
from game.ui.widgets.portraits import draw_portrait
from gestures.errors import FlexbeatError
from gestures.vocabulary import day_words

_COLUMNS, _PER_PAGE = 3, 18


class WhoScreen(Screen):
    """`nobody` is the label of the way out."""

    def __init__(
        self,
        context: Context,
        heading: str,
        text: str,
        profiles: Sequence[Profile],
        chosen: Callable[[Profile], None],
        nobody: str,
        back: Action,
    ) -> None:
        super().__init__(context, back)
        self._heading, self._text, self._nobody = heading, text, nobody
        self._profiles, self._chosen = profiles, chosen
        self._show_page(0)

    def _show_page(self, page: int) -> None:
        shown = self._profiles[page * _PER_PAGE :][:_PER_PAGE]
        self._rows = math.ceil(len(shown) / _COLUMNS)
        buttons = [
            Button(
                profile.name,
                (82 + 376 * (i % _COLUMNS), 164 + 68 * (i // _COLUMNS), 364, 58),
                partial(self._chosen, profile),
                id="player",  # or a name could be taken for a button's
            )
            for i, profile in enumerate(shown)
        ]
        buttons += pager(page, math.ceil(len(self._profiles) / _PER_PAGE), self._show_page)
        self.menu.show([*buttons, _way_out(self._nobody, self.back)])

    def draw(self, canvas: Canvas) -> None:
        draw_heading(canvas, self._heading, self._text)
        canvas.box((64, 146, 1152, 26 + 68 * self._rows), theme.PANEL, 28)


@dataclass(frozen=True)
class Card:
    name: str
    portrait: str
    lines: list[str]


class SamePersonScreen(Screen):
    def __init__(
        self, context: Context, cards: Sequence[Card], doubt: str, join: Action, back: Action
    ) -> None:
        super().__init__(context, back)
        self._cards, self._doubt = cards, doubt
        yes = Button("Yes, join them", (496, FOOTER_Y, 300, 64), join)
        self.menu.show([yes, _way_out("No, they are two people", back)])

    def draw(self, canvas: Canvas) -> None:
        draw_heading(canvas, "Is this the same person?")
        for x, card in zip((64, 650), self._cards, strict=True):
            canvas.box((x, 112, 566, 290), theme.PANEL, 28)
            draw_portrait(canvas, card.portrait, (x + 76, 180), 48)
            canvas.title(card.name, (x + 144, 180), 34, anchor="midleft", width=400)
            for i, line in enumerate(card.lines):
                canvas.text(line, (x + 32, 260 + 36 * i), 22, anchor="midleft", width=510)
        canvas.box((64, 418, 1152, 160), theme.PANEL, 28)
        words = (
            "Joining puts all their results into one player, who keeps the name on the left. "
            "It cannot be undone, and it reaches any linked computer."
        )
        y = canvas.paragraph(words, (96, 440), 1088, 23)
        canvas.paragraph(self._doubt, (96, y + 10), 1088, 23, theme.CORAL)


class JoinFlow:
    """`release` lets go of the player, whom a join changes."""

    def __init__(self, context: Context, store: Store, release: Action) -> None:
        self._context, self._store, self._release = context, store, release

    def choose(self, kept: Profile, done: Action, back: Action) -> None:
        others = [each for each in self._store.profiles() if each.id != kept.id]
        heading = f"Who is the same person as {kept.name}?"
        text = "Two players who were made separately for one person can be joined into one."

        def compare(other: Profile) -> None:
            self._compare(kept, other, done, screen.show)

        screen = WhoScreen(self._context, heading, text, others, compare, "Nobody", back)
        screen.show()

    def offer(self, arrived: Profile, done: Action) -> None:
        """After a code has brought a player. One with a link of their own is someone else."""
        links = ((each, self._store.history(each).link()) for each in self._store.profiles())
        others = [each for each, link in links if not (link and link.is_live)]
        heading = f"Has {arrived.name} played here before?"
        text = "If one of these players is the same person, choose them, to keep their results."

        def compare(kept: Profile) -> None:
            self._compare(kept, arrived, done, screen.show)

        screen = WhoScreen(self._context, heading, text, others, compare, "No, not here", done)
        screen.show() if others else done()

    def _compare(self, kept: Profile, other: Profile, done: Action, back: Action) -> None:
        def join() -> None:
            self._release()
            try:
                joined = join_players(self._store, kept, other)
            except FlexbeatError as error:
                NoticeScreen(self._context, "Not joined", str(error), [("OK", back)]).show()
                return
            text = f"They are now one player, {joined.name}, with the results of both."
            NoticeScreen(self._context, "Joined", text, [("OK", done)]).show()

        portraits = portraits_of(self._store.profiles())
        cards = [Card(each.name, portraits[each.id], self._lines(each)) for each in (kept, other)]
        SamePersonScreen(self._context, cards, _doubt(kept, other), join, back).show()

    def _lines(self, profile: Profile) -> list[str]:
        history = self._store.history(profile)
        days = history.days(simulated=False) or history.days(simulated=True)
        return [
            f"Wears the band on the {profile.arm} arm",
            f"Results: {history.count()}",
            f"Last played on {day_words(days[-1])}" if days else "Has not played yet",
            summary(history.link()),
        ]


def _doubt(one: Profile, other: Profile) -> str:
    if one.arm is not other.arm:
        return "Take care: they wear the band on different arms."
    if one.name.casefold().split()[0] != other.name.casefold().split()[0]:
        return "Take care: their names differ."
    return ""


def _way_out(label: str, action: Action) -> Button:
    """It has the focus, so that a stray Enter joins nobody."""
    return Button(label, (816, FOOTER_Y, 400, 64), by_gesture(action), primary=True)
