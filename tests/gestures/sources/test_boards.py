"""BrainFlow and MindRove, through their own synthetic and playback boards. No other is started."""

import sys
from importlib import import_module

import numpy as np
import pytest

from gestures import FlexbeatError, open_source
from gestures.io import children
from gestures.signal.sensor import Sensor
from gestures.sources.base import State
from gestures.sources.boards.catalogue import BOARDS, board_named
from gestures.sources.boards.library import board_id, describe
from gestures.sources.boards.source import explained
from gestures.sources.device import LinkError
from tests.support.programs import collect, streaming, wait_for
from tests.support.simulation import performed


@pytest.mark.parametrize(
    ("library", "name", "number", "rows", "rate"),
    [
        ("brainflow", "Cyton", 0, range(1, 9), 250),
        ("brainflow", "CYTON_DAISY_BOARD", 2, range(1, 17), 125),
        ("brainflow", "1", 1, range(1, 5), 200),
        ("brainflow", "ganglion-native", 46, range(1, 5), 200),
        ("brainflow", "gForce", 16, range(1, 9), 500),
        ("brainflow", "gforce_dual", 19, range(1, 3), 500),
        ("mindrove", "wifi", 0, range(8), 500),
    ],
)
def test_the_makers_channels_and_rates(library, name, number, rows, rate):
    name, found = board_id(library, name)
    description = describe(library, name, found)
    assert (found, description.rows, description.rate) == (number, list(rows), rate)
    assert board_named(library, name) in BOARDS


@pytest.mark.parametrize(("library", "master"), [("brainflow", "cyton"), ("mindrove", "wifi")])
def test_a_played_back_file_gives_its_muscle_rows_and_no_others(library, master, tmp_path):
    shim = import_module(f"{library}.board_shim").BoardShim
    layout = shim.get_board_descr(board_id(library, master)[1])
    sent = performed(gap=8).samples
    table = np.full((len(sent), layout["num_rows"]), 7777.0)
    table[:, layout["emg_channels"]] = sent
    table[:, layout["timestamp_channel"]] = 1.7e9 + np.arange(len(sent)) / layout["sampling_rate"]
    np.savetxt(file := tmp_path / "a file.csv", table, "%.6f", "\t")
    with open_source(f"{library}:playback,file={file},master_board={master},mains=off") as source:
        received = np.concatenate([chunk.samples for chunk in collect(source, 150)])
    assert np.array_equal(received, sent[: len(received)])
    assert source.sensor.is_ring == (library == "mindrove")
    assert source.origin == "replay"


@pytest.mark.parametrize(
    ("spec", "origin"),
    [
        ("brainflow:synthetic", "sim"),
        ("mindrove:synthetic", "sim"),
        ("brainflow:cyton", "brainflow"),
        ("mindrove", "mindrove"),
    ],
)
def test_made_up_signal_is_filed_as_simulated(spec, origin):
    assert open_source(spec).origin == origin


def test_a_library_that_dies_costs_only_a_gap(monkeypatch):
    started = []
    monkeypatch.setattr(
        "gestures.sources.boards.source.Child",
        lambda module: started.append(children.Child(module)) or started[-1],
    )
    source = open_source("brainflow:synthetic,channels=1-2")
    assert (source.channels, started) == (2, [])
    with source:
        collect(source, 10)
        started[0].kill()
        wait_for(lambda: any(chunk.after_gap for chunk in source.read()))
    assert [child.process.poll() is None for child in started] == [False, False]


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux, for a pty")
def test_brainflow_sets_a_cyton_up_for_muscles_and_its_bursts_are_told(monkeypatch):
    from tests.support.virtual_cyton import VirtualCyton

    monkeypatch.setenv("FLEXBEAT_BLOCK", "bluetooth")
    with (
        VirtualCyton(burst_seconds=0.48) as cyton,
        open_source(f"brainflow:cyton,serial_port={cyton.port},channels=2+8") as source,
    ):
        assert np.sign(collect(source, 1)[0].samples[0]).tolist() == [1, 1]
        wait_for(lambda: "Latency Timer to 1 ms" in source.status.advice)
    assert [number for number, each in cyton.inputs.items() if each.is_on] == [2, 8]
    assert not any(each.shares_reference for each in cyton.inputs.values())


def test_a_calibration_with_a_shared_reference_serves_only_that_set_up():
    earlier = Sensor.from_key("brainflow:cyton, 2 channels at 250 Hz")
    assert not open_source("brainflow:cyton,channels=1-2").could_be(earlier)
    assert open_source("brainflow:cyton,channels=1-2,reference=shared").could_be(earlier)


