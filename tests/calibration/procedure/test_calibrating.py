from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.datasets import DataFolder
from calibration.procedure.cues import (
    BEAT,
    FIRM,
    GENTLE,
    ROUNDS,
    Move,
    rhythmic_schedule,
    round_order,
)
from calibration.procedure.rounds import RhythmicRound, RoundPhase, SelfPacedRound
from calibration.procedure.signal_check import Fault, check_electrodes
from calibration.procedure.verdict import calibrate
from calibration.profiles.records import Pace
from calibration.worker.messages import Calibrate
from calibration.worker.process import TrainingError, Worker
from game.calibrate.rounds_screen import BREATHER_SECONDS
from gestures import read_recording
from gestures.recognition.onsets import at_true_onsets
from gestures.signal.chunk import Chunk
from gestures.signal.sensor import Sensor
from gestures.sources.simulator.player import Skill
from tests.support.simulation import GESTURES, calibration_rounds, commands, performed, simulator


@given(st.integers(1, 8), st.sampled_from([Pace.SLOW, Pace.FAST]), st.integers(0, 99))
def test_cues_are_balanced_and_on_the_beat(count, pace, seed):
    rng, names = np.random.default_rng(seed), list("abcdefgh"[:count])
    cues = rhythmic_schedule(round_order(names, pace, rng), pace, rng).cues
    counts = Counter(cue.gesture for cue in cues)
    assert counts.keys() == {*names, "rest"}
    assert len({counts[name] for name in names}) == 1
    beats = np.array([cue.start for cue in cues]) / BEAT
    assert beats == pytest.approx(beats.round())
    assert min(np.diff(beats)) * BEAT > 1.1


@pytest.mark.parametrize("pace", [Pace.SLOW, Pace.FAST])
def test_four_gestures_are_taught_as_taps_and_holds_gentle_and_firm_in_90_seconds(pace):
    rng = np.random.default_rng(0)
    orders = [round_order(GESTURES, pace, rng, number) for number in range(ROUNDS)]
    schedules = [rhythmic_schedule(order, pace, rng) for order in orders]
    asked = {cue.move for schedule in schedules for cue in schedule.cues}
    for name in GESTURES:
        assert asked >= {
            Move(name, is_tap=True),
            *(Move(name, effort=e) for e in (GENTLE, 1, FIRM)),
        }
    assert sum(schedule.seconds for schedule in schedules) + 2 * BREATHER_SECONDS <= 90


def answered(made, number=0):
    """A round in which only the cues with these numbers were made."""
    source, rng = simulator(), np.random.default_rng(0)
    schedule = rhythmic_schedule(round_order(GESTURES, Pace.SLOW, rng, number), Pace.SLOW, rng)
    recording = RhythmicRound(Sensor("myo", 8, 200), schedule, source.time)
    for i, cue in enumerate(cue for cue in recording.cues if cue.gesture != "rest"):
        if i in made:
            source.player.cue(
                cue.gesture, cue.start, cue.stop, (), foreseen=True, effort=cue.effort
            )
    feed(source, recording, schedule.seconds)
    return recording


@pytest.mark.parametrize(
    ("made", "is_idle"),
    [(range(8), False), ((0, 2, 3, 5, 7), False), ((0, 1, 2, 5), True), ((), True)],
)
def test_each_cue_is_felt_or_not(made, is_idle):
    responses = answered(made).responses
    assert list(responses.felt.values()) == [i in made for i in range(8)]
    assert responses.is_idle == is_idle


def test_a_gentle_hold_that_was_not_felt_is_not_learnt():
    whole, faint = (answered(made, number=1).recording() for made in (range(8), range(2, 8)))
    assert [sum(s.label != "rest" for s in r.spans) for r in (whole, faint)] == [8, 6]


@pytest.mark.parametrize(
    ("condition", "expected"),
    [
        ({}, {}),
        ({"strength": 0.1, "noise": 5}, {}),
        ({"loose": (2,), "saturated": (5,)}, {2: Fault.NO_CONTACT, 5: Fault.SATURATED}),
        ({"hum": 0.02, "noise": 0.3}, {}),
        ({"hum": 0.1}, dict.fromkeys(range(8), Fault.HUM)),
    ],
)
def test_signal_check(condition, expected):
    found = check_electrodes(performed(**condition).samples[:200], 200, 127)
    assert {i: electrode.fault for i, electrode in enumerate(found) if electrode.fault} == expected


def test_signal_check_passes_real_arms(data):
    files = sorted(
        (data("libemg_ciil") / "libemg_ciil/ElectrodeShift").glob("subject*/training/R_0_*.csv")
    )
    seconds = [read_recording(file).samples[200:400] for file in files]
    faults = [e.fault for second in seconds for e in check_electrodes(second, 200, 127)]
    assert len(faults) == 14 * 5 * 8
    assert faults.count(None) > 0.99 * len(faults)


@pytest.mark.parametrize("person", ["40052", "77777"])  # faint hum, and very hard contractions
def test_signal_check_passes_real_arms_that_calibrate_well(data, person):
    visit = DataFolder(data("myo_readings")).myo_visit(person, 1)
    seconds = [r.samples[start : start + 200] for r in visit for start in range(0, 4000, 200)]
    faults = [e.fault for second in seconds for e in check_electrodes(second, 200, 127)]
    assert faults.count(None) > 0.995 * len(faults)


