"""Linking and syncing from the window. The other side is a store with no window."""

import html
import json
import re
from dataclasses import replace
from datetime import timedelta

import pygame
import pytest

from calibration.link.linking import link_at_clinic, link_at_home, move_link, unlink
from calibration.link.sync import syncing as holding_the_lock
from calibration.profiles.casebook import Message, MessageSeen, Note
from calibration.profiles.links import Trouble
from calibration.profiles.records import Reason
from calibration.profiles.store import local_now
from game.activities.base.playthrough import PlayState
from game.link.state import facts, reminder
from game.link.syncer import IDLE_SECONDS
from gestures import train
from tests.support.computers import Computer
from tests.support.history import play
from tests.support.programs import flexbeat, wait_for
from tests.support.simulation import calibration_rounds


@pytest.fixture
def shared(tmp_path):
    (folder := tmp_path / "Shared").mkdir()
    return folder


@pytest.fixture
def other(tmp_path):
    computer = Computer(tmp_path / "other", local_now())
    with computer.store.database:
        yield computer


@pytest.fixture
def code(other, shared, model):
    """The `other` is the clinic, where Kim was calibrated."""
    kim = other.store.create_profile("Kim")
    other.store.add_model(kim, model, Reason.CALIBRATION, simulated=True)
    other.change(amount=40)
    return link_at_clinic(other.store, kim, shared)


@pytest.fixture
def linked(user, code, shared):
    """At Kim's home screen."""
    link_at_home(user.app.store, code, shared)
    user.app.navigation.players()
    user.click("Kim")
    user.wait_until("Checking how the band sits")
    user.click("Skip")
    return user


def code_on(sheet):
    return re.sub("<br>", "", re.search(r'class="code">(.*)</div>', sheet)[1])


def type_code(user, code):
    user.click("Link with a clinic")
    user.type(code)
    user.press(pygame.K_RETURN)


def let_it_sync(user, seconds=1.0):
    """So much later, until the sync that is then due has ended."""
    syncer = user.app.navigation.syncer
    before = syncer.syncs
    user.step(0.1), user.step(seconds)
    wait_for(lambda: user.step(0.1) or (syncer.syncs > before and not syncer.is_busy))


def test_the_clinic_prints_a_sheet_and_sees_results_come(syncing, user, other, shared, monkeypatch):
    opened, store = [], user.app.store
    monkeypatch.setattr("webbrowser.open", lambda url: opened.append(url) or True)
    kim, lee = store.create_profile("Kim"), store.create_profile("<b>{{ 7 * 7 }}")
    user.app.navigation.players()
    user.go("Caseload", "Kim", "Link", "This is the clinic", "Shared", "Use this folder")
    shown = user.wait_until("The code for Kim")
    user.go("Save the sheet", "Shared", "Save here")
    assert "must stay out of the linked folder" in user.screen()
    user.go("OK", "Print the sheet", "Done", "Link")
    assert "Waiting for home" in user.screen() and not list(shared.rglob("*.html"))

    (file,) = store.work_folder(kim).iterdir()
    sheet, (own_folder,) = file.read_text(), shared.iterdir()
    assert opened == [file.as_uri()] and own_folder.name in sheet and code_on(sheet) in shown
    link_at_home(other.store, code_on(sheet), own_folder)
    other.play()
    other.sync()
    user.click("Sync now")
    user.wait_until("Linked with home")
    assert store.history(kim).count() == 1

    shared.rename(moved := shared.with_name("Moved"))
    user.click("Sync now")
    user.wait_until("The folder cannot be reached")
    user.go("Change the folder", "Moved", "Use this folder")
    user.wait_until("Linked with home")
    move_link(other.store, other.kim, moved)

    user.go("New code", "New code")
    assert code_on(sheet) not in user.wait_until("The code for Kim") and not file.exists()
    assert other.sync().trouble is Trouble.ENDED_BY_CLINIC

    user.app.navigation.link.open(lee, user.app.navigation.players)
    user.click("Use the same folder")
    assert str(moved) in user.wait_until("The code for <b>")
    user.click("Print the sheet")
    sheet = (store.work_folder(lee) / file.name).read_text()
    assert html.escape(lee.name) in sheet and lee.name not in sheet


def test_home_types_the_code_plays_and_gets_the_plan(syncing, user, other, code, shared):
    slip = ("2" if code[0] != "2" else "3") + code[1:]
    type_code(user, slip)
    assert "mistyped" in user.screen()
    user.go("Back", "Back")
    type_code(user, f" {code.lower().replace('-', ' ')} ")
    assert next(shared.iterdir()).name in user.screen()
    user.go("Type its path")
    user.type(f'"{shared}/nowhere"')
    user.press(pygame.K_RETURN)
    user.wait_until("There is no folder")
    user.go("OK", "Shared", "Use this folder")
    user.wait_until("Kim is on this computer")
    user.click("OK")
    assert "goes to their clinic" in user.screen()
    user.click("Kim")
    user.wait_until("Checking how the band sits")
    user.click("Skip")
    assert "of 40" in user.screen()

    user.click("Today's plan")
    other.change(amount=60)
    other.sync()
    user.step(IDLE_SECONDS)
    assert not user.app.navigation.syncer._is_sent and user.player.plan.amount == 40
    user.wait(12)
    user.app.screen.playthrough.pause(PlayState.FINISHED)
    let_it_sync(user)
    assert other.sync().plays == 1 and user.player.plan.amount == 60

    user.menus.home()
    other.change(amount=70)
    other.sync()
    let_it_sync(user, IDLE_SECONDS)
    assert "of 70" in user.screen()

    user.player.history.add(play(now=local_now()))
    user.app.navigation.syncer.close()
    assert other.sync().plays == 1


