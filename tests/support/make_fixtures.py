"""Has the product store one of everything, for `tests/fixtures/vN`. All of it is simulated.

Run it once for each new version of a format. Never change an earlier version's folder.
"""

import json
import os
import shutil
import tempfile
from dataclasses import replace
from pathlib import Path

from calibration.link.linking import link_at_clinic, link_at_home, unlink
from calibration.link.sync import sync
from calibration.procedure.importing import import_recordings
from calibration.profiles import casebook
from calibration.profiles.joining import join_players
from calibration.profiles.plan import Plan
from calibration.profiles.records import NotesCome, Side, TypingKind
from calibration.profiles.store import Store
from calibration.profiles.templates import Templates
from calibration.profiles.transfer import export_profile
from calibration.storage.database import FILE_NAME
from game.study.pseudonyms import Pseudonyms
from gestures import Model, predict, train, write_recording
from gestures.sources.simulator.player import ArmPosture
from tests.support.history import recordings_of
from tests.support.simulation import as_sensors, calibration_rounds, performed, simulator
from tests.support.user import game_session

FIXTURES = Path(__file__).parents[1] / "fixtures"
NEWEST = 8  # one more with each release that changes a format


def facts(store):
    """What must never change about the one profile."""
    (kim,) = store.profiles()
    history, typing = store.history(kim), store.typing(kim, simulated=True)
    recordings, taps = recordings_of(store, kim, simulated=True), typing.recordings(TypingKind.TAPS)
    model = store.current_model(kim, simulated=True).model
    return {
        "profile": [kim.name, kim.arm, list(kim.gestures), history.plan().amount],
        "plays": [[p.finished.isoformat(), p.level, p.hits, p.score] for p in history.plays()],
        "recordings": [[float(r.samples.sum()), r.label_counts()] for r in recordings + taps],
        "commands": starts(model, recordings[0]),
        "text": typing.model().decode(taps[0], raw=True),
    }


def starts(model, recording):
    return [f"{e.edge} {e.gesture}" for d in predict(model, recording) for e in d.events]


def use_everything(user):
    user.app.connection.connect(simulator(clock=user.app.clock))
    user.wait(1)
    user.create_player("Zoë")
    user.calibrate("Bend in", "Bend out")
    user.player.history.set_plan(Plan(amount=60, close_gain=150, games={"let-go": 2, "duel": 0}))
    user.menus.activities.pick("1")
    user.wait_until("Play again")
    user.menus.activities.pick("motion-test")
    user.go("Start")
    user.wait_until("Completion rate")
    user.menus.home()
    user.go("Other games", "Point", "Set-ups", "New set-up", "Save", "Key: Fist", "With Ctrl", "Z")
    user.go("Teach daily life", "Start")
    user.wait_until("Thank you")
    user.menus.home()
    user.go("Typing", "Both hands", "Flowing typing", "Teach")
    user.wait(35)
    user.click("Learn it")
    user.wait_until("of characters in held-out typing", "too few")
    settings = replace(user.player.profile.settings, notes_come=NotesCome.ACROSS, side=Side.LEFT)
    user.player.change(settings=settings)


def look_after(store, player, shared):
    """As a clinic does. Returns the link's code, and the player's pseudonym."""
    history = store.history(player)
    history.change_plan(notes_wait=True, motion_test_days=14)
    Templates(store).save("Gentle", history.plan())
    add = history.casebook.add
    answer = add(casebook.CheckIn, simulated=True, pain=casebook.Feeling.A_LITTLE, tiredness=None)
    add(casebook.FollowUp, items=[answer.id], quiets=["stopped"], until_plays_pass=2)
    add(casebook.SensorFault, simulated=True, fault=casebook.Fault.LOST_SIGNAL)
    add(casebook.MessageSeen, message=add(casebook.Message, text="Well done, Zoë").id)
    for kind in (casebook.Aim, casebook.Note, casebook.PatientNumber):
        add(kind, text=kind.__name__)
    add(casebook.OutsideScore, test="Box and Block", value=23)
    history.casebook.remove(add(casebook.Note, text="A mistake"))
    join_players(store, player, store.create_profile("Zoe"))
    shared.mkdir()
    code = link_at_clinic(store, player, shared)
    with tempfile.TemporaryDirectory() as folder, Store(Path(folder)) as home:
        unlink(home, link_at_home(home, code, shared).profile)
    sync(store, player)
    history.set_link(replace(history.link(), folder="shared"))
    return {"code": code, "pseudonym": Pseudonyms(store, "Pilot", [player]).given[player.id][0]}


def main():
    folder = FIXTURES / f"v{NEWEST}"
    folder.mkdir(parents=True)
    with tempfile.TemporaryDirectory() as home:
        os.environ.update(FLEXBEAT_HOME=home, SDL_VIDEODRIVER="dummy", SDL_AUDIODRIVER="dummy")
        with game_session() as user:
            use_everything(user)
            store, player = user.app.store, user.player.profile
            user.app.connection.end_session()
            envelopes = [as_sensors(each) for each in calibration_rounds(("flexion", "extension"))]
            import_recordings(store, player, envelopes)
            player = store.save_profile(player)  # with the gestures that the simulator knows
            clinic = look_after(store, player, folder / "shared")
            export_profile(store, player, folder / "profile.flexbeat")
            expected, rounds = facts(store), recordings_of(store, player, simulated=True)
        shutil.copy(Path(home, FILE_NAME), folder)
    recording = performed(player.gestures)
    motion = ArmPosture(turning=(5, 0)).sense(0, recording.seconds, 0)
    write_recording(replace(recording, motion=motion), folder / "recording.edf")
    models = {}
    for classifier in ("svm", "ffnn"):
        train(rounds, classifier).save(file := folder / f"{classifier}.model")
        models[file.name] = starts(Model.load(file), recording)
    expected = {"store": expected, "models": models, "clinic": clinic}
    (folder / "expected.json").write_text(json.dumps(expected) + "\n")


if __name__ == "__main__":
    main()
