import csv
import json
import re
import shutil
from dataclasses import fields
from datetime import UTC, datetime, timedelta
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from calibration.link.linking import link_at_clinic, link_at_home
from calibration.profiles import casebook
from calibration.profiles.casebook import CheckIn, Fault, OutsideScore, SensorFault
from calibration.profiles.joining import join_players
from calibration.profiles.plan import Plan
from calibration.profiles.plays import Play, Tally, Trial
from calibration.profiles.records import Pace, Reason
from calibration.profiles.store import Store
from calibration.profiles.transfer import export_profile, import_profile
from game.app.games import GAMES, STUDY_CONTENTS
from game.report.notes_screen import COMMON_TESTS
from game.study import export as exporting
from game.study.export import Export
from game.study.pseudonyms import Pseudonyms
from game.study.words import TESTS, Words
from gestures.errors import FlexbeatError
from tests.support.computers import MONDAY, Computer
from tests.support.history import NOON, play, weeks_of_play
from tests.support.programs import flexbeat

DAY = timedelta(days=1)
FIXTURES = Path(__file__).parents[2] / "fixtures"


@pytest.fixture
def store():
    with Store(now=lambda: NOON) as opened:
        yield opened


@pytest.fixture
def export(tmp_path):
    """Gives the tables as pandas reads them with no options, and the key."""

    def export(store, *names, **options):
        folder = tmp_path / f"study-{len(list(tmp_path.glob('study-*')))}"
        chosen = list(map(store.profile_named, names)) or store.profiles()
        list((made := Export(store, chosen, STUDY_CONTENTS, **options)).steps(folder))
        found = {file.stem: pd.read_csv(file) for file in folder.iterdir()}
        key = {who.name: who.pseudonym for who in made.key}
        return found | {"key": key, "codes": made.codes, "folder": folder}

    return export


@pytest.fixture
def computers(tmp_path):
    clinic, home = Computer(tmp_path / "clinic"), Computer(tmp_path / "home")
    with clinic.store, home.store:
        clinic.store.create_profile("Kim")
        yield clinic, home


def cells(column):
    return [None if pd.isna(each) else each for each in column]


def everything_in(folder):
    return " ".join(file.name + file.read_text("ascii") for file in folder.iterdir())


def test_the_dictionary_has_every_column_whoever_is_chosen(store, export):
    store.create_profile("Nobody")
    weeks_of_play(store.history(store.create_profile("Kim")), ("fist", "my wave"))
    full, empty = export(store, "Kim"), export(store, "Nobody")
    dictionary = full["dictionary"]
    assert set(dictionary.file) == {file.name for file in full["folder"].iterdir()}
    for file, described in dictionary.groupby("file"):
        table = full[name := file.removesuffix(".csv")]
        assert list(described.column) == list(table) == list(empty[name])
        for column, kind in zip(described.column, described.type, strict=True):
            assert re.fullmatch("[a-z][a-z_]*", column)  # which R leaves as it is
            if len(values := table[column].dropna()):
                assert pd.api.types.is_numeric_dtype(values) == (kind != "text"), column
    assert dictionary.meaning.notna().all()
    assert set(dictionary.format_version) == {1}
    assert len(full["plays"]) == store.history(store.profile_named("Kim")).count()
    assert full["days"].repetitions.sum() == full["plays"].query("in_dose == 1").repetitions.sum()


def test_every_field_of_a_plan_has_a_column(store, export):
    store.create_profile("Kim")
    columns = set(export(store)["plays"])
    assert {f"plan_{each.name}" for each in fields(Plan)} - columns == {"plan_shares", "plan_games"}
    assert {"plan_share_rhythm", "plan_share_let_go"} <= columns


