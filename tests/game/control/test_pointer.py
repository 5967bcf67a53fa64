"""Pointing with a simulated arm."""

import math

import pytest

from calibration.profiles.bindings import Binding, Pointing, Setup
from game.control.controller import Controller
from gestures import Decision
from gestures.sources.simulator.player import ArmPosture
from tests.support.control import EveryGesture

BINDINGS = {"fist": Binding("left-click"), "open": Binding("recentre")}


class Desk:
    def __init__(self, posture=None, **pointing):
        self.controller = Controller(
            Setup(BINDINGS, pointing=Pointing(True, **pointing)), self, 0, EveryGesture()
        )
        self.posture, self.now, self.place, self.path, self.clicks = (
            posture or ArmPosture(),
            0,
            0j,
            [],
            [],
        )
        self.do(1)

    def move(self, right, down):
        self.place += complex(right, down)
        self.path.append(self.place)

    def centre(self):
        self.place = 0j

    def set_key(self, key, down):
        self.clicks.append(self.place)

    def do(self, seconds, left=0.0, up=0.0, gesture="rest", candidate="rest"):
        """Turn by so many degrees meanwhile."""
        self.posture.turning = (left / seconds, up / seconds)
        for _ in range(round(seconds * 50)):
            motion, self.now = self.posture.sense(self.now, self.now + 0.02, 0), self.now + 0.02
            decision = Decision(0, self.now, gesture, 1, 1, (), (), (1.0,) * 8, candidate, 0.5)
            self.controller.update([decision], self.now, motion)
        return self


@pytest.mark.parametrize("heading", [0, 175, -90])
def test_the_pointer_goes_where_the_arm_does_whichever_way_one_faces(heading):
    desk = Desk(ArmPosture(left=heading)).do(1, left=10, up=4).do(1)
    assert desk.place == pytest.approx(-250 - 100j, abs=6)


def test_up_and_down_can_be_swapped():
    assert Desk(is_inverted=True).do(1, up=4).do(1).place == pytest.approx(100j, abs=6)


@pytest.mark.parametrize(("degrees", "steadiness"), [(1, 0.06), (3, 0.1)])
def test_a_tremor_does_not_move_it(degrees, steadiness):
    desk = Desk(ArmPosture(tremor=degrees), steadiness=steadiness).do(1)
    settled, desk.path = desk.place, []
    assert all(abs(place - settled) <= 2 for place in desk.do(3).path)


def test_the_jolt_of_a_click_moves_nothing():
    desk = Desk().do(0.04, up=-0.8).do(0.08, up=-1.7, candidate="fist")
    desk.do(0.6, gesture="fist").do(0.12, up=2.5, gesture="fist").do(1)
    assert len(desk.clicks) == 2
    assert all(abs(place) <= 2 for place in (*desk.clicks, *desk.path, desk.place))


def test_a_held_click_drags_without_a_jump():
    desk = (
        Desk().do(0.5, gesture="fist").do(1, left=-15, gesture="fist").do(1, gesture="fist").do(1)
    )
    assert desk.clicks == pytest.approx([0, 12 * 25], abs=12)
    assert max(abs(b - a) for a, b in zip([0, *desk.path], desk.path, strict=False)) < 10


def test_re_centring_parks_the_pointer_while_the_arm_comes_back():
    desk = Desk().do(1, left=20).do(1).do(1, left=-20, gesture="open").do(0.6, gesture="open")
    assert abs(desk.do(1).place) <= 2


def test_it_stays_while_keys_are_off_and_starts_again_from_the_middle():
    desk = Desk().do(1, left=4).do(1)
    desk.controller.lock()
    assert desk.do(1, left=30).do(1).place == pytest.approx(-100, abs=6)
    desk.controller.unlock()
    assert desk.do(1).place == 0


def test_where_the_arm_went_while_motion_was_lost_is_no_move():
    desk = Desk()
    desk.posture.left, desk.now = 90, math.ceil(desk.now) + 0.3
    assert desk.do(2).place == 0
