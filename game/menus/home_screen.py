"""A player's home: what to do next, and their results so far."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

from calibration.profiles.plays import Play
from calibration.profiles.records import Reach
from game.session.live_model import LiveModel
from game.session.player import Player
from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.art.theme import Box
from game.ui.choices_screen import ChoicesScreen, Entry
from game.ui.screen import Action, Context, Screen
from game.ui.widgets.button import Button, IconButton, by_gesture
from game.ui.widgets.layout import FOOTER_Y, draw_stars
from gestures.recognition.events import Feed

_PER_PAGE = 3
_TILES = 4
_MAIN, _JOURNEY = (64, 116, 624, 150), (708, 116, 508, 150)


@dataclass(eq=False)
class PictureTile(Button):
    picture: str = ""

    def draw(self, canvas: Canvas, *, focused: bool) -> None:
        rect = self.rect
        self._draw_plate(canvas, focused=focused)
        lift = 4 * focused
        canvas.picture(self.picture, (rect.centerx, rect.y + 80 - lift), min(128, 0.7 * rect.width))
        canvas.title(self.label, (rect.centerx, rect.bottom - 58), 23, width=rect.width - 16)
        canvas.text(
            self.detail, (rect.centerx, rect.bottom - 28), 18, theme.MUTED, width=rect.width - 16
        )


@dataclass(eq=False)
class PlanTile(Button):
    """`share` is how much of today's plan is done."""

    share: float = 0.0

    def draw(self, canvas: Canvas, *, focused: bool) -> None:
        rect = self.rect
        self._draw_plate(canvas, focused=focused)
        left, room = rect.x + 32, rect.width - 160
        canvas.title(self.label, (left, rect.y + 42), 38, theme.INK, anchor="midleft", width=room)
        canvas.text(self.detail, (left, rect.y + 84), 22, theme.INK, anchor="midleft", width=room)
        canvas.bar(
            (left, rect.y + 110, room, 16), self.share, theme.INK, theme.faded(theme.INK, 0.2)
        )
        knob = (rect.right - 66, rect.centery)
        canvas.circle(knob, 40, theme.INK)
        canvas.icon("tick" if self.share >= 1 else "right", knob, 48, theme.AMBER)


@dataclass(frozen=True)
class HomeContent:
    """`main` is today's plan, of which `share` is done, or with no share the way to calibrate.

    Each tile has a picture. `others` are the footer's buttons. `unscored` activities get no stars.
    """

    main: Entry
    share: float | None
    tiles: Sequence[tuple[Entry, str]]
    others: dict[str, Action]
    journey: Callable[[Box], Button]
    unscored: Sequence[str]


class HomeScreen(Screen):
    takes_music = True

    def __init__(
        self, context: Context, player: Player, model: LiveModel, content: HomeContent, back: Action
    ) -> None:
        super().__init__(context, back)
        self._player, self._model, self._content = player, model, content
        self.prompts = ("home",) if content.share is None or content.share < 1 else ()

    def enter(self) -> None:
        self._show_page(0)

    def _show_page(self, page: int) -> None:
        plays = self._player.history.plays((page + 1) * _PER_PAGE + 1)
        self._page, self._plays = page, plays[page * _PER_PAGE :][:_PER_PAGE]
        self._undo_offered = self._model.can_undo_learning
        buttons, others = (
            self._large_buttons(),
            self._content.others | {"Switch player": by_gesture(self.back)},
        )
        buttons.append(self._content.journey(_JOURNEY))
        for i, (label, action) in enumerate(others.items()):
            each = 1166 / len(others)
            buttons.append(Button(label, (64 + each * i, FOOTER_Y, each - 14, 64), action))
        if page:
            newer = partial(self._show_page, page - 1)
            buttons.append(IconButton("Newer", (1084, 294, 48, 38), by_gesture(newer), icon="left"))
        if len(plays) > (page + 1) * _PER_PAGE:
            older = partial(self._show_page, page + 1)
            buttons.append(
                IconButton("Older", (1144, 294, 48, 38), by_gesture(older), icon="right")
            )
        if self._undo_offered:
            buttons.append(
                Button("Undo", (1116, 530, 100, 48), by_gesture(self._model.undo, Reach.SETTINGS))
            )
        self.menu.show(buttons, keep_focus=True)

    def _large_buttons(self) -> list[Button]:
        (label, detail, action), share = self._content.main, self._content.share
        if share is None:
            return [Button(label, _MAIN, action, detail, primary=True)]
        buttons: list[Button] = [PlanTile(label, _MAIN, action, detail, primary=True, share=share)]
        tiles = list(self._content.tiles)
        if rest := tiles[_TILES - 1 :] if len(tiles) > _TILES else []:
            more = ChoicesScreen(self.context, "More", "", [e for e, _ in rest], self.show)
            tiles[_TILES - 1 :] = [
                (("More", f"{len(rest)} to choose from", by_gesture(more.show)), rest[0][1])
            ]
        for i, ((label, detail, action), picture) in enumerate(tiles):
            each = (_MAIN[2] + 18) / len(tiles)
            box = (64 + each * i, 286, each - 18, 228)
            buttons.append(PictureTile(label, box, action, detail, picture=picture))
        return buttons

    def update(self, feed: Feed, elapsed: float) -> None:
        self._model.take_retrained()
        if self._undo_offered != self._model.can_undo_learning:
            self._show_page(self._page)

    def draw(self, canvas: Canvas) -> None:
        status = self._model.status
        canvas.title(
            f"Hello, {self._player.profile.name}!", (64, 62), 42, anchor="midleft", width=1152
        )
        canvas.box((708, 286, 508, 228), theme.PANEL, 28)
        canvas.title("Your results", (736, 313), 23, anchor="midleft")
        for row, play in enumerate(self._plays):
            self._draw_play(canvas, play, 368 + 56 * row)
        if not self._plays:
            canvas.text(
                "They will be here after your first song.", (962, 410), 23, theme.MUTED, width=460
            )
        if status:
            canvas.box((64, 530, 1036 if self._undo_offered else 1152, 48), theme.PANEL)
            canvas.text(status, (88, 554), 21, anchor="midleft", width=990)

    def _draw_play(self, canvas: Canvas, play: Play, y: float) -> None:
        when = f"{play.finished.day} {play.finished:%b, %H:%M}"
        canvas.box((736, y - 28, 456, 1), theme.FAINT, 0)
        canvas.title(play.title, (736, y - 11), 21, anchor="midleft", width=320)
        words = " · ".join(filter(None, [when, play.mark]))
        canvas.text(words, (736, y + 13), 18, theme.MUTED, anchor="midleft", width=290)
        is_scored = play.activity not in self._content.unscored
        if not play.completed:
            canvas.text("Left early", (1192, y - 11), 18, theme.MUTED, anchor="midright")
        elif is_scored and play.is_beyond_plan:
            canvas.text("Just for fun", (1192, y - 11), 18, theme.MUTED, anchor="midright")
        elif is_scored:
            draw_stars(canvas, play.stars, (1150, y - 11), 27)
        canvas.text(
            f"{play.hits} of {play.notes} hit", (1192, y + 13), 18, theme.MUTED, anchor="midright"
        )
