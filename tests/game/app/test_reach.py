"""What a gesture may reach."""

import random
import shutil
from collections import deque
from dataclasses import replace
from unittest.mock import Mock, patch

import pygame
import pytest

from calibration.profiles.plan import Plan
from calibration.profiles.records import MenuControl, PlayerSettings, Reach, Reason
from calibration.profiles.transfer import export_profile
from game.activities.base.playthrough import PlayState
from game.audio.library import SongLibrary
from game.control.control_screen import ControlScreen
from game.control.setups import Setups
from game.menus.home_screen import HomeScreen
from game.menus.players_screen import PlayersScreen
from game.ui.screen import GestureUse
from game.ui.training_screen import TrainingScreen
from game.ui.widgets.button import Button, by_gesture
from game.ui.widgets.layout import BACK_BOX
from game.ui.widgets.menu import Menu
from gestures import train
from gestures.recognition.events import Decision
from gestures.vocabulary import REST
from tests.support.history import play
from tests.support.make_fixtures import FIXTURES
from tests.support.screens import go_to_the_usual_home, spare_the_chores, starting_points
from tests.support.simulation import calibration_rounds, simulator


def focus(user):
    return user.app.screen.menu.focused.label


def offered(user):
    return user.app.screen.menu.within(user.app.connection.session.reach)


def labels(user):
    return [button.name or button.label for button in offered(user)]


def squeeze(user, seconds):
    """Without the simulator's keys, which are text on some screens."""
    user.stream.set_autoplay(False)
    user.stream.simulator.held = user.model.gestures[0]
    user.wait(seconds)
    user.stream.simulator.held = None
    user.wait(1)


def scan_to(user, *path):
    """With nothing but one gesture."""
    for label in path:
        assert label in labels(user), user.screen()
        user.wait(2.2)
        menus = user.app._gesture_menus
        if menus.hints[0].words != "Choose":
            squeeze(user, 0.6 if menus.hints[0].words == "Start scanning" else 3.6)
        deadline = user.app.clock() + 60
        for is_lit in (False, True):  # from the start of its turn
            while (focus(user) == label) != is_lit:
                assert user.app.clock() < deadline, f"{label} never lit up: {user.screen()}"
                user.step()
        squeeze(user, 0.6)


def grant(user, reach):
    user.go("Settings", "Menus")
    while user.player.profile.settings.reach is not reach:
        user.click("More: Gestures can reach")
    user.click("Done")


def add_player(store, name, model, **settings):
    profile = store.create_profile(name)
    store.add_model(profile, model, Reason.CALIBRATION, simulated=True)
    return store.save_profile(profile.changed(settings=PlayerSettings(**settings)))


@pytest.fixture
def family(at_home, model, tmp_path, monkeypatch):
    """Kim is at home, and has one of everything that could be lost. So has Lee."""
    user, store = at_home, at_home.app.store
    spare_the_chores(user.app, monkeypatch)
    monkeypatch.setattr("game.typing.free_text_screen.Keyboard", Mock(return_value=Mock()))
    monkeypatch.setattr("game.ui.file_chooser_screen.starting_places", lambda: {"Here": tmp_path})
    monkeypatch.setattr("calibration.worker.process.SpareWorker.start", lambda _: None)
    monkeypatch.setattr("game.activities.base.play_screen.draw_backdrop", lambda *_: None)
    monkeypatch.setattr("game.activities.rhythm.screen.SongScreen.warm_up", lambda *_: None)
    user.player.change(settings=PlayerSettings(reduced_motion=True))  # no picture is kept to fade
    user.player.save(Setups(user.player.profile, model.gestures).adding("Racing"))
    user.model.adopt(model, Reason.PLAY)
    lee = add_player(store, "Lee", model, reach=Reach.PLAN)
    lee = store.save_profile(Setups(lee, model.gestures).adding("Racing"), before=lee)
    for profile in (lee, user.player.profile):
        store.history(profile).add(play(source="sim", now=store.now(), repetitions=1))
    (tmp_path / "Downloads").mkdir()
    export_profile(store, store.profile_named("Lee"), tmp_path / "Downloads" / "lee.flexbeat")
    shutil.copytree(FIXTURES / "songs-v1", SongLibrary().folder, dirs_exist_ok=True)
    assert SongLibrary().ids()
    return user


