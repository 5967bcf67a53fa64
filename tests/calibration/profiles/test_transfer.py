import json
import random
import re
import shutil
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pytest

from calibration.profiles.plan import Plan
from calibration.profiles.profile_file import FORMAT_VERSION, ProfileFileError
from calibration.profiles.records import Arm, Pace, PlayerSettings, Reason
from calibration.profiles.store import Store, local_now
from calibration.profiles.transfer import export_profile, import_profile
from gestures import FlexbeatError
from gestures.io import archive
from tests.support.history import play, recordings_of
from tests.support.make_fixtures import FIXTURES
from tests.support.programs import flexbeat
from tests.support.simulation import GESTURES


@pytest.fixture
def exported(store, model, rounds, tmp_path):
    kim = store.create_profile("Kim", Arm.LEFT)
    kim = store.save_profile(
        kim.changed(gestures=GESTURES, settings=PlayerSettings(large_text=True))
    )
    calibration = store.begin_calibration(kim, GESTURES, Pace.SLOW, simulated=False)
    store.save_calibration(replace(calibration, rounds=rounds))
    store.add_recording(kim, rounds[0].cut(0, 100), simulated=False)
    for reason in (Reason.CALIBRATION, Reason.PLAY):
        store.add_model(kim, model, reason, simulated=False)
    store.history(kim).set_plan(Plan({"fist": 3}, amount=40))
    store.history(kim).add(play(3, measures={"lateness": 0.2}))
    export_profile(store, kim, tmp_path / "kim.flexbeat")
    return tmp_path / "kim.flexbeat"


@pytest.fixture
def clinic(tmp_path):
    with Store(tmp_path / "clinic") as opened:
        yield opened


def whole(store, name):
    kim = store.profile_named(name)
    current = store.current_model(kim, simulated=False)
    return (
        kim.changed(id=0, name=""),
        store.history(kim).plays(),
        store.history(kim).plan(),
        store.history(kim).recalibrations(simulated=False),
        [(r.samples.tobytes(), r.spans) for r in recordings_of(store, kim, simulated=False)],
        (current.reason, current.created, current.model.statistics.patterns.means.tobytes()),
    )


def test_everything_arrives_and_a_second_import_adds_nothing(store, exported, clinic):
    assert import_profile(clinic, exported).sentences() == ["Kim was added, with 1 result."]
    assert whole(clinic, "Kim") == whole(store, "Kim")
    assert import_profile(clinic, exported).sentences() == [
        "Kim is up to date. The file held nothing new."
    ]
    assert whole(clinic, "Kim") == whole(store, "Kim")


def test_a_namesake_is_left_alone(store, exported, clinic):
    other = clinic.create_profile("kim")
    assert import_profile(clinic, exported).profile.name == "Kim (2)"
    assert whole(clinic, "Kim (2)") == whole(store, "Kim")
    assert clinic.history(other).plays() == []


def test_going_to_the_clinic_and_back_loses_nothing_from_either(store, exported, clinic, model):
    there, here = import_profile(clinic, exported).profile, store.profile_named("Kim")
    store.history(here).add(play(0, now=local_now(), title="At home"))
    clinic.history(there).add(play(1, now=local_now(), title="At the clinic"))
    clinic.history(there).set_plan(Plan(amount=75))
    clinic.add_model(there, model, Reason.RECALIBRATION, simulated=False)
    export_profile(clinic, there, exported)
    assert import_profile(store, exported).merged
    history = store.history(here)
    assert [p.title for p in history.plays()] == ["At home", "At the clinic", "First Light"]
    assert history.plan().amount == 75
    assert store.current_model(here, simulated=False).reason is Reason.RECALIBRATION


@pytest.mark.parametrize("homeward", [True, False])
def test_a_new_calibration_outranks_later_learning_from_the_old_one(
    store, exported, clinic, model, homeward
):
    there, here = import_profile(clinic, exported).profile, store.profile_named("Kim")
    there = clinic.save_profile(there.changed(gestures=("pinch",), pace=Pace.OWN))
    clinic.add_model(there, model, Reason.CALIBRATION, simulated=False)
    fresh = clinic.current_model(there, simulated=False).created
    store.add_model(here, model, Reason.PLAY, simulated=False)
    source, target = (clinic, store) if homeward else (store, clinic)
    export_profile(source, source.profile_named("Kim"), exported)
    imported = import_profile(target, exported)
    kim = target.profile_named("Kim")
    assert ("now applies" in " ".join(imported.sentences())) == homeward
    assert target.current_model(kim, simulated=False).created == fresh
    assert (kim.gestures, kim.pace) == (("pinch",), Pace.OWN)


def test_an_old_export_does_not_bring_back_what_was_undone(store, exported):
    kim = store.profile_named("Kim")
    store.undo_model(kim, simulated=False)
    import_profile(store, exported)
    assert store.current_model(kim, simulated=False).reason is Reason.CALIBRATION


