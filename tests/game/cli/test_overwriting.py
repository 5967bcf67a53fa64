"""No command writes over a file of another kind, whatever that file is called."""

import shutil

import numpy as np
import pytest

from calibration.profiles.transfer import export_profile
from gestures import Model
from gestures.sources.simulated_typist import SimulatedTypist
from gestures.typing.model import SIMULATED_MODEL
from tests.support.programs import flexbeat
from tests.support.simulation import performed, write_csv

COMMANDS = {
    "model": ["train GESTURES --out", "adapt MODEL GESTURES --out"],
    "typing model": ["type train KEYS --method armin --out"],
    "profile": ["profiles export Kim --out"],
    "report": ["report --out"],
}
NAMES = {"model": "a.hdf5", "typing model": "a.hdf5", "profile": "a.flexbeat", "report": "a.html"}


@pytest.fixture
def files(store, model, tmp_path):
    found = {name: tmp_path / name for name in ("model", "typing model", "profile", "recording")}
    model.save(found["model"])
    shutil.copy(SIMULATED_MODEL, found["typing model"])
    export_profile(store, store.create_profile("Kim"), found["profile"])
    write_csv(found["recording"], performed())
    return found


@pytest.mark.parametrize(("kind", "command"), [(k, c) for k in COMMANDS for c in COMMANDS[k]])
def test_another_kind_of_file_is_never_replaced(kind, command, files, tmp_path):
    inputs = {"GESTURES": files["recording"], "KEYS": files["recording"], "MODEL": files["model"]}
    out, words = tmp_path / NAMES[kind], [inputs.get(word, word) for word in command.split()]
    for other in files.keys() - {kind}:
        shutil.copy(files[other], out)
        assert f"is no {kind}" in flexbeat(*words, out, fails=True).stderr
        assert out.read_bytes() == files[other].read_bytes()


def test_a_model_replaces_a_model_whatever_it_is_called(files, tmp_path):
    out = shutil.copy(files["model"], tmp_path / "old.npz")
    flexbeat("adapt", out, files["recording"], "--out", out)
    assert out.read_bytes() != files["model"].read_bytes() and Model.load(out).gestures


def test_a_checkpoint_and_a_chart_replace_only_their_own_kind(tmp_path):
    taps = SimulatedTypist(np.random.default_rng(0), slow=True).record("as" * 12, typos=False)
    file = write_csv(tmp_path / "taps.csv", taps)
    for name, command in (
        ("m.partial", ("train", file, "--out", tmp_path / "m", "--method", "ctc:epochs=1")),
        ("keys.png", ("study", file, "--out", tmp_path, "--method", "armin", "--folds", 2)),
    ):
        (tmp_path / name).write_text("mine")
        assert "would be lost" in flexbeat("type", *command, fails=True).stderr
        assert (tmp_path / name).read_text() == "mine"
