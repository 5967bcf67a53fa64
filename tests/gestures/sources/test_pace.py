"""A live source whose samples come at another rate than it states, or in bursts."""

from contextlib import closing

import numpy as np
import pytest

from calibration.procedure.recorder import Recorder
from game.record.file_recorder import FileRecorder
from game.session.live_stream import LiveStream
from gestures import read_recording
from gestures.clock import ManualClock
from gestures.signal.sensor import Sensor
from gestures.sources.amplifier import Amplifier
from gestures.sources.arduino.source import SerialSource, SerialSpec


class Stream(Amplifier):
    kind, channels, rate = "lsl", 1, 200.0

    def _stream(self):
        pass


def board(clock, rate, is_envelope=True):
    return SerialSource(SerialSpec.parse("COM3"), 1, rate, is_envelope, clock)


def send(source, clock, rate, seconds, *, every=0.02, late=0.0, signal=lambda t: t, seed=0):
    """Each sample is by default its own time. It yields after each packet."""
    rng, began, sent = np.random.default_rng(seed), clock(), 0
    for due in np.arange(1, round(seconds / every) + 1) * every:
        clock.advance(max(0.0, began + due + late * rng.exponential() - clock()))
        if (count := int(due * rate + 1e-6)) > sent:
            source._take(signal(began + np.arange(sent + 1, count + 1)[:, None] / rate))
            sent = count
        yield


def received(source, packets):
    return np.concatenate([c.samples[:, 0] for _ in packets for c in source.read()])


@pytest.mark.parametrize("later", [150, 108, 70])
def test_a_board_that_changes_its_rate_is_saved_in_true_time_and_that_is_told(later, tmp_path):
    clock = ManualClock()
    stream = LiveStream(board(clock, 100.0), clock)
    with closing(FileRecorder(tmp_path / "r.csv", stream, None)) as recorder:
        for rate, seconds in ((100, 20), (later, 12)):
            for _ in send(stream.source, clock, rate, seconds, late=0.003):
                recorder.take(stream.poll(), "")
    saved = read_recording(tmp_path / "r.csv")
    assert (saved.rate, saved.seconds) == (100, pytest.approx(32, abs=0.6))
    assert saved.samples[-1, 0] - saved.samples[-1001, 0] == pytest.approx(10, abs=0.1)
    assert any("the sensor's rate was about" in each for each in recorder.warnings)


def test_a_board_that_goes_by_its_calibrations_rate_is_learnt_from_in_true_time():
    clock = ManualClock()
    source = board(clock, 160.0)
    source.keep_rate_of(Sensor("serial", 1, 200.0, is_envelope=True))
    recorder = Recorder(source.sensor)
    for _ in send(source, clock, 160, 10):
        for chunk in source.read():
            recorder.add(chunk)
            assert chunk.time == pytest.approx(chunk.samples[-1, 0], abs=0.02)
    assert recorder.recording([]).seconds == pytest.approx(10, abs=0.02)
    assert source.status.advice == ""


@pytest.mark.parametrize("true_rate", [125, 250, 1000])
def test_a_stream_that_states_a_wrong_rate_comes_at_the_stated_one_without_its_hum(true_rate):
    clock = ManualClock()
    source = Stream(clock, "both")

    def hum(times):
        return 100 * np.sin(2 * np.pi * 50 * times)

    received(source, send(source, clock, true_rate, 6, signal=hum))
    samples = received(source, send(source, clock, true_rate, 5, signal=hum))
    assert len(samples) == pytest.approx(1000, abs=10)
    assert samples.std() < 7


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(("every", "late"), [(0.01, 0.01), (0.1, 0.01), (0.48, 0.005)])
def test_a_steady_stream_passes_untouched_through_drift_delay_stalls_and_loss(every, late, seed):
    clock, rng = ManualClock(), np.random.default_rng(seed)
    source, rate = Stream(clock, "off"), rng.uniform(197, 203)
    for _ in range(4):
        count = 0
        for step, _ in enumerate(
            send(source, clock, rate, 9.6, every=every, late=late, seed=rng.integers(99))
        ):
            count += sum(len(chunk.samples) for chunk in source.read())
            if step == 10:
                clock.advance(rng.uniform(0, 1.2))  # a stall, and then its backlog
        assert count == int(9.6 * rate + 1e-6)
        clock.advance(rng.uniform(0, 1))  # these samples are lost


def test_bursts_are_told_with_their_cure_until_they_end_and_one_stall_is_not():
    clock = ManualClock()
    source = board(clock, 250.0)
    for every, seconds, is_told in (
        (0.02, 2, False),
        (1, 1, False),
        (0.48, 2, True),
        (0.3, 6, False),
    ):
        received(source, send(source, clock, 250, seconds, every=every))
        assert ("Latency Timer" in source.status.advice) == source.status.is_bursty == is_told


def test_a_recording_names_a_channel_that_never_changed(tmp_path):
    clock = ManualClock()
    stream = LiveStream(board(clock, 100.0), clock)
    with closing(FileRecorder(tmp_path / "r.csv", stream, None)) as recorder:
        for _ in send(stream.source, clock, 100, 2, signal=np.zeros_like):
            recorder.take(stream.poll(), "")
    assert recorder.warnings == ["Channel 1 never changed, so it holds no muscle's signal."]
