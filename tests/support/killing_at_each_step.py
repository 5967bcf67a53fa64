"""Kills a backup, a repair or a deletion before each of its steps in turn: `WORK FOLDER`.

A step is whatever opens, renames or removes a file, or writes to the store. FOLDER is made by
`two_players`. It prints the number of steps.
"""

import itertools
import os
import shutil
import signal
import sys
import traceback
from pathlib import Path

from calibration.profiles.repair import repair
from calibration.profiles.safekeeping import is_sound_copy
from calibration.profiles.store import Store
from calibration.storage.backups import generations
from calibration.storage.database import FILE_NAME, DamagedStoreError, Database
from tests.support.stores import PLAYERS, files_with, flip, play_on, records, traces_of

KIM, LEO = PLAYERS
_FILE_EVENTS = ("open", "os.rename", "os.remove", "os.rmdir", "sqlite3.connect")


def die_at(last_step, folder):
    steps, rows = itertools.count(), Database.rows

    def step():
        if next(steps) == last_step:
            os.kill(os.getpid(), signal.SIGKILL)

    def counted_rows(db, query, *values):
        if db.path == folder / FILE_NAME and not query.startswith(("SELECT", "PRAGMA", "CREATE")):
            step()
        return rows(db, query, *values)

    Database.rows = counted_rows
    sys.addaudithook(lambda event, _: event in _FILE_EVENTS and step())


def killed_copies(original, work):
    """The last is one in which the work came to its end."""
    for step in itertools.count():
        folder = shutil.copytree(original, original.with_name(f"killed-{step}"))
        if not (child := os.fork()):
            try:
                die_at(step, folder)
                work(folder)
                os._exit(0)
            finally:
                traceback.print_exc()
                os._exit(1)
        status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        assert status in (0, -signal.SIGKILL), "it failed by itself"
        yield folder
        shutil.rmtree(folder)
        if status == 0:
            print(step)
            return


def backing_up(original):
    before = records(original, KIM)
    for folder in killed_copies(original, lambda folder: play_on(folder, 3)):
        assert len(generations(folder)) >= 3 and all(map(is_sound_copy, generations(folder)))
        Store(folder).close()
        assert records(folder, KIM) == before
        assert records(folder, file="backup.sqlite3") == records(folder)


def repairing(original):
    before = records(original)
    flip(original / FILE_NAME, before["models"][0]["data"][100:140])
    for folder in killed_copies(original, repair):
        repair(folder)
        assert records(folder) == before and len(generations(folder)) >= 3


def deleting(original):
    def delete(folder):
        with Store(folder) as store:
            store.delete_profile(store.profile_named(KIM))

    before, others, traces = records(original), records(original, LEO), traces_of(original, KIM)
    shutil.copy(original / FILE_NAME, original / "damaged-1.sqlite3")
    for folder in killed_copies(original, delete):
        # The store may be lost as well before the next start.
        lost = shutil.copytree(folder, folder.with_name("lost"))
        (lost / FILE_NAME).unlink()
        try:
            Store(lost).close()
        except DamagedStoreError:
            repair(lost)
        Store(folder).close()
        for each in (folder, lost):
            assert records(each) == before or not files_with(each, traces)
            assert records(each, LEO) == others
            backed_up = [records(each, LEO, file.name)["models"] for file in generations(each)]
            assert len(backed_up) >= 3 and all(backed_up)
        shutil.rmtree(lost)


if __name__ == "__main__":
    works = {work.__name__: work for work in (backing_up, repairing, deleting)}
    works[sys.argv[1]](Path(sys.argv[2]))
