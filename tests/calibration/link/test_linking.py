"""Beginning and ending a link, and joining players."""

import json
import os
import sys
from datetime import timedelta

import pytest

from calibration.link.code import code_of, secret_in
from calibration.link.folder import LinkFolder
from calibration.link.linking import LinkError, link_at_clinic, link_at_home, move_link, unlink
from calibration.procedure.importing import import_recordings
from calibration.profiles.casebook import CheckIn, Feeling, Message, Note, PatientNumber
from calibration.profiles.joining import join_players
from calibration.profiles.links import Trouble
from calibration.storage.database import StoreError
from tests.support.history import play
from tests.support.programs import flexbeat


def files_in(folder):
    return sorted(path for path in folder.rglob("*") if path.is_file())


def test_the_code_brings_the_player_the_plan_and_the_calibration(clinic, computer, shared, rounds):
    import_recordings(clinic.store, clinic.kim, rounds)
    home = computer("home")
    link_at_home(home.store, link_at_clinic(clinic.store, clinic.kim, shared), shared)
    assert (home.plan.amount, home.kim.gestures) == (60, clinic.kim.gestures)
    models = [each.store.current_model(each.kim, simulated=False).model for each in (home, clinic)]
    assert models[0].to_bytes() == models[1].to_bytes()
    assert len(home.store.training_rounds(home.kim, 5, simulated=False)[0]) == len(rounds)


def test_results_go_one_way_and_plans_the_other(clinic, home):
    home.play()
    home.history.casebook.add(CheckIn, simulated=False, pain=Feeling.A_LOT, tiredness=None)
    clinic.change(amount=80)
    clinic.history.casebook.add(Message, text="Well done <b>")
    home.sync()
    assert clinic.sync().sentences() == ["1 result has come."]
    assert "80 repetitions" in " ".join(home.sync().sentences())
    assert [each.text for each in home.history.casebook.of(Message)] == ["Well done <b>"]
    assert [each.pain for each in clinic.history.casebook.of(CheckIn)] == [Feeling.A_LOT]


def test_the_therapists_notes_never_enter_the_folder(clinic, home, code, shared):
    clinic.history.casebook.add(Note, text="Mother seems low")
    clinic.history.casebook.add(PatientNumber, text="1234")
    clinic.sync()
    folder = LinkFolder(shared, secret_in(code))
    assert [folder.read(file)[1].casebook for file in folder.files()] == [[]] * 6


def test_the_folder_tells_nothing_and_a_code_opens_only_its_own(clinic, home, computer, shared):
    leo = clinic.store.create_profile("Leopold")
    code, kims = link_at_clinic(clinic.store, leo, shared), files_in(shared)
    told = [b"Leopold", b"rhythm", b"PK\3\4", clinic.store.identity(leo).encode(), secret_in(code)]
    for path in files_in(shared):
        assert not any(each in os.fsencode(path.name) + path.read_bytes() for each in told)
    theirs = LinkFolder(shared, secret_in(code)).files()
    stranger = next(path for path in kims if path not in [file.path for file in theirs])
    theirs[0].path.with_stem(theirs[0].name[:-8] + "0" * 8).write_bytes(stranger.read_bytes())
    other = computer("other")
    link_at_home(other.store, code, shared)
    assert [each.name for each in other.store.profiles()] == ["Leopold"]
    assert other.store.history(other.store.profiles()[0]).plan().amount == 100


def test_an_import_at_home_brings_results_but_no_plan(clinic, home, computer):
    other = computer("other")
    other.take(home)
    other.change(amount=5)
    other.play()
    home.take(other)
    assert (home.plan.amount, home.history.count()) == (60, 1)


def test_the_secret_is_not_exported(clinic, code, computer):
    other = computer("other")
    other.take(clinic)
    assert other.history.link() is None


def test_a_wrong_code_or_folder_is_explained_and_changes_nothing(computer, code, shared, tmp_path):
    home = computer("home")
    with pytest.raises(LinkError, match="typed correctly"):
        link_at_home(home.store, code_of(bytes(16)), shared)
    with pytest.raises(LinkError, match="There is no folder"):
        link_at_home(home.store, code, tmp_path / "missing")
    for path in files_in(shared):
        path.write_bytes(path.read_bytes()[:100])
    with pytest.raises(LinkError, match="not fully arrived"):
        link_at_home(home.store, code, shared)
    assert home.store.profiles() == []


