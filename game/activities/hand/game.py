"""The Hand, as the app lists it."""

from game.activities.base.game import Game
from game.activities.hand.rules import HandRules
from game.activities.hand.screen import HandScreen
from game.session.measures import DIFFICULTY, Better, Measure, MeasureGroup

TUNE = "lantern_parade"
_SWITCHING = (DIFFICULTY, "close_threshold", "close_gain", "open_threshold", "open_gain")
_WORKED = Measure(
    "switches_worked",
    "Switches that worked",
    "%",
    "Of the switches between grip and wrist that a job asked for, the share that came before its "
    "time ran out. Jobs ask for them from step 4, and allow less time at higher steps.",
    top=100,
    better=Better.HIGHER,
    depends_on=_SWITCHING,
)
_UNASKED = Measure(
    "switches_unasked",
    "Unasked switches",
    "",
    "How many times in one play the hand left the mode that the job needed. They are counted from "
    "step 4, as the wrist is locked below that.",
    decimals=0,
    better=Better.LOWER,
    depends_on=_SWITCHING,
)
HAND = Game(
    id="hand",
    title=HandRules.title,
    about="Grip, turn and serve",
    rules=lambda setup: HandRules(setup.fit, setup.song(TUNE), setup.rng),
    screen=HandScreen,
    picture="robot_hand",
    calm_picture="plain_hand",
    hits="orders served",
    tune=TUNE,
    measures=(
        MeasureGroup(
            "hand",
            "The Hand",
            "How surely you switch between the grip and the wrist.",
            {_WORKED.title: (_WORKED,), _UNASKED.title: (_UNASKED,)},
        ),
    ),
)
GAMES = [HAND]
