"""What the game shows and says fits the sensor that is connected."""

import re
import tomllib

import pytest

from calibration.profiles.records import Reason
from game.system.assets import ASSETS
from gestures import open_source
from gestures.signal.placement import Placement
from gestures.signal.sensor import Sensor
from gestures.sources.base import State
from gestures.sources.simulated import SimulatedSource
from tests.support.programs import wait_for

PROMPTS = tomllib.loads((ASSETS / "voice" / "prompts.toml").read_text("utf-8"))


@pytest.fixture
def stuck_on(user, model, monkeypatch):
    """Kim is at home, with the simulator's electrodes as sensors that are on no band."""
    monkeypatch.setattr(SimulatedSource, "sensor", Sensor("sim", 8, 200, is_ring=False))
    kim = user.app.store.create_profile("Kim")
    user.app.store.add_model(kim, model, Reason.CALIBRATION, simulated=True)
    user.app.navigation.players()
    user.click("Kim")
    user.wait_until("Checking the sensors")
    user.click("Skip")
    return user


def test_someone_with_sensors_is_never_told_of_a_band(stuck_on, monkeypatch):
    user, told = stuck_on, set()
    user.app.context.speaker.say = lambda *names: told.update(PROMPTS[name] for name in names)
    user.click("Armband")
    told.add(user.screen())
    user.click("Check the signal")
    user.wait(5)
    told.add(user.screen())

    user.menus.home()
    user.player.change(learns_from_play=False)
    user.stream.source.arm.condition.placement = Placement(3)
    user.click("Today's plan")
    with monkeypatch.context() as patch:
        read = user.stream.source.read
        patch.setattr(user.stream.source, "read", lambda: read() and [])
        told.add(user.wait_until("Reconnecting"))
    while "notes hit" not in user.wait_until("notes hit", "Carry on"):
        user.click("Carry on")
    told.add(user.screen())
    assert "A quick check of the sensors" in user.screen()
    assert "Please check the sensors." in told
    assert [words for words in told if re.search(r"\b(band|pod)s?\b", words, re.I)] == []


def test_a_makers_synthetic_board_is_called_simulated(user):
    source = open_source("brainflow:synthetic")
    user.app.connection.connect(source)
    wait_for(lambda: source.status.state is State.STREAMING)
    assert "Simulated: this signal comes from the maker's library" in user.screen()
