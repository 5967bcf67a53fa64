"""Plans, games, rests and settings, as a user meets them."""

import pygame
import pytest

from calibration.profiles.plan import Plan, Unit
from calibration.profiles.records import MenuControl, PlayerSettings, Reason
from game.activities.rhythm.levels import added_levels_folder
from game.system.folders import output_folder
from gestures import train
from gestures.sources.simulator.player import Skill
from tests.support.history import play, weeks_of_play
from tests.support.simulation import GESTURES, calibration_rounds, simulator
from tests.support.user import game_session


def focus(user):
    return user.app.screen.menu.focused.label


def test_one_action_starts_todays_plan_and_it_runs_to_a_streak(at_home):
    user = at_home
    user.player.history.set_plan(Plan(amount=30, rest_every_minutes=1, rest_seconds=20))
    user.click("Today's plan")
    assert "Today: 16 of 30 repetitions. Song 2 is open!" in user.wait_until("Saved to")
    user.click("Next")
    assert "Time to rest" in user.screen()
    user.wait_until("Carry on")
    user.click("Carry on")
    assert "Two Boats" in user.screen()
    user.wait_until("Today's plan is done!")
    user.click("Done for today")
    assert "1-day streak (simulated)" in user.screen()


@pytest.mark.parametrize(
    ("path", "result"),
    [
        (["Balloon Ride"], "stars caught"),
        (["Play Pip"], "rounds won"),
        (["Therapist", "Motion Test"], "Selection time"),
        (["Therapist", "Target Test"], "bit/s"),
    ],
)
def test_games_and_assessments_run_to_their_results(at_home, path, result):
    at_home.go(*path, "Start")
    assert result in at_home.wait_until("Saved to your results")


def test_hits_bring_in_the_melody_and_a_miss_fades_it(at_home):
    user, speaker = at_home, at_home.app.context.speaker
    user.click("Today's plan")
    user.wait(5)
    assert speaker.melody_level == 0
    user.wait_until("Perfect!", "Good!")
    assert speaker.melody_level == 1
    user.link.set_autoplay(False)
    user.wait_until("Missed")
    user.wait(0.5)
    assert speaker.melody_level == 0


def test_a_break_is_offered_when_play_sags_and_the_song_goes_on_after_it(at_home):
    user = at_home
    user.menus.activities.pick("9")
    user.wait_until("14 in a row")
    user.link.simulator.held = "fist"
    user.wait_until("Time for a break?")
    user.click("Rest")
    user.wait_until("Carry on")
    user.click("Carry on")
    user.wait_until("Saved to your results")
    assert [each.completed for each in user.player.history.plays()] == [True]


def test_a_resting_arm_pauses_the_game_and_moves_made_count_after_leaving(at_home):
    user = at_home
    user.click("Today's plan")
    user.wait_until("3 in a row")
    user.link.set_autoplay(False)
    user.wait_until("Still there?")
    user.click("Leave")
    home = user.screen()
    assert "3 of 100 repetitions" in home
    assert "Left early" in home
    assert [(each.hits, each.notes) for each in user.player.history.plays()] == [(3, 3)]


def test_a_song_goes_back_to_where_the_arm_stopped_but_only_once(at_home):
    user = at_home
    user.click("Today's plan")
    user.wait_until("3 in a row")
    user.link.set_autoplay(False)
    rules, judged = user.app.screen.playthrough.rules, []
    for _ in range(2):
        user.wait_until("Still there?")
        judged.append(len(rules.results))
        user.click("Carry on")
    assert judged[0] == 3 < judged[1]


def test_closing_the_window_in_a_song_keeps_its_repetitions(store, model):
    kim = store.create_profile("Kim")
    store.add_model(kim, model, Reason.CALIBRATION, simulated=True)
    with game_session() as user:
        user.app.connection.connect(simulator(clock=user.app.clock))
        user.click("Kim")
        user.wait_until("Skip")
        user.go("Skip", "Today's plan")
        user.wait_until("2 in a row")
    assert [(p.repetitions, p.completed) for p in store.history(kim).plays()] == [(2, False)]


