"""A quick subset of the benchmark, on real recordings. Each limit is just short of today's."""

import json

import numpy as np
import pytest

from benchmarks.datasets import DataFolder
from benchmarks.product import score_product
from benchmarks.protocols import PROTOCOLS
from gestures.population import shipped_population
from tests.support.programs import flexbeat

PEOPLE = 4


def means(data, key):
    folder, protocol = DataFolder(data), PROTOCOLS[key]
    # The shipped head start has seen the people of myo_readings, so they go without.
    population = None if protocol.dataset == "myo_readings" else shipped_population(8, 200)
    people = [
        score_product(population, protocol.trials(folder, person))
        for person in folder.people(protocol.dataset)[:PEOPLE]
    ]
    return {name: np.mean([person[name] for person in people]) for name in people[0]}


def test_first_calibration_is_accurate_calm_and_quick(data):
    found = means(data, "first")
    assert found["accuracy"] > 94.5
    assert found["caught"] > 93
    assert found["strays"] < 1.2
    assert found["delay"] < 680


@pytest.mark.parametrize(
    ("key", "least"),
    [
        ("next-unlabelled", 90),
        ("next-labelled", 93),
        ("turned-one", 91),
        ("turned-unlabelled", 88),
    ],
)
def test_another_wearing(data, key, least):
    assert means(data, key)["accuracy"] > least


def test_the_commands_train_on_twenty_seconds_and_play_the_rest(data, tmp_path):
    person = DataFolder(data).people("myo_readings")[0]
    for part in ("first", "later"):
        (tmp_path / part).mkdir()
    for file in data.glob(f"myo_readings/_readings_right_hand/{person}-1/*.txt"):
        lines = file.read_text().splitlines(keepends=True)
        (tmp_path / "first" / file.name).write_text("".join(lines[:4000]))
        (tmp_path / "later" / file.name).write_text("".join(lines[4000:]))
    flexbeat("train", tmp_path / "first", "--out", tmp_path / "m")
    for name in ("1.txt", "7.txt"):
        source = f"replay:{tmp_path / 'later' / name}"
        done = flexbeat(
            "play", "--model", tmp_path / "m", "--source", source, "--headless", "--json"
        )
        result = json.loads(done.stdout)
        assert result["hits"] == result["notes"] >= 3
