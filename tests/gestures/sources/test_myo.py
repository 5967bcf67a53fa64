"""The Myo source, through bleak's real Linux backend."""

import asyncio
import csv
import threading
import time
from contextlib import closing, suppress
from itertools import islice
from pathlib import Path

import numpy as np
import pytest
from bleak import BleakClient
from hypothesis import given
from hypothesis import strategies as st

from gestures import listen
from gestures.errors import SourceError
from gestures.sources.base import State
from gestures.sources.myo import protocol
from gestures.sources.myo.scan import scan
from gestures.sources.myo.source import MyoSource
from tests.support import virtual_myo
from tests.support.programs import collect, flexbeat, streaming, wait_for


def test_a_packet_is_two_signed_samples_earlier_first():
    samples = protocol.parse_emg(bytes([1, 2, 3, 4, 5, 6, 7, 0x80, 0xFF, 0, 0, 0, 0, 0, 0, 0x7F]))
    assert samples.tolist() == [[1, 2, 3, 4, 5, 6, 7, -128], [-1, 0, 0, 0, 0, 0, 0, 127]]


@given(st.binary(max_size=40))
def test_only_sixteen_bytes_are_a_packet(payload):
    if len(payload) == 16:
        assert protocol.parse_emg(payload).astype(np.int8).tobytes() == payload
    else:
        with pytest.raises(protocol.PayloadError):
            protocol.parse_emg(payload)


def test_payloads_of_a_real_armband(data):
    with (data("myo_payloads.csv") / "myo_payloads.csv").open() as file:
        rows = [(row["kind"], bytes.fromhex(row["hex"])) for row in csv.DictReader(file)]
    emg = [protocol.parse_emg(payload) for kind, payload in rows if kind == "emg"]
    assert emg[0].tolist() == [[9, 13, 1, -2, -2, -2, -6, 2], [6, -23, -4, -3, -4, -2, 5, 2]]
    assert protocol.parse_firmware(dict(rows)["firmware"]) == (1, 5, 1970)
    with pytest.raises(protocol.PayloadError):
        protocol.parse_emg(dict(rows)["emg_envelope"])


def test_scan_lists_armbands_by_service_and_nearest_first(bluez):
    bluez.add("D0:00:00:00:00:01", name="Renamed", strength=-80)
    bluez.add("D0:00:00:00:00:02", strength=-40)
    bluez.add("D0:00:00:00:00:03", name="Myo").advertised = [virtual_myo.standard("180f")]
    assert [(a.address[-2:], a.name) for a in scan(1).result()] == [
        ("02", "Myo"),
        ("01", "Renamed"),
    ]
    assert flexbeat("devices").stdout.startswith("myo:D0:00:00:00:00:02")


def test_every_sample_arrives_in_order_and_the_armband_is_left_as_found(bluez):
    myo = bluez.add()
    with MyoSource() as source:
        chunks = collect(source, 500)  # longer than the armband stays awake unasked
        assert source.status.battery == 83
        assert myo.subscribed >= set(virtual_myo.EMG)
    received = np.concatenate([chunk.samples for chunk in chunks])
    assert np.array_equal(received, np.concatenate(myo.sent)[: len(received)])
    assert not any(chunk.after_gap for chunk in chunks)
    assert myo.commands == ["090101", "0103020100", "0103000000", "090100"]
    assert (myo.connections, myo.connected, myo.refused) == (1, False, [])


def test_battery_follows_and_malformed_packets_are_skipped(bluez):
    myo = bluez.add()
    with MyoSource() as source:
        streaming(source)
        bluez.notify(myo, virtual_myo.EMG[0], b"\x01\x02\x03")
        bluez.notify(myo, virtual_myo.BATTERY, bytes([9]))
        source.buzz()
        wait_for(lambda: source.status.battery == 9 and "030101" in myo.commands)
        assert source.malformed_packets == 1
        assert source.status.state is State.STREAMING


def test_streams_without_a_battery_service(bluez):
    del bluez.add().gatt[virtual_myo.standard("180f")]
    with MyoSource() as source:
        streaming(source)
        assert source.status.battery is None


def test_reconnects_to_the_same_armband_only(bluez):
    myo = bluez.add("D0:00:00:00:00:01")
    with MyoSource() as source:
        streaming(source)
        other = bluez.add("D0:00:00:00:00:02", strength=-20)
        myo.in_range = False
        wait_for(lambda: "No armband answered" in source.status.advice)
        assert source.status.state is State.RECONNECTING
        source.read()
        myo.in_range = True
        assert collect(source, 2)[0].after_gap
        assert myo.never_sleep
    assert other.connections == 0


def test_the_watchdog_reconnects_a_silent_link(bluez):
    myo = bluez.add()
    with MyoSource(myo.address.lower()) as source:
        streaming(source)
        myo.stalled = True
        wait_for(lambda: myo.connections == 2)
        source.read()
        assert collect(source, 20)


