"""Recordings that are dropped on the window."""

import pytest

from game.app.navigation import Dropped, kind_of
from gestures import write_recording
from tests.support.made_files import EMG_NAMES, saved
from tests.support.simulation import commands, labels_of, performed


def by_gesture(folder, rounds, rest="rest"):
    for take, each in enumerate(rounds):
        for number, span in enumerate(each.spans):
            if span.label in ("rest", "fist", "open"):
                name = f"{span.label.replace('rest', rest)}_{take}_{number}.csv"
                saved(folder / name, each.samples[span.start : span.stop].astype(int))
    return folder


def imported(user):
    return user.app.store.current_model(user.player.profile, simulated=False)


@pytest.mark.slow
def test_a_folder_is_previewed_and_then_calibrates_the_player(at_home, rounds, tmp_path):
    user, folder = at_home, by_gesture(tmp_path / "Monday", rounds, rest="still")
    user.drop(folder)
    assert "from the file's name" in user.wait_until("Import for Kim?")
    user.go("Cancel")
    assert imported(user) is None
    user.drop(folder)
    user.wait_until("No label is called rest")
    user.go("Choose rest", "still")
    assert "Fist and Open hand" in user.wait_until("makes a new calibration")
    user.click("Import")
    assert "Kim is calibrated for Fist and Open hand" in user.wait_until("Imported")
    assert commands(imported(user).model, performed(("open", "fist"))) == ("open", "fist")
    user.click("OK")
    assert "Today's plan" in user.screen()


def test_files_dropped_together_are_one_import(at_home, rounds, tmp_path):
    for number, each in enumerate(rounds[:2]):
        write_recording(each, tmp_path / f"{number}.edf")
        at_home.drop(tmp_path / f"{number}.edf")
    assert "0.edf and 1 more: 2 files, 8 channels" in at_home.wait_until("Import for Kim?")


def test_what_cannot_be_imported_says_why(at_home, rounds, tmp_path):
    at_home.drop(saved(tmp_path / "gyro.csv", rounds[0].samples[:, :3], header=[*"xyz"]))
    screen = at_home.wait_until("Not imported")
    assert ("gyro.csv is gyroscope" in screen, str(tmp_path) in screen) == (True, False)
    at_home.drop(saved(tmp_path / "bare.csv", rounds[0].samples))
    assert "There are no labels" in at_home.wait_until("This cannot be imported")
    at_home.go("Back", "Switch player")
    at_home.drop(tmp_path / "bare.csv")
    assert "Choose the player first" in at_home.screen()


@pytest.mark.parametrize(
    ("files", "kind"),
    [
        ("fist/a.txt rest/a.txt", Dropped.RECORDINGS),
        ("a.csv b.csv beep.wav", Dropped.RECORDINGS),
        ("a.mp3 a.txt b.txt", Dropped.MUSIC),
    ],
)
def test_a_folder_is_music_or_recordings(tmp_path, files, kind):
    for name in files.split():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).touch()
    assert kind_of(tmp_path) is kind


def test_the_window_asks_for_a_rate_that_the_files_do_not_tell(at_home, rounds, tmp_path):
    each = rounds[0]
    labels = [label.replace("rest", "still") for label in labels_of(each)]
    header = [*EMG_NAMES, "label"]
    at_home.drop(saved(tmp_path / "volts.csv", each.samples / 1e5, labels, header=header))
    at_home.wait_until("How many samples a second?")
    at_home.type("5")
    at_home.click("Continue")
    assert "Type a number from 50" in at_home.screen()
    at_home.type("00")
    at_home.click("Continue")
    assert "raw signal, 500 Hz" in at_home.wait_until("No label is called rest")
    at_home.go("Choose rest", "still")
    assert "raw signal, 500 Hz" in at_home.wait_until("makes a new calibration")
