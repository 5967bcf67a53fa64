"""`flexbeat templates`, and `flexbeat plan` at a linked home."""

import json

from calibration.profiles.links import Role
from tests.support.history import link_as
from tests.support.programs import flexbeat


def plan_of(name):
    return json.loads(flexbeat("plan", name, "--json").stdout)


def test_a_template_is_saved_listed_given_and_deleted(store):
    for name in ("Kim", "Ana", "Lee"):
        store.change_profile(store.create_profile(name), gestures=("fist",))
    settings = ("amount=40", "notes_wait=true", "motion_test_days=7", "menus=off", "open_gain=50")
    flexbeat("plan", "Kim", *(f"--set={each}" for each in settings))
    flexbeat("templates", "save", "First month", "--from", "Kim")
    again = flexbeat("templates", "save", "first month", "--from", "Ana", fails=True)
    assert "--replace" in again.stderr
    (listed,) = json.loads(flexbeat("templates", "--json").stdout)
    assert (listed["name"], listed["plan"]["amount"]) == ("First month", 40)

    said = flexbeat("templates", "give", "First month", "Ana", "--dry-run").stdout
    assert "Motion Test changes from not scheduled to every 7 days." in said
    flexbeat("templates", "give", "First month", "Ana", "Nobody", fails=True)
    assert plan_of("Ana")["amount"] == 100
    flexbeat("templates", "give", "First month", "Ana", "Lee")
    flexbeat("templates", "delete", "First month")
    assert plan_of("Lee") == plan_of("Kim") | {"menus": None, "open_gain": 100}
    assert store.profile_named("Ana").notes_wait and not flexbeat("templates").stdout


def test_no_command_changes_the_plan_at_a_linked_home(store):
    ana, kim = store.create_profile("Ana"), store.create_profile("Kim")
    flexbeat("plan", "Kim", "--set", "amount=40", "--set", "calm=true")
    flexbeat("templates", "save", "Kim's", "--from", "Kim")
    flexbeat("plan", "Kim", "--set", "amount=60")
    link_as(Role.HOME, store.history(kim))
    for command in (
        ("plan", "Kim", "--set", "amount=5"),
        ("plan", "Kim", "--set", "home_may_change=true"),
        ("templates", "give", "Kim's", "Ana", "Kim"),
    ):
        assert "only at the clinic" in flexbeat(*command, fails=True).stderr
    assert "therapist" in flexbeat("profiles", "edit", "Kim", "--child", fails=True).stderr
    assert [store.history(each).plan().amount for each in (ana, kim)] == [100, 60]
    assert plan_of("Kim")["locked"] and not plan_of("Ana")["locked"]
