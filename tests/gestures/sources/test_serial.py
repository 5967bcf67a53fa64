"""Sensors on a board, through pyserial and a pty."""

import json

import numpy as np
import pytest

from benchmarks.datasets import DataFolder
from benchmarks.moves import as_envelope
from benchmarks.sensors import USUAL
from game.cli.launch import spec_or_usual
from gestures import FlexbeatError, open_source
from gestures.signal.sensor import Sensor
from gestures.sources.arduino.probe import BoardPort
from gestures.sources.arduino.source import SerialSource, SerialSpec
from gestures.sources.base import State
from gestures.sources.discovery import search
from gestures.sources.ports import Port
from tests.support.programs import collect, flexbeat, streaming, wait_for
from tests.support.simulation import as_sensors, performed


def known(port, channels=2, rate=200.0, is_envelope=True):
    return SerialSource(SerialSpec.parse(port), channels, rate, is_envelope)


@pytest.mark.slow
def test_a_real_recording_arrives_as_it_was_sent_at_a_baud_rate_that_is_found(board, data):
    recording = DataFolder(data("myo_readings")).myo_visit("12345", 1)[1]
    sent = USUAL(as_envelope(recording, (0, 4))).samples

    def spell(row):
        return b"flexor:%d\textensor:%d\n" % tuple(row)

    with open_source(f"serial:{board(sent, baud=9600, spell=spell).port},rate=200") as source:
        received = np.concatenate([chunk.samples for chunk in collect(source, 200)])
    assert source.sensor == Sensor("serial", 2, 200, is_envelope=True, is_ring=False)
    assert received.astype(float).tobytes() in np.tile(sent, (2, 1)).tobytes()


def test_it_comes_back_after_being_unplugged_also_on_another_port(board, monkeypatch):
    arduino = board(as_sensors(performed()).samples)
    monkeypatch.setattr(
        "gestures.sources.arduino.source.board_ports",
        lambda: [Port(arduino.port, identity="1:2:A")],
    )
    with known(arduino.port) as source:
        collect(source, 20)
        arduino.unplug()
        wait_for(lambda: "Plug" in source.status.advice)
        assert source.status.state is State.RECONNECTING
        source.read()
        arduino.port += "1"
        arduino.plug_in()
        assert collect(source, 20)[0].after_gap
        assert source.spec == f"serial:{arduino.port}"


@pytest.mark.slow
def test_nonsense_and_silence_in_mid_stream_are_told_and_survived(board):
    arduino = board(as_sensors(performed()).samples)
    spell = arduino.spell
    with known(arduino.port) as source:
        for line, words in ((b"ovf\r\n", "no longer sends its numbers"), (b"", "stopped sending")):
            streaming(source)
            arduino.spell = lambda _, line=line: line
            wait_for(lambda words=words: words in source.status.advice)
            arduino.spell = spell
        streaming(source)
        assert source.malformed_packets > 100
        arduino.spell = lambda row: spell([*row, row[0]])
        wait_for(lambda: "now sends 3 sensor(s), not 2" in source.status.advice)


@pytest.mark.slow
def test_the_commands_measure_record_and_explain(board, tmp_path):
    arduino = board(performed().samples[:, :3] * 4 + 512, rate=500)
    spec = f"serial:{arduino.port}"
    assert spec in flexbeat("devices").stdout
    flexbeat(
        "record",
        "--headless",
        "--seconds",
        2,
        "--source",
        f"{spec},channels=1+3",
        "--out",
        tmp_path / "r.csv",
    )
    found = json.loads(flexbeat("inspect", tmp_path / "r.csv", "--json").stdout)
    assert (found["channels"], "envelope" in found) == (2, False)
    assert found["rate"] == pytest.approx(500, rel=0.1)
    arduino.unplug()
    assert (
        "There is no port" in flexbeat("record", "--headless", "--source", spec, fails=True).stderr
    )
    arduino.rate = 10
    arduino.plug_in()
    assert (
        "samples a second, and Flexbeat needs 50"
        in flexbeat("doctor", "--source", spec, fails=True).stdout
    )


@pytest.mark.slow
def test_record_takes_one_sensor_from_a_plot_and_names_commands(board, tmp_path):
    arduino = board(as_sensors(performed()).samples, spell=lambda row: b"0 1023 %d\n" % row[0])
    command = ["record", "--headless", "--seconds", 1, "--source", f"serial:{arduino.port}"]
    assert "1 channel\n" in flexbeat(*command, "--out", tmp_path / "plot.csv").stdout
    arduino.signal, arduino.spell = lambda n, _: n // 50 % 2, lambda value: b"%d\n" % value
    assert "only 0 and 1" in flexbeat(*command, "--out", tmp_path / "commands.csv").stderr


@pytest.mark.slow
def test_a_remembered_board_keeps_its_channels_and_is_brought_to_its_rate(board):
    arduino = board(as_sensors(performed()).samples, spell=lambda row: b"0 1023 %d\n" % row[0])
    with known(arduino.port, channels=3, rate=140.0) as source:
        assert collect(source, 1)[0].samples.shape[1] == 3
        assert source.status.is_resampled


def test_dtr_is_released_before_rts(monkeypatch):
    class Serial:
        def __init__(self, *arguments, **options):
            pass

        def __setattr__(self, line, level):
            changes.append((line, level))

    changes = []
    monkeypatch.setattr("serial.Serial", Serial)
    BoardPort("COM3", 9600).release_lines()
    assert changes == [("dtr", False), ("rts", False)]


def test_a_sketch_with_no_timer_is_the_same_sensor_at_a_slightly_other_rate():
    source, earlier = known("COM3", rate=171.0), Sensor("serial", 2, 205.0, True)
    source.keep_rate_of(earlier)
    assert source.sensor.key == earlier.key
    for other in (
        Sensor("serial", 2, 500.0, True),
        Sensor("serial", 2, 205.0, False),
        Sensor("lsl", 2, 205.0, True),
    ):
        assert not source.could_be(other)


@pytest.mark.parametrize(
    ("spec", "message"),
    [
        ("serial", "No board is plugged in"),
        ("serial:COM3,speed=1", "no option speed.*baud, rate"),
        ("serial:COM3,baud=fast", "baud=fast will not do"),
        ("serial:COM3,rate=nan", "from 50 to 20000"),
        ("serial:COM3,signal=both", "raw, envelope"),
        ("serial:COM3,channels=0-2", "Count from 1"),
        ("serial:COM3,mains=55", "50, 60"),
        (f"serial:{__file__}", "cannot be opened as a board"),
    ],
)
def test_mistakes_are_explained(spec, message):
    with pytest.raises(FlexbeatError, match=message):
        open_source(spec)


def test_ports_that_cannot_be_listed_do_not_hide_bluetooth(bluez, monkeypatch):
    monkeypatch.delenv("FLEXBEAT_DONGLES")
    monkeypatch.delenv("FLEXBEAT_PORTS")
    monkeypatch.setattr("serial.tools.list_ports.comports", lambda: 1 / 0)
    myo, result = bluez.add(), search(0.5)
    assert [each.address for each in result.found] == [myo.address]
    assert "cannot be listed" in result.problems["USB"]
    assert spec_or_usual(None) == "myo"
