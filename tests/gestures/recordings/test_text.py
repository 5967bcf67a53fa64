"""Text gives the same whether pandas parses it or not."""

import tracemalloc
from importlib import import_module

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from gestures import FlexbeatError, read_recording
from gestures.recordings.formats import cells, text
from gestures.recordings.formats.dialect import Dialect
from tests.conftest import EFFORT
from tests.support.made_files import EMG_NAMES, saved, session, text_of

FORMS = ["{:.0f}", "{:.3f}", "{:.7f}", "{!r}", "{:.4e}", "{:,.0f}", " {:.0f}", '"{:.1f}"']
ODD_CELLS = [
    *(
        "",
        " ",
        "-",
        ".",
        "1.",
        "-.5",
        "1.2.3",
        "--1",
        "1-2",
        "+4",
        "1e3",
        "1_0",
        "0x1",
        "nan",
        "inf",
    ),
    *(
        "True",
        "#N/A",
        "#3",
        "%",
        '"',
        '"a,b"',
        '"a\nb"',
        "1,200",
        "1.200",
        "é",
        "−3",
        "\x00",
        "\x0c",
    ),
    *("9" * 17, "9" * 25, "0." + "1" * 20, "rest ", "\xa0rest", "a b", "a\tb", "x" * 200, "\r"),
]
ODD_LINES = ["", " ", "# a remark", "HEADER", "1", "1,2,3,4,5,6,7,8,9", ",,,,", "\ufeff"]


@st.composite
def files(draw):
    rng = np.random.default_rng(draw(st.integers(0, 99)))
    delimiter, form = draw(st.sampled_from(",;\t| ")), draw(st.sampled_from(FORMS))
    values = rng.normal(0, draw(st.sampled_from([1, 40, 3000])), (160, 3)).tolist()
    table = [[form.format(value) for value in row] for row in values]
    if draw(st.booleans()):
        table = (
            [[cell.replace(".", ",") for cell in row] for row in table]
            if delimiter != ","
            else table
        )
    header = ["emg1", "emg2", "emg3"]
    clock = draw(st.sampled_from([None, "{:.3f}", "17{:012.0f}", "2026-01-01T10:00:{:06.3f}"]))
    for i, row in enumerate(table if clock else []):
        row.insert(0, clock.format(i * 5000 if clock[0] == "1" else i / 200))
    labels = draw(
        st.sampled_from([None, ["rest", "fist"], ["0", "1"], ['"rest"', ""], ["é", "1.0"]])
    )
    for i, row in enumerate(table if labels else []):
        row.append(labels[i // 35 % 2])
    header = ["time"] * bool(clock) + header + ["label"] * bool(labels)
    places = st.integers(60, len(table) - 1)
    for at, column, cell in draw(
        st.lists(st.tuples(places, places, st.sampled_from(ODD_CELLS)), max_size=3)
    ):
        table[at][column % len(header)] = cell
    lines = [delimiter.join(row) + delimiter * (form == "{:.3f}") for row in table]
    for at, line in draw(st.lists(st.tuples(places, st.sampled_from(ODD_LINES)), max_size=2)):
        lines.insert(at, line.replace("HEADER", ",".join(header)).replace(",", delimiter))
    lines = [delimiter.join(header)] * draw(st.booleans()) + lines
    ending = draw(st.sampled_from(["\n", "\r\n", "\r\r\n"]))
    return (ending.join(lines) + ending * draw(st.booleans())).encode(
        draw(st.sampled_from(["utf-8", "utf-16"]))
    )


def outcome(file):
    try:
        found = read_recording(file)
    except FlexbeatError as error:
        return str(error)
    return found.samples.tolist(), found.rate, found.spans, found.warnings


@pytest.fixture
def small_stretches(monkeypatch):
    monkeypatch.setattr(cells, "BLOCK_ROWS", 40)
    for module in (cells, text):
        monkeypatch.setattr(module, "OPENING_ROWS", 30)
    monkeypatch.setattr(text, "_SMALL_STRETCH", 150)
    monkeypatch.setattr(text, "_STRETCH", 900)


def agree(tmp_path, data):
    (tmp_path / "a.csv").write_bytes(data)
    with pytest.MonkeyPatch.context() as patch:
        quick = outcome(tmp_path / "a.csv")
        patch.setattr(text, "_parsed", lambda *_: [])
        assert quick == outcome(tmp_path / "a.csv")


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(files())
def test_both_ways_agree(tmp_path, small_stretches, data):
    agree(tmp_path, data)


@pytest.mark.slow
@settings(max_examples=300 * EFFORT, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(files())
def test_both_ways_agree_on_many_files(tmp_path, small_stretches, data):
    agree(tmp_path, data)


@pytest.mark.parametrize("scale", [1, 1 / 8, 1 / 127])
def test_only_the_lines_near_damage_are_read_one_by_one(tmp_path, monkeypatch, scale):
    samples, labels = session(5000)
    written = (samples * scale).astype(str)
    written[20_000, 3] = "?"
    file = saved(tmp_path / "a.csv", written, labels, header=[*EMG_NAMES, "label"])
    split, careful = [], Dialect.cells
    monkeypatch.setattr(Dialect, "cells", lambda *given: split.append(1) or careful(*given))
    monkeypatch.setattr(text, "_STRETCH", 2**15)
    found = read_recording(file)
    samples[20_000] = samples[19_999]
    assert np.array_equal(found.samples, (samples * scale).astype(np.float32))
    assert ("line 20002" in found.warnings[0], len(split) < 7500) == (True, True)


def test_a_long_file_is_not_held_several_times(tmp_path, monkeypatch):
    samples, labels = session(1000)
    file = saved(tmp_path / "a.csv", samples / 127, labels, header=[*EMG_NAMES, "label"])
    head, rows = file.read_bytes().split(b"\n", 1)
    file.write_bytes(head + b"\n" + rows * 80)
    monkeypatch.setattr(text, "_STRETCH", 2**18)
    import_module("pandas")
    tracemalloc.start()
    try:
        found = read_recording(file)
        assert tracemalloc.get_traced_memory()[1] < 2 * found.samples.nbytes
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "utf-32"])
def test_a_letter_that_is_cut_where_the_encoding_is_judged(tmp_path, monkeypatch, encoding):
    samples, labels = session(50)
    labels = np.where(labels == "rest", "खुला", "手の形")
    lines = text_of(samples, labels, header=[*EMG_NAMES, "label"])
    (tmp_path / "a.csv").write_bytes(lines.encode(encoding))
    for size in range(2000, 2200, 4):
        monkeypatch.setattr(text, "_JUDGED_BYTES", size)
        assert read_recording(tmp_path / "a.csv").label_counts() == {"खुला": 150, "手の形": 150}
