import time
from dataclasses import replace
from types import SimpleNamespace

import pytest

from calibration.profiles.records import Pace, Reason
from calibration.storage.location import data_folder
from game.calibrate.classifier_screen import ClassifierScreen
from game.menus.home_screen import HomeScreen
from gestures import adapt, train
from gestures.networks.auto import Auto
from gestures.signal.placement import Placement
from tests.support.programs import flexbeat
from tests.support.simulation import GESTURES, commands, performed


@pytest.fixture
def choosing(at_home, rounds, model):
    store, kim = at_home.app.store, at_home.player.profile
    calibration = store.begin_calibration(kim, GESTURES, Pace.SLOW, simulated=True)
    store.save_calibration(replace(calibration, rounds=rounds))
    store.add_model(kim, model, Reason.CALIBRATION, simulated=True)
    at_home.model.reload()

    def leave_the_processor_to_the_worker():
        if at_home.model.retraining and isinstance(
            at_home.app.screen, HomeScreen | ClassifierScreen
        ):
            time.sleep(0.05)

    at_home.each_frame = leave_the_processor_to_the_worker
    at_home.go("Armband", "Recogniser")
    return at_home


def in_use(user):
    names = {user.model.stored().model.classifier.name, user.stream.model.classifier.name}
    kim = user.app.store.profile_named("Kim")
    assert kim.classifier == "default"  # the real armband's is not the simulator's to change
    return names | {kim.simulated_classifier}


@pytest.mark.slow
def test_the_player_goes_on_while_a_network_trains_and_then_plays_with_it(choosing):
    user = choosing
    user.click("FFNN")
    assert "Training FFNN" in user.screen()
    user.go("Back", "Back", "Today's plan")
    user.wait_until("Saved to your results")
    assert user.stream.model.classifier.name == "default"
    user.click("Home")
    user.wait_until("FFNN is now in use", seconds=400)
    assert in_use(user) == {"ffnn"}
    user.menus.activities.pick("2")
    user.wait_until("5 in a row")


def test_a_new_classifier_is_turned_to_todays_band_and_can_be_undone(choosing, model):
    user, moved = choosing, Placement(3)
    user.model.adopt(adapt(model, [performed(placement=moved)]).model, Reason.ALIGNMENT)
    user.click("SVM")
    user.wait_until("SVM is now in use")
    assert commands(user.model.current, performed(seed=4, placement=moved)) == GESTURES
    user.go("Back", "Undo the last thing learnt")
    user.wait(1)
    assert (in_use(user), user.model.retraining) == ({"default"}, None)


def test_cancelling_and_a_worker_that_dies_leave_the_old_model(choosing):
    user = choosing
    user.click("RNN")
    process = user.model.retraining.worker.process
    user.click("Cancel training")
    assert (process.poll() is not None, in_use(user)) == (True, {"default"})
    user.click("CNN")
    user.model.retraining.worker.process.kill()
    user.wait_until("The recogniser is unchanged. Training stopped unexpectedly")
    assert in_use(user) == {"default"}


@pytest.mark.slow
def test_the_choice_holds_for_the_next_calibration(choosing):
    user = choosing
    user.click("SVM")
    user.go("Back", "Calibrate again")
    user.calibrate()
    user.menus.home()
    user.wait_until("SVM is now in use")
    assert in_use(user) == {"svm"}


def test_a_calibration_trains_nothing_that_was_not_chosen(choosing, model):
    user = choosing
    user.model.adopt(model, Reason.CALIBRATION)
    user.menus.home()
    user.wait(1)
    assert (user.model.status, user.model.retraining, in_use(user)) == ("", None, {"default"})


@pytest.mark.parametrize(
    ("members", "news"),
    [(["default", "svm"], "It chose Standard and SVM"), (["default"], "found nothing better")],
)
def test_automatic_says_what_it_chose(choosing, model, rounds, monkeypatch, members, news):
    chosen = replace(model, classifier=Auto([train(rounds, name).classifier for name in members]))
    finished = SimpleNamespace(worker=SimpleNamespace(cancel=lambda: None), result=lambda _: chosen)
    monkeypatch.setattr("game.session.live_model.Retraining", lambda *_, **__: finished)
    choosing.click("Automatic")
    choosing.wait_until(news)
    assert in_use(choosing) == {"auto"}


@pytest.mark.slow
def test_evaluating_a_profile(choosing):
    assert "--simulated" in flexbeat("evaluate", "--profile", "Kim", fails=True).stderr
    printed = flexbeat("evaluate", "--profile", "Kim", "--simulated", "--jobs", 1).stdout
    assert printed.startswith("Simulated signal.")
    assert all(words in printed for words in ("Balanced accuracy", "svm", "fist"))
    assert list(data_folder().rglob("*.json"))
    flexbeat("profiles", "delete", "Kim", "--yes")
    assert not list(data_folder().rglob("*.json"))
