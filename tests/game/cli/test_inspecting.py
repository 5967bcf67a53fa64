import json

import numpy as np
import pytest
from PIL import Image

from gestures import Model
from tests.support.made_files import EMG_NAMES, ORDER, held, saved, session
from tests.support.programs import flexbeat

MYO, LABELS = session()


@pytest.fixture
def folder(tmp_path):
    for take in range(3):
        for gesture in ("rest", "fist", "open"):
            saved(tmp_path / "kim" / gesture / f"emg-{take}.csv", held(gesture, 400, take))
    return tmp_path / "kim"


def test_a_folder_is_inspected_trained_on_and_evaluated_by_its_files(folder, tmp_path):
    done = flexbeat("inspect", folder, "--json")
    counts = dict.fromkeys(("fist", "open", "rest"), 1200)
    assert json.loads(done.stdout) == {
        "channels": 8,
        "rate": 200,
        "samples": 3600,
        "labels": counts,
    }
    assert done.stderr == "Took fist, open and rest from the folder's name.\n"
    assert done.stderr in flexbeat("train", folder, "--out", tmp_path / "m").stderr
    assert set(Model.load(tmp_path / "m").classes) == set(counts)
    found = flexbeat("evaluate", folder, "--classifier", "default", "--jobs", "1", "--json")
    assert len(json.loads(found.stdout)["results"][0]["folds"]) == 3


def test_files_that_differ_are_named(folder):
    saved(folder / "fist" / "emg-9.csv", MYO[:, :4])
    assert "emg-9.csv has 4 channels" in flexbeat("inspect", folder, fails=True).stderr


def test_names_are_no_labels_for_files_that_are_meant_to_have_none(model, rounds, tmp_path):
    model.save(tmp_path / "m")
    files = [saved(tmp_path / f"{name}.csv", rounds[0].samples) for name in ("home", "school")]
    assert "Took" not in flexbeat("adapt", tmp_path / "m", *files, "--out", tmp_path / "n").stderr


@pytest.mark.parametrize(("spelling", "given"), [("0.0", "0.0"), ("0.0", "0"), ("None", "None")])
def test_rest_is_named_as_the_file_spells_it(tmp_path, spelling, given):
    labels = np.where(LABELS == "rest", spelling, LABELS)
    file = saved(tmp_path / "a.csv", MYO, labels, header=[*EMG_NAMES, "label"])
    found = json.loads(flexbeat("inspect", file, "--rest", given, "--json").stdout)
    assert list(found["labels"]) == list(dict.fromkeys(ORDER))


def test_each_guess_has_its_reason_and_its_flag(tmp_path):
    file = saved(tmp_path / "a.csv", np.arange(len(MYO)) % 16, 512 + MYO[:, :2], LABELS == "rest")
    file.write_text(file.read_text().replace("True", "0").replace("False", "1"))
    guesses = [line for line in flexbeat("inspect", file).stdout.splitlines() if "guessed" in line]
    wanted = [("only counts", "--channels"), ("seldom", "--label-column"), ("Nothing", "--rate")]
    assert [(why in g, flag in g) for g, (why, flag) in zip(guesses, wanted, strict=True)] == [
        (True, True)
    ] * 3


def test_the_picture_shows_the_labels_and_replaces_only_its_own_kind(tmp_path):
    def colours(labels):
        file = saved(tmp_path / "a.csv", MYO, labels, header=[*EMG_NAMES, "label"])
        assert "Warning" not in flexbeat("inspect", file, "--plot", tmp_path / "a.png").stderr
        with Image.open(tmp_path / "a.png") as picture:
            return {colour for count, colour in picture.getcolors(2**24) if count > 2000}

    assert (
        len(colours(np.where(LABELS == "fist", "$\\x手$", LABELS)) - colours([""] * len(MYO))) >= 6
    )
    Image.new("RGB", (9, 9)).save(tmp_path / "photo.png")
    refused = flexbeat("inspect", tmp_path / "a.csv", "--plot", tmp_path / "photo.png", fails=True)
    assert "would be lost" in refused.stderr
