"""The window's main loop: events and signal in, the current screen drawn."""

import threading
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Self

import numpy as np
import pygame

from calibration.profiles.plan import Plan
from calibration.profiles.records import Side
from calibration.profiles.store import Store
from calibration.storage.database import DamagedStoreError
from game.activities.base.play_screen import PlayScreen
from game.app.failures import ENDED_SUDDENLY, WENT_WRONG, crash_screen
from game.app.gesture_menus import GestureMenus
from game.app.navigation import Navigation
from game.app.simulator_keys import drive_simulator
from game.app.spoken_menus import SpokenMenus
from game.app.status_line import draw_hints, draw_status
from game.app.syncing import Syncing
from game.audio.delay import Delays
from game.audio.speaker import Speaker
from game.session.connection import Connection
from game.system.crashes import log_crash, report_of
from game.system.memory import release_freed_memory, share_one_heap
from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.notice_screen import NoticeScreen
from game.ui.screen import Action, Context, GestureUse, Screen
from game.ui.widgets.button import by_gesture
from game.ui.widgets.icons import GestureIcons
from game.ui.window import SMALL_FRAME_SECONDS, Window, window_surface
from gestures.clock import Clock
from gestures.errors import FlexbeatError
from gestures.recognition.events import Feed
from gestures.signal.filters import load_filters
from gestures.sources.base import Source

FRAMES_PER_SECOND = 60
_FADE_SECONDS = 0.2
_PRESSES = (pygame.KEYDOWN, pygame.MOUSEBUTTONDOWN)


