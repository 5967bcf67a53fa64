"""Songs, as the app lists them."""

import numpy as np

from calibration.profiles.plays import SONGS
from game.activities.base.game import Game, PlaySetup
from game.activities.rhythm.arranging import arrange
from game.activities.rhythm.chart import chart_from_cues
from game.activities.rhythm.composing import compose
from game.activities.rhythm.level_file import Level
from game.activities.rhythm.levels import FIRST_LEVEL
from game.activities.rhythm.songs import find_level
from game.activities.rhythm.together.rules import Duet
from game.activities.rhythm.together.screen import DuetScreen
from game.session.measures import DIFFICULTY, Better, Measure, MeasureGroup

LATENESS = Measure(
    "lateness",
    "Lateness in songs",
    "s",
    "From a note's beat to the muscles starting, hit or not; the median. Notes are seen "
    "coming, so this is timing, not reaction.",
    better=Better.NEARER_ZERO,
    depends_on=(DIFFICULTY,),
)
DEVICE_DELAY = Measure(
    "device_delay",
    "Device delay",
    "s",
    "From the muscles starting to the gesture being recognised; the median.",
)
HOLD_WAVER = Measure(
    "hold_waver",
    "Waver in holds",
    "%",
    "Hold stability: the standard deviation of effort over its mean, in holds of 1.4 s or "
    "more without their first and last 0.4 s; the median, in songs. Lower is steadier.",
    better=Better.LOWER,
    depends_on=("hold_seconds",),
)
CO_CONTRACTION = Measure(
    "co_contraction",
    "Co-contraction",
    "%",
    "During a move, the activity above the background on the side of the forearm opposite its "
    "most active side, as a share of the activity on that side; the median, in songs. It includes "
    "crosstalk and differs between gestures (a fist uses both sides), so compare only days "
    "with the same gestures.",
    better=Better.LOWER,
)
EXTRA_MOVES = Measure(
    "extra_moves",
    "Extra moves",
    "%",
    "Recognised moves that no note asked for, as a share of a song's notes. Moving all the "
    "time hits many notes, and shows here.",
    better=Better.LOWER,
    depends_on=(DIFFICULTY,),
)
RESTING_TONE = Measure(
    "resting_tone",
    "Resting tone",
    "%",
    "How active the muscles are between moves: 0% is the rest of the latest calibration, and "
    "100% its usual gesture; the median, in songs. It is below 0 if the arm is calmer than it was "
    "then, so a calibration moves the zero. It is muscle signal, and no scale of spasticity.",
    better=Better.LOWER,
    depends_on=(DIFFICULTY,),
)
LET_GO_TIME = Measure(
    "let_go_time",
    "Time to let go",
    "s",
    "How long a move takes to fade, from three quarters of its own level to a fifth, both above "
    "the background at which the arm then settles; the median, in songs. Quick songs understate "
    "it, as the next move comes before the arm has settled.",
    better=Better.LOWER,
    depends_on=(DIFFICULTY,),
)


def _rules(setup: PlaySetup) -> Duet:
    """With no level, a labelled replay's own cues, or else the first level."""
    fit, level = setup.fit, setup.level
    if level is None and setup.recording is not None and setup.recording.spans:
        return Duet(chart_from_cues(setup.recording, fit.gestures))
    found = find_level(FIRST_LEVEL if level is None else level)
    if isinstance(found, Level):
        chart = arrange(found, fit)
    else:
        # With the count of plays, even a simulator's fixed seed never gives one chart twice.
        chart = compose(
            found, fit, np.random.default_rng([int(setup.rng.integers(2**63)), fit.plays])
        )
    return Duet(chart, fit.difficulty.step, waits=fit.notes_wait)


RHYTHM = Game(
    id=SONGS,
    title="Songs",
    about="Make each gesture on the beat",
    rules=_rules,
    screen=DuetScreen,
    picture="lighthouse",
    hits="notes hit",
    measures=(
        MeasureGroup(
            SONGS,
            "Speed",
            "How soon your muscles start, apart from the time that recognising takes.",
            {"Timing in songs": (LATENESS, DEVICE_DELAY)},
            always_shown=True,
        ),
        MeasureGroup(
            SONGS,
            "Control",
            "How much your holds waver, opposite muscles join in, and moves come unasked.",
            {measure.title: (measure,) for measure in (HOLD_WAVER, CO_CONTRACTION, EXTRA_MOVES)},
            always_shown=True,
        ),
        MeasureGroup(
            SONGS,
            "At rest",
            "Your muscles' work between moves, where 100% is a gesture, and how long a move "
            "takes to fade.",
            {measure.title: (measure,) for measure in (RESTING_TONE, LET_GO_TIME)},
            always_shown=True,
        ),
    ),
)
GAMES = [RHYTHM]