def test_a_late_player_is_offered_an_offset_that_makes_them_hit(at_home):
    user = at_home
    user.link.simulator.player.skill = Skill(reaction=3.4, slips=0)
    user.player.history.set_plan(Plan(easiest=5))
    user.click("Today's plan")
    assert "s after the beat." in user.wait_until("Saved to")
    user.go("Fit the timing", "Play again")
    assert "16 of 16" in user.wait_until("Saved to")


def test_the_map_locks_levels_and_shows_a_therapists_own(at_home):
    user = at_home
    added_levels_folder().mkdir()
    head = "title: Ours\nsong: Moon Pool\ntempo: 60\nnotes:\n"
    (added_levels_folder() / "ours.txt").write_text(head + "A . . B")
    (added_levels_folder() / "bad.txt").write_text(head + "A . Z")
    user.go("Songs", "Two Boats")
    assert "Locked" in user.screen()
    user.go("Added songs", "bad.txt")
    assert "line 5" in user.screen()
    user.go("OK", "Ours")
    assert "2 of 2" in user.wait_until("Saved to")


def test_the_plan_is_edited_on_screen(at_home):
    user = at_home
    user.go("Therapist", "Plan", "More: Goal in", "Less: Goal", "More: Days", "Less: Rest for")
    user.go("Gestures", "More: Fist", "Less: Open hand", "Less: Bend in", "Less: Bend out")
    user.go("Less: Fist", "Less: Fist")
    assert "Keep at least one gesture" in user.screen()
    user.go("Holds and effort", "More: Hold time", *["Less: Most effort"] * 7)
    assert "40 points apart" in user.screen()
    user.go("Difficulty", "More: Easiest", "Less: Hardest", "Open all songs")
    shares = {"fist": 1, "open": 0, "flexion": 0, "extension": 0}
    assert user.player.plan == Plan(shares, Unit.MINUTES, 12, 6, 1.0, 40, 80, 5, 20, 2, 9, True)


def test_settings_change_the_screen_and_last(at_home):
    user = at_home
    before = user.app.context.canvas.text_width("Done", 18)
    user.go("Settings", "Look", "High contrast", "Large text", "Reduced motion", "Full screen")
    user.go("Sound", "Less: Music", "More: Melody", "Armband buzz")
    user.screen()
    assert user.app.context.canvas.text_width("Done", 18) > 1.25 * before
    assert pygame.display.get_surface().get_at((5, 300))[:3] == (0, 0, 0)
    assert pygame.display.is_fullscreen()
    assert pygame.mixer.music.get_volume() == pytest.approx(0.7, abs=0.01)
    saved = user.app.store.profile_named("Kim").settings
    assert saved == PlayerSettings(True, True, True, 0.7, 0.9, 0.8, buzz=True)


@pytest.mark.parametrize("buzz", [False, True])
def test_the_armband_buzzes_for_hits_only_if_asked(at_home, buzz):
    user, buzzes = at_home, []
    user.player.change(settings=PlayerSettings(buzz=buzz))
    user.link.source.buzz = lambda: buzzes.append(1)
    user.click("Today's plan")
    user.wait_until("2 in a row")
    assert len(buzzes) == 2 * buzz


def test_menus_work_with_two_gestures(at_home):
    user = at_home
    user.wait(2.5)
    user.gesture(2, 0.5)
    user.gesture(2, 0.5)
    user.gesture(3, 0.5)
    assert focus(user) == "Songs"
    user.gesture(1, 0.4)
    assert "Hello" in user.screen()  # too short to choose
    user.gesture(1, 5)
    assert "Your voyage" in user.screen()  # one long hold chooses once


def test_menus_scan_with_one_gesture(at_home):
    user = at_home
    user.model.adopt(train(calibration_rounds(("fist",))), Reason.CALIBRATION)
    user.wait(6)
    assert focus(user) == "Today's plan"
    user.gesture(1, 0.6)
    user.wait(4.4)
    assert focus(user) == "Balloon Ride"
    user.gesture(1, 0.6)
    user.wait(0.6)
    user.gesture(1, 0.6)
    assert focus(user) == "Pause"


