"""Someone at the game, who reads the screen and uses mouse and keyboard."""

import time
from contextlib import contextmanager

import numpy as np
import pygame

from calibration.profiles.store import Store
from game.app.app import App
from game.link.screens import WaitingScreen
from game.menus.home_screen import HomeScreen
from game.ui.training_screen import TrainingScreen
from game.ui.window import open_window
from gestures.clock import ManualClock

FRAME_SECONDS = 0.1
WAITING_FRAMES = (0.25, 0.25)  # between two looks at the screen


@contextmanager
def game_session(clock=None, seed=0):
    """One run of the program. By default its time passes only while the user waits."""
    clock, rng = clock or ManualClock(), np.random.default_rng(seed)
    with Store() as store, open_window(), App(store, clock, rng) as app:
        yield User(app)


class User:
    def __init__(self, app):
        self.app = app
        self.each_frame = lambda: None

    # Short ways to the parts of the app that tests look into.
    stream = property(lambda self: self.app.connection.stream)
    player = property(lambda self: self.app.connection.session.player)
    model = property(lambda self: self.app.connection.session.model)
    menus = property(lambda self: self.app.navigation.menus)

    def screen(self):
        self.app.frame()
        return " ".join(self.app.context.canvas.words)

    def step(self, seconds=FRAME_SECONDS):
        waiting_for_real = isinstance(self.app.screen, TrainingScreen | WaitingScreen)
        if isinstance(self.app.clock, ManualClock) and not waiting_for_real:
            self.app.clock.advance(seconds)
        else:
            time.sleep(0.02)
        self.app.update()
        self.each_frame()

    def wait(self, seconds):
        end = self.app.clock() + seconds
        while self.app.clock() < end:
            self.step()

    def wait_until(self, *texts, seconds=150):
        """Until one of the texts is on screen. The limit only keeps a broken test from hanging."""
        deadline = time.monotonic() + seconds
        while True:
            screen = self.screen()
            if any(text in screen for text in texts):
                return screen
            assert time.monotonic() < deadline, f"{texts} never came; the screen says: {screen}"
            for frame in WAITING_FRAMES:
                self.step(frame)

    def buttons(self, label):
        every = self.app.screen.menu.buttons
        return [button for button in every if label in (button.id, button.label, button.name)]

    def click(self, label, number=0):
        """From home, a game is looked for under Games."""
        if isinstance(self.app.screen, HomeScreen) and not self.buttons(label):
            self.click_at(self.buttons("Games")[0].rect.center)
        buttons = self.buttons(label)
        assert buttons, f"no button {label!r}; the screen says: {self.screen()}"
        self.click_at(buttons[number].rect.center)

    def click_at(self, point):
        position = self.app.context.canvas.to_pixels(point)
        self._send(pygame.MOUSEBUTTONDOWN, button=pygame.BUTTON_LEFT, pos=position)

    def go(self, *labels):
        for label in labels:
            self.click(label)

    def gesture(self, number, seconds):
        """Make a gesture with the simulated arm, and relax."""
        self.press(pygame.K_0 + number)
        self.wait(seconds)
        self.release(pygame.K_0 + number)
        self.wait(1.0)

    def drop(self, file):
        self._send(pygame.DROPFILE, file=str(file))

    def press(self, key):
        self._send(pygame.KEYDOWN, key=key, mod=0)

    def release(self, key):
        self._send(pygame.KEYUP, key=key, mod=0)

    def type(self, text):
        self._send(pygame.TEXTINPUT, text=text)

    def create_player(self, name):
        self.click("New player")
        self.type(name)
        self.press(pygame.K_RETURN)

    def start_calibration(self, *choices):
        """From the first screen of calibration, pressing `choices` where gestures are chosen."""
        self.wait_until("Put the band on")
        self.click("It is on")
        self.wait_until("Every pod has a good signal")
        self.click("Continue")
        for label in choices:
            self.click(label)
        self.click("Continue")
        self.click("Start")

    def calibrate(self, *choices):
        self.start_calibration(*choices)
        return self.wait_until("Try it")

    def _send(self, kind, **fields):
        pygame.event.post(pygame.Event(kind, fields))
        self.app.update()
