import csv
import io
import json
from dataclasses import replace
from datetime import date
from pathlib import Path

import pytest

from calibration.profiles.casebook import CheckIn, Feeling, Message
from calibration.profiles.records import Reason
from gestures.signal.placement import Placement
from tests.support.programs import flexbeat
from tests.support.simulation import GESTURES, performed, write_csv


@pytest.fixture
def model_file(model, tmp_path):
    model.save(tmp_path / "kim.model")
    return tmp_path / "kim.model"


@pytest.fixture
def recording(tmp_path):
    return write_csv(tmp_path / "a, b.csv", performed())


def played(*arguments):
    return json.loads(flexbeat("play", "--headless", "--json", *arguments).stdout)


def rows(output):
    return list(csv.DictReader(io.StringIO(output)))


def test_inspect(recording):
    facts = json.loads(flexbeat("inspect", recording, "--json", "--rate", 250).stdout)
    assert facts == {
        "channels": 8,
        "rate": 250,
        "samples": len(performed()),
        "labels": performed().label_counts(),
    }


def test_train_then_predict(rounds, recording, tmp_path):
    files = [write_csv(tmp_path / f"{i}.csv", each) for i, each in enumerate(rounds)]
    flexbeat("train", *files, "--out", tmp_path / "m")
    unlabelled = write_csv(tmp_path / "unlabelled.csv", performed(), labelled=False)
    found = rows(flexbeat("predict", tmp_path / "m", recording, unlabelled).stdout)
    first, second = found[: len(found) // 2], found[len(found) // 2 :]
    assert list(found[0]) == ["file", "sample", "gesture", "confidence"]
    assert [int(row["sample"]) for row in first] == list(range(10, len(performed()) + 1, 10))
    assert list(dict.fromkeys(row["gesture"] for row in first)) == ["rest", *GESTURES]
    assert first == [{**row, "file": str(recording)} for row in second]


def test_adapt_without_labels_then_play(model_file, tmp_path):
    turned = {"placement": Placement(3)}
    today = write_csv(tmp_path / "today.csv", performed(**turned), labelled=False)
    later = write_csv(tmp_path / "later.csv", performed(seed=9, **turned))
    assert "135°" in flexbeat("adapt", model_file, today, "--out", tmp_path / "m2").stdout
    assert played("--model", model_file, "--source", f"replay:{later}")["hits"] < 2
    result = played("--model", tmp_path / "m2", "--source", f"replay:{later}")
    assert (result["notes"], result["hits"], result["strays"]) == (4, 4, 0)


def test_cues_over_a_resting_arm_hit_nothing(model_file, tmp_path):
    idle = write_csv(
        tmp_path / "idle.csv", replace(performed(["rest"] * 4), spans=performed().spans)
    )
    result = played("--model", model_file, "--source", f"replay:{idle}")
    assert (result["notes"], result["hits"]) == (4, 0)


def test_the_simulator_plays_with_no_set_up_and_is_called_simulated():
    result = played("--source", "sim:seed=1,weak,turn=100", "--level", 1)
    assert result["hits"] > 0.8 * result["notes"] > 10
    assert result["simulated"]


def test_pain_ends_the_day_without_a_screen_too(store, model):
    store.add_model(kim := store.create_profile("Kim"), model, Reason.CALIBRATION, simulated=True)
    store.history(kim).casebook.add(CheckIn, simulated=True, pain=Feeling.A_LITTLE, tiredness=None)
    words = ("play", "--headless", "--profile", "Kim", "--source", "sim:seed=1")
    for level in ((), ("--level", 1)):
        assert "time to rest" in flexbeat(*words, *level, fails=True).stderr
    flexbeat(*words, "--level", "motion-test")
    assert [play.activity for play in store.history(kim).plays()] == ["motion-test"]


def test_the_newest_message_is_the_last_sent_whatever_the_clock(store):
    history = store.history(store.create_profile("Kim"))
    history.casebook.add(Message, date(2099, 1, 1), text="First")
    assert "Second" in flexbeat("message", "Kim", "Second").stdout
    left = json.loads(flexbeat("message", "Kim", "--withdraw", "--json").stdout)
    assert [each["text"] for each in left] == ["First"]


def test_headless_play_is_saved_to_the_profile(store, model):
    flexbeat("profiles", "create", "Zoë", "--arm", "left")
    store.add_model(store.profile_named("zoë"), model, Reason.CALIBRATION, simulated=True)
    result = played("--profile", "Zoë", "--source", "sim:seed=1")
    flexbeat("profiles", "rename", "Zoë", "Zo")
    assert json.loads(flexbeat("profiles", "history", "Zo", "--json").stdout) == [result]
    flexbeat("profiles", "delete", "Zo", fails=True)
    assert "Zo  (left arm" in flexbeat("profiles").stdout
    flexbeat("profiles", "delete", "Zo", "--yes")
    assert store.profiles() == []


def test_with_no_display_it_names_headless(monkeypatch):
    monkeypatch.setenv("SDL_VIDEODRIVER", "x11")
    assert "--headless" in flexbeat(fails=True).stderr


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("inspect missing.csv", "Cannot read missing.csv"),
        ("inspect FILE --rate 0", "out of range"),
        ("train FILE --out FILE", "is no model, so it would be lost"),
        ("train FILE --out no/such/folder/m", "Cannot write"),
        ("train FILE --out MODEL --classifier magic", "Choose from: default"),
        ("predict FILE FILE", "not a Flexbeat model"),
        ("predict MODEL FILE --rate 1000", "trained at 200 Hz"),
        ("play --headless --source sim --level 99", "no level '99'"),
        ("play --headless --profile Nobody", "no profile 'Nobody'"),
        ("play --headless", "needs a recogniser"),
    ],
)
def test_mistakes_get_one_plain_message(arguments, message, model_file, recording):
    before = recording.read_bytes(), model_file.read_bytes()
    words = [{"FILE": recording, "MODEL": model_file}.get(word, word) for word in arguments.split()]
    done = flexbeat(*words, fails=True)
    assert message in done.stderr
    assert (done.stdout, len(done.stderr.splitlines())) == ("", 1)
    assert (recording.read_bytes(), model_file.read_bytes()) == before


