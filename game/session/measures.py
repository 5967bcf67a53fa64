"""What each measure of a play is called, and how it is defined."""

from dataclasses import dataclass

from game.activities.assessments import motion_test, target_test


@dataclass(frozen=True)
class Measure:
    """A share is stored from 0 to 1, and has the unit %."""

    title: str
    unit: str
    definition: str

    def shown(self, value: float) -> float:
        return 100 * value if self.unit == "%" else value

    def words(self, value: float | None) -> str:
        if value is None:
            return "none"
        return f"{value:.0%}" if self.unit == "%" else f"{value:.2f} {self.unit}".strip()


MEASURES = {
    "reaction_time": Measure(
        "Reaction time",
        "s",
        "In the Motion Test, from the cue appearing to the muscles starting. The start is found "
        "in the signal, so the time that recognition takes is not in it. The delays of the screen "
        "and of Bluetooth are.",
    ),
    "lateness": Measure(
        "Lateness in songs",
        "s",
        "From a note's beat to the muscles starting, hit or not; the median. Notes are seen "
        "coming, so this is timing, not reaction.",
    ),
    "device_delay": Measure(
        "Device delay",
        "s",
        "From the muscles starting to the gesture being recognised; the median.",
    ),
    "hold_waver": Measure(
        "Waver in holds",
        "%",
        "Hold stability: the standard deviation of effort over its mean, in holds of 1.4 s or "
        "more without their first and last 0.4 s; the median, in songs. Lower is steadier.",
    ),
    "co_contraction": Measure(
        "Co-contraction",
        "%",
        "During a move, the activity above rest on the side of the forearm opposite its most "
        "active side, as a share of the activity on that side; the median, in songs. It includes "
        "crosstalk and differs between gestures (a fist uses both sides), so compare only days "
        "with the same gestures.",
    ),
    "extra_moves": Measure(
        "Extra moves",
        "%",
        "Recognised moves that no note asked for, as a share of a song's notes. Moving all the "
        "time hits many notes, and shows here.",
    ),
    "words_a_minute": Measure(
        "Words a minute",
        "",
        "In typing lessons, the characters that came out right, five to a word, over the time from "
        "each line's first key to its last.",
    ),
    "typing_accuracy": Measure(
        "Typing accuracy",
        "%",
        "One less the wrong, lost and extra characters for each one asked for, with no spelling "
        "correction. The text is decoded from the signal, so the decoder's errors count as well as "
        "the person's. Typing is not part of the dose.",
    ),
    "completion_rate": Measure(
        "Completion rate",
        "%",
        f"The share of turns completed in time: {motion_test.LIMIT_SECONDS:g} s from the cue in "
        f"the Motion Test, and {target_test.LIMIT_SECONDS:g} s in the Target Test.",
    ),
    "selection_time": Measure(
        "Selection time",
        "s",
        "From the muscles starting to the right gesture first being recognised; the mean over "
        "completed turns.",
    ),
    "completion_time": Measure(
        "Completion time",
        "s",
        "From the muscles starting until the right gesture has been recognised for "
        f"{motion_test.COMPLETE_SECONDS:g} s in all; the mean over completed turns.",
    ),
    "throughput": Measure(
        "Throughput",
        "bit/s",
        "log2(distance / width + 1), divided by the time from the target appearing to entering it "
        f"for the {target_test.DWELL_SECONDS:g} s stay; the mean over completed turns.",
    ),
    "path_efficiency": Measure(
        "Path efficiency",
        "%",
        "The straight distance from start to finish, as a share of the distance travelled; the "
        "mean over completed turns.",
    ),
    "overshoots": Measure(
        "Overshoots", "", "How often the dot left the target again; the mean over all turns."
    ),
}
