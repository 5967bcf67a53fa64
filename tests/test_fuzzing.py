"""Seeded damage to everything that Flexbeat parses. FLEXBEAT_FUZZ multiplies the rounds."""

import io
import json
import random
import shutil
import zipfile
from contextlib import suppress

import numpy as np
import pytest
from scipy.io import savemat

from calibration.profiles.records import Reason
from calibration.profiles.transfer import export_profile, import_profile
from game.activities.rhythm.levels import load_added
from game.audio.analysis.worker import add_song
from game.audio.library import SongLibrary
from game.system.assets import ASSETS
from gestures import (
    FlexbeatError,
    Model,
    Recording,
    TypingModel,
    predict,
    read_recording,
    train,
    write_recording,
)
from gestures.recordings.formats.motion import motion_path
from gestures.sources.myo import dongle_port, protocol
from gestures.sources.simulator.player import ArmPosture
from gestures.typing.model import SIMULATED_MODEL
from tests.conftest import EFFORT
from tests.gestures.recordings.test_kinds_of_file import WRITERS
from tests.support import music
from tests.support.history import play
from tests.support.make_fixtures import FIXTURES

pytestmark = pytest.mark.slow

TOKENS = [b",", b";", b"\n", b"\t", b'"', b"-", b"nan", b"1e999", b"9" * 30, b"\x00", b"\xff"]
TOKENS += [b"#", b":", b"emg1", b"label", b"time", b"\xc2\xb2", b"null", b"[]", b" ", b"e-300"]
ODD_VALUES = [None, -1, 0, 1e300, 10**12, "", "x", [], [[]], {}, ["rest"], float("nan")]


def mutated(data, rng):
    data = bytearray(data)
    for _ in range(rng.choice([1, 1, 2, 8])):
        at = rng.randrange(min(len(data), rng.choice([80, 600, 10**9])) + 1)
        match rng.randrange(5):
            case 0:
                data[at : at + 1] = rng.randbytes(1)
            case 1:
                data[at : at + rng.randrange(3)] = rng.choice(TOKENS)
            case 2:
                del data[at : at + rng.choice([1, 9, 99])]
            case 3:
                data[at:at] = data[max(0, at - 40) : at]
            case 4 if rng.random() < 0.3:
                del data[at:]
    return bytes(data)


