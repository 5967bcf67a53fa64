"""What sync programs, sticks and clocks do to a link."""

import errno
import os
import shutil
import subprocess
import sys
from dataclasses import replace
from datetime import UTC, datetime, timedelta, timezone
from random import Random

import pytest

from calibration.link import folder as link_folder
from calibration.link.linking import link_at_home
from calibration.profiles import profile_file
from calibration.profiles.casebook import Message
from calibration.profiles.links import Trouble
from calibration.profiles.records import Pace, Reason
from gestures.typing.model import TypingModel
from tests.conftest import EFFORT
from tests.support.computers import MONDAY, YEAR
from tests.support.make_fixtures import FIXTURES

DAY = timedelta(days=1)


def files_in(folder):
    return {path for path in folder.rglob("*") if path.is_file()}


def new_file(home, shared):
    before = files_in(shared)
    home.play()
    home.sync()
    (path,) = files_in(shared) - before
    return path


def settle(*computers):
    for _ in range(6):
        if not any([each.sync().has_sent for each in computers]):  # noqa: C419 - each must sync
            return
    raise AssertionError("They go on writing.")


def test_with_nothing_new_only_home_writes_once_a_day(clinic, home, shared):
    settle(home, clinic)
    before = files_in(shared)
    clinic.now = home.now = MONDAY + DAY
    assert home.sync().has_sent and not home.sync().has_sent and not clinic.sync().has_sent
    assert len(files_in(shared) - before) == 1 and clinic.history.link().heard == home.now
    changes, clinic.now = clinic.store.database.changes, clinic.now + DAY / 24
    clinic.sync()
    assert clinic.store.database.changes == changes


@pytest.mark.parametrize(
    "spoil",
    [
        lambda data: data[:-1],
        lambda data: bytes(len(data)),
        lambda data: data[:99] + bytes([data[99] ^ 1]) + data[100:],
        lambda data: data + data,
    ],
)
def test_a_spoilt_file_harms_nothing_and_is_tried_again(clinic, home, shared, spoil):
    whole = (path := new_file(home, shared)).read_bytes()
    path.write_bytes(spoil(whole))
    assert clinic.sync().trouble is Trouble.INCOMPLETE_FILE and not clinic.history.count()
    path.write_bytes(whole)
    assert clinic.sync().trouble is None and clinic.history.count() == 1


def test_a_file_can_be_cut_anywhere(clinic, home, shared):
    whole = (path := new_file(home, shared)).read_bytes()
    for length in range(80):
        path.write_bytes(whole[:length])
        assert clinic.sync().trouble is Trouble.INCOMPLETE_FILE


def test_a_writer_mends_its_own_file_and_an_emptied_folder(clinic, home, shared):
    new_file(home, shared).write_bytes(b"")
    home.sync()
    assert clinic.sync().plays == 1 and len(files_in(shared)) == 6
    shutil.rmtree(next(shared.iterdir()))
    home.play(title="Another")
    settle(home, clinic)
    assert clinic.history.count() == 2 and len(files_in(shared)) == 6


def test_a_placeholder_is_waited_for_unless_it_has_been_read(clinic, home, shared):
    path = new_file(home, shared)
    placeholder, whole = path.with_name(f".{path.name}.icloud"), path.read_bytes()
    path.rename(placeholder).write_bytes(b"bplist00")
    assert clinic.sync().trouble is Trouble.INCOMPLETE_FILE
    placeholder.rename(path).write_bytes(whole)
    assert clinic.sync().plays == 1
    path.rename(placeholder).write_bytes(b"bplist00")
    assert clinic.sync().trouble is clinic.sync().trouble is None


@pytest.mark.platform
@pytest.mark.parametrize(
    "name", ["{} (1).flexlink", "{} (Kim's conflicted copy).flexlink", "{}.flexlink.sync-conflict"]
)
def test_doubles_and_conflicts_count_once_and_their_writer_tidies_them(clinic, home, shared, name):
    path = new_file(home, shared)
    copy = path.rename(path.with_name(name.format(path.stem)))
    shutil.copytree(path.parent, f"{path.parent} (2)")
    (notes := path.with_name("notes.txt")).write_text("Somebody else's")
    theirs = {each for each in files_in(shared) if each.name[:21] != copy.name[:21]}
    assert clinic.sync().trouble is None and clinic.history.count() == 1
    theirs &= files_in(shared)
    home.sync()
    assert theirs <= files_in(shared)
    settle(home, clinic)
    assert len(files_in(shared) - {notes}) == 6 and notes.exists()


@pytest.mark.parametrize(
    ("module", "name", "value"),
    [(link_folder, "_HEAD", b"flexbeat-link 2\n"), (profile_file, "FORMAT_VERSION", 99)],
)
def test_a_newer_release_is_waited_for(clinic, home, shared, monkeypatch, module, name, value):
    with monkeypatch.context() as newer:
        newer.setattr(module, name, value)
        path = new_file(home, shared)
    assert clinic.sync().trouble is Trouble.NEWER_RELEASE and not clinic.history.count()
    monkeypatch.setattr(module, name, value)
    assert path.exists() and clinic.sync().plays == 1


