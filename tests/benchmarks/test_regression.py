"""A quick subset of the benchmark, on real recordings. Each limit is just short of today's.

Only people who were used for tuning are scored, so that the others stay held out.
"""

import csv
import json

import numpy as np
import pytest

from benchmarks import real_arms
from benchmarks.catalogue import PROTOCOLS
from benchmarks.datasets import DataFolder
from benchmarks.moves import moves_of
from benchmarks.people import TUNING_PEOPLE
from benchmarks.product import score_product
from benchmarks.scoring import MoveTally, Output
from gestures import Edge, train, write_recording
from gestures.recognition.recogniser import predict_events
from gestures.recognition.statistics.population import shipped_population
from tests.support.programs import flexbeat

pytestmark = pytest.mark.slow

PEOPLE = 4


def trials(data, key, person):
    protocol = PROTOCOLS[key]
    assert person in TUNING_PEOPLE[protocol.dataset], "a held-out person may not gate a change"
    return protocol.trials(DataFolder(data(protocol.dataset)), person)


def means(data, key):
    protocol = PROTOCOLS[key]
    # The shipped head start has seen the people of myo_readings, so they go without.
    population = None if protocol.dataset == "myo_readings" else shipped_population(8, 200)
    people = [
        score_product(population, trials(data, key, person), protocol.tally)
        for person in TUNING_PEOPLE[protocol.dataset][:PEOPLE]
    ]
    return {name: np.mean([person[name] for person in people]) for name in people[0]}


def test_first_calibration_is_accurate_calm_and_quick(data):
    found = means(data, "first")
    assert found["accuracy"] > 96
    assert found["caught"] > 98
    assert found["strays"] < 0.8
    assert found["delay"] < 500


@pytest.mark.parametrize(
    ("key", "least"),
    [
        ("next-unlabelled", 90),
        ("next-labelled", 93),
        ("turned-one", 91),
        ("turned-unlabelled", 88),
        ("stroke", 84),
        ("effort-20", 67),
    ],
)
def test_held_gestures(data, key, least):
    assert means(data, key)["accuracy"] > least


def test_a_tense_arm_is_not_stuck_in_a_gesture_and_a_pulsing_hold_is_not_broken_up(data):
    def scored(key, person):
        return score_product(None, trials(data, key, person))

    assert scored("stroke", "patient_2")["accuracy"] > 80
    assert scored("first", "45744")["strays"] < 2


@pytest.mark.parametrize(
    ("key", "hit", "extra", "delay"),
    [("runs", 98, 1.5, 145), ("positions", 95, 6, 145), ("two-sensors", 97, 2, 135)],
)
def test_quick_moves(data, key, hit, extra, delay):
    found = means(data, key)
    assert found["hit"] > hit
    assert found["extra"] < extra
    assert found["delay"] < delay


@pytest.fixture(scope="module")
def quick(data):
    """One person's training stream, model, and run of quick moves."""
    (trial,) = trials(data, "runs", "S1")
    return trial.train[0], train(trial.train), trial.steps[0].test[0]


def test_onsets_are_found_within_a_twentieth_of_a_second(quick):
    _, model, run = quick
    found = np.array([e.onset for e in predict_events(model, run) if e.edge is Edge.START])
    errors = [np.abs(found - move.start / run.rate).min() for move in moves_of(run)]
    assert np.percentile(errors, 90) < 0.05


def test_a_run_of_real_moves_goes_through_the_commands(quick, tmp_path):
    taught, model, run = quick
    write_recording(taught, tmp_path / "taught.csv")
    write_recording(run, file := tmp_path / "run.csv")
    flexbeat("train", tmp_path / "taught.csv", "--out", saved := tmp_path / "m")
    done = flexbeat("play", "--model", saved, "--source", f"replay:{file}", "--headless", "--json")
    result = json.loads(done.stdout)
    assert result["hits"] >= 0.98 * result["notes"] > 50
    assert result["strays"] <= 1
    rows = csv.DictReader(flexbeat("predict", saved, file, "--events").stdout.splitlines())
    assert rows.fieldnames == ["file", "sample", "edge", "gesture"]
    starts = [(int(row["sample"]), row["gesture"]) for row in rows if row["edge"] == "start"]
    tally = MoveTally()
    tally.add(run, Output([], starts), model.classes)
    assert tally.figures()["hit"] > 98
    assert tally.figures()["delay"] < 145


@pytest.mark.parametrize("person", ["S1", "S3"])  # one is brisk, and one builds up slowly
def test_real_moves_on_the_notes_hit_the_hardest_level_and_not_playing_does_not(data, person):
    folder, rng = DataFolder(data("libemg_myodisco")), np.random.default_rng(0)
    (trial,) = trials(data, "runs", person)
    model, arm = train(trial.train), real_arms.Arm.of(folder, person)
    chart = real_arms.chart_of("11", real_arms.HARDEST)
    well, resting, flailing = (
        real_arms.replayed(model, chart, recording)
        for recording in (
            arm.playing(chart.notes, chart.seconds, 0, rng),
            arm.playing([], chart.seconds, 0, rng),
            trial.steps[0].test[0],
        )
    )
    assert real_arms.taps_hit(well) >= 95
    assert resting.hits == 0
    assert flailing.score < 0.15 * well.score


def test_the_commands_train_on_twenty_seconds_and_play_the_rest(data, tmp_path):
    person = TUNING_PEOPLE["myo_readings"][0]
    for part in ("first", "later"):
        (tmp_path / part).mkdir()
    for file in data("myo_readings").glob(f"myo_readings/_readings_right_hand/{person}-1/*.txt"):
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