@pytest.mark.slow
def test_a_calibration_and_the_end_of_the_link_reach_an_open_game(syncing, linked, other):
    other.now += timedelta(minutes=1)
    one = train(calibration_rounds(("fist",)))
    other.store.add_model(other.kim, one, Reason.CALIBRATION, simulated=True)
    other.sync()
    let_it_sync(linked, IDLE_SECONDS)
    assert "Checking how the band sits" in linked.screen()
    assert linked.stream.model.gestures == ("fist",)
    linked.click("Skip")

    unlink(other.store, other.kim)
    linked.step(IDLE_SECONDS)
    linked.wait_until("The clinic has ended this link")
    linked.go("OK", "Switch player")
    assert "stays on this computer" in linked.screen()
    linked.go("Link with a clinic", "Kim")
    assert linked.buttons("Type a new code") and not linked.buttons("Sync now")


def test_home_is_asked_before_two_players_are_joined(user, other, code):
    store = user.app.store
    for name in ("Kimmy", "Lee"):
        store.history(store.create_profile(name)).add(play(title=name))
    type_code(user, code)
    user.go("Shared", "Use this folder")
    user.wait_until("Kim is on this computer")
    user.go("OK", "Lee")
    assert "their names differ" in user.screen()
    user.press(pygame.K_RETURN)
    assert len(store.profiles()) == 3
    user.go("Kimmy", "Yes, join them", "OK")
    assert [each.name for each in store.profiles()] == ["Kimmy", "Lee"]
    history = store.history(store.profile_named("Kimmy"))
    assert (history.count(), history.plan().amount, history.link().is_live) == (1, 40, True)

    user.go("Edit", "Join with another")
    user.click_at(user.buttons("player")[0].rect.center)
    user.go("Yes, join them", "OK")
    assert [store.history(each).count() for each in store.profiles()] == [2]

    user.go("Edit", "Delete player", "Delete")
    user.wait_until("Welcome")
    assert other.sync().trouble is Trouble.UNLINKED_AT_HOME


@pytest.mark.slow
def test_a_sync_that_hangs_holds_up_neither_play_nor_unlinking(syncing, linked):
    syncer = linked.app.navigation.syncer
    with holding_the_lock(linked.app.store):
        syncer.ask()
        wait_for(lambda: linked.step(0) or syncer._is_sent)
        stuck = syncer._child.process
        linked.click("Today's plan")
        assert stuck.wait(20) != 0
        linked.menus.home()
        linked.go("Switch player", "Link with a clinic", "Kim", "Unlink", "Unlink")
        linked.app.clock.advance(20)
        assert "tell the other side yourself" in linked.screen()
    assert linked.app.store.history(linked.app.store.profile_named("Kim")).link() is None


def test_a_family_cannot_write_as_the_therapist(linked):
    linked.click("Therapist")
    assert not linked.buttons("Messages") and not linked.buttons("Goals and notes")
    linked.player.history.set_link(None)
    linked.menus.therapist()
    assert linked.buttons("Messages") and linked.buttons("Goals and notes")


def test_a_message_reaches_a_family_whose_sensor_does_not_connect(linked):
    casebook = linked.player.history.casebook
    casebook.add(Message, text="Try charging the band.")
    linked.app.connection.disconnect()
    linked.app.navigation.players()
    linked.click("Kim")
    assert "Try charging the band." in linked.screen()
    linked.wait(5)
    linked.click("OK")
    assert "Connect your armband" in linked.screen() and casebook.of(MessageSeen)


def test_days_without_the_folder_are_told_quietly(linked):
    history, now = linked.player.history, local_now()
    link = replace(history.link(), synced=now.date() - timedelta(days=5), trouble=Trouble.NO_FOLDER)
    history.set_link(link)
    linked.menus.home()
    assert "not been reached for 5 days" in linked.screen()
    linked.click("Switch player")
    assert "for 5 days" in linked.screen()
    linked.go("Link with a clinic", "Kim")
    assert "Plug in the USB stick" in linked.screen()
    for year in (1970, 2099):
        assert not reminder(link, now.replace(year=year, day=1))
        assert "clock" in facts(link, now.replace(year=year, day=1))["Folder last reached"]


def test_an_export_says_when_it_holds_confidential_items(at_home):
    for is_confidential in (False, True):
        if is_confidential:
            at_home.player.history.casebook.add(Note, text="Low mood")
        at_home.menus.therapist()
        at_home.go("Export the profile", "Save here")
        assert ("in confidence" in at_home.screen()) is is_confidential


@pytest.mark.slow
def test_a_play_without_a_screen_is_sent(store, other, code, shared):
    link_at_home(store, code, shared)
    flexbeat("play", "--headless", "--source", "sim", "--profile", "Kim", "--level", "1")
    wait_for(lambda: other.sync().plays)  # a slow child is left to finish by itself


def test_the_command_writes_a_sheet_only_where_it_is_safe(store, shared, tmp_path):
    store.create_profile("Kim"), store.create_profile("Lee")
    sheet, link = tmp_path / "sheet.html", ("link", "--folder", shared, "--json")
    assert "stay out" in flexbeat(*link, "Kim", "--sheet", shared / "a.html", fails=True).stderr
    assert not list(shared.iterdir())
    for _ in range(2):
        code = json.loads(flexbeat(*link, "Kim", "--sheet", sheet).stdout)["code"]
    assert "would be lost" in flexbeat(*link, "Lee", "--sheet", sheet, fails=True).stderr
    assert code_on(sheet.read_text()) == code.replace("-", " ")
