"""The gate and the wake gesture, on made-up details. tests/benchmarks has real arms."""

from dataclasses import replace

import numpy as np
import pytest

from gestures import FlexbeatError, Model, Recogniser, Span, adapt, predict
from gestures.recognition.adaptation.adapt import turned
from gestures.recognition.commands.reader import CommandReader
from gestures.recognition.events import Decision, Detail, with_events
from gestures.signal.placement import Placement
from gestures.sources.simulator.player import ArmPosture
from tests.support.simulation import performed

# Letter -> gesture, activity, effort and mismatch.
STEPS = {
    ".": ("rest", 0.0, 0.0, 9.0),
    "~": ("rest", 0.6, 0.3, 9.0),  # daily life
    "F": ("fist", 1.5, 1.3, 0.6),
    "f": ("fist", 0.5, 0.5, 0.6),  # faint
    "X": ("fist", 1.5, 1.3, 3.5),  # some other movement
    "v": ("fist", 0.3, 0.3, 0.6),  # a dip that the decoder holds on through
    "O": ("open", 1.5, 1.3, 0.6),
}


def read(model, script, swing=0.0, sensitivity=0.5, **options):
    """A letter a tenth of a second, and _ for lost signal. Returns starts and wakes, by time."""
    reader, found = CommandReader(model, sensitivity, **options), []
    last, posture = Decision(0, 0.0, "rest", 1, 0), ArmPosture(turning=(swing, 0))
    for step, letter in enumerate(each for each in script for _ in range(4)):
        time = step / 40
        if letter == "_":
            reader.interrupt(time)
            continue
        gesture, activity, effort, mismatch = STEPS[letter]
        mismatches = [mismatch if name == gesture else 9.0 for name in model.gestures]
        features = model.statistics.patterns.means[model.classes.index(gesture)]
        detail = Detail(activity, [effort] * 4, mismatches, [-np.inf] * 4, features)
        last = with_events(last, Decision(5 * step, time, gesture, 1, effort, detail=detail))
        reader.feel(posture.sense(time, time + 0.025, 0))
        command, wake_began = reader(last)
        found += [(e.gesture, round(e.time, 1)) for e in command.events if e.edge == "start"]
        if wake_began is not None:
            found.append(("wake", round(time, 1)))
    return found


STILL = "." * 12


@pytest.mark.parametrize(
    ("script", "starts"),
    [
        (STILL + "FFFF...", [1.2]),
        (STILL + "FFFF....FFFF....FFFF.", [1.2, 2.0, 2.8]),
        (STILL + "XXXXX...", []),
        (
            STILL + "OOOO~~~~~~~~~~~~~~~~" + "..FFFFFF" * 3,
            [1.2, 4.2, 5.0],
        ),  # a refusal does not spread
        (STILL + "ffff...", []),
        (STILL + "ffFF...", [1.4]),
        ("~" * 20 + "FFFF...", []),
        ("~" * 20 + "." * 9 + "FFFF...", [2.9]),
        (STILL + "X" * 20, [2.5]),
    ],
)
def test_what_the_gate_passes(model, script, starts):
    assert [time for _, time in read(model, script)] == starts


def test_a_swinging_arm_argues_against_a_command_and_the_settings_for_one(model):
    assert not read(model, STILL + "FFFF.", swing=200)
    assert read(model, STILL + "FFFF.", swing=50)
    assert read(model, STILL + "XXXX.", sensitivity=1) and read(model, "~~~XX.", is_careful=False)