def test_days_have_the_dose_the_goal_and_the_players_answers(store, export):
    history = store.history(store.create_profile("Kim"))
    for ago, repetitions in ((3, 60), (3, 50), (1, 20)):
        history.add(play(ago, repetitions=repetitions))
    history.add(play(9, repetitions=500, source="sim"))
    history.add(play(8, repetitions=500, source="replay"))
    day, book = NOON.date() - DAY, history.casebook
    book.add(CheckIn, day, simulated=False, pain=2, tiredness=None)
    book.add(CheckIn, day, simulated=False, pain=0, tiredness=0)
    book.add(CheckIn, simulated=True, pain=2, tiredness=2)
    book.add(SensorFault, day - DAY, simulated=False, fault=Fault.NO_CONNECTION)
    book.add(OutsideScore, day - 12 * DAY, test="Box & Blocks Test", value=21)
    found = export(store)
    columns = [
        "day",
        "repetitions",
        "goal_amount",
        "goal_met",
        "pain",
        "tiredness",
        "sensor_faults",
    ]
    assert [cells(row) for row in found["days"][columns].to_numpy()] == [
        [0, 110, 100, 1, None, None, 0],
        [1, 0, 100, 0, None, None, 1],
        [2, 20, 100, 0, 2, 0, 0],
        [3, 0, 100, 0, None, None, 0],
    ]
    marks = found["plays"][["simulated", "replay", "in_dose"]].to_numpy().tolist()
    assert marks == [[0, 0, 1]] * 3 + [[1, 0, 0], [0, 1, 0]]
    assert found["scores"][["day", "test", "value"]].to_numpy().tolist() == [
        [-10, "box-and-block", 21]
    ]
    assert list(found["players"].simulated) == [0]


def test_someone_with_only_simulated_plays_is_shown_by_those_and_marked(store, export):
    store.history(store.create_profile("Kim")).add(play(source="sim", repetitions=120))
    found = export(store)
    assert (list(found["days"].repetitions), list(found["plays"].in_dose)) == ([120], [0])
    assert all(found[name].simulated.all() for name in ("players", "days", "plays"))


def test_wrong_dates_are_marked_and_no_date_leaves_unless_asked_for(store, export):
    history = store.history(store.create_profile("Kim"))
    for now in (datetime(1970, 1, 1, tzinfo=UTC), NOON - DAY, datetime(2099, 1, 1, tzinfo=UTC)):
        history.add(play(now=now))
    found = export(store)
    assert (cells(found["plays"].day), cells(found["plays"].wrong_date)) == (
        [None, 0, None],
        [1, 0, 1],
    )
    assert cells(found["days"].day) == [0, 1, None, None]
    assert not re.search(r"\b(1970|2026|2099)\b", everything_in(found["folder"]))
    assert cells(export(store, dates=True)["plays"].date)[1] == "2026-03-28"

    store.now = lambda: NOON.replace(year=2098)
    assert len(export(store)["days"]) == 3
    store.now = lambda: NOON.replace(year=1970)
    with pytest.raises(FlexbeatError, match="date is 1970"):
        export(store)


def test_a_play_has_the_plan_that_its_computer_had(computers, export):
    clinic, home = computers
    home.take(clinic)
    home.play()
    clinic.change(amount=150, hardest=6, shares={"open": 0}, games={"duel": 2}, notes_wait=True)
    clinic.now = home.now = MONDAY + 2 * DAY
    home.play(gestures={"fist": Tally(4, 3, 5)})  # the new plan has not come yet
    home.take(clinic)
    home.play(gestures={"fist": Tally(4, 3, 5)})
    clinic.take(home)
    clinic.change(amount=30, hardest=3)
    found = export(clinic.store)
    plays = found["plays"]
    assert (list(plays.plan_amount), list(plays.plan_hardest)) == ([100, 100, 150], [10, 10, 6])
    assert (cells(plays.plan_share_duel), list(plays.plan_notes_wait)) == (
        [None, None, 2],
        [0, 0, 1],
    )
    assert found["gestures"][["play", "gesture", "hits", "plan_share"]].to_numpy().tolist() == [
        [2, "fist", 3, 1],
        [3, "fist", 3, 1],
        [3, "open", 0, 0],
    ]


def test_days_end_where_a_linked_home_was_last_heard_from(computers, export, tmp_path):
    clinic, home = computers
    (folder := tmp_path / "shared").mkdir()
    link_at_home(home.store, link_at_clinic(clinic.store, clinic.kim, folder), folder)
    home.play()
    home.now += 2 * DAY
    home.sync()
    clinic.now += 20 * DAY
    clinic.sync()
    found = export(clinic.store)
    assert list(found["days"].day) == [0, 1, 2]
    assert list(found["plays"].plan_recorded) == [1]


def test_older_plays_stay_one_each_and_claim_no_plan_or_trials(tmp_path, export):
    (folder := tmp_path / "old").mkdir()
    shutil.copy(FIXTURES / "v4" / "flexbeat.sqlite3", folder)
    with Store(folder, lambda: NOON + 900 * DAY) as store:
        before = len(export(store)["plays"])
        kim = import_profile(store, FIXTURES / "v4" / "profile.flexbeat").profile
        export_profile(store, kim, again := tmp_path / "again.flexbeat")
        import_profile(store, again)
        plays = export(store)["plays"]
    assert len(plays) == before > 0
    assert not plays.plan_recorded.any()
    assert not plays.trials.any()
    assert plays.plan_hardest.isna().all()


