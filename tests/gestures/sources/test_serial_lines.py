"""Reading a board's lines, and finding out what it sends. The port and the clock are stand-ins."""

import random
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gestures.clock import ManualClock
from gestures.signal.envelope import is_of_both_kinds, seems_envelope, shown_by_a_move
from gestures.sources.arduino.lines import Lines, TornValues, parse_line, sensor_columns
from gestures.sources.arduino.probe import BAUD_RATES, Probe, usable_rate
from gestures.sources.device import LinkError
from tests.support.simulation import as_sensors, performed

BOOT = b"\xff\x00ets Jun  8 2016\r\nrst:0x1 (POWERON_RESET)\r\nconfigsip: 0, SPIWP:0xee\r\n1\r\n"


@pytest.mark.parametrize(
    "line",
    [
        *(
            "512,-3.5",
            "512, -3.5",
            "512\t-3.5",
            "512 -3.5 ",
            "512;-3.5;",
            "+512,-3.50,",
            "[512, -3.5]",
        ),
        *(
            "A0:512,A1:-3.5",
            "emg1:512 emg2:-3.5",
            "Sensor 1: 512\tSensor 2: -3.5",
            "a = 512, b = -3.5",
        ),
        *('{"a": 512, "b": -3.5}', ">a:512,b:-3.5", "a:512mV b:-3.5mV", "5.12e2 | -3.5"),
    ],
)
def test_the_usual_spellings(line):
    assert parse_line(line.encode()).values == [512, -3.5]


@pytest.mark.parametrize(
    "line",
    [
        b"",
        b"timestamp,emg",
        b"MyoWare Example 01",
        b"load:0x3fff0030",
        b"nan,3",
        b"ovf",
        b"1.2.3",
        b"5\xff12",
        b"a:",
    ],
)
def test_other_lines_hold_no_sample(line):
    assert parse_line(line) is None


@given(st.binary(max_size=80) | st.text("0123456789.,:e-+ ax\t", max_size=80).map(str.encode))
def test_any_line_gives_finite_numbers_or_nothing(line):
    row = parse_line(line)
    assert row is None or np.isfinite(np.array(row.values, np.float32)).all()


@given(st.lists(st.integers(0, 60), max_size=12), st.sampled_from([b"\n", b"\r\n", b"\r"]))
def test_any_chunking_gives_the_same_lines_and_never_the_torn_first(cuts, ending):
    sent, lines = [b"%d,%d" % (n, 7 * n) for n in range(100, 107)], Lines()
    data, cuts = ending.join([b"2,7", *sent, b"10"]), [0, *sorted(cuts), None]
    assert [line for a, b in pairwise(cuts) for line in lines(data[a:b])] == sent


def test_a_line_with_no_end_takes_no_memory_and_is_dropped():
    lines = Lines()
    assert [lines(b"\n"), *(lines(b"1" * 10_000) for _ in range(3))] == [[]] * 4
    assert lines(b"\n5\n") == [b"5"]


def test_a_torn_number_is_left_out_and_a_sudden_move_is_not():
    sent = [[500.0 + n % 3] for n in range(40)] + [[900.0 + n % 3] for n in range(9)]
    mend, torn = TornValues(), [*sent[:30], [5.0], *sent[30:35], [501502.0], *sent[35:]]
    assert [row for each in torn for row in mend(each)] == sent
    assert mend.count == 2


