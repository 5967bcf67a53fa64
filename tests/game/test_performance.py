import pytest

from game.link import Link
from game.performance import Performance, Stage
from game.rules.chart import chart_from_cues
from game.rules.levels import load_level
from gestures.clock import ManualClock
from gestures.sources.replay import ReplaySource
from tests.support.simulation import GESTURES, performed, simulator

CHART = load_level("1").chart(GESTURES)


def begin(model, make_source, chart=CHART):
    clock = ManualClock()
    link = Link(make_source(clock), clock)
    link.recognise_with(model)
    performance = Performance(chart, link)
    performance.resume()

    def run(seconds, frame=0.05):
        for _ in range(round(seconds / frame)):
            clock.advance(frame)
            performance.update(link.poll())

    return performance, link, run


def test_the_frame_rate_does_not_change_the_judging(model):
    errors = []
    for frame in (0.02, 0.4):
        performance, _, run = begin(model, lambda clock: simulator(clock=clock))
        run(30, frame)
        errors.append([result.error for result in performance.judge.results.values()])
    assert len(errors[0]) == 9
    assert errors[0] == pytest.approx(errors[1])


@pytest.mark.parametrize("moment", [9.0, 10.1, 10.6])
@pytest.mark.parametrize("interruption", ["pause", "signal", "freeze"])
def test_an_interruption_costs_no_note(model, interruption, moment, monkeypatch):
    performance, link, run = begin(model, lambda clock: simulator(clock=clock))
    run(moment)
    if interruption == "pause":
        performance.pause()
        run(8)
        performance.resume()
    elif interruption == "signal":
        with monkeypatch.context() as patch:
            read = link.source.read
            patch.setattr(link.source, "read", lambda: read() and [])
            run(8)
        assert performance.stage is Stage.NO_SIGNAL
    else:
        run(8, frame=8)
    run(80)
    assert performance.stage is Stage.FINISHED
    assert (performance.judge.hits, performance.judge.strays) == (len(CHART.notes), 0)


def test_a_replay_pauses_with_the_song(model):
    recording = performed()
    chart = chart_from_cues(recording, GESTURES)
    performance, _, run = begin(model, lambda clock: ReplaySource(recording, clock), chart)
    run(7)
    performance.pause()
    run(30)
    performance.resume()
    run(20)
    assert (performance.stage, performance.judge.hits, performance.judge.strays) == (
        Stage.FINISHED,
        4,
        0,
    )


def test_notes_beyond_the_end_of_a_replay_are_not_misses(model):
    performance, _, run = begin(model, lambda clock: ReplaySource(performed(["rest"] * 2), clock))
    run(20)
    assert (performance.stage, len(performance.judge.results)) == (Stage.FINISHED, 2)
