"""Opening a source for a player, with the calibration of theirs that belongs to it."""

from calibration.profiles.records import Profile, StoredModel
from calibration.profiles.sensors import line_for
from calibration.profiles.store import Store
from calibration.worker.upgrading import Upgrade
from game.cli.launch import source_for
from game.cli.options import warn
from gestures.clock import Clock
from gestures.errors import FlexbeatError, ModelError
from gestures.recordings.read_options import ReadOptions
from gestures.sources.base import Source


def open_for_player(
    store: Store, profile: Profile, spec: str, clock: Clock, read_options: ReadOptions
) -> tuple[Source, StoredModel]:
    """The simulator imitates a real arm's model, if it has none of its own."""
    if spec.startswith("sim"):
        source = source_for(spec, clock, None, read_options, imitate=False)
        if own := _model(store, profile, line_for(store, profile, source), simulated=True):
            return source, own
    lines = store.sensors(profile)
    if spec.startswith(("sim", "replay")):
        refusals = []
        for stored in filter(None, (_model(store, profile, line) for line in lines)):
            try:
                return source_for(spec, clock, stored.model, read_options, imitate=True), stored
            except ModelError as error:  # the recording may be of another of their sensors
                refusals.append(error)
        raise refusals[0] if refusals else _not_calibrated(profile)
    if not lines:
        raise _not_calibrated(profile)
    source = source_for(spec, clock, None, read_options, imitate=False)
    if (found := _model(store, profile, line_for(store, profile, source))) is None:
        raise _not_calibrated(profile, f" ({source.sensor.key})")
    return source, found


def _model(
    store: Store, profile: Profile, sensor: str | None, *, simulated: bool = False
) -> StoredModel | None:
    stored = store.current_model(profile, simulated=simulated, sensor=sensor)
    if stored is None:
        return None
    if stored.lack:
        warn(f"The usual recogniser stands in. {stored.lack}")
    upgrade = Upgrade(store, profile, stored.model, simulated=simulated, sensor=sensor)
    if upgrade.finish(wait=True):
        return store.current_model(profile, simulated=simulated, sensor=sensor)
    return stored


def _not_calibrated(profile: Profile, which: str = "") -> FlexbeatError:
    return FlexbeatError(
        f"{profile.name} is not calibrated for this source{which}. "
        "Run `flexbeat calibrate` first, or give --model."
    )