def test_an_older_play_has_its_days_goal_unless_that_changed(computers, export):
    clinic, _ = computers
    clinic.change(amount=60)
    clinic.play()
    clinic.now += DAY
    clinic.play()
    clinic.change(amount=200)
    clinic.play()
    clinic.store.database.rows("UPDATE plays SET data = json_remove(data, '$.plan')")
    assert cells(export(clinic.store)["plays"].plan_amount) == [60, None, None]


def test_no_text_that_anyone_chose_leaves(store, export, model, tmp_path):
    def text(place):
        return f"=Zq{place},\n"

    kim = store.create_profile("Zqname")
    names = {"gestures": (text("gesture"), "fist"), "picture": text(1), "stage": text(2)}
    kim = store.change_profile(kim, **names, setup=text(3), classifier=text(4))
    history, sensor = store.history(kim), "Zqsensor, 8 channels at 200 Hz"
    history.change_plan(shares={text("share"): 2}, games={text("game"): 2})
    tallies, figures = {text("tally"): Tally(2, 1, 1)}, {text("measure"): 1.0}
    planted = {each.name: text(each.name) for each in fields(Play) if each.type is str}
    planted |= {"gestures": tallies, "keys": tallies, "measures": figures}
    planted["trials"] = (Trial(True, 1.0, figures, text("trial")),)
    zone = datetime.fromisoformat("2026-03-29T12:00:00+05:45")
    for activity in (text("activity"), "rhythm", "typing"):
        history.add(play(now=zone, **planted | {"activity": activity}))
    for name in ("goal", "arm", "menus", "hardest", "plan.side", text("field")):
        history.insert_play(play(plan={name: text("plan")}), 2**60)
    for kind in (casebook.Message, casebook.Aim, casebook.Note, casebook.PatientNumber):
        history.casebook.add(kind, text=text(kind.__name__))
    history.casebook.add(OutsideScore, test="Box and Block Zqtest", value=3)
    history.casebook.add(casebook.Joining, identities=(text(5), text(6)))
    for line in (sensor, "Zq:AA:BB", "myo, 8 channels at 200 Hz"):
        store.begin_calibration(kim, kim.gestures, Pace.OWN, simulated=False, sensor=line)
        store.add_model(kim, model, Reason.CALIBRATION, simulated=False, sensor=line)
    (shared := tmp_path / "Zqfolder").mkdir()
    link_at_clinic(store, kim, shared)

    found = export(store, study="Zqstudy", dates=True)
    written = everything_in(found["folder"])
    for secret in ("Zq", "zq", "05:45", store.identity(kim), store.identity(kim)[:8]):
        assert secret not in written
    assert (len(found["plays"]), len(found["trials"])) == (9, 3)
    assert cells(found["calibrations"].sensor) == ["other", None, "myo"]
    fist, own = found["calibrations"].gestures[0].split()
    assert (fist, found["codes"][own]) == ("fist", text("gesture"))
    assert found["codes"][found["scores"].test[0]] == "Box and Block Zqtest"


def test_pseudonyms_hold_for_one_study_on_one_computer(computers, export):
    clinic, home = computers
    home.take(clinic)
    store = clinic.store
    first = export(store)["key"]["Kim"]
    assert export(home.store)["key"]["Kim"] != first
    assert export(store, study="Another")["key"]["Kim"] != first
    store.change_profile(clinic.kim, name="Kimberly")
    store.create_profile("Ada")
    assert export(store, study=" my STUDY")["key"]["Kimberly"] == first


@pytest.mark.parametrize("kept", ["Kim", "Kimmy"])
def test_after_a_join_the_pseudonym_that_was_given_first_stays(store, export, kept):
    players = {name: store.create_profile(name) for name in ("Kim", "Kimmy")}
    first, second = (export(store, name)["key"][name] for name in players)
    joined = join_players(store, players.pop(kept), *players.values())
    join_players(store, store.create_profile("K"), joined)
    found = export(store)
    assert found["key"] == {"K": first}
    assert list(found["players"].former_pseudonyms) == [second]


