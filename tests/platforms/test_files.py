"""The store and saved files. Windows will not rename or remove a file that is open."""

import shutil
import sys

import pytest

from calibration.profiles.records import Reason
from calibration.profiles.repair import repair
from calibration.profiles.store import Store
from calibration.storage.backups import generations
from calibration.storage.database import BACKUP_NAME, FILE_NAME, DamagedStoreError
from gestures import FlexbeatError, Model
from tests.support.history import play
from tests.support.make_fixtures import FIXTURES

pytestmark = pytest.mark.platform


def files_in(folder):
    """Besides the older backups and their lock."""
    older = {file.name for file in generations(folder)[1:]}
    return {file.name for file in folder.iterdir()} - older - {".backups.lock"}


def test_two_copies_share_a_store_and_leave_no_file_open(tmp_path, model):
    folder = tmp_path / "Zoë's #1 100% data"
    with Store(folder) as one, Store(folder) as other:
        kim = one.create_profile("Kim")
        other.add_model(kim, model, Reason.CALIBRATION, simulated=False)
        one.history(kim).add(play())
        other.delete_profile(other.create_profile("Lee"))
    assert files_in(folder) == {FILE_NAME, BACKUP_NAME}
    with Store(folder.rename(tmp_path / "moved")) as moved:
        assert len(moved.history(kim).plays()) == 1


def test_an_old_store_is_migrated_and_a_damaged_one_replaced(tmp_path):
    shutil.copy(FIXTURES / "v1" / FILE_NAME, tmp_path)
    with Store(tmp_path) as store:
        store.create_profile("Kim")
    (tmp_path / FILE_NAME).write_bytes(b"garbled" * 1000)
    with pytest.raises(DamagedStoreError):
        Store(tmp_path)
    assert "Players: 2" in repair(tmp_path)
    assert files_in(tmp_path) == {FILE_NAME, BACKUP_NAME, "damaged-1.sqlite3"}


def test_saving_over_a_file_that_is_open_loses_nothing(tmp_path, model):
    model.save(file := tmp_path / "kim.model")
    Model.load(file).save(file)
    with file.open("rb"):
        if sys.platform == "win32":
            with pytest.raises(FlexbeatError, match="Close any program that has it open"):
                model.save(file)
        else:
            model.save(file)
    assert list(tmp_path.iterdir()) == [file] and Model.load(file).classes == model.classes
