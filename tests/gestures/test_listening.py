import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gestures import Decision, FlexbeatError, Recogniser, listen, train
from gestures.listening import StaleSignalFilter
from gestures.signal.chunk import Chunk
from tests.support.simulation import GESTURES, performed, write_csv


def passed(steps):
    """Each step is (seconds since the last, the gestures that arrive, how old they are)."""
    fresh, now, events = StaleSignalFilter(), 0.0, []
    for wait, gestures, age in steps:
        now += wait
        decisions = [Decision(0, now - age, gesture, 1, 1) for gesture in gestures]
        events += [(e.edge, e.gesture) for d in fresh(decisions, now) for e in d.events]
    return events, [(e.edge, e.gesture) for d in fresh.end() for e in d.events]


def steady(gesture, seconds):
    return [(0.05, [gesture], 0.02)] * round(seconds * 20)


def test_silence_ends_a_gesture_and_it_must_be_made_anew():
    steps = steady("a", 1) + [(0.05, [], 0)] * 10
    assert passed(steps) == ([("start", "a"), ("end", "a")], [])
    assert passed(steps + steady("a", 3)) == passed(steps)
    assert passed(steps + steady("rest", 1) + steady("b", 1))[0][-1] == ("start", "b")


def test_neither_old_signal_nor_a_backlog_that_looks_new_gives_a_gesture():
    backlog = ["rest", "a", "a", "rest"]
    for late in ([(0.05, backlog, 2.0)], [(2.0, backlog, 0.0)], [(2.0, [], 0), (0.01, backlog, 0)]):
        assert passed(steady("rest", 1) + late + steady("rest", 1)) == ([], [])


@given(
    st.lists(
        st.tuples(
            st.sampled_from([0.05, 0.3, 1]),
            st.lists(st.sampled_from(["rest", "a", "b"]), max_size=3),
            st.sampled_from([0, 0, 0, 1]),
        )
    )
)
def test_every_start_has_its_end(steps):
    events = sum(passed(steps), [])  # noqa: RUF017
    assert events == [(edge, name) for _, name in events[::2] for edge in ("start", "end")]


def test_listening_to_a_replay_that_stops_in_mid_gesture(model, tmp_path):
    file = write_csv(tmp_path / "r.csv", performed().cut(0, 3100))
    events = list(listen(model, f"replay:{file}"))
    assert [(e.edge, e.gesture) for e in events] == [
        (e, g) for g in GESTURES for e in ("start", "end")
    ]
    assert np.allclose([e.time for e in events[::2]], [2, 6, 10, 14], atol=0.7)


def test_a_gesture_held_through_a_short_break_starts_only_once(model):
    samples, live, fresh, edges = (
        performed(("fist",), hold=6).samples,
        Recogniser(model),
        StaleSignalFilter(),
        [],
    )
    for i in range(0, len(samples), 10):
        decisions = live.feed(Chunk(samples[i : i + 10], i / 200, after_gap=i == 1000))
        edges += [event.edge for decision in fresh(decisions, i / 200) for event in decision.events]
    assert edges == ["start", "end"]


def test_a_model_with_no_rest_is_refused(rounds):
    restless = train([r.with_spans(s for s in r.spans if s.label != "rest") for r in rounds])
    with pytest.raises(FlexbeatError, match="no rest class"):
        next(listen(restless, "sim"))
