"""A player has one calibration for each kind of sensor."""

import time

import pytest

from calibration.procedure.importing import import_recordings
from calibration.profiles.lines import KEPT_MODELS
from calibration.profiles.records import Reason
from calibration.profiles.sensors import line_for
from calibration.profiles.store import Store
from calibration.profiles.transfer import export_profile, import_profile
from gestures import open_source, train
from gestures.sources.spec import reopen_source
from tests.support.simulation import as_sensors


def serial(channels=2, rate=200.0, is_envelope=True):
    return reopen_source("serial:COM3", time.perf_counter, channels, rate, is_envelope)


@pytest.fixture(scope="module")
def small_model(rounds):
    return train([as_sensors(each) for each in rounds])


def add(store, profile, source, model, reason=Reason.CALIBRATION):
    store.add_model(
        profile, model, reason, simulated=False, sensor=line_for(store, profile, source)
    )


def stored(store, profile, source):
    return store.current_model(profile, simulated=False, sensor=line_for(store, profile, source))


def test_kinds_of_the_same_shape_stay_apart_and_routes_to_one_kind_do_not(store):
    kim = store.create_profile("Kim")

    def line(source):
        return line_for(store, kim, open_source(source) if isinstance(source, str) else source)

    assert line("myo") == line("dongle")
    assert line("brainflow:ganglion") == line("brainflow:ganglion_native")
    apart = [
        "myo",
        "myo:A+myo:B",
        "mindrove",
        serial(8, 500.0, False),
        serial(8, 200.0, False),
        serial(8),
    ]
    assert len(set(map(line, apart))) == len(apart)


def test_learning_pruning_and_undoing_on_one_leave_the_other_alone(store, model, small_model):
    kim, myo = store.create_profile("Kim"), open_source("myo")
    add(store, kim, myo, model)
    add(store, kim, myo, model, Reason.PLAY)
    at_home = stored(store, kim, myo).id
    for reason in [Reason.CALIBRATION] + [Reason.PLAY] * (KEPT_MODELS + 1):
        add(store, kim, serial(rate=190.0), small_model, reason)
    store.undo_model(kim, simulated=False)
    assert (stored(store, kim, myo).id, stored(store, kim, serial()).model.channels) == (at_home, 2)
    assert stored(store, kim, serial(is_envelope=False)) is None


def test_a_calibration_that_names_no_sensor_serves_the_myo_and_no_newer_kind(store, model):
    kim = store.create_profile("Kim")
    store.add_model(kim, model, Reason.CALIBRATION, simulated=False)
    assert stored(store, kim, open_source("dongle")) is not None
    assert stored(store, kim, serial(8, 200.0, False)) is None
    assert stored(store, kim, open_source("myo:A+myo:B")) is None


def test_the_clinics_calibration_comes_home_beside_the_homes(store, model, small_model, tmp_path):
    kim, myo, file = store.create_profile("Kim"), open_source("myo"), tmp_path / "kim.flexbeat"
    add(store, kim, myo, model)
    export_profile(store, kim, file)
    with Store(tmp_path / "clinic") as clinic:
        there = import_profile(clinic, file).profile
        add(clinic, there, serial(), small_model)
        export_profile(clinic, there, file)
    add(store, kim, myo, model, Reason.PLAY)
    import_profile(store, file)
    assert stored(store, kim, myo).reason is Reason.PLAY
    assert stored(store, kim, serial()).model.channels == 2


def test_files_of_envelopes_calibrate_the_sensors_and_not_the_armband(store, rounds):
    kim = store.create_profile("Kim")
    import_recordings(store, kim, rounds)
    assert "serial port" in import_recordings(store, kim, [as_sensors(each) for each in rounds])
    assert [stored(store, kim, each).model.channels for each in (open_source("myo"), serial())] == [
        8,
        2,
    ]
