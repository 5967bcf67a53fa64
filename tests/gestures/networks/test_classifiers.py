"""Every classifier, through the same doors as the default one."""

import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
from sklearn.svm import SVC

from gestures import FlexbeatError, Model, Recogniser, adapt, predict, train
from gestures.io import archive
from gestures.networks import process
from gestures.networks.auto import Auto
from gestures.networks.network import Network
from gestures.networks.single_session import REMEMBERED_WINDOWS
from gestures.recognition.adaptation.adapt import with_classifier_of
from gestures.recognition.classifiers import (
    CLASSIFIERS,
    classifier_named,
    settings_of,
    with_options,
)
from gestures.recognition.model import FORMAT_VERSION
from gestures.recognition.training import prepare
from gestures.signal.network_inputs import time_domain_features
from gestures.signal.placement import Placement
from gestures.sources.simulator.player import Skill
from tests.support.programs import ROOT
from tests.support.simulation import GESTURES, calibration_rounds, commands, performed

# Fewer steps or weights than usual, to keep the tests quick.
QUICK = ["svm", "svm:paper", "ffnn:steps=150"]
DEEP = [
    *(f"{name}:steps=120" for name in ("lstm", "rnn", "cnn")),
    "attention",
    "rnn:paper,units=16,steps=150,learning_rate=0.01,cell=gru,bidirectional,layers=1",
    "cnn:paper,filters=4,hidden=32+16,steps=200,dropout=0.1",
    "attention:filters=24,hidden=32,steps=400,envelope",
]


def shown(model, recording):
    return [decision.gesture for decision in predict(model, recording)]


@pytest.mark.parametrize("spec", QUICK + [pytest.param(s, marks=pytest.mark.slow) for s in DEEP])
def test_it_drives_the_decoder_and_follows_the_band(rounds, spec):
    shares = []
    trained = train(rounds, spec, progress=shares.append)
    model, later = Model.from_bytes(trained.to_bytes()), performed()
    assert commands(model, later) == GESTURES
    assert list(predict(model, later)) == list(predict(trained, later))
    if isinstance(model.classifier, Network):
        assert model.classifier.export_error < 1e-5  # TensorFlow against ONNX Runtime
        assert shares == sorted(shares) and shares[-1] > 0

    live = Recogniser(model)
    chunks = (later.samples[i : i + 7] for i in range(0, 1400, 7))
    assert [d.gesture for c in chunks for d in live.push(c)] == shown(model, later.cut(0, 1400))

    for placement, labels in ((Placement(2.5), True), (Placement(-2, True), False)):
        lesson = performed(["extension"] if labels else GESTURES, placement=placement)
        moved = performed(seed=5, placement=placement, skill=Skill(slips=0, effort_spread=0))
        assert commands(model, moved) != GESTURES
        adapted = adapt(model, [lesson if labels else lesson.with_spans(())]).model
        assert commands(Model.from_bytes(adapted.to_bytes()), moved) == GESTURES

    assert commands(model, performed(loose=(3,))) == GESTURES


@pytest.mark.slow
def test_the_papers_recipes_have_the_papers_sizes():
    program = (
        "from gestures.recognition.classifiers import settings_of;"
        "from gestures.trainer.architectures import build;"
        "shapes = {'ffnn': (56,), 'lstm': (40, 8), 'rnn': (40, 8), 'cnn': (40, 8)};"
        "print(*(build(n, settings_of(n + ':paper'), s, 5)[0].count_params()"
        " for n, s in shapes.items()))"
    )
    said = subprocess.check_output([sys.executable, "-c", program], cwd=ROOT, text=True)
    assert list(map(int, said.split())) == [
        57 * 5,
        4 * 50 * 59 + 51 * 50 + 51 * 200 + 201 * 200 + 201 * 5,
        4 * 256 * (265 + 513) + 257 * 5,
        640 + 20481 * 512 + 513 * (512 + 128) + 129 * 5 + 4 * (64 + 512 + 512 + 128),
    ]


@pytest.mark.slow
def test_a_seed_repeats_a_network_and_training_stops_early(rounds):
    first, again, other = (
        train(
            rounds, f"ffnn:paper,steps=500,patience=1,learning_rate=3,seed={seed}"
        ).classifier.curve
        for seed in (1, 1, 2)
    )
    assert np.array_equal(first, again)
    assert not np.array_equal(first, other)
    assert first[-1, 0] < 500


@pytest.mark.slow
def test_cancelling_ends_the_training_process_and_a_death_is_told(rounds, monkeypatch):
    started, popen = [], subprocess.Popen
    process.close_trainers()
    monkeypatch.setattr(
        subprocess, "Popen", lambda *a, **k: started.append(popen(*a, **k)) or started[-1]
    )

    def cancel(share):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        train(rounds, "ffnn", progress=cancel)
    assert started[0].poll() is not None
    with pytest.raises(FlexbeatError, match="stopped unexpectedly"):
        train(rounds, "ffnn", progress=lambda share: started[1].kill())


@pytest.mark.slow
def test_playing_a_network_does_not_load_tensorflow(rounds, tmp_path):
    train(rounds, "ffnn:steps=20").save(tmp_path / "m")
    program = (
        "import sys, numpy, gestures; m = gestures.Model.load(sys.argv[1]);"
        "gestures.Recogniser(m).push(numpy.ones((99, 8)));"
        "print([n in sys.modules for n in ('onnxruntime', 'tensorflow')])"
    )
    command = [sys.executable, "-c", program, tmp_path / "m"]
    assert subprocess.check_output(command, cwd=ROOT, text=True).strip() == "[True, False]"