class App:
    """Needs an open window. Use it as a context manager, to let go of the armband."""

    def __init__(
        self,
        store: Store,
        clock: Clock = time.perf_counter,
        rng: np.random.Generator | None = None,
        source: Source | None = None,
    ) -> None:
        share_one_heap()
        self.store, self.clock, self.running = store, clock, True
        self.window = Window(
            lambda on: store.set_setting("full_screen", "on" if on else "off"),
            full_screen=store.setting("full_screen") == "on",
        )
        self.context = Context(Canvas(window_surface()), Speaker(Delays(store)), clock, self._show)
        self.connection = Connection(store, clock)
        self.navigation = Navigation(
            self.context,
            store,
            self.connection,
            self.window,
            rng or np.random.default_rng(),
            lambda: self._gesture_menus is not None and self._gesture_menus.pressing,
            lambda: self.screen,
            self.quit,
        )
        self._syncing = Syncing(store, self.connection, self.navigation)
        self._gesture_menus: GestureMenus | None = None
        self._spoken_menus = SpokenMenus(self.context.speaker)
        self._error_screen: Screen | None = None
        self._fading: tuple[pygame.Surface, float] | None = None
        self._last_frame = clock()
        self._has_left_play = False
        if source is not None:
            self.connection.connect(source)
        self.screen: Screen = NoticeScreen(self.context, "", "", [("Quit", self.quit)])
        self.navigation.players()
        self._fading = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        try:
            self.screen.leave()
            self.screen.close()
        finally:
            self.navigation.music.importer.cancel()
            self.context.speaker.stop()
            self.connection.disconnect()
            self._has_left_play |= isinstance(self.screen, PlayScreen)
            self._tidy_after_play()
            self.window.hide()  # so that nobody waits for the last sync
            self.navigation.syncer.close()

    def quit(self) -> None:
        self.running = False

    def tell_of_sudden_end(self, report: str, then: Action) -> None:
        crash_screen(self.context, ENDED_SUDDENLY, report, then, self.quit).show()

    def run(self) -> None:
        pacer = pygame.Clock()
        self._guarded(self.frame)
        threading.Thread(target=load_filters, daemon=True).start()
        while self.running:
            if self.screen.follows_signal and self.connection.stream is not None:
                self._follow_signal(self.connection.stream.source)
            else:
                pacer.tick(FRAMES_PER_SECOND)
            self._guarded(self.frame)

    def _follow_signal(self, source: Source) -> None:
        """Until a frame is due. It ends just after an arrival, so drawing delays no key."""
        screen, due = self.screen, time.monotonic() + SMALL_FRAME_SECONDS
        source.wait(SMALL_FRAME_SECONDS)
        while self.running and self.screen is screen and time.monotonic() < due:
            self._guarded(self.update)
            source.wait(SMALL_FRAME_SECONDS)

    def frame(self) -> None:
        self.update()
        self.draw()
        pygame.display.flip()
        self.context.speaker.synthesise_ahead()
        self._tidy_after_play()

    def update(self) -> None:
        now, connection = self.clock(), self.connection
        elapsed, self._last_frame = now - self._last_frame, now
        try:
            self._handle_events()
            if connection.session and self.screen.gesture_use is not GestureUse.PLAYING:
                connection.session.update()  # saving a large model would stall play
            self.screen.update(connection.stream.poll() if connection.stream else Feed(), elapsed)
            self.navigation.music.update(self.screen)
            self._syncing.update(self.screen)
            self._steer_menu(elapsed)
            menus = self._gesture_menus
            self._spoken_menus.update(
                self.screen.menu, unasked=bool(menus and menus.has_moved_focus)
            )
            self._refresh_context()
            self.context.speaker.update(elapsed)
        except DamagedStoreError:
            raise  # it is repaired with the store closed
        except FlexbeatError as error:
            choices = [("OK", by_gesture(self.navigation.players)), ("Quit", by_gesture(self.quit))]
            NoticeScreen(self.context, "Something needs fixing", str(error), choices, 0).show()

    def draw(self) -> None:
        self._refresh_context()
        canvas = self.context.canvas
        canvas.words.clear()
        self.screen.draw_backdrop(canvas)
        self.screen.draw(canvas)
        if menus := self._gesture_menus:
            self.screen.menu.draw(
                canvas, menus.fill, menus.reach if menus.in_charge and menus.hints else None
            )
        else:
            self.screen.menu.draw(canvas)
        if self.screen.shows_status:
            self._draw_status(canvas)
        self.navigation.music.draw(canvas, self.screen)
        self._draw_fade(canvas.surface)

    def _show(self, screen: Screen) -> None:
        stream, session = self.connection.stream, self.connection.session
        self.screen.leave()
        if self.screen.sends_input:  # what it pressed must not pass for a hand on the next screen
            pygame.event.clear(_PRESSES)
        self._has_left_play |= isinstance(self.screen, PlayScreen)
        self.screen = screen
        if isinstance(screen, PlayScreen):
            self._tidy_after_play()  # now, or it would hold up this play
        self._refresh_context()
        before = None if self.context.settings.reduced_motion else window_surface().copy()
        if self._gesture_menus is not None:
            self._gesture_menus.new_screen(screen.listening_seconds)
            self._gesture_menus.plan = session.player.plan if session else Plan()
        if stream and stream.simulator:
            stream.simulator.held = None
        self.context.speaker.say(*screen.prompts)
        screen.enter()
        self._fading = (before, self.clock()) if before else None

    def _tidy_after_play(self) -> None:
        """A play's screen cannot do this as it leaves, because all of it is still in use then."""
        if self._has_left_play:
            self._has_left_play = False
            release_freed_memory()

    def _refresh_context(self) -> None:
        context, stream, session = self.context, self.connection.stream, self.connection.session
        context.settings = context.speaker.settings = self.connection.settings
        surface, canvas, settings = window_surface(), context.canvas, context.settings
        side = Side.WHOLE if self.screen.follows_signal else settings.side  # that window is small
        wanted = (surface, surface.size, settings, side)
        if wanted != (canvas.surface, canvas.size, canvas.settings, canvas.side):
            context.canvas = Canvas(surface, settings, side)
        context.icons = GestureIcons(
            self.screen.gestures or (session.model.gestures if session else ()),
            left=session is not None and session.player.left_handed,
            keys=stream is not None and stream.simulated and not stream.autoplay,
        )

    def _guarded(self, work: Callable[[], None]) -> None:
        try:
            work()
        except DamagedStoreError:
            raise
        except Exception as error:
            self._recover(error)

    def _recover(self, error: Exception) -> None:
        """Save and let go of all that can be, each part whatever the others do."""
        screen, self._fading, self._gesture_menus = self.screen, None, None
        if screen is self._error_screen:
            raise error  # not even that can be shown
        for step in (screen.leave, screen.close, self.connection.end_session):
            with suppress(Exception):
                step()
        self.connection.disconnect()
        log_crash(error)
        exits = (self.navigation.players, self.quit)
        self.screen = self._error_screen = crash_screen(
            self.context, WENT_WRONG, report_of(error), *exits
        )

    def _draw_status(self, canvas: Canvas) -> None:
        stream, menus, icons = self.connection.stream, self._gesture_menus, self.context.icons
        end: float = theme.WIDTH - theme.MARGIN
        if menus is not None and self.connection.session is not None:
            end = draw_hints(canvas, menus.hints, GestureIcons(menus.model.gestures, icons.left))
        keys = 0 if self.screen.takes_text else len(icons.gestures)
        stream = None if stream and stream.absent else stream
        draw_status(canvas, stream, keys, end, sound=self.context.speaker.available)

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

    def _steer_menu(self, elapsed: float) -> None:
        session = self.connection.session
        if (
            session is None
            or (model := session.stream.model) is None
            or not session.stream.follows_cues
        ):
            self._gesture_menus = None
            return
        if self._gesture_menus is None:
            self._gesture_menus = GestureMenus(model, session.player.plan)
        self._gesture_menus.use(model)
        self._gesture_menus.reach = session.reach
        # A frozen frame is no hold, and lost signal no gesture.
        use = self.screen.gesture_use if session.stream.flowing else GestureUse.PLAYING
        self._gesture_menus.update(
            self.screen.menu,
            session.stream.latest,
            min(elapsed, 0.1),
            use,
            self.connection.settings,
            band_checked=session.model.band_checked,
        )

    def _handle_events(self) -> None:
        first = self.screen
        for event in pygame.event.get():
            if not (first.sends_input and self.screen is not first and event.type in _PRESSES):
                self._handle(event)

    def _handle(self, event: pygame.Event) -> None:
        stream, screen = self.connection.stream, self.screen
        self.context.speaker.handle(event)
        if event.type == pygame.QUIT:
            self.quit()
        elif event.type == pygame.KEYDOWN and event.key == pygame.K_F11:
            self.window.set_full_screen(not self.window.full_screen)
        elif event.type == pygame.DROPFILE:
            self.navigation.take_dropped(Path(event.file))
        elif screen.takes_text or not (
            stream and drive_simulator(event, stream, self.context.icons.gestures)
        ):
            if self._gesture_menus and event.type in _PRESSES:
                self._gesture_menus.used_by_hand()
            elif self._gesture_menus and event.type == pygame.MOUSEMOTION:
                self._gesture_menus.in_charge = False
            screen.handle(event)
