"""Kills home before each step of a sync, or of linking and joining: `WORK FOLDER`.

It prints the number of steps.
"""

import shutil
import sys
from pathlib import Path

from calibration.link.linking import link_at_clinic, link_at_home
from calibration.profiles.joining import join_players
from tests.support.computers import Computer
from tests.support.killing_at_each_step import killed_copies


def main(work, original):
    """The clinic and the shared folder lie inside home's folder, so that all are copied."""
    (shared := original.with_name("shared")).mkdir()
    clinic, home = Computer(original / "clinic"), Computer(original)
    for each in (clinic, home):
        each.store.create_profile("Kim")
        each.play(title=each.folder.name)
    code = link_at_clinic(clinic.store, clinic.kim, shared)

    def linking(home):
        if (brought := link_at_home(home.store, code, shared).profile) != home.kim:
            join_players(home.store, home.kim, brought)

    if work == "syncing":
        linking(home)
        home.play(title="Later")
    clinic.change(amount=60)
    clinic.sync()
    plays = 2 + (work == "syncing")
    clinic.store.close(), home.store.close()
    shutil.copytree(shared, before := original.with_name("before"))
    step = Computer.sync if work == "syncing" else linking
    for folder in killed_copies(original, lambda folder: step(Computer(folder))):
        clinic, home = Computer(folder / "clinic"), Computer(folder)
        clinic.sync()
        step(home)
        assert [each.sync().trouble for each in (home, clinic, home)] == [None] * 3
        for each in (clinic, home):
            assert (each.history.count(), each.plan.amount) == (plays, 60)
            assert len(each.store.profiles()) == 1
            each.store.close()
        assert len(list(shared.glob("*/*"))) == 6
        shutil.rmtree(shared)
        shutil.copytree(before, shared)


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]))
