import random

import pygame
import pytest

from game.ui.text_screen import TextScreen
from gestures.errors import FlexbeatError
from tests.support.user import game_session


@pytest.fixture
def user():
    with game_session() as user:
        yield user


def write(user, text="", longest=280):
    outcomes = []

    def accept(text):
        if not text:
            raise FlexbeatError("Type something.")
        outcomes.append(text)

    context = user.app.context
    TextScreen(context, "Note", "Help", text, longest, accept, lambda: outcomes.append(None)).show()
    return outcomes


def test_text_is_mended_at_the_caret(user):
    outcomes = write(user, "Wel donne")
    for key in (pygame.K_LEFT, pygame.K_BACKSPACE, pygame.K_HOME, pygame.K_DELETE):
        user.press(key)
    user.type("Very wel")
    user.press(pygame.K_DELETE)
    user.press(pygame.K_DELETE)
    user.type("l")
    user.click_at((1100, 290))
    user.type("!")
    user.press(pygame.K_RETURN)
    assert outcomes == ["Very well done!"]


def test_a_paste_is_made_plain_and_says_when_it_was_cut(user, monkeypatch):
    outcomes = write(user, longest=12)
    monkeypatch.setattr(pygame.scrap, "get_text", lambda: "{0}\r\n%s\0 你好" + "x" * 10**5)
    assert "Letters left: 12" in user.screen()
    pygame.event.post(pygame.Event(pygame.KEYDOWN, key=pygame.K_v, mod=pygame.KMOD_LCTRL))
    assert "the rest was left out" in user.screen()
    user.click("Save")
    assert outcomes == ["{0} %s 你好xxx"]


def test_a_refusal_is_shown_and_one_slip_loses_nothing(user):
    outcomes = write(user)
    user.click("Save")
    assert "Type something." in user.screen()
    user.type("Hello")
    user.press(pygame.K_ESCAPE)
    assert "not been saved" in user.screen() and not outcomes
    user.click("Back")
    assert outcomes == [None]


def test_wrapping_loses_nothing_and_every_line_fits(user):
    canvas, rng = user.app.context.canvas, random.Random(0)
    for _ in range(20):
        text = "".join(rng.choices(["arm", " ", "  ", "W" * 50, "你好" * 20, "שלום"], k=12))
        lines = canvas.wrapped(text, 400, 24)
        assert "".join(lines) == text
        assert all(canvas.text_width(line.rstrip(), 24) <= 400 for line in lines)
