"""Notes and music stay together through stalls and through the sound's delay."""

import numpy as np
import pygame
import pytest

from calibration.profiles.store import Store
from calibration.profiles.transfer import export_profile, import_profile
from game.activities.base.playthrough import PlayState
from game.audio.delay import CLICK_SECONDS, Delays, TapTest
from gestures.sources.simulator.player import Skill


@pytest.fixture
def mixer(at_home, monkeypatch):
    """A mixer on the game's own clock, which began its music at `began`."""
    clock, play = at_home.app.clock, pygame.mixer.music.play

    at_home.stream.simulator.player.skill = Skill(timing=0, slips=0)

    class Mixer:
        began = 0.0

    def begin(*arguments, **options):
        play(*arguments, **options)
        Mixer.began = clock()

    monkeypatch.setattr(pygame.mixer.music, "play", begin)
    monkeypatch.setattr(pygame.mixer.music, "get_pos", lambda: 1000 * (clock() - Mixer.began))
    return Mixer


@pytest.mark.parametrize("stall", [0.4, -0.6, 5])
def test_after_a_stall_notes_and_music_meet_again_and_no_note_is_lost(at_home, mixer, stall):
    user, speaker = at_home, at_home.app.context.speaker
    user.click("Today's plan")
    playthrough, positions = user.app.screen.playthrough, []
    user.each_frame = lambda: positions.append(playthrough.position)
    user.wait(10)
    mixer.began += stall
    user.wait(4)
    assert playthrough.position == pytest.approx(speaker.position(), abs=0.1)
    user.wait(3)
    assert (np.diff(positions) > 0).all() and playthrough.state is PlayState.PLAYING
    assert playthrough.rules.hits == len(playthrough.rules.results) >= 2


def test_a_player_who_follows_late_sound_is_not_counted_late(at_home, mixer):
    user, lateness = at_home, []
    for delay in (0.0, 0.3):
        user.app.context.speaker.set_delay(delay)
        user.menus.home()
        user.click("Today's plan")
        playthrough = user.app.screen.playthrough
        user.stream.show_cues([c.shifted(mixer.began + delay) for c in playthrough.rules.planned()])
        user.wait(16)
        assert playthrough.position == pytest.approx(user.app.clock() - mixer.began - delay)
        lateness.append(playthrough.rules.measures()["lateness"])
    assert lateness[1] == pytest.approx(lateness[0], abs=0.08)


def test_calibration_asks_for_moves_when_their_beat_is_heard(user):
    user.app.context.speaker.set_delay(0.3)
    user.create_player("Kim")
    user.start_calibration()
    assert user.app.screen.round.start == pytest.approx(user.app.clock() + 0.3)


def test_a_parent_measures_the_delay_and_it_stays_with_the_computer(at_home, tmp_path):
    user, speaker, clicks = at_home, at_home.app.context.speaker, []
    speaker.click = lambda: clicks.append(user.app.clock())
    before = user.player.profile
    user.go("Settings", "Sound", "Sound delay")
    for beat in range(8):
        while len(clicks) == beat:
            user.step(0.05)
        user.step(0.2)
        user.press(pygame.K_SPACE) if beat % 2 else user.click("Tap")
    user.press(pygame.K_SPACE)  # the hand goes on for a moment
    assert "Measure again" in user.screen()
    user.click("Done")
    assert "0.20 s" in user.screen() and user.player.profile == before
    delays = Delays(user.app.store)
    assert delays.of(speaker.outputs) == 0.2
    assert delays.of([*speaker.outputs, "Headphones"]) is None
    export_profile(user.app.store, before, file := tmp_path / "kim.flexbeat")
    with Store(tmp_path / "clinic") as clinic:
        import_profile(clinic, file)
        assert Delays(clinic).of(speaker.outputs) is None


def measured(taps):
    """The first result of these taps, with a click at every multiple of `CLICK_SECONDS`."""
    test = TapTest()
    for time in taps:
        test.clicked(time // CLICK_SECONDS * CLICK_SECONDS)
        test.tapped(time)
        if test.delay is not None:
            break
    return test.delay


@pytest.mark.parametrize("delay", [0, 0.04, 0.2, 0.45])
def test_unsteady_taps_find_the_delay(delay):
    rng, beats = np.random.default_rng(0), CLICK_SECONDS * np.arange(1, 40)
    found = [measured(beats + rng.normal(delay, 0.04, len(beats))) for _ in range(50)]
    assert np.quantile(np.abs(np.subtract(found, delay)), 0.9) < 0.04


def test_taps_that_follow_no_beat_give_no_delay():
    rng = np.random.default_rng(0)
    for gap in (0.02, 0.3, CLICK_SECONDS, 2):
        assert measured(np.cumsum(rng.exponential(gap, 300))) is None
