"""Which of a player's calibrations belongs to a source, or to some recordings.

A line of models is named by its sensor's key. The line with no name is the simulated band's, or is
from files, or from a release that kept only one. Its model shows what it suits.
"""

from calibration.profiles.records import Profile
from calibration.profiles.store import Store
from gestures.recordings.recording import Recording
from gestures.signal import myo
from gestures.signal.sensor import Sensor
from gestures.sources.base import Source

UNNAMED = ""
_MAY_BE_UNNAMED = (myo.FAMILY, "lsl")  # all that there were, then


def line_for(store: Store, profile: Profile, source: Source) -> str:
    """A new line if none suits. A source that measures its rate is set to the line's."""
    if source.simulator is not None:
        return source.sensor.key if source.sensor.is_envelope else UNNAMED
    lines = store.sensors(profile)
    if not source.channels:  # nothing is connected
        return next(iter(lines), UNNAMED)
    if source.recording is not None:
        suiting = line_suiting(store, profile, source.recording)
        return next(iter(lines), UNNAMED) if suiting is None else suiting
    for line in lines:
        if earlier := Sensor.from_key(line):
            if source.could_be(earlier):
                source.keep_rate_of(earlier)
                return line
        elif source.sensor.family in _MAY_BE_UNNAMED:
            stored = store.current_model(profile, simulated=False, sensor=line)
            if stored and stored.model.suits(source.channels, source.rate):
                return line
    return source.sensor.key


def line_suiting(store: Store, profile: Profile, recording: Recording) -> str | None:
    """The latest whose model can read this recording."""
    for line in store.sensors(profile):
        stored = store.current_model(profile, simulated=False, sensor=line)
        if stored and stored.model.suits(recording.channels, recording.rate):
            differs = (
                recording.is_plainly_raw if stored.model.is_envelope else recording.is_envelope
            )
            if not differs:
                return line
    return None


def new_line_for(store: Store, profile: Profile, recording: Recording) -> str:
    """A file does not say where it came from, so this is the likeliest sensor."""
    channels, rate = recording.channels, recording.rate
    if recording.is_envelope:
        return Sensor("serial", channels, rate, is_envelope=True).key
    if UNNAMED not in store.sensors(profile):
        return UNNAMED
    is_myo = channels % myo.CHANNELS == 0 and abs(rate / myo.RATE - 1) < 0.05
    return Sensor(myo.FAMILY if is_myo else "lsl", channels, rate).key
