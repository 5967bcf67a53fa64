"""Calibration and the band check, on the simulator and a clock that runs faster than real time."""

import pygame
import pytest

from calibration.profiles.records import Pace, Reason
from gestures.signal.placement import Placement
from gestures.sources.simulator.anatomy import TypicalArm
from tests.support.history import recordings_of
from tests.support.simulation import simulator
from tests.support.user import game_session


@pytest.mark.parametrize("pace", ["Slow beat", "Fast beat", "My own pace"])
@pytest.mark.slow
def test_four_gestures_are_calibrated_within_ninety_seconds(user, pace):
    user.create_player("Kim")
    verdict = user.calibrate("Bend in", "Bend out", pace)
    assert user.app.clock() < 90
    assert "All clear" in verdict
    assert user.player.profile.gestures == ("fist", "open", "flexion", "extension")


@pytest.mark.slow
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


@pytest.mark.slow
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


@pytest.mark.slow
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
    user.stream.source.arm.condition.loose = (2,)
    user.create_player("Kim")
    user.wait_until("Put the band on")
    user.click("It is on")
    assert "Pod 3: Press the pod onto bare skin" in user.wait_until("Continue anyway")


def test_a_returning_player_with_a_turned_band_plays_learns_and_undoes(returning):
    user = returning
    user.stream.source.arm.condition.placement = Placement(2)
    began = user.app.clock()
    user.click("Start")
    assert "The band is turned by about" in user.wait_until("Hello, Kim")
    assert user.app.clock() - began < 9
    user.click("Today's plan")
    assert "16 of 16" in user.wait_until("Flexbeat learnt from")
    assert user.model.stored().reason is Reason.PLAY
    user.step()
    learnt = user.stream.model
    assert learnt is user.model.current
    user.go("Home", "Undo")
    assert user.model.stored().reason is Reason.ALIGNMENT
    assert user.stream.model is user.model.current is not learnt


def test_recalibration_is_asked_for_when_the_check_fails(returning):
    user = returning
    user.stream.source.arm.condition.strength = 0.12
    user.click("Start")
    user.wait_until("look different today")
    user.click("Recalibrate")
    user.click("Start")
    user.wait_until("Recalibrated")
    user.click("Today's plan")
    assert "Brilliant" in user.wait_until("notes hit")


def test_a_check_with_no_movement_says_so(at_home):
    user = at_home
    user.player.change(pace=Pace.OWN)
    user.stream.set_autoplay(False)
    user.go("Armband", "Check the band", "Start")
    user.wait(10)
    assert "No movement seen yet" not in user.screen()
    user.wait_until("No movement seen yet")
    for _ in range(2):
        user.click("I am doing it now")
        user.wait(4)
    user.wait_until("Flexbeat saw no movement")


def test_an_idle_arm_is_stopped_early_and_helped(user):
    user.create_player("Kim")
    user.stream.set_autoplay(False)
    user.start_calibration()
    began = user.app.clock()
    assert "Last move: not felt" in user.wait_until("Last move")
    user.wait_until("No moves were felt")
    assert user.app.clock() - began < 16
    user.click("Try again")
    user.wait_until("No moves were felt")
    assert "Go on anyway" in user.screen()
    user.press(pygame.K_RETURN)
    assert user.player.profile.pace is Pace.OWN and user.player.profile.notes_wait
    assert "in your own time" in user.screen()


def test_a_calibration_in_which_nothing_works_leads_to_another(user):
    user.create_player("Kim")
    user.stream.set_autoplay(False)
    user.start_calibration()
    for choice in ("Try again", "Go on anyway"):
        user.wait_until("No moves were felt")
        user.click(choice)
    user.wait_until("Try it")
    user.press(pygame.K_RETURN)
    assert "Put the band on" in user.screen()


def test_each_cue_says_that_it_was_felt(user):
    user.create_player("Kim")
    user.start_calibration()
    assert "Last move: felt" in user.wait_until("Last move")
    assert "make the holds gently" in user.wait_until("Round 1 of 3 done")


@pytest.mark.slow
def test_a_cancelled_drop_changes_nothing(user):
    user.create_player("Kim")
    user.calibrate()
    store, kim = user.app.store, user.player.profile
    before = [each.spans for each in recordings_of(store, kim, simulated=True)]
    user.go("Drop", "Cancel", "Armband")
    assert "Calibrate again" in user.screen()
    assert [each.spans for each in recordings_of(store, kim, simulated=True)] == before


@pytest.mark.slow
def test_a_whole_calibration_on_screen_with_32_channels(user):
    user.app.connection.connect(simulator(clock=user.app.clock, anatomy=TypicalArm(32, 1000)))
    user.create_player("Kim")
    assert "All clear" in user.calibrate()


def test_a_round_whose_picture_stood_still_is_recorded_again(user):
    user.wait(1)
    user.create_player("Kim")
    user.start_calibration()
    user.wait(4)
    first = user.app.screen.round
    user.step(1.5)  # as while Windows drags the window by its title
    assert "The picture stood still" in user.screen()
    user.wait_until("Round 1 of 3")
    assert user.app.screen.round is not first
