"""Players, plans and settings, as a user meets them."""

import pygame
import pytest

from calibration.profiles.plan import Plan, Unit
from calibration.profiles.records import Arm, PlayerSettings
from calibration.profiles.store import Store
from calibration.profiles.transfer import export_profile, import_profile
from game.system.folders import output_folder
from tests.support.history import NOON, play


def test_the_plan_is_edited_on_screen(at_home):
    user = at_home
    user.go("Therapist", "Plan", "More: Goal in", "Less: Goal", "More: Days", "Less: Rest for")
    user.go("Gestures", "More: Fist", "Less: Open hand", "Less: Bend in", "Less: Bend out")
    user.go("Less: Fist", "Less: Fist")
    assert "Keep at least one gesture" in user.screen()
    user.go("Holds and effort", "More: Hold time", *["Less: Most effort"] * 7)
    assert "40 points apart" in user.screen()
    user.go("Difficulty", "More: Easiest", "Less: Hardest", "Open all songs")
    shares = {"open": 0, "flexion": 0, "extension": 0}
    assert user.player.plan == Plan(shares, Unit.MINUTES, 12, 6, 1.0, 40, 80, 5, 20, 2, 9, True)


def test_settings_change_the_screen_and_last(at_home):
    user = at_home
    before = user.app.context.canvas.text_width("Done", 18)
    user.go("Settings", "Look", "High contrast", "Large text", "Reduced motion", "Full screen")
    user.go("Sound", "Less: Music", "More: Melody", "Armband buzz")
    user.app.context.speaker.say()  # the music is turned down under the voice
    user.wait(0.5)
    user.screen()
    assert user.app.context.canvas.text_width("Done", 18) > 1.25 * before
    assert pygame.display.get_surface().get_at((5, 300))[:3] == (0, 0, 0)
    assert pygame.display.is_fullscreen()
    assert pygame.mixer.music.get_volume() == pytest.approx(0.7, abs=0.01)
    saved = user.app.store.profile_named("Kim").settings
    assert saved == PlayerSettings(True, True, True, 0.7, 0.9, 0.8, buzz=True)


def test_a_report_is_saved_and_a_profile_carried_on_screen(at_home):
    user, store = at_home, at_home.app.store
    user.player.history.add(play())
    user.go("Therapist", "Save a report", "Save here", "OK")
    user.go("Export the profile", "Save here", "OK", "Back", "Switch player")
    files = {file.suffix: file for file in output_folder().iterdir()}
    assert set(files) == {".html", ".csv", ".flexbeat"}
    user.go("Edit", "Delete player", "Delete")
    user.drop(files[".csv"])
    assert "Not imported" in user.screen()
    user.go("OK", "Import", files[".flexbeat"].name)
    assert "Kim was added, with 1 result." in user.screen()
    assert store.history(store.profile_named("Kim")).plays() == [play(plan={})]


def test_a_profile_goes_to_any_folder_and_comes_from_any(at_home, tmp_path):
    (stick := tmp_path / "USB stick").mkdir()
    at_home.go("Therapist", "Export the profile", "Home", "USB stick", "Save here")
    (file,) = stick.iterdir()
    (stick / "notes.txt").touch()
    at_home.go("OK", "Back", "Switch player", "Import", "Home", "USB stick")
    assert "notes" not in at_home.screen()
    at_home.click(file.name)
    assert "Kim is up to date" in at_home.screen()


def test_a_folder_that_cannot_be_written_to_leads_back_to_the_chooser(at_home, tmp_path):
    (gone := tmp_path / "Gone").mkdir()
    at_home.go("Therapist", "Save a report", "Home", "Gone")
    gone.rmdir()
    at_home.click("Save here")
    assert "not saved" in at_home.screen()
    at_home.go("Choose a folder", "Save here")
    assert "Report saved" in at_home.screen()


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


def test_import_with_no_file_in_sight_takes_a_dropped_one(user, tmp_path):
    store = user.app.store
    export_profile(store, store.create_profile("Kim"), tmp_path / "Kim.flexbeat")
    user.app.navigation.transfer.choose_import()
    assert "Import a profile" in user.screen()
    user.drop(tmp_path / "Kim.flexbeat")
    assert "Imported" in user.screen()


def test_an_open_game_saves_only_what_it_changed(at_home):
    user = at_home
    user.go("Settings", "Look")
    with Store() as terminal:
        kim = terminal.profile_named("Kim")
        terminal.change_profile(kim, name="Kimi", settings=PlayerSettings(calm=True))
        user.go("Large text", "Done", "Therapist", "Plan")
        terminal.history(kim).change_plan(amount=120)
        user.click("More: Days")
        assert "120 repetitions" in user.screen()
        assert terminal.history(kim).plan() == Plan(amount=120, days_a_week=6)
        (kim,) = terminal.profiles()
    assert (kim.name, kim.settings) == ("Kimi", PlayerSettings(calm=True, large_text=True))


def test_an_import_lists_its_changes_and_the_plan_shows_a_conflict(at_home, tmp_path):
    user, file = at_home, tmp_path / "kim.flexbeat"
    export_profile(user.app.store, user.player.profile, file)
    with Store(tmp_path / "clinic") as clinic:
        kim = import_profile(clinic, file).profile
        clinic.history(kim).set_plan(Plan({"fist": 2}, Unit.MINUTES, 30, 3, 2.0, 20, 90, 3, 60, 2))
        export_profile(clinic, kim, file)
    user.player.history.change_plan(amount=50)
    user.app.navigation.players()
    user.drop(file)
    assert "Conflict: Goal was set to 50 repetitions a day and to 30 minutes" in user.screen()
    assert "Days changed from 5 a week to 3 a week." in user.screen()
    user.click("Next")
    assert "Share of Fist changed from 1 to 2." in user.screen()
    user.go("OK", "Kim")
    user.wait_until("Checking how the band sits")
    user.go("Skip", "Therapist", "Plan")
    assert "Two computers disagree" in user.screen()
    user.go("Keep these values", "Done")
    assert "50 repetitions a day, 3 days a week" in user.screen()


@pytest.mark.parametrize(
    ("repetitions", "why", "week"),
    [(9, "Short days count too", "0 of 1 days"), (100, "days are done", "goal is reached")],
)
def test_the_reason_for_a_day_off_agrees_with_the_journey(at_home, repetitions, why, week):
    user = at_home
    user.app.store.now = lambda: NOON
    user.player.history.set_plan(Plan(days_a_week=1, keeps_days_off=True))
    user.player.history.add(play(1, source="sim", repetitions=repetitions))
    user.player.change(simulated_rewards_seen=1)
    user.menus.home()
    assert "A day off!" in user.screen() and why in user.screen()
    user.click("Journey")
    assert week in user.screen()
