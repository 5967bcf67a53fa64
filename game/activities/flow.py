"""From choosing a level, a game or today's plan to its results."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any

from calibration.profiles.plays import Play
from calibration.storage.database import StoreError
from game.activities.assessments.motion_test import MotionTest
from game.activities.assessments.screens import MotionTestScreen, TargetTestScreen
from game.activities.assessments.target_test import TargetTest
from game.activities.balloon.rules import Balloon
from game.activities.balloon.screen import BalloonScreen
from game.activities.base.playthrough import Playthrough
from game.activities.base.rest_screen import RestScreen
from game.activities.base.rules import Activity, Rules
from game.activities.coach import Coach
from game.activities.duel.rules import Duel
from game.activities.duel.screen import DuelScreen
from game.activities.results_screen import Outcome, ResultsScreen
from game.activities.rhythm.rules import Judge
from game.activities.rhythm.screen import SongScreen
from game.app.games import activity_of, rules_for
from game.ui.notice_screen import Choice, NoticeScreen

if TYPE_CHECKING:
    from game.app.app import App

_SCREENS: dict[type[Rules], "Callable[[App, Any, str | None], PlayScreen]"] = {
    Judge: SongScreen,
    Balloon: BalloonScreen,
    Duel: DuelScreen,
    MotionTest: MotionTestScreen,
    TargetTest: TargetTestScreen,
}


class ActivityFlow:
    """An activity's name is a level's id, or a game's or an assessment's own."""

    def __init__(self, app: "App") -> None:
        self._app = app
        self._following_plan = False
        self.last_play: Play | None = None

    def pick(self, name: str | None) -> None:
        self._following_plan = False
        self.start(name)

    def follow_plan(self) -> None:
        session = self._app.session
        if session.profile is None or not session.follows_cues:
            self.pick(None)
        else:
            self._following_plan = True
            self.start(session.coach().next_up())

    def start(self, name: str | None) -> None:
        app, session = self._app, self._app.session
        session.take_retrained()
        if session.model is None:
            app.flow.calibration.start()
        elif owed := session.rests.rest_owed(session.plan, app.clock()):
            app.show(RestScreen(app, owed, partial(self.start, name), app.flow.home))
        else:
            rules = rules_for(name, session.fit(activity_of(name)), session.link.source, app.rng)
            app.show(_SCREENS[type(rules)](app, rules, name))

    def keep(self, playthrough: Playthrough) -> None:
        """A play was left part way. The moves made in it still count."""
        session = self._app.session
        play = playthrough.summary(self._app.store.now())
        session.rests.played(play.seconds, self._app.clock())
        if session.profile is not None and play.repetitions:
            session.history.add(play)

    def finish(self, playthrough: Playthrough, name: str | None) -> None:
        self.last_play = playthrough.summary(self._app.store.now())
        self._app.session.rests.played(self.last_play.seconds, self._app.clock())
        self._save_and_show(playthrough, self.last_play, name)

    def _save_and_show(self, playthrough: Playthrough, play: Play, name: str | None) -> None:
        app, session = self._app, self._app.session
        again: Choice = ("Play again", partial(self.start, name))
        outcome = Outcome(play, None, "", [again])
        if session.profile is not None:
            try:
                coach = session.coach()
                best, opened = (
                    coach.bests(Activity(play.activity)).get(play.level),
                    coach.open_levels(),
                )
                session.history.add(play)
            except StoreError as error:
                retry = partial(self._save_and_show, playthrough, play, name)
                choices: list[Choice] = [("Try again", retry), ("Do not save", app.flow.home)]
                app.show(NoticeScreen(app, "This result is not saved yet", str(error), choices, 0))
                return
            if session.follows_cues:
                remark, onward = _remark(coach, opened), self._onward(coach, play, again)
                outcome = Outcome(play, best.score if best else None, remark, onward)
        session.learn_from(playthrough.recordings)
        app.show(ResultsScreen(app, outcome))

    def _onward(self, coach: Coach, play: Play, again: Choice) -> list[Choice]:
        flow, levels = self._app.flow, coach.open_levels()
        if Activity(play.activity).is_assessment:
            return [("Therapist", flow.therapist)]
        if self._following_plan:
            if coach.plan.is_met(coach.dose()):
                return [("Play more", self.follow_plan), ("Done for today", flow.home)]
            return [again, ("Next", self.follow_plan)]
        if play.level in levels[:-1]:
            return [again, ("Next song", partial(self.start, levels[levels.index(play.level) + 1]))]
        return [("Songs", flow.map), again] if play.level else [again]


def _remark(coach: Coach, opened_before: list[str]) -> str:
    plan, dose, opened = coach.plan, coach.dose(), coach.open_levels()
    today = "Today's plan is done!" if plan.is_met(dose) else f"Today: {plan.progress_words(dose)}."
    return today + f" Song {opened[-1]} is open!" * (len(opened) > len(opened_before))
