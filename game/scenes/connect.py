"""Finding and choosing an armband, or the simulator."""

from collections.abc import Callable
from concurrent.futures import Future
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from game.art import theme
from game.art.canvas import Canvas
from game.link import Feed
from game.scenes.base import Scene
from game.widgets.button import Button
from game.widgets.chrome import BACK_BOX, draw_heading
from gestures.errors import SourceError
from gestures.sources.myo.advice import NOT_FOUND
from gestures.sources.myo.scan import Armband, scan
from gestures.sources.myo.source import MyoSource
from gestures.sources.simulator.source import SimulatedSource

if TYPE_CHECKING:
    from game.app import App

_SCAN_SECONDS = 1.5
_RESCAN_SECONDS = 0.5
_LISTED = 4
_NEAR_DBM = -65


class ConnectScene(Scene):
    """Waits for the app's source if it has one, and otherwise scans. Calls `done` on signal.

    `without` goes on with no armband, where there is anything to do without one.
    """

    def __init__(
        self, app: "App", done: Callable[[], None], without: Callable[[], None] | None
    ) -> None:
        super().__init__(app)
        self._done, self._without = done, without
        self._scan: Future[list[Armband]] | None = None
        self._next_scan = 0.0
        self._found: dict[str, Armband] = {}
        self._advice = ""

    def enter(self) -> None:
        self._show_buttons()

    def back(self) -> None:
        self.app.disconnect()
        self.app.flow.players()

    def update(self, feed: Feed, elapsed: float) -> None:
        link = self.app.link
        if link is None:
            self._keep_scanning()
        elif link.flowing:
            if isinstance(link.source, MyoSource) and link.source.address:
                self.app.store.set_setting("armband", link.source.address)
            link.source.buzz()  # so the wearer knows that it is this one
            self._done()
        else:
            self._advice = link.source.status.advice

    def _keep_scanning(self) -> None:
        if self._scan is None and self.app.clock() >= self._next_scan:
            self._scan = scan(_SCAN_SECONDS)
        if self._scan is None or not self._scan.done():
            return
        known = len(self._found)
        try:
            # Armbands stay where they were listed, so that a button never moves under the hand.
            self._found |= {armband.address: armband for armband in self._scan.result()}
            self._advice = "" if self._found else NOT_FOUND
        except SourceError as error:
            self._advice = str(error)
        self._scan, self._next_scan = None, self.app.clock() + _RESCAN_SECONDS
        if len(self._found) != known:
            self._show_buttons()

    def _show_buttons(self) -> None:
        buttons = []
        if self.app.link is None:
            for row, armband in enumerate(list(self._found.values())[:_LISTED]):
                nearness = "near" if armband.strength > _NEAR_DBM else "further away"
                use = partial(self._use_armband, armband)
                detail = f"{armband.address[-17:]}, {nearness}"
                box = (104, 236 + 80 * row, 560, 68)
                buttons.append(Button(armband.name, box, use, detail, primary=row == 0))
        else:
            buttons.append(Button("Choose another armband", (184, 470, 400, 64), self._start_over))
        keys, watch = (
            partial(self._simulate, autoplay=False),
            partial(self._simulate, autoplay=True),
        )
        buttons += [
            Button(
                "Play with keys", (776, 356, 400, 80), keys, "Number keys move the simulated hand"
            ),
            Button("Watch it play", (776, 454, 400, 80), watch, "A simulated player does it all"),
            Button("Back", BACK_BOX, self.back),
        ]
        if self._without is not None:
            beside_back = (736, BACK_BOX[1], 480, BACK_BOX[3])
            buttons.append(Button("Just the plan and progress", beside_back, self._without))
        self.menu.show(buttons)

    def _use_armband(self, armband: Armband) -> None:
        if self._scan is not None:
            self._scan.cancel()
        self._scan, self._advice = None, ""
        self.app.connect(MyoSource(armband.address, self.app.clock))
        self._show_buttons()

    def _start_over(self) -> None:
        self.app.disconnect()
        self._advice = ""
        self._show_buttons()

    def _simulate(self, *, autoplay: bool) -> None:
        rng = np.random.default_rng(self.app.rng.integers(2**32))
        self.app.connect(SimulatedSource(rng, self.app.clock), autoplay=autoplay)

    def leave(self) -> None:
        if self._scan is not None:
            self._scan.cancel()

    def draw(self, canvas: Canvas) -> None:
        draw_heading(
            canvas, "Connect your armband", "Unplug it from its charger and move it to wake it."
        )
        canvas.box((64, 150, 640, 416), theme.PANEL, 28)
        listing = self.app.link is None and bool(self._found)
        doing = "Looking for armbands" if self.app.link is None else "Connecting"
        dots = "." * int(self.app.clock() * 2 % 4)
        canvas.title("Choose yours" if listing else doing + dots, (104, 196), 30, anchor="midleft")
        if not listing:
            canvas.paragraph(self._advice, (104, 240), 560, 25, theme.AMBER)
        canvas.box((736, 150, 480, 416), theme.PANEL, 28)
        canvas.title("No armband?", (776, 196), 30, anchor="midleft")
        text = "Try everything with a simulated one. Its results are marked as simulated."
        canvas.paragraph(text, (776, 240), 400, 24, theme.MUTED)
