"""A player's home: one large thing to do, three pictures, and the grown-ups' row beneath."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from calibration.profiles.records import Reach
from game.menus.plays_screen import latest_words
from game.session.live_model import LiveModel
from game.session.player import Player
from game.ui.art import pip, theme
from game.ui.art.canvas import Canvas
from game.ui.art.theme import Box
from game.ui.choices_screen import Entry
from game.ui.screen import Action, Context, Screen
from game.ui.widgets.button import Button, QuietButton, by_gesture
from game.ui.widgets.covers import draw_cover
from game.ui.widgets.layout import draw_fitted
from game.ui.widgets.portraits import draw_portrait
from game.ui.widgets.signs import signs
from gestures.recognition.events import Feed

_MAIN, _JOURNEY_ALONE = (64, 140, 624, 396), (708, 263, 508, 150)
_SONGS, _GAMES, _JOURNEY = (708, 140, 244, 226), (972, 140, 244, 226), (708, 386, 508, 150)
_ROW: Box = (64, 556, 1152, 108)
_SIGN_LETTERS = 6  # the room that a sign and the margins take
_STEP_SECONDS = 0.6


@dataclass(eq=False, kw_only=True)
class MainTile(Button):
    """`share` is how much of today's plan is done, if there is one yet."""

    share: float | None
    hat: str
    now: Callable[[], float]

    def draw(self, canvas: Canvas, *, focused: bool) -> None:
        rect, calm, is_done = self.rect, canvas.settings.calm, (self.share or 0) >= 1
        self._draw_plate(canvas, focused=focused)
        x, room = rect.centerx, rect.width - 64
        if not calm:
            step = 0 if canvas.settings.reduced_motion else int(self.now() / _STEP_SECONDS) % 2
            posture = pip.LOOSE if is_done or self.id == "time_to_rest" else pip.STEPS[step]
            pip.draw_pip(canvas, posture, self.hat, (x - 130, rect.y + 250), 270)
        signs()[self.id].draw(canvas, (x if calm else x + 120, rect.y + 136), 196)
        canvas.title(self.label, (x, rect.y + 284), 40, theme.INK, width=room)
        canvas.text(self.detail, (x, rect.y + 324), 21, theme.INK, width=room)
        if self.share is not None:
            bar = (rect.x + 40, rect.y + 350, rect.width - 120, 22)
            canvas.bar(bar, self.share, theme.INK, theme.faded(theme.INK, 0.2))
            goal = (rect.right - 52, rect.y + 360)
            canvas.circle(goal, 23, theme.INK)
            canvas.icon("tick" if is_done else "star", goal, 32, theme.AMBER)


@dataclass(eq=False, kw_only=True)
class SongsTile(Button):
    songs: list[str]

    def draw(self, canvas: Canvas, *, focused: bool) -> None:
        rect = self.rect
        self._draw_plate(canvas, focused=focused)
        x, y = rect.centerx, rect.y + 88
        for song, (aside, size) in zip(self.songs, ((-64, 92), (64, 92), (0, 128)), strict=False):
            canvas.box((x + aside - size / 2 - 3, y - size / 2 - 3, size + 6, size + 6), theme.INK)
            draw_cover(canvas, song, (x + aside, y), size)
        self._draw_label(canvas, (rect.x, rect.bottom - 64, rect.width, 56))


@dataclass(eq=False, kw_only=True)
class GamesTile(Button):
    pictures: list[str]

    def draw(self, canvas: Canvas, *, focused: bool) -> None:
        rect, shown = self.rect, self.pictures[:2]
        self._draw_plate(canvas, focused=focused)
        for i, picture in enumerate(shown):
            x = rect.centerx + 114 * (i - (len(shown) - 1) / 2)
            draw_fitted(canvas, picture, (x, rect.y + 88), (110, 124))
        self._draw_label(canvas, (rect.x, rect.bottom - 64, rect.width, 56))


@dataclass(eq=False)
class LetterButton(Button):
    """While it is `chosen`, it has a dot for something unread."""

    def draw(self, canvas: Canvas, *, focused: bool) -> None:
        replace(self, chosen=False)._draw_plate(canvas, focused=focused)
        signs()[self.id].draw(canvas, self.rect.center, 50)
        if self.chosen:
            canvas.circle((self.rect.right - 8, self.rect.y + 6), 12, theme.AMBER)


