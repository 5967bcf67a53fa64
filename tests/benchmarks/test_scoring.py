"""The scoring rule, against figures worked out on paper."""

import numpy as np
import pytest

from benchmarks import moves
from benchmarks.runner import Row
from benchmarks.scoring import ActivityTally, HoldTally, MoveTally, Output, UntaughtTally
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
    tally = HoldTally()
    tally.add(CUED, Output.of_states(states, 200), known)
    return tally.figures()


def test_the_second_after_a_cue_is_not_scored():
    found = figures(("fist", 2210, 4200))
    assert found == {"accuracy": 100, "caught": 100, "strays": 0, "delay": 1050}


def test_accuracy_is_balanced():
    assert figures() == {"accuracy": 50, "caught": 0, "strays": 0}
    assert figures(("fist", 2210, 3100))["accuracy"] == 75


@pytest.mark.parametrize(("start", "caught"), [(1690, 0), (1700, 100), (3000, 100), (3010, 0)])
def test_a_cue_is_caught_from_a_second_and_a_half_before_to_five_after(start, caught):
    found = figures(("fist", start, 4000))
    assert (found["caught"], found["strays"]) == (caught, 0 if caught else 2)


def test_a_wrong_gesture_and_a_second_start_are_strays():
    assert figures(("open", 2050, 2090), ("fist", 2100, 2200), ("fist", 2300, 4000))["strays"] == 4


def test_a_movement_that_was_never_calibrated_should_give_no_command():
    assert figures(known=("rest", "open"))["fired"] == 0
    assert figures(("open", 3000, 3100), known=("rest", "open"))["fired"] == 100


def test_states_must_cover_the_recording():
    with pytest.raises(ValueError, match="do not cover"):
        HoldTally().add(CUED, Output(["rest"], []), ["rest"])


def test_the_tail_of_a_hold_that_opens_a_file_is_no_stray():
    assert figures(("open", 10, 600))["strays"] == 0
    assert figures(("open", 510, 600))["strays"] == 2


def quick_figures(tally, *commands, known=("rest", "fist")):
    tally.add(CUED, Output([], commands), known)
    return tally.figures()


@pytest.mark.parametrize(("at", "hit"), [(1949, 0), (1950, 100), (2120, 100), (2121, 0)])
def test_a_move_is_hit_near_its_onset_and_all_else_is_extra(at, hit):
    found = quick_figures(MoveTally(), (at, "fist"), (2060, "open"))
    assert (found["hit"], found["extra"]) == (hit, 200 - hit)
    assert found.get("delay") == (pytest.approx(5 * (at - 2000)) if hit else None)


def test_an_untaught_move_should_give_no_command():
    assert quick_figures(UntaughtTally(), (2050, "open"), known=("rest", "open")) == {"fired": 100}
    assert quick_figures(UntaughtTally(), (900, "open"), known=("rest", "open")) == {"fired": 0}


def test_everyday_activity_counts_commands():
    states, tally = ["fist"] * 21 + ["rest"] * 9 + ["open"] * 20 + ["rest"] * 550, ActivityTally()
    tally.add(CUED, Output.of_states(states, 200), ("rest", "fist", "open"))
    assert tally.figures() == {"unwanted": 4, "stuck": pytest.approx(100 * 41 / 600)}


def test_a_move_is_labelled_around_its_peak_and_a_run_keeps_little_else():
    levels = np.repeat([1, 4, 1, 9, 1], [400, 20, 80, 100, 200])
    clip = moves.labelled_move(Recording(levels[:, None] * 1.0), "fist")
    assert moves.moves_of(clip) == [Span(496, 604, "fist")]
    run = moves.as_run(moves.joined([clip, clip]))
    assert [span.start for span in moves.moves_of(run)] == [430, 430 + 108 + 50 + 30]


def test_people_who_were_used_for_tuning_are_not_held_out():
    figures = [{"hit": 100.0}, {"hit": 80.0}]
    row = Row("libemg_myodisco", ["S1", "S2"], figures, {"HTD+LDA": figures[::-1]})
    assert (row.mean("hit"), row.held_out.mean("hit"), row.held_out.peer_mean("hit")) == (
        90,
        80,
        100,
    )


def test_tables_go_between_their_own_marks(tmp_path):
    page = tmp_path / "page.md"
    page.write_text("<!-- a -->\n<!-- end -->\nKept\n<!-- b -->\nold\n<!-- end -->\n")
    write_document({"a": "1\n", "b": "2\n"}, page)
    assert page.read_text() == "<!-- a -->\n1\n<!-- end -->\nKept\n<!-- b -->\n2\n<!-- end -->\n"
