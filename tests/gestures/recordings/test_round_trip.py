"""What is written reads back the same, even where it looks like a fault to be mended."""

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from gestures import Recording, Span, read_recording, write_recording
from gestures.recordings.write import RecordingWriter
from tests.support.made_files import held

SIGNALS = {
    "counts": lambda raw, rate: raw,
    "volts": lambda raw, rate: raw * 1.37e-6,
    "three decimals": lambda raw, rate: np.where(raw % 5, raw, 1.125),
    "on an offset": lambda raw, rate: raw + 32768,
    "rectified": lambda raw, rate: np.abs(raw),
    "like bytes with no sign": lambda raw, rate: raw % 256,
    "like rows written twice": lambda raw, rate: raw[np.arange(len(raw)) // 2],
    "like packed rows": lambda raw, rate: np.resize(held("open", 4 * len(raw)), (len(raw), 32)),
    "with hum": lambda raw, rate: (
        raw + 99 * np.sin(100 * np.pi * np.arange(len(raw)) / rate)[:, None]
    ),
}
LABELS = ["", "rest", "fist", "None", "a,b", '"q"', "=1+1", "手", "3", "0", "#3", "re", "stop"]


@st.composite
def recordings(draw):
    rate = draw(st.sampled_from([50, 100, 200, 199.5, 379.3, 1259.259, 2048]))
    lengths = draw(st.lists(st.sampled_from([1, 1, 2, 30, 150]), min_size=1, max_size=8))
    edges = np.cumsum([0, *lengths]).tolist()
    labels = [draw(st.sampled_from(LABELS)) for _ in lengths]
    spans = [
        Span(a, b, label) for a, b, label in zip(edges, edges[1:], labels, strict=False) if label
    ]
    raw = held("fist", edges[-1], draw(st.integers(0, 9)), draw(st.sampled_from([1, 2, 8, 10])))
    samples = SIGNALS[draw(st.sampled_from(list(SIGNALS)))](raw, rate).astype(np.float32)
    envelope = draw(st.sampled_from([None, False, True]))
    unit = draw(st.sampled_from([None, "mV", "uV", "counts"]))
    return Recording(samples, rate, tuple(spans), envelope=envelope, unit=unit)


@pytest.mark.parametrize("suffix", [".csv", ".edf"])
@settings(max_examples=150, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(recordings())
@pytest.mark.slow
def test_rate_labels_unit_and_kind_read_back(tmp_path, suffix, recording):
    write_recording(recording, tmp_path / f"a{suffix}")
    again = read_recording(tmp_path / f"a{suffix}")
    step = np.abs(recording.samples).max() / 2**14 + 1e-8 if suffix == ".edf" else 0
    assert again.samples.shape == recording.samples.shape
    assert np.abs(again.samples - recording.samples).max() <= step
    for field in ("rate", "spans", "unit", "is_envelope"):
        assert getattr(again, field) == getattr(recording, field)


def test_a_myos_recording_begins_with_its_header_for_other_programs(tmp_path):
    write_recording(Recording(held("fist", 400), spans=(Span(0, 400, "fist"),)), tmp_path / "a.csv")
    assert (
        (tmp_path / "a.csv")
        .read_text()
        .startswith("emg1,emg2,emg3,emg4,emg5,emg6,emg7,emg8,label\n")
    )


def test_an_envelope_that_is_recorded_live_keeps_its_rate_and_kind(tmp_path):
    writer = RecordingWriter(tmp_path / "a.csv", 8, 200, is_envelope=True)
    writer.write(60.0 + held("rest", 400))
    writer.close()
    found = read_recording(tmp_path / "a.csv")
    assert (found.rate, found.is_envelope) == (200, True)
