"""One Muscle, as the app lists it."""

from game.activities.base.game import Game
from game.activities.base.steering import Steering
from game.activities.one_muscle.rules import OneMuscle
from game.activities.one_muscle.screen import OneMuscleScreen
from game.session.measures import DIFFICULTY, Better, Measure, MeasureGroup

ID, TUNE = "one-muscle", "otter_shuffle"
COACTIVATION = Measure(
    "coactivation",
    "Co-activation",
    "%",
    "The weaker of two sites as a share of the stronger, summed over all reaching in One Muscle. "
    "Each site is a share of its own calibrated gesture, less an allowance for crosstalk. 0% is "
    "one site alone, and 100% both alike. Compare only plays with the same gestures and sensor. "
    "Below about 20%, differences say little. It is muscle signal, and no clinical scale.",
    better=Better.LOWER,
    depends_on=(DIFFICULTY,),
)
GAMES = [
    Game(
        id=ID,
        title=OneMuscle.title,
        about="One side at a time",
        rules=lambda setup: OneMuscle(setup.fit, setup.song(TUNE), setup.rng),
        screen=OneMuscleScreen,
        picture="one_muscle/walrus_hungry",
        calm_picture="one_muscle/lamp",
        suits=lambda gestures: len(gestures) > 1 and Steering.choose(gestures).are_opposite,
        hits="targets reached",
        tune=TUNE,
        measures=(
            MeasureGroup(
                ID,
                OneMuscle.title,
                "How much the opposite muscles join in a move. Lower is cleaner.",
                {COACTIVATION.title: (COACTIVATION,)},
            ),
        ),
    )
]
