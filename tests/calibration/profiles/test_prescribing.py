"""The lock on a linked plan, the settings that a plan chooses, and templates."""

import json
import random
from dataclasses import replace

import pytest

from calibration.link.linking import link_at_clinic, link_at_home
from calibration.link.sync import sync
from calibration.profiles import fields
from calibration.profiles.history import PlanLockedError
from calibration.profiles.links import Trouble
from calibration.profiles.plan import Plan
from calibration.profiles.records import MenuControl, Side
from calibration.profiles.repair import repair
from calibration.profiles.store import Store
from calibration.profiles.templates import (
    MOST_TEMPLATES,
    PERSONAL,
    TemplateError,
    Templates,
    fitted,
)
from game.app.games import GAMES
from tests.support.computers import Computer


@pytest.fixture
def linked(tmp_path):
    clinic, home = Computer(tmp_path / "clinic"), Computer(tmp_path / "home")
    with clinic.store, home.store:
        clinic.store.create_profile("Kim")
        (folder := tmp_path / "shared").mkdir()
        link_at_home(home.store, link_at_clinic(clinic.store, clinic.kim, folder), folder)
        yield clinic, home


def send(sender, receiver):
    for each in (sender, receiver):
        sync(each.store, each.kim)


def choose(computer, **settings):
    computer.store.change_profile(computer.kim, settings=replace(computer.kim.settings, **settings))


def test_home_changes_the_plan_only_while_the_clinic_allows_it(linked):
    clinic, home = linked
    for change in (
        {"amount": 10},
        {"home_may_change": True},
        {"calm": True},
        {"games": {"duel": 0}},
    ):
        with pytest.raises(PlanLockedError, match="only at the clinic"):
            home.change(**change)
    assert home.plan == Plan() and not home.kim.settings.calm
    clinic.change(home_may_change=True)
    send(clinic, home)
    home.change(amount=10)
    with pytest.raises(PlanLockedError, match="Only the clinic"):
        home.change(home_may_change=False)
    send(home, clinic)
    clinic.change(home_may_change=False)
    send(clinic, home)
    assert home.history.is_locked() and home.plan.amount == 10
    home.history.set_link(replace(home.history.link(), trouble=Trouble.ENDED_BY_CLINIC))
    home.change(amount=20)


def test_a_locked_home_ends_only_conflicts_of_its_own(linked):
    clinic, home = linked
    link = home.history.link()
    home.history.set_link(None)
    for computer, amount, seconds in ((home, 50, 3.0), (clinic, 150, 4.0)):
        computer.change(amount=amount)
        choose(computer, scan_seconds=seconds)
    home.history.set_link(link)
    send(clinic, home)
    home.history.keep_what_applies()
    assert [conflict.field for conflict in home.history.conflicts()] == [fields.GOAL]


def test_the_plans_setting_beats_one_made_meanwhile_at_home_which_later_comes_back(linked):
    clinic, home = linked
    home.store.change_profile(home.kim, notes_wait=True)
    clinic.change(notes_wait=False, side=Side.LEFT)
    send(clinic, home)
    send(home, clinic)
    for each in linked:
        assert (each.kim.notes_wait, each.kim.settings.side) == (False, Side.LEFT)
        assert not each.history.conflicts()
        with pytest.raises(PlanLockedError, match="set by your therapist"):
            each.store.change_profile(each.kim, notes_wait=True)
    choose(home, large_text=True)
    clinic.change(notes_wait=None, side=None)
    send(clinic, home)
    for each in linked:
        assert (each.kim.notes_wait, each.kim.settings.side) == (True, Side.WHOLE)
    assert home.kim.settings.large_text


def test_a_setting_from_before_there_were_edits_comes_back_too(store):
    kim = store.write_profile(store.create_profile("Kim").changed(notes_wait=True))
    for planned, applying in ((False, False), (None, True)):
        store.history(kim).change_plan(notes_wait=planned)
        assert store.reloaded(kim).notes_wait is applying


