"""What earlier releases stored opens whole."""

import json
import shutil

import pytest

from calibration.database import FILE_NAME, MIGRATIONS
from calibration.store import Store
from calibration.transfer import import_profile
from gestures import Model, adapt, read_recording
from tests.support.keepsake import FIXTURES, facts, starts


@pytest.fixture(params=range(1, len(MIGRATIONS) + 1))
def folder(request):
    return FIXTURES / f"v{request.param}"


@pytest.fixture
def expected(folder):
    return json.loads((folder / "expected.json").read_text())


def test_the_store(folder, expected, tmp_path):
    shutil.copy(folder / FILE_NAME, tmp_path)
    with Store(tmp_path) as store:
        assert facts(store) == expected["store"]


def test_an_exported_profile(folder, expected, store):
    import_profile(store, folder / "profile.flexbeat")
    assert facts(store) == expected["store"]


def test_models_decide_as_they_did_and_still_adapt(folder, expected):
    recording = read_recording(folder / "recording.edf")
    for name, events in expected["models"].items():
        model = Model.load(folder / name)
        assert (
            starts(model, recording) == starts(adapt(model, [recording]).model, recording) == events
        )
