"""The calls made on systems that the tests cannot run, against those systems' documentation."""

import ctypes
import queue
import struct
from functools import partial
from unittest.mock import Mock

import pytest

from game.system.key_output.actions import CLICKS, KEYS
from game.system.key_output.backends import (
    macos,
    route_here,
    scan_codes,
    windows,
)
from game.system.key_output.keyboard import KeepAlive, OutputError, SetKey
from game.system.key_output.process import run_commands
from gestures.clock import ManualClock


def test_every_key_has_a_code_of_its_own_everywhere():
    media = {key: ("media", code) for key, code in macos.MEDIA_CODES.items()}
    for codes in (scan_codes.LINUX, macos.CODES | media):
        assert len({codes[key] for key in KEYS}) == len(KEYS)
    assert [scan_codes.LINUX[key] for key in "wasd/"] == [17, 30, 31, 32, 53]
    assert [macos.CODES[key] for key in "wasd5p."] == [13, 0, 1, 2, 0x17, 0x23, 0x2F]
    pad = [f"numpad-{name}" for name in ("0", "5", "8", "dot", "minus", "enter")]
    assert [scan_codes.LINUX[key] for key in pad] == [82, 76, 72, 83, 74, 96]
    assert [macos.CODES[key] for key in pad] == [0x52, 0x57, 0x5B, 0x41, 0x4E, 0x4C]


@pytest.mark.parametrize(
    ("platform", "session", "route"),
    [
        ("linux", "x11", "x11"),
        ("linux", "wayland", "uinput"),
        ("win32", "", "windows"),
        ("darwin", "", "macos"),
    ],
)
def test_the_route(monkeypatch, platform, session, route):
    monkeypatch.delenv("FLEXBEAT_OUTPUT")
    monkeypatch.setenv("XDG_SESSION_TYPE", session)
    monkeypatch.setattr("sys.platform", platform)
    assert route_here() == route


def test_windows_gets_scan_codes():
    sent = []
    output = windows.SendInput(
        Mock(SendInput=lambda n, at, size: sent.append(ctypes.string_at(at, size)))
    )
    for key, down in (("space", True), ("left", False), ("right-click", False)):
        output.set_key(key, down)
    output.move(-3, 4)
    assert {len(event) for event in sent} == {40}
    assert [struct.unpack_from("I4xHHI", e) for e in sent[:2]] == [
        (1, 0, 0x39, 8),
        (1, 0, 0x4B, 11),
    ]
    assert [struct.unpack_from("I4xiiII", e) for e in sent[2:]] == [
        (0, 0, 0, 0, 16),
        (0, -3, 4, 0, 1),
    ]


def test_windows_follows_the_layout_of_the_window_in_front():
    sent, french = [], {"a": 0x41, "1": 0x131, "@": 0x630}  # shift state, then the virtual key
    output = windows.SendInput(
        Mock(
            SendInput=lambda n, at, size: sent.append(ctypes.string_at(at, size)),
            GetForegroundWindow=Mock(return_value=5),
            GetKeyboardLayout=Mock(return_value=0x40C),
            VkKeyScanExW=Mock(side_effect=lambda code, _: french.get(chr(code), -1)),
            MapVirtualKeyExW=lambda key, *_: {0x41: 0x10, 0x31: 0x02, 0x30: 0x0B}[key],
        )
    )
    for key in "a1@ж":
        output.set_key(key, True)
        output.set_key(key, False)
    output.scroll(0, 1)
    assert [struct.unpack_from("10xHI", event) for event in sent[:-1]] == [
        *((0x10, 8), (0x10, 10), (0x2A, 8), (0x02, 8), (0x02, 10), (0x2A, 10)),
        *((0x38, 9), (0x0B, 8), (0x0B, 10), (0x38, 11), (ord("ж"), 4), (ord("ж"), 6)),
    ]
    assert struct.unpack_from("16xiI", sent[-1]) == (-120, 0x800)


def test_macos_reads_its_layout_and_adds_the_shift_that_a_key_needs():
    def translate(_, code, action, bits, kind, options, dead, most, length, units):
        if character := {(12, 0): "a", (18, 0): "&", (18, 2): "1"}.get((code, bits)):
            units[0], length._obj.value = ord(character), 1
        return 0

    layout = macos.read_layout(Mock(UCKeyTranslate=Mock(side_effect=translate)), None)
    assert layout == {"a": (12,), "&": (18,), "1": (0x38, 18)}
    macos.MacOs(library := Mock(), layout).set_key("1", True)
    assert [call.args[1] for call in library.CGEventCreateKeyboardEvent.mock_calls] == [0x38, 18]
    assert library.CGEventSetFlags.call_args.args[1] == 1 << 17


