"""From choosing a level, a game or today's plan to its results."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any

from calibration.profiles.plays import Play
from calibration.storage.database import StoreError
from game.activities.assessments.motion_test import MotionTest
from game.activities.assessments.screens import MotionTestScene, TargetTestScene
from game.activities.assessments.target_test import TargetTest
from game.activities.balloon.rules import Balloon
from game.activities.balloon.screen import BalloonScene
from game.activities.base.play_screen import PlayScene
from game.activities.base.playthrough import Performance
from game.activities.base.rest_screen import RestScene
from game.activities.base.rules import Activity, Rules
from game.activities.coach import Coach
from game.activities.duel.rules import Duel
from game.activities.duel.screen import DuelScene
from game.activities.results_screen import Outcome, ResultsScene
from game.activities.rhythm.rules import Judge
from game.activities.rhythm.screen import SongScene
from game.app.games import activity_of, rules_for
from game.ui.notice_screen import Choice, NoticeScene

if TYPE_CHECKING:
    from game.app.app import App

_SCENES: dict[type[Rules], "Callable[[App, Any, str | None], PlayScene]"] = {
    Judge: SongScene,
    Balloon: BalloonScene,
    Duel: DuelScene,
    MotionTest: MotionTestScene,
    TargetTest: TargetTestScene,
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
        visit = self._app.visit
        if visit.profile is None or not visit.follows_cues:
            self.pick(None)
        else:
            self._following_plan = True
            self.start(visit.coach().next_up())

    def start(self, name: str | None) -> None:
        app, visit = self._app, self._app.visit
        visit.take_retrained()
        if visit.model is None:
            app.flow.calibration.start()
        elif owed := visit.stamina.rest_owed(visit.plan, app.clock()):
            app.show(RestScene(app, owed, partial(self.start, name), app.flow.home))
        else:
            rules = rules_for(name, visit.fit(activity_of(name)), visit.link.source, app.rng)
            app.show(_SCENES[type(rules)](app, rules, name))

    def keep(self, performance: Performance) -> None:
        """A play was left part way. The moves made in it still count."""
        visit = self._app.visit
        play = performance.summary(self._app.store.now())
        visit.stamina.played(play.seconds, self._app.clock())
        if visit.profile is not None and play.repetitions:
            visit.history.add(play)

    def finish(self, performance: Performance, name: str | None) -> None:
        self.last_play = performance.summary(self._app.store.now())
        self._app.visit.stamina.played(self.last_play.seconds, self._app.clock())
        self._save_and_show(performance, self.last_play, name)

    def _save_and_show(self, performance: Performance, play: Play, name: str | None) -> None:
        app, visit = self._app, self._app.visit
        again: Choice = ("Play again", partial(self.start, name))
        outcome = Outcome(play, None, "", [again])
        if visit.profile is not None:
            try:
                coach = visit.coach()
                best, opened = (
                    coach.bests(Activity(play.activity)).get(play.level),
                    coach.open_levels(),
                )
                visit.history.add(play)
            except StoreError as error:
                retry = partial(self._save_and_show, performance, play, name)
                choices: list[Choice] = [("Try again", retry), ("Do not save", app.flow.home)]
                app.show(NoticeScene(app, "This result is not saved yet", str(error), choices, 0))
                return
            if visit.follows_cues:
                remark, onward = _remark(coach, opened), self._onward(coach, play, again)
                outcome = Outcome(play, best.score if best else None, remark, onward)
        visit.learn_from(performance.recordings)
        app.show(ResultsScene(app, outcome))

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
