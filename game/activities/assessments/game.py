"""The two assessments, as the app lists them.

They take nothing from the plan or the difficulty, so that days compare.
"""

from game.activities.assessments import motion_test, target_test
from game.activities.assessments.screens import MotionTestScreen, TargetTestScreen
from game.activities.base.game import Game
from game.session.measures import Better, Measure, MeasureGroup

REACTION_TIME = Measure(
    "reaction_time",
    "Reaction time",
    "s",
    "In the Motion Test, from the cue appearing to the muscles starting. The start is found "
    "in the signal, so the time that recognition takes is not in it. The delays of the screen "
    "and of Bluetooth are.",
    better=Better.LOWER,
)
COMPLETION_RATE = Measure(
    "completion_rate",
    "Completion rate",
    "%",
    f"The share of turns completed in time: {motion_test.LIMIT_SECONDS:g} s from the cue in "
    f"the Motion Test, and {target_test.LIMIT_SECONDS:g} s in the Target Test.",
    top=100,
    better=Better.HIGHER,
)
SELECTION_TIME = Measure(
    "selection_time",
    "Selection time",
    "s",
    "From the muscles starting to the right gesture first being recognised; the mean over "
    "completed turns.",
    better=Better.LOWER,
)
COMPLETION_TIME = Measure(
    "completion_time",
    "Completion time",
    "s",
    "From the muscles starting until the right gesture has been recognised for "
    f"{motion_test.COMPLETE_SECONDS:g} s in all; the mean over completed turns.",
    better=Better.LOWER,
)
THROUGHPUT = Measure(
    "throughput",
    "Throughput",
    "bit/s",
    "log2(distance / width + 1), divided by the time from the target appearing to entering it "
    f"for the {target_test.DWELL_SECONDS:g} s stay; the mean over completed turns.",
    better=Better.HIGHER,
)
PATH_EFFICIENCY = Measure(
    "path_efficiency",
    "Path efficiency",
    "%",
    "The straight distance from start to finish, as a share of the distance travelled; the "
    "mean over completed turns.",
    better=Better.HIGHER,
)
OVERSHOOTS = Measure(
    "overshoots",
    "Overshoots",
    "",
    "How often the dot left the target again; the mean over all turns.",
    better=Better.LOWER,
)


def _group(
    activity: str, title: str, summary: str, panels: dict[str, tuple[Measure, ...]]
) -> MeasureGroup:
    return MeasureGroup(activity, title, summary, panels, completed_only=True, always_shown=True)


MOTION_TEST = Game(
    id="motion-test",
    title="Motion Test",
    about="How quickly and surely each gesture is made",
    rules=lambda setup: motion_test.MotionTest(setup.fit.gestures, setup.rng),
    screen=MotionTestScreen,
    assesses=(COMPLETION_RATE, REACTION_TIME, SELECTION_TIME, COMPLETION_TIME),
    measures=(
        _group("motion-test", "Speed", "", {"Reaction time": (REACTION_TIME,)}),
        _group(
            "motion-test",
            "Motion Test",
            "How surely and how quickly you make each gesture when asked.",
            {"Completion rate": (COMPLETION_RATE,), "Times": (SELECTION_TIME, COMPLETION_TIME)},
        ),
    ),
)
TARGET_TEST = Game(
    id="target-test",
    title="Target Test",
    about="How well effort steers a dot",
    rules=lambda setup: target_test.TargetTest(setup.fit.gestures, setup.rng),
    screen=TargetTestScreen,
    assesses=(COMPLETION_RATE, THROUGHPUT, PATH_EFFICIENCY, OVERSHOOTS),
    measures=(
        _group(
            "target-test",
            "Target Test",
            "How quickly and how directly you steer into a target.",
            {
                "Throughput": (THROUGHPUT,),
                "Efficiency and completion": (PATH_EFFICIENCY, COMPLETION_RATE),
                "Overshoots": (OVERSHOOTS,),
            },
        ),
    ),
)
GAMES = [MOTION_TEST, TARGET_TEST]
