"""Signal that comes too seldom to play by."""

from gestures.sources.base import State, Status
from gestures.sources.ports import LATENCY_ADVICE


def test_a_game_that_bursts_have_paused_names_the_cure(at_home, monkeypatch):
    user, status = at_home, Status(State.STREAMING, LATENCY_ADVICE, is_bursty=True)
    user.menus.activities.pick("1")
    user.wait(1)
    monkeypatch.setattr(type(user.stream.source), "status", status)
    user.step(0.6)
    assert f"The signal comes too late {LATENCY_ADVICE}" in user.screen()
