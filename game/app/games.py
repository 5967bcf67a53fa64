"""The rules for an activity, by the name that `--level` and the history use."""

import numpy as np

from game.activities.assessments.motion_test import MotionTest
from game.activities.assessments.target_test import TargetTest
from game.activities.balloon.rules import Balloon
from game.activities.base.player_fit import PlayerFit
from game.activities.base.rules import Activity, Rules
from game.activities.duel.rules import Duel
from game.activities.rhythm.arranging import arrange
from game.activities.rhythm.chart import chart_from_cues
from game.activities.rhythm.levels import FIRST_LEVEL, load_level
from game.activities.rhythm.rules import Judge
from gestures.sources.base import Source
from gestures.sources.replay import ReplaySource

GAMES = tuple(
    activity for activity in Activity if activity not in (Activity.RHYTHM, Activity.TYPING)
)


def activity_of(name: str | None) -> Activity:
    """Any name but a game's or an assessment's is a rhythm level's."""
    return Activity(name) if name in GAMES else Activity.RHYTHM


def check_name(name: str) -> None:
    if activity_of(name) is Activity.RHYTHM:
        load_level(name)


def rules_for(name: str | None, fit: PlayerFit, source: Source, rng: np.random.Generator) -> Rules:
    """With no name, a labelled replay's own cues, or else the first level."""
    match activity_of(name):
        case Activity.BALLOON:
            return Balloon(fit, rng)
        case Activity.DUEL:
            return Duel(fit, rng)
        # Assessments take nothing from the plan or the difficulty, so that days compare.
        case Activity.MOTION_TEST:
            return MotionTest(fit.gestures, rng)
        case Activity.TARGET_TEST:
            return TargetTest(fit.gestures, rng)
    if name is None and isinstance(source, ReplaySource) and source.recording.spans:
        return Judge(chart_from_cues(source.recording, fit.gestures))
    chart = arrange(load_level(FIRST_LEVEL if name is None else name), fit)
    return Judge(chart, fit.difficulty.step, waits=fit.notes_wait)
