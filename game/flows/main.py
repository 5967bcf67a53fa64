"""From choosing a player to the results of a level."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from calibration.database import StoreError
from calibration.records import Play, Profile
from game.flows.band import BandFlow
from game.flows.calibration import CalibrationFlow
from game.performance import Performance
from game.rules.chart import Chart
from game.rules.levels import FIRST_LEVEL, choose_chart
from game.scenes.connect import ConnectScene
from game.scenes.home import HomeScene
from game.scenes.level import LevelScene
from game.scenes.naming import EditPlayerScene
from game.scenes.notice import Choice, NoticeScene
from game.scenes.players import PlayersScene
from game.scenes.results import ResultsScene
from game.scenes.settings import SettingsScene
from game.scenes.signal_check import SignalCheckScene
from game.scenes.try_it import TryItScene
from gestures.model import Model
from gestures.sources.myo.source import MyoSource
from gestures.sources.replay import ReplaySource

if TYPE_CHECKING:
    from game.app import App


class Flow:
    """`goal` is what the command line asked for: where to go once player and armband are there."""

    def __init__(self, app: "App") -> None:
        self._app = app
        self.calibration = CalibrationFlow(app)
        self.band = BandFlow(app)
        self.chosen_level: str | None = None
        self.last_play: Play | None = None
        self.goal: Callable[[], None] | None = None

    @property
    def level(self) -> str:
        return self.chosen_level or FIRST_LEVEL

    def players(self) -> None:
        self._app.show(PlayersScene(self._app))

    def edit_player(self, profile: Profile | None) -> None:
        self._app.show(EditPlayerScene(self._app, profile))

    def choose(self, profile: Profile | None, guest_model: Model | None = None) -> None:
        app = self._app
        if profile is not None:
            app.store.set_setting("last_profile", str(profile.id))
        remembered = app.store.setting("armband")
        if app.link is None and remembered:
            app.connect(MyoSource(remembered, app.clock))
        if app.link and (app.link.flowing or isinstance(app.link.source, ReplaySource)):
            self._arrive(profile, guest_model)
        else:
            app.show(ConnectScene(app, partial(self._arrive, profile, guest_model)))

    def _arrive(self, profile: Profile | None, guest_model: Model | None) -> None:
        visit = self._app.begin_visit(profile, guest_model)
        goal, self.goal = self.goal or self.home, None
        if profile is None:
            self.play()
        elif goal == self.calibration.start or not visit.follows_cues:
            goal()
        elif self.calibration.unfinished():
            self.home()
        elif visit.model is None:
            self.calibration.start()
        else:
            self.band.check(then=goal)

    def change_armband(self) -> None:
        profile = self._app.visit.profile
        self._app.disconnect()
        self._app.show(ConnectScene(self._app, partial(self._arrive, profile, None)))

    def home(self) -> None:
        self._app.release_worker()
        if self._app.visit.profile is None:
            self._app.quit()
        else:
            self._app.show(HomeScene(self._app))

    def settings(self) -> None:
        self._app.show(SettingsScene(self._app))

    def show_signal(self) -> None:
        self._app.show(SignalCheckScene(self._app, self.home, self.settings))

    def try_gestures(self) -> None:
        self._app.show(TryItScene(self._app))

    def play(self) -> None:
        visit = self._app.visit
        if visit.model is None:
            self.calibration.start()
        else:
            self.start_chart(
                choose_chart(self.chosen_level, visit.link.source, visit.model.gestures)
            )

    def start_chart(self, chart: Chart) -> None:
        self._app.show(LevelScene(self._app, chart))

    def results(self, performance: Performance) -> None:
        self.last_play = performance.summary(self._app.store.now())
        self._save_and_show(performance, self.last_play)

    def _save_and_show(self, performance: Performance, play: Play) -> None:
        app, profile = self._app, self._app.visit.profile
        best = None
        if profile is not None:
            try:
                best = app.store.best_score(profile, play.level, play.source)
                app.store.add_play(profile, play)
            except StoreError as error:
                retry = partial(self._save_and_show, performance, play)
                choices: list[Choice] = [("Try again", retry), ("Do not save", self.home)]
                app.show(NoticeScene(app, "This result is not saved yet", str(error), choices, 0))
                return
        app.visit.learn_from(performance.recordings)
        app.show(ResultsScene(app, play, best))
