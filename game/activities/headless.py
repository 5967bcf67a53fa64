"""Playing an activity with no screen or sound."""

import time
from dataclasses import replace

import numpy as np

from calibration.procedure.simulated import record_rounds
from calibration.procedure.verdict import calibrate
from calibration.profiles.records import Pace
from game.activities.base.playthrough import PlayState, Playthrough
from game.activities.base.rules import Rules
from game.session.live_stream import LiveStream
from gestures.clock import ManualClock
from gestures.errors import SourceError
from gestures.recognition.model import Model
from gestures.sources.probing import PATIENCE_SECONDS, raise_if_unreachable
from gestures.sources.simulated import SimulatedSource
from gestures.sources.simulator.arm import Impairment
from gestures.sources.simulator.player import Simulator, Skill

STARTER_GESTURES = ("fist", "open", "flexion", "extension")
_SENSOR_GESTURES = ("flexion", "extension")  # one for each
_STEP_SECONDS = 0.05
_MOST_LOST_SECONDS = 120.0


def play_headless(rules: Rules, stream: LiveStream) -> Playthrough:
    """As fast as possible when the stream's clock is a `ManualClock`, otherwise in real time."""
    wait = stream.clock.advance if isinstance(stream.clock, ManualClock) else time.sleep
    playthrough = Playthrough(rules, stream)
    with stream.source:
        if isinstance(stream.clock, ManualClock):
            playthrough.resume()
        else:
            playthrough.pause(PlayState.NO_SIGNAL)
        heard_at = sound_at = stream.clock()
        while playthrough.state is not PlayState.FINISHED:
            wait(_STEP_SECONDS)
            playthrough.update(stream.poll())
            heard_at = stream.clock() if stream.flowing else heard_at
            sound_at = stream.clock() if playthrough.has_signal else sound_at
            _require_sound_signal(playthrough, stream, stream.clock() - sound_at)
            try:
                raise_if_unreachable(stream.source, stream.clock() - heard_at)
            except SourceError as error:
                raise SourceError(
                    f"{error} To try without an armband, use --source sim."
                ) from error
    return playthrough


def _require_sound_signal(playthrough: Playthrough, stream: LiveStream, lost_for: float) -> None:
    """With no screen, nobody is there to mend it. A replay comes to its end anyway."""
    is_hopeless = lost_for > PATIENCE_SECONDS or playthrough.lost_seconds > _MOST_LOST_SECONDS
    if is_hopeless and stream.flowing and not stream.source.is_replay:
        raise SourceError("The signal is lost. See that every electrode touches the skin.")


def calibrated_on(simulator: Simulator) -> Model:
    """A model from the usual calibration, gone through without slips on the simulator's arm.

    The arm is fresh and loose for it, so that all of its impairment is new to the model.
    """
    rng = np.random.default_rng(0)
    condition = replace(simulator.arm.condition, impairment=Impairment())
    gestures = _SENSOR_GESTURES[: condition.sensors] or STARTER_GESTURES
    with SimulatedSource(rng, None, condition, Skill(slips=0)) as source:
        rounds = record_rounds(source, gestures, Pace.SLOW, rng)
    return calibrate(rounds, gestures)[0]
