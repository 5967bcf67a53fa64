"""Sensors that no search finds by itself, because looking would use the network or the radio."""

import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path

from calibration.profiles.store import Store
from game.menus.inputs_screen import InputsScreen
from game.session.armbands import remember_inputs, remembered_inputs
from game.system.assets import ASSETS
from game.system.folders import make_folder
from game.ui.choices_screen import ChoicesScreen, Entry
from game.ui.file_chooser_screen import choose_where_to_save
from game.ui.notice_screen import Choice, NoticeScreen
from game.ui.screen import Action, Context
from gestures.errors import FlexbeatError
from gestures.io.files import unused, write_atomically
from gestures.sources.boards.catalogue import BOARDS, Board

SKETCH = ASSETS / "arduino" / "flexbeat_sensors" / "flexbeat_sensors.ino"
_ABOUT_BOARDS = (
    "Load Flexbeat's sketch onto the board with the Arduino program, close that, and choose the "
    "board from the list. While pads are on skin, keep the laptop on its battery."
)


def choose_other_sensor(
    context: Context, store: Store, use: Callable[[str], None], back: Action
) -> None:
    """`use` is given the spec of the one chosen."""
    again = partial(choose_other_sensor, context, store, use, back)
    entries: list[Entry] = [
        (
            "Arduino or ESP32",
            "With MyoWare, Olimex or similar sensors",
            partial(_about_boards, context, again),
        )
    ]
    for board in BOARDS:
        route = "Only on Windows" if board.windows_only and sys.platform != "win32" else board.route
        if board.inputs:
            choose = partial(_choose_inputs, context, store, board, use, again)
        else:
            choose = partial(use, board.spec)
        entries.append((board.title, route, choose))
    text = "Switch yours on first. Flexbeat uses its Wi-Fi or radio only once you choose it."
    screen = ChoicesScreen(context, "Other sensors", text, entries, back)
    screen.takes_files = False
    screen.show()


def _choose_inputs(
    context: Context, store: Store, board: Board, use: Callable[[str], None], back: Action
) -> None:
    def connect(inputs: list[int]) -> None:
        remember_inputs(store, board.spec, inputs)
        use(f"{board.spec},channels={'+'.join(map(str, inputs))}")

    InputsScreen(context, board, remembered_inputs(store, board.spec), connect, back).show()


def _about_boards(context: Context, back: Action) -> None:
    def save(parent: Path) -> None:
        try:
            # The Arduino program wants a sketch in a folder of the same name.
            folder = make_folder(parent / SKETCH.stem)
            write_atomically(file := unused(folder / SKETCH.name), SKETCH.read_bytes())
        except FlexbeatError as error:
            heading, text = "The sketch is not saved", str(error)
        else:
            heading, text = "Sketch saved", f"Open {file.name}, which is in {folder}"
        NoticeScreen(context, heading, text, [("OK", back)]).show()

    choose = partial(choose_where_to_save, context, "Save the sketch", SKETCH.name, save, back)
    choices: list[Choice] = [("Save the sketch", choose), ("Back", back)]
    NoticeScreen(context, "Arduino or ESP32", _ABOUT_BOARDS, choices).show()
