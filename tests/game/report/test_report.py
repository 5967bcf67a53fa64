import base64
import csv
import json
import re
from datetime import timedelta
from html.parser import HTMLParser
from xml.etree import ElementTree

import pytest

from calibration.profiles.casebook import Aim, CheckIn, OutsideScore
from calibration.profiles.links import Link, Peer, Role
from calibration.profiles.plan import Plan
from calibration.profiles.plays import Tally
from calibration.profiles.records import Reason
from game.app.games import MEASURES
from game.report.charts import sections
from game.report.progress import Progress
from game.report.writing import write_csv, write_html
from gestures import FlexbeatError
from tests.support.history import NOON, play, weeks_of_play
from tests.support.programs import flexbeat

NASTY = ("<b>Zoë</b>", "=1+1", "$\\bad{$", "_握る")


class Page(HTMLParser):
    def __init__(self, file):
        super().__init__()
        self.words, self.links, self.pictures = [], [], []
        self.feed(file.read_text("utf-8"))
        self.text = re.sub(r"\s+", " ", " ".join(self.words))

    def handle_data(self, data):
        self.words.append(data)

    def handle_starttag(self, tag, attributes):
        self.links += [value for name, value in attributes if name in ("src", "href")]
        if tag == "img":
            svg = base64.b64decode(dict(attributes)["src"].partition(",")[2])
            self.pictures.append(ElementTree.fromstring(svg))


@pytest.fixture
def kim(store):
    store.now = lambda: NOON
    return store.create_profile("Kim")


def page(store, profile, tmp_path, **options):
    write_html(store, profile, tmp_path / "r.html", MEASURES, **options)
    return Page(tmp_path / "r.html")


def test_the_page_stands_alone_with_every_plot_and_definition(store, kim, model, tmp_path):
    weeks_of_play(store.history(kim), ("fist", "open"))
    store.add_model(kim, model, Reason.RECALIBRATION, simulated=False)
    found = page(store, kim, tmp_path)
    assert len(found.pictures) == len(found.links) == 9
    assert "a 75% s 100%" in found.text
    assert all(link.startswith("data:") for link in found.links)
    shown = [group for group in MEASURES if group.always_shown or group.activity == "typing"]
    measures = {m for group in shown for panel in group.panels.values() for m in panel}
    assert len(measures) >= 14
    assert all(measure.definition in found.text for measure in measures)
    assert "the latest on 29 March 2026" in found.text
    assert all(b"stroke-dasharray" in ElementTree.tostring(svg) for svg in found.pictures)


def test_simulator_and_replay_are_marked_and_stay_out_of_the_dose(store, kim, tmp_path):
    for source, repetitions in (("myo", 17), ("sim", 400), ("replay", 5000)):
        store.history(kim).add(play(source=source, repetitions=repetitions))
    real, simulated = (page(store, kim, tmp_path, simulated=s).text for s in (False, True))
    assert "17 repetitions in 1 min" in real
    assert all(words in real for words in ("Simulated.", "Replay.", "2 plays from the simulator"))
    assert "400 repetitions (simulated)" in simulated


def test_a_player_who_has_not_played_gets_a_page_that_says_so(store, kim, tmp_path):
    found = page(store, kim, tmp_path)
    assert (found.pictures, "No play is recorded." in found.text) == ([], True)
    assert not any(words in found.words for words in ("Dose", "Motion Test", "Notes", "Goals"))


def test_success_is_pooled_and_stands_beside_its_own_difficulty(store, kim):
    history = store.history(kim)
    history.add(play(difficulty=2, notes=30, gestures={"fist": Tally(30, 30, 30)}))
    history.add(play(difficulty=6, notes=10, gestures={"fist": Tally(10, 0, 5)}))
    history.add(play(difficulty=9, gestures={"fist": Tally(9, 9, 9)}, measures={"notes_wait": 1}))
    progress = Progress.read(history, NOON.date(), None, simulated=False)
    assert progress.success("fist") == [(NOON.date(), 0.75)]
    assert progress.difficulty() == [(NOON.date(), 3)]


def test_someone_whose_notes_always_wait_still_has_success_and_control(store, kim, tmp_path):
    measures = {"notes_wait": 1, "hold_waver": 0.2}
    store.history(kim).add(play(gestures={"fist": Tally(9, 7, 9)}, measures=measures))
    found = page(store, kim, tmp_path)
    plotted = {text for svg in found.pictures for text in svg.itertext()}
    assert {"Waiting notes hit, %", "Waver in holds, %"} <= plotted
    assert "7 of 9" in found.text


