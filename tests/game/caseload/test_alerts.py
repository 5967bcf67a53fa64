import json
from dataclasses import replace
from datetime import timedelta

import numpy as np
import pytest

from calibration.link.linking import link_at_clinic, link_at_home, unlink
from calibration.profiles.casebook import CheckIn, Fault, Feeling, FollowUp
from calibration.profiles.plan import Plan
from game.caseload.alerts import days_for_a_stop, follow_up, read_caseload
from game.caseload.table import facts
from game.report.progress import Progress
from game.report.summary import Summary
from game.session.faults import note_fault
from game.session.player import Player
from tests.support.computers import MONDAY, Computer
from tests.support.history import play
from tests.support.programs import flexbeat

DAY = timedelta(days=1)


def computer(folder, now=MONDAY):
    made = Computer(folder, now)
    made.store.database.rows("PRAGMA synchronous = OFF")
    return made


@pytest.fixture
def clinic(tmp_path):
    made = computer(tmp_path / "clinic")
    with made.store.database:
        made.store.create_profile("Kim")
        yield made


@pytest.fixture
def home(clinic, tmp_path):
    (shared := tmp_path / "shared").mkdir()
    made = computer(tmp_path / "home")
    with made.store.database:
        link_at_home(made.store, link_at_clinic(clinic.store, clinic.kim, shared), shared)
        yield made


def look(computer):
    return facts(read_caseload(computer.store)[0])


def alerts(computer):
    return look(computer)["alerts"]


def deal_with(computer, *, until_play=False):
    (row,) = read_caseload(computer.store)
    follow_up(row.case, row.alerts, until_play=until_play)


def play_daily(computer, days, **fields):
    for _ in range(days):
        computer.now += DAY
        computer.play(**fields)


def pass_days(days, *computers):
    for each in computers:
        each.now += days * DAY


def sync(*computers):
    for each in computers:
        each.sync()


def hurts(computer, pain=Feeling.A_LITTLE, *, simulated=False):
    computer.history.casebook.add(CheckIn, simulated=simulated, pain=pain, tiredness=None)


def test_the_columns(clinic):
    assert look(clinic)["last_played"] is None and alerts(clinic) == []
    clinic.change(days_a_week=7)
    play_daily(clinic, 7, repetitions=100)
    play_daily(clinic, 14, repetitions=50)
    pass_days(2, clinic)
    found = look(clinic)
    assert found["last_played"] == (clinic.now - 2 * DAY).date().isoformat()
    assert (found["days_played_of_7"], found["days_played_of_30"]) == (5, 21)
    # Today is not over. Of the 13 days before it, 12 had half the goal.
    assert (found["dose"], found["trend"]) == (round(6 / 13, 2), [1.0, 0.86, 0.5, 0.42])


@pytest.mark.parametrize("days_a_week", range(1, 8))
def test_whoever_keeps_the_plan_on_any_days_has_no_alert_until_they_stop(clinic, days_a_week):
    rng = np.random.default_rng(days_a_week)
    clinic.change(days_a_week=days_a_week)
    early, late = range(days_a_week), range(7 - days_a_week, 7)
    for week in (early, late, *(rng.permutation(7)[:days_a_week] for _ in range(2)), late):
        for day in range(7):
            assert alerts(clinic) == []
            if day in week:
                clinic.play()
            clinic.now += DAY
    pass_days(days_for_a_stop(Plan(days_a_week=days_a_week)), clinic)
    assert alerts(clinic) == ["stopped"]


def test_silence_is_no_stop_until_home_is_heard(clinic, home):
    home.play()
    sync(home, clinic)
    pass_days(5, clinic, home)
    sync(clinic)
    assert alerts(clinic) == []
    pass_days(1, clinic, home)
    sync(clinic)
    assert alerts(clinic) == ["not_synced"] and "Either" in look(clinic)["reasons"][0]
    sync(home, clinic)
    assert alerts(clinic) == ["stopped"] and alerts(home) == []


