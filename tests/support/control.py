"""Set-ups as the command makes them, and moves to try them with."""

from calibration.procedure.cues import Cue, Schedule
from calibration.procedure.simulated import record_schedule
from game.cli.control_setup import SetupChoices
from gestures.recognition.commands.reader import CommandReading
from tests.support.simulation import GESTURES, shared, simulator


class EveryGesture:
    """Stands in for the command reader, and takes every gesture as meant."""

    __call__ = staticmethod(CommandReading)

    def feel(self, motion):
        pass

    def interrupt(self, now):
        pass


@shared
def moves_at(**times):
    cues = [Cue(gesture, start, start + 0.45) for gesture in times for start in times[gesture]]
    cues.sort(key=lambda cue: cue.start)
    return record_schedule(simulator(1), Schedule(tuple(cues), cues[-1].stop + 4))


def chosen(player=None, gestures=GESTURES, *, is_at_risk=False, **given):
    usual = dict.fromkeys(("name", "keys", "wake", "pattern", "idle", "point", "careful"))
    choices = SetupChoices(**usual | {"maps": (), "no_wake": False, "invert": False} | given)
    return choices.setup(gestures, player, has_keys=True, is_at_risk=is_at_risk)
