"""Both methods, on the simulated typist."""

import json
from dataclasses import replace

import numpy as np
import pytest

from gestures import FlexbeatError, TypingModel, train_typing
from gestures.recordings.keys import keystrokes_of
from gestures.sources.simulated_typist import SimulatedTypist
from gestures.typing.armin.denoising import Filters, ensemble_modes, wavelet_denoised
from gestures.typing.armin.features import FEATURES, sample_entropy, tap_features
from gestures.typing.armin.threshold import Segmenter
from gestures.typing.error_model import accuracy
from gestures.typing.model import SIMULATED_MODEL
from gestures.typing.phases import BACKGROUNDS, PHASES, TapFinder, TapPhases
from gestures.typing.training import decoded_pairs
from tests.support.programs import flexbeat
from tests.support.simulation import write_csv

TEXT = "the otter's boat sailed past a quiet harbour, and then it came back with six fresh fish."


def typist(seed=500, **options):
    return SimulatedTypist(np.random.default_rng(seed), **options)


def in_chunks(model, recording, size):
    stream, starts = model.stream(), range(0, len(recording), size)
    return [
        k for i in starts for k in stream.push(recording.samples[i : i + size])
    ] + stream.finish()


@pytest.fixture(scope="module")
def taps():
    return typist(slow=True).record("asdfer" * 14, typos=False)


def test_the_typist_has_a_real_rhythm():
    pressed = typist().type(TEXT * 30, 0)
    gaps = np.diff([time for time, _ in pressed])
    assert np.percentile(gaps, [25, 50, 75]) == pytest.approx([0.106, 0.165, 0.24], abs=0.02)
    assert np.mean([key == "\b" for _, key in pressed]) == pytest.approx(0.04, abs=0.012)


def test_the_shipped_model_reads_an_unseen_wearing_the_same_in_any_chunks():
    model, recording = TypingModel.load(SIMULATED_MODEL), typist().record(TEXT * 3)
    assert accuracy(decoded_pairs(model, [recording])) > 0.9
    whole = model.keystrokes(recording.with_spans(()))
    assert in_chunks(model, recording, 7) == whole
    assert in_chunks(model, recording.cut(0, 2000), 2)[:20] == whole[:20]  # it never looks ahead


@pytest.mark.slow
def test_ctc_fine_tunes_and_resumes(tmp_path):
    earlier, checkpoint, recording = (
        TypingModel.load(SIMULATED_MODEL),
        tmp_path / "c",
        typist().record(TEXT * 2),
    )
    options = {
        "method": "ctc:epochs=4,block_seconds=2",
        "earlier": earlier,
        "checkpoint": checkpoint,
    }

    def interrupt(share):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        train_typing([recording], progress=interrupt, **options)
    model = train_typing([recording], **options)
    assert model.arrays["steps"][0] > 0
    assert model.arrays["export_error"] < 1e-4  # TensorFlow against ONNX Runtime
    assert model.accuracy > 0.7  # four epochs from nothing would read nothing
    assert not checkpoint.exists()


@pytest.mark.slow
@pytest.mark.parametrize("recipe", ["", ",paper"])
def test_ctc_trains_at_2000_hz_from_nothing_and_through_a_long_silence(recipe):
    slow = typist().record(TEXT)
    spans = tuple(replace(s, start=10 * s.start, stop=10 * s.start + 1) for s in slow.spans)
    fast = replace(slow, samples=slow.samples[:, :2].repeat(10, axis=0), rate=2000, spans=spans)
    fast = replace(fast, samples=np.concatenate([fast.samples, *[fast.samples[:1000]] * 60]))
    model = train_typing([fast], "ctc:epochs=2,block_seconds=1" + recipe)
    assert model.arrays["export_error"] < 1e-4
    with pytest.raises(FlexbeatError, match="16 channels"):
        model.decode(slow)


@pytest.mark.parametrize(
    "options",
    [
        "paper",
        *(
            pytest.param(each, marks=pytest.mark.slow)
            for each in (
                "paper,classifier=knn",
                "classifier=forest",
                "classifier=lda,features=select",
            )
        ),
    ],
)
def test_armin_reads_single_taps_and_ends_words_at_pauses(taps, options, monkeypatch):
    monkeypatch.setattr("gestures.typing.armin.classifiers._DRAWS", 4)
    model = TypingModel.from_bytes(train_typing([taps], f"armin:{options}").to_bytes())
    words = [typist(slow=True).record(word, typos=False) for word in ("reads", "faded")]
    later = replace(words[0], samples=np.concatenate([w.samples for w in words]), spans=())
    assert model.decode(later, raw=True).strip() == "reads faded"
    assert in_chunks(model, later, 13) == model.keystrokes(later)


