import pytest

from calibration.profiles.plays import SONGS
from calibration.profiles.store import local_now
from game.activities.base.player_fit import PlayerFit
from game.activities.base.playthrough import PlayState, Playthrough
from game.activities.rhythm.arranging import arrange
from game.activities.rhythm.chart import chart_from_cues
from game.activities.rhythm.levels import load_level
from game.activities.rhythm.rules import Judge
from game.session.live_stream import LiveStream
from gestures.clock import ManualClock
from gestures.sources.replay import ReplaySource
from gestures.sources.simulator.player import Skill
from tests.support.simulation import GESTURES, performed, simulator

CHART = arrange(load_level("4"), PlayerFit(GESTURES))


def begin(model, make_source, chart=CHART, waits=False):
    clock = ManualClock()
    stream = LiveStream(make_source(clock), clock)
    stream.recognise_with(model)
    playthrough = Playthrough(Judge(chart, waits=waits), stream)
    playthrough.resume()

    def run(seconds, frame=None):
        frame = frame or (0.4 if seconds >= 20 else 0.1)  # the first test shows that it is free
        for _ in range(round(seconds / frame)):
            clock.advance(frame)
            playthrough.update(stream.poll())

    return playthrough, stream, run


def test_the_frame_rate_does_not_change_the_judging(model):
    errors = []
    for frame in (0.02, 0.4):
        playthrough, _, run = begin(model, lambda clock: simulator(clock=clock))
        run(30, frame)
        errors.append([result.error for result in playthrough.rules.results.values()])
    assert len(errors[0]) == 9
    assert errors[0] == pytest.approx(errors[1])


@pytest.mark.parametrize("moment", [9.0, 10.1, 10.6])
@pytest.mark.parametrize("interruption", ["pause", "signal", "freeze"])
@pytest.mark.slow
def test_an_interruption_costs_no_note(model, interruption, moment, monkeypatch):
    playthrough, stream, run = begin(model, lambda clock: simulator(clock=clock))
    run(moment)
    if interruption == "pause":
        playthrough.pause()
        run(8)
        playthrough.resume()
    elif interruption == "signal":
        with monkeypatch.context() as patch:
            read = stream.source.read
            patch.setattr(stream.source, "read", lambda: read() and [])
            run(8)
        assert playthrough.state is PlayState.NO_SIGNAL
    else:
        run(8, frame=8)
    run(80)
    assert playthrough.state is PlayState.FINISHED
    assert (playthrough.rules.hits, playthrough.rules.strays) == (len(CHART.notes), 0)


def test_a_replay_pauses_with_the_song(model):
    recording = performed()
    chart = chart_from_cues(recording, GESTURES)
    playthrough, _, run = begin(model, lambda clock: ReplaySource(recording, clock), chart)
    run(7)
    playthrough.pause()
    run(30)
    playthrough.resume()
    run(20)
    assert (playthrough.state, playthrough.rules.hits, playthrough.rules.strays) == (
        PlayState.FINISHED,
        4,
        0,
    )


def test_notes_beyond_the_end_of_a_replay_are_not_misses(model):
    playthrough, _, run = begin(model, lambda clock: ReplaySource(performed(["rest"] * 2), clock))
    run(20)
    assert (playthrough.state, len(playthrough.rules.results)) == (PlayState.FINISHED, 2)


def test_a_pause_in_a_hold_gives_the_whole_note_again(model):
    chart = arrange(load_level("3"), PlayerFit(GESTURES))
    playthrough, _, run = begin(model, lambda clock: simulator(clock=clock), chart)
    run(chart.notes[0].time + 2)
    assert playthrough.rules.active_hold
    playthrough.pause()
    run(3)
    playthrough.resume()
    run(8)
    assert (playthrough.rules.hits, len(playthrough.rules.results)) == (1, 1)


def test_a_waiting_note_stops_the_song_until_its_gesture_is_made(model):
    playthrough, stream, run = begin(model, lambda clock: simulator(clock=clock), waits=True)
    stream.set_autoplay(False)
    run(8)
    stopped_at = playthrough.position
    stream.simulator.held = "extension"
    run(5)
    assert (playthrough.waiting, playthrough.position) == (True, pytest.approx(stopped_at))
    stream.simulator.held = CHART.notes[0].gesture
    run(2)
    assert playthrough.position > stopped_at
    assert (playthrough.rules.hits, playthrough.rules.strays) == (1, 0)


def test_a_note_does_not_wait_for_ever(model):
    playthrough, stream, run = begin(model, lambda clock: simulator(clock=clock), waits=True)
    stream.set_autoplay(False)
    run(21.5)
    assert (len(playthrough.rules.results), playthrough.rules.hits) == (1, 0)


def test_a_slow_player_is_told_apart_from_a_slow_device(model):
    found = []
    for reaction in (0.2, 3.4):  # a note seen coming is met a quarter of this late
        skill = Skill(reaction=reaction, slips=0)
        playthrough, _, run = begin(model, lambda clock, s=skill: simulator(1, s, clock))
        run(40)
        found.append(playthrough.summary(SONGS, local_now()))
    quick, slow = (play.measures for play in found)
    assert slow["lateness"] - quick["lateness"] == pytest.approx(0.8, abs=0.05)
    assert quick["lateness"] == pytest.approx(0.05, abs=0.08)
    assert slow["device_delay"] == pytest.approx(quick["device_delay"], abs=0.04)
    assert found[1].hits < 3  # too late to hit, yet measured


def test_repetitions_are_moves_made_not_notes_shown(model):
    playthrough, stream, run = begin(model, lambda clock: simulator(clock=clock))
    stream.set_autoplay(False)
    run(12)
    assert playthrough.summary(SONGS, local_now()).repetitions == 0 < len(playthrough.rules.results)
    for gesture, seconds in (("fist", 6), (None, 1), ("fist", 1), (None, 1), ("open", 1)):
        stream.simulator.held = gesture
        run(seconds)
    play = playthrough.summary(SONGS, local_now())
    assert (play.repetitions, play.gestures["fist"].repetitions, play.completed) == (3, 2, False)


@pytest.mark.parametrize("speed", [0.985, 1.015])
def test_cues_keep_to_music_that_runs_off_the_clock(model, speed):
    playthrough, stream, run = begin(model, lambda clock: simulator(clock=clock))
    while playthrough.state is PlayState.PLAYING:
        run(0.1)
        playthrough.follow_music(speed * stream.clock())
    assert abs(playthrough.position - stream.clock()) > 0.8
    assert (playthrough.rules.hits, playthrough.rules.strays) == (len(CHART.notes), 0)
    (recording,) = playthrough.recordings
    labelled = [span.start / recording.rate for span in recording.spans if span.label != "rest"]
    assert labelled == pytest.approx([note.time / speed for note in CHART.notes], abs=0.06)
