import json

import pytest

from tests.support.programs import flexbeat


def test_devices_are_listed_buzzed_and_remembered(bluez, dongle):
    by_air, by_dongle = bluez.add(), dongle.add()
    flexbeat("devices", "--use", f"myo:{by_air.address}")
    assert ("030101" in by_air.commands, by_dongle.connections) == (True, 0)
    rows = json.loads(flexbeat("devices", "--json").stdout)
    assert {row["source"]: row["remembered"] for row in rows} == {
        f"dongle:@{by_dongle.address}": False,
        f"myo:{by_air.address}": True,
    }


@pytest.mark.slow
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