def test_rows_follow_the_pseudonyms_and_not_the_names(store, export):
    for number in range(15):
        store.create_profile(f"Player {number:02}")
    found = export(store)
    in_order_of_names = list(found["key"].values())
    assert list(found["players"].player) == sorted(in_order_of_names) != in_order_of_names


@pytest.mark.parametrize("is_there", [False, True])
def test_a_failure_leaves_nothing(store, tmp_path, monkeypatch, is_there):
    def append(file, rows, append=exporting._append):
        if file.name == "trials.csv" and file.exists():
            raise OSError(28, "No space left on device")
        append(file, rows)

    monkeypatch.setattr(exporting, "_append", append)
    (place := tmp_path / "place").mkdir()
    steps = Export(store, [store.create_profile("Kim")], STUDY_CONTENTS).steps
    with pytest.raises(FlexbeatError, match="No space left"):
        list(steps(place if is_there else place / "new"))
    assert not any(place.iterdir())


def test_the_command_exports_and_tells_who_is_who(store, tmp_path):
    for name in ("Kim", "Ada"):
        store.history(store.create_profile(name)).add(play())
    (out := tmp_path / "out").mkdir()
    made = json.loads(flexbeat("study", "kim", "Kim", "--out", out, "--json").stdout)
    (who,) = made["players"]
    assert (who["name"], made["rows"]["plays.csv"]) == ("Kim", 1)
    assert list(pd.read_csv(out / "players.csv").player) == [who["pseudonym"]]
    assert f"{who['pseudonym']}  Kim" in flexbeat("study", "--all", "--who").stdout
    assert "new study" in flexbeat("study", "--all", "--who", "--study", "My stdy").stderr

    before, new = everything_in(out), tmp_path / "new"
    for arguments, words in (
        (("--all", "--out", out), "choose a new name"),
        (("--all", "--out", out / "plays.csv"), "choose a new name"),
        (("--all", "--out", out / "plays.csv" / "in"), "Cannot write"),
        (("Kim", "Bob", "--out", new), "no profile 'Bob'"),
        (("--out", new), "Name the players"),
        (("Kim",), "--out"),
        (("Kim", "--out", new, "--study", "x" * 99), "1 to 40"),
    ):
        assert words in flexbeat("study", *arguments, fails=True).stderr
    assert everything_in(out) == before
    assert not new.exists()


def played(store, model, tmp_path, levels, source="sim:seed=1"):
    kim = store.create_profile("Kim")
    store.add_model(kim, model, Reason.CALIBRATION, simulated=True)
    for level in levels:
        flexbeat("play", "--headless", "--profile", "Kim", "--source", source, "--level", level)
    flexbeat("study", "Kim", "--out", out := tmp_path / "out")
    return store.history(kim).plays()[::-1], out


def test_trials_give_back_the_stored_summaries(store, model, tmp_path):
    plays, out = played(store, model, tmp_path, ("motion-test", "target-test"))
    trials = pd.read_csv(out / "trials.csv").rename(columns={"succeeded": "completion_rate"})
    for stored, (_, rows) in zip(plays, trials.groupby("play"), strict=True):
        assert list(rows.trial) == list(range(1, 13))
        for measure in GAMES.find(stored.activity)[0].assesses:
            assert rows[measure.name].mean() == pytest.approx(
                stored.measures[measure.name], abs=0.0006
            )
    motion, target = (rows for _, rows in trials.groupby("play"))
    hits = motion.groupby("gesture").completion_rate.sum().to_dict()
    assert hits == {name: tally.hits for name, tally in plays[0].gestures.items()}
    target = target.query("completion_rate == 1")
    bits = np.log2(target.target_centre.abs() / target.target_width + 1)
    assert list(bits / (target.seconds - 1)) == pytest.approx(list(target.throughput), rel=0.03)


@pytest.mark.slow
def test_whatever_a_game_measures_has_a_column(store, model, tmp_path):
    plays, out = played(store, model, tmp_path, ("1", *GAMES.ids))
    with (out / "plays.csv").open() as file:
        for stored, row in zip(plays, csv.DictReader(file), strict=True):
            assert {name: float(row[name]) for name in stored.measures} == stored.measures
            assert row["activity"] == stored.activity
            assert not row["level"].startswith("own")


def test_each_test_that_the_window_offers_leaves_by_its_name(store):
    found = set(map(Words(Pseudonyms(store, "Pilot", []), []).test, COMMON_TESTS))
    assert found <= set(TESTS) and len(found) == len(COMMON_TESTS)
