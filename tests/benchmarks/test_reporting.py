"""Who is scored, how that is shown, and when a kept result may be used again."""

from collections import defaultdict

import pytest

from benchmarks import build_population, cache, report, runner
from benchmarks.datasets import DataFolder
from benchmarks.people import TUNING_PEOPLE
from benchmarks.runner import Row
from gestures.recognition.statistics.population import shipped_population


def row(*people):
    """Everyone who was tuned on scores 90, and the others 70. The peer scores 10 less."""
    scores = [90 if person in TUNING_PEOPLE["myo_readings"] else 70 for person in people]

    class Figures(float):
        __contains__, __getitem__ = lambda *_: True, lambda self, name: float(self)

    ours, theirs = [Figures(s) for s in scores], [Figures(s - 10) for s in scores]
    return Row("myo_readings", list(people), ours, {"HTD+LDA": theirs})


def test_one_more_person_moves_nobody_between_the_halves():
    assert row("10000", "10101", "12345").held_out.people == ["10101"]
    assert row("0", "10000", "10101", "12345").held_out.people == ["0", "10101"]


def test_the_headline_shows_held_out_people_and_marks_where_only_flexbeat_adapts():
    lines = report.headline(defaultdict(lambda: row("10000", "10101"))).splitlines()[2:]
    cells = [line.strip("| ").split(" | ") for line in lines]
    assert {(float(each[-2]), float(each[-1])) for each in cells} == {(60, 70)}
    marked = [each[0].removesuffix(" †") for each in cells if "†" in each[0]]
    assert marked == ["Next visit, no labels", "Band turned, one gesture shown"]


@pytest.mark.parametrize("change", ["data", "another person", "code", "library"])
def test_a_kept_result_is_not_used_after_a_change(change, tmp_path, monkeypatch):
    for folder in ("assets", "benchmarks", "calibration", "game", "gestures", "data/myo_readings"):
        (tmp_path / folder).mkdir(parents=True)
    for name in ("io", "recordings", "signal", "recognition/adaptation"):
        (tmp_path / "gestures" / name).mkdir(parents=True)
    (tmp_path / "data/myo_readings/kim.txt").write_text("1")
    made, libraries, data = [], ["numpy 2.0"], DataFolder(tmp_path / "data")
    monkeypatch.setattr(cache, "ROOT", tmp_path)
    monkeypatch.setattr(cache, "_libraries", lambda python: libraries[-1])
    for module in (cache, build_population):
        monkeypatch.setattr(module, "CACHE_FOLDER", tmp_path / "cache")
    monkeypatch.setattr(
        build_population,
        "_one_person",
        lambda *_: made.append("head start") or shipped_population(8, 200),
    )
    monkeypatch.setattr(runner, "learn_population", lambda *_, **__: None)
    monkeypatch.setitem(runner.STUDIES, "level", ("", lambda *_: made.append("figures")))

    def run():
        cache._content.cache_clear()  # as a new run starts
        runner._product("level", data, "kim")
        build_population._cached(data, "kim")

    run()
    run()
    assert made == ["figures", "head start"]
    files = {
        "data": "data/myo_readings/kim.txt",
        "another person": "data/myo_readings/lee.txt",
        "code": "gestures/recognition/adaptation/adapt.py",
    }
    (tmp_path / files[change]).write_text("2") if change in files else libraries.append("numpy 2.1")
    run()
    assert made == ["figures", "head start"] * 2
