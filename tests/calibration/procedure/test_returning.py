"""The band check, quick recalibration and learning from play."""

import re
from dataclasses import replace

import numpy as np
import pytest

from calibration.procedure import learning
from calibration.procedure.band_check import (
    check_band,
    check_schedule,
    recalibrate,
    recalibration_schedule,
)
from calibration.procedure.learning import learn_from_play
from calibration.procedure.simulated import record_schedule
from gestures.signal.placement import Placement
from tests.support.simulation import GESTURES, commands, performed, simulator

NOTES = GESTURES * 6


def level(made=NOTES, **options):
    """A level whose notes were `NOTES`, in which the player made `made`."""
    cued = performed(NOTES, hold=0.9, gap=1.6)
    return [replace(performed(made, hold=0.9, gap=1.6, **options), spans=cued.spans)]


def distance(a, b):
    return np.abs(a.statistics.patterns.means - b.statistics.patterns.means).mean()


@pytest.mark.parametrize(
    ("placement", "words"),
    [
        (Placement(), "where it was"),
        (Placement(2), "turned by about (85|90|95)°"),
        (Placement(1.5, True), "upside down"),
    ],
)
def test_a_moved_band_needs_only_the_check(model, placement, words):
    schedule = check_schedule(model)
    aligned, report = check_band(
        model, record_schedule(simulator(3, placement=placement), schedule)
    )
    assert schedule.seconds < 10
    assert report.fits
    assert re.fullmatch(words, report.placement)
    assert commands(aligned, performed(placement=placement)) == GESTURES


@pytest.mark.parametrize("strength", [0, 0.1])
def test_a_changed_arm_is_sent_to_recalibration(model, strength):
    recording = record_schedule(simulator(3, strength=strength), check_schedule(model))
    aligned, report = check_band(model, recording)
    assert (aligned, report.fits) == (None, False)


def test_recalibration_takes_one_hold_of_each_and_notices_a_missed_one(model):
    recording = record_schedule(simulator(3, strength=0.15), recalibration_schedule(GESTURES))
    assert commands(recalibrate(model, recording)[0], performed(strength=0.15)) == GESTURES
    skipped = replace(performed(["fist", "rest", "flexion", "extension"]), spans=performed().spans)
    assert recalibrate(model, skipped) == (None, ["open"])


@pytest.mark.slow
def test_play_follows_a_band_that_creeps_round_the_arm(model):
    learnt = model
    for step in range(1, 9):
        learnt = (
            learn_from_play(learnt, level(seed=step, placement=Placement(step / 5)))[0] or learnt
        )
    today = performed(seed=20, placement=Placement(1.6))
    assert commands(learnt, today) == GESTURES != commands(model, today)


def test_wrong_responses_are_not_learnt(model):
    made = [GESTURES[(i + 1) % 4] if i % 3 == 0 else note for i, note in enumerate(NOTES)]
    learnt, result = learn_from_play(model, level(made))
    assert result.notes == 16
    assert distance(learnt, model) < 1.5 * distance(learn_from_play(model, level())[0], model)


@pytest.mark.parametrize("made", [["rest"] * 24, NOTES[1:] + NOTES[:1]])
def test_a_player_who_is_idle_or_always_wrong_teaches_nothing(model, made):
    learnt, result = learn_from_play(model, level(made))
    assert (learnt, result.notes) == (None, 0)


def test_a_model_that_is_worse_on_held_out_notes_is_dropped(model, monkeypatch):
    update = learning.update
    monkeypatch.setattr(
        learning, "update", lambda m, examples, _, share: update(m, examples, Placement(3), 0)
    )
    learnt, result = learn_from_play(model, level())
    assert learnt is None
    assert result.after < result.before


@pytest.mark.slow
def test_a_year_of_daily_play_neither_grows_nor_spoils_the_model(model):
    days, learnt = [level(seed=seed) for seed in range(7)], model
    for day in range(365):
        learnt = learn_from_play(learnt, days[day % 7])[0] or learnt
    assert learnt is not model
    assert len(learnt.to_bytes()) < 1.3 * len(model.to_bytes())
    assert commands(learnt, performed(seed=30)) == GESTURES