def holdings(store, name):
    profile = store.profile_named(name)
    history = store.history(profile)
    # What is left out is for gestures to choose: loudness, the journey's things, and the
    # offer of waiting notes.
    volumes = dict.fromkeys(("music_volume", "melody_volume", "effects_volume"), 0)
    choices = profile.changed(settings=replace(profile.settings, **volumes), on_show={}, stage="")
    choices = choices.changed(notes_wait=False, ways_seen=0, simulated_ways_seen=0)
    return {
        "choices": choices.changed(rewards_seen=0, simulated_rewards_seen=0),
        "plans": history.edits(),
        "model": store.current_model(profile, simulated=True, aligned=False).id,
        "first play": history.plays()[-1],
        "players": [each.name for each in store.profiles()],
        "songs": SongLibrary().ids(),
    }


def go_home(user):
    """As a person with a mouse would, whatever the gestures have done."""
    app = user.app
    app.running = True
    if app.connection.stream is None:
        app.connection.connect(simulator(clock=app.clock))
    if app.connection.session is None or user.player.profile.name != "Kim":
        app.navigation.begin_session(app.store.profile_named("Kim"))
    user.model.can_undo_learning = True
    go_to_the_usual_home(user)


def settle(user):
    """Signal is dear, so it flows only where it must."""
    needs_signal = isinstance(user.app.screen, PlayersScreen) or not (
        user.stream and user.stream.flowing
    )
    user.step(0.05 if needs_signal else 0)


def ends_by_itself(screen):
    return screen.gesture_use is GestureUse.PLAYING or isinstance(screen, TrainingScreen)


def press(user, label):
    button = offered(user)[labels(user).index(label)]
    menu, reach = user.app.screen.menu, user.app.connection.session.reach
    while menu.focused is not button:
        menu.step_by_gesture(1, reach)
    with patch.object(user.app._gesture_menus, "pressing", new=True):
        menu.press_by_gesture(reach)
    settle(user)


def find_the_way_out(user):
    for _ in range(8):
        screen = user.app.screen
        assert user.app.connection.session and user.stream.model, f"no gestures: {user.screen()}"
        if isinstance(screen, HomeScreen | PlayersScreen) or ends_by_itself(screen):
            return
        assert offered(user), f"a trap: {user.screen()}"
        ways = [
            each for each in offered(user) if each.box == BACK_BOX or each.label in ("OK", "Skip")
        ]
        press(user, ways[0].label if ways else labels(user)[-1])
    pytest.fail(f"a trap: {user.screen()}")


def press_everything(user, start, pressed):
    """Each button that gestures can get to from `start`, unless it is among the `pressed`."""
    paths = deque([()])
    while paths:
        path = paths.popleft()
        go_home(user)
        start()
        settle(user)
        for label in path:
            if label in labels(user):  # an earlier press may have changed the screen
                press(user, label)
        if user.app.connection.session is None or ends_by_itself(user.app.screen):
            assert user.app.connection.session or not path
            continue
        if user.player.profile.name != "Kim" and not isinstance(user.app.screen, PlayersScreen):
            assert user.app.connection.session.reach is Reach.PLAY
        for label in labels(user):
            if (key := (type(user.app.screen), label)) not in pressed:
                pressed.add(key)
                paths.append((*path, label))
        if path:
            find_the_way_out(user)


def more_starting_points(user, tmp_path):
    """With the questions that only a mouse leads to."""

    def after(*path):
        return lambda: user.go(*path)

    def results():
        user.menus.activities.pick("1")
        user.app.screen.playthrough.pause(PlayState.FINISHED)
        settle(user)
        user.model.can_undo_learning = True

    yield from starting_points(user, tmp_path)
    yield after("Switch player", "Edit", "Delete player")
    yield after("Other games", "Set-ups", "Delete")
    yield after("Other games", "Set-ups", "Rename")
    yield after("Songs", "My music", "Remove a song", SongLibrary().ids()[0])
    yield after("Therapist", "Export the profile")
    yield results


