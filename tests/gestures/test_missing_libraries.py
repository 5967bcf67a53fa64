"""Where a library has no wheel, its feature says so, and nothing that is stored is lost."""

import shlex
import sys

import pytest

from calibration.profiles.records import Reason
from calibration.profiles.repair import repair
from calibration.profiles.transfer import export_profile, import_profile
from game.app.doctor import _libraries
from game.audio.importing import SongImporter
from game.audio.library import SongLibrary
from gestures import FlexbeatError, Model, libraries, read_recording, train
from gestures.evaluation.running import _client
from gestures.networks.runtime import open_session
from gestures.sources import lsl
from gestures.sources.boards.library import board_shim
from tests.support.make_fixtures import FIXTURES
from tests.support.simulation import GESTURES, commands, performed


@pytest.fixture
def without(monkeypatch):
    def remove(*modules):
        for module in modules:
            monkeypatch.setitem(sys.modules, module, None)

    return remove


def test_each_feature_names_what_it_lacks(without, rounds, tmp_path):
    without(*libraries.OPTIONAL)
    with pytest.raises(FlexbeatError, match="Training a neural network needs TensorFlow"):
        train(rounds[:1], "ffnn")
    with pytest.raises(FlexbeatError, match="neural network needs ONNX"):
        Model.load(FIXTURES / "v3" / "ffnn.model")
    (file := tmp_path / "new.mat").write_bytes(b"MATLAB 7.3 MAT-file".ljust(600))
    with pytest.raises(FlexbeatError, match="needs h5py"):
        read_recording(file)
    importer = SongImporter(SongLibrary())
    importer.add([next(FIXTURES.glob("songs-v1/*/sound.ogg"))])
    importer.wait()
    assert "needs PyAV" in importer.results[0].problem
    assert len(list(_libraries())) >= len(libraries.OPTIONAL)


@pytest.mark.parametrize(
    ("module", "use", "package"),
    [
        ("pylsl", lsl._library, "pylsl>="),
        ("brainflow.board_shim", lambda: board_shim("brainflow"), "brainflow>="),
        ("mindrove.board_shim", lambda: board_shim("mindrove"), "mindrove>="),
        ("distributed", lambda: _client("127.0.0.1:1"), "distributed>="),
        ("pyxdf", lambda: libraries.load("pyxdf"), "pyxdf>="),
    ],
)
def test_advice_installs_into_the_python_that_runs(without, monkeypatch, module, use, package):
    without(module)
    monkeypatch.setattr(sys, "platform", "linux")
    monkeypatch.setattr(sys, "executable", "/Zoë's games/.venv/bin/python")
    with pytest.raises(FlexbeatError) as refusal:
        use()
    *command, wanted = shlex.split(str(refusal.value).partition("run: ")[2])
    assert command == [sys.executable, "-m", "pip", "install"] and wanted.startswith(package)
    monkeypatch.setattr(sys, "frozen", True, raising=False)
    with pytest.raises(FlexbeatError, match="install Flexbeat with Python"):
        use()


@pytest.mark.parametrize(
    ("module", "python", "system", "machine", "advice"),
    [
        ("tensorflow", "3.15", "linux", "x86_64", "python3.13 start.py"),
        ("tensorflow", "3.15", "win32", "AMD64", "py -3.13 start.py"),
        ("onnxruntime", "3.13", "darwin", "arm64", "python3.12 start.py"),  # macOS 12
        ("tensorflow", "3.13", "darwin", "x86_64", "this kind of computer"),
        ("av", "3.14", "darwin", "arm64", "python3.13 start.py"),
    ],
)
def test_another_python_is_advised_only_where_it_has_the_library(
    monkeypatch, tmp_path, module, python, system, machine, advice
):
    (tmp_path / "flexbeat-installed.txt").touch()
    monkeypatch.setattr(sys, "prefix", str(tmp_path))
    monkeypatch.setattr(sys, "platform", system)
    markers = {
        "python_version": python,
        "python_full_version": f"{python}.0",
        "sys_platform": system,
        "platform_machine": machine,
        "platform_release": "21.6.0",
    }
    monkeypatch.setattr("packaging.markers.default_environment", lambda: dict(markers))
    assert advice in libraries.lack_of(module)


def test_pylsl_without_its_native_part_is_not_told_to_be_installed_again(monkeypatch):
    def fail(_):
        raise RuntimeError("LSL binary library file was not found.")

    monkeypatch.setattr(lsl, "import_module", fail)
    with pytest.raises(FlexbeatError, match="liblsl, does not load"):
        lsl._library()


def test_a_stored_network_is_kept_and_the_usual_recogniser_stands_in(store, tmp_path, monkeypatch):
    kim, network = store.create_profile("Kim"), Model.load(FIXTURES / "v3" / "ffnn.model")
    store.add_model(kim, network, Reason.CALIBRATION, simulated=False)
    with monkeypatch.context() as lacking:
        lacking.setitem(sys.modules, "onnxruntime", None)
        stored = store.current_model(kim, simulated=False)
        assert "ONNX Runtime" in stored.lack
        assert commands(stored.model, performed()) == GESTURES
        export_profile(store, kim, tmp_path / "kim.flexbeat")
        import_profile(store, tmp_path / "kim.flexbeat")
        assert "Nothing is damaged" in repair(store.database.path.parent)
    assert store.current_model(kim, simulated=False).model.classifier.name == "ffnn"


def test_a_library_that_does_not_load_on_windows_names_the_runtime(monkeypatch):
    def fail(_):
        raise ImportError("DLL load failed while importing onnxruntime_pybind11_state")

    monkeypatch.setattr(libraries, "import_module", fail)
    monkeypatch.setattr(sys, "platform", "win32")
    with pytest.raises(FlexbeatError, match=r"Visual C\+\+"):
        libraries.load("onnxruntime")


def test_telemetry_is_switched_off_before_any_network_runs(monkeypatch):
    calls = []
    monkeypatch.setattr("onnxruntime.disable_telemetry_events", lambda: calls.append("off"))
    with pytest.raises(ValueError, match="cannot be loaded"):
        open_session(b"")
    assert calls == ["off"]
