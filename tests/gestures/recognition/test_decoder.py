from itertools import groupby

import pytest

from gestures import FlexbeatError
from gestures.recognition.decoder import Decoder

MISFIT = -9.0


NAMES = ("a", "b", "rest")


def look(*fitting, novel=0.3, effort=1.0, tone=0.0, nearly=None):
    """`fitting` names the states that fit, as "rest" or as a phase and a gesture."""
    known = dict.fromkeys(fitting, 0.0) | (nearly or {})
    phases = ("starting", "held", "letting go", "settling")
    states = ["rest", *(f"{phase} {gesture}" for phase in phases for gesture in "ab")]
    fits = [known.get(state, MISFIT) for state in states]
    return [*fits, 0.3, *[novel] * 4, effort, effort, tone, tone]


# One letter is 50 ms, which is two looks.
LOOKS = {
    ".": look("rest", effort=0),
    "a": look("held a"),
    "b": look("held b"),
    "f": look("held a", effort=0.2),  # faint
    "-": look("letting go a", effort=0.3),
    "r": look("letting go a", "starting b", effort=0.3),  # the rebound of letting go
    "s": look("settling a", effort=0.2),
    "?": look("held a", "held b"),
    "x": look("held a", novel=3.0),
    "t": look("held a", effort=0.3, tone=0.3, nearly={"rest": -3.0}),  # a swell of tone
    "w": look("held a", effort=0.3, nearly={"rest": -3.0}),  # the same on a relaxed arm
    "X": look("held a", novel=12.0),
}
CALM = "." * 20


def decoder(sensitivity=0.5):
    return Decoder(2, sensitivity)


def run(script, sensitivity=0.5):
    own = decoder(sensitivity)
    return [NAMES[own.step(LOOKS[letter])] for letter in script for _ in range(2)]


def gestures(script):
    return [state for state, _ in groupby(run(CALM + script + CALM)) if state != "rest"]


@pytest.mark.parametrize(
    ("script", "expected"),
    [
        ("a", []),
        ("aaa", ["a"]),
        ("b" + "a" * 20, ["a"]),
        ("a" * 40 + "bbbb", ["a"]),
        ("a" * 10 + "--rrrr--", ["a"]),
        ("a" * 20 + "." + "a" * 20, ["a"]),
        ("a" * 20 + "b" * 20, ["a", "b"]),
        ("a" * 10 + "." * 10 + "a" * 10, ["a", "a"]),
        (("a" * 8 + "----.." + "b" * 8 + "......") * 3, ["a", "b"] * 3),
        ("?" * 40, []),
        ("x" * 40, []),
        ("t" * 40, []),
        ("w" * 40, ["a"]),
    ],
)
def test_scripts(script, expected):
    assert gestures(script) == expected


def test_an_arm_that_relaxes_slowly_has_let_go():
    assert set(run(CALM + "a" * 40 + "-" * 4 + "s" * 30)[-56:]) == {"rest"}


def test_a_gesture_ends_even_if_rest_never_fits_much_better():
    relaxed = look("rest", "letting go a", effort=0.05, nearly={"held a": -2.5})
    script = [LOOKS["."]] * 40 + [LOOKS["a"]] * 80 + [relaxed] * 60
    assert [NAMES[state] for state, _ in groupby(map(decoder().step, script))] == [
        "rest",
        "a",
        "rest",
    ]


def test_a_release_gain_ends_a_gesture_on_slight_evidence_and_starts_none_sooner():
    barely_relaxed = look("rest", "letting go a", effort=0.6, nearly={"held a": -2.0})
    script = [LOOKS["."]] * 40 + [LOOKS["a"]] * 80 + [barely_relaxed] * 40
    plain, amplified = (
        [NAMES[state] for state in map(Decoder(2, release_gain=gain).step, script)]
        for gain in (1, 4)
    )
    assert plain.index("a") == amplified.index("a")
    assert (plain[-1], amplified[-1]) == ("a", "rest")


def test_a_faint_gesture_takes_longer_but_counts():
    assert run(CALM + "a" * 20).index("a") < run(CALM + "f" * 20).index("a")


def test_a_gesture_survives_some_novelty_but_not_any():
    assert run(CALM + "a" * 10 + "x" * 60)[-1] == "a"
    assert run(CALM + "a" * 10 + "X" * 60)[-1] == "rest"


def test_rejection_is_lenient_until_rest_has_been_recognised():
    assert run("x" * 10)[-1] == "a"


def test_a_candidate_grows_before_the_decision():
    own, seen = decoder(), []
    for letter in CALM:
        own.step(LOOKS[letter])
    assert own.candidate() == (-1, 0)
    while own.step(LOOKS["b"]) == -1:
        seen.append(own.candidate())
    names, shares = zip(*seen, strict=True)
    assert set(names) == {1}
    assert 0 < shares[0] < shares[-1] <= 1


def test_sensitivity_trades_calm_for_speed():
    delays = [run(CALM + "a" * 20, sensitivity).index("a") for sensitivity in (0, 0.5, 1)]
    assert delays[0] > delays[1] > delays[2]
    with pytest.raises(FlexbeatError, match="0 to 1"):
        decoder(1.5)