@pytest.fixture
def asked_of_library(monkeypatch, tmp_path):
    """`asked_of_library(spec)` connects to a stand-in, lets go, and gives what it was asked."""
    monkeypatch.setenv("FLEXBEAT_BLOCK", "bluetooth")

    def ask(spec, release_seconds=0):
        log = tmp_path / "log"
        command = [sys.executable, "-m", "tests.support.stand_in_library"]
        monkeypatch.setattr(
            children, "child_command", lambda _: [*command, log, str(release_seconds)]
        )
        with open_source(spec) as source:
            streaming(source)
        return log.read_text().split()

    return ask


@pytest.mark.slow
def test_a_ganglions_firmware_is_found_and_it_is_given_time_to_disconnect(asked_of_library):
    assert asked_of_library("brainflow:ganglion_native", 2.5) == ["fw:auto", "released"]
    assert asked_of_library("brainflow:ganglion,serial_port=x")[0] == "fw:auto"
    assert asked_of_library("brainflow:ganglion_native,other_info=fw:2")[0] == "fw:2"


@pytest.mark.slow
def test_a_daisys_inputs_are_set_too_unless_the_reference_is_shared(asked_of_library):
    asked = "".join(asked_of_library("brainflow:cyton_daisy,serial_port=x,channels=16"))
    assert (asked.count("161000X"), asked.endswith("xI060100Xreleased")) == (15, True)
    assert asked_of_library("brainflow:cyton,serial_port=x,reference=shared") == ["released"]


def test_a_silent_mindrove_gets_the_firewall_named():
    assert "firewall" in str(explained(board_named("mindrove", "mindrove_wifi"), "SYNC_TIMEOUT"))


def test_a_real_board_can_be_blocked():
    with open_source("brainflow:cyton,serial_port=no-such-port") as source:
        wait_for(lambda: source.status.state is State.FAILED)
        assert "FLEXBEAT_BLOCK" in source.status.advice


def test_the_librarys_own_refusal_of_a_port_is_explained(monkeypatch, tmp_path):
    monkeypatch.setenv("FLEXBEAT_BLOCK", "bluetooth")
    with open_source(f"brainflow:cyton,serial_port={tmp_path / 'no-port'}") as source:
        wait_for(lambda: "dongle cannot be opened" in source.status.advice)


@pytest.mark.parametrize(
    ("library", "title"), [("brainflow", "BrainFlow"), ("mindrove", "MindRove")]
)
def test_every_exit_code_has_advice_and_only_lasting_ones_end_the_trying(library, title):
    module, cyton = import_module(f"{library}.exit_codes"), board_named("brainflow", "cyton")
    error, codes = getattr(module, f"{title}Error"), getattr(module, f"{title}ExitCodes")
    told = {code.name: explained(cyton, str(error("failed", code))) for code in codes}
    lasting = {name for name, each in told.items() if not isinstance(each, LinkError)}
    assert lasting == {"INVALID_ARGUMENTS_ERROR", "UNSUPPORTED_BOARD_ERROR"}
    assert sum("dongle cannot be opened" in str(each) for each in told.values()) == 3
    assert "GPIO 6" in str(told["BOARD_NOT_READY_ERROR"])


@pytest.mark.parametrize(
    ("spec", "message"),
    [
        ("brainflow", "no board ''.*cyton"),
        ("brainflow:myo", "no board 'myo'"),
        ("brainflow:muse_2", "no muscle channels"),
        ("brainflow:cyton,port=COM3", "no option port.*serial_port"),
        ("brainflow:cyton,timeout=soon", "Give a number"),
        ("brainflow:ganglion,channels=5", "from 1 to 4"),
        ("brainflow:cyton,reference=ear", "own, shared"),
        ("brainflow:ganglion,reference=shared", "Only a Cyton"),
        ("brainflow:playback,file=x", "needs the option master_board"),
        ("mindrove:playback,file=x,master_board=wifi", "no file x"),
    ],
)
def test_mistakes_are_explained(spec, message):
    with pytest.raises(FlexbeatError, match=message):
        open_source(spec)


def test_gforce_says_that_it_needs_windows(monkeypatch):
    open_source("brainflow:synthetic")  # the library is loaded as on this system
    monkeypatch.setattr(sys, "platform", "linux")
    with pytest.raises(FlexbeatError, match="only on Windows"):
        open_source("brainflow:gforce_pro")


def test_a_missing_library_says_how_to_install_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "mindrove.board_shim", None)
    with pytest.raises(FlexbeatError, match=r"pip install .*mindrove"):
        open_source("mindrove")
