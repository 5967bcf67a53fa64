"""The game as a user meets it, on the simulator and a clock that runs faster than real time."""

import random

import pygame
import pytest

from calibration.profiles.history import History
from calibration.profiles.records import Arm, Reason
from calibration.storage.database import StoreError
from game.calibrate.training_screen import TrainingScreen
from gestures.signal.placement import Placement
from gestures.sources.replay import ReplaySource
from tests.support.simulation import performed, simulator
from tests.support.user import game_session


@pytest.mark.parametrize("pace", ["Slow beat", "Fast beat", "My own pace"])
def test_four_gestures_are_calibrated_within_ninety_seconds(user, pace):
    user.create_player("Kim")
    verdict = user.calibrate("Bend in", "Bend out", pace)
    assert user.app.clock() < 90
    assert "All clear" in verdict
    assert user.player.profile.gestures == ("fist", "open", "flexion", "extension")


def test_a_look_alike_can_be_redone_or_dropped(user):
    user.create_player("Kim")
    assert "Fist and Rock look alike" in user.calibrate("Rock")
    user.click("Redo", 2)
    user.click("Start")
    verdict = user.wait_until("Try it")
    assert "look alike" in verdict
    assert verdict.count("of 6 recognised") == 3
    user.click("Drop", 2)
    assert "All clear" in user.wait_until("Try it")
    assert user.model.current.gestures == ("fist", "open")


def test_one_gesture_of_ones_own_is_enough_to_play(user):
    user.create_player("Kim")
    user.wait_until("Put the band on")
    for label in ("It is on", "Continue", "Fist", "Open hand", "Continue"):
        user.click(label)
    assert "at least one" in user.screen()
    user.click("My own")
    user.type("Пожать")
    for label in ("Add", "Continue", "Start"):
        user.click(label)
    user.wait_until("All clear")
    user.click("Play")
    assert "Пожать 16 of 16" in user.wait_until("notes hit")


def test_a_round_can_be_redone_and_a_calibration_taken_up_after_quitting():
    with game_session() as user:
        user.app.connection.connect(simulator(clock=user.app.clock))
        user.create_player("Kim")
        user.start_calibration()
        user.wait_until("Round 1 of 3 done")
        user.click("Redo this round")
        assert "Round 1 of 3" in user.screen()
        user.wait_until("Round 3 of 3")
    with game_session() as user:
        user.app.connection.connect(simulator(clock=user.app.clock))
        user.click("Kim")
        user.wait_until("Finish calibrating")
        user.click("Finish calibrating")
        user.click("Carry on")
        user.click("Start")
        assert "Round 3 of 3" in user.screen()
        assert "All clear" in user.wait_until("Try it")


def test_the_signal_check_says_what_to_do(user):
    user.link.source.arm.condition.loose = (2,)
    user.create_player("Kim")
    user.wait_until("Put the band on")
    user.click("It is on")
    assert "Pod 3: Press the pod onto bare skin" in user.wait_until("Continue anyway")


def test_profiles_are_renamed_and_deleted_on_screen(user):
    store = user.app.store
    store.create_profile("Kim")
    store.create_profile("Lee")
    user.app.navigation.players()
    user.create_player("kim")
    assert "already a player" in user.screen()
    user.press(pygame.K_ESCAPE)
    user.click("Edit")
    user.type("i")
    user.click("Left arm")
    user.press(pygame.K_RETURN)
    for label in ("Edit", "Delete player", "Keep", "Back"):
        user.click(label)
    user.click("Edit", 1)
    user.click("Delete player")
    user.click("Delete")
    assert [(p.name, p.arm) for p in store.profiles()] == [("Kimi", Arm.LEFT)]


def test_a_returning_player_with_a_turned_band_plays_learns_and_undoes(returning):
    user = returning
    user.link.source.arm.condition.placement = Placement(2)
    began = user.app.clock()
    user.click("Start")
    assert "The band is turned by about" in user.wait_until("Hello, Kim")
    assert user.app.clock() - began < 9
    user.click("Today's plan")
    assert "16 of 16" in user.wait_until("Flexbeat learnt from")
    assert user.model.stored().reason is Reason.PLAY
    user.click("Undo")
    assert user.model.stored().reason is Reason.ALIGNMENT


def test_recalibration_is_asked_for_when_the_check_fails(returning):
    user = returning
    user.link.source.arm.condition.strength = 0.12
    user.click("Start")
    user.wait_until("look different today")
    user.click("Recalibrate")
    user.click("Start")
    user.wait_until("Recalibrated")
    user.click("Today's plan")
    assert "Brilliant" in user.wait_until("notes hit")


def test_a_failed_electrode_is_shown_in_play(returning):
    user = returning
    user.go("Skip", "Today's plan")
    user.wait(14)
    user.link.source.arm.condition.saturated = (4,)
    user.wait_until("Pod 5: bad signal")
    assert "Brilliant" in user.wait_until("Nothing was learnt")


def test_keys_drive_the_simulator(returning):
    user = returning
    user.go("Skip", "Armband", "Try gestures")
    user.press(pygame.K_3)
    user.wait(4)
    assert user.link.latest.gesture == user.model.current.gestures[2]
    user.release(pygame.K_3)
    user.wait(1)
    assert user.link.latest.gesture == "rest"


def test_a_result_that_cannot_be_saved_can_be_saved_later(returning, monkeypatch):
    def full(*_):
        raise StoreError("The disk is full.")

    user = returning
    user.go("Skip", "Today's plan")
    with monkeypatch.context() as patch:
        patch.setattr(History, "add", full)
        user.wait_until("The disk is full")
    user.click("Try again")
    assert len(user.player.history.plays()) == 1


def test_a_guest_plays_a_replay_without_a_sound_device(model, monkeypatch):
    monkeypatch.setenv("SDL_AUDIODRIVER", "none-such")
    with game_session() as user:
        user.app.connection.connect(ReplaySource(performed(), user.app.clock))
        user.app.navigation.choose(None, model)
        results = user.wait_until("notes hit")
    assert all(words in results for words in ("4 of 4", "Replay", "not saved", "No sound device"))


def test_with_no_armband_the_simulator_is_offered(bluez):
    with game_session() as user:
        user.create_player("Kim")
        user.wait_until("No armband answered")
        user.click("Play with keys")
        assert "Simulated armband" in user.wait_until("Put the band on")


@pytest.mark.parametrize("seed", range(3))
def test_random_use_meets_no_crash_and_no_dead_end(returning, bluez, seed):
    user, choices = returning, random.Random(seed)
    keys = [pygame.K_ESCAPE, pygame.K_TAB, pygame.K_DOWN, pygame.K_LEFT, pygame.K_1, pygame.K_a]
    for step in range(250):
        if step % 50 == 0:
            pygame.display.set_mode(choices.choice([(320, 200), (1000, 900), (1600, 600)]))
        assert user.screen()
        labels = [button.label for button in user.app.screen.menu.buttons]
        assert labels
        user.click(choices.choice(labels)) if choices.random() < 0.7 else user.press(
            choices.choice(keys)
        )
        user.type(choices.choice(["", "x", "😀", "\u200b"]))
        if not isinstance(user.app.screen, TrainingScreen):
            user.step()
