"""Kills a busy Flexbeat again and again, and checks the store after each: `FOLDER KILLS`.

It forks, so that no time goes on starting Python.
"""

import itertools
import os
import random
import signal
import sys
import time
import traceback
from collections import Counter
from pathlib import Path

from calibration.procedure.importing import import_recordings
from calibration.profiles.store import Store
from calibration.profiles.transfer import export_profile, import_profile
from gestures import Model, train
from tests.support.history import play, recordings_of
from tests.support.simulation import calibration_rounds

ROUNDS = [each.cut(0, 3000) for each in calibration_rounds(("fist", "open"))[:2]]


def save(folder):
    with Store(folder) as store:
        store.history(store.profile_named("Kim")).add(play())


def calibrate(folder):
    with Store(folder) as store:
        import_recordings(store, store.profile_named("Kim"), ROUNDS)


def merge(folder):
    with Store(folder) as store:
        export_profile(store, store.profile_named("Kim"), folder / "kim.flexbeat")
        import_profile(store, folder / "kim.flexbeat")


def write_model(folder):
    train(ROUNDS).save(folder / "kim.model")


def counts(folder):
    """Opens everything, and returns how many plays and calibrations there are."""
    with Store(folder) as store:
        assert store.database.rows("PRAGMA integrity_check")[0][0] == "ok"
        kim = store.profile_named("Kim")
        assert store.current_model(kim, simulated=False).model.gestures == kim.gestures
        assert store.unfinished_calibration(kim, simulated=False) is None
        models = store.database.rows("SELECT count(*) FROM models")[0][0]
        assert len(recordings_of(store, kim, simulated=False)) == models * len(ROUNDS)
        Model.load(folder / "kim.model")
        return Counter({save: len(store.history(kim).plays()), calibrate: models})


def killed_during(work, folder, seconds):
    """How often the work had finished."""
    heard, told = os.pipe()
    if not (child := os.fork()):
        try:
            while True:
                work(folder)
                os.write(told, b".")
        finally:
            traceback.print_exc()
            os._exit(1)
    os.close(told)
    time.sleep(seconds)
    os.kill(child, signal.SIGKILL)
    assert os.WIFSIGNALED(os.waitpid(child, 0)[1]), "it failed by itself"
    with os.fdopen(heard, "rb") as dots:
        return len(dots.read())


def main(folder, kills):
    with Store(folder) as store:
        store.create_profile("Kim")
    rng, lasting, finished = random.Random(0), {}, 0
    for work in (calibrate, calibrate, save, merge, write_model):
        began = time.monotonic()
        work(folder)
        lasting[work] = time.monotonic() - began
    before = counts(folder)
    for work in itertools.islice(itertools.cycle(lasting), kills):
        done = killed_during(work, folder, rng.uniform(0, 2 * lasting[work]))
        after, finished = counts(folder), finished + done
        for counted in after:
            allowed = (done, done + 1) if counted is work else (0,)
            assert after[counted] - before[counted] in allowed, (work, before, after, done)
        before = after
    print(finished)


if __name__ == "__main__":
    main(Path(sys.argv[1]), int(sys.argv[2]))
