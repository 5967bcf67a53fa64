"""Let Go, as the app lists it."""

from game.activities.base.game import Game
from game.activities.let_go.rules import LetGo
from game.activities.let_go.screen import LetGoScreen
from game.session.measures import Better, Measure, MeasureGroup

ID, TUNE = "let-go", "bamboo_rain"
LET_GO_TIME = Measure(
    "let_go_time",
    "Time to let go",
    "s",
    "How long a squeeze takes to fade, from three quarters of its own level to a fifth, both above "
    "the background at which the arm then settles; the median, in Let Go. It is timed as in songs, "
    "but here the next move waits for the arm.",
    better=Better.LOWER,
)
SETTLED_LEVEL = Measure(
    "settled_level",
    "Left after letting go",
    "%",
    "The quietest that the muscles become between one squeeze and the next, smoothed over 0.3 s: "
    "0% is the rest of the latest calibration, and 100% its usual gesture; the median, in Let Go. "
    "A calibration moves the zero. It is muscle signal, and no scale of spasticity.",
    better=Better.LOWER,
)
GAMES = [
    Game(
        id=ID,
        title=LetGo.title,
        about="Squeeze, then relax",
        rules=lambda setup: LetGo(setup.fit, setup.song(TUNE), setup.rng),
        screen=LetGoScreen,
        picture="let_go/tile",
        calm_picture="let_go/lantern",
        hits="squeezes let go",
        tune=TUNE,
        measures=(
            MeasureGroup(
                ID,
                LetGo.title,
                "How soon and how far your arm goes quiet after a squeeze. Lower is looser.",
                {measure.title: (measure,) for measure in (LET_GO_TIME, SETTLED_LEVEL)},
            ),
        ),
    )
]
