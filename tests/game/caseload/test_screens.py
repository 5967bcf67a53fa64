from datetime import date
from unittest.mock import Mock

import pygame
import pytest

from calibration.profiles.casebook import CheckIn, Fault, Feeling, Message, MessageSeen, SensorFault
from calibration.profiles.records import Reach
from tests.support.history import play


@pytest.fixture
def therapist(user):
    """With no sensor, and twenty players, of whom Zoë is in pain."""
    store = user.app.store
    user.app.connection.disconnect()
    with store.database.transaction():
        for number in range(19):
            store.create_profile(f"Player {number:02}")
        history = store.history(store.create_profile("Zoë"))
        history.add(play(now=store.now()))
        history.casebook.add(CheckIn, simulated=False, pain=Feeling.A_LOT, tiredness=None)
    user.app.navigation.players()
    user.click("Caseload")
    return user


def names(user):
    return [button.label for button in user.buttons("player")]


def faults(user):
    store = user.app.store
    casebook = store.history(store.profile_named("Kim")).casebook
    return [each.fault for each in casebook.of(SensorFault)]


def test_from_an_alert_to_the_page_and_back(therapist):
    user, store = therapist, therapist.app.store
    casebook = store.history(store.profile_named("Zoë")).casebook
    casebook.add(Message, date(2099, 1, 1), text="Earlier, under a wrong clock")
    message = casebook.add(Message, text="Hello")
    assert names(user)[0] == "Zoë" and len(names(user)) == 15
    assert "1 of 20 needs a call" in user.screen() and "hurt a lot" in user.screen()
    user.click("Zoë")
    assert "hurt a lot" in user.screen() and "not been seen yet" in user.screen()
    assert not user.buttons("Dealt with")[0].is_within(Reach.PLAN)
    casebook.add(MessageSeen, message=message.id)
    user.go("Plan", "Done", "Dealt with")
    assert "has been seen" in user.screen() and "hurt a lot" not in user.screen()
    user.click("Back")
    assert "Nobody needs a call" in user.screen() and user.stream is None
    user.type("ZOE")
    user.press(pygame.K_RETURN)
    user.go("Show alerts again", "Back")
    assert names(user) == ["Zoë"] and "hurt a lot" in user.screen()


def test_wheel_keys_and_search_and_the_place_is_kept(therapist):
    user = therapist
    user._send(pygame.MOUSEWHEEL, y=-1)
    assert names(user)[0] == "Player 02"
    user.press(pygame.K_PAGEDOWN)
    user.press(pygame.K_DOWN)
    user.press(pygame.K_RETURN)
    assert "Player 18's therapist" in user.screen()
    user.press(pygame.K_ESCAPE)
    assert user.app.screen.menu.focused.label == names(user)[-1] == "Player 18"
    user.type("nobody")
    assert "No name has those letters" in user.screen()
    user.press(pygame.K_ESCAPE)
    assert len(names(user)) == 15
    user.create_player("Abe")
    assert "Abe's therapist" in user.screen()


def test_a_new_patient_is_calibrated_from_their_page(user):
    user.click("Caseload")
    user.create_player("Abe")
    user.wait(1)
    user.click("Play here")
    user.wait_until("Put the band on")
    assert user.player.profile.name == "Abe"


def test_looking_leaves_the_armband_and_the_therapists_look_alone(at_home):
    user, stream = at_home, at_home.stream
    lee = user.app.store.create_profile("Lee")
    user.app.store.change_profile(lee, settings=type(lee.settings)(high_contrast=True))
    user.go("Switch player", "Caseload", "Lee", "Back")
    assert user.stream is stream and not user.app.context.settings.high_contrast
    user.go("Back", "Kim")
    user.wait_until("Checking how the band sits")


def test_only_giving_up_on_a_sensor_is_a_fault(user, monkeypatch):
    monkeypatch.setattr("game.menus.connect_screen.ConnectScreen._keep_scanning", lambda _: None)
    user.app.store.create_profile("Kim")
    user.app.connection.disconnect()
    user.app.navigation.players()
    user.go("Kim", "Back", "Kim")
    user.step(60)
    user.go("Just the plan and progress", "Back", "Kim")
    assert faults(user) == []
    user.step(60)
    user.click("Back")
    assert faults(user) == [Fault.NO_CONNECTION]


@pytest.mark.parametrize("comes_back", [True, False])
def test_a_signal_that_stays_lost_in_play_is_a_fault(at_home, monkeypatch, comes_back):
    user, read = at_home, at_home.stream.source.read
    user.menus.activities.pick("1")
    if user.buttons("Start"):
        user.click("Start")
    user.wait(1)
    monkeypatch.setattr(user.stream.source, "read", lambda: read() and [])
    user.wait(2)
    if comes_back:
        monkeypatch.setattr(user.stream.source, "read", read)
        user.wait(3)
        user.click("Pause")
    user.click("Leave")
    assert faults(user) == ([] if comes_back else [Fault.LOST_SIGNAL])


def test_a_check_that_fails_twice_is_a_fault(at_home):
    for expected in ([], [Fault.FAILED_CHECK]):
        at_home.menus.band._checked(Mock(model=None, report=Mock(moved=False)))
        assert "saw no movement" in at_home.screen() and faults(at_home) == expected
