"""Progress, as a user meets it."""

import pygame
import pytest

from calibration.profiles.records import Reason
from game.system.folders import output_folder
from tests.support.history import play, weeks_of_play
from tests.support.simulation import GESTURES
from tests.support.user import game_session


def test_a_therapist_with_no_armband_sees_real_progress(store, model):
    kim = store.create_profile("Kim")
    store.add_model(kim, model, Reason.CALIBRATION, simulated=False)
    store.history(kim).add(play(now=store.now(), repetitions=77))
    with game_session() as user:
        user.go("Kim", "Just the plan and progress", "Plan", "Gestures", "Done", "Progress")
        assert not any(words in user.screen() for words in ("Nothing yet", "Simulated"))
        user.go("Back", "Save a report", "Save here", "OK", "Back", "Kim")
        assert "Looking for armbands" in user.screen()
    assert "<b>77</b> repetitions in" in next(output_folder().glob("*.html")).read_text("utf-8")


@pytest.mark.parametrize("days", [0, 40])
def test_progress_charts_with_and_without_history(at_home, days):
    weeks_of_play(at_home.player.history, GESTURES, days, now=at_home.app.store.now(), source="sim")
    at_home.click("Progress")
    for tab in ("Dose", "Success", "Speed", "Control", "Motion Test", "Target Test", "Adherence"):
        at_home.click(tab)
        assert ("Nothing yet" in at_home.screen()) == (days == 0)


@pytest.mark.parametrize(("source", "words"), [("sim", "Simulated"), ("replay", "is left out")])
def test_progress_with_no_sensor_says_when_play_was_no_persons(at_home, source, words):
    app = at_home.app
    at_home.player.history.add(play(now=app.store.now(), source=source))
    app.connection.disconnect()
    app.navigation.players()
    at_home.go("Kim", "Just the plan and progress", "Progress")
    assert words in at_home.screen()


def test_real_results_show_while_the_simulator_is_connected(at_home):
    at_home.player.history.add(play(now=at_home.app.store.now(), repetitions=77))
    at_home.click("Progress")
    assert "Nothing yet" not in at_home.screen()
    at_home.go("Back", "Therapist", "Save a report", "Save here")
    assert "<b>77</b> repetitions in" in next(output_folder().glob("*.html")).read_text("utf-8")


def test_a_therapist_with_no_armband_writes_for_the_report(store):
    store.create_profile("Kim")
    with game_session() as user:

        def enter(text, erased=0):
            for _ in range(erased):
                user.press(pygame.K_BACKSPACE)
            user.type(text)
            user.press(pygame.K_RETURN)

        user.go("Kim", "Just the plan and progress", "Goals and notes", "Add a goal")
        enter("")
        assert "That is empty" in user.screen()
        enter("Hold a <b>cup")
        user.click("Correct")
        enter("mug", erased=3)
        user.go("Notes", "Add a note")
        enter("Of another patient")
        user.go("Remove", "Remove it", "Patient number", "Set the number")
        enter("48-1120")
        user.go("Outside scores", "Add a score", "Box and Block")
        enter("many")
        assert "one number" in user.screen()
        enter("23,5", erased=4)
        enter("2025-03-01", erased=10)
        user.go("Back", "Save a report", "Save here")
        assert user.buttons("Open it")
    page = next(output_folder().glob("*.html")).read_text("utf-8")
    assert all(each in page for each in ("Hold a &lt;b&gt;mug", "48-1120", "23.5", "1 Mar 2025"))
    assert not any(each in page for each in ("cup", "another patient"))
