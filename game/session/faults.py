"""Noting that a player's sensor failed, so that their therapist learns if it keeps happening."""

from contextlib import suppress

from calibration.profiles.casebook import Fault, SensorFault
from calibration.storage.database import StoreError
from game.session.player import Player


def note_fault(player: Player, fault: Fault, *, simulated: bool) -> None:
    """Each kind once a day. A store that cannot take it must not add to the player's trouble."""
    if player.is_guest:
        return
    casebook, today = player.history.casebook, player.now().date()
    with suppress(StoreError):
        known = {(each.day, each.fault, each.simulated) for each in casebook.of(SensorFault, today)}
        if (today, fault, simulated) not in known:
            casebook.add(SensorFault, simulated=simulated, fault=fault)