def rewritten(file, path, value, version=FORMAT_VERSION):
    _, arrays, *_ = archive.unpack(file.read_bytes(), "profile", FORMAT_VERSION)
    content = json.loads(arrays["content"].tobytes())
    part = content
    for key in path[:-1]:
        part = part[key]
    part[path[-1]] = value
    array = np.frombuffer(json.dumps(content).encode(), np.uint8)
    file.write_bytes(archive.pack("profile", version, {}, {"content": array}))


@pytest.mark.parametrize(
    ("path", "value"),
    [
        (("profile", "name"), ""),
        (("profile", "name"), "x" * 500),
        (("profile", "name"), "\ud800"),
        (("profile", "sensitivity"), 7),
        (("profile", "comfort", "music_volume"), "loud"),
        (("plays", 0, "stars"), 99),
        (("plays", 0, "hits"), 11),
        (("plays", 0, "repetitions"), 10**30),
        (("plays", 0, "seconds"), float("nan")),
        (("plays", 0, "finished"), "0001-01-01T00:00:00Z"),
        (("plays", 0, "finished"), "2026-01-01T00:00:00"),
        (("plays", 0, "measures"), {"lateness": "<script>"}),
        (("plays",), {}),
        (("edits", 2, "value"), {"unit": "minutes", "amount": 0}),
        (("edits", 2, "value"), 5),
        (("edits", 2, "field"), "least_effort"),
        (("edits", 2, "field"), "name"),
        (("goals", 0, "goal", "amount"), 0),
        (("plays", 0, "stamp"), 2**63),
        (("models", 0, "data"), "AAAA"),
        (("recordings", 0, "data"), "AAAA"),
        (("calibrations", 0, "gestures"), []),
    ],
)
def test_a_hostile_file_is_refused_and_changes_nothing(exported, clinic, path, value):
    before = clinic.database.path.read_bytes()
    rewritten(exported, path, value)
    with pytest.raises(FlexbeatError):
        import_profile(clinic, exported)
    assert clinic.database.path.read_bytes() == before


def test_a_newer_file_asks_for_an_upgrade(exported, clinic):
    rewritten(exported, ("identity",), "x", version=FORMAT_VERSION + 1)
    with pytest.raises(ProfileFileError, match="newer Flexbeat"):
        import_profile(clinic, exported)


@pytest.mark.slow
def test_a_damaged_file_changes_nothing(store, exported):
    data, before, chance, imported = exported.read_bytes(), whole(store, "Kim"), random.Random(0), 0
    for _ in range(60):
        at = chance.choice(
            [chance.randrange(len(data)), chance.randrange(300), -chance.randrange(2, 200)]
        )
        exported.write_bytes(
            data[:at] + chance.choice([b"", bytes([data[at] ^ 85]) + data[at + 1 :]])
        )
        with suppress(ProfileFileError):
            import_profile(store, exported)
            imported += 1  # the byte was one that zip does not use
        assert whole(store, "Kim") == before
    assert imported < 20


def test_the_commands(store, exported, tmp_path, monkeypatch):
    flexbeat("profiles", "export", "kim", "--out", tmp_path / "again.flexbeat")
    monkeypatch.setenv("FLEXBEAT_HOME", str(tmp_path / "elsewhere"))
    assert "Kim was added" in flexbeat("profiles", "import", tmp_path / "again.flexbeat").stdout
    assert "Cannot read" in flexbeat("profiles", "import", tmp_path / "none", fails=True).stderr


def test_an_export_replaces_only_the_same_players_file(store, exported, clinic, tmp_path):
    before = exported.read_bytes()
    with pytest.raises(FlexbeatError, match="another player's"):
        export_profile(clinic, clinic.create_profile("Kim"), exported)
    store.create_profile("Lee")
    assert "another" in flexbeat("profiles", "export", "Lee", "--out", exported, fails=True).stderr
    assert exported.read_bytes() == before
    export_profile(store, store.change_profile(store.profile_named("Kim"), name="Kimi"), exported)
    assert import_profile(clinic, exported).profile.name == "Kimi"


def test_export_and_import_name_the_songs_and_levels_that_stay_behind(store, tmp_path, monkeypatch):
    history, file = store.history(store.create_profile("Kim")), tmp_path / "kim.flexbeat"
    (song,) = (songs := FIXTURES / "songs-v1").iterdir()
    for level, title in (("1", "Ours"), ("song-0123456789", "Lost"), (song.name, "Kept")):
        history.add(play(level=level, title=title))
    history.add(play(level="pinches", title="Pinches"))
    said = flexbeat("profiles", "export", "Kim", "--out", file).stdout
    assert re.findall("(song|level) “(.*)” stays", said) == [
        ("song", "Kept"),
        ("song", "Lost"),
        ("level", "Pinches"),
    ]
    monkeypatch.setenv("FLEXBEAT_HOME", str(tmp_path / "elsewhere"))
    shutil.copytree(songs, tmp_path / "elsewhere" / "songs")
    said = flexbeat("profiles", "import", file).stdout
    assert re.findall("“(.*)” stayed", said) == ["Lost", "Pinches"]
