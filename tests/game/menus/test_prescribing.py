"""Templates, the plan's settings and the lock, in the window."""

from calibration.profiles.links import Role
from calibration.profiles.plan import Plan
from calibration.profiles.records import MenuControl, Pace
from tests.support.history import link_as


def test_a_plan_is_saved_and_given_to_others_after_a_look_at_what_changes(at_home):
    user, store = at_home, at_home.app.store
    others = [store.create_profile(name) for name in ("Ana", "Lee", "Max")]
    user.go("Therapist", "Plan", "More: Goal", "Tests", "More: Motion Test")
    user.go("Settings", "More: Notes wait for me", "Done", "Templates", "Save this plan")
    assert user.player.profile.notes_wait
    user.type("First month")
    user.go("Save", "First month", "Choose players", "Ana", "Lee", "Continue")
    assert "Ana, Lee: Goal changes from 100 repetitions a day to 125" in user.screen()
    assert store.history(others[0]).plan() == Plan()
    user.go("Give it", "OK")
    given = Plan(amount=125, motion_test_days=1, notes_wait=True)
    assert [store.history(each).plan() for each in others] == [given, given, Plan()]
    user.app.navigation.caseload()
    user.go("Templates", "First month", "Delete", "Delete")
    assert "There are none yet." in user.screen()


def test_a_linked_home_sees_the_plan_and_changes_only_what_is_left_to_it(at_home):
    user = at_home
    user.player.history.change_plan(notes_wait=False, menus=MenuControl.SCANNING)
    link_as(Role.HOME, user.player.history)
    plan = user.player.plan
    for way in (["Plan"], ["Plan", "Settings"], ["Fit the hand"]):
        user.menus.therapist()
        user.go(*way)
        assert "changed only at the clinic" in user.screen()
        labels = [button.label for button in user.app.screen.menu.buttons]
        assert not [each for each in labels if each.startswith(("More:", "Off", "Templates"))]
    user.menus.settings()
    assert "Set by your therapist" in user.screen() and not user.buttons("Notes wait for me")
    user.go("More: Sensitivity", "Menus", "Less: Menus by gesture")
    user.menus.calibration.begin(("fist",), Pace.OWN)  # which would turn waiting on
    profile = user.player.profile
    assert (profile.sensitivity, profile.settings.menus) == (0.75, MenuControl.OFF)
    assert not profile.notes_wait and user.player.plan == plan
