"""Finding, remembering, checking and recording, as a user does."""

import json
import time

import numpy as np
import pygame
import pytest

from calibration.profiles.records import Reason
from game.record.file_recorder import FileRecorder
from game.record.screen import RecordScreen
from game.session.armbands import remembered_spec
from gestures import read_recording
from gestures.recognition.events import Feed
from gestures.signal.chunk import Chunk
from gestures.sources.simulator.anatomy import TypicalArm
from tests.support.outlet import amplifier
from tests.support.programs import FLEXBEAT, ROOT, flexbeat, running, wait_for
from tests.support.simulation import simulator
from tests.support.user import game_session


def test_devices_are_listed_buzzed_and_remembered(bluez, dongle):
    by_air, by_dongle = bluez.add(), dongle.add()
    flexbeat("devices", "--use", f"myo:{by_air.address}")
    assert ("030101" in by_air.commands, by_dongle.connections) == (True, 0)
    rows = json.loads(flexbeat("devices", "--json").stdout)
    assert {row["source"]: row["remembered"] for row in rows} == {
        f"dongle:@{by_dongle.address}": False,
        f"myo:{by_air.address}": True,
    }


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
        assert user.link.source.channels == 16
    assert remembered_spec(store) == f"myo:{upper.address}+dongle:@{lower.address}"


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


def test_a_whole_calibration_on_screen_with_32_channels(user):
    user.app.connection.connect(simulator(clock=user.app.clock, anatomy=TypicalArm(32, 1000)))
    user.create_player("Kim")
    assert "All clear" in user.calibrate()


def test_the_doctor_measures_loss_and_names_what_is_missing(bluez):
    myo = bluez.add()
    myo.loss, myo.arm.condition.loose = 0.4, (2,)
    done = flexbeat("doctor", "--seconds", 2, "--json", fails=True)
    found = {each["subject"]: each for each in json.loads(done.stdout)}
    assert {subject: each["verdict"] for subject, each in found.items()} == {
        **dict.fromkeys(("Data folder", "Display", "Sound", "Bluetooth", "Battery"), "ok"),
        **dict.fromkeys(("Key output", "Dongle"), "note"),
        **dict.fromkeys(("Signal", "Electrodes"), "problem"),
    }
    assert 25 < int(found["Signal"]["words"].partition("% lost")[0].split()[-1]) < 60
    assert "Pod 3" in found["Electrodes"]["words"]


def test_a_killed_recording_keeps_its_signal_and_its_rate(tmp_path):
    file = tmp_path / "r.csv"
    with amplifier(2, 1000) as amp:
        command = ["record", "--headless", "--source", f"lsl:{amp.name}", "--out", file]
        with running([*FLEXBEAT, *command, "--label", "a,b"], cwd=ROOT) as recorder:
            wait_for(lambda: file.exists() and file.read_text().count("\n") > 500, 60)
            recorder.kill()
        kept = file.read_bytes()
        assert "exists already" in flexbeat(*command, fails=True).stderr
    recording = read_recording(file)
    assert (recording.channels, recording.rate, file.read_bytes()) == (2, 1000, kept)
    assert recording.label_counts()["a,b"] >= 499


def test_keys_label_a_recording_on_screen(user, tmp_path):
    recorder = FileRecorder(tmp_path / "r.csv", user.link, 3)
    RecordScreen(user.app.context, user.link, recorder, ["fist", "open"], user.app.quit).show()
    user.wait(1)
    user.press(pygame.K_2)
    user.wait(1)
    assert "Label: open" in user.screen()
    user.release(pygame.K_2)
    user.wait(1.5)
    recorder.close()
    assert not user.app.running
    counts = read_recording(tmp_path / "r.csv").label_counts()
    assert counts == pytest.approx({"rest": 400, "open": 200}, abs=15)


def test_a_recording_tells_what_never_arrived(user, tmp_path):
    recorder, second = FileRecorder(tmp_path / "r.csv", user.link, None), np.zeros((200, 8))
    recorder.take(Feed([Chunk(second, time) for time in (1, 2, 4)]), "")
    recorder.close()
    assert (recorder.breaks, recorder.loss) == ([2], 0.25)