@pytest.mark.parametrize(("left", "scale"), [(-0.001, (-0.1, 20)), (0.6, (0, 60))])
def test_a_chart_shows_every_value_and_does_not_magnify_noise(store, left, scale):
    history = store.history(store.create_profile("Sam"))
    history.add(play(activity="let-go", measures={"settled_level": left}))
    found = sections(Progress.read(history, NOON.date(), None, simulated=False), MEASURES)
    panels = {panel.title: panel for section in found for panel in section.panels}
    assert panels["Left after letting go, %"].scale == pytest.approx(scale)


def test_adherence_goes_by_week_and_by_the_plan_of_the_day(store, kim):
    store.now = lambda: NOON - timedelta(days=30)
    history = store.history(kim)
    history.set_plan(Plan(amount=9, days_a_week=3))
    for ago in (13, 12, 11, 10, 9, 0):
        history.add(play(ago))
    history.add(play(2, repetitions=8))
    progress = Progress.read(history, NOON.date(), None, simulated=False)
    assert [(week.met, week.planned) for week in progress.weeks()] == [(5, 3), (1, 3)]
    assert progress.adherence() == (4, 6)


@pytest.mark.parametrize("name", NASTY[:2])
def test_names_stay_text(store, name, tmp_path):
    store.now = lambda: NOON
    profile = store.create_profile(name)
    store.history(profile).add(play(title=name, gestures=dict.fromkeys(NASTY, Tally(2, 1, 2))))
    found = page(store, profile, tmp_path)
    assert found.words.count(name) >= 3
    assert set(NASTY) <= {text for svg in found.pictures for text in svg.itertext()}
    write_csv(store, profile, tmp_path / "r.csv", MEASURES)
    with (tmp_path / "r.csv").open(encoding="utf-8-sig", newline="") as file:
        header, row = csv.reader(file)
    assert not any(cell.startswith("=") for cell in header + row)
    assert row[0].removeprefix("'") == name
    assert row[header.index("hits: =1+1")] == "1"


def test_the_command(store, kim, tmp_path):
    store.history(kim).add(play(source="sim"))
    done = flexbeat("report", "--out", tmp_path / "r.html", "--csv", tmp_path / "r.csv")
    assert "--simulated" in done.stderr
    assert "9 repetitions (simulated)" in Page(tmp_path / "r.html").text
    (row,) = csv.DictReader((tmp_path / "r.csv").read_text("utf-8-sig").splitlines())
    assert (row["source"], row["in_dose"], row["repetitions"]) == ("sim", "0", "9")
    assert "Choose another" in flexbeat("report", "--out", store.database.path, fails=True).stderr
    assert "end in .html" in flexbeat("report", "--out", tmp_path / "r.pdf", fails=True).stderr
    store.create_profile("Lee")
    assert "--profile: Kim, Lee" in flexbeat("report", fails=True).stderr


@pytest.mark.parametrize("weekday", range(7))
def test_a_week_with_no_play_meets_none_of_its_days(store, kim, weekday):
    store.history(kim).add(play(20, repetitions=100))
    today = NOON.date() + timedelta(days=weekday)
    assert Progress.read(store.history(kim), today, 7, simulated=False).adherence() == (0, 5)


def test_someone_who_never_began_has_missed_their_days(store, kim, tmp_path):
    store.now = lambda: NOON + timedelta(days=30)
    assert "0 of 5 planned days" in page(store, kim, tmp_path).text


@pytest.mark.parametrize("ago", [20_541, 9_000, 400, -400])
def test_a_play_with_an_impossible_date_is_kept_and_set_apart(store, kim, tmp_path, ago):
    history = store.history(kim)
    for day in (13, 12, 11, 10, 9, ago, 6, 5, 4, 3, 2):
        history.add(play(day, repetitions=100))
    text = page(store, kim, tmp_path).text
    assert "9 of 9 planned days met, and 10 days played" in text
    assert "Last played 2 days ago" in text
    assert "1 play has an impossible date" in text and "Wrong date." in text
    write_csv(store, kim, tmp_path / "r.csv", MEASURES)
    rows = list(csv.DictReader((tmp_path / "r.csv").read_text("utf-8-sig").splitlines()))
    assert [row["wrong_date"] + row["in_dose"] for row in rows] == [*["01"] * 5, "10", *["01"] * 5]


def test_a_long_break_is_no_wrong_clock(store):
    store.now = lambda: NOON - timedelta(days=500)
    kim = store.create_profile("Kim")
    for ago in (500, 2, 1):
        store.history(kim).add(play(ago))
    assert len(Progress.read(store.history(kim), NOON.date(), None, simulated=False).doses) == 3


