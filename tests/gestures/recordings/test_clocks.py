"""Rates from time columns, as loggers really write them."""

from datetime import datetime, timedelta

import numpy as np
import pytest

from gestures import FlexbeatError, read_recording
from tests.support.made_files import EMG_NAMES, saved, session

MYO, LABELS = session(600)
COUNT = np.arange(len(MYO))
BOARD = 512 + MYO[:, :2]
LEVEL = 30 + np.convolve(np.abs(MYO[:, 0]), np.ones(20), "same").astype(int)
NOON = datetime(2026, 3, 4, 11, 59, 55)


@pytest.fixture
def read(tmp_path):
    def read(clock, signal=MYO, title="time", **options):
        signal = signal[: len(clock)].reshape(len(clock), -1)
        header = title and [title, *EMG_NAMES[: signal.shape[1]]]
        return read_recording(saved(tmp_path / "a.csv", clock, signal, header=header), **options)

    return read


def rng():
    return np.random.default_rng(0)


@pytest.mark.parametrize(
    ("title", "clock", "rate"),
    [
        ("Time", 2000 + 100 * COUNT[:700], 10),
        ("time", (COUNT[:700] / 10 + rng().uniform(0, 0.003, 700)).round(6), 10),
        ("millis", 40 * COUNT, 25),
        ("Time", 50 * COUNT, 20),
        ("Time", 500 * COUNT[:700], 2),
        ("timestamp", 1.7e12 + 100 * COUNT, 10),
        ("time_us", 100_000 * COUNT, 10),
        (None, 100 * COUNT[:700], 10),
        ("when", [NOON + timedelta(seconds=i / 30) for i in COUNT], 30),
    ],
)
def test_a_slow_log_is_refused_with_its_true_rate(read, title, clock, rate):
    with pytest.raises(FlexbeatError, match=rf"runs at {rate} Hz .*too slow.*--rate"):
        read(clock, LEVEL, title)
    given = read(clock, LEVEL, title, rate=100)
    assert (given.rate, "--rate overrules" in given.warnings[-1]) == (100, True)


def test_a_quick_amplifier_is_not_taken_for_a_slow_log(read):
    smooth = np.convolve(rng().normal(size=12_000), np.ones(12), "same").round(3)
    found = read(100 * np.arange(12_000), smooth)
    assert (found.rate, "microseconds" in found.warnings[0]) == (10_000, True)
    assert read(np.arange(12_000) / 10_000, smooth).warnings == ()


def backlog(start, rows):
    """The rows from `start` on are held up, and then come at once."""
    times = COUNT // 2 / 100 + rng().uniform(0, 0.004, len(COUNT) // 2).repeat(2)
    times[start : start + rows] = times[start + rows] - 1e-4 * np.arange(rows, 0, -1)
    return times.round(5)


@pytest.mark.parametrize(("start", "rows"), [(0, 100), (0, 720), (0, 2000), (900, 60), (1500, 720)])
def test_a_backlog_is_no_other_rate_and_no_jump(read, start, rows):
    found = read(backlog(start, rows))
    assert (found.rate, found.warnings) == (200, ())


def test_a_short_clip_with_a_backlog_and_one_that_is_all_backlog(read):
    assert (found := read(backlog(0, 60)[:300])).rate == 200 and found.warnings == ()
    found = read(backlog(0, 720)[:700], title="time (s)")
    assert (found.rate, "backlog" in found.warnings[0]) == (200, True)


def test_a_board_with_a_backlog_keeps_its_rate(read):
    found = read(backlog(0, 720) * 200 / 379, BOARD)
    assert (found.rate, found.warnings) == (pytest.approx(379, abs=2), ())


def late_now_and_then():
    times = COUNT * 2.0
    times[rng().choice(len(times), 120)] += 1.9
    return times


