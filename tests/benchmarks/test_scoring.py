"""The scoring rule, against figures worked out on paper."""

import numpy as np
import pytest

from benchmarks.scoring import Tally
from benchmarks.tables import write_document
from gestures import Recording, Span

# 30 s: rest, a fist cued at 10 s, rest from 20 s.
CUED = Recording(
    np.zeros((6000, 1)),
    spans=(Span(0, 2000, "rest"), Span(2000, 4000, "fist"), Span(4000, 6000, "rest")),
)


def figures(*held, known=("rest", "fist", "open")):
    """`held` is (gesture, first sample, last sample); the state is rest elsewhere."""
    states = [
        next((gesture for gesture, first, last in held if first <= seen <= last), "rest")
        for seen in range(10, 6001, 10)
    ]
    tally = Tally()
    tally.add(CUED, states, known)
    return tally.figures()


def test_the_second_after_a_cue_is_not_scored():
    found = figures(("fist", 2210, 4200))
    assert found == {"accuracy": 100, "caught": 100, "strays": 0, "delay": 1050}


def test_accuracy_is_balanced():
    assert figures() == {"accuracy": 50, "caught": 0, "strays": 0}
    assert figures(("fist", 2210, 3100))["accuracy"] == 75


@pytest.mark.parametrize(("start", "caught"), [(1890, 0), (1900, 100), (2400, 100), (2410, 0)])
def test_a_cue_is_caught_from_half_a_second_before_to_two_after(start, caught):
    found = figures(("fist", start, 4000))
    assert (found["caught"], found["strays"]) == (caught, 0 if caught else 2)


def test_a_wrong_gesture_and_a_second_start_are_strays():
    assert figures(("open", 2050, 2090), ("fist", 2100, 2200), ("fist", 2300, 4000))["strays"] == 4


def test_a_movement_that_was_never_calibrated_should_give_no_command():
    assert figures(known=("rest", "open"))["fired"] == 0
    assert figures(("open", 3000, 3100), known=("rest", "open"))["fired"] == 100


def test_states_must_cover_the_recording():
    with pytest.raises(ValueError, match="do not cover"):
        Tally().add(CUED, ["rest"], ["rest"])


def test_tables_go_between_their_own_marks(tmp_path):
    page = tmp_path / "page.md"
    page.write_text("<!-- a -->\n<!-- end -->\nKept\n<!-- b -->\nold\n<!-- end -->\n")
    write_document({"a": "1\n", "b": "2\n"}, page)
    assert page.read_text() == "<!-- a -->\n1\n<!-- end -->\nKept\n<!-- b -->\n2\n<!-- end -->\n"
