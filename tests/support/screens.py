"""Ways to every screen, for tests that go everywhere."""

from contextlib import ExitStack, closing
from functools import partial
from unittest.mock import Mock

from calibration.profiles.casebook import Feeling
from calibration.profiles.links import Link, Role
from game.activities.base.playthrough import PlayState
from game.activities.base.rest_screen import RestScreen
from game.activities.base.rests import RestPlanner
from game.activities.journey.ways_screen import WaysScreen
from game.app.games import GAMES
from game.calibrate.wear_screen import StickOnScreen
from game.check_in.screens import ConfirmScreen, PainScreen
from game.record.file_recorder import FileRecorder
from game.record.rate_screen import RateScreen
from game.record.screen import RecordScreen
from game.typing.results_screen import TypingResultsScreen
from game.ui.screen import Screen
from game.ui.sentences_screen import SentencesScreen
from game.ui.training_screen import TrainingScreen
from game.ui.widgets.icons import GestureIcons
from gestures.io.files import unused
from gestures.signal.sensor import Sensor
from tests.support.history import play as made_up_play
from tests.support.simulation import performed, write_csv

HOME_ENTRIES = (
    "Songs",
    "Games",
    "Journey",
    "Your results",
    "Progress",
    "Settings",
    "Switch player",
    "Armband",
    "Therapist",
    "Other games",
)
CONTROL_ENTRIES = ("Key: Fist", "Set-ups", "Wake and point", "Teach daily life", "Try it", "Start")
ARMBAND_ENTRIES = (
    "Try gestures",
    "Recogniser",
    "Change armband",
    "Check the band",
    "Calibrate again",
    "Check the signal",
)


def go_to_the_usual_home(user):
    """Pain would take the games from it, and a message would come before it."""
    user.menus.check_in.today().forget()
    messages = user.menus.messages.messages
    for message in messages.unseen():
        messages.mark_seen(message)
    user.menus.home()


