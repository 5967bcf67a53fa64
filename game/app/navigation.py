"""From choosing a player to their home, and the menus around it."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING

from calibration.profiles.records import Profile
from game.activities.base.rules import Activity
from game.activities.flow import ActivityFlow
from game.activities.rhythm.levels import added_levels_folder
from game.activities.rhythm.map_screen import MapScreen
from game.calibrate.band_flow import BandFlow
from game.calibrate.classifier_screen import ClassifierScreen
from game.calibrate.flow import CalibrationFlow
from game.calibrate.signal_check_screen import SignalCheckScreen
from game.calibrate.try_it_screen import TryItScreen
from game.control.bindings_screen import BindingsScreen
from game.menus.connect_screen import ConnectScreen
from game.menus.edit_player_screen import EditPlayerScreen
from game.menus.home_screen import HomeScreen
from game.menus.plan_screen import PlanScreen
from game.menus.players_screen import PlayersScreen
from game.menus.settings_screen import SettingsScreen
from game.menus.transfer_flow import FilesFlow
from game.report.progress_screen import ProgressScreen
from game.session.armbands import open_remembered
from game.session.link import NoArmband
from game.typing.flow import TypingFlow
from game.ui.choices_screen import ChoicesScreen, Entry
from game.ui.notice_screen import NoticeScreen
from gestures.errors import FlexbeatError
from gestures.recognition.model import Model
from gestures.sources.replay import ReplaySource

if TYPE_CHECKING:
    from game.app.app import App


class Flow:
    """`goal` is what the command line asked for: where to go once player and armband are there."""

    def __init__(self, app: "App") -> None:
        self._app = app
        self.calibration = CalibrationFlow(app)
        self.band = BandFlow(app)
        self.activities = ActivityFlow(app)
        self.files = FilesFlow(app)
        self.typing = TypingFlow(app)
        self.chosen_level: str | None = None
        self.goal: Callable[[], None] | None = None

    def begin(
        self, goal: str | None, level: str | None, profile: Profile | None, model: Model | None
    ) -> None:
        goals = {"play": self.play, "calibrate": self.calibration.start, "type": self.typing.home}
        self.goal, self.chosen_level = goals[goal] if goal else None, level
        if profile is not None or model is not None:
            self.choose(profile, model)

    def players(self) -> None:
        if self._app.link and self._app.link.absent:
            self._app.disconnect()
        self._app.show(PlayersScreen(self._app))

    def edit_player(self, profile: Profile | None) -> None:
        self._app.show(EditPlayerScreen(self._app, profile))

    def expect(self, last_player: Profile) -> None:
        """Give the first screen the last player's look, and reach for their armband."""
        self._app.default_settings = last_player.settings
        self._connect_remembered()

    def listen_for(self, last_player: Profile) -> None:
        """Let their gestures work the first screen."""
        with suppress(FlexbeatError):  # it is told when they choose themselves
            self._app.begin_session(last_player, None).start_recognising()

    def choose(self, profile: Profile | None, guest_model: Model | None = None) -> None:
        app = self._app
        if profile is not None:
            app.store.set_setting("last_profile", str(profile.id))
            app.end_session()
            app.default_settings = profile.settings
        self._connect_remembered()
        if app.link and (app.link.flowing or isinstance(app.link.source, ReplaySource)):
            self._arrive(profile, guest_model)
        else:
            self._connect(profile, guest_model)

    def home(self) -> None:
        self._app.release_worker()
        self._app.session.band_checked = True  # or the player chose to go without
        if self._app.session.profile is None:
            self._app.quit()
        elif self._app.session.link.absent:
            self.players()
        else:
            self._app.show(HomeScreen(self._app))

    def play(self) -> None:
        if self.chosen_level is None:
            self.activities.follow_plan()
        else:
            self.activities.pick(self.chosen_level)

    def map(self) -> None:
        self._app.show(MapScreen(self._app))

    def progress(self) -> None:
        self._app.show(ProgressScreen(self._app, self.home))

    def control(self) -> None:
        self._app.show(BindingsScreen(self._app))

    def settings(self) -> None:
        self._app.show(SettingsScreen(self._app))

    def show_signal(self) -> None:
        self._app.show(SignalCheckScreen(self._app, self.home, self.armband))

    def armband(self) -> None:
        app, session = self._app, self._app.session
        entries: list[Entry] = []
        if session.model is not None:
            try_them = partial(app.show, TryItScreen(app))
            entries.append(("Try gestures", "See what Flexbeat recognises", try_them))
        entries.append(("Check the signal", "See every pod's contact", self.show_signal))
        if session.model is not None and session.follows_cues:
            entries += [
                ("Check the band", "After it has been off, or has slipped", self.band.check),
                ("Quick recalibration", "Hold each gesture once", self.band.recalibrate),
                ("Undo the last thing learnt", "Go back to the recogniser before", self._undo),
                ("Recogniser", "Choose another kind", lambda: app.show(ClassifierScreen(app))),
            ]
        if self.calibration.unfinished():
            entries.append(
                ("Finish calibrating", "Carry on where you stopped", self.calibration.resume)
            )
        elif session.follows_cues:
            entries.append(
                ("Calibrate again", "Choose gestures and teach them afresh", self.calibration.start)
            )
        entries.append(("Change armband", "Another one, or the simulator", self._change_armband))
        app.show(
            ChoicesScreen(
                app,
                "Armband",
                "For when gestures are not recognised as they should be.",
                entries,
                self.home,
            )
        )

    def therapist(self) -> None:
        app, pick = self._app, self.activities.pick
        plan, absent = app.session.plan, app.session.link.absent
        tests: list[Entry] = [
            (
                "Motion Test",
                "How quickly and surely each gesture is made",
                partial(pick, Activity.MOTION_TEST),
            ),
            ("Target Test", "How well effort steers a dot", partial(pick, Activity.TARGET_TEST)),
        ]
        entries: list[Entry] = [
            (
                "Plan",
                f"{plan.amount} {plan.unit} a day, {plan.days_a_week} days a week",
                lambda: app.show(PlanScreen(app)),
            ),
            (
                "Progress",
                "Charts of the last four weeks",
                lambda: app.show(ProgressScreen(app, self.therapist)),
            ),
            *([] if absent else tests),
            ("Save a report", "A page to print, and a CSV file", self.files.save_report),
            ("Export the profile", "One file, to carry between home and clinic", self.files.export),
            ("Add a song level", "Where level files go", self._explain_levels),
        ]
        text = (
            "Connect an armband for the Motion Test and the Target Test."
            if absent
            else "The two tests never change in difficulty, so that days compare."
        )
        app.show(
            ChoicesScreen(
                app, f"For {app.session.player.name}'s therapist", text, entries, self.home
            )
        )

    def _connect_remembered(self) -> None:
        app = self._app
        if app.link is None and (source := open_remembered(app.store, app.clock)):
            app.connect(source)

    def _connect(self, profile: Profile | None, guest_model: Model | None) -> None:
        without = partial(self._go_without_armband, profile) if profile else None
        self._app.show(
            ConnectScreen(self._app, partial(self._arrive, profile, guest_model), without)
        )

    def _go_without_armband(self, profile: Profile) -> None:
        self._app.connect(NoArmband())
        self._app.begin_session(profile, None)
        self.therapist()

    def _arrive(self, profile: Profile | None, guest_model: Model | None) -> None:
        session = self._app.begin_session(profile, guest_model)
        session.start_recognising()
        goal, self.goal = self.goal or self.home, None
        if profile is None:
            session.band_checked = True
            self.play()
        elif goal in (self.calibration.start, self.typing.home) or not session.follows_cues:
            goal()
        elif session.model is not None:
            self.band.check(then=goal)
        elif session.stored_model() is not None:
            self._offer_calibration_for_this_armband()
        elif self.calibration.unfinished():
            self.home()
        else:
            self.calibration.start()

    def _offer_calibration_for_this_armband(self) -> None:
        app, source = self._app, self._app.session.link.source
        text = (
            f"It has {source.channels} channels at {source.rate:g} Hz, unlike the one that "
            f"{app.session.player.name} calibrated with. A new calibration takes that one's place."
        )
        choices = [("Calibrate", self.calibration.start), ("Change armband", self._change_armband)]
        app.show(NoticeScreen(app, "This is another kind of armband", text, choices))

    def _change_armband(self) -> None:
        app, profile = self._app, self._app.session.profile
        if app.chosen_by_gesture:
            text = "Choosing another takes a keyboard or mouse, because this one is let go first."
            app.show(NoticeScreen(app, "Change armband", text, [("OK", self.armband)]))
            return
        app.disconnect()
        self._connect(profile, None)

    def _undo(self) -> None:
        try:
            self._app.session.undo()
        except FlexbeatError as error:
            self._app.session.news = str(error)
        self.home()

    def _explain_levels(self) -> None:
        text = (
            f"Levels are short text files. Put them in {added_levels_folder()} and they appear on "
            "the map. The command `flexbeat levels --new NAME` writes one to start from."
        )
        self._app.show(NoticeScreen(self._app, "Add a song level", text, [("OK", self.therapist)]))
