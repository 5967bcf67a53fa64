"""What typing lessons measure."""

from calibration.profiles.plays import TYPING
from game.session.measures import Measure, MeasureGroup

WORDS_A_MINUTE = Measure(
    "words_a_minute",
    "Words a minute",
    "",
    "In typing lessons, the characters that came out right, five to a word, over the time from "
    "each line's first key to its last.",
)
TYPING_ACCURACY = Measure(
    "typing_accuracy",
    "Typing accuracy",
    "%",
    "One less the wrong, lost and extra characters for each one asked for, with no spelling "
    "correction. The text is decoded from the signal, so the decoder's errors count as well as "
    "the person's. Typing is not part of the dose.",
    top=100,
)

TYPING_MEASURES = MeasureGroup(
    TYPING,
    "Typing",
    "How fast and how well your typing is read.",
    {measure.title: (measure,) for measure in (WORDS_A_MINUTE, TYPING_ACCURACY)},
)
