"""A child process, and the messages between it and its parent."""

from pathlib import Path

import numpy as np
import pytest

from gestures.io.children import Child, GoneError, RefusalError
from tests.support.echo_child import Echo, Misbehave

pytestmark = pytest.mark.platform


@pytest.fixture
def child():
    with Child("tests.support.echo_child") as started:
        yield started


def test_arrays_and_any_path_come_back_as_they_were_whatever_the_child_prints(child):
    arrays = {"big": np.arange(300_000, dtype=np.int16).reshape(3, -1).T, "one": np.array(1.5)}
    shares, file = [], Path("さくら caf\udce9")
    reply = child.ask(Echo(file, arrays), Echo, shares.append)
    assert (reply.file, shares) == (Path.cwd() / file, [0.5])
    for name, array in arrays.items():
        np.testing.assert_array_equal(reply.arrays[name], array, strict=True)
    child.close(patience=60)
    assert (child.process.returncode, child.complaints.strip()) == (0, "a library's chatter")


def test_a_refusal_is_told_in_its_words_and_the_child_goes_on_until_it_crashes(child):
    with pytest.raises(RefusalError, match=r"^Not with caf\?\.$"):
        child.ask(Misbehave("refuse"), Misbehave)
    with pytest.raises(ValueError, match="allow_pickle"):
        child.send(Echo(Path(), {"objects": np.array([{}])}))
    assert child.ask(Misbehave("not at all"), Misbehave).how == "not at all"
    for _ in range(2):
        with pytest.raises(GoneError):
            child.ask(Misbehave("crash"), Misbehave)


def test_a_child_that_hangs_is_killed_and_its_listener_hears_of_it(child):
    # If it is killed as it starts, Wine's console can stay behind and hold its pipes open.
    child.ask(Misbehave("not yet"), Misbehave)
    messages = child.listen(Misbehave)
    child.send(Misbehave("hang"))
    child.close(patience=0.01)
    assert messages.get_nowait() is None and child.process.returncode != 0