def starting_points(user, tmp_path):
    """Ways to every screen, as chance alone would seldom get far."""
    app = user.app

    def after(*steps):
        def go():
            go_to_the_usual_home(user)
            for step in steps:
                user.click(step) if isinstance(step, str) else step()

        return go

    def play(name):
        return lambda: user.menus.activities.pick(name)

    def finish_song():
        app.screen.playthrough.pause(PlayState.FINISHED)

    def wait_for(screen):
        deadline = app.clock() + 200
        while not isinstance(app.screen, screen):
            assert app.clock() < deadline, f"{screen} never came: {user.screen()}"
            user.step()

    def record():
        new = closing(FileRecorder(unused(tmp_path / "r.csv"), user.stream, None))
        RecordScreen(app.context, user.stream, files.enter_context(new), ["a"], app.quit).show()

    def rest():
        RestScreen(app.context, RestPlanner(), 10, user.menus.home, user.menus.home).show()

    def reward():
        user.player.history.add(made_up_play(source="sim", repetitions=100))
        user.menus.home()

    def new_way():
        ways = user.menus.activities.ways()[-1:]
        WaysScreen(app.context, ways, "sailor", lambda then: then(), user.menus.home).show()

    def linked():
        link = Link(Role.CLINIC, bytes(16), str(tmp_path / "unplugged"), app.store.now())
        user.player.history.set_link(link)
        app.navigation.link.open(user.player.profile, user.menus.home)

    def never_linked():
        user.player.history.set_link(None)
        app.store.set_setting("link_folder", "")

    def joining():
        if len(app.store.profiles()) == 1:
            twin = app.store.create_profile("Twin")
            app.store.change_profile(twin, settings=user.player.profile.settings)
        app.navigation.link.joining.choose(user.player.profile, *[app.navigation.players] * 2)

    def ask():
        user.menus.check_in.ask_both(user.menus.home)

    def pain():
        PainScreen(app.context, Feeling.A_LOT, "", user.menus.home, user.menus.home).show()

    def message():
        user.menus.messages.show_news(user.menus.messages.messages.send("Well done!"))

    def drop_recording():
        file = write_csv(tmp_path / "dropped.csv", performed(("fist",)))
        user.menus.importing.take(file, app.screen)
        user.each_frame()
        user.wait_until("Import for")

    calibrating = ("Armband", "Calibrate again", "It is on", partial(user.wait, 3), "Continue")
    with ExitStack() as files:
        yield from map(play, ("1", "12", *GAMES.ids))
        yield from (after(), record, rest, *map(after, HOME_ENTRIES))
        yield from (after("Armband", entry) for entry in ARMBAND_ENTRIES)
        yield from (reward, new_way, after("Songs", "Levels"), after("Songs", "My music"))
        yield after("Songs", "My music", "Add music")
        yield after(partial(user.drop, "nowhere.mp3"), user.each_frame)
        yield after(drop_recording)
        yield from (after(ask), after(ask, "It did not hurt", "Not tired"), pain)
        yield ConfirmScreen(app.context, Feeling.A_LOT, *[after()] * 3).show
        yield after("Therapist", "Messages", "Write a message")
        yield from (after(message), after("Therapist", "Messages"))
        yield RateScreen(app.context, "dropped.csv", lambda _: user.menus.home(), after()).show
        yield after(play("1"), finish_song, user.step)
        yield after("Armband", "Check the band", "Start", partial(wait_for, TrainingScreen))
        yield from (after(*calibrating), after(*calibrating, "My own"))
        yield after(
            lambda: StickOnScreen(
                app.context, Sensor("serial", 2, 200), *[user.menus.home] * 2
            ).show()
        )
        yield from (
            after("Armband", "Change armband", "Other sensors"),
            after("Switch player", "Import"),
        )
        yield after("Armband", "Change armband", "Other sensors", "OpenBCI Cyton")
        yield after("Settings", "Sound", "Sound delay")
        yield SentencesScreen(app.context, "Imported", ["Something changed."] * 8, after()).show
        yield after("Switch player", "Caseload")
        yield from (after("Switch player", "Edit"), after("Therapist", "Plan"))
        yield from (after("Therapist", "Plan", entry) for entry in ("Settings", "Templates"))
        study = ("Switch player", "Caseload", "For a study", "Choose all", "Continue")
        yield from (after(*study[:3]), after(*study, "Who is who", user.each_frame, user.step))
        notes = ("Therapist", "Goals and notes")
        yield from (after(*notes), after(*notes, "Outside scores", "Add a score"))
        yield from (after("Therapist", "Fit the hand"), after("Games", "Pick a song"))
        yield from (after("Other games", entry) for entry in CONTROL_ENTRIES)
        yield after("Other games", "Set-ups", "New set-up")
        entries = ("Teach", "Free text", "Demonstration", "Check the band")
        yield from (after("Typing", entry) for entry in entries)
        yield from (after("Switch player", "Link with a clinic"), linked, joining)
        yield after(never_linked, "Therapist", "Link", "This is the clinic")
        yield after(linked, "Code and sheet")
        unlinked = partial(user.wait_until, "Unlinked")  # or it would come on a later screen
        yield after(linked, "Unlink", "Unlink", user.each_frame, unlinked)
        yield after(joining, "player")
        yield after("Typing", "Demonstration", partial(wait_for, TypingResultsScreen))


def screens(base=Screen):
    kinds = base.__subclasses__()
    return {screen for kind in kinds for screen in screens(kind)} if kinds else {base}


def spare_the_chores(app, monkeypatch):
    monkeypatch.setattr("game.control.session.Keyboard", Mock(return_value=Mock()))
    # Music, and what keeps a song's frames short, would take most of the time.
    app.context.speaker.available = False
    monkeypatch.setattr("game.activities.base.play_screen.keep_collections_short", lambda: None)
    monkeypatch.setattr("game.app.app.release_freed_memory", lambda: None)
    monkeypatch.setattr("game.ui.art.canvas.Canvas.forget_pictures", lambda _: None)
    monkeypatch.setattr(GestureIcons, "warm_up", lambda *_, **__: None)
