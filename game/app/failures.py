"""Telling on screen what went wrong, since no terminal may be in sight.

Where the game itself cannot run, a question gets a window of its own.
"""

import ctypes
import sys
import time
from contextlib import suppress
from pathlib import Path

import pygame

from calibration.profiles.repair import repair
from calibration.storage.database import REPAIR_ADVICE, DamagedStoreError, StoreError
from calibration.storage.location import data_folder
from game.system.crashes import REPORT_NAME
from game.system.folders import existing_output_folder
from game.ui.art.backdrop import USUAL_SCENERY, draw_backdrop
from game.ui.art.canvas import Canvas
from game.ui.file_chooser_screen import choose_where_to_save
from game.ui.notice_screen import Choice, NoticeScreen, choice_buttons
from game.ui.screen import Action, Context
from game.ui.widgets.button import by_gesture
from game.ui.widgets.layout import draw_dialogue
from game.ui.widgets.menu import Menu
from game.ui.window import is_visible, open_window, window_surface
from gestures.errors import FlexbeatError
from gestures.io.files import unused, write_atomically

WENT_WRONG = (
    "This is a fault in Flexbeat, and nothing that you did. What was finished is saved. If it "
    "comes back, save a report and send it to whoever gave you Flexbeat. It holds nothing personal."
)
ENDED_SUDDENLY = (
    "Flexbeat closed by itself last time. What was finished is saved. If it happens again, save a "
    "report and send it to whoever gave you Flexbeat. It holds nothing personal."
)
_SHOWN_SECONDS = 45  # then the command ends, for the sake of whatever started it
_ERROR_ICON = 0x10
_REPAIR = "Repair keeps all that can be read, and mends from the backups."


def save_crash_report(folder: Path, report: str) -> tuple[str, str]:
    """Returns a heading and a text that say how it went."""
    try:
        write_atomically(file := unused(folder / REPORT_NAME), report.encode())
    except FlexbeatError as error:
        return "The report is not saved", str(error)
    return "Report saved", f"{file.name} is in {folder}. Nothing has been sent."


def crash_screen(
    context: Context, text: str, report: str, carry_on: Action, quit: Action
) -> NoticeScreen:
    def save(folder: Path) -> None:
        NoticeScreen(context, *save_crash_report(folder, report), [("OK", screen.show)]).show()

    def choose() -> None:
        choose_where_to_save(context, "Save a report", REPORT_NAME, save, screen.show)

    choices: list[Choice] = [
        ("Carry on", by_gesture(carry_on)),
        ("Save a report", choose),
        ("Quit", by_gesture(quit)),
    ]
    screen = NoticeScreen(context, "Something went wrong", text, choices, 0)
    return screen


def tell_of_failure(text: str, report: str = "") -> None:
    """`report` is there if the fault is Flexbeat's own."""
    try:
        with open_window():
            if not is_visible():
                return
            if not report:
                ask("Flexbeat cannot start", text)
            elif ask("Something went wrong", WENT_WRONG, "Save a report"):
                ask(*save_crash_report(existing_output_folder() or Path.home(), report))
    except Exception:  # the window may be the very thing that fails
        if sys.platform == "win32" and sys.stderr is None:
            ctypes.windll.user32.MessageBoxW(None, text, "Flexbeat", _ERROR_ICON)


def ask(heading: str, text: str, agreement: str = "") -> bool:
    answers, menu, pacer = list[bool](), Menu(), pygame.Clock()
    choices = [(agreement, lambda: answers.append(True)), ("Quit", lambda: answers.append(False))]
    menu.show(choice_buttons(choices if agreement else choices[1:]))
    canvas, deadline = Canvas(window_surface()), time.monotonic() + _SHOWN_SECONDS
    while not answers and time.monotonic() < deadline:
        canvas = canvas if canvas.size == window_surface().size else Canvas(window_surface())
        draw_backdrop(canvas, USUAL_SCENERY)
        draw_dialogue(canvas, heading, text)
        menu.draw(canvas, 0.0)
        pygame.display.flip()
        pacer.tick(30)
        for event in pygame.event.get():
            if event.type == pygame.QUIT or getattr(event, "key", None) == pygame.K_ESCAPE:
                return False
            menu.handle(event, canvas)
    return any(answers)


def offer_repair(error: StoreError) -> bool:
    """Whether to try again."""
    with suppress(FlexbeatError), open_window():
        if not is_visible():
            return False
        if not isinstance(error, DamagedStoreError):
            return ask("Flexbeat cannot use its data", str(error), "Try again")
        cause = str(error).replace(REPAIR_ADVICE, _REPAIR)
        if not ask("The saved data needs repair", cause, "Repair"):
            return False
        try:
            return ask("Done", repair(data_folder()), "Carry on")
        except StoreError as failure:
            return ask("That did not work", str(failure), "Try again")
    return False
