import json
from dataclasses import replace

import pytest

from calibration.link.linking import link_at_clinic, link_at_home
from calibration.profiles.links import Trouble
from calibration.profiles.store import Store
from game.check_in.messages import Messages
from tests.support.computers import Computer
from tests.support.programs import flexbeat

TEXT = "Well done, <b>{0}</b> %s 你好"


def sit_down_again(user):
    user.app.navigation.begin_session(user.player.profile).home()


def test_a_message_is_shown_until_it_has_been_read_and_can_be_found_again(at_home):
    user, messages = at_home, Messages(at_home.player.history)
    messages.send(TEXT)
    user.menus.home()
    assert TEXT in user.screen() and "not for emergencies" in user.screen()
    user.click("OK")  # too soon
    assert "Hello" in user.screen() and messages.unseen()
    sit_down_again(user)
    user.wait(3)
    assert messages.unseen()
    user.click("OK")
    sit_down_again(user)
    assert "Hello" in user.screen() and not messages.unseen()
    user.click("Message")
    assert TEXT in user.screen()


def test_the_writer_does_not_use_up_a_message_and_can_withdraw_it(at_home):
    user, messages = at_home, Messages(at_home.player.history)
    user.go("Therapist", "Messages", "Write a message", "Send")
    assert all(words in user.screen() for words in ("empty", "not linked", "not for emergencies"))
    user.type(TEXT)
    user.click("Send")
    assert "Not seen yet" in user.screen()
    user.go("Back", "Back", "Message")
    user.wait(3)
    user.click("OK")
    assert messages.unseen()
    user.go("Therapist", "Messages", "Withdraw", "Withdraw")
    assert "no messages" in user.screen() and not messages.sent()


def test_a_linked_clinic_never_takes_a_message_as_seen(at_home, tmp_path):
    user, messages = at_home, Messages(at_home.player.history)
    (folder := tmp_path / "shared").mkdir()
    link_at_clinic(user.app.store, user.player.profile, folder)
    messages.send(TEXT)
    sit_down_again(user)
    assert "Hello" in user.screen()
    user.click("Message")
    user.app.screen.update(None, 10)
    user.click("OK")
    assert messages.unseen()


def test_a_command_sends_it_home_and_tells_when_it_was_seen(tmp_path):
    (folder := tmp_path / "shared").mkdir()
    with Store() as store:
        code = link_at_clinic(store, store.create_profile("Kim"), folder)
    home = Computer(tmp_path / "family")
    with home.store:
        link_at_home(home.store, code, folder)
        assert "not for emergencies" in flexbeat("message", "Kim", f"{TEXT}\n\x1b!").stderr
        flexbeat("message", "Kim", "A mistake")
        flexbeat("message", "Kim", "--withdraw")
        home.sync()
        messages = Messages(home.history)
        (message,) = messages.unseen()
        messages.mark_seen(message)
        home.sync()
        assert "may take days" in messages.when_therapist_sees()
        home.history.set_link(replace(home.history.link(), trouble=Trouble.NO_FOLDER))
        assert "cannot be sent" in messages.when_therapist_sees()
    flexbeat("sync")
    (listed,) = json.loads(flexbeat("message", "Kim", "--json").stdout)
    assert (listed["text"], listed["seen"]) == (f"{TEXT} !", True)
    assert "no message" in flexbeat("message", "Kim", "--withdraw", fails=True).stderr


@pytest.mark.parametrize(("text", "why"), [(" \0 ", "empty"), ("x" * 281, "Shorten it to 280")])
def test_a_bad_message_is_refused(text, why):
    with Store() as store:
        store.create_profile("Kim")
    assert why in flexbeat("message", "Kim", text, fails=True).stderr
