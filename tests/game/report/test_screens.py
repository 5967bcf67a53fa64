"""Progress, as a user meets it."""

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
    assert "<b>77</b>repetitions<" in next(output_folder().glob("*.html")).read_text("utf-8")


@pytest.mark.parametrize("days", [0, 40])
def test_progress_charts_with_and_without_history(at_home, days):
    weeks_of_play(at_home.player.history, GESTURES, days, now=at_home.app.store.now(), source="sim")
    at_home.click("Progress")
    for tab in ("Dose", "Success", "Speed", "Control", "Motion Test", "Target Test", "Adherence"):
        at_home.click(tab)
        assert ("Nothing yet" in at_home.screen()) == (days == 0)


def test_progress_says_why_simulated_play_is_not_there(at_home):
    app = at_home.app
    at_home.player.history.add(play(now=app.store.now(), source="sim"))
    app.connection.disconnect()
    app.navigation.players()
    at_home.go("Kim", "Just the plan and progress", "Progress")
    assert "simulator or a replay is left out" in at_home.screen()


def test_real_results_show_while_the_simulator_is_connected(at_home):
    at_home.player.history.add(play(now=at_home.app.store.now(), repetitions=77))
    at_home.click("Progress")
    assert "Nothing yet" not in at_home.screen()
    at_home.go("Back", "Therapist", "Save a report", "Save here")
    assert "<b>77</b>repetitions<" in next(output_folder().glob("*.html")).read_text("utf-8")
