"""Plans, games and rests, as a user meets them."""

import pytest

from calibration.profiles.history import History
from calibration.profiles.plan import Plan
from calibration.profiles.records import PlayerSettings, Reason
from calibration.storage.database import StoreError
from game.activities.base.playthrough import PlayState
from game.activities.rhythm.levels import added_levels_folder
from game.app.games import GAMES
from game.audio.speaker import QUIET_MELODY
from gestures.signal.placement import Placement
from gestures.sources.replay import ReplaySource
from gestures.sources.simulator.player import Skill
from tests.support.simulation import performed, simulator
from tests.support.user import game_session


def test_one_action_starts_todays_plan_and_it_runs_to_a_reward(at_home):
    user = at_home
    plan = Plan(amount=30, rest_every_minutes=1, rest_seconds=20, games=dict.fromkeys(GAMES.ids, 0))
    user.player.history.set_plan(plan)
    user.click("Today's plan")
    assert "Today: 16 of 30 repetitions. Level 2 is open!" in user.wait_until("Saved to")
    user.click("Next")
    assert "Time to rest" in user.screen()
    user.wait_until("Carry on")
    user.click("Carry on")
    assert "Paper Kites" in user.screen()
    user.app.screen.rules.seconds = 45  # enough to reach the goal
    assert "Something new is waiting" in user.wait_until("Today's plan is done!")
    user.go("Done for today", "Skip")
    assert "You have a new friend!" in user.screen()
    user.go("Put on show", "Done for today!")
    assert "This week: 1 of 5 days" in user.screen()


@pytest.mark.parametrize(
    ("path", "result"),
    [
        (["Balloon Ride"], "flights on course"),
        (["Play Pip"], "rounds won"),
        (["Therapist", "Motion Test"], "Selection time"),
        (["Therapist", "Target Test"], "bit/s"),
    ],
)
@pytest.mark.slow
def test_games_and_assessments_run_to_their_results(at_home, path, result):
    at_home.go(*path, "Start")
    assert result in at_home.wait_until("Saved to your results")


def test_hits_bring_in_the_melody_and_a_miss_only_holds_it_back(at_home):
    user, speaker = at_home, at_home.app.context.speaker
    user.click("Today's plan")
    user.wait(5)
    assert speaker.melody_level == QUIET_MELODY
    user.wait_until("Perfect!", "Good!")
    assert speaker.melody_level == 1
    user.stream.set_autoplay(False)
    user.wait_until("Missed")
    user.wait(0.5)
    assert speaker.melody_level == QUIET_MELODY > 0.4


def test_a_break_is_offered_when_play_sags_and_the_song_goes_on_after_it(at_home):
    user = at_home
    user.menus.activities.pick("9")
    user.wait_until("14 in a row")
    user.stream.simulator.held = "fist"
    user.wait_until("Time for a break?")
    user.click("Rest")
    user.wait_until("Carry on")
    user.click("Carry on")
    user.wait_until("Saved to your results")
    assert [each.completed for each in user.player.history.plays()] == [True]


def test_a_resting_arm_pauses_the_game_and_moves_made_count_after_leaving(at_home):
    user = at_home
    user.click("Today's plan")
    user.wait_until("3 in a row")
    user.stream.set_autoplay(False)
    user.wait_until("Still there?")
    user.click("Leave")
    home = user.screen()
    assert "3 of 100 repetitions" in home
    assert "Left early" in home
    assert [(each.hits, each.notes) for each in user.player.history.plays()] == [(3, 3)]


def test_a_song_goes_back_to_where_the_arm_stopped_but_only_once(at_home):
    user = at_home
    user.click("Today's plan")
    user.wait_until("3 in a row")
    user.stream.set_autoplay(False)
    rules, judged = user.app.screen.playthrough.rules, []
    for _ in range(2):
        user.wait_until("Still there?")
        judged.append(len(rules.results))
        user.click("Carry on")
    assert judged[0] == 3 < judged[1]


