from itertools import groupby

import pytest

from gestures import FlexbeatError
from gestures.decoder import Decoder

CLASSES = ("rest", "a", "b")
# One letter is one window of 50 ms: its probabilities, and its strangeness.
WINDOWS = {
    ".": ((1, 0, 0), 0.3),
    "a": ((0, 1, 0), 0.3),
    "b": ((0, 0, 1), 0.3),
    "?": ((0, 0.5, 0.5), 0.3),
    "x": ((0, 1, 0), 2.0),
    "X": ((0, 1, 0), 9.0),
}
CALM = "." * 20


def run(script, sensitivity=0.5):
    decoder = Decoder(CLASSES, sensitivity)
    return [decoder.step(WINDOWS[c][0], [WINDOWS[c][1]] * 3) for c in script]


def gestures(script):
    return [state for state, _ in groupby(run(CALM + script + CALM)) if state != "rest"]


@pytest.mark.parametrize(
    ("script", "expected"),
    [
        ("aa", []),
        ("a" * 5, ["a"]),
        ("bb" + "a" * 20, ["a"]),
        ("a" * 20 + "bbbbb", ["a"]),
        ("a" * 20 + "...." + "....bbbb", ["a"]),
        ("a" * 20 + ".." + "a" * 20, ["a"]),
        ("a" * 20 + "b" * 20, ["a", "b"]),
        ("a" * 10 + "." * 10 + "a" * 10, ["a", "a"]),
        ("?" * 40, []),
        ("x" * 40, []),
        ("x" * 20 + "aaaa" + "x" * 20, []),
    ],
)
def test_scripts(script, expected):
    assert gestures(script) == expected


def test_a_gesture_survives_some_strangeness_but_not_any():
    assert run(CALM + "a" * 10 + "x" * 60)[-1] == "a"
    assert run(CALM + "a" * 10 + "X" * 60)[-1] == "rest"


def test_rejection_is_lenient_until_rest_has_been_recognised():
    assert run("x" * 10)[-1] == "a"


def test_sensitivity_trades_calm_for_speed():
    delays = [run(CALM + "a" * 20, sensitivity).index("a") for sensitivity in (0, 0.5, 1)]
    assert delays[0] > delays[1] > delays[2]
    with pytest.raises(FlexbeatError, match="0 to 1"):
        Decoder(CLASSES, 1.5)