def test_onnx_runtime_is_told_to_send_nothing_before_it_loads(monkeypatch):
    monkeypatch.delenv("ORT_DISABLE_TELEMETRY")
    program = (
        "import os, sys, gestures.networks.runtime;"
        "print(os.environ['ORT_DISABLE_TELEMETRY'], 'onnxruntime' in sys.modules)"
    )
    said = subprocess.check_output([sys.executable, "-c", program], cwd=ROOT, text=True)
    assert said.split() == ["1", "False"]


@pytest.mark.slow
def test_a_damaged_network_is_refused_when_it_is_opened(rounds):
    stored = train(rounds, "ffnn:paper,steps=20").to_bytes()
    header, arrays = archive.unpack(stored, "model", FORMAT_VERSION)
    for part in ("graph", "correction", "vectors", "settings", "centre"):
        cut = {f"classifier/{part}": arrays[f"classifier/{part}"][:-3]}
        with pytest.raises(FlexbeatError, match="damaged"):
            Model.from_bytes(archive.pack("model", FORMAT_VERSION, header, arrays | cut))


@pytest.mark.parametrize("gestures", [GESTURES, ("fist",)])
@pytest.mark.parametrize("kernel", ["linear", "poly", "rbf", "sigmoid"])
def test_the_stored_svm_has_scikit_learns_margins(gestures, kernel):
    rounds = calibration_rounds(gestures)
    svm = train(rounds, f"svm:paper,kernel={kernel},degree=3").classifier
    examples = prepare(rounds, "svm")[2]
    inputs = svm.prepared(examples.windows)
    machine = SVC(C=10, kernel=kernel, class_weight="balanced", decision_function_shape="ovo")
    expected = machine.fit(inputs, examples.classes).decision_function(inputs)
    assert inputs.shape[1] == 56
    assert svm.margins(inputs) == pytest.approx(
        expected if len(gestures) > 1 else -expected[:, None], abs=1e-2
    )


def test_the_unit_of_the_signal_does_not_matter(rounds):
    def in_volts(recording):
        return replace(recording, samples=recording.samples * np.float32(2**-20))

    later = performed()
    small = train([in_volts(each) for each in rounds], "svm")
    assert shown(small, in_volts(later)) == shown(train(rounds, "svm"), later)


def test_the_default_shares_the_say_once_a_classifier_is_adapted(rounds, model):
    svm, tomorrow = train(rounds, "svm"), [performed(placement=Placement(1))]
    assert with_classifier_of(svm, model).classifier.share == 1  # the band has not moved
    assert with_classifier_of(svm, adapt(model, tomorrow).model).classifier.share == 0.5
    adapted = Model.from_bytes(adapt(svm, [performed()]).model.to_bytes())
    assert adapted.classifier.share == 0.5
    assert Auto([model.classifier, adapted.classifier]).share == 0.25
    assert adapt(train(rounds, "svm:paper"), tomorrow).model.classifier.share == 1


def test_adapting_daily_does_not_grow_a_model(rounds):
    model, sizes = train(rounds, "svm"), []
    for day in range(6):
        model = adapt(model, [performed(seed=day)]).model
        sizes.append(len(model.classifier.arrays()["vectors"]))
    assert max(sizes) <= len(model.classes) * REMEMBERED_WINDOWS


def test_time_domain_features_against_figures_worked_out_on_paper():
    found = time_domain_features(np.array([[[1.0, -2, 3, 3, -0.1, 0.1]]]), threshold=1)
    assert found[0, :3] == pytest.approx([9.2 / 6, 3 + 5 + 0 + 3.1 + 0.2, 3])
    signal = np.random.default_rng(0).normal(size=20_000)
    for n in range(4, len(signal)):
        signal[n] += 0.5 * signal[n - 1] - 0.3 * signal[n - 4]
    found = time_domain_features(signal[None, None], threshold=1)
    assert found[0, 3:] == pytest.approx([0.5, 0, 0, -0.3], abs=0.02)


@pytest.mark.parametrize("name", CLASSIFIERS)
def test_every_trial_of_a_search_is_a_valid_and_different_setting(name):
    space = classifier_named(name).search_space()
    assert len({settings_of(with_options(name, trial)) for trial in space}) == len(space)


@pytest.mark.parametrize(
    ("spec", "message"),
    [("forest", "Choose from"), ("svm:depth=3", "It takes: c,"), ("rnn:cell=x", "cell")],
)
def test_mistakes_in_a_name_are_explained(rounds, spec, message):
    with pytest.raises(FlexbeatError, match=message):
        train(rounds, spec)


def test_onset_clips_keep_their_repetitions_when_some_are_held_out(rounds):
    examples = prepare(rounds, "rnn")[2]
    clips = examples[np.diff(examples.repetitions, prepend=-1) != 0]
    early, late = clips.split(0.2)
    assert len(early) + len(late) == len(clips)
    early, late = examples.split(0.2)
    assert len(early) + len(late) < len(examples)  # there, windows overlap


def test_a_channel_that_was_always_flat_does_not_call_in_the_default(rounds, monkeypatch):
    def with_trigger(recording):
        return replace(recording, samples=np.pad(recording.samples, ((0, 0), (0, 1))))

    model = train([with_trigger(each) for each in rounds], "svm")
    monkeypatch.setattr(classifier_named("default"), "probabilities", None)
    assert commands(model, with_trigger(performed())) == GESTURES