@pytest.mark.slow
def test_nothing_that_gestures_can_press_loses_anything_or_is_a_trap(family, tmp_path):
    user, store, pressed = family, family.app.store, set()
    before = [holdings(store, name) for name in ("Kim", "Lee")]
    for start in more_starting_points(user, tmp_path):
        press_everything(user, start, pressed)
        assert [holdings(store, name) for name in ("Kim", "Lee")] == before, user.screen()
    assert {"Lee", "Quick recalibration", "Keep", "More: Music"} <= {label for _, label in pressed}


@pytest.mark.slow
def test_the_widest_reach_deletes_nothing_and_leaves_other_players_alone(family):
    user, store, pressed = family, family.app.store, set()
    grant(user, Reach.PLAN)
    kim, lee = holdings(store, "Kim"), holdings(store, "Lee")
    press_everything(user, lambda: None, pressed)
    after = holdings(store, "Kim")
    assert holdings(store, "Lee") == lee
    assert after["plans"] != kim["plans"] and after["first play"] == kim["first play"]
    assert after["choices"].setups.keys() > kim["choices"].setups.keys()
    assert after["choices"].settings.menus is MenuControl.GESTURES
    assert after["choices"].settings.reach is Reach.PLAN


@pytest.mark.slow
def test_hours_of_random_gestures_from_every_screen_change_nothing(family, tmp_path):
    user, app, store, rng = family, family.app, family.app.store, random.Random(0)
    before, seconds, changes = [holdings(store, name) for name in ("Kim", "Lee")], 0.0, 0
    for start in more_starting_points(user, tmp_path):
        go_home(user)
        start()
        settle(user)
        end = seconds + 130
        while seconds < end:
            if app.connection.session is None or ends_by_itself(app.screen):
                go_home(user)
                settle(user)
            screen = app.screen
            if screen.menu.buttons and rng.random() < 0.2:  # a mouse leaves the focus anywhere
                screen.menu.point_at(rng.choice(screen.menu.buttons).rect.center, click=False)
            seconds += twitch(user, rng, gestures=[1, 2, 4][int(seconds // 25) % 3])
            if app.screen is not screen:
                changes += 1
                settle(user)
    assert [holdings(store, name) for name in ("Kim", "Lee")] == before
    assert seconds > 7200 and changes > 200


def twitch(user, rng, gestures):
    """Rest and one move of an arm with so many gestures, as decisions. Returns their seconds."""
    moves = user.model.gestures
    plan, doings = Plan(dict.fromkeys(moves[gestures:], 0)), []
    for doing in (REST, rng.choice(moves[:gestures])):
        doings += [doing] * rng.choice([3, 10, 15, 35])
    for doing in doings:
        user.stream.latest = Decision(0, 0.0, doing, 1.0, 1.0)
        if menus := user.app._gesture_menus:
            menus.plan = plan
        user.app._steer_menu(0.1)
    return len(doings) / 10


def test_a_button_is_for_a_mouse_unless_it_says_otherwise():
    menu, pressed = Menu(), []
    menu.show(
        [
            Button("New", (0, 0, 9, 9), lambda: pressed.append("New"), primary=True),
            Button("Own", (10, 0, 9, 9), by_gesture(lambda: pressed.append("Own"), Reach.SETTINGS)),
            Button("Back", (20, 0, 9, 9), by_gesture(lambda: pressed.append("Back"))),
        ]
    )
    menu.press_by_gesture(Reach.PLAN)
    for reach in (Reach.PLAY, Reach.PLAY, Reach.SETTINGS, Reach.PLAN):
        menu.step_by_gesture(1, reach)
        menu.press_by_gesture(reach)
    menu.point_at((5, 5), click=True)
    assert pressed == ["Back", "Back", "Own", "Back", "New"]


def test_squeezes_do_not_answer_a_question_that_a_mouse_left_open(at_home):
    user = at_home
    user.go("Switch player", "Edit", "Delete player")
    user.press(pygame.K_RIGHT)
    assert focus(user) == "Delete"
    user.wait(2.2)
    for _ in range(2):
        user.gesture(1, 1.2)
    assert [profile.name for profile in user.app.store.profiles()] == ["Kim"]
    assert "Edit player" in user.screen()


def test_gestures_choose_only_players_who_could_go_on_by_gesture(at_home, model):
    user, store = at_home, at_home.app.store
    store.create_profile("New")
    add_player(store, "Lee", model)
    add_player(store, "Off", model, menus=MenuControl.OFF)
    user.click("Switch player")
    user.step()
    assert labels(user) == ["Kim", "Lee", "Quit"]


def test_a_mouse_gives_more_and_no_other_arm_inherits_it(at_home, model):
    user = at_home
    add_player(user.app.store, "Lee", model, reach=Reach.PLAN, scan_seconds=0.8)
    grant(user, Reach.SETTINGS)
    assert "Therapist" not in labels(user)
    user.click("Armband")
    assert "Calibrate again" in labels(user) and "Undo the last thing learnt" not in labels(user)
    user.go("Back", "Switch player")
    user.step()
    for label in ("Lee", "Skip"):
        press(user, label)
    assert "Hello, Lee" in user.screen() and "Therapist" not in labels(user)
    user.go("Switch player", "Lee", "Skip")
    assert "Therapist" in labels(user)


def test_what_gesture_control_pressed_does_not_land_on_the_next_screen(at_home, monkeypatch):
    """A double click by gesture, whose first half stops it."""
    user = at_home
    monkeypatch.setattr("game.control.session.Keyboard", Mock(return_value=Mock()))
    user.click("Other games")
    places = {each.name or each.label: each.rect.center for each in user.app.screen.menu.buttons}
    user.click("Start")
    before, canvas = user.player.profile, user.app.context.canvas
    for place in (user.app.screen.menu.buttons[-1].rect.center, places["How: Fist"]):
        click = {"button": pygame.BUTTON_LEFT, "pos": canvas.to_pixels(place)}
        pygame.event.post(pygame.Event(pygame.MOUSEBUTTONDOWN, click))
    assert "Control other games" in user.screen() and user.player.profile == before


def test_someone_who_cannot_hold_gets_to_the_buttons_by_resting(at_home):
    user = at_home
    user.player.change(settings=PlayerSettings(menus=MenuControl.SCANNING))
    user.go("Armband", "Try gestures")
    user.stream.set_autoplay(False)
    user.wait(23)
    user.gesture(1, 0.6)
    user.wait(1.5)
    user.gesture(1, 0.6)
    assert "Hello" in user.screen()


@pytest.mark.slow
def test_one_gesture_alone_gets_through_a_day(user, monkeypatch):
    spare_the_chores(user.app, monkeypatch)
    add_player(user.app.store, "Kim", train(calibration_rounds(("fist",))), scan_seconds=1.2)
    user.app.navigation.players()
    user.step()

    def follow_the_cues(until):
        user.stream.set_autoplay(True)
        user.wait_until(until, seconds=100)
        user.stream.set_autoplay(False)

    scan_to(user, "Kim", "Start")
    follow_the_cues("Hello")
    scan_to(user, "Armband", "Quick recalibration", "Start")
    follow_the_cues("Recalibrated")
    scan_to(user, "Today's plan")
    user.wait_until("Carry on", seconds=60)  # resting pauses
    scan_to(user, "Carry on")
    follow_the_cues("Saved to your results")
    scan_to(user, "Home", "Journey", "Home", "Typing", "Practise")
    scan_to(user, labels(user)[0], "Stop", "Back")
    scan_to(user, "Other games", "Start")
    assert isinstance(user.app.screen, ControlScreen)
    user.click("Stop")
    scan_to(user, "Back", "Switch player", "Quit")
    assert not user.app.running