def test_an_oversized_file_is_not_read(clinic, home, shared):
    os.truncate(new_file(home, shared), link_folder.MAX_FILE_BYTES + 1)
    assert clinic.sync().trouble is Trouble.INCOMPLETE_FILE


def test_a_full_folder_keeps_what_it_had(clinic, home, shared, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    before = files_in(shared)
    home.play()
    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", full)
        assert home.sync().trouble is Trouble.CANNOT_WRITE and files_in(shared) == before
    assert home.sync().trouble is None and clinic.sync().plays == 1


def test_heard_is_when_home_wrote_and_an_old_file_is_no_news(clinic, home, shared):
    home.now += DAY
    whole = (old := new_file(home, shared)).read_bytes()
    home.now += DAY
    home.sync()
    clinic.now += 9 * DAY
    clinic.sync()
    old.write_bytes(whole)
    clinic.sync()
    assert clinic.history.link().heard == MONDAY + 2 * DAY


@pytest.mark.parametrize("error", [-20 * DAY, -50 * YEAR, 50 * YEAR])
def test_heard_does_not_follow_a_wrong_clock(clinic, home, error):
    for day, is_wrong in ((30, False), (31, True), (32, True)):
        clinic.now = MONDAY + day * DAY
        home.now = clinic.now + error * is_wrong
        home.sync()
        clinic.sync()
        assert clinic.history.link().heard == clinic.now


def test_a_clock_that_is_minutes_slow_is_not_wrong_by_the_days_of_travel(clinic, home):
    home.now -= DAY / 100
    home.play()
    home.sync()
    clinic.now += 7 * DAY
    clinic.sync()
    peer = clinic.history.link().latest
    assert (peer.heard, peer.days_slow) == (MONDAY, 0)


def test_a_sync_while_our_own_clock_is_lost_blames_no_home(clinic, home):
    home.now, clinic.now = MONDAY + DAY, MONDAY - 50 * YEAR
    home.sync()
    clinic.sync()
    peer = clinic.history.link().latest
    assert (peer.heard, peer.days_slow) == (home.now, 0)


def test_a_calibration_under_way_outlasts_a_sync(clinic, home, model, rounds):
    store = clinic.store
    store.save_calibration(store.begin_calibration(clinic.kim, ["a"], Pace.SLOW, simulated=False))
    taught = store.begin_calibration(clinic.kim, model.gestures, Pace.SLOW, simulated=False)
    taught.rounds += rounds[:1]
    store.save_calibration(taught)
    store.add_model(clinic.kim, model, Reason.CALIBRATION, simulated=False)
    clinic.sync()
    home.now += DAY
    ours = home.store.begin_calibration(home.kim, ["fist"], Pace.OWN, simulated=False)
    assert home.sync().changes.calibration
    ours.rounds += rounds[:2]
    home.store.save_calibration(ours)
    assert len(home.store.unfinished_calibration(home.kim, simulated=False).rounds) == 2


def test_an_undo_at_home_reaches_a_clinic_that_never_had_the_model_before(clinic, home, model):
    for reason in (Reason.CALIBRATION, Reason.RECALIBRATION, Reason.PLAY):
        home.now += DAY
        home.store.add_model(home.kim, model, reason, simulated=False)
    settle(home, clinic)
    home.store.undo_model(home.kim, simulated=False)
    settle(home, clinic)
    assert clinic.store.current_model(clinic.kim, simulated=False).reason is Reason.RECALIBRATION


def test_an_undone_typing_model_does_not_come_back(clinic, home):
    def typing(computer):
        return computer.store.typing(computer.kim, simulated=False)

    first = TypingModel.load(FIXTURES / "typing-v1" / "ctc.model")
    for each in (first, replace(first, rate=first.rate + 1)):
        typing(home).add_model(each)
    home.sync()
    clinic.sync()
    typing(home).undo_model()
    settle(home, clinic)
    assert [typing(each).model().rate for each in (home, clinic)] == [first.rate] * 2


def test_what_was_learnt_on_an_old_calibration_does_not_hide_the_clinics(at_home, model):
    user = at_home
    store, profile, live = user.app.store, user.player.profile, user.model
    store.now = lambda: MONDAY + 50 * YEAR
    store.add_model(profile, model, Reason.CALIBRATION, simulated=True, sensor=live.sensor)
    live.adopt(live.current, Reason.PLAY)
    assert live.stored().reason is Reason.CALIBRATION
    live.reload()
    live.adopt(live.current, Reason.PLAY)
    assert live.stored().reason is Reason.PLAY


def test_a_store_that_was_put_back_gets_its_results_again(clinic, home, computer, tmp_path):
    shutil.copytree(home.folder, tmp_path / "older")
    home.play()
    home.sync()
    older = computer("older")
    older.play(title="On the copy")
    for each in (older, clinic, home):
        each.sync()
    assert [each.history.count() for each in (older, clinic, home)] == [2, 2, 2]


class Carrier:
    """A sync program that passes on each change late, out of order, and perhaps in part."""

    def __init__(self, chance, folders):
        self.chance, self.folders, self.owed = chance, folders, []
        self.known = {folder: self.listing(folder) for folder in folders}

    def listing(self, folder):
        return {path.relative_to(folder) for path in files_in(folder)}

    def look(self, folder):
        now, others = self.listing(folder), [each for each in self.folders if each != folder]
        for name in sorted(now ^ self.known[folder]):
            data = (folder / name).read_bytes() if name in now else None
            self.owed += [(other, name, data) for other in others]
        self.known[folder] = now

    def carry(self, *, is_faulty):
        folder, name, data = self.owed.pop(self.chance.randrange(len(self.owed)) * is_faulty)
        if data is None:
            (folder / name).unlink(missing_ok=True)
        elif is_faulty and self.chance.random() < 0.3:
            (folder / name).write_bytes(data[: self.chance.randrange(len(data))])
            self.owed.append((folder, name, data))
        elif is_faulty and self.chance.random() < 0.2:
            (folder / name).with_stem(f"{name.stem} (conflict)").write_bytes(data)
        else:
            (folder / name).write_bytes(data)
        self.known[folder] = self.listing(folder)

    def carry_all(self):
        while self.owed:
            self.carry(is_faulty=False)

    def catch_up(self):
        """Every folder ends with every file, also those that should long be gone."""
        self.carry_all()
        for folder in self.folders:
            self.known[folder] = set()
            self.look(folder)


def check_three_computers(seed, clinic, computer, code, shared, model):
    chance, folders = Random(seed), {clinic: shared}
    for name in ("mum", "dad"):
        home = computer(name, chance.choice([MONDAY, datetime(1970, 1, 1, tzinfo=UTC)]))
        folders[home] = shutil.copytree(shared, shared.with_name(f"shared-{name}"))
    carrier, titles, texts = Carrier(chance, list(folders.values())), [], []
    for home in list(folders)[1:]:
        link_at_home(home.store, code, folders[home])
        carrier.look(folders[home])
    for step in range(60):
        here = chance.choice(list(folders))
        here.now += chance.choice([DAY / 24, DAY, DAY, -DAY, YEAR, -YEAR])
        here.now = here.now.astimezone(timezone(timedelta(hours=chance.choice([-11, 0, 13]))))
        match chance.choice(["play", "play", "plan", "message", "teach", "sync", "sync", "sync"]):
            case "play":
                titles.append(here.play(chance.randrange(150), title=str(step)).title)
            case "plan":
                clinic.change(amount=100 + step)
            case "message":
                texts.append(clinic.history.casebook.add(Message, text=str(step)).text)
            case "teach":
                here.now += timedelta(seconds=step)
                reason = chance.choice([Reason.CALIBRATION, Reason.PLAY, Reason.PLAY])
                here.store.add_model(here.kim, model, reason, simulated=False)
            case "sync":
                here.sync()
                carrier.look(folders[here])
        for _ in range(min(len(carrier.owed), chance.randrange(4))):
            carrier.carry(is_faulty=True)
    amount = clinic.plan.amount
    carrier.catch_up()
    for _ in range(5):
        for each in folders:
            carrier.carry_all()
            each.sync()
            carrier.look(folders[each])
    assert not carrier.owed and all(len(files_in(each)) == 9 for each in folders.values())
    in_use = [each.store.current_model(each.kim, simulated=False) for each in folders]
    assert len({each and (each.created, each.reason) for each in in_use}) == 1
    for each in folders:
        assert (
            each.history.plays() == clinic.history.plays() and each.days_met() == clinic.days_met()
        )
        assert (each.plan.amount, each.history.conflicts()) == (amount, [])
        assert sorted(item.text for item in each.history.casebook.of(Message)) == sorted(texts)
        assert each.history.link().trouble is None
    assert sorted(each.title for each in clinic.history.plays()) == sorted(titles)


@pytest.mark.parametrize(
    "seed", [0, *(pytest.param(n, marks=pytest.mark.slow) for n in range(1, 1 + 5 * EFFORT))]
)
def test_three_computers_agree_whatever_the_order_and_the_clocks(
    seed, clinic, computer, code, shared, model
):
    check_three_computers(seed, clinic, computer, code, shared, model)


@pytest.mark.slow
@pytest.mark.skipif(not hasattr(os, "fork"), reason="It needs fork.")
@pytest.mark.parametrize("work", ["syncing", "linking"])
def test_a_kill_at_any_step_loses_nothing(work, tmp_path):
    command = [sys.executable, "-m", "tests.support.killing_a_link", work, tmp_path / "world"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0 and int(done.stdout) > 15, done.stderr
