"""When something does not work for a player, the screen says what to try."""

from dataclasses import replace

import pygame

from calibration.profiles.plan import Plan
from calibration.profiles.records import Pace
from calibration.profiles.transfer import export_profile, import_profile
from game.activities.base.playthrough import Stage
from game.ui.widgets.tokens import LiveHand
from gestures import Decision
from gestures.signal.placement import Placement
from tests.support.history import play


def test_a_song_with_a_turned_band_leads_to_the_check(at_home):
    user = at_home
    user.player.change(learns_from_play=False)
    user.link.source.arm.condition.placement = Placement(3)
    user.click("Today's plan")
    while "notes hit" not in user.wait_until("notes hit", "Carry on"):
        user.click("Carry on")
    assert "If the band has moved" in user.screen()
    user.go("Check the band", "Start")
    user.wait_until("Flexbeat is ready for it")


def test_a_check_with_no_movement_says_so(at_home):
    user = at_home
    user.player.change(pace=Pace.OWN)
    user.link.set_autoplay(False)
    user.go("Armband", "Check the band", "Start")
    user.wait(10)
    assert "No movement seen yet" not in user.screen()
    user.wait_until("No movement seen yet")
    for _ in range(2):
        user.click("I am doing it now")
        user.wait(4)
    user.wait_until("Flexbeat saw no movement")


def test_a_waiting_note_gets_its_whole_time_before_the_game_pauses(at_home):
    user = at_home
    user.player.change(notes_wait=True)
    user.link.set_autoplay(False)
    user.click("Today's plan")
    playthrough = user.app.screen.playthrough
    user.wait_until("waiting for you")
    user.wait(14.5)
    assert playthrough.stage is Stage.PLAYING
    user.wait_until("Still there?")


def test_an_idle_arm_is_stopped_early_and_helped(user):
    user.create_player("Kim")
    user.link.set_autoplay(False)
    user.start_calibration()
    began = user.app.clock()
    assert "Last move: not felt" in user.wait_until("Last move")
    user.wait_until("No moves were felt")
    assert user.app.clock() - began < 16
    user.click("Try again")
    user.wait_until("No moves were felt")
    assert "Go on anyway" in user.screen()
    user.press(pygame.K_RETURN)
    assert user.player.profile.pace is Pace.OWN
    assert "in your own time" in user.screen()


def test_a_calibration_in_which_nothing_works_leads_to_another(user):
    user.create_player("Kim")
    user.link.set_autoplay(False)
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


def test_the_hand_sets_off_before_the_decision_and_goes_back_if_none_comes():
    hand, resting = LiveHand(), Decision(0, 0.0, "rest", 1.0, 0.0)
    hand.update(replace(resting, candidate="fist", evidence=0.5), 0.05)
    gesture, share = hand.pose
    assert gesture == "fist"
    assert 0.1 < share < 0.6
    hand.update(resting, 0.1)
    assert hand.pose == ("rest", 0)


def test_a_cancelled_drop_changes_nothing(user):
    user.create_player("Kim")
    user.calibrate()
    store, kim = user.app.store, user.player.profile
    before = [each.spans for each in store.recordings(kim, simulated=True)]
    user.go("Drop", "Cancel", "Armband")
    assert "Calibrate again" in user.screen()
    assert [each.spans for each in store.recordings(kim, simulated=True)] == before


def test_progress_says_why_simulated_play_is_not_there(at_home):
    app = at_home.app
    at_home.player.history.add(play(now=app.store.now(), source="sim"))
    app.connection.disconnect()
    app.navigation.players()
    at_home.go("Kim", "Just the plan and progress", "Progress")
    assert "simulator or a replay is left out" in at_home.screen()


def test_import_with_no_file_in_sight_takes_a_dropped_one(user, tmp_path):
    store = user.app.store
    export_profile(store, store.create_profile("Kim"), tmp_path / "Kim.flexbeat")
    user.app.navigation.transfer.choose_import()
    assert "No profile file was found" in user.screen()
    user.drop(tmp_path / "Kim.flexbeat")
    assert "Imported" in user.screen()


def test_an_imported_plan_is_announced(store, tmp_path):
    kim, file = store.create_profile("Kim"), tmp_path / "Kim.flexbeat"
    store.history(kim).set_plan(Plan(amount=50))
    export_profile(store, kim, file)
    assert "plan" not in import_profile(store, file).sentence()
    store.database.rows("DELETE FROM plans")
    assert "plan now applies: 50 repetitions" in import_profile(store, file).sentence()
