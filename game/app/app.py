"""The window and its main loop, and what all screens share."""

import threading
import time
from contextlib import suppress
from pathlib import Path

import numpy as np
import pygame

from calibration.profiles.plan import Plan
from calibration.profiles.records import PlayerSettings, Profile
from calibration.profiles.store import Store
from calibration.storage.database import DamagedStoreError
from calibration.worker.process import Worker
from game.app.gesture_menus import GestureMenus
from game.app.navigation import Flow
from game.app.status_line import draw_hints, draw_status
from game.audio.speaker import Speaker
from game.menus.players_screen import PlayersScreen
from game.session.link import Link
from game.session.session import Session
from game.system.crash_log import log_crash
from game.ui.art import theme
from game.ui.art.backdrop import draw_backdrop
from game.ui.art.canvas import Canvas
from game.ui.notice_screen import NoticeScreen
from game.ui.screen import GestureUse, Screen
from game.ui.widgets.tokens import Tokens
from game.ui.window import set_mode, window_surface
from gestures.clock import Clock
from gestures.errors import FlexbeatError
from gestures.recognition.events import Feed
from gestures.recognition.model import Model
from gestures.signal.filters import load_filters
from gestures.sources.base import Source

FRAMES_PER_SECOND = 60
_GESTURE_KEYS = range(pygame.K_1, pygame.K_8 + 1)
_EFFORT_KEYS = {pygame.K_g: 0.65, pygame.K_f: 1.2}  # gentle and firm
_FADE_SECONDS = 0.2


