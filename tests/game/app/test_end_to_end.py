"""A real window under Xvfb, in real time."""

import subprocess
import time

import pytest

from benchmarks.desktop import running
from calibration.profiles.store import Store
from game.activities.rhythm.screen import SongScreen
from tests.conftest import require_program
from tests.support.programs import FLEXBEAT, ROOT, wait_for
from tests.support.user import game_session


def wear(user, myo):
    """The virtual Myo's wearer does what the screen asks. The game hears of it only by radio."""
    stream = user.stream
    show_cues, postpone_cues = stream.show_cues, stream.postpone_cues

    def show_and_follow(cues, foreseen=True):
        show_cues(cues, foreseen=foreseen)
        myo.wearer.forget_cues()
        for cue in cues:
            myo.wearer.cue(cue.gesture, cue.start, cue.stop, (), foreseen=foreseen)

    def postpone_and_follow(seconds):
        postpone_cues(seconds)
        myo.wearer.postpone(seconds, after=stream.clock())

    stream.show_cues, stream.postpone_cues = show_and_follow, postpone_and_follow


@pytest.mark.slow
@pytest.mark.early
def test_a_new_player_calibrates_plays_through_a_dropped_link_and_finds_the_result(xvfb, bluez):
    neighbours = bluez.add("D0:00:00:00:00:01", name="Neighbour", strength=-30)
    myo = bluez.add("D0:00:00:00:00:02", name="Kim's Myo")
    with game_session(time.perf_counter) as user:
        user.create_player("Kim")
        user.wait_until("Kim's Myo")
        user.click("Kim's Myo")
        wear(user, myo)
        assert "battery 83%" in user.calibrate("Bend in")
        user.go("Play", "My turn")
        assert isinstance(user.app.screen, SongScreen)
        playthrough = user.app.screen.playthrough
        user.wait_until("5 in a row")

        myo.in_range = False
        user.wait_until("Reconnecting to the armband")
        stopped_at, judged = playthrough.position, len(playthrough.rules.results)
        user.wait(4)
        assert (playthrough.position, len(playthrough.rules.results)) == (stopped_at, judged)
        myo.in_range = True

        user.wait_until("Saved to your results")
        assert playthrough.rules.hits >= 14
    assert (myo.connections, myo.commands[-1], myo.refused) == (2, "090100", [])

    with game_session(time.perf_counter) as user:
        user.click("Kim")
        wear(user, myo)
        user.wait_until("Checking how the band sits")
        user.click("Start")
        user.wait_until("Hello, Kim")
        user.click("Your results")
        home = user.screen()
    assert f"{playthrough.rules.hits} of 16 hit" in home
    assert "Simulated" not in home
    assert neighbours.connections == 0


def test_the_command_opens_a_window_that_takes_real_keys(xvfb):
    require_program("xdotool", "xdotool")

    def create():
        # Click "New player", type and confirm. Until the window is up this does nothing.
        keys = "mousemove 938 380 click 1 sleep 0.3 key z o e Return sleep 0.3"
        subprocess.run(["xdotool", *keys.split()], check=True)
        return store.profiles()

    with running([*FLEXBEAT, "--source", "sim"], cwd=ROOT) as game, Store() as store:
        assert "zoe" in wait_for(create, 90)[0].name
        game.terminate()
        assert game.wait(30) == 0
