"""Telling on screen that the store cannot be used, as no terminal may be in sight."""

import time
from contextlib import suppress

import pygame

from calibration.profiles.repair import repair
from calibration.storage.database import REPAIR_ADVICE, DamagedStoreError, StoreError, data_folder
from game.ui.art.backdrop import USUAL_SCENERY, draw_backdrop
from game.ui.art.canvas import Canvas
from game.ui.notice_screen import choice_buttons
from game.ui.widgets.layout import draw_dialogue
from game.ui.widgets.menu import Menu
from game.ui.window import is_visible, open_window, window_surface
from gestures.errors import FlexbeatError

_SHOWN_SECONDS = 45  # then the command ends, for the sake of whatever started it
_REPAIR = "Repair keeps all that can be read, and mends from the backup."


def offer_repair(error: StoreError) -> bool:
    """Whether to try again."""
    with suppress(FlexbeatError), open_window():
        if not is_visible():
            return False
        if not isinstance(error, DamagedStoreError):
            return ask("Flexbeat cannot use its data", str(error), "Try again")
        if not ask(
            "The saved data is damaged", str(error).replace(REPAIR_ADVICE, _REPAIR), "Repair"
        ):
            return False
        try:
            return ask("Done", repair(data_folder()), "Carry on")
        except StoreError as failure:
            return ask("That did not work", str(failure), "Try again")
    return False


def ask(heading: str, text: str, agreement: str) -> bool:
    answers, menu, pacer = list[bool](), Menu(), pygame.Clock()
    choices = [(agreement, lambda: answers.append(True)), ("Quit", lambda: answers.append(False))]
    menu.show(choice_buttons(choices))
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