def test_the_clinic_cannot_use_its_own_code_and_home_cannot_give_one(clinic, home, code, shared):
    with pytest.raises(LinkError, match="Use the code at home"):
        link_at_home(clinic.store, code, shared)
    with pytest.raises(LinkError, match="cannot give a code"):
        link_at_clinic(home.store, home.kim, shared, new_code=True)
    assert link_at_clinic(clinic.store, clinic.kim, shared) == code


def test_home_may_be_given_only_its_own_subfolder_under_any_name(clinic, computer, code, shared):
    (own,) = shared.iterdir()
    (drive := shared.with_name("drive")).mkdir()
    (drive / "From the clinic").symlink_to(own)
    home = computer("home")
    link_at_home(home.store, code, drive)
    home.play()
    home.sync()
    assert clinic.sync().plays == 1 and not any(path.is_dir() for path in own.iterdir())


def test_a_stick_with_another_letter(clinic, home, shared):
    moved = shared.rename(shared.with_name("F"))
    home.play()
    assert home.sync().trouble is Trouble.NO_FOLDER and not shared.exists()
    move_link(home.store, home.kim, moved)
    move_link(clinic.store, clinic.kim, moved)
    assert clinic.history.count() == 1 and clinic.history.link().trouble is None


def test_a_new_code_shuts_the_old_one_out_and_loses_nothing(clinic, home, computer, code, shared):
    home.play(title="sent")
    home.sync()
    new = link_at_clinic(clinic.store, clinic.kim, shared, new_code=True)
    clinic.change(amount=90)
    clinic.sync()
    home.play(title="not yet sent")
    assert home.sync().trouble is Trouble.ENDED_BY_CLINIC and home.plan.amount == 60
    old = LinkFolder(shared, secret_in(code))
    assert [old.read(file)[1] for file in old.files()] == [None]
    with pytest.raises(LinkError, match="ended or replaced"):
        link_at_home(computer("finder").store, code, shared)
    home.change(amount=10)
    link_at_home(home.store, new, shared)
    clinic.sync()
    assert {each.title for each in clinic.history.plays()} == {"sent", "not yet sent"}
    assert (home.plan.amount, clinic.plan.amount, clinic.history.conflicts()) == (90, 90, [])


def test_home_unlinks_with_its_last_results_and_can_come_back(clinic, home, code, shared):
    home.play()
    assert unlink(home.store, home.kim) and home.history.link() is None
    done = clinic.sync()
    assert (done.plays, done.trouble) == (1, Trouble.UNLINKED_AT_HOME)
    link_at_home(home.store, code, shared)
    assert clinic.sync().trouble is None and len(files_in(shared)) == 6


def test_unlinking_works_without_the_folder(home, shared):
    shared.rename(shared.with_name("gone"))
    assert not unlink(home.store, home.kim) and home.history.link() is None


def test_a_player_who_was_made_at_home_too_is_joined_and_takes_the_clinics_plan(
    clinic, computer, code, shared
):
    home = computer("home")
    home.store.create_profile("Kim")
    home.change(amount=20, days_a_week=2)
    home.play_days(3)
    clinic.play(title="at the clinic")
    clinic.sync()
    old_export = home.export()
    brought = link_at_home(home.store, code, shared).profile
    assert brought.name == "Kim (2)"
    join_players(home.store, home.kim, brought)
    clinic.change(amount=70)
    for each in (home, clinic, home):
        each.sync()
    assert home.history.plays() == clinic.history.plays() and home.history.count() == 4
    assert home.plan == clinic.plan and (home.plan.amount, home.plan.days_a_week) == (70, 5)
    assert not clinic.history.conflicts() and len(files_in(shared)) == 6
    for each in (home, clinic):
        assert "nothing new" in each.take(old_export) and len(each.store.profiles()) == 1


