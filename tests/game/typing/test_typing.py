from dataclasses import replace
from datetime import UTC, datetime

import numpy as np
import pygame
import pytest

from calibration.profiles.records import Hands, TypingKind
from calibration.profiles.store import Store
from calibration.profiles.transfer import export_profile, import_profile
from calibration.storage.location import data_folder
from game.system.folders import output_folder
from game.typing.free_text import FreeText, TextSender
from game.typing.lessons import LESSONS, keys_of, line_for
from game.typing.practice import Practice
from gestures.recordings.keys import key_named, keystrokes_of, typed
from gestures.sources.simulated_typist import SimulatedTypist
from gestures.typing.error_model import ErrorModel
from tests.support.programs import wait_for


@pytest.fixture
def typing(at_home):
    at_home.click("Typing")
    return at_home


def test_a_lost_key_costs_one_character_and_backspace_mends_a_slip():
    practice = Practice(["sad lass"])
    for second, key in enumerate("sdd\b\bad ass"):
        practice.update(key, second / 2)
    practice.update("", 99)
    play = practice.summary(datetime.now(UTC), "1", "", "myo", completed=practice.finished)
    assert (play.completed, play.hits, play.notes, play.keys["l"].hits) == (True, 7, 8, 0)
    assert play.measures == {
        "typing_accuracy": 0.875,
        "words_a_minute": round(60 * 7 / 5 / (5 * 7 / 6), 1),
    }


@pytest.mark.parametrize("hands", Hands)
def test_lessons_use_only_their_own_keys_and_favour_weak_ones(hands):
    rng, usable = np.random.default_rng(0), keys_of(hands)
    for lesson in LESSONS:
        assert set(line_for(lesson, usable, {}, rng)) <= set(lesson.keys + " ") & set(usable)
    weak = "k" if hands is Hands.RIGHT else "f"
    usual, needy = (
        line_for(LESSONS[5], usable, need, rng, 3000).count(weak) for need in ({}, {weak: 1})
    )
    assert needy > 2 * usual


def test_words_are_corrected_picked_and_sent_without_touching_other_text():
    class Program:
        text = "theirs:"

        def set_key(self, key, down):
            self.text = typed(self.text + key_named(key) * down)

        def write(self, character):
            self.text += character

    free_text, program = FreeText(ErrorModel.usual()), Program()
    sender, now = TextSender(program, ""), 0

    def write(keys):
        nonlocal now
        for key in keys:
            free_text.add(key)
        for _ in range(99):
            sender.update(free_text.settled, now := now + 1)
        return program.text

    assert write("\b\bthe harvour wat") == "theirs:the harbour "
    write("rr ")
    second = free_text.suggestions[1]
    free_text.pick(1)
    assert write("") == f"theirs:the harbour {second} "


def test_a_newcomer_sees_live_decoding_with_no_calibration(user):
    user.app.navigation.begin("type", None, None, None)
    user.create_player("Kim")
    user.wait_until("Demonstration")
    user.click("Demonstration")
    user.wait(4)
    assert len(user.app.screen.practice.text) > 3
    assert "Simulated" in user.wait_until("not saved")
    assert user.player.history.plays() == []


def test_a_lesson_is_saved_and_stays_out_of_the_dose(typing):
    typing.go("Practise", "6. Words")
    typing.wait_until("Saved to your results")
    (play,) = typing.player.history.plays()
    assert (play.completed, play.mark, typing.menus.activities.coach().dose().seconds) == (
        True,
        "Simulated",
        0,
    )
    assert play.measures["typing_accuracy"] > 0.85 and 30 < play.measures["words_a_minute"] < 90


def test_real_keys_count_only_through_the_muscles(typing):
    typing.stream.set_autoplay(False)
    typing.go("Practise", "1. Home keys")
    screen = typing.app.screen
    for muscles_work in (False, True):
        with pytest.MonkeyPatch.context() as patch:
            if not muscles_work:
                patch.setattr(screen.typist, "press", lambda key, time: None)
            for key in "fjsl":
                typing.press(ord(key))
                typing.wait(0.4)
            typing.wait(1)
        assert screen.practice.text == "fjsl" * muscles_work


