"""A model that does not work is named as such, and replaces none that does."""

from dataclasses import replace
from unittest.mock import Mock

import numpy as np
import pytest
from click.testing import CliRunner

from calibration.procedure.importing import import_recordings
from calibration.procedure.verdict import verdict_on_lessons, verdict_on_training
from calibration.worker.messages import Answer
from game.cli.typing import typing
from gestures import (
    FlexbeatError,
    Model,
    Recording,
    Span,
    TypingModel,
    adapt,
    read_recordings,
    train,
)
from gestures.typing.model import SIMULATED_MODEL
from tests.support.history import recordings_of
from tests.support.made_files import held, saved
from tests.support.programs import flexbeat
from tests.support.simulation import performed, write_csv


def one_hold_each(folder, **made):
    """A file for each label, which holds the gesture that was really made."""
    for seed, (label, gesture) in enumerate(made.items()):
        saved(folder / f"{label}.csv", held(gesture, 800, seed))
    return folder


def test_train_names_the_gestures_that_fail_and_keeps_a_good_model(tmp_path):
    out = tmp_path / "kim.model"
    good = one_hold_each(tmp_path / "good", rest="rest", fist="fist", pinch="rest")
    told = flexbeat("train", good, "--out", out).stderr
    assert "fist 3 of 3" in told and "Pinch looks like the resting arm" in told
    assert "Fist" not in told
    before = out.read_bytes()
    alike = one_hold_each(tmp_path / "alike", rest="rest", fist="rest")
    assert "Fist looks like" in flexbeat("train", alike, "--out", out, fails=True).stderr
    assert out.read_bytes() == before
    assert Model.load(tmp_path / "kim (2).model").gestures == ("fist",)
    assert "does not work" in flexbeat("train", alike, "--out", tmp_path / "new").stderr


def test_two_gestures_that_are_one_are_named_together(tmp_path):
    files = read_recordings(one_hold_each(tmp_path, rest="rest", fist="fist", pinch="fist"))
    assert verdict_on_training(train(files), files).problems == [
        "Fist and Pinch look alike: redo one or drop one."
    ]


@pytest.mark.parametrize("name", ["fist", "open", "pinch", "point"])
def test_a_gesture_that_is_only_rest_fails_however_often_it_fires(tmp_path, name):
    files = read_recordings(one_hold_each(tmp_path, **{"rest": "rest", name: "rest"}))
    files[0] = replace(files[0], samples=held("rest", 800, sum(name.encode())))
    assert verdict_on_training(train(files), files).has_failed


def test_a_faint_gesture_passes_and_so_do_clips_of_one_window():
    faint = [performed(("fist",) * 3, strength=0.2)]
    assert verdict_on_training(train(faint), faint).scores == {"fist": (3, 3)}
    labels = ["rest", "fist", "open"] * 12
    samples = [row for seed, label in enumerate(labels) for row in held(label, 40, seed)]
    spans = tuple(Span(40 * i, 40 * i + 40, label) for i, label in enumerate(labels))
    clips = [Recording(np.array(samples), spans=spans)]
    assert verdict_on_training(train(clips), clips).problems == []
    assert not verdict_on_lessons(train(clips), clips).has_failed


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(("strength", "has_failed"), [(0, True), (0.2, False)])
def test_a_lesson_fails_if_the_arm_only_rested_and_passes_if_faint(
    model, seed, strength, has_failed
):
    lesson = [performed(("fist",), strength=strength, seed=seed)]
    assert verdict_on_lessons(adapt(model, lesson).model, lesson).has_failed == has_failed


@pytest.mark.slow
def test_adapting_to_a_gesture_that_was_not_made_keeps_the_model(model, tmp_path):
    model.save(out := tmp_path / "kim.model")
    before, idle = out.read_bytes(), write_csv(tmp_path / "a.csv", performed(("fist",), strength=0))
    assert "Fist is not recognised" in flexbeat("adapt", out, idle, "--out", out, fails=True).stderr
    assert out.read_bytes() == before


@pytest.mark.parametrize("gestures", [("fist",), ("pinch",) * 3], ids=["update", "calibration"])
@pytest.mark.slow
def test_an_import_that_does_not_work_replaces_no_calibration(store, rounds, gestures):
    import_recordings(store, kim := store.create_profile("Kim"), rounds)
    before = store.current_model(kim, simulated=False).id
    with pytest.raises(FlexbeatError, match=f"recogniser is kept. {gestures[0].title()}"):
        import_recordings(store, kim, [performed(gestures, strength=0)])
    assert store.current_model(kim, simulated=False).id == before
    assert len(recordings_of(store, kim, simulated=False)) == len(rounds)


def test_a_typing_model_that_reads_nothing_replaces_no_other(tmp_path, monkeypatch):
    good = TypingModel.load(SIMULATED_MODEL)
    good.save(out := tmp_path / "kim.typing")
    monkeypatch.setattr(
        "game.cli.typing.train_typing", lambda *_, **__: replace(good, accuracy=0.1)
    )
    file = saved(tmp_path / "a.csv", held("rest", 400))
    done = CliRunner().invoke(typing, ["train", str(file), "--out", str(out)])
    assert "is kept" in str(done.exception)
    assert TypingModel.load(out).accuracy == good.accuracy


@pytest.mark.slow
def test_a_sample_of_very_long_signal_gives_the_same_verdict(monkeypatch):
    made = performed(("fist", "rest") * 4)
    cued = performed(("fist", "pinch") * 4).spans
    files = [replace(made, spans=cued)]
    monkeypatch.setattr("calibration.procedure.verdict._JUDGED_SECONDS", 1)
    monkeypatch.setattr("calibration.procedure.verdict._MOST_TRIED", 3)
    verdict = verdict_on_training(train(files), files)
    assert (verdict.scores["fist"], verdict.doubtful) == ((2, 2), ["pinch"])


def test_nor_does_one_that_is_taught_in_the_game(at_home, monkeypatch):
    trainer, good = at_home.menus.typing.trainer, TypingModel.load(SIMULATED_MODEL)
    for accuracy in (0.9, 0.1):
        reply = Answer(None, typing_model=replace(good, accuracy=accuracy))
        worker = Mock(**{"result.return_value": reply})
        monkeypatch.setattr("game.typing.trainer.Worker", Mock(return_value=worker))
        trainer.train()
        trainer.update()
    assert (trainer.model.accuracy, "read as before" in trainer.status) == (0.9, True)
