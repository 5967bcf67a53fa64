import tracemalloc

import pytest

from gestures.errors import RecordingError
from gestures.io.files import read_at_most


def test_a_file_is_read_whole_up_to_the_limit_and_refused_past_it(tmp_path):
    (file := tmp_path / "a").write_bytes(b"1234")
    assert read_at_most(file, 4, RecordingError, "Too large.") == b"1234"
    with pytest.raises(RecordingError, match="Too large"):
        read_at_most(file, 3, RecordingError, "Too large.")
    with pytest.raises(RecordingError, match="Cannot read"):
        read_at_most(tmp_path / "none", 4, RecordingError, "Too large.")


def test_a_file_past_the_limit_is_refused_unread(tmp_path):
    with (path := tmp_path / "large").open("wb") as file:
        file.truncate(2**24 + 1)
    tracemalloc.start()
    with pytest.raises(RecordingError, match="Too large"):
        read_at_most(path, 2**24, RecordingError, "Too large.")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 2**20