def test_labels_move_to_a_slow_persons_true_onset():
    recording = performed(skill=Skill(reaction=2.4, timing=0, slips=0))  # 0.6 s after each cue
    moved = at_true_onsets(recording)
    lags = [
        (new.start - old.start) / 200 for old, new in zip(recording.spans, moved.spans, strict=True)
    ]
    assert lags[1::2] == pytest.approx([0.63] * 4, abs=0.06)


@pytest.mark.parametrize("pace", [Pace.SLOW, Pace.FAST])
@pytest.mark.parametrize("gestures", [("pinch",), GESTURES])
def test_a_good_calibration_is_all_clear_and_works(pace, gestures):
    model, verdict = calibrate(calibration_rounds(gestures, pace, strength=0.3), gestures)
    assert (verdict.problems, verdict.slips) == ([], 0)
    assert all(tried >= 6 for _, tried in verdict.scores.values())
    # Some gentle holds of so weak an arm hardly rise above rest.
    assert sum(tried - recognised for recognised, tried in verdict.scores.values()) <= 1
    assert commands(model, performed(gestures, strength=0.3)) == model.gestures == gestures


def test_gestures_that_look_alike_are_named():
    gestures = ("fist", "open", "rock")
    _, verdict = calibrate(calibration_rounds(gestures), gestures)
    assert verdict.problems == ["Fist and Rock look alike: redo one or drop one."]
    assert verdict.doubtful == ["fist", "rock"]


def test_someone_who_does_not_move_is_told_so():
    _, verdict = calibrate(calibration_rounds(("fist",), strength=0), ("fist",))
    assert verdict.doubtful == ["fist"]
    assert "resting arm" in verdict.problems[0]
    assert verdict.has_failed


def test_a_slip_is_left_out():
    cued = performed(GESTURES * 3)
    slipped = performed(("open", *GESTURES[1:], *GESTURES, *GESTURES))
    model, verdict = calibrate([replace(slipped, spans=cued.spans)], GESTURES)
    assert (verdict.slips, verdict.scores["fist"], verdict.problems) == (1, (2, 2), [])
    assert commands(model, performed(seed=7)) == GESTURES


def feed(source, recording, seconds):
    for _ in range(round(seconds * 20)):
        for chunk in source.read():
            recording.feed(chunk)


def test_own_pace_waits_for_the_person_and_ignores_a_twitch():
    source, recording = (
        simulator(strength=0.2),
        SelfPacedRound(Sensor("myo", 8, 200), [Move("fist"), Move("open")]),
    )
    for gesture, seconds in [
        (None, 9),
        ("fist", 0.3),
        (None, 2),
        ("fist", 3),
        (None, 5),
        ("open", 1.2),
    ]:
        assert not recording.done
        source.simulator.held = gesture
        feed(source, recording, seconds)
    source.simulator.held = None
    feed(source, recording, 3)
    assert recording.done
    spans = [span for span in recording.recording().spans if span.label != "rest"]
    assert [span.label for span in spans] == ["fist", "open"]
    assert [span.start / 200 for span in spans] == pytest.approx([11.4, 19.4], abs=0.15)


def test_a_helper_can_start_a_hold_that_is_too_faint_to_notice():
    source, recording = simulator(), SelfPacedRound(Sensor("myo", 8, 200), [Move("fist")])
    feed(source, recording, 4)
    assert recording.phase is RoundPhase.WAIT
    recording.begin_hold()
    feed(source, recording, 4)
    assert recording.recording().label_counts()["fist"] == pytest.approx(1.6 * 200, abs=15)


def test_the_worker_trains_in_another_process(rounds):
    worker = Worker()
    worker.submit(Calibrate(GESTURES), rounds)
    assert commands(worker.result(wait=120).model, performed()) == GESTURES


def test_a_worker_that_dies_or_refuses_says_so(rounds):
    dying, refusing = Worker(), Worker()
    dying.process.kill()
    dying.submit(Calibrate(GESTURES), rounds)
    refusing.submit(Calibrate(GESTURES), [rounds[0].with_spans(())])
    with pytest.raises(TrainingError, match="stopped unexpectedly"):
        dying.result(wait=120)
    with pytest.raises(TrainingError, match="no labels"):
        refusing.result(wait=120)


@pytest.mark.parametrize(
    ("levels", "moves"),
    [
        ([10] * 8 + [15] * 2 + [10] * 3, 1),  # a move that adds little to the tone
        ([20] * 2 + [10] * 8 + [18] * 2 + [10] * 3, 1),  # tone that has eased since the cue
        (np.linspace(10, 25, 40), 0),  # tone that rises by itself
    ],
)
def test_at_its_own_pace_a_move_is_what_is_added_to_the_tone(levels, moves):
    """`levels` has the signal's strength in each second."""
    this_round = SelfPacedRound(Sensor("myo", 8, 200), [Move("fist")] * 2)
    noise = np.random.default_rng(0).normal(size=(200 * len(levels), 8))
    this_round.feed(Chunk(np.repeat(levels, 200)[:, None] * noise, len(levels)))
    assert this_round.position == moves