@pytest.mark.slow
def test_a_hundred_dropped_links_leak_nothing(bluez, monkeypatch):
    def held():
        return len(list(Path("/proc/self/fd").iterdir())), threading.active_count()

    monkeypatch.setattr("gestures.sources.device.RETRY_SECONDS", 0)
    myo = bluez.add()
    with MyoSource() as source:
        streaming(source)
        before = held()
        for count in range(2, 102):
            bluez.drop_link(myo)
            wait_for(lambda count=count: myo.connections >= count and myo.emg_mode)
        streaming(source)
        assert all(now <= then for now, then in zip(held(), before, strict=True))


@pytest.mark.slow
def test_bluez_dies_and_comes_back(bluez):
    myo = bluez.add()
    with MyoSource() as source:
        streaming(source)
        for _ in range(2):
            bluez.die()
            wait_for(lambda: "Bluetooth is not running" in source.status.advice)
            source.read()
            bluez.revive()
            assert collect(source, 20)[0].after_gap
            assert myo.never_sleep


def test_a_low_rate_is_told_and_the_stream_goes_on(bluez, monkeypatch):
    monkeypatch.setattr("gestures.sources.device._MEASURED_SECONDS", 1)
    bluez.add().loss = 0.5
    with MyoSource() as source:
        wait_for(lambda: "of 200 samples a second" in source.status.advice)
        assert source.status.state is State.STREAMING


@pytest.mark.slow
def test_gestures_survive_loss_swaps_and_malformed_packets_but_not_a_stalled_program(bluez, model):
    myo = bluez.add()
    myo.loss = myo.swaps = myo.malformed = 0.1
    events = listen(model)

    def wear(*gestures):
        """Once the armband streams, each in turn for a second."""
        wait_for(lambda: myo.emg_mode)
        for i, gesture in enumerate(gestures):
            start = time.perf_counter() + 1 + 2 * i
            myo.wearer.cue(gesture, start, start + 1, (), foreseen=False)

    with closing(events):
        threading.Thread(target=wear, args=["fist"] * 9).start()
        assert [(e.edge, e.gesture) for e in islice(events, 2)] == [
            ("start", "fist"),
            ("end", "fist"),
        ]
        myo.wearer.forget_cues()
        wear("open")
        time.sleep(3)  # the program stalls, and that gesture waits in the queue
        wear(*["flexion"] * 9)
        assert next(events).gesture == "flexion"
    assert not myo.connected


@pytest.mark.parametrize(
    ("sent", "named"), [("0000080012000200", "0.8.18"), ("0100000003000200", "1.0.3")]
)
def test_old_firmware_is_refused(bluez, sent, named):
    myo = bluez.add(firmware=sent)
    with MyoSource() as source:
        wait_for(lambda: source.status.state is State.FAILED)
        assert named in source.status.advice
    assert myo.commands == []


def test_an_armband_that_a_killed_program_left_connected_is_found(bluez, monkeypatch):
    monkeypatch.setattr("gestures.sources.myo.source._SEARCH_SECONDS", 0.5)
    myo = bluez.add()
    bluez.leave_connected(myo)
    assert [each.address for each in scan(0.3).result()] == [myo.address]
    with MyoSource() as source:
        collect(source, 20)
    assert (myo.connections, myo.connected) == (1, False)


def test_a_blocked_radio_is_never_asked(bluez, monkeypatch):
    monkeypatch.setenv("FLEXBEAT_BLOCK", "bluetooth")
    myo = bluez.add()
    with pytest.raises(SourceError, match="blocked"):
        scan(0.1).result()
    with MyoSource() as source:
        wait_for(lambda: source.status.state is State.FAILED)
    assert myo.connections == 0


def test_bluetooth_switched_off_and_on_again(bluez):
    bluez.add()
    bluez.power(False)
    with MyoSource() as source:
        wait_for(lambda: "switched off" in source.status.advice)
        bluez.power(True)
        streaming(source)


def test_no_system_bus_is_explained(bluez, monkeypatch, tmp_path):
    monkeypatch.setenv("DBUS_SYSTEM_BUS_ADDRESS", f"unix:path={tmp_path}/no-bus")
    assert "Bluetooth is not running" in flexbeat("devices", fails=True).stderr
    with pytest.raises(SourceError, match="Bluetooth is not running"):
        scan(0.1).result()


def test_a_stop_that_comes_with_a_reply_still_lets_the_armband_go(bluez, monkeypatch):
    """Python 3.11's `wait_for`, which libraries use, then gives the reply and drops the cancel."""
    write, is_waiting = BleakClient.write_gatt_char, threading.Event()

    async def write_and_lose_a_cancel(client, uuid, command, response):
        await write(client, uuid, command, response)
        if command == protocol.STREAM:
            is_waiting.set()
            with suppress(asyncio.CancelledError):
                await asyncio.sleep(60)

    monkeypatch.setattr(BleakClient, "write_gatt_char", write_and_lose_a_cancel)
    myo = bluez.add()
    with MyoSource():
        wait_for(is_waiting.is_set)
    assert (myo.connected, myo.commands[-2:]) == (False, ["0103000000", "090100"])
