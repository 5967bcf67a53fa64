"""A quick subset of the benchmark, on real recordings. Each limit is just short of today's.

Only people who were used for tuning are scored, so that the others stay held out.
"""

import csv
import json
import subprocess
import sys

import numpy as np
import pytest

from benchmarks import real_arms
from benchmarks.catalogue import PROTOCOLS
from benchmarks.datasets import DataFolder
from benchmarks.moves import FOUR_GESTURES, OPPOSITES, as_envelope, moves_of, telling_electrodes
from benchmarks.people import TUNING_PEOPLE
from benchmarks.product import score_product
from benchmarks.protocols import quick_moves
from benchmarks.scoring import MoveTally, Output
from benchmarks.staging import ramp, with_tone
from game.activities.base.player_fit import PlayerFit
from game.activities.rhythm.arranging import arrange
from game.activities.rhythm.levels import load_level
from gestures import Edge, train, write_recording
from gestures.recognition.recogniser import predict_events
from gestures.recognition.statistics.population import shipped_population
from tests.support.programs import ROOT, flexbeat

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

    assert scored("stroke", "patient_2")["accuracy"] > 75
    assert scored("first", "45744")["strays"] < 2.5


@pytest.mark.parametrize(
    ("key", "hit", "extra", "delay"),
    [("runs", 98, 1.5, 145), ("positions", 95, 6, 145), ("two-sensors", 97, 2, 135)],
)
def test_quick_moves(data, key, hit, extra, delay):
    found = means(data, key)
    assert found["hit"] > hit
    assert found["extra"] < extra
    assert found["delay"] < delay


@pytest.mark.parametrize(
    ("key", "hit", "extra", "delay"),
    [
        ("tone-rises", 97, 6, 180),
        ("tone-eases", 97, 4, 180),
        ("tenser-runs", 87, 9, 230),
        ("two-sensors-tone", 95, 8, 200),
        ("raised-rest", 95, 4, 170),
        ("harder", 96, 7, 100),
        ("again", 92, 2, 150),
    ],
)
def test_arms_that_change(data, key, hit, extra, delay):
    test_quick_moves(data, key, hit, extra, delay)


def test_tone_alone_is_rest_and_a_long_hold_is_not(data):
    alone = means(data, "tone-alone")
    assert alone["unwanted"] < 1 and alone["stuck"] < 3
    assert means(data, "long-hold")["whole"] == 100
    assert means(data, "half-hold")["whole"] > 90


@pytest.mark.parametrize("sensors", [8, 2])
def test_real_moves_under_rising_tone_hit_a_real_level_through_the_command(data, tmp_path, sensors):
    folder, rng = DataFolder(data("libemg_myodisco")), np.random.default_rng(0)
    gestures, tone, share = (
        (FOUR_GESTURES, "fist", 0.3) if sensors == 8 else (OPPOSITES, "flexion", 0.5)
    )
    (taught,) = quick_moves(folder, "S1", gestures)[0].train
    electrodes = telling_electrodes(taught, OPPOSITES)
    model = train([taught if sensors == 8 else as_envelope(taught, electrodes)])
    model.save(tmp_path / "m")
    chart = arrange(load_level("11"), PlayerFit(model.gestures))

    def hits(notes):
        calm = real_arms.Arm.of(folder, "S1").playing(notes, chart.seconds, 0, rng)
        tense = with_tone(calm, taught, tone, ramp(0, share))
        file = tmp_path / f"{len(notes)}.csv"
        write_recording(tense if sensors == 8 else as_envelope(tense, electrodes), file)
        options = ("--level", "11", "--source", f"replay:{file}", "--headless", "--json")
        result = json.loads(flexbeat("play", "--model", tmp_path / "m", *options).stdout)
        return result["hits"] / result["notes"]

    assert hits(chart.notes) >= 0.95
    assert hits(()) <= 0.03


TUNER = """
import json, pathlib, sys
from benchmarks import decoder_trials as own
streams = own.streams_of(own.DataFolder(pathlib.Path(sys.argv[1])), "tone-rises", "S1")
own._people.append(("tone-rises", streams))
print(json.dumps(own.figures(own.PARAMETERS)))
"""


def test_the_tuner_decides_as_the_recogniser_does(data):
    # In a process of its own, so that no other test runs with numba loaded.
    command = [sys.executable, "-c", TUNER, str(data("libemg_myodisco"))]
    tuned = json.loads(subprocess.check_output(command, cwd=ROOT))
    played = score_product(shipped_population(8, 200), trials(data, "tone-rises", "S1"), MoveTally)
    assert tuned == {"tone-rises": played}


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