@pytest.mark.parametrize(
    ("pattern", "wakes"),
    [
        *((STILL + f"FFF{'.' * gap}FFF.....", 1) for gap in (2, 6, 12)),
        (STILL + "FFFFvvFFFF.....", 1),
        (STILL + "FFFF...FFFFFv..F......", 1),  # letting go is a burst of its own
        (STILL + "FFFFFv.F......", 0),
        (STILL + "FFFF......", 0),
        (STILL + "F" * 25 + "......", 0),
        (STILL + "FFF" + "." * 18 + "FFF......", 0),
        (STILL + "FFF....OOO......", 0),
        (STILL + "OOO....OOO......", 0),
        (STILL + "XXX....XXX......", 0),
        ("~" * 12 + "FFF....FFF......", 0),
        (STILL + "FFF....FFF" + "~" * 20 + "......", 0),
        (STILL + "FFF....FFF" + "~" * 10 + "......", 0),
        (STILL + "FFF.._..FFF......", 0),
        (STILL + "FFFF...." * 6 + "...", 0),
    ],
)
def test_the_quick_pattern(model, pattern, wakes):
    assert [name for name, _ in read(model, pattern, wake_gesture="fist")].count("wake") == wakes


HOLD = "F" * 15


@pytest.mark.parametrize(
    ("pattern", "wakes"),
    [
        *((HOLD + "." * gap + HOLD, 1) for gap in (8, 45)),
        (HOLD + "." * 60 + HOLD, 0),
        ("FFFF....FFFF", 0),
        (HOLD + "v" * 30 + "." * 10 + HOLD, 1),  # slow to let go
        (HOLD + "OO......" + HOLD, 1),  # letting go looks like another gesture
        (HOLD + "~" * 10 + HOLD, 0),
        (HOLD + "~" * 30 + "......" + HOLD, 0),
        ("~" * 12 + HOLD + "." * 8 + HOLD, 0),
        (HOLD + "......OOOO" + "." * 12 + HOLD, 0),
    ],
)
def test_the_slow_pattern(model, pattern, wakes):
    found = read(model, STILL + pattern + STILL, wake_gesture="fist", is_slow=True)
    assert [name for name, _ in found].count("wake") == wakes


def test_details_change_no_decision_and_do_not_depend_on_chunks(model):
    samples = performed().samples[:900]
    whole, recogniser = (
        Recogniser(model, detailed=True).push(samples),
        Recogniser(model, detailed=True),
    )
    pieces = [each for part in np.array_split(samples, 37) for each in recogniser.push(part)]
    usual = predict(model, performed().cut(0, 900))
    assert [d.gesture for d in whole if d.sample % 10 == 0] == [d.gesture for d in usual]
    mismatches = [[d.detail.mismatches for d in each if d.detail] for each in (whole, pieces)]
    assert np.allclose(*mismatches, rtol=1e-4)


@pytest.fixture(scope="module")
def life():
    """Sixteen seconds in which the arm makes other movements, all labelled rest."""
    busy = performed(("radial", "pronation", "ulnar", "pinch") * 2, hold=1.7, gap=0.3)
    return busy.with_spans([Span(0, len(busy), "rest")])


def test_daily_life_is_learnt_apart_saved_and_turned_with_the_band(model, life):
    taught = Model.from_bytes(adapt(model, [life]).model.to_bytes())
    assert np.array_equal(taught.statistics.patterns.means, model.statistics.patterns.means)

    def daily_life_odds(model, recording, shift=0):
        decisions = Recogniser(model, detailed=True).push(np.roll(recording.samples, shift, 1))
        return np.median([max(d.detail.daily_life_odds) for d in decisions if d.detail])

    assert daily_life_odds(taught, life) > 0 > daily_life_odds(model, life)
    assert daily_life_odds(turned(taught, Placement(3)), life, 3) == pytest.approx(
        daily_life_odds(taught, life), rel=0.05
    )
    assert adapt(taught, [performed()]).model.statistics.daily_life is not None


def test_unlabelled_daily_life_is_not_guessed_to_be_gestures(model, life):
    longer = replace(life, samples=np.vstack([life.samples, performed().samples]))
    result = adapt(model, [longer.with_spans([Span(0, 1500, "rest"), Span(1510, 3200, "rest")])])
    assert result.has_daily_life and result.model.statistics.patterns is model.statistics.patterns


def test_a_still_arm_teaches_nothing(model, life):
    with pytest.raises(FlexbeatError, match="No held gesture"):
        adapt(
            model, [replace(life, samples=np.resize(performed().samples[:350], life.samples.shape))]
        )
