"""Following a turned band, and learning from practice, on the simulated typist."""

from dataclasses import replace

import numpy as np
import pytest

from gestures import FlexbeatError, TypingModel, train_typing
from gestures.signal.placement import Placement
from gestures.sources.simulated_typist import SimulatedTypist
from gestures.typing import learning
from gestures.typing.error_model import accuracy
from gestures.typing.learning import learn_from_practice
from gestures.typing.model import SIMULATED_MODEL
from gestures.typing.placement import KeyPatterns, TurnBack, in_one_wearing
from gestures.typing.training import decoded_pairs, fit
from tests.support.make_fixtures import FIXTURES
from tests.support.programs import flexbeat
from tests.support.simulation import write_csv

TEXT = "the otter's boat sailed past a quiet harbour, and then it came back with six fresh fish."
LINES = ("fads saad dfas", "sass adds fafd", "dads fads asdf", "safd ffda ssad")


def typing(text, seed=500, *, turns=(0, 0), flipped=False, slow=False):
    """With each band turned by so many electrodes."""
    typist = SimulatedTypist(np.random.default_rng(seed), slow=slow)
    typist._turns += np.mod(turns, 1)
    recording = typist.record(text, typos=False)
    arms = np.split(recording.samples[:, ::-1] if flipped else recording.samples, 2, axis=1)
    arms = arms[::-1] if flipped else arms
    rolled = [np.roll(arm, int(np.floor(turn)), 1) for arm, turn in zip(arms, turns, strict=True)]
    return replace(recording, samples=np.hstack(rolled))


def right(model, recording):
    return accuracy(decoded_pairs(model, [recording]))


@pytest.fixture(scope="module")
def shipped():
    return TypingModel.load(SIMULATED_MODEL)


@pytest.fixture(scope="module")
def taught():
    return typing("asdf " * 10, slow=True)


@pytest.fixture(scope="module")
def armin(taught):
    return fit([taught], "armin")


@pytest.mark.parametrize("wearing", [{"turns": (1, -3)}, {"turns": (2, 0), "flipped": True}])
def test_each_band_is_followed_from_eight_taps(shipped, wearing):
    later = typing(TEXT, **wearing)
    followed = shipped.aligned(typing("fjdkslaj", slow=True, **wearing))
    followed = TypingModel.from_bytes(followed.to_bytes())
    assert right(shipped, later) < 0.5 < 0.9 < right(followed, later)
    assert followed.aligned(typing("fjdkslaj", 501, slow=True)).placements == ()


def test_a_turn_of_half_an_electrode_is_found_and_turned_back_alike_in_any_chunks(shipped):
    taps = typing("fjdkslaj" * 2, 501, turns=(1.5, 1.5))
    placements = shipped.aligned(taps).placements
    assert [each.turn for each in placements] == pytest.approx([1.5, 1.5], abs=0.25)
    whole, turn = TurnBack(placements, 16, 200)(taps.samples), TurnBack(placements, 16, 200)
    assert np.vstack([turn(part) for part in np.array_split(taps.samples, 90)]) == pytest.approx(
        whole
    )
    left = shipped.patterns.placements([replace(taps, samples=whole)])
    assert all(abs(each.turn) <= 0.25 and not each.flipped for each in left)  # the search's step


def test_days_of_teaching_are_brought_into_one_wearing():
    days = [typing(TEXT), typing(TEXT, turns=(2, -1)), typing("as", turns=(2, -1))]
    aligned, patterns, last = in_one_wearing(days, None)
    assert last == (Placement(2), Placement(-1))
    assert aligned[1].samples == pytest.approx(days[0].samples, abs=1e-3)
    assert patterns.means == pytest.approx(
        KeyPatterns.of([days[0], days[0], typing("as")]).means, abs=1e-3
    )


def test_a_model_of_version_1_reads_as_it_did_and_says_that_it_cannot_follow():
    model = TypingModel.load(FIXTURES / "typing-v1" / "ctc.model")
    assert model.decode(typing("the otter's boat sailed"), raw=True) == "the otter's boat sailed"
    with pytest.raises(FlexbeatError, match="Train it again"):
        model.aligned(typing(TEXT))


@pytest.mark.slow
def test_decoding_a_turned_band_from_a_terminal(tmp_path):
    taps, few, text = (
        write_csv(tmp_path / f"{number}.csv", typing(keys, turns=(2, 2)))
        for number, keys in enumerate(["fjdkslaj", "fj", "a quiet harbour"])
    )
    done = flexbeat("type", "decode", SIMULATED_MODEL, text, "--align", taps)
    assert (done.stdout.strip(), "turned by about 90°" in done.stderr) == ("a quiet harbour", True)
    refused = flexbeat("type", "decode", SIMULATED_MODEL, text, "--align", few, fails=True)
    assert "Tap each home key twice" in refused.stderr


def lesson(typed=LINES):
    return [
        (asked, typing(text, slow=True).with_spans(()))
        for asked, text in zip(LINES, typed, strict=True)
    ]


@pytest.mark.slow
def test_practice_adds_the_wanted_keys_but_not_those_of_the_held_out_line(armin, taught):
    better, result = learn_from_practice(armin, lesson(), [taught])
    assert result.after >= result.before > 0.9
    assert 30 < result.keys <= 3 * len(LINES[0])
    assert len(better.arrays["classes"]) == len(armin.arrays["classes"]) + result.keys


@pytest.mark.slow
def test_other_text_and_a_typists_own_slip_are_not_learnt(armin, taught, monkeypatch):
    assert learn_from_practice(armin, lesson(["ddddd"] * 4), [taught])[0] is None
    learnt = []
    monkeypatch.setattr(learning, "extend_armin", lambda m, taps: learnt.extend(taps) or m.arrays)
    learn_from_practice(armin, lesson(["fads sfad dfas", *LINES[1:]]), [taught])
    keys = ["".join(span.label[0] for span in piece.spans) for piece in learnt]
    assert keys[:2] == ["fadsss", "adsdfas"]  # without the first a of "saad"


@pytest.mark.slow
def test_a_worse_model_and_a_dead_electrode_are_refused(armin, taught, monkeypatch):
    lines = lesson()
    spoilt = armin.arrays | {"scale": 20 * armin.arrays["scale"]}
    monkeypatch.setattr(learning, "extend_armin", lambda *_: spoilt)
    better, result = learn_from_practice(armin, lines, [taught])
    assert better is None and result.after < result.before
    dead = [(text, replace(r, samples=r.samples * (np.arange(16) != 3))) for text, r in lines]
    with pytest.raises(FlexbeatError, match="electrode"):
        learn_from_practice(armin, dead, [taught])


@pytest.mark.slow
def test_ctc_learns_single_taps_from_nothing_and_goes_on_from_practice(taught):
    model = train_typing([taught], "ctc:epochs=200")
    assert right(model, typing("dads fads", slow=True)) > 0.75
    _, result = learn_from_practice(model, lesson(), [taught])
    assert result.keys > 20 and result.after > 0.75
