"""Ordinary slips at the terminal."""

import json
from dataclasses import replace

from tests.support.programs import flexbeat
from tests.support.simulation import performed, write_csv


def test_a_report_replaces_a_report_but_never_a_recording(store, tmp_path):
    store.create_profile("Kim")
    recording = write_csv(tmp_path / "monday.csv", performed())
    before = recording.read_bytes()
    assert "is no report" in flexbeat("report", "--out", recording, fails=True).stderr
    assert recording.read_bytes() == before
    for _ in range(2):
        flexbeat("report", "--out", tmp_path / "table.csv")


def test_rest_by_another_name_trains_adapts_and_plays(tmp_path):
    recording, model = performed(), tmp_path / "a.model"
    spans = (replace(s, label="Ruhe") if s.label == "rest" else s for s in recording.spans)
    file = write_csv(tmp_path / "r.csv", recording.with_spans(spans))
    assert "Ruhe" in flexbeat("train", file, "--rest", "relax", "--out", model, fails=True).stderr
    flexbeat("train", file, "--rest", "ruhe", "--out", model)
    flexbeat("adapt", model, file, "--rest", "ruhe", "--out", model)
    source = ("--source", f"replay:{file}", "--rest", "ruhe")
    played = json.loads(flexbeat("play", "--headless", "--json", "--model", model, *source).stdout)
    assert (played["hits"], played["notes"]) == (4, 4)


def test_a_folder_with_notes_a_subfolder_and_another_unit(model, tmp_path):
    folder, recording = tmp_path / "kim", performed()
    (folder / "old").mkdir(parents=True)
    (folder / "README.txt").write_text("Recorded on Monday.")
    write_csv(folder / "old" / "r.csv", recording)
    write_csv(folder / "volts.csv", replace(recording, samples=recording.samples / 128))
    model.save(tmp_path / "a.model")
    warnings = flexbeat("predict", tmp_path / "a.model", folder).stderr
    assert "old, are not read" in warnings
    assert "If the unit differs" in warnings
