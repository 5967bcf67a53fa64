from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gestures import Edge, FlexbeatError, Model, Recogniser, Recording, Span, predict, train
from gestures.io import archive
from gestures.recognition.model import FORMAT_VERSION
from gestures.signal.chunk import Chunk
from tests.support.simulation import GESTURES, calibration_rounds, commands, performed

PERFORMED = performed()


def states(decisions):
    return [(decision.sample, decision.gesture) for decision in decisions]


def scaled(recording, gain, offset=0.0):
    return replace(recording, samples=recording.samples * gain + offset)


def test_each_gesture_starts_and_ends_once(model):
    events = [event for decision in predict(model, PERFORMED) for event in decision.events]
    assert [(e.edge, e.gesture) for e in events] == [(e, g) for g in GESTURES for e in Edge]
    assert all(0.5 < event.confidence <= 1 for event in events[::2])
    assert [event.time for event in events[::2]] == pytest.approx([2.3, 6.3, 10.3, 14.3], abs=0.3)


@settings(max_examples=15)
@given(st.lists(st.integers(0, len(PERFORMED)), max_size=200))
def test_any_chunking_gives_the_same_decisions(model, cuts):
    signal = PERFORMED.samples.copy()
    signal[1000:1500, 3] = 0  # the electrode watch keeps state too
    recogniser = Recogniser(model)
    pieces = [d for part in np.split(signal, sorted(cuts)) for d in recogniser.push(part)]
    whole = Recogniser(model).push(signal)
    assert states(pieces) == states(whole)
    assert [d.bad_channels for d in pieces] == [d.bad_channels for d in whole]
    assert [d.effort + d.confidence for d in pieces] == pytest.approx(
        [d.effort + d.confidence for d in whole]
    )


def test_decisions_never_depend_on_later_samples(model):
    early = states(predict(model, PERFORMED.cut(0, 1305)))
    assert early == states(predict(model, PERFORMED))[:130]


@pytest.mark.parametrize(("gain", "offset"), [(1e-6, 0), (4096, 0), (1, 2048)])
def test_unit_and_offset_do_not_matter(model, rounds, gain, offset):
    other = train([scaled(recording, gain, offset) for recording in rounds])
    assert states(predict(other, scaled(PERFORMED, gain, offset))) == states(
        predict(model, PERFORMED)
    )


@pytest.mark.parametrize(
    ("channels", "rate"), [(1, 200), (2, 500), (4, 1000), (16, 200), (32, 2000)]
)
def test_other_channel_counts_and_rates(channels, rate):
    def recording(seed):
        rng = np.random.default_rng(seed)
        levels = {"rest": 1, "a": np.linspace(4, 12, channels), "b": np.linspace(30, 3, channels)}
        order, length = ["rest", "a", "rest", "b"] * 2 + ["rest"], 2 * rate
        signal = np.concatenate([rng.normal(size=(length, channels)) * levels[k] for k in order])
        spans = tuple(Span(i * length, (i + 1) * length, k) for i, k in enumerate(order))
        return Recording(signal, rate, spans)

    assert commands(train([recording(0)]), recording(1)) == ("a", "b", "a", "b")


def test_effort_is_relative_to_the_persons_own_calibration(model):
    def effort(of, strength):
        decisions = predict(of, performed(["fist"] * 6, strength=strength))
        return np.median([d.effort for d in decisions if d.gesture == "fist"])

    weak = train(calibration_rounds(strength=0.15))
    assert commands(weak, performed(strength=0.15)) == GESTURES
    assert effort(weak, 0.15) == pytest.approx(1, abs=0.25)
    assert effort(model, 0.5) / effort(model, 1) == pytest.approx(0.5, abs=0.1)


@pytest.mark.parametrize("strength", [0.3, 0.5, 1.8])
def test_gestures_count_at_other_strengths(model, strength):
    assert commands(model, performed(strength=strength)) == GESTURES


def test_a_run_of_quick_moves_is_answered_move_by_move(model):
    assert commands(model, performed(GESTURES * 4, hold=0.5, gap=0.6)) == GESTURES * 4


def test_the_onset_does_not_depend_on_how_long_deciding_takes(model):
    calm, quick = (
        [e for d in predict(model, PERFORMED, sensitivity) for e in d.events if e.edge == "start"]
        for sensitivity in (0.1, 0.7)
    )
    assert sum(e.time for e in calm) > sum(e.time for e in quick) + 0.15
    assert [e.onset for e in calm] == pytest.approx([e.onset for e in quick], abs=0.05)