def test_closing_the_window_in_a_song_keeps_its_repetitions(store, model):
    kim = store.create_profile("Kim")
    store.add_model(kim, model, Reason.CALIBRATION, simulated=True)
    with game_session() as user:
        user.app.connection.connect(simulator(clock=user.app.clock))
        user.click("Kim")
        user.wait_until("Skip")
        user.go("Skip", "Today's plan")
        user.wait_until("2 in a row")
    assert [(p.repetitions, p.completed) for p in store.history(kim).plays()] == [(2, False)]


@pytest.mark.slow
def test_a_late_player_is_offered_an_offset_that_makes_them_hit(at_home):
    user = at_home
    user.stream.simulator.player.skill = Skill(reaction=3.4, slips=0)
    user.player.history.set_plan(Plan(easiest=5))
    user.click("Today's plan")
    assert "s after the beat." in user.wait_until("Saved to")
    user.go("Fit the timing", "Play again")
    assert "16 of 16" in user.wait_until("Saved to")


def test_the_map_locks_levels_and_shows_a_therapists_own(at_home):
    user = at_home
    added_levels_folder().mkdir()
    head = "title: Ours\nsong: Moon Pool\ntempo: 60\nnotes:\n"
    (added_levels_folder() / "ours.txt").write_text(head + "A . . B")
    (added_levels_folder() / "bad.txt").write_text(head + "A . Z")
    user.go("Songs", "Levels", "Two Boats")
    assert "Locked" in user.screen()
    user.go("Added levels", "bad.txt")
    assert "line 5" in user.screen()
    user.go("OK", "Ours")
    assert "2 of 2" in user.wait_until("Saved to")


@pytest.mark.parametrize("buzz", [False, True])
def test_the_armband_buzzes_for_hits_only_if_asked(at_home, buzz):
    user, buzzes = at_home, []
    user.player.change(settings=PlayerSettings(buzz=buzz))
    user.stream.source.buzz = lambda: buzzes.append(1)
    user.click("Today's plan")
    user.wait_until("2 in a row")
    assert len(buzzes) == 2 * buzz


def test_a_failed_electrode_is_shown_in_play(returning):
    user = returning
    user.go("Skip", "Today's plan")
    user.wait(14)
    user.stream.source.arm.condition.saturated = (4,)
    user.wait_until("Pod 5: bad signal")
    assert "Brilliant" in user.wait_until("Nothing was learnt")


def test_a_result_that_cannot_be_saved_can_be_saved_later(returning, monkeypatch):
    def full(*_):
        raise StoreError("The disk is full.")

    user = returning
    user.go("Skip", "Today's plan")
    with monkeypatch.context() as patch:
        patch.setattr(History, "add", full)
        user.wait_until("The disk is full")
    user.click("Try again")
    assert len(user.player.history.plays()) == 1


def test_a_guest_plays_a_replay_without_a_sound_device(model, monkeypatch):
    monkeypatch.setenv("SDL_AUDIODRIVER", "none-such")
    with game_session() as user:
        user.app.connection.connect(ReplaySource(performed(), user.app.clock))
        user.app.navigation.choose(None, model)
        results = user.wait_until("notes hit")
    assert all(words in results for words in ("4 of 4", "Replay", "not saved", "No sound device"))


def test_a_song_with_a_turned_band_leads_to_the_check(at_home):
    user = at_home
    user.player.change(learns_from_play=False)
    user.stream.source.arm.condition.placement = Placement(3)
    user.click("Today's plan")
    while "notes hit" not in user.wait_until("notes hit", "Carry on"):
        user.click("Carry on")
    assert "A quick check of the band" in user.screen()
    user.go("Check the band", "Start")
    user.wait_until("Flexbeat is ready for it")


def test_a_waiting_note_gets_its_whole_time_before_the_game_pauses(at_home):
    user = at_home
    user.player.change(notes_wait=True)
    user.stream.set_autoplay(False)
    user.click("Today's plan")
    playthrough = user.app.screen.playthrough
    user.wait_until("waiting for you")
    user.wait(14.5)
    assert playthrough.state is PlayState.PLAYING
    user.wait_until("Still there?")