def test_a_family_can_always_keep_gestures_out_of_the_menus(linked):
    clinic, home = linked
    choose(clinic, menus=MenuControl.OFF)
    clinic.change(menus=MenuControl.SCANNING)
    send(clinic, home)
    assert home.kim.settings.menus is MenuControl.SCANNING
    choose(home, menus=MenuControl.OFF)
    send(clinic, home)
    assert home.kim.settings.menus is MenuControl.OFF
    with pytest.raises(PlanLockedError):
        choose(home, menus=MenuControl.GESTURES)
    choose(home, menus=MenuControl.SCANNING)


def test_whatever_is_set_where_both_computers_agree_and_the_plan_applies(linked):
    rng, (clinic, home) = random.Random(0), linked
    for _ in range(60):
        name, one = rng.choice(["calm", "large_text"]), rng.choice(linked)
        if rng.random() < 0.4:
            clinic.change(**{name: rng.choice([None, True, False])})
        elif getattr(one.plan, name) is None:
            choose(one, **{name: rng.random() < 0.5})
        if rng.random() < 0.3:
            send(clinic, home)
            send(home, clinic)
            assert home.kim.settings == clinic.kim.settings
        assert getattr(one.plan, name) in (None, getattr(one.kim.settings, name))


def test_a_template_leaves_everyone_a_gesture_a_game_and_what_is_personal():
    rng, names = random.Random(0), ["fist", "open", "flexion", "extension", "my wave"]

    def some(keys):
        return {key: rng.choice([0, 0, 2]) for key in keys if rng.random() < 0.6}

    for _ in range(500):
        gestures = tuple(rng.sample(names, rng.randint(1, 3)))
        own = Plan(some(gestures[1:]), close_gain=200, side=Side.LEFT, home_may_change=True)
        template = Plan(some(names[:-1]), amount=30, games={"rhythm": 0, "one-muscle": 2})
        plan, _ = fitted(template, own, gestures, GAMES.suits)
        practised = tuple(each for each in gestures if plan.shares.get(each, 1))
        assert practised and all(own.shares.get(each, 1) for each in practised)
        assert plan.shares.get("my wave") == own.shares.get("my wave")
        assert plan.games == (template.games if GAMES.suits("one-muscle", practised) else {})
        assert plan.amount == 30 and all(getattr(plan, n) == getattr(own, n) for n in PERSONAL)


def test_a_template_holds_nothing_personal_and_outlasts_a_repair(tmp_path):
    with Store(tmp_path) as store:
        store.create_profile("Kim")
        plan = Plan({"Kim's wave": 2, "fist": 3}, amount=30, open_gain=50, notes_wait=True)
        Templates(store).save("%s {0} '*'\n<b>", plan)
        file = store.database.path
    file.write_bytes(b"damaged" * 1000)
    repair(tmp_path)
    with Store(tmp_path) as store:
        found = Templates(store).named("%S {0} '*' <B>")
    assert found.plan == Plan({"fist": 3}, amount=30, notes_wait=True)


@pytest.mark.parametrize(
    ("text", "reason"),
    [(json.dumps({"version": 2}), "newer"), ("[", "damaged"), ("[" * 10**6, "damaged")],
    ids=["newer", "cut", "huge"],
)
def test_a_template_that_cannot_be_read_is_kept_and_harms_no_other(store, text, reason):
    store.set_setting("template:Odd", text)
    (templates := Templates(store)).save("Sound", Plan())
    with pytest.raises(TemplateError, match=reason):
        templates.save("odd", Plan(), replacing=True)
    assert store.setting("template:Odd") == text and templates.named("sound").plan == Plan()


def test_templates_are_limited(store):
    templates = Templates(store)
    with store.database.transaction():
        for number in range(MOST_TEMPLATES):
            templates.save(str(number), Plan())
    for name, reason in (("more", "Delete one"), (" ", "1 to 40"), ("x" * 41, "1 to 40")):
        with pytest.raises(TemplateError, match=reason):
            templates.save(name, Plan())
    assert templates.save("0", Plan(amount=5), replacing=True) == templates.named("0")
