from dataclasses import replace

import pytest

from gestures import FlexbeatError, Span, adapt, read_recording, train
from gestures.signal.placement import Placement
from tests.support.simulation import GESTURES, commands, performed

PLACEMENTS = [
    Placement(1.5),
    Placement(-2.75),
    Placement(4),
    Placement(0, True),
    Placement(2.5, True),
]


def assert_found(result, placement):
    assert result.placement.flipped == placement.flipped
    assert abs(Placement(result.placement.turn - placement.turn).degrees(8)) < 12
    assert commands(result.model, performed(seed=5, placement=placement)) == GESTURES


@pytest.mark.parametrize("placement", PLACEMENTS)
def test_one_gesture_finds_the_band(model, placement):
    assert commands(model, performed(seed=5, placement=placement)) != GESTURES
    assert_found(adapt(model, [performed(["extension"], placement=placement)]), placement)


@pytest.mark.parametrize("placement", PLACEMENTS)
@pytest.mark.parametrize("used", [GESTURES, ("open", "flexion") * 4])
def test_unlabelled_use_finds_the_band(model, placement, used):
    assert_found(adapt(model, [performed(used, placement=placement).with_spans(())]), placement)


def test_labelled_and_unlabelled_files_work_together(model):
    moved = Placement(2)
    files = [performed(["fist"], placement=moved), performed(placement=moved).with_spans(())]
    result = adapt(model, files)
    assert_found(result, moved)
    assert set(result.relearnt) == {"rest", *GESTURES}


def test_recalibration_follows_a_much_weaker_day(model):
    assert commands(model, performed(seed=5, strength=0.15)) != GESTURES
    recalibrated = adapt(model, [performed(strength=0.15)]).model
    assert commands(recalibrated, performed(seed=5, strength=0.15)) == GESTURES


def test_adapting_leaves_the_old_model_alone(model):
    before = model.statistics.patterns.means.copy()
    adapt(model, [performed(placement=Placement(3))])
    assert (model.statistics.patterns.means == before).all()


@pytest.mark.parametrize(
    ("recording", "message"),
    [
        (performed(["pinch"]), "label 'pinch'"),
        (performed(["rest"]), "No held gesture"),
        (performed(["rest"]).with_spans(()), "No held gesture"),
        (performed().cut(0, 20), "No held gesture"),
        (performed(loose=(2,)), "electrode 3"),
    ],
)
def test_signal_that_shows_nothing_is_refused(model, recording, message):
    with pytest.raises(FlexbeatError, match=message):
        adapt(model, [recording])


def test_signal_labelled_rest_is_never_learnt_as_a_gesture(model):
    moving = performed()
    resting = moving.with_spans([Span(0, len(moving), "rest")])
    assert adapt(model, [resting]).model.statistics.patterns is model.statistics.patterns
    with pytest.raises(FlexbeatError, match="No held gesture"):
        adapt(model, [resting.cut(0, 2500)])  # too short for daily life


def test_gestures_beside_a_labelled_rest_are_still_found(model):
    moved = Placement(2)
    assert_found(
        adapt(model, [performed(placement=moved).with_spans([Span(0, 300, "rest")])]), moved
    )


def test_a_real_resting_arm_without_labels_changes_nothing(data):
    visit = next((data("myo_readings") / "myo_readings").rglob("10101-1/0.txt")).parent
    resting, *others = (read_recording(visit / f"{number}.txt") for number in (0, 1, 2, 7))
    with pytest.raises(FlexbeatError, match="No held gesture"):
        adapt(train(others), [resting.with_spans(())])


@pytest.mark.parametrize("factor", [1 / 128, 1000])
def test_another_unit_is_named_and_not_learnt(model, factor):
    recording = performed()
    assert not model.unit_warning(recording)
    with pytest.raises(FlexbeatError, match="If the unit differs"):
        adapt(model, [replace(recording, samples=recording.samples * factor)])
