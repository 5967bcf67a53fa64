"""The one interface that every screen has, and the small context that it is given."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, field
from enum import Enum, auto

import pygame

from calibration.profiles.records import PlayerSettings
from game.audio.speaker import Speaker
from game.ui.art.backdrop import USUAL_SCENERY, draw_backdrop
from game.ui.art.canvas import Canvas
from game.ui.widgets.icons import GestureIcons
from game.ui.widgets.menu import Menu
from gestures.clock import Clock
from gestures.recognition.events import Feed

Action = Callable[[], None]


class GestureUse(Enum):
    """What gestures do on a screen."""

    MENU = auto()
    TRYING = auto()  # they are being tried out, and only a long hold hands them to the menu
    ANSWERING = auto()  # a menu that waits for a still arm, and takes no twitch for a choice
    PLAYING = auto()


@dataclass
class Context:
    """What every screen may touch. The app keeps it up to date.

    Whatever else a screen needs, and what it calls when it is done, goes to its constructor.
    """

    canvas: Canvas
    speaker: Speaker
    clock: Clock
    show: Callable[["Screen"], None]
    settings: PlayerSettings = field(default_factory=PlayerSettings)
    icons: GestureIcons = field(default_factory=lambda: GestureIcons((), left=False))
    """Draws the gestures in use as this player sees them."""


class Screen(ABC):
    """Each frame the app calls `handle` for every event, then `update`, then `draw`.

    A `FlexbeatError` from any of them is shown to the user, and the game goes on.
    """

    scenery = USUAL_SCENERY
    gesture_use = GestureUse.MENU
    takes_text = False
    takes_files = False
    takes_music = False
    """Whether adding a dropped song may take the screen's place for a while."""
    prompts: tuple[str, ...] = ()
    """What the voice says when it comes on screen."""
    listening_seconds = 0.0
    """For how much longer scanning stays on its first button, so that the voice is heard out."""
    shows_status = True
    follows_signal = False
    """Whether it is updated as soon as signal arrives, and drawn only now and then."""
    sends_input = False
    """Whether it presses real keys or clicks, which may land in our own window."""

    def __init__(self, context: Context, back: Action = lambda: None) -> None:
        self.context, self._on_back = context, back
        self.menu = Menu()
        self.gestures: tuple[str, ...] = ()
        """The gestures in use here, if not the model's. The simulator's number keys make them."""

    def enter(self) -> None:  # noqa: B027 - optional
        """The screen has come on screen."""

    def leave(self) -> None:  # noqa: B027 - optional
        """The screen is going, or the program is closing: let go of what it holds."""

    def close(self) -> None:  # noqa: B027 - optional
        """The program is closing: save what would be lost."""

    def refresh(self) -> None:  # noqa: B027 - optional
        """A sync has ended, so what the screen read from the store may have changed."""

    def back(self) -> None:
        """Escape was pressed."""
        self._on_back()

    def update(self, feed: Feed, elapsed: float) -> None:  # noqa: B027 - optional
        """Take the signal and decisions of the last `elapsed` seconds."""

    @abstractmethod
    def draw(self, canvas: Canvas) -> None:
        """Draw all but the backdrop, the menu and the status line."""

    def draw_backdrop(self, canvas: Canvas) -> None:
        draw_backdrop(canvas, self.scenery)

    def handle(self, event: pygame.Event) -> None:
        if event.type == pygame.KEYDOWN and event.key == pygame.K_ESCAPE:
            self.back()
        else:
            self.menu.handle(event, self.context.canvas)

    def show(self) -> None:
        self.context.show(self)