def test_a_new_code_turns_no_silence_into_a_stop(clinic, home, tmp_path):
    home.play()
    home.sync()
    pass_days(12, clinic)
    for _ in range(2):
        link_at_clinic(clinic.store, clinic.kim, tmp_path / "shared", new_code=True)
        assert (alerts(clinic), look(clinic)["last_heard"]) == (["not_synced"], str(MONDAY.date()))


def test_a_file_that_travelled_for_days_shows_no_stop(clinic, home):
    home.play()
    sync(home)
    pass_days(9, clinic)
    assert "Sync now" in look(clinic)["reasons"][0]
    sync(clinic)
    assert alerts(clinic) == ["not_synced"] and not look(clinic)["wrong_clock"]


def test_one_who_was_linked_and_never_began(clinic, home):
    pass_days(7, clinic, home)
    sync(home, clinic)
    assert alerts(clinic) == ["stopped"] and "never" in look(clinic)["reasons"][0]


def test_a_link_hides_no_stop_and_an_unused_code_is_told(clinic, tmp_path):
    clinic.history.add(play(16, now=clinic.now))
    link_at_clinic(clinic.store, clinic.kim, tmp_path)
    assert alerts(clinic) == ["stopped"]
    pass_days(6, clinic)
    sync(clinic)
    assert "code is unused" in look(clinic)["reasons"][1]


def test_trouble_with_the_link_is_told_as_that(clinic, home, tmp_path):
    unlink(home.store, home.kim)
    sync(clinic)
    assert "ended at home" in look(clinic)["reasons"][0]
    (tmp_path / "shared").rename(tmp_path / "gone")
    sync(clinic)
    assert alerts(clinic) == ["not_synced"] and "cannot find" in look(clinic)["reasons"][0]


@pytest.mark.parametrize("ahead", [-20_000, -10, 10, 26_000])
def test_a_wrong_clock_neither_makes_a_stop_nor_hides_one(clinic, home, ahead):
    home.play()
    sync(home, clinic)
    pass_days(ahead, home)
    for _ in range(2):
        pass_days(4, clinic, home)
        home.play()
        sync(home, clinic)
        found = look(clinic)
        assert (found["alerts"], found["wrong_clock"]) == ([], True)
        today = clinic.now.date()
        assert found["last_played"] == today.isoformat()
        progress = Progress.read(clinic.history, today, None, simulated=False)
        said = Summary.read(clinic.history, progress, [], today).last_played
        assert said[0].startswith("Last played today") and "clock is wrong" in said[-1]
    pass_days(6, clinic, home)
    sync(home, clinic)
    assert alerts(clinic) == ["stopped"]


def test_a_play_dated_ahead_hides_no_later_stop(clinic):
    clinic.history.add(play(-20, now=clinic.now, repetitions=100))
    clinic.play()
    pass_days(21, clinic)
    assert alerts(clinic) == ["stopped"]


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ({"hits": 10, "difficulty": 1.0}, ["struggling"]),
        ({"hits": 0, "difficulty": 1.0, "repetitions": 0}, ["struggling"]),
        ({"hits": 21, "difficulty": 1.0}, []),
        ({"hits": 10, "difficulty": 1.0, "measures": {"notes_wait": 1.0}}, ["struggling"]),
        ({"hits": 27, "difficulty": 1.0, "measures": {"notes_wait": 1.0}}, []),
        ({"hits": 10, "activity": "motion-test"}, []),
        ({"hits": 10, "activity": "typing"}, []),
    ],
)
def test_few_hits_count_in_play_but_not_in_tests_or_typing(clinic, fields, expected):
    play_daily(clinic, 2, notes=30, **fields)
    assert alerts(clinic) == []
    play_daily(clinic, 5, notes=30, **fields)
    assert alerts(clinic) == expected
    play_daily(clinic, 2, notes=30, hits=24, difficulty=1.0)
    assert alerts(clinic) == []