class Port:
    """A board that restarts when its port is opened, and whose lines come in bursts."""

    name = "COM3"

    def __init__(self, line, rate=200, baud=115200, boot=BOOT, is_held=False, wait=1.8):
        self.is_held, self.is_released, self._began, self._wait = is_held, False, 0, wait
        self.clock, self.baud = ManualClock(), BAUD_RATES[0]
        self._line, self._rate, self._baud, self._boot = line, rate, baud, boot
        self._sent, self._noise = 0, random.Random(0)

    def set_baud(self, baud):
        self.baud = baud

    def release_lines(self):
        self.is_released = True
        if self.is_held:
            self.is_held, self._began = False, self.clock()

    def read(self):
        if self.is_held:
            return b""
        boot, self._boot = self._boot, b""
        due = max(0, int((self.clock() // 0.016 * 0.016 - self._began - self._wait) * self._rate))
        data, self._sent = b"".join(map(self._line, range(self._sent, due))), due
        return boot + (data if self.baud == self._baud else self._noise.randbytes(len(data)))


def heard(port, bauds=BAUD_RATES):
    probe = Probe(port, port.clock, port.clock.advance)
    baud, sending = probe.find_baud(bauds), probe.measure()
    return baud, usable_rate(sending.rate, port.name), sensor_columns(sending.values, sending.rate)


def two_sensors(n):
    return b"%d,%d\r\n" % (80 + n * n % 7, 90 + n % 5)


def in_hexadecimal(n):
    """A packet of six channels, a byte a line."""
    packet = [0xA5, 0x5A, 2, n // 17 % 256, *[2, n // 17 % 13] * 6, 1]
    return b"%X\r\n" % packet[n % 17]


@pytest.mark.parametrize("baud", [115200, 9600])
def test_a_board_that_the_open_port_holds_in_reset_is_let_go(baud):
    assert heard(Port(two_sensors, baud=baud, is_held=True)) == (baud, 200, [0, 1])


def test_a_board_that_is_only_slow_to_start_keeps_its_lines():
    port = Port(two_sensors, boot=b"", wait=5.5)
    assert (heard(port), port.is_released) == ((115200, 200, [0, 1]), False)


def makers_signals(seed, loudness=(5, 5)):
    """Two seconds at 500 Hz: filtered signal, and its envelope in whole numbers."""
    raw = np.random.default_rng(seed).normal(size=1064) * np.repeat(loudness, 532)
    return raw[64:].round(), np.convolve(np.abs(raw), np.ones(65) / 32, "valid").round()


@pytest.mark.parametrize("loudness", [(5, 5), (5, 60), (0.8, 0.8)])
@pytest.mark.parametrize(
    ("line", "sensors"),
    [
        ("raw envelope", [0]),
        ("raw envelope raw2 envelope2", [0, 2]),
        ("0 1023 envelope", [2]),
        ("0 1023 0", [2]),
        ("-500 raw 500", [1]),
        ("envelope 0 300 1000", [0]),
        ("0 envelope", [0, 1]),
        ("1023 envelope", [0, 1]),
        ("0 0 envelope", [0, 1, 2]),
        ("4 173 envelope", [0, 1, 2]),
        ("envelope envelope2", [0, 1]),
        ("raw raw2", [0, 1]),
        ("raw offset", [0, 1]),
    ],
)
def test_one_sensor_is_one_channel_whatever_else_the_sketch_prints(line, sensors, loudness):
    for seed in range(10):
        (raw, envelope), (raw2, envelope2) = (makers_signals(seed + i, loudness) for i in (0, 99))
        named = {"raw": raw, "envelope": envelope, "raw2": raw2, "envelope2": envelope2}
        named["offset"] = raw2 - raw2.min()
        columns = [named[x] if x in named else np.full(1000, float(x)) for x in line.split()]
        assert sensor_columns(np.column_stack(columns), 500) == sensors


@pytest.mark.parametrize("rest", [3, 17, 27, 33])  # the squares of some rest where raw signal would
@pytest.mark.parametrize("threshold", [0, 10])
def test_squared_signal_is_an_envelope_at_rest_and_after_a_move(rest, threshold):
    for loudness in ((rest, rest), (rest, 3 * rest), (rest, 10 * rest)):
        squares = makers_signals(0, loudness)[0][:, None] ** 2
        squares[squares < threshold * rest**2] = 0
        assert seems_envelope(squares, 500)
        assert shown_by_a_move(squares, 500) is not False


def test_a_move_shows_two_outputs_of_one_sensor():
    raw, envelope = makers_signals(0, (5, 60))
    assert is_of_both_kinds(np.column_stack([raw + 512, envelope]), 500)
    assert not is_of_both_kinds(np.column_stack([raw + 512, raw / 3 + 500]), 500)
    assert not is_of_both_kinds(as_sensors(performed(), range(8)).samples, 200)


@pytest.mark.parametrize("baud", BAUD_RATES)
def test_the_baud_rate_is_found_after_the_boot_messages(baud):
    assert heard(Port(two_sensors, baud=baud)) == (baud, 200, [0, 1])


@pytest.mark.parametrize(
    ("sent", "rate"), [(48, 50), (99, 100), (173, 173), (256, 256), (993, 1000)]
)
def test_the_rate_is_measured(sent, rate):
    assert heard(Port(two_sensors, sent))[1] == rate


@pytest.mark.parametrize("count", [lambda n: 5 * n, lambda n: n // 2, lambda n: n % 256])
def test_a_clock_or_a_counter_is_no_sensor(count):
    assert heard(Port(lambda n: b"%d," % count(n) + two_sensors(n)))[2] == [1, 2]


def test_a_level_that_rises_throughout_is_still_a_sensor():
    assert sensor_columns(np.round(600 * (1 - np.exp(-np.arange(120) / 40)))[:, None], 200) == [0]


@pytest.mark.parametrize(
    ("port", "message"),
    [
        (Port(lambda n: b"", boot=b""), "Nothing comes from COM3"),
        (Port(lambda n: b"Hello world\r\n"), 'sends "Hello world", and no lines of numbers'),
        (
            Port(lambda n: b"\xa5\x5a\x02" + bytes([n % 256, 1, 200] * 4), boot=b""),
            "no text, at any usual baud",
        ),
        (Port(lambda n: b"512,"), "no lines of numbers"),
        (Port(lambda n: b"%s:512\n" % (b"a", b"b")[n % 2]), "not all alike"),
        (Port(in_hexadecimal, 1080), "prints in hexadecimal"),
        (Port(lambda n: b"%X\r\n" % (300 + n * n % 11)), "prints in hexadecimal"),
        (Port(two_sensors, 20), "only 20 samples a second.*Shorten the delay"),
        (Port(two_sensors, 2), "only 2 samples a second"),
        (Port(two_sensors, 30_000), "too many"),
    ],
)
def test_what_cannot_be_used_is_told_with_its_cause(port, message):
    with pytest.raises(LinkError, match=message):
        heard(port)


def test_a_wrong_baud_rate_that_was_given_is_blamed():
    with pytest.raises(LinkError, match="unreadable at 115200 baud"):
        heard(Port(two_sensors, baud=9600, boot=b""), [115200])


@pytest.mark.parametrize(("start", "moves"), [(0, False), (250, True)])
def test_raw_signal_and_an_envelope_are_told_apart(start, moves):
    recording = performed(("flexion",)).cut(start, start + 390)
    raw, envelope = recording.samples[:, [1, 5]], as_sensors(recording).samples
    for samples in (raw, 4 * raw + 512, raw / 100 + 1.65):
        assert not seems_envelope(samples, 200)
    for samples in (envelope, envelope * 5 / 1023):
        assert seems_envelope(samples, 200)
    if moves:  # then where it rests no longer matters
        assert (shown_by_a_move(envelope + 430, 200), shown_by_a_move(raw + 200, 200)) == (
            True,
            False,
        )
