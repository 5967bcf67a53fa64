"""Cells that look like something that they are not."""

import numpy as np
import pytest

from gestures import FlexbeatError, read_recording

NAMES = [f"emg{i}" for i in range(1, 9)]
VALUES = np.random.default_rng(0).integers(-900, 900, (10_003, 8))


def saved(tmp_path, rows, header=NAMES, separator="\t", title=""):
    file = tmp_path / "r.csv"
    file.write_text(title + "\n".join(separator.join(map(str, row)) for row in [header, *rows]))
    return read_recording(file)


@pytest.mark.parametrize("mark", [",", "."])
@pytest.mark.parametrize("loud_from", [0, 7000])
def test_marks_between_thousands(tmp_path, mark, loud_from):
    values = VALUES * np.where(np.arange(len(VALUES)) < loud_from, 1, 5)[:, None]
    rows = [[f"{value:,}".replace(",", mark) for value in row] for row in values]
    recording = saved(tmp_path, rows)
    assert np.array_equal(recording.samples, values)
    assert ["read as thousands" in warning for warning in recording.warnings] == [True]


@pytest.mark.parametrize("form", [".3f", "g"])
def test_three_decimals_are_no_thousands(tmp_path, form):
    values = 2 + VALUES / 1000
    rows = [[f"{value:{form}}".replace(".", ",") for value in row] for row in values]
    assert np.allclose(saved(tmp_path, rows).samples, values)


@pytest.mark.parametrize("labels", [("rest", "#3"), ("#3", "rest")])
def test_a_label_that_starts_like_a_remark(tmp_path, labels):
    rows = [[labels[i // 100], *row] for i, row in enumerate(VALUES[:200])]
    rows.insert(50, ["# band pressed down"])
    recording = saved(tmp_path, rows, ["label", *NAMES])
    assert recording.label_counts() == dict.fromkeys(labels, 100)


def test_labels_in_numpys_notation(tmp_path):
    rows = [[*row, f"{i // 100:.18e}"] for i, row in enumerate(VALUES[:200])]
    assert saved(tmp_path, rows, [*NAMES, "label"]).label_counts() == {"0": 100, "1": 100}


def test_y_holds_the_labels_unless_it_is_an_axis(tmp_path):
    steps, file = np.arange(len(VALUES)) // 2000, tmp_path / "r.npz"
    np.savez(file, X=VALUES, y=steps)
    assert len(read_recording(file).label_counts()) == 6
    np.savez(file, emg=VALUES, x=steps, y=steps, z=steps)
    assert not read_recording(file).spans


def test_spaces_between_thousands(tmp_path):
    rows = [[f"{value:,}".replace(",", "\xa0") for value in row] for row in 5 * VALUES]
    assert np.array_equal(saved(tmp_path, rows).samples, 5 * VALUES)


@pytest.mark.parametrize("count", [200, 7000])
@pytest.mark.parametrize("ends", [("Total", ""), ("", "Total")])
def test_a_row_of_totals_is_no_sample(tmp_path, count, ends):
    rows = [[i, *row, "rest"] for i, row in enumerate(VALUES[:count])]
    rows.append([ends[0], *VALUES[:count].sum(axis=0), ends[1]])
    found = saved(tmp_path, rows, ["index", *NAMES, "label"])
    assert (found.label_counts(), len(found)) == ({"rest": count}, count)
    assert "ends in totals" in found.warnings[0]


def test_a_stated_rate_with_a_mark(tmp_path):
    assert saved(tmp_path, VALUES[:200], title="# Sampling rate: 1,000 Hz\n").rate == 1000


def test_an_empty_channel_is_named(tmp_path):
    with pytest.raises(FlexbeatError, match="emg4 holds no numbers"):
        saved(tmp_path, [[*row[:3], "", *row[4:]] for row in VALUES[:200]])