def test_events_can_come_at_once_and_decisions_keep_their_steps(model):
    run = performed(GESTURES * 3, hold=0.5, gap=0.6).samples
    stepped, at_once = (Recogniser(model, at_once=flag).push(run) for flag in (False, True))
    assert [d.sample for d in stepped] == list(range(10, len(run) + 1, 10))
    assert [e for d in stepped for e in d.events] == [e for d in at_once for e in d.events]
    assert {d.sample - e.sample for d in stepped for e in d.events} == {0, 5}
    assert {d.sample - e.sample for d in at_once for e in d.events} == {0}


def test_movements_that_were_never_calibrated_give_no_command(model):
    assert commands(model, performed(["pronation", "supination", "ulnar", "fist"])) == ("fist",)


def test_one_gesture_can_follow_another_without_rest(model):
    fist, opened = (performed([gesture]).samples for gesture in ("fist", "open"))
    assert commands(model, Recording(np.concatenate([fist[:750], opened[480:]]))) == (
        "fist",
        "open",
    )


def test_quick_repeats_are_separate_commands(model):
    assert commands(model, performed(["fist"] * 6, hold=0.6, gap=0.7)) == ("fist",) * 6


@pytest.mark.parametrize("channel", range(8))
@pytest.mark.parametrize("fault", ["loose", "saturated"])
def test_a_failed_electrode_is_named_and_worked_around(model, channel, fault):
    broken = performed(**{fault: (channel,)})
    midway = Recording(np.concatenate([PERFORMED.samples[:1000], broken.samples[1000:]]))
    decisions = list(predict(model, midway))
    assert commands(model, midway) == GESTURES
    assert {d.bad_channels for d in decisions[:100]} == {()}
    assert {d.bad_channels for d in decisions[105:]} == {(channel,)}


def test_a_band_that_gives_nothing_is_at_rest(model):
    assert commands(model, Recording(np.zeros((600, 8)))) == ()


def test_a_gap_ends_the_gesture(model):
    recogniser = Recogniser(model)
    assert recogniser.feed(Chunk(PERFORMED.samples[:700], 3.5))[-1].gesture == "fist"
    first, *_ = recogniser.feed(Chunk(PERFORMED.samples[:20], 9.0, after_gap=True))
    assert [(event.edge, event.gesture, event.time) for event in first.events] == [
        (Edge.END, "fist", 3.5)
    ]


def test_a_model_without_rest_names_gestures(rounds):
    model = train([r.with_spans(s for s in r.spans if s.label != "rest") for r in rounds])
    assert commands(model, PERFORMED.cut(460, 780)) == ("fist",)


def test_a_saved_model_decides_the_same(model, tmp_path):
    model.save(tmp_path / "m")
    assert list(predict(Model.load(tmp_path / "m"), PERFORMED)) == list(predict(model, PERFORMED))
    assert [file.name for file in tmp_path.iterdir()] == ["m"]


def test_damaged_and_newer_models_are_refused(model):
    header, arrays = archive.unpack(model.to_bytes(), "model", FORMAT_VERSION)
    cases = {
        model.to_bytes()[:5000]: "damaged",
        PERFORMED.to_bytes(): "not a Flexbeat model",
        archive.pack("model", 1, header, {**arrays, "means": arrays["means"][:, :9]}): "damaged",
        archive.pack("model", 2, header, {**arrays, "phases/trend": arrays["means"]}): "damaged",
        archive.pack("model", FORMAT_VERSION + 1, {}, arrays): "newer Flexbeat",
    }
    for data, message in cases.items():
        with pytest.raises(FlexbeatError, match=message):
            Model.from_bytes(data)


@pytest.mark.parametrize(
    ("recordings", "message"),
    [
        ([PERFORMED.with_spans(())], "no labels"),
        ([PERFORMED.cut(0, 300)], "only label is 'rest'"),
        ([PERFORMED.cut(0, 420)], "too little signal labelled 'fist'"),
        ([scaled(PERFORMED, 0)], "flat"),
        ([PERFORMED, replace(PERFORMED, rate=500)], "one armband"),
    ],
)
def test_unusable_training_data_is_refused(recordings, message):
    with pytest.raises(FlexbeatError, match=message):
        train(recordings)
