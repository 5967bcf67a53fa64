"""Telling on screen that the store cannot be used, as no terminal may be in sight."""

from contextlib import suppress

from calibration.profiles.repair import repair
from calibration.storage.database import REPAIR_ADVICE, DamagedStoreError, StoreError
from calibration.storage.location import data_folder
from game.app.message_window import ask
from game.ui.window import is_visible, open_window
from gestures.errors import FlexbeatError

_REPAIR = "Repair keeps all that can be read, and mends from the backups."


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