class App:
    """Needs an open window. Use it as a context manager, to let go of the armband."""

    def __init__(
        self,
        store: Store,
        clock: Clock = time.perf_counter,
        rng: np.random.Generator | None = None,
        source: Source | None = None,
    ) -> None:
        self.store = store
        self.clock = clock
        self.rng = rng or np.random.default_rng()
        self.speaker = Speaker()
        self.canvas = Canvas(window_surface())
        self.flow = Flow(self)
        self.link: Link | None = None
        self.running = True
        self._session: Session | None = None
        self._worker: Worker | None = None
        self._error_screen: Screen | None = None
        self._last_frame = clock()
        self.default_settings = PlayerSettings()
        """For the screens that come before a player is chosen."""
        self.gesture_menus: GestureMenus | None = None
        self._fading: tuple[pygame.Surface, float] | None = None
        self.full_screen = store.setting("full_screen") == "on"
        if self.full_screen:
            set_mode(full_screen=True)
        if source is not None:
            self.connect(source)
        self.screen: Screen = PlayersScreen(self)
        self.screen.enter()

    def __enter__(self) -> "App":
        return self

    def __exit__(self, *exception: object) -> None:
        try:
            self.screen.leave()
            self.screen.close()
        finally:
            self.release_worker()
            self.disconnect()

    @property
    def has_session(self) -> bool:
        return self._session is not None

    @property
    def settings(self) -> PlayerSettings:
        profile = self._session.profile if self._session else None
        return profile.settings if profile else self.default_settings

    @property
    def gestures(self) -> tuple[str, ...]:
        model = self._session.model if self._session else None
        return self.screen.gestures or (model.gestures if model else ())

    @property
    def chosen_by_gesture(self) -> bool:
        """Whether the button that is acting now was pressed by a gesture."""
        return self.gesture_menus is not None and self.gesture_menus.pressing

    @property
    def session(self) -> Session:
        assert self._session is not None, "no player has been chosen"
        return self._session

    def begin_session(self, profile: Profile | None, guest_model: Model | None) -> Session:
        assert self.link is not None
        self.end_session()
        self._session = Session(self.store, self.link, profile, guest_model)
        return self._session

    def connect(self, source: Source, *, autoplay: bool = True) -> None:
        self.disconnect()
        self.link = Link(source, self.clock, autoplay=autoplay)
        source.start()

    def disconnect(self) -> None:
        try:
            self.end_session()
        finally:
            if self.link is not None:
                self.link.source.stop()
            self.link = None

    def ready_worker(self) -> Worker:
        """Start a training process now, so that it is ready when the recording is."""
        self._worker = self._worker or Worker()
        return self._worker

    def take_worker(self) -> Worker:
        worker, self._worker = self.ready_worker(), None
        return worker

    def release_worker(self) -> None:
        if self._worker is not None:
            self.take_worker().cancel()

    def show(self, screen: Screen) -> None:
        self.screen.leave()
        self.screen = screen
        before = None if self.settings.reduced_motion else self.canvas.surface.copy()
        if self.gesture_menus is not None:
            self.gesture_menus.new_screen()
            self.gesture_menus.plan = self._session.plan if self._session else Plan()
        if self.link and self.link.simulator:
            self.link.simulator.held = None
        screen.enter()
        self._fading = (before, self.clock()) if before else None

    def set_full_screen(self, on: bool) -> None:
        self.full_screen = on
        set_mode(full_screen=on)
        self.canvas, self._fading = Canvas(window_surface(), self.settings), None
        self.store.set_setting("full_screen", "on" if on else "off")

    def quit(self) -> None:
        self.running = False

    def run(self) -> None:
        pacer = pygame.Clock()
        self._guarded_frame()
        threading.Thread(target=load_filters, daemon=True).start()
        while self.running:
            pacer.tick(FRAMES_PER_SECOND)
            self._guarded_frame()

    def _guarded_frame(self) -> None:
        try:
            self.frame()
        except DamagedStoreError:
            raise
        except Exception as error:
            self._recover(error)

    def _recover(self, error: Exception) -> None:
        """Save and let go of all that can be, each part whatever the others do."""
        screen, self._fading, self.gesture_menus = self.screen, None, None
        if screen is self._error_screen:
            raise error  # not even that can be shown
        for step in (screen.leave, screen.close, self.release_worker, self.end_session):
            with suppress(Exception):
                step()
        self._session = None
        self.disconnect()
        choices = [("Carry on", self.flow.players), ("Quit", self.quit)]
        self._error_screen = NoticeScreen(
            self, "Something went wrong", log_crash(error), choices, 0
        )
        self.screen = self._error_screen

    def frame(self) -> None:
        self.update()
        self.draw()
        pygame.display.flip()

    def update(self) -> None:
        now = self.clock()
        elapsed, self._last_frame = now - self._last_frame, now
        try:
            for event in pygame.event.get():
                self._handle(event)
            if self._session is not None and self.screen.gesture_use is not GestureUse.PLAYING:
                self._session.update()  # saving a large model would stall play
            self.screen.update(self.link.poll() if self.link else Feed(), elapsed)
            self._navigate(elapsed)
            self.speaker.settings = self.settings
            self.speaker.update(elapsed)
        except DamagedStoreError:
            raise  # it is repaired with the store closed
        except FlexbeatError as error:
            choices = [("OK", self.flow.players), ("Quit", self.quit)]
            self.show(NoticeScreen(self, "Something needs fixing", str(error), choices, escape=0))

    def draw(self) -> None:
        surface, canvas = window_surface(), self.canvas
        if (surface, surface.size, self.settings) != (canvas.surface, canvas.size, canvas.settings):
            canvas = self.canvas = Canvas(surface, self.settings)
        canvas.words.clear()
        draw_backdrop(canvas, self.screen.scenery)
        self.screen.draw(canvas)
        self.screen.menu.draw(canvas, self.gesture_menus.fill if self.gesture_menus else 0.0)
        if self.screen.shows_status:
            self._draw_status(canvas)
        self._draw_fade(surface)

    def _draw_status(self, canvas: Canvas) -> None:
        end: float = theme.WIDTH - theme.MARGIN
        if self.gesture_menus is not None and self._session is not None:
            tokens = Tokens(self.gesture_menus.model.gestures, self._session.left_handed)
            end = draw_hints(canvas, self.gesture_menus.hints, tokens)
        keys = 0 if self.screen.takes_text else len(self.gestures)
        link = None if self.link and self.link.absent else self.link
        draw_status(canvas, link, keys, end, sound=self.speaker.available)

    def _draw_fade(self, surface: pygame.Surface) -> None:
        if self._fading is None:
            return
        before, since = self._fading
        left = 1 - (self.clock() - since) / _FADE_SECONDS
        if left > 0 and before.size == surface.size:
            before.set_alpha(round(255 * left**2))
            surface.blit(before)
        else:
            self._fading = None

    def _navigate(self, elapsed: float) -> None:
        session, link = self._session, self.link
        if session is None or link is None or link.model is None or not session.follows_cues:
            self.gesture_menus = None
            return
        if self.gesture_menus is None:
            self.gesture_menus = GestureMenus(link.model, session.plan)
        self.gesture_menus.use(link.model)
        # A frozen frame is no hold, and lost signal no gesture.
        use = self.screen.gesture_use if link.flowing else GestureUse.PLAYING
        self.gesture_menus.update(
            self.screen.menu,
            link.latest,
            min(elapsed, 0.1),
            use,
            self.settings,
            band_checked=session.band_checked,
        )

    def _handle(self, event: pygame.Event) -> None:
        if event.type == pygame.QUIT:
            self.quit()
        elif event.type == pygame.KEYDOWN and event.key == pygame.K_F11:
            self.set_full_screen(not self.full_screen)
        elif event.type == pygame.DROPFILE and self.screen.takes_files:
            self.flow.files.import_file(Path(event.file))
        elif not self._drives_simulator(event):
            if self.gesture_menus and event.type in (pygame.KEYDOWN, pygame.MOUSEBUTTONDOWN):
                self.gesture_menus.used_by_hand()
            self.screen.handle(event)

    def _drives_simulator(self, event: pygame.Event) -> bool:
        link, gestures = self.link, self.gestures
        is_key = event.type in (pygame.KEYDOWN, pygame.KEYUP) and not self.screen.takes_text
        if not (link and link.simulator and gestures and is_key):
            return False
        if event.key == pygame.K_a and event.type == pygame.KEYDOWN:
            link.set_autoplay(not link.autoplay)
            return True
        if event.key in _EFFORT_KEYS:
            pressed = event.type == pygame.KEYDOWN
            link.simulator.held_effort = _EFFORT_KEYS[event.key] if pressed else 1.0
            return True
        if event.key not in _GESTURE_KEYS[: len(gestures)]:
            return False
        gesture = gestures[event.key - pygame.K_1]
        if event.type == pygame.KEYDOWN:
            link.set_autoplay(False)
            link.simulator.held = gesture
        elif link.simulator.held == gesture:
            link.simulator.held = None
        return True

    def end_session(self) -> None:
        self.default_settings = self.settings
        if self._session is not None:
            self._session.close()
            self._session.link.recognise_with(None)
        self._session = None
