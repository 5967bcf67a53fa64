import pytest

from gestures import FlexbeatError, read_recordings
from tests.support.made_files import held, saved


def test_too_many_files_are_refused_wherever_they_lie(tmp_path, monkeypatch):
    monkeypatch.setattr("gestures.recordings.folders.MAX_FILES", 3)
    for number in range(3):
        saved(tmp_path / "day" / f"{number}.csv", held("fist", 200))
    assert len(read_recordings(tmp_path / "day")) == 3
    saved(tmp_path / "day" / "3.csv", held("fist", 200))
    for folder in (tmp_path, tmp_path / "day"):
        with pytest.raises(FlexbeatError, match="limit of 3 files"):
            read_recordings(folder)


def test_a_folder_that_lies_too_deep_is_named(tmp_path):
    saved(tmp_path / "1/2/3/4/5/6/fist.csv", held("fist", 200))
    with pytest.raises(FlexbeatError, match="6 lies more than the limit of 5 folders deep"):
        read_recordings(tmp_path)
    saved(tmp_path / "1/2/3/4/5/rest.csv", held("rest", 200))
    (found,) = read_recordings(tmp_path)
    assert "5 folders deep" in found.warnings[0]


def test_labels_from_names_keep_their_combining_marks(tmp_path):
    names = ["खुला", "मुट्ठी", "मुट्ठा"]
    for number, name in enumerate(names):
        saved(tmp_path / f"किरण_{name}_{number}.csv", held("fist", 200))
    assert {each.spans[0].label for each in read_recordings(tmp_path)} == set(names)
