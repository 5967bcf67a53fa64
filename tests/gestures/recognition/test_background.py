"""An arm that will not relax, staged by adding a simulated arm's own gesture to its signal."""

from dataclasses import replace

import numpy as np
import pytest

from benchmarks.moves import as_envelope, joined
from benchmarks.staging import ramp, with_tone
from calibration.procedure.band_check import check_band
from gestures import Edge, Recogniser, Recording, predict, train
from gestures.recognition.commands.reader import CommandReader
from gestures.recognition.onsets import at_true_onsets
from gestures.signal.chunk import Chunk
from gestures.signal.features import ring_features
from gestures.signal.mixing import Mixture
from gestures.signal.placement import Placement
from tests.support.simulation import GESTURES, calibration_rounds, commands, performed

MOVES = performed(GESTURES * 3, hold=0.6, gap=2.0)
RISING = ramp(0.0, 0.35, 12.0)


def tense(recording, course=RISING, gesture="fist"):
    held = at_true_onsets(performed([gesture], hold=4.0, seed=5))
    return with_tone(recording, held, gesture, course)


def rest_of(seconds):
    rest = performed(["fist"], gap=8.0).samples[:1500]
    return Recording(np.resize(rest, (200 * seconds, 8)))


def test_a_pattern_over_another_background_is_what_the_added_signals_give():
    rng = np.random.default_rng(0)
    rest, gesture, tone = (
        size * rng.normal(size=(4, 4)) @ rng.normal(size=(4, 40_000)) for size in (1, 8, 4)
    )
    calm, made, stiff, both = ring_features(
        np.array([rest, rest + gesture, rest + tone, rest + tone + gesture / 2]), 1e-3
    )
    expected = Mixture(made[None], calm, np.array([0.5]), 4, is_envelope=False)(stiff)[0]
    assert expected == pytest.approx(both, abs=0.05)
    assert np.abs(made - both).max() > 0.3


@pytest.mark.parametrize("gesture", ["fist", "extension"])
def test_moves_count_as_tone_rises(model, gesture):
    assert commands(model, tense(MOVES, gesture=gesture)) == GESTURES * 3


def test_tone_is_followed_under_a_run_that_leaves_no_rest(model):
    run = performed(GESTURES * 8, hold=0.6, gap=0.6)
    decisions = list(predict(model, tense(run, ramp(0.0, 0.45, 1.0, after=2.0))))
    assert decisions[len(decisions) // 2].tone > 0.25


def test_moves_count_as_the_tone_of_calibration_eases():
    model = train([tense(each, ramp(0.35, 0.35)) for each in calibration_rounds()])
    assert commands(model, tense(MOVES, ramp(0.35, 0.0, 12.0))) == GESTURES * 3
    assert list(predict(model, MOVES))[-1].tone < -0.1


def test_another_classifier_follows_tone_too(rounds):
    assert commands(train(rounds, "svm"), tense(MOVES)) == GESTURES * 3


def test_tone_alone_is_reported_and_holds_no_key(model):
    decisions = Recogniser(model, detailed=True).push(tense(rest_of(40), ramp(0, 0.35)).samples)
    read = CommandReader(model, 0.5)
    assert {read(each).command.gesture for each in decisions} == {"rest"}
    assert np.mean([each.gesture != "rest" for each in decisions]) < 0.03
    assert abs(decisions[20].tone) < 0.03
    assert 0.2 < decisions[-1].tone < 0.5
    assert np.mean(decisions[-1].background) == pytest.approx(
        np.mean([each.amplitudes for each in decisions[-200:]]), rel=0.15
    )


# A simulated hold sags, so at a strength of 0.65 its effort is under a half.
@pytest.mark.parametrize(("strength", "tone"), [(1.0, 0.0), (0.65, 0.0), (1.0, 0.25)])
def test_a_long_hold_stays_one_hold_of_the_same_effort(model, strength, tone):
    hold = performed(["open"], hold=12.0, gap=12.0, strength=strength)
    decisions = list(predict(model, tense(hold, ramp(0, tone, 8.0))))
    held = [each for each in decisions if 13 < each.time < 24]
    assert {each.gesture for each in held} == {"open"}
    assert abs(held[-1].tone - held[0].tone) < 0.05
    calm = np.median([each.effort for each in predict(model, hold) if 13 < each.time < 24])
    assert np.median([each.effort for each in held]) == pytest.approx(calm, rel=0.15)


def test_one_faint_sensor_on_a_raised_rest_counts_each_squeeze():
    def sensor(recording):
        return as_envelope(recording, [1])

    model = train([sensor(each) for each in calibration_rounds(("fist",), strength=0.2)])
    squeezes = sensor(performed(["fist"] * 21, hold=0.8, gap=1.5, strength=0.2))
    raised = replace(squeezes, samples=squeezes.samples + 0.6 * model.usual_rise)
    assert 19 <= len(commands(model, raised)) <= 22


def test_the_onset_is_the_same_under_tone(model):
    calm, stiff = (
        [e.onset for d in predict(model, each) for e in d.events if e.edge is Edge.START]
        for each in (MOVES, tense(MOVES))
    )
    assert np.median(np.abs(np.subtract(calm, stiff))) < 0.05


def test_the_background_outlasts_a_gap_and_a_new_recogniser(model):
    signal = tense(rest_of(24)).samples
    first, second = Recogniser(model), Recogniser(model)
    first.push(signal[:4000])
    second.resume(first)
    for decisions in (first.feed(Chunk(signal[4000:], 99.0, True)), second.push(signal[4000:])):
        assert {each.gesture for each in decisions} == {"rest"}


@pytest.mark.parametrize("seed", range(3))
def test_any_chunking_gives_the_same_decisions_as_the_background_moves(model, seed):
    signal, rng = tense(MOVES).samples[:4000], np.random.default_rng(seed)
    signal[2000:2600, seed] = 0
    recogniser = Recogniser(model)
    parts = np.split(signal, np.sort(rng.integers(len(signal), size=150)))
    pieces, whole = (
        [d for part in parts for d in recogniser.push(part)],
        Recogniser(model).push(signal),
    )
    assert [d.gesture for d in pieces] == [d.gesture for d in whole]
    assert [d.tone + d.effort for d in pieces] == pytest.approx([d.tone + d.effort for d in whole])


def test_someone_who_calibrated_timidly_is_not_ignored_for_trying_harder():
    assert commands(train(calibration_rounds(strength=0.2)), MOVES) == GESTURES * 3


def test_someone_who_tires_after_strong_moves_is_not_locked_out(model):
    strong, weak = (performed(["fist"] * 8, hold=0.6, strength=each) for each in (2.0, 0.4))
    assert len(commands(model, joined([strong, weak]))) >= 14


def test_the_band_check_sees_through_tone(model):
    check = performed(GESTURES[2:], placement=Placement(1.0))
    tone = with_tone(
        check,
        at_true_onsets(performed(["fist"], placement=Placement(1.0))),
        "fist",
        ramp(0.35, 0.35),
    )
    today, report = check_band(model, tone)
    assert report.fits
    assert report.placement == check_band(model, check)[1].placement
    assert commands(today, performed(placement=Placement(1.0))) == GESTURES
