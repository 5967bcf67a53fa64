"""Balloon Ride, as the app lists it."""

from game.activities.balloon.rules import TRACKING_ERROR, Balloon
from game.activities.balloon.screen import BalloonScreen
from game.activities.base.game import Game
from game.session.measures import DIFFICULTY, Better, Measure, MeasureGroup

TUNE = "paper_kites"
_ERROR = Measure(
    TRACKING_ERROR,
    "Tracking error",
    "%",
    "How far the balloon was from the middle of its course, as a share of the calibrated effort. "
    "It is the root mean square over the flights in which the balloon took off. Being late counts "
    "too. Courses get higher and more varied with the difficulty, so compare rides at one step.",
    better=Better.LOWER,
    depends_on=(DIFFICULTY, "hold_seconds", "least_effort", "most_effort"),
)
_GRADING = MeasureGroup(
    "balloon",
    "Balloon Ride",
    "How closely your effort followed the course.",
    {"Tracking error": (_ERROR,)},
)

BALLOON = Game(
    id="balloon",
    title="Balloon Ride",
    about="Fly high, land softly",
    rules=lambda setup: Balloon(setup.fit, setup.song(TUNE), setup.rng),
    screen=BalloonScreen,
    picture="balloon",
    calm_picture="ride/calm_balloon",
    hits="flights on course",
    tune=TUNE,
    measures=(_GRADING,),
)
GAMES = [BALLOON]