def test_macos_checks_its_permission_drags_and_frees_its_events():
    with pytest.raises(OutputError, match="Accessibility"):
        macos.MacOs(Mock(**{"AXIsProcessTrusted.return_value": False}), {})
    library = Mock(**{"CGEventGetLocation.return_value": macos.Point(10, 20)})
    output = macos.MacOs(library, {})
    output.set_key("left", True)
    output.set_key(CLICKS[0], True)
    output.move(5, 0)
    library.CGEventCreateKeyboardEvent.assert_called_once_with(None, 0x7B, True)
    mouse = [(c.args[1], c.args[2].x) for c in library.CGEventCreateMouseEvent.call_args_list]
    assert mouse == [(1, 10), (6, 15)]
    assert (library.CGEventPost.call_count, library.CFRelease.call_count) == (3, 5)


def test_uinput_is_set_up_and_reports_with_a_sync(monkeypatch, tmp_path):
    uinput = pytest.importorskip("game.system.key_output.backends.uinput", reason="needs fcntl")
    calls, device = [], tmp_path / "uinput"
    monkeypatch.setattr(uinput, "DEVICE", str(device))
    with pytest.raises(OutputError, match="modprobe"):
        uinput.open_output()
    device.touch()
    monkeypatch.setattr("fcntl.ioctl", lambda _, *call: calls.append(call))
    output = uinput.open_output()
    output.set_key("left", True)
    output.move(2, -1)
    output.close()
    assert {(0x40045565, 105), (0x40045565, 0x110), (0x40045566, 1)} < set(calls)
    assert (len(calls[-3][1]), calls[-2:]) == (92, [(0x5501,), (0x5502,)])
    events = [event[2:] for event in struct.iter_unpack("llHHi", device.read_bytes())]
    assert events == [(1, 105, 1), (0, 0, 0), (2, 0, 2), (2, 1, -1), (0, 0, 0)]


def run_timed(output, clock, *timed):
    """Each command reaches the key process at its time."""
    waiting = [*timed, (9.0, None)]

    def get(timeout):
        if waiting[0][0] > clock() + timeout:
            clock.advance(timeout)
            raise queue.Empty
        clock.advance(waiting[0][0] - clock())
        return waiting.pop(0)[1]

    run_commands(output, Mock(get=get), clock)


down, up = partial(SetKey, down=True), partial(SetKey, down=False)
ALIVE = [(0.5, KeepAlive()), (1.0, KeepAlive())]


@pytest.mark.parametrize(
    ("lines", "repeated", "until"),
    [
        ([(0, down("left")), *ALIVE, (1.44, up("left"))], "left", 1.42),
        ([(0, down("a")), (0, down("b")), (0.1, up("a")), *ALIVE, (1.44, up("b"))], "b", 1.42),
        ([(0, down("a")), (0.1, down("shift")), *ALIVE, (1.44, up("a"))], "a", 1.42),
        ([(0, down("left"))], "left", 0.78),  # the game hangs
        ([(0, down("left")), (0.5, up("left")), (1.0, KeepAlive())], None, 0),
        ([(0, down("ctrl")), (0, down("left-click")), *ALIVE], None, 0),
    ],
)
def test_the_latest_held_key_repeats_as_on_x11(lines, repeated, until):
    clock, repeats = ManualClock(), []
    run_timed(Mock(repeat=lambda key: repeats.append((key, round(clock(), 2)))), clock, *lines)
    assert repeats == [(repeated, at / 100) for at in range(66, round(100 * until) + 1, 4)]


def test_windows_repeats_a_held_key_and_knows_the_pad_and_media_keys():
    sent = []
    output = windows.SendInput(
        Mock(SendInput=lambda n, at, size: sent.append(ctypes.string_at(at, size)))
    )
    run_timed(output, ManualClock(), (0, down("left")), (0.72, up("left")))
    for key in ("numpad-4", "insert", "play-pause", "volume-up"):
        output.set_key(key, True)
    assert [struct.unpack_from("8xHHI", event) for event in sent] == [
        *[(0, 0x4B, 9)] * 3,
        (0, 0x4B, 11),
        *((0, 0x4B, 8), (0, 0x52, 9), (0xB3, 0x22, 1), (0xAF, 0x30, 1)),
    ]


def test_macos_marks_its_repeats_and_sends_media_keys_as_system_events(monkeypatch):
    output = macos.MacOs(library := Mock(), {})
    run_timed(output, ManualClock(), (0, down("left")), (0.72, up("left")))
    downs = [call.args[2] for call in library.CGEventCreateKeyboardEvent.mock_calls]
    assert downs == [True, True, True, False]
    assert [call.args[1:] for call in library.CGEventSetIntegerValueField.mock_calls] == [
        (8, 1)
    ] * 2
    monkeypatch.setattr("ctypes.CDLL", Mock(return_value=(appkit := Mock())))
    output.set_key("play-pause", True)
    output.set_key("play-pause", False)
    made = [call.args for call in appkit.objc_msgSend.mock_calls[::2]]
    assert [[args[i].value for i in (2, 8, 9)] for args in made] == [
        [14, 8, 0x100A00],
        [14, 8, 0x100B00],
    ]
    assert appkit.CGEventPost.call_count == 2