def mutated_inside(data, rng):
    """A sound zip file with one unsound member, which gets past the checksums."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(buffer, "w") as new:
        victim = rng.choice(old.namelist()[:1] * 3 + old.namelist())
        for name in old.namelist():
            change = mutated_array if name.endswith(".npy") else mutated
            new.writestr(name, change(old.read(name), rng) if name == victim else old.read(name))
    return buffer.getvalue()


def mutated_array(data, rng):
    array, buffer = np.load(io.BytesIO(data)), io.BytesIO()
    if array.dtype == np.uint8 and array.tobytes()[:2] == b'{"':
        document = part = json.loads(array.tobytes())
        while True:
            key = rng.choice(list(part) if isinstance(part, dict) else range(len(part)))
            if not (isinstance(part[key], dict | list) and part[key]) or rng.random() < 0.2:
                break
            part = part[key]
        part[key] = rng.choice(ODD_VALUES)
        array = np.frombuffer(json.dumps(document).encode(), np.uint8)
    else:
        changes = [np.ravel, np.transpose, np.zeros_like, lambda a: np.ravel(a)[:0], np.array]
        changes += [lambda a: a.astype(str), lambda a: np.full(a.shape, rng.choice([np.nan, -1]))]
        array = rng.choice(changes)(array)
    np.save(buffer, array)
    return buffer.getvalue()


def fuzz(file, use, rounds):
    """`use` must work or raise a plain error; some damage must be noticed."""
    sound, refused = file.read_bytes(), 0
    for seed in range(rounds * EFFORT):
        rng = random.Random(seed)
        change = mutated_inside if sound.startswith(b"PK") and seed % 4 else mutated
        file.write_bytes(change(sound, rng))
        try:
            use(file)
        except FlexbeatError:
            refused += 1
        except Exception as error:
            raise AssertionError(f"seed {seed}") from error
    assert refused


def test_a_matlab_file_that_crashes_scipy(tmp_path):
    savemat(file := tmp_path / "a.mat", {"emg": np.ones((9, 2))})
    data = bytearray(file.read_bytes())
    data[176] = 0xEE  # the type of the numbers
    file.write_bytes(data)
    with pytest.raises(FlexbeatError, match="damaged"):
        read_recording(file)


@pytest.mark.parametrize("name", WRITERS)
def test_recordings(name, tmp_path):
    WRITERS[name](tmp_path / name)
    fuzz(tmp_path / name, read_recording, {"a.xlsx": 30, "a.mat": 8}.get(name, 150))


@pytest.mark.parametrize("head", ["", "time,emg1,emg2,label\n"])
def test_short_tables(head, tmp_path):
    rows = "".join(f"{i / 200},{i % 7},-{i % 5},{i // 20}\n" for i in range(40))
    (tmp_path / "a.csv").write_text(head + rows)
    fuzz(tmp_path / "a.csv", read_recording, 400)


def test_motion_files(tmp_path):
    motion = ArmPosture(turning=(5, 5)).sense(0, 0.2, 0)
    write_recording(Recording(np.eye(40, 8), motion=motion), file := tmp_path / "a.csv")

    def use(_):
        recording = read_recording(file).cut(5)
        assert len(recording) == 35
        if any("motion.tsv" in warning for warning in recording.warnings):
            raise FlexbeatError("damage to motion is noticed as a warning")

    fuzz(motion_path(file), use, 200)


def test_levels(tmp_path):
    (tmp_path / "mine.txt").write_bytes((ASSETS / "example_level.txt").read_bytes())
    fuzz(tmp_path / "mine.txt", load_added, 400)


@pytest.mark.parametrize("kind", ["mp3", "ogg", "flac", "wav"])
def test_songs(kind, tmp_path):
    library = SongLibrary(tmp_path / "songs")
    fuzz(music.saved(tmp_path / f"a.{kind}"), lambda file: add_song(library, file, bool), 40)


@pytest.mark.parametrize(
    ("kind", "codec"), [("m4a", "aac"), ("m4a", "alac"), ("wma", "wmav2"), ("webm", "libopus")]
)
def test_songs_of_phones_and_players(kind, codec, tmp_path):
    library = SongLibrary(tmp_path / "songs")
    song = music.encoded(tmp_path / f"a.{kind}", codec, rate=48_000)
    fuzz(song, lambda file: add_song(library, file, bool), 40)


def test_song_records(tmp_path):
    library = SongLibrary(shutil.copytree(FIXTURES / "songs-v1", tmp_path / "songs"))
    (record,) = library.folder.glob("*/song.json")
    fuzz(record, lambda _: library.load(record.parent.name), 400)


@pytest.mark.parametrize("classifier", ["default", "svm"])
def test_models(classifier, rounds, tmp_path):
    train(rounds[:1], classifier).save(tmp_path / "m")
    fuzz(tmp_path / "m", lambda f: list(predict(Model.load(f), rounds[0].cut(0, 200))), 100)


def test_typing_models(tmp_path):
    (tmp_path / "m").write_bytes(SIMULATED_MODEL.read_bytes())
    fuzz(tmp_path / "m", TypingModel.load, 40)


def test_profiles(store, model, tmp_path):
    kim = store.create_profile("Kim")
    store.add_model(kim, model, Reason.CALIBRATION, simulated=False)
    store.history(kim).add(play())
    export_profile(store, kim, tmp_path / "p")

    def use(file):
        profile = import_profile(store, file).profile
        assert all(each.sentence() for each in store.history(profile).plays())
        store.delete_profile(profile)

    fuzz(tmp_path / "p", use, 100)


def test_packets_and_frames():
    rng, frames = random.Random(0), []
    sound = bytes([0x80, 21, *dongle_port.VALUE, 0, 0x2B, 0, 1, 16, *range(16)]) * 5
    for _ in range(1000 * EFFORT):
        frames += dongle_port.Deframer()(mutated(sound, rng))
    for frame in frames:
        dongle_port.parse_advert(frame.payload)
        _, payload = dongle_port.parse_value(frame.payload)
        for parse in (protocol.parse_firmware, protocol.parse_battery, protocol.parse_motion):
            with suppress(protocol.PayloadError):
                parse(payload)
        with suppress(protocol.PayloadError):
            assert protocol.parse_emg(payload).shape == (2, 8)
    assert len(frames) > 2000
