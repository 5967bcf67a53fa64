from dataclasses import replace

from game.ui.widgets.icons import LiveHand
from gestures import Decision


def test_the_hand_sets_off_before_the_decision_and_goes_back_if_none_comes():
    hand, resting = LiveHand(), Decision(0, 0.0, "rest", 1.0, 0.0)
    hand.update(replace(resting, candidate="fist", evidence=0.5), 0.05)
    gesture, share = hand.pose
    assert gesture == "fist"
    assert 0.1 < share < 0.6
    hand.update(resting, 0.1)
    assert hand.pose == ("rest", 0)