@pytest.mark.slow
def test_a_level_is_added_checked_and_played():
    file = Path(flexbeat("levels", "--new", "mine").stdout.removeprefix("Saved ").strip())
    assert "mine  My level" in flexbeat("levels").stdout
    assert played("--source", "sim:seed=2,slips=0", "--level", "mine")["hits"] == 6
    file.write_text(file.read_text() + "A B A .")
    assert "mine.txt: 1 of its notes" in flexbeat("levels").stderr
    file.write_text(file.read_text().replace("tempo: 90", "tempo: 900"))
    assert "mine.txt, line 6: the tempo" in flexbeat("levels", fails=True).stderr
    assert "already" in flexbeat("levels", "--new", "mine", fails=True).stderr


@pytest.mark.slow
def test_evaluating_files_by_person_with_pictures(tmp_path):
    files = [
        write_csv(tmp_path / f"{name}-1.csv", performed(GESTURES * 2, seed=seed))
        for seed, name in enumerate(("kim", "lee"))
    ]
    options = (
        "--jobs",
        1,
        "--classifier",
        "svm",
        "--split",
        "person",
        "--json",
        "--out",
        tmp_path / "out",
    )
    assert "one person" in flexbeat("evaluate", *files, *options, fails=True).stderr
    done = flexbeat("evaluate", *files, *options, "--group", r"(\w+)-\d\.csv")
    (result,) = json.loads(done.stdout)["results"]
    assert (list(result["folds"]), result["generalisation"] > 0.8) == (["kim", "lee"], True)
    pictures = {file.name: file.read_bytes()[1:4] for file in (tmp_path / "out").iterdir()}
    assert pictures == {"svm-confusion.png": b"PNG", "svm-learning.png": b"PNG"}