@pytest.mark.parametrize("is_released", [False, True])
@pytest.mark.parametrize(("write", "name"), [(write_html, "r.html"), (write_csv, "r.csv")])
def test_only_the_same_players_report_is_replaced(store, tmp_path, write, name, is_released):
    kim, lee = (store.create_profile(each) for each in ("=Kim: <b>", "Lee"))
    store.history(kim).add(play())
    write(store, kim, file := tmp_path / name, MEASURES)
    if is_released:  # it told its player by name alone
        file.write_bytes(re.sub(rb'<meta name="player".*|player_id', b"", file.read_bytes()))
    else:
        kim = store.change_profile(kim, name="Kimi")
        lee = store.change_profile(lee, name="=Kim: <b>")
    before = file.read_bytes()
    with pytest.raises(FlexbeatError, match="another player's"):
        write(store, lee, file, MEASURES)
    assert file.read_bytes() == before
    store.history(kim).add(play())
    write(store, kim, file, MEASURES)
    assert file.read_bytes() != before


def test_the_last_day_played_comes_first_even_before_the_period(store, kim, tmp_path):
    history = store.history(kim)
    weeks_of_play(history, ("fist",), 42, now=NOON - timedelta(days=16))
    home = Peer(1, heard=NOON - timedelta(days=9))
    history.set_link(Link(Role.CLINIC, bytes(16), "", NOON, peers={"home": home}))
    text = page(store, kim, tmp_path).text
    order = ("Last played 16 days ago, on 13 March", "heard from 9 days ago", "Better in", "In all")
    assert sorted(order, key=text.index) == list(order)
    assert "In the last 14 days, 0 of 10 met" in text
    short = page(store, kim, tmp_path, days=7).text
    assert "Last played 16 days ago" in short and "Play began on 31 January 2026" in short


def test_pain_counts_by_the_days_worst_answer_and_survives_a_wrong_clock(store, kim, tmp_path):
    casebook = store.history(kim).casebook
    for ago, pain, simulated in ((2, 2, 0), (2, 0, 0), (1, 0, 0), (20_000, 1, 0), (0, 2, 1)):
        day = NOON.date() - timedelta(days=ago)
        casebook.add(CheckIn, day, simulated=bool(simulated), pain=pain, tiredness=None)
    text = page(store, kim, tmp_path).text
    assert "It hurt on 2 of 3 days with an answer: a lot on 1, a little on 1" in text
    assert "It last hurt 2 days ago" in text and "tiring" not in text


def test_what_the_first_page_cannot_hold_follows_in_full(store, kim, tmp_path):
    casebook, goals = store.history(kim).casebook, [f"{n} {'<i>x ' * 38}y" for n in range(30)]
    for number, text in enumerate(goals):
        casebook.add(Aim, text=text)
        casebook.add(OutsideScore, test=f"<u>Test {number}.", value=number)
    first, _, rest = page(store, kim, tmp_path).text.partition("All goals")
    assert goals[0] in first and goals[-1] not in first and first.count("more, after the") == 2
    assert all(text in rest and f"<u>Test {n}." in rest for n, text in enumerate(goals))


def test_notes_from_the_command_line(store, kim, tmp_path):
    flexbeat("notes", "Kim", "--score", "Box and Block=23", "--number", "1", "--goal", "A\0cup")
    flexbeat("notes", "Kim", "--score", "box and block=18,5", "--day", "1.2.2026", "--number", "2")
    for bad in (["--score", "A=nan"], ["--score", "A=1,250"], ["--day", "3/4/2026"]):
        flexbeat("notes", "Kim", "--note", "Kept back", *bad, fails=True)
    rows = json.loads(flexbeat("notes", "Kim", "--json").stdout)
    assert [r["text"] for r in rows] == ["2", "A cup", "box and block: 18.5", "Box and Block: 23"]
    flexbeat("notes", "Kim", "--remove", rows[1]["id"])
    text = page(store, kim, tmp_path).text
    assert "18.5 1 Feb 2026 23" in text and "+4.5" in text and "A cup" not in text


def test_the_days_since_a_recalibration_are_compared_among_themselves(store, kim, model, tmp_path):
    weeks_of_play(store.history(kim), ("fist",), 60)
    store.now = lambda: NOON - timedelta(days=45)
    store.add_model(kim, model, Reason.RECALIBRATION, simulated=False)
    store.now = lambda: NOON
    found = page(store, kim, tmp_path)
    assert "Across a recalibration" in found.words and "Better" not in found.words
    assert "12 February 2026" in found.text and "among themselves. Better in" in found.text
