import errno
import os

import numpy as np
import pytest
import serial
import serial.tools.list_ports_common
from hypothesis import given
from hypothesis import strategies as st

from gestures import FlexbeatError, open_source
from gestures.sources.base import State
from gestures.sources.discovery import search
from gestures.sources.myo import dongle_port
from gestures.sources.myo import dongle_port as radio
from gestures.sources.ports import dongle_ports
from tests.support.programs import collect, streaming, wait_for

FRAMES = st.builds(
    dongle_port.Frame,
    st.booleans(),
    st.sampled_from([(4, 5), (6, 0)]),
    st.binary(min_size=1, max_size=60),
)


@given(st.lists(FRAMES, max_size=6), st.integers(1, 30))
def test_frames_come_out_however_the_bytes_are_cut(frames, size):
    data = b"\xff\x42" + b"".join(
        bytes([0x80 * f.is_event, len(f.payload), *f.kind]) + f.payload for f in frames
    )
    deframe = dongle_port.Deframer()
    assert [f for i in range(0, len(data), size) for f in deframe(data[i : i + size])] == frames


@given(st.binary(max_size=200))
def test_after_any_noise_the_frames_are_found_again(noise):
    packet = bytes.fromhex("80150405002b000110") + bytes(range(100, 116))
    frames = dongle_port.Deframer()(noise + packet * 8)
    assert dongle_port.parse_value(frames[-1].payload) == (0x2B, packet[9:])
    advert = dongle_port.parse_advert(noise)
    assert advert is None or not advert.is_myo


def test_every_sample_arrives_and_the_armband_is_left_as_found(dongle):
    other, myo = dongle.add("D0:00:00:00:00:01", strength=-20), dongle.add()
    with open_source(f"dongle:{dongle.port}@{myo.address.lower()}") as source:
        chunks = collect(source, 300)  # longer than the armband stays awake unasked
        source.buzz()
        assert source.status.battery == 83
    received = np.concatenate([chunk.samples for chunk in chunks])
    assert np.array_equal(received, np.concatenate(myo.sent)[: len(received)])
    assert myo.commands == ["090101", "0103020100", "030101", "0103000000", "090100"]
    wait_for(lambda: not myo.connected)  # the stand-in reads the last command on its own thread
    assert (myo.connected, myo.refused, other.connections) == (False, [], 0)


def test_it_comes_back_from_noise_silence_and_a_lost_link(dongle):
    myo = dongle.add()
    with open_source("dongle") as source:
        streaming(source)
        dongle.noise = bytes.fromhex("ff0080150405022b")
        collect(source, 100)
        myo.stalled = True
        wait_for(lambda: myo.connections == 2 and myo.emg_mode)
        myo.in_range = False
        wait_for(lambda: not myo.connected and source.status.state is State.RECONNECTING)
        source.read()
        myo.in_range = True
        assert collect(source, 2)[0].after_gap


def test_it_can_be_plugged_in_late_and_pulled_out(tmp_path):
    pytest.importorskip("tty", reason="needs a system with ptys")
    from tests.support.virtual_dongle import VirtualDongle

    dongle = VirtualDongle(tmp_path / "port")
    dongle.add()
    with open_source(f"dongle:{dongle.port}") as source:
        for _ in range(2):
            wait_for(lambda: "Plug the dongle in" in source.status.advice)
            with dongle:
                streaming(source)


def test_a_search_lists_armbands_and_names_what_holds_the_port(dongle):
    dongle.add(name="Kim's")
    dongle.add("D0:00:00:00:00:02").advertised = ["0000180f-0000-1000-8000-00805f9b34fb"]
    assert [(n.spec, n.name) for n in search(0.5).found] == [("dongle:@D0:00:00:00:00:0A", "Kim's")]
    with serial.Serial(dongle.port, exclusive=True):
        assert "Myo Connect" in search(0.1).problems[dongle.port]


@pytest.mark.skipif(os.name != "posix", reason="needs a system where a group owns the ports")
def test_a_dongle_is_known_by_its_usb_id_and_a_refusal_names_the_group(monkeypatch):
    ports = [serial.tools.list_ports_common.ListPortInfo(f"/dev/x{i}", True) for i in range(2)]
    ports[1].vid, ports[1].pid = 0x2458, 0x0001
    monkeypatch.delenv("FLEXBEAT_DONGLES")
    monkeypatch.setattr("serial.tools.list_ports.comports", lambda: ports)
    assert dongle_ports() == ["/dev/x1"]

    def refuse(*arguments, **options):
        raise serial.SerialException(errno.EACCES, "could not open port")

    monkeypatch.setattr(serial, "Serial", refuse)
    with pytest.raises(FlexbeatError, match="dialout"):
        radio.Dongle("/dev/x1")


@pytest.mark.parametrize(
    ("spec", "message"),
    [
        ("dongle:@kim", "no armband's address"),
        ("myo+myo", "each with its address"),
        ("myo:A+myo:a", "two different"),
        ("dongle:@D0:00:00:00:00:01+dongle:@D0:00:00:00:00:02", "carries one armband"),
    ],
)
def test_mistakes_are_explained(spec, message):
    with pytest.raises(FlexbeatError, match=message):
        open_source(spec)
