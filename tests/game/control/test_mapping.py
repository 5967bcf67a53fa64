"""Timed gestures in, keys out."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from calibration.profiles.bindings import Binding, Mode, Setup
from game.control.controller import Controller, KeyState
from game.control.setups import PRESETS, in_use, parse_bindings, preset
from gestures import Decision, FlexbeatError
from gestures.vocabulary import KNOWN_GESTURES
from tests.support.control import EveryGesture


class Bench:
    def __init__(self, *maps, countdown=0):
        self.controller = Controller(
            Setup(parse_bindings(maps, "abc")), self, countdown, EveryGesture()
        )
        self.now, self.keys, self.pointer = 0.0, [], [0, 0]

    def set_key(self, key, down):
        self.keys.append((round(self.now, 2), "+" * down + key))

    def scroll(self, right, down):
        self.keys.append((round(self.now, 2), (right, down)))

    def move(self, right, down):
        self.pointer = [self.pointer[0] + right, self.pointer[1] + down]

    def do(self, script, effort=1.0):
        """A letter a tenth of a second: a gesture, a dot for rest, _ for silence, x for off."""
        for letter in (letter for letter in script for _ in range(2)):
            gesture, bad = letter if letter in "abc" else "rest", tuple(range(8 * (letter == "x")))
            decision = Decision(0, self.now, gesture, 1, effort, (), bad, (1.0,) * 8)
            self.controller.update([decision] * (letter != "_"), self.now)
            self.now += 0.05
        return self.keys


@pytest.mark.parametrize(
    ("binding", "script", "keys"),
    [
        ("a=w", ".aaaaa.", [(0.1, "+w"), (0.6, "w")]),
        ("a=w:tap", ".aaaaa.", [(0.1, "+w"), (0.2, "w")]),
        ("a=w:toggle", ".a...a.", [(0.1, "+w"), (0.5, "w")]),
        ("a=w:repeat", ".aaaaa.", [(0.1, "+w"), (0.2, "w"), (0.4, "+w"), (0.5, "w")]),
        ("a=Left Click", "aabb", [(0, "+left-click"), (0.2, "left-click")]),
        ("a=z+Ctrl:tap", ".aaa.", [(0.1, "+ctrl"), (0.1, "+z"), (0.2, "z"), (0.2, "ctrl")]),
        ("a=drag", ".a...a.", [(0.1, "+left-click"), (0.5, "left-click")]),
        ("a=Play Pause", ".aaaaa.", [(0.1, "+play-pause"), (0.2, "play-pause")]),
        ("a=wheel-up", ".aaaaa.", [(0.1, (0, -1))]),
        ("a=ctrl+wheel-down:tap", ".a..", [(0.1, "+ctrl"), (0.1, (0, 1)), (0.2, "ctrl")]),
        ("a=w:toggle", ".a.xx.", [(0.1, "+w"), (0.3, "w")]),
    ],
)
def test_modes(binding, script, keys):
    assert Bench(binding).do(script) == keys


def test_a_double_click_is_two_whatever_its_mode():
    keys = Bench("a=double-click:repeat").do(".aaaaaaaa.")
    assert [word for _, word in keys] == ["+left-click", "left-click"] * 2


def test_the_wheel_keeps_turning_faster_with_effort():
    turns = [len(Bench("a=wheel-down").do("." + "a" * 26 + ".", effort)) for effort in (0.5, 1.0)]
    assert turns == pytest.approx([9, 17], abs=1)


def test_a_modifier_that_is_about_to_come_up_does_not_reach_the_next_key():
    bench = Bench("a=ctrl+z", "b=w")
    bench.controller.update([Decision(0, 0, "a", 1, 1)], 0)
    words = [word for _, word in bench.do("bbb")]
    assert words == ["+ctrl", "+z", "z", "ctrl", "+w"]


def test_the_pointer_goes_faster_with_effort():
    moved = []
    for effort in (0.5, 1.0):
        bench = Bench("a=pointer-up")
        bench.do("." + "a" * 10 + ".", effort)
        moved.append(bench.pointer)
    assert moved == [[0, pytest.approx(-100, abs=1)], [0, pytest.approx(-400, abs=1)]]


@pytest.mark.parametrize("mode", Mode)
def test_lost_signal_lets_go_and_presses_nothing_when_it_is_back(mode):
    bench = Bench(f"a=w:{mode}")
    bench.do(".a" + "_" * 6)
    count = len(bench.keys)
    assert (bench.keys[-1][1], bench.controller.key_state) == ("w", KeyState.NO_SIGNAL)
    assert len(bench.do("a" * 20)) == count
    assert bench.do("...a")[-1][1] == "+w"


def test_nothing_is_pressed_in_the_countdown_nor_by_a_gesture_begun_in_it():
    assert Bench("a=w", countdown=1).do(".aa....aaaaaa..a") == [(1.5, "+w")]


def test_the_lock_takes_a_long_hold_lets_go_of_a_toggle_and_never_unlocks():
    bench = Bench("a=w:toggle", "b=lock")
    assert bench.do(".a.bbb.") == [(0.1, "+w")]
    assert len(bench.do("b" * 30 + ".aa.")) == 2
    assert len(bench.do("b" * 12 + ".aa.")) == 2
    bench.controller.unlock()
    assert bench.do(".aa.")[-1][1] == "+w"


ACTIONS = st.sampled_from(["w", "q", "alt", "alt+w", "alt+q", "drag", "click", "double-click"])


@given(
    st.lists(st.tuples(ACTIONS, st.sampled_from(Mode)), min_size=3, max_size=3),
    st.text("abc._x", max_size=60),
)
def test_no_key_is_ever_left_down_or_pressed_twice(bindings, script):
    bench = Bench(*(f"{g}={key}:{mode}" for g, (key, mode) in zip("abc", bindings, strict=True)))
    bench.do(script)
    bench.controller.finish()
    for key in ("w", "q", "alt", "left-click"):
        own = [word for _, word in bench.keys if word.endswith(key)]
        assert own == [f"+{key}", key] * (len(own) // 2)


def test_a_gesture_that_arrives_whole_in_one_burst_is_still_a_full_tap():
    bench = Bench("a=w")
    bench.controller.update([Decision(0, 0, name, 1, 1) for name in ("a", "rest")], 0)
    assert bench.do("...") == [(0, "+w"), (0.1, "w")]


@pytest.mark.parametrize("name", PRESETS)
@given(st.lists(st.sampled_from(list(KNOWN_GESTURES)), min_size=1, max_size=8, unique=True))
def test_a_preset_suits_any_gestures(name, gestures):
    bindings = preset(name, gestures)
    actions = [binding.action for binding in bindings.values()]
    assert in_use(bindings, gestures) == bindings
    assert len(set(actions)) == len(actions) > 0 and "lock" not in actions


def test_bending_in_points_toward_the_body_on_either_arm():
    ways = [preset("wasd", ("flexion", "extension"), left_arm=left) for left in (False, True)]
    assert [bindings["flexion"].action for bindings in ways] == ["a", "d"]


def test_names_and_keys_can_hold_an_equals_sign():
    assert parse_bindings(["=1+1==:tap"], ["=1+1"]) == {"=1+1": Binding("=", Mode.TAP)}


@pytest.mark.parametrize(
    ("text", "action", "mode"),
    [
        *(("Ctrl + Shift + Z", "ctrl+shift+z", "hold"), ("cmd+c:tap", "super+c", "tap")),
        *(("ctrl++", "ctrl++", "hold"), ("+", "+", "hold"), (":", ":", "hold")),
        *(("::tap", ":", "tap"), ("-", "-", "hold"), ("É", "é", "hold"), ("ß", "ß", "hold")),
        *(("scroll down", "wheel-down", "hold"), ("w:", "w", "hold")),
    ],
)
def test_keys_are_read_as_people_write_them(text, action, mode):
    found = parse_bindings([f"a={text}"], "a")
    assert found == in_use(found, "a") == {"a": Binding(action, Mode(mode))}


@pytest.mark.parametrize(
    ("texts", "message"),
    [
        (["z=w"], "gestures a"),
        (["a=big"], "no key"),
        (["a=ctrl+"], "no key"),
        (["a=ctrl+lock"], "no key"),
        (["a=w+w"], "no key"),
        (["a=w:x"], "toggle"),
        (["a=w", "A=q"], "twice"),
    ],
)
def test_mistakes_are_explained(texts, message):
    with pytest.raises(FlexbeatError, match=message):
        parse_bindings(texts, ["a"])