def test_a_fall_counts_unless_it_is_the_first_settling_or_the_therapists(clinic):
    for step in (5.0, 3.5, *[2.0] * 8):
        play_daily(clinic, 1, difficulty=step)
        assert alerts(clinic) == []
    play_daily(clinic, 20, difficulty=6.0)
    play_daily(clinic, 3, difficulty=3.5, measures={"notes_wait": 1.0})
    assert alerts(clinic) == []
    play_daily(clinic, 3, difficulty=3.5)
    assert look(clinic)["reasons"] == ["The difficulty of songs has fallen from 6.0 to 3.5."]
    clinic.change(hardest=4)
    assert alerts(clinic) == []


def test_far_under_the_dose_but_not_on_coming_back(clinic):
    play_daily(clinic, 14, repetitions=15)
    assert alerts(clinic) == ["struggling"]
    pass_days(20, clinic)
    for _ in range(10):
        play_daily(clinic, 1)
        assert alerts(clinic) == []


def test_pain_stays_until_dealt_with_and_a_late_answer_alerts_anew(clinic, home):
    hurts(home)
    sync(home, clinic)
    hurts(home, Feeling.A_LOT)
    pass_days(90, clinic, home)
    assert "pain" in alerts(clinic)
    deal_with(clinic)
    assert alerts(clinic) == []
    sync(home, clinic, home)
    assert "pain" in alerts(clinic) and "a lot" in look(clinic)["reasons"][0]
    assert home.history.casebook.of(FollowUp) == []


def test_a_stop_that_was_dealt_with_comes_back_unless_they_are_away(clinic):
    clinic.play()
    pass_days(10, clinic)
    deal_with(clinic)
    pass_days(6, clinic)
    assert alerts(clinic) == []
    pass_days(1, clinic)
    assert alerts(clinic) == ["stopped"]
    deal_with(clinic, until_play=True)
    pass_days(100, clinic)
    assert alerts(clinic) == []
    clinic.play()
    pass_days(10, clinic)
    assert alerts(clinic) == ["stopped"]


def test_a_sensor_alerts_while_it_keeps_failing(clinic):
    for expected in ([], [], ["sensor"]):
        play_daily(clinic, 1)
        for _ in range(5):
            note_fault(Player(clinic.store, clinic.kim), Fault.LOST_SIGNAL, simulated=False)
        assert alerts(clinic) == expected
    assert len(clinic.history.casebook.items()) == 3
    play_daily(clinic, 3)
    assert alerts(clinic) == []


def test_simulated_play_is_marked_and_never_passes_for_a_persons(clinic):
    clinic.play(source="sim")
    hurts(clinic, simulated=True)
    assert look(clinic)["simulated"] and alerts(clinic) == ["pain"]
    clinic.history.add(play(10, now=clinic.now))
    assert not look(clinic)["simulated"] and alerts(clinic) == ["stopped"]


def test_the_command_puts_those_who_need_a_call_first(store):
    assert json.loads(flexbeat("caseload", "--json").stdout) == []
    for name, ago in (("Abe", 0), ("{0} %s", 0), ("Zoë", 16)):
        made = play(ago, now=store.now())
        store.history(store.create_profile(name)).add(replace(made, repetitions=100))
    found = json.loads(flexbeat("caseload", "--json").stdout)
    assert [(each["name"], each["alerts"]) for each in found[:2]] == [
        ("Zoë", ["stopped"]),
        ("Abe", []),
    ]
    said = flexbeat("caseload").stdout
    assert "Stopped: Last played 16 days ago" in said and "{0} %s" in said


@pytest.mark.parametrize(("moves", "expected"), [(0, ["struggling"]), (100, [])])
def test_a_try_with_no_move_does_not_hide_a_stop(clinic, moves, expected):
    play_daily(clinic, 7, difficulty=5.0)
    pass_days(15, clinic)
    assert alerts(clinic) == ["stopped"]
    clinic.play(moves, difficulty=5.0, hits=8 if moves else 0)
    assert alerts(clinic) == expected
