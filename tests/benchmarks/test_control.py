"""Gesture control on real recordings, of the people who were used for tuning."""

from contextlib import closing

import numpy as np
import pytest

from benchmarks import control_studies, waking
from benchmarks.catalogue import PROTOCOLS
from benchmarks.control import control_output
from benchmarks.datasets import DataFolder
from benchmarks.editor import LETTERS, WAKE_GESTURE, WORDS, day_of
from benchmarks.people import TUNING_PEOPLE
from benchmarks.product import score_product
from calibration.profiles.bindings import Binding, Mode, Setup, Wake
from game.control.dry_run import feeds
from game.control.session import ControlSession, open_keyboard
from game.session.live_stream import LiveStream
from gestures.clock import ManualClock
from gestures.recognition.statistics.population import shipped_population
from gestures.sources.replay import ReplaySource

pytestmark = pytest.mark.slow

PEOPLE = TUNING_PEOPLE["libemg_myodisco"]
POPULATION = shipped_population(8, 200)


@pytest.fixture
def folder(data):
    return DataFolder(data("libemg_myodisco", "disco_adl"))


def mean(figures, name):
    return np.mean([person[name] for person in figures])


@pytest.mark.parametrize(
    ("key", "limits"),
    [
        ("everyday", {"unwanted": (0, 1)}),
        ("untaught", {"fired": (0, 20)}),
        ("keys", {"hit": (98, 100), "prompt": (91, 100), "delay": (0, 150)}),
    ],
)
def test_commands_pass_and_daily_life_does_not(folder, key, limits):
    protocol = PROTOCOLS[key]
    found = [
        score_product(POPULATION, protocol.trials(folder, p), protocol.tally, control_output)
        for p in PEOPLE
    ]
    for name, (least, most) in limits.items():
        assert least <= mean(found, name) <= most, name


def test_real_attempts_wake_a_ring(folder):
    rig = waking.Rig(("fist", "open"))
    found = [waking.quick_attempts(folder, person, rig) for person in PEOPLE[1:3]]
    assert mean(found, "quick") > 85 and mean(found, "next day") > 85
    assert mean(found, "tone") > 65


@pytest.mark.parametrize(
    ("rig", "patterns"),
    [
        (waking.Rig(("fist",)), ("quick", "slow")),
        (waking.Rig(("flexion", "extension"), 2), ("slow",)),
        (waking.Rig(("extension",), 1), ("slow",)),
    ],
)
def test_daily_life_makes_no_default_pattern(folder, rig, patterns):
    found = [waking.in_daily_life(folder, person, rig) for person in PEOPLE[::2]]
    assert all(mean(found, f"false {pattern}") <= 1 for pattern in patterns)


def test_real_holds_wake_one_sensor(data):
    folder, rig = DataFolder(data("myo_readings")), waking.Rig(("flexion",), 1)
    found = [waking.held_attempts(folder, each, rig) for each in TUNING_PEOPLE["myo_readings"]]
    assert mean(found, "slow") > 70


def test_a_band_that_was_really_turned_is_followed_or_told_of(data):
    folder, people = DataFolder(data("libemg_ciil")), TUNING_PEOPLE["libemg_ciil"]
    found = [control_studies.slipping(folder, person, POPULATION) for person in people]
    assert mean(found, "told") == 100
    assert mean(found, "right") > mean(found, "frozen") + 40


@pytest.mark.parametrize("person", PEOPLE)
def test_a_day_types_only_what_was_meant_into_a_real_editor(folder, editor, person):
    day, clock = day_of(folder, person), ManualClock()
    keys = {gesture: Binding(letter, Mode.TAP) for gesture, letter in LETTERS.items()}
    setup, stream = (
        Setup(keys, Wake(WAKE_GESTURE)),
        LiveStream(ReplaySource(day.recording, clock), clock),
    )
    stream.recognise_with(day.model)
    with open_keyboard(setup) as keyboard, stream.source:
        with closing(ControlSession(setup, stream, keyboard, 0)) as session:
            for feed, now in feeds(session):
                session.update(feed, now)
        assert editor(keyboard) == "".join(WORDS)


def test_real_holds_wake_a_ring_also_with_gestures_that_are_hardly_louder_than_rest(data):
    folder, rig = DataFolder(data("myo_readings")), waking.Rig(("flexion", "extension"))
    found = [waking.held_attempts(folder, each, rig) for each in TUNING_PEOPLE["myo_readings"]]
    assert mean(found, "slow") > 80
