"""Opening a source together with the model that belongs to it."""

import time

import click

from calibration.profiles.records import Profile, StoredModel
from calibration.profiles.sensors import line_for
from calibration.profiles.store import Store
from calibration.worker.upgrading import Upgrade
from game.activities.headless import calibrated_on
from game.cli.launch import source_for
from game.cli.options import warn
from gestures.clock import Clock, ManualClock
from gestures.errors import FlexbeatError, ModelError
from gestures.recognition.model import Model
from gestures.recordings.read_options import ReadOptions
from gestures.sources.base import Source


def guest_model(profile: str | None, model_file: str | None) -> Model | None:
    if profile is not None and model_file is not None:
        raise click.UsageError("Give --profile or --model, not both.")
    return None if model_file is None else Model.load(model_file)


def clock_for(spec: str) -> Clock:
    """What is not live need not wait for real time."""
    return ManualClock() if spec.startswith(("sim", "replay")) else time.perf_counter


def open_for_guest(
    model: Model | None, spec: str, clock: Clock, read_options: ReadOptions
) -> tuple[Source, Model]:
    source = source_for(spec, clock, model, read_options)
    if model is not None:
        return source, model
    if source.simulator is None:
        raise FlexbeatError(
            "This needs a recogniser. Give --profile or --model, or try --source sim."
        )
    return source, calibrated_on(source.simulator)


def open_for_player(
    store: Store, profile: Profile, spec: str, clock: Clock, read_options: ReadOptions
) -> tuple[Source, StoredModel]:
    """The simulator imitates a real arm's model, if it has none of its own."""
    if spec.startswith("sim"):
        source = source_for(spec, clock, None, read_options)
        if own := _model(store, profile, line_for(store, profile, source), simulated=True):
            return source, own
    lines = store.sensors(profile)
    if spec.startswith(("sim", "replay")):
        refusals = []
        for stored in filter(None, (_model(store, profile, line) for line in lines)):
            try:
                return source_for(spec, clock, stored.model, read_options), stored
            except ModelError as error:  # the recording may be of another of their sensors
                refusals.append(error)
        raise refusals[0] if refusals else _not_calibrated(profile)
    if not lines:
        raise _not_calibrated(profile)
    source = source_for(spec, clock, None, read_options)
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
        "Run `flexbeat calibrate` or `flexbeat profiles import FILE --into NAME`, or give --model."
    )
