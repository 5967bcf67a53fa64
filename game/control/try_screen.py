"""Trying a set-up. It shows what would be pressed, and presses nothing."""

from collections import deque
from collections.abc import Callable

from calibration.profiles.bindings import Setup
from game.control.session import ControlSession
from game.control.status import announce, doing, state_of
from game.session.live_stream import LiveStream
from game.system.key_output.actions import ALONE, CLICKS, WHEEL, action_title
from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.screen import Action, Context, GestureUse, Screen
from game.ui.widgets.button import Button, by_gesture
from game.ui.widgets.icons import LiveHand
from game.ui.widgets.layout import NEXT_BOX, back_button, draw_heading
from gestures.recognition.events import Feed
from gestures.recognition.model import Model

_DESKTOP: theme.Box = (576, 164, 616, 300)
_SCALE = 1 / 3  # of a real screen
_KEPT = 4
_ABOUT = "Nothing is pressed here. Also try some ordinary things with the arm."


class _Preview:
    """An output that only keeps the pointer's place, in pixels from the middle."""

    def __init__(self) -> None:
        self.pointer = 0j
        self.clicked: complex | None = None

    def set_key(self, key: str, down: bool) -> None:
        if down and key in CLICKS:
            self.clicked = self.pointer

    def move(self, right: int, down: int) -> None:
        across, along = ((side / 2 - 16) / _SCALE for side in _DESKTOP[2:])
        x, y = self.pointer.real + right, self.pointer.imag + down
        self.pointer = complex(min(across, max(-across, x)), min(along, max(-along, y)))

    def centre(self) -> None:
        self.pointer = 0j

    def write(self, character: str) -> None:
        pass

    def scroll(self, right: int, down: int) -> None:
        pass


class TryScreen(Screen):
    gesture_use = GestureUse.TRYING

    def __init__(
        self,
        context: Context,
        setup: Setup,
        stream: LiveStream,
        aligned: Callable[[Model], None],
        start: Action,
        back: Action,
    ) -> None:
        super().__init__(context, back)
        self._preview, self._hand = _Preview(), LiveHand()
        self._session = ControlSession(setup, stream, self._preview, 0, aligned=aligned)
        self._pressed: deque[str] = deque(maxlen=_KEPT)
        self._active: object = None
        self._remark = ""
        actions = [binding.action for binding in setup.bindings.values()]
        self._has_mouse = setup.pointing.is_on or any(
            word in action for action in actions for word in (*CLICKS, *WHEEL, *ALONE[:-1])
        )
        self.menu.show(
            [back_button(back), Button("Start", NEXT_BOX, by_gesture(start), primary=True)]
        )

    def leave(self) -> None:
        self._session.close()

    def update(self, feed: Feed, elapsed: float) -> None:
        session = self._session
        session.update(feed, self.context.clock())
        self.gesture_use = GestureUse.PLAYING if session.is_between_holds else GestureUse.TRYING
        self._hand.update(session.stream.latest, elapsed)
        active = session.controller.mapper.active
        if active is not None and active is not self._active:
            self._pressed.append(action_title(active.action))
        self._active = active
        for news in session.take_news():
            announce(news, self.context.speaker, session.stream.source.sensor)
            self._remark = news.words

    def draw(self, canvas: Canvas) -> None:
        session = self._session
        mark = "Simulated" if session.stream.simulated else ""
        draw_heading(canvas, "Try your keys", self._remark or _ABOUT, mark)
        words, colour = state_of(session.controller)
        canvas.box((64, 140, 464, 440), theme.PANEL, 28)
        canvas.title(words, (296, 190), 44, colour)
        self._hand.draw(canvas, self.context.icons, (296, 360), 116)
        canvas.text(doing(session), (296, 532), 26, width=424)
        canvas.box((552, 140, 664, 440), theme.PANEL, 28)
        self._draw_desktop(canvas) if self._has_mouse else self._draw_key(canvas)
        if self._pressed:
            canvas.text("Last", (576, 522), 20, theme.MUTED, anchor="midleft")
        for i, label in enumerate(reversed(self._pressed)):
            canvas.box((632 + 142 * i, 494, 134, 56), theme.RAISED if i else theme.RAISED_FOCUS, 12)
            canvas.title(label, (699 + 142 * i, 522), 20, width=122)

    def _draw_key(self, canvas: Canvas) -> None:
        down = ", ".join(map(action_title, self._session.controller.mapper.down))
        x, y, width, height = _DESKTOP
        canvas.box(
            (x + 68, y + 60, width - 136, height - 120), theme.MINT if down else theme.RAISED, 28
        )
        middle, colour = (x + width / 2, y + height / 2), theme.INK if down else theme.MUTED
        canvas.title(
            down or "No key is down", middle, 56 if down else 30, colour, width=width - 170
        )

    def _draw_desktop(self, canvas: Canvas) -> None:
        x, y, width, height = _DESKTOP
        canvas.box(_DESKTOP, theme.SEA, 16)

        def place(pixels: complex) -> theme.Point:
            return x + width / 2 + _SCALE * pixels.real, y + height / 2 + _SCALE * pixels.imag

        if self._preview.clicked is not None:
            canvas.circle(place(self._preview.clicked), 20, theme.AMBER, stroke=4)
        controller = self._session.controller
        is_down = bool(controller.mapper.down)
        canvas.circle(place(self._preview.pointer), 10, theme.MINT if is_down else theme.CREAM)
        if controller.setup.pointing.is_on and not self._session.stream.source.motion_rate:
            lack = "This device has no motion sensor."
            canvas.text(lack, (x + width / 2, y + 30), 21, theme.AMBER)
