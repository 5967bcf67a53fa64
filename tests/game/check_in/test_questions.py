from datetime import timedelta

import numpy as np
import pygame
import pytest

from benchmarks import answering
from calibration.profiles.casebook import CheckIn, Feeling
from game.activities.base.playthrough import PlayState
from tests.support.history import play
from tests.support.screens import spare_the_chores


@pytest.fixture
def kim(at_home, monkeypatch):
    spare_the_chores(at_home.app, monkeypatch)
    monkeypatch.setattr("game.activities.rhythm.screen.SongScreen.warm_up", lambda *_: None)
    return at_home


def said(user):
    return [(each.pain, each.tiredness) for each in user.player.history.casebook.of(CheckIn)]


def finish_a_song(user, repetitions=100):
    user.menus.activities.follow_plan()
    user.player.history.add(play(source="sim", now=user.player.now(), repetitions=repetitions))
    user.app.screen.playthrough.pause(PlayState.FINISHED)
    user.step()


def test_the_questions_follow_the_plan_once_and_each_answer_is_saved_at_once(kim):
    finish_a_song(kim, 10)
    kim.click("Home")
    assert "Hello" in kim.screen()
    finish_a_song(kim)
    kim.go("Done for today", "It did not hurt")
    assert said(kim) == [(Feeling.NOT_AT_ALL, None)]
    kim.go("Very tired", "Change my answer", "It did not hurt", "A little tired", "Next")
    assert said(kim) == [(Feeling.NOT_AT_ALL, Feeling.A_LITTLE)]
    assert kim.player.history.casebook.of(CheckIn)[0].simulated
    finish_a_song(kim)
    kim.click("Done for today")
    assert "You have a new friend!" in kim.screen()


@pytest.mark.parametrize("key", [pygame.K_RETURN, pygame.K_ESCAPE])
def test_pressing_on_skips_both_questions(kim, key):
    finish_a_song(kim)
    kim.click("Done for today")
    kim.press(key)
    assert said(kim) == [(None, None)] and "You have a new friend!" in kim.screen()


def test_a_double_click_answers_one_question(kim):
    kim.menus.check_in.ask_both(kim.menus.home)
    place = kim.app.context.canvas.to_pixels(kim.buttons("It hurt a little")[0].rect.center)
    for clicks in (1, 2):
        pygame.event.post(pygame.Event(pygame.MOUSEBUTTONDOWN, button=1, pos=place, clicks=clicks))
    assert "How tiring" in kim.screen() and said(kim) == [(Feeling.A_LITTLE, None)]


def test_pain_ends_the_day_keeps_its_reward_and_is_gone_tomorrow(kim):
    finish_a_song(kim)
    kim.go("Play more", "It hurt a lot", "Skip")
    assert "not for emergencies" in kim.screen() and "not sent to anyone" in kim.screen()
    kim.go("OK", "Put on show")
    assert "tell a grown-up" in kim.screen()
    assert not any(map(kim.buttons, ("Today's plan", "Songs", "Games")))
    kim.menus.play()
    assert "That is all for today" in kim.screen()
    tomorrow = kim.player.now() + timedelta(days=1)
    kim.app.store.now = lambda: tomorrow
    kim.menus.home()
    assert kim.buttons("Today's plan")


def test_pain_part_way_earns_nothing_and_can_be_taken_back(kim):
    kim.go("Today's plan", "Pause", "It hurts", "It hurt a little", "OK")
    assert said(kim) == [(Feeling.A_LITTLE, None)] and "Time to rest" in kim.screen()
    assert kim.menus.activities.journey.read().distance == 0
    kim.go("Time to rest", "Change my answer", "Back")
    assert said(kim) == [(Feeling.A_LITTLE, None)]
    kim.go("Time to rest", "Change my answer", "It did not hurt")
    assert said(kim) == [] and kim.buttons("Today's plan")


def test_an_arm_must_be_still_first_and_say_pain_twice(kim):
    kim.menus.check_in.ask_both(kim.menus.home)
    for number in (2, 2, 1, 2, 1):  # as in a song
        kim.gesture(number, 1.2)
    assert "First let your arm rest" in kim.screen() and said(kim) == []
    kim.wait(3)
    for number, seconds in ((2, 0.5), (2, 0.5), (1, 1.2)):
        kim.gesture(number, seconds)
    assert "Is that right? It hurt a little" in kim.screen() and said(kim) == []
    kim.wait(3)
    kim.gesture(2, 0.5)
    kim.gesture(1, 1.2)
    assert said(kim) == [(Feeling.A_LITTLE, None)]


def test_scanning_takes_a_quick_move_for_an_answer_but_not_a_twitch(kim):
    kim.player.history.change_plan(shares=dict.fromkeys(kim.model.gestures[1:], 0))
    kim.menus.check_in.ask_both(kim.menus.home)
    for seconds, heading in ((0.3, "Did it hurt?"), (0.6, "Is that right?")):
        kim.wait(5)  # a scan goes round once
        kim.gesture(1, 0.6)
        for _ in range(100):
            if kim.app.screen.menu.focused.id != "pain_2":
                kim.wait(0.1)
        kim.gesture(1, seconds)
        assert heading in kim.screen()


def test_a_question_that_nobody_answers_goes_away(kim):
    kim.menus.check_in.ask_both(kim.menus.home)
    kim.app.connection.stream.source.stop()
    kim.step(61)
    assert "Hello" in kim.screen() and said(kim) == [(None, None)]


@pytest.mark.slow
def test_one_faint_gesture_gives_each_answer_and_twitches_report_no_pain():
    arm, rng = answering.ARMS["Faint"], np.random.default_rng(0)
    model = answering.model_of(arm)
    for pain in Feeling:
        assert answering.simulated(model, arm, 1, pain, answering.meaning(pain, rng)) == pain
    arm = answering.ARMS["Able"]  # whose every spasm is seen, so that the pace is steady
    for period in (5.0, 8.5):  # these meet the first face and the last
        act = answering.in_rhythm(period)
        assert answering.simulated(answering.model_of(arm), arm, 1, 0, act) is None
        assert not answering.simulated(model, arm, 1, pain, answering.twitching(rng, 1))
