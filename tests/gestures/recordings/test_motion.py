"""Motion beside a recording, and the sensor's conventions."""

import csv

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

from gestures import Motion, Recording, read_recording, write_recording
from gestures.recordings.formats.motion import motion_path
from gestures.sources.myo.protocol import parse_motion
from gestures.sources.simulator.player import ArmPosture

MOTION = ArmPosture(left=170, turning=(20, -10)).sense(0, 2, 0)
SAMPLES = np.random.default_rng(0).integers(-100, 100, (400, 8)).astype(float)


@pytest.fixture
def file(tmp_path):
    write_recording(Recording(SAMPLES, motion=MOTION), tmp_path / "r.csv")
    return tmp_path / "r.csv"


@pytest.mark.parametrize("name", ["a.csv", "a.edf"])
def test_it_is_written_read_and_cut_with_the_signal(tmp_path, name):
    write_recording(Recording(SAMPLES, motion=MOTION), tmp_path / name)
    second = read_recording(tmp_path / name).cut(200).with_spans(()).motion
    assert second.times == pytest.approx(MOTION.times[:50])
    assert second.values == pytest.approx(MOTION.values[50:], abs=1e-5)


def test_a_recording_without_motion_does_not_inherit_that_of_the_one_it_replaces(file):
    write_recording(Recording(SAMPLES), file)
    assert read_recording(file).motion is None


@pytest.mark.parametrize(
    "saved",
    [
        lambda text: text.replace("\n", "\r\n").encode("utf-16"),
        lambda text: text.replace("\t", ";").replace(".", ",").upper().encode("utf-8-sig"),
        lambda text: text.replace("\t", ",").replace("\n", ",\n\n").encode(),
    ],
)
def test_it_opens_as_a_spreadsheet_saves_it(file, saved):
    motion_path(file).write_bytes(saved(motion_path(file).read_text()))
    recording = read_recording(file)
    assert recording.motion.values == pytest.approx(MOTION.values, abs=1e-5)
    assert not recording.warnings


@pytest.mark.parametrize(
    ("change", "kept", "words"),
    [
        (lambda text: text[:-40], 99, "1 damaged"),
        (lambda text: text.replace("motion 1", "motion 2"), 0, "newer Flexbeat"),
        (lambda text: "\0" * 50, 0, "lacks the header"),
    ],
)
def test_damage_costs_only_motion_and_is_told(file, change, kept, words):
    motion_path(file).write_text(change(motion_path(file).read_text()))
    recording = read_recording(file)
    assert (len(recording), len(recording.motion or ())) == (400, kept)
    assert words in recording.warnings[0]


@given(st.floats(-179, 179), st.floats(-80, 80), st.floats(-180, 180))
def test_a_twist_of_the_arm_does_not_change_where_it_aims(left, up, twist):
    turn = Rotation.from_euler("ZYX", [left, -up, twist], degrees=True)
    values = np.append(np.roll(turn.as_quat(), 1), np.zeros(6))[None]
    assert Motion.of(np.zeros(1), values).aim()[0] == pytest.approx([left, up], abs=1e-6)


def test_a_real_armband_at_rest_feels_gravity_along_the_rooms_z_as_the_simulator_does(data):
    with (data("myo_payloads.csv") / "myo_payloads.csv").open() as table:
        real = [row["hex"] for row in csv.DictReader(table) if row["kind"] == "imu"][:2]
    for values in (*(parse_motion(bytes.fromhex(each)) for each in real), MOTION.values[-1]):
        turn = Rotation.from_quat(np.roll(values[:4], -1))
        assert turn.apply(values[4:7]) == pytest.approx([0, 0, 1], abs=0.03)
