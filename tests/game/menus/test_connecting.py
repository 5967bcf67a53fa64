"""Finding and remembering armbands, as a user does."""

import sys
import time

import pytest

from calibration.profiles.records import Reason
from game.session.armbands import remembered_spec
from tests.support.outlet import amplifier
from tests.support.programs import wait_for
from tests.support.user import game_session


@pytest.mark.slow
def test_two_armbands_are_told_apart_and_used_together_on_screen(bluez, dongle, store):
    upper, lower = bluez.add(name="Upper"), dongle.add(name="Lower")
    with game_session(time.perf_counter) as user:
        user.create_player("Kim")
        wait_for(lambda: user.step() or {"Upper", "Lower"} <= set(user.screen().split()))
        user.click("Buzz")
        wait_for(lambda: user.step() or ("030101" in lower.commands and not lower.connected))
        assert upper.connections == 0
        user.go("Use two", "Upper", "Lower")
        user.wait_until("Put the band on")
        assert user.stream.source.channels == 16
    assert remembered_spec(store) == f"myo:{upper.address}+dongle:@{lower.address}"


@pytest.mark.slow
def test_an_amplifier_is_found_on_request_remembered_and_needs_its_own_calibration(store, model):
    store.add_model(store.create_profile("Kim"), model, Reason.CALIBRATION, simulated=False)
    with amplifier(4, 1000) as amp:
        with game_session(time.perf_counter) as user:
            user.go("Kim", "Find LSL")
            user.wait_until("LSL, 4 channels, 1000 Hz")
            while amp.name not in user.screen():  # other tests have streams too
                user.step()
                "More" in user.screen() and user.click("More")
            user.click(amp.name)
            user.wait_until("another kind of armband")
        with game_session(time.perf_counter) as user:
            user.click("Kim")
            user.wait_until("4 channels at 1000 Hz")
            user.go("Calibrate", "It is on")
            user.wait_until("Every pod has a good signal")


def test_with_no_armband_the_simulator_is_offered(bluez):
    with game_session() as user:
        user.create_player("Kim")
        user.wait_until("No armband answered")
        user.click("Play with keys")
        assert "Simulated armband" in user.wait_until("Put the band on")


def test_other_sensors_are_offered_and_a_refusal_leads_back_to_the_list(tmp_path):
    with game_session() as user:
        user.create_player("Kim")
        user.go("Other sensors", "Arduino or ESP32", "Save the sketch", "Home", "Save here")
        assert "Serial.begin" in next(tmp_path.glob("*/flexbeat_sensors.ino")).read_text()
        user.go("OK", "MindRove armband")
        user.wait_until("MindRove armband is blocked")
        user.click("Choose another armband")
        assert "Looking for armbands" in user.screen()


def test_a_cytons_inputs_are_chosen_in_the_window_and_remembered():
    with game_session() as user:
        user.create_player("Kim")
        user.go("Other sensors", "OpenBCI Cyton", "Input 1")
        assert "Connect" not in user.screen().split()
        user.go("Input 5", "Input 2", "Connect")
        user.wait_until("Cyton is blocked")
        assert user.stream.source.spec == "brainflow:cyton,channels=2+5"
    with game_session() as user:
        user.go("Kim", "Other sensors", "OpenBCI Cyton", "Connect")
        user.wait_until("Cyton is blocked")
        assert user.stream.source.spec == "brainflow:cyton,channels=2+5"


def test_a_port_that_is_no_board_is_listed_unopened_and_explained_when_chosen(
    monkeypatch, tmp_path
):
    monkeypatch.setenv("FLEXBEAT_PORTS", str(tmp_path / "ttyUSB7"))
    with game_session() as user:
        user.create_player("Kim")
        assert "no port" not in user.wait_until("Board on ttyUSB7")
        user.click("Board on ttyUSB7")
        assert "There is no port" in user.wait_until("That did not work")


def test_a_remembered_sensor_whose_library_has_gone_does_not_stop_the_game(store, monkeypatch):
    store.create_profile("Kim")
    store.set_setting("armband", "mindrove")
    monkeypatch.setitem(sys.modules, "mindrove.board_shim", None)
    with game_session() as user:
        user.click("Kim")
        assert "Looking for armbands" in user.screen()