@pytest.mark.parametrize(
    ("windows", "taps"),
    [("0111011000", [(2, 7)]), ("0111100000", []), ("111110011111", [(1, 5), (8, 12)])],
)
def test_both_repair_rules(windows, taps):
    segmenter = Segmenter()
    assert [
        t for t in [*(segmenter.step(w == "1") for w in windows), segmenter.finish()] if t
    ] == taps


def test_features_of_a_sine_against_figures_worked_out_on_paper():
    sine = 2 * np.sin(2 * np.pi * 20 * np.arange(500) / 500 + 0.1)[:, None]
    found = dict(zip(FEATURES, tap_features(sine, 500)[:, 0], strict=True))
    assert len(found) == 24
    assert [found[name] for name in ("MDF", "MNF", "PKF", "PSR")] == pytest.approx([20, 20, 20, 1])
    logs = [found[name] for name in ("MAV", "MAV2", "RMS", "TTP", "SM3")]
    assert np.exp(logs) == pytest.approx([4 / np.pi, 3 / np.pi, 2**0.5, 1, 8000], rel=0.01)
    noise = np.random.default_rng(0).normal(size=(250, 20))
    assert sample_entropy(noise, 0.25).mean() == pytest.approx(-np.log(0.14), abs=0.1)


def test_denoising():
    seconds, rng = np.arange(4000) / 500, np.random.default_rng(0)
    hum, muscle = np.sin(2 * np.pi * 150 * seconds), np.sin(2 * np.pi * 75 * seconds)
    filtered = Filters(2, 500, 50)(np.column_stack([hum + 9, muscle]))
    assert filtered[-500:].std(axis=0) == pytest.approx([0, 0.7], abs=0.05)
    assert wavelet_denoised(rng.normal(size=(400, 1)), 3).std() < 0.5
    fast, slow = np.sin(2 * np.pi * 60 * seconds[:400]), np.sin(2 * np.pi * 8 * seconds[:400])
    modes = ensemble_modes(fast + slow)
    assert (
        min(np.corrcoef(modes[:2].sum(0), fast)[0, 1], np.corrcoef(modes[2:].sum(0), slow)[0, 1])
        > 0.9
    )


@pytest.mark.slow
def test_the_commands(taps, tmp_path):
    file, model = write_csv(tmp_path / "taps.csv", taps), tmp_path / "m"
    assert (
        "of held-out" in flexbeat("type", "train", file, "--out", model, "--method", "armin").stdout
    )
    assert flexbeat("type", "decode", model, file, "--raw").stdout.startswith("asdfer" * 3)
    study = ("type", "study", file, "--method", "armin", "--folds", 2, "--at-channels", 1)
    found = json.loads(flexbeat(*study, "--json", "--out", tmp_path).stdout)["accuracy"]
    assert np.mean(found["as recorded"]) > 0.9 > np.mean(found["1 channel an arm"])
    assert (tmp_path / "keys.png").exists() and (tmp_path / "fingers.png").exists()
    assert (
        "not a Flexbeat typing model" in flexbeat("type", "decode", file, file, fails=True).stderr
    )


def test_too_little_typing_is_explained(taps):
    with pytest.raises(FlexbeatError, match="`key` column"):
        train_typing([taps.cut(0, keystrokes_of(taps)[5].sample)])


@pytest.mark.parametrize(("longest", "taps"), [(14, 2), (100, 1)])
def test_the_same_key_twice_is_too_long_to_pass_for_one_tap(longest, taps):
    means = np.repeat([0.0, 5.0], [BACKGROUNDS, PHASES])[:, None]
    finder = TapFinder(TapPhases(means, np.ones((2, 1, 1))), longest)
    levels = np.repeat([0.0, 5, 0, 5, 0], [10, 12, 1, 12, 30])
    assert sum(len(finder.step(level)) for level in levels[:, None]) == taps
