"""The quick way through text must give exactly what the careful way gives."""

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from gestures import FlexbeatError, read_recording
from gestures.recordings.formats import cells as rows
from gestures.recordings.formats import clean_text
from gestures.recordings.formats import text as delimited
from gestures.recordings.formats.short_numbers import PADDING, short_numbers
from gestures.recordings.formats.text import Dialect
from tests.conftest import EFFORT
from tests.support.made_files import EMG_NAMES, saved, session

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
    return found.samples.tobytes(), found.rate, found.spans, found.warnings


@pytest.fixture
def small_stretches(monkeypatch):
    monkeypatch.setattr(rows, "BLOCK_ROWS", 40)
    for module in (rows, delimited):
        monkeypatch.setattr(module, "OPENING_ROWS", 30)
    monkeypatch.setattr(delimited, "_SMALLEST_STRETCH", 150)
    monkeypatch.setattr(delimited, "_STRETCH_LINES", 40)


def agree(tmp_path, data, worth_pandas):
    (tmp_path / "a.csv").write_bytes(data)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(clean_text, "_WORTH_PANDAS", worth_pandas)
        quick = outcome(tmp_path / "a.csv")
        patch.setattr(delimited, "clean_block", lambda *_: None)
        assert quick == outcome(tmp_path / "a.csv")


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(files(), st.sampled_from([0, np.inf]))
def test_both_ways_agree(tmp_path, small_stretches, data, worth_pandas):
    agree(tmp_path, data, worth_pandas)


@pytest.mark.slow
@settings(max_examples=300 * EFFORT, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(files(), st.sampled_from([0, np.inf]))
def test_both_ways_agree_on_many_files(tmp_path, small_stretches, data, worth_pandas):
    agree(tmp_path, data, worth_pandas)


@pytest.mark.parametrize("scale", [1, 1 / 8, 1 / 127])
@pytest.mark.parametrize("worth_pandas", [0, np.inf])
def test_only_the_lines_near_damage_are_read_one_by_one(tmp_path, monkeypatch, scale, worth_pandas):
    samples, labels = session(5000)
    cells = (samples * scale).astype(str)
    cells[20_000, 3] = "?"
    file = saved(tmp_path / "a.csv", cells, labels, header=[*EMG_NAMES, "label"])
    split, careful = [], Dialect.cells
    monkeypatch.setattr(Dialect, "cells", lambda *given: split.append(1) or careful(*given))
    monkeypatch.setattr(clean_text, "_WORTH_PANDAS", worth_pandas)
    found = read_recording(file)
    samples[20_000] = samples[19_999]
    assert np.array_equal(found.samples, (samples * scale).astype(np.float32))
    assert ("line 20002" in found.warnings[0], len(split) < 6500) == (True, True)


@given(
    st.lists(
        st.from_regex(r"-?[0-9]{0,12}[.,]?[0-9]{0,9}[-. e]?", fullmatch=True),
        min_size=1,
        max_size=4,
    )
)
def test_short_numbers_are_pythons_own_or_declined(cells):
    lengths = np.array([len(cell) for cell in cells], np.int32)
    data = bytes(PADDING) + ";".join(cells).encode() + b"\n"
    found = short_numbers(data, PADDING - 1 + np.cumsum(lengths + 1), lengths)
    if found is None:
        assert not all(
            0 < len(c) < 16 and c.lstrip("-").replace(".", "", 1).isdigit() for c in cells
        )
    else:
        assert found[0].tolist() == [float(cell.replace(",", ".")) for cell in cells]