JITTERY = {
    "a free loop": (np.cumsum(rng().normal(1, 0.15, len(COUNT))) / 379, 379),
    "a loop that is slow now and then": (
        np.cumsum(1 + (rng().random(len(COUNT)) < 0.03) * rng().uniform(0.3, 2, len(COUNT))) / 870,
        845,
    ),
    "whole milliseconds": ((COUNT * 1000 / 960).astype(int), 960),
    "whole milliseconds at 379 Hz": ((COUNT * 1000 / 379).astype(int), 379),
    "stamps that are late": (late_now_and_then(), 500),
    "Windows' coarse clock": (1.7e9 + COUNT / 890 // 0.015625 * 0.015625, 890),
    "whole seconds": (1_700_000_000 + (COUNT + 70) // 300, 300),
    "long bursts": (COUNT // 120 * 0.48 + COUNT % 120 * rng().uniform(1e-5, 1.1e-5), 250),
}


@pytest.mark.parametrize("name", JITTERY)
def test_jitter_is_neither_loss_nor_jumps(read, name):
    clock, rate = JITTERY[name]
    found = read(clock, BOARD)
    assert (found.rate, found.warnings) == (pytest.approx(rate, rel=0.02), ())


def test_rows_that_an_exact_clock_lacks_are_told(read):
    found = read(COUNT[rng().random(len(COUNT)) > 0.15] / 1000, BOARD)
    assert (found.rate, "samples are missing" in found.warnings[0]) == (1000, True)
    paused = read(backlog(0, 2) + 5 * (COUNT >= 2000))
    assert ["jumps at line 2002" in each for each in paused.warnings] == [True]
    again = read(COUNT % 1200 / 500, BOARD)
    assert (again.rate, "jumps at lines 1202, 2402" in again.warnings[0]) == (500, True)


@pytest.mark.parametrize(
    "form",
    ["%H:%M:%S.%f", "%d/%m/%Y %H:%M:%S.%f", "%M:%S.%f", "%H:%M:%S:%f", "%Y-%m-%dT%H:%M:%S.%fZ"],
)
def test_times_of_day(read, form):
    clock = [(NOON + timedelta(seconds=20 + i / 500)).strftime(form) for i in COUNT]
    assert (read(clock, BOARD).rate, read(clock, BOARD, None).channels) == (500, 2)


@pytest.mark.parametrize(
    ("title", "clock"),
    [
        ("timeMs", 2 * COUNT),
        ("Zeit", COUNT / 500),
        ("time (milliSec)", 2 * COUNT),
        ("ticks", 2000 * COUNT),
        ("time", 46_000.5 + COUNT / 500 / 86_400),
        ("timestamp", 638_000_000_000_000_000 + 20_000 * COUNT),
    ],
)
def test_other_names_and_units(read, title, clock):
    assert read(clock, BOARD, title).rate == 500


@pytest.mark.parametrize(("title", "clock"), [("time (s)", 2 * COUNT), ("time (us)", COUNT / 500)])
def test_the_unit_that_a_clock_states_is_believed(read, title, clock):
    with pytest.raises(FlexbeatError, match=r"by its time column.*give --rate"):
        read(clock, BOARD, title)
    assert read(clock, BOARD, title, rate=500).rate == 500


@pytest.mark.parametrize(
    ("clock", "words"),
    [(COUNT, "--rate 1000"), (COUNT * 0, "no rate"), (["noon"] * 999, "no rate")],
)
def test_a_clock_is_never_ignored_in_silence(read, clock, words):
    found = read(clock)
    assert (found.rate, [words in each for each in found.warnings]) == (200, [True])


def test_a_clock_that_disagrees_with_the_title_is_told(tmp_path):
    layout = {"header": ["time", "emg1", "emg2"], "above": ["# rate: 200 Hz"]}
    found = read_recording(saved(tmp_path / "a.csv", COUNT / 500, BOARD, **layout))
    assert (found.rate, "shows 500 Hz" in found.warnings[0]) == (200, True)


def test_the_arduino_monitors_own_stamps(tmp_path):
    clock = [(NOON + timedelta(seconds=i // 8 * 0.032)).strftime("%H:%M:%S.%f")[:-3] for i in COUNT]
    found = read_recording(
        saved(tmp_path / "a.txt", clock, ["->"] * len(COUNT), BOARD, separator=" ")
    )
    assert (found.rate, found.spans, found.samples.tolist()) == (250, (), BOARD.tolist())