def test_joining_keeps_every_record_and_is_refused_for_two_links(clinic, code, shared, rounds):
    store = clinic.store
    other = store.create_profile("Kimberly")
    import_recordings(store, other, rounds)
    store.history(other).add(play(now=clinic.now - timedelta(days=3)))
    store.history(other).casebook.add(Note, text="First visit")
    clinic.play()
    link_at_clinic(store, other, shared)
    with pytest.raises(StoreError, match="both linked"):
        join_players(store, clinic.kim, other)
    unlink(store, other)
    kept = join_players(store, clinic.kim, other)
    assert store.profiles() == [kept] and kept.name == "Kim" and kept.gestures
    assert clinic.history.count() == 2 and clinic.history.casebook.of(Note)
    assert store.current_model(kept, simulated=False) and clinic.history.link()
    store.back_up()


@pytest.mark.platform
def test_the_commands(tmp_path, shared, monkeypatch):
    def at(place, *words):
        monkeypatch.setenv("FLEXBEAT_HOME", str(tmp_path / place))
        done = flexbeat(*map(str, words))
        assert done.returncode == 0, done.stderr
        return json.loads(done.stdout) if "--json" in words else done.stdout

    at("clinic", "profiles", "create", "Kim")
    at("home", "profiles", "create", "Kimmy")
    code = at("clinic", "link", "Kim", "--folder", shared, "--json")["code"]
    assert "Kim was added" in at("home", "link", "--code", code, "--folder", shared)
    at("home", "profiles", "join", "Kimmy", "Kim", "--yes")
    at("clinic", "plan", "Kim", "--set", "amount=42")
    assert at("clinic", "sync", "--json")[0]["sent"]
    assert "42 repetitions" in at("home", "sync")
    at("clinic", "profiles", "delete", "Kim", "--yes")
    assert at("home", "sync", "--json")[0]["trouble"] == "ended_by_clinic"
    at("home", "unlink", "Kimmy")
    assert at("home", "sync", "--json") == []


def test_a_clinic_that_was_put_back_does_not_revive_an_ended_code(clinic, computer, code, shared):
    old = clinic.history.link()
    link_at_clinic(clinic.store, clinic.kim, shared, new_code=True)
    clinic.history.set_link(old)
    assert clinic.sync().trouble is Trouble.ENDED_BY_CLINIC and clinic.history.link() is None
    clinic.history.set_link(old)
    assert link_at_clinic(clinic.store, clinic.kim, shared) != code
    with pytest.raises(LinkError, match="ended or replaced"):
        link_at_home(computer("finder").store, code, shared)


def test_a_new_code_ends_the_old_on_a_stick_with_another_letter(clinic, computer, code, shared):
    moved = shared.rename(shared.with_name("moved"))
    link_at_clinic(clinic.store, clinic.kim, moved, new_code=True)
    with pytest.raises(LinkError, match="ended or replaced"):
        link_at_home(computer("finder").store, code, moved)


@pytest.mark.skipif(sys.platform != "linux", reason="other systems have no such names")
def test_a_folder_whose_name_is_no_text_is_refused(clinic, shared):
    (odd := shared / os.fsdecode(b"\xff")).mkdir()
    with pytest.raises(LinkError, match="Rename it"):
        link_at_clinic(clinic.store, clinic.kim, odd)


def test_the_commands_tell_of_a_folder_that_is_not_the_one(store, shared, tmp_path):
    store.create_profile("Kim")
    assert "empty" in flexbeat("link", "Kim", "--folder", "", fails=True).stderr
    assert not flexbeat("link", "Kim", "--folder", tmp_path).stderr
    assert "Home must use the new one" in flexbeat("link", "Kim", "--folder", shared).stderr
    shared.rename(tmp_path / "gone")
    assert "tell the other side" in flexbeat("profiles", "delete", "Kim", "--yes").stderr


def test_no_new_code_is_given_while_the_old_cannot_be_ended(clinic, code, shared, monkeypatch):
    def refuse(*_):
        raise PermissionError

    with monkeypatch.context() as patched, pytest.raises(LinkError, match="old code"):
        patched.setattr(LinkFolder, "write", refuse)
        link_at_clinic(clinic.store, clinic.kim, shared, new_code=True)
    assert link_at_clinic(clinic.store, clinic.kim, shared) == code
