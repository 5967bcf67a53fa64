"""What the end of a play says and shows."""

from dataclasses import replace

import pytest

from calibration.profiles.records import PlayerSettings, Reach
from game.activities.base.causes import Cause
from game.activities.results_screen import Outcome, ResultsScreen
from game.app.games import GAMES
from tests.support.history import play

PARTNER = {"partner_notes": 20, "partner_hits": 18}


def show(user, game=None, measures=(), cause=None, ends_the_day=False, **figures):
    played = replace(play(), measures={"best_streak": 1} | dict(measures), **figures)
    outcome = Outcome(GAMES.find(game)[0], played, None, "", [("Next", print)], "dusk")
    outcome = replace(outcome, cause=cause, ends_the_day=ends_the_day)
    ResultsScreen(user.app.context, outcome, user.player, user.model, user.menus.home).show()
    user.step(2.1)
    return user.screen()


def test_real_attempts_are_celebrated_with_a_flower_each(at_home, monkeypatch):
    grown = []
    monkeypatch.setattr("game.activities.celebration.draw_plant", lambda *args: grown.append(args))
    assert "Every move counts!" in show(at_home, stars=0, hits=0, repetitions=13)
    assert len(grown) == 13 and at_home.app.screen.prompts == ("every_move",)


def test_no_moves_are_not_praised_whatever_a_partner_or_the_clock_did(at_home):
    words = show(at_home, measures=PARTNER, ends_the_day=True, stars=0, hits=0, repetitions=0)
    assert "No moves came through" in words and at_home.app.screen.prompts == ("no_moves",)


@pytest.mark.parametrize("calm", [False, True])
def test_two_players_have_one_result(at_home, calm):
    at_home.player.change(settings=PlayerSettings(calm=calm))
    words = show(at_home, measures=PARTNER, hits=3, notes=10, repetitions=5)
    assert "You did it together!" in words and "21 of 30 notes hit together" in words


def test_a_skill_game_shows_its_measure(at_home):
    (first, *_), *_ = GAMES.find("let-go")[0].measures[0].panels.values()
    words = show(at_home, "let-go", {first.name: 0.75})
    assert f"{first.words(0.75)} {first.title}" in words


def test_a_gesture_of_the_least_reach_turns_waiting_notes_on_and_off(at_home):
    user = at_home
    show(user, cause=Cause.LATE, stars=0, hits=0)
    menu, waits = user.app.screen.menu, []
    for _ in range(2):
        menu.point_at(user.buttons("Notes wait for me")[0].rect.center, click=False)
        menu.press_by_gesture(Reach.PLAY)
        waits.append(user.player.profile.notes_wait)
    assert waits == [True, False]


def test_what_the_plan_sets_is_neither_offered_nor_advised(at_home):
    at_home.player.history.change_plan(notes_wait=False, sensitivity=0.5)
    words = show(at_home, cause=Cause.FAINT, stars=0, hits=0)
    assert "Ask your therapist" in words and not at_home.buttons("Notes wait for me")


def test_no_hint_is_called_what_a_button_is(at_home):
    show(at_home)
    hints = {hint.words for hint in at_home.app._gesture_menus.hints}
    assert hints and not hints & {button.label for button in at_home.app.screen.menu.buttons}
