"""Finding and choosing an armband, two of them, another sensor, or the simulator."""

import math
import threading
from collections.abc import Callable
from concurrent.futures import Future
from functools import partial
from typing import TypeVar

import numpy as np

from calibration.profiles.store import Store
from game.menus.other_sensors import choose_other_sensor
from game.session.armbands import remember
from game.session.connection import Connection
from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.screen import Action, Context, Screen
from game.ui.widgets.button import Button
from game.ui.widgets.layout import BACK_BOX, FOOTER_Y, draw_heading
from gestures.errors import SourceError
from gestures.recognition.events import Feed
from gestures.sources.base import Source
from gestures.sources.discovery import USB, FoundDevice, SearchResult, search
from gestures.sources.lsl import LslSource
from gestures.sources.myo.advice import NOT_FOUND
from gestures.sources.probing import identify
from gestures.sources.simulated import SimulatedSource
from gestures.sources.spec import open_source

_SCAN_SECONDS = 1.5
_RESCAN_SECONDS = 0.5
_TRYING_SECONDS = 30.0  # whoever leaves sooner was only looking around
_LISTED = 4
_CHOOSE_OF_TWO = ("Choose the first", "Choose the second")
_Result = TypeVar("_Result")


class ConnectScreen(Screen):
    """Waits for the connection's source if it has one, and otherwise scans. Calls `done` on signal.

    `without` goes on with no armband, where there is anything to do without one. `gave_up` is
    told when someone has waited for a sensor in vain, and goes back or closes the game.
    """

    prompts = ("connect",)

    def __init__(
        self,
        context: Context,
        store: Store,
        connection: Connection,
        rng: np.random.Generator,
        done: Action,
        back: Action,
        without: Action | None,
        gave_up: Action,
    ) -> None:
        super().__init__(context)
        self._store, self._connection, self._rng = store, connection, rng
        self._done, self._back, self._without = done, back, without
        self._gave_up, self._began = gave_up, context.clock()
        self._search: Future[SearchResult] | None = None
        self._buzzing: Future[None] | None = None
        self._opening: Future[Source] | None = None
        self._failure = ""  # why the one that was chosen cannot be used
        self._next_scan = 0.0
        self._found: dict[str, FoundDevice] = {}
        self._pair: list[FoundDevice] | None = None  # those chosen so far, when two are wanted
        self._page, self._network = 0, False
        self._advice = self._remark = self._unlisted = ""

    def enter(self) -> None:
        self._show_buttons()

    def close(self) -> None:
        if self._failure or self.context.clock() - self._began >= _TRYING_SECONDS:
            self._gave_up()

    def back(self) -> None:
        self.close()
        self._connection.disconnect()
        self._back()

    def update(self, feed: Feed, elapsed: float) -> None:
        stream = self._connection.stream
        if self._buzzing is not None and self._buzzing.done():
            self._remark, self._buzzing = str(self._buzzing.exception() or ""), None
        if self._opening is not None:
            self._take_opened(self._opening)
        elif self._is_choosing:
            self._keep_scanning()
        elif stream is None:
            self._advice = self._failure
        elif stream.flowing:
            remember(self._store, stream.source)
            stream.source.buzz()  # so the wearer knows that it is this one
            self._done()
        else:
            self._advice = stream.source.status.advice

    @property
    def _is_choosing(self) -> bool:
        return self._connection.stream is None and self._opening is None and not self._failure

    def _open(self, spec: str) -> None:
        """In the background, because a board is listened to for some seconds."""
        self._advice = "This takes a few seconds. Keep your arm relaxed."
        self._opening = _in_background(partial(open_source, spec, self.context.clock))

    def _take_opened(self, opening: Future[Source]) -> None:
        if opening.done():
            self._opening = None
            try:
                self._connection.connect(opening.result())
            except SourceError as error:
                self._advice = self._failure = str(error)

    def _use_other(self, spec: str) -> None:
        self._open(spec)
        self.show()

    def _keep_scanning(self) -> None:
        if (
            self._search is None
            and self._buzzing is None
            and self.context.clock() >= self._next_scan
        ):
            self._search = _in_background(partial(search, _SCAN_SECONDS, network=self._network))
        if self._search is None or not self._search.done():
            return
        result, known = self._search.result(), len(self._found)
        # Devices stay where they were listed, so that a button never moves under the hand.
        self._found |= {each.spec: each for each in result.found}
        # With a dongle, Bluetooth need not work.
        routes = ["LSL", *(result.ports or ["Bluetooth"])]
        problem = next((result.problems[r] for r in routes if r in result.problems), None)
        self._advice = problem or ("" if self._found else NOT_FOUND)
        self._unlisted = result.problems.get(USB, "").partition(" (")[0]
        self._search, self._next_scan = None, self.context.clock() + _RESCAN_SECONDS
        if len(self._found) != known:
            self._show_buttons(keep_focus=known > 0)

    def _show_buttons(self, *, keep_focus: bool = False) -> None:
        if self._is_choosing:
            buttons = self._device_buttons()
        else:
            buttons = [Button("Choose another armband", (184, 470, 400, 64), self._start_over)]
        keys, watch = (partial(self._simulate, autoplay=autoplay) for autoplay in (False, True))
        buttons += [
            Button(
                "Play with keys", (776, 356, 400, 80), keys, "Number keys move the simulated hand"
            ),
            Button("Watch it play", (776, 454, 400, 80), watch, "A simulated player does it all"),
            Button("Back", BACK_BOX, self.back),
        ]
        if self._is_choosing:
            two, lsl = (492, FOOTER_Y, 172, 64), (676, FOOTER_Y, 182, 64)
            others = partial(
                choose_other_sensor, self.context, self._store, self._use_other, self.show
            )
            buttons += [
                Button("Other sensors", (256, FOOTER_Y, 224, 64), others),
                Button("Use two", two, self._switch_pairing, chosen=self._pair is not None),
                Button("Find LSL", lsl, self._switch_network, chosen=self._network),
            ]
        if self._without is not None:
            beside_back = (870, FOOTER_Y, 346, 64)
            buttons.append(Button("Just the plan and progress", beside_back, self._without))
        self.menu.show(buttons, keep_focus=keep_focus)

    def _device_buttons(self) -> list[Button]:
        buttons, found = [], list(self._found.values())
        for row, each in enumerate(found[self._page * _LISTED :][:_LISTED]):
            y, chosen = 226 + 74 * row, each in (self._pair or ())
            use, first = partial(self._use, each), row == 0 and self._pair is None
            buttons.append(Button(each.name, (104, y, 444, 66), use, each.detail, first, chosen))
            if each.address:
                buttons.append(Button("Buzz", (560, y, 104, 66), partial(self._buzz, each)))
        if len(found) > _LISTED:
            buttons.append(Button("More", (560, 172, 104, 44), self._turn_page))
        return buttons

    def _turn_page(self) -> None:
        self._page = (self._page + 1) % math.ceil(len(self._found) / _LISTED)
        self._show_buttons(keep_focus=True)

    def _switch_pairing(self) -> None:
        self._pair = [] if self._pair is None else None
        self._show_buttons(keep_focus=True)

    def _switch_network(self) -> None:
        self._network = not self._network
        self._remark = "Also looking for amplifiers on the local network." if self._network else ""
        self._show_buttons(keep_focus=True)

    def _buzz(self, device: FoundDevice) -> None:
        if self._buzzing is None:
            self._remark = f"{device.name} will buzz in a moment."
            self._buzzing = _in_background(partial(identify, open_source(device.spec)))

    def _use(self, device: FoundDevice) -> None:
        connection, clock = self._connection, self.context.clock
        self._advice = self._remark = ""
        if device.stream is not None:
            connection.connect(LslSource(device.stream, clock=clock))
        elif not device.address:
            self._open(device.spec)
        elif self._pair is None:
            connection.connect(open_source(device.spec, clock))
        elif not self._pair or device in self._pair:
            self._pair = [] if self._pair else [device]
        else:
            try:
                connection.connect(open_source(f"{self._pair[0].spec}+{device.spec}", clock))
            except SourceError as error:
                self._remark = str(error)
        self._show_buttons(keep_focus=self._is_choosing)

    def _start_over(self) -> None:
        self._connection.disconnect()
        self._advice, self._failure, self._pair, self._opening = "", "", None, None
        self._show_buttons()

    def _simulate(self, *, autoplay: bool) -> None:
        self._opening = None
        rng = np.random.default_rng(self._rng.integers(2**32))
        self._connection.connect(SimulatedSource(rng, self.context.clock), autoplay=autoplay)

    def draw(self, canvas: Canvas) -> None:
        draw_heading(
            canvas,
            "Connect your armband",
            "Unplug a Myo from its charger and move it to wake it. Plug a sensor's board into USB.",
        )
        canvas.box((64, 150, 640, 416), theme.PANEL, 28)
        listing = self._is_choosing and bool(self._found)
        doing = "Looking for armbands" if self._is_choosing else "Connecting"
        doing += "." * int(self.context.clock() * 2 % 4)
        if self._failure:
            doing = "That did not work"
        elif listing:
            doing = "Choose yours" if self._pair is None else _CHOOSE_OF_TWO[len(self._pair)]
        canvas.title(doing, (104, 194), 30, anchor="midleft")
        if not listing:
            canvas.paragraph(self._advice, (104, 240), 560, 25, theme.AMBER)
        remark = self._remark or (self._advice if listing else "")
        if self._is_choosing:
            remark = remark or self._unlisted
        canvas.text(remark, (104, 540), 19, theme.AMBER, anchor="midleft", width=584)
        canvas.box((736, 150, 480, 416), theme.PANEL, 28)
        canvas.title("No armband?", (776, 196), 30, anchor="midleft")
        text = "Try everything with a simulated one. Its results are marked as simulated."
        canvas.paragraph(text, (776, 240), 400, 24, theme.MUTED)


def _in_background(work: Callable[[], _Result]) -> Future[_Result]:
    """In a thread that does not keep the program from closing."""
    future: Future[_Result] = Future()

    def run() -> None:
        try:
            future.set_result(work())
        except Exception as error:
            future.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    return future