def test_menus_pass_over_locked_songs_and_gestures_that_the_plan_leaves_out(at_home):
    user = at_home
    user.player.history.set_plan(Plan({user.model.gestures[1]: 0}))
    user.click("Songs")
    user.wait(2.5)
    user.gesture(2, 0.5)
    assert focus(user) == "First Light"
    user.gesture(3, 0.5)
    assert focus(user) == "Home"


@pytest.mark.parametrize(
    ("path", "button"),
    [(["Armband"], "Change armband"), (["Settings", "Menus"], "Less: Menus by gesture")],
)
def test_no_gesture_can_switch_gestures_off(at_home, path, button):
    user = at_home
    user.go(*path)
    while focus(user) != button:
        user.press(pygame.K_TAB)
    user.wait(2.5)
    user.gesture(1, 1.5)
    assert "takes a keyboard or mouse" in user.screen()


def test_a_therapist_with_no_armband_sees_real_progress(store, model):
    kim = store.create_profile("Kim")
    store.add_model(kim, model, Reason.CALIBRATION, simulated=False)
    store.history(kim).add(play(now=store.now(), repetitions=77))
    with game_session() as user:
        user.go("Kim", "Just the plan and progress", "Plan", "Gestures", "Done", "Progress")
        assert not any(words in user.screen() for words in ("Nothing yet", "Simulated"))
        user.go("Back", "Save a report", "OK", "Back", "Kim")
        assert "Looking for armbands" in user.screen()
    assert "<b>77</b>repetitions<" in next(output_folder().glob("*.html")).read_text("utf-8")


def test_trying_gestures_presses_nothing_until_a_long_hold(at_home):
    user = at_home
    user.go("Armband", "Try gestures")
    user.link.set_autoplay(False)
    user.wait(2.5)
    user.gesture(1, 2)
    user.gesture(1, 3.6)
    assert "Try it" in user.screen()
    user.gesture(1, 1.5)
    assert "First Light" in user.screen()


def test_menus_by_gesture_can_be_switched_off(at_home):
    user = at_home
    user.player.change(settings=PlayerSettings(menus=MenuControl.OFF))
    user.wait(2.5)
    user.gesture(1, 2)
    assert "Hello" in user.screen()


def test_a_returning_player_gets_from_the_first_screen_to_home_by_squeezing(returning):
    user = returning
    user.app.connection.end_session()
    user.app.navigation.players()
    user.wait(2.5)
    user.gesture(1, 0.6)
    user.gesture(1, 0.6)
    assert "Checking how the band sits" in user.screen()
    user.wait(0.6)
    user.gesture(1, 0.6)
    assert "Redo this round" in user.screen()


@pytest.mark.parametrize("days", [0, 40])
def test_progress_charts_with_and_without_history(at_home, days):
    weeks_of_play(at_home.player.history, GESTURES, days, now=at_home.app.store.now(), source="sim")
    at_home.click("Progress")
    for tab in ("Dose", "Success", "Speed", "Control", "Motion Test", "Target Test", "Adherence"):
        at_home.click(tab)
        assert ("Nothing yet" in at_home.screen()) == (days == 0)


def test_a_report_is_saved_and_a_profile_carried_on_screen(at_home):
    user, store = at_home, at_home.app.store
    user.player.history.add(play())
    user.go("Therapist", "Save a report", "OK", "Export the profile", "OK", "Back", "Switch player")
    files = {file.suffix: file for file in output_folder().iterdir()}
    assert set(files) == {".html", ".csv", ".flexbeat"}
    user.go("Edit", "Delete player", "Delete")
    user.drop(files[".csv"])
    assert "Not imported" in user.screen()
    user.go("OK", "Import", files[".flexbeat"].stem)
    assert "Kim was added, with 1 result." in user.screen()
    assert store.history(store.profile_named("Kim")).plays() == [play()]