@pytest.mark.parametrize("clicks", [1, 2])
@pytest.mark.slow
def test_teaching_taps_on_a_real_or_printed_keyboard_and_carrying_them(typing, tmp_path, clicks):
    user, trainer = typing, typing.menus.typing.trainer
    for label in ("Both hands", "Flowing typing", "Slow, single taps")[: clicks + 1]:
        user.click(label)
    user.click("Teach")
    assert "12 more" in user.screen()
    user.wait(130 * clicks)
    user.click("Learn it")
    assert "Learning your typing" in user.screen()
    user.wait_until("of characters in held-out typing")
    assert (trainer.model.method, trainer.model.accuracy > 0.7) == ("armin", True)
    export_profile(user.app.store, user.player.profile, tmp_path / "kim")
    with Store(tmp_path / "clinic") as clinic:
        taught = clinic.typing(import_profile(clinic, tmp_path / "kim").profile, simulated=True)
        assert taught.model().accuracy == trainer.model.accuracy
        assert sum(len(keystrokes_of(r)) for r in taught.recordings(TypingKind.TAPS)) > 100


def test_the_band_check_follows_the_band_and_is_offered_once_a_session(typing, monkeypatch):
    trainer = typing.menus.typing.trainer
    means = np.roll(trainer.model.patterns.means, -2, axis=3)  # as if taught two electrodes back
    trainer.model = replace(trainer.model, patterns=replace(trainer.model.patterns, means=means))
    typing.click("Check the band")
    assert "turned by about 90°" in typing.wait_until("Flexbeat has followed it")
    assert [round(each.turn) for each in trainer.model.placements] == [2, 2]
    typing.click("Continue")
    trainer.is_band_checked = False
    monkeypatch.setattr(type(typing.stream), "simulated", False)
    typing.go("Practise", "Skip")
    assert "Typing lessons" in typing.screen()
    typing.go("Back", "Practise")
    assert "Typing lessons" in typing.screen()


@pytest.mark.slow
def test_a_lesson_is_learnt_from_and_that_can_be_undone(typing):
    user, trainer = typing, typing.menus.typing.trainer
    user.go("Both hands", "Flowing typing")
    taught = SimulatedTypist(np.random.default_rng(1), slow=True).record("asdf " * 14, typos=False)
    trainer.keep(taught)
    trainer.train()
    wait_for(lambda: "Learning your typing" not in user.screen(), 120)
    taps = len(trainer.model.arrays["classes"])
    user.go("Practise", "1. Home keys")
    user.wait_until("Saved to your results")
    user.click("Typing")
    wait_for(lambda: "keys of that lesson" in user.screen(), 120)
    stored = user.app.store.typing(user.player.profile, simulated=True)
    assert len(stored.model().arrays["classes"]) > taps
    user.click("Undo")
    assert len(stored.model().arrays["classes"]) == len(trainer.model.arrays["classes"]) == taps


def test_teaching_logs_what_was_really_pressed(typing):
    typing.stream.set_autoplay(False)
    typing.click("Teach")
    for key in (pygame.K_q, pygame.K_SPACE, pygame.K_RETURN, pygame.K_5):
        typing.wait(0.49)
        typing.press(key)
    typing.wait(1)
    typing.click("Back")
    (recording,) = typing.menus.typing.trainer.recordings()
    assert keystrokes_of(recording) == [
        (pytest.approx(120 + 100 * i, abs=15), k) for i, k in enumerate("q \n")
    ]


def test_free_text_is_saved_on_leaving(typing):
    typing.click("Free text")
    typing.wait(12)
    text = typing.app.screen.free_text.text
    typing.click("Send to other programs")
    assert "no display" in typing.screen()
    typing.click("Back")
    assert len(text) > 15 and next(output_folder().glob("*simulated.txt")).read_text().startswith(
        text[:15]
    )


def test_text_that_is_skipped_is_missed(typing):
    typing.stream.set_autoplay(False)
    typing.go("Practise", "1. Home keys")
    practice = typing.app.screen.practice
    practice.update(practice.line[0], typing.app.clock())
    typing.go(*["Next line"] * len(practice.lines))
    (play,) = typing.player.history.plays()
    assert (play.hits, play.notes, play.stars) == (1, len("".join(practice.lines)), 0)
    assert play.measures["typing_accuracy"] < 0.02


def test_a_lesson_that_is_stopped_counts_only_what_was_typed(typing):
    typing.stream.set_autoplay(False)
    typing.go("Practise", "1. Home keys")
    practice = typing.app.screen.practice
    practice.update(practice.line[:2], typing.app.clock())
    typing.click("Stop")
    (play,) = typing.player.history.plays()
    assert (play.hits, play.notes, play.stars, play.completed) == (2, 2, 0, False)


def test_a_cancelled_training_leaves_no_copy_of_the_signal(typing):
    typing.click("Teach")
    typing.wait(12)
    typing.click("Learn it")
    wait_for(lambda: list(data_folder().rglob("*.f32")), 120)
    typing.click("Cancel learning")
    assert not list(data_folder().rglob("*.f32"))