@dataclass(frozen=True)
class HomeContent:
    """`main` is today's plan, of which `share` is done, or with no share rest or calibrating.

    `covers` are three songs, and `pictures` those of the open games. `others` are the grown-ups'.
    """

    main: Entry
    share: float | None
    portrait: str
    hat: str
    songs: Action
    covers: list[str]
    games: Action
    pictures: list[str]
    journey: Callable[[Box], Button]
    others: dict[str, Action]
    is_resting: bool
    hurts: Action | None
    """Lets the player say so, once they can play."""
    message: Action | None
    has_unread: bool
    reminder: str = ""


class HomeScreen(Screen):
    takes_music = True

    def __init__(
        self, context: Context, player: Player, model: LiveModel, content: HomeContent, back: Action
    ) -> None:
        super().__init__(context, back)
        self._player, self._model, self._content = player, model, content
        caption = "Set-up and progress" if player.profile.settings.calm else "For grown-ups"
        self._caption = next(map(latest_words, player.history.plays(1)), caption)
        self._caption = content.reminder or self._caption
        self.prompts = ("home",) if content.share is None or content.share < 1 else ()
        if content.is_resting:
            self.prompts = ("button_time_to_rest",)

    def enter(self) -> None:
        self._undo_offered = self._model.can_undo_learning
        buttons = self._large_buttons()
        buttons.append(Button("Switch player", (956, 42, 260, 60), by_gesture(self.back)))
        self._greeting_ends = 948.0
        if self._content.message:
            self._greeting_ends -= 84
            box, is_new = (self._greeting_ends, 42, 76, 60), self._content.has_unread
            buttons.append(LetterButton("Message", box, self._content.message, chosen=is_new))
        if self._content.hurts:
            self._greeting_ends -= 184
            buttons.append(
                Button("It hurts", (self._greeting_ends, 42, 176, 60), self._content.hurts)
            )
        x, y, width, _ = _ROW
        left = x + 12.0
        # Each is as wide as its words need, so that none is cut short.
        lengths = {label: len(label) + _SIGN_LETTERS for label in self._content.others}
        for label, action in self._content.others.items():
            each = (width - 16) * lengths[label] / sum(lengths.values())
            buttons.append(QuietButton(label, (left, y + 52, each - 8, 44), action))
            left += each
        if self._undo_offered:
            undo = by_gesture(self._model.undo, Reach.SETTINGS)
            buttons.append(QuietButton("Undo", (x + width - 112, y + 8, 100, 36), undo))
        self.menu.show(buttons, keep_focus=True)

    def _large_buttons(self) -> list[Button]:
        content = self._content
        (label, detail, action), share, now = content.main, content.share, self.context.clock
        main = MainTile(
            label, _MAIN, action, detail, primary=True, share=share, hat=content.hat, now=now
        )
        if share is None:
            return [main, content.journey(_JOURNEY_ALONE)]
        return [
            main,
            SongsTile("Songs", _SONGS, content.songs, songs=content.covers),
            GamesTile("Games", _GAMES, content.games, pictures=content.pictures),
            content.journey(_JOURNEY),
        ]

    def update(self, feed: Feed, elapsed: float) -> None:
        self._model.take_retrained()
        if self._undo_offered != self._model.can_undo_learning:
            self.enter()

    def draw(self, canvas: Canvas) -> None:
        draw_portrait(canvas, self._content.portrait, (120, 70), 56)
        hello = f"Hello, {self._player.profile.name}!"
        canvas.title(hello, (196, 70), 46, anchor="midleft", width=self._greeting_ends - 212)
        canvas.box(_ROW, theme.PANEL, 20)
        status = self._model.status
        canvas.text(
            status or self._caption,
            (_ROW[0] + 22, _ROW[1] + 27),
            20,
            theme.CREAM if status else theme.MUTED,
            anchor="midleft",
            width=1000 if self._undo_offered else 1110,
        )
