"""The window and its main loop, and what all scenes share."""

import threading
import time

import numpy as np
import pygame

from calibration.records import Profile
from calibration.store import Store
from calibration.worker import Worker
from game.art.backdrop import draw_backdrop
from game.art.canvas import Canvas
from game.audio.speaker import Speaker
from game.flows.main import Flow
from game.link import Feed, Link
from game.scenes.base import Scene
from game.scenes.notice import NoticeScene
from game.scenes.players import PlayersScene
from game.visit import Visit
from game.widgets.chrome import draw_status
from gestures.clock import Clock
from gestures.errors import FlexbeatError
from gestures.model import Model
from gestures.signal.filters import load_filters
from gestures.sources.base import Source

FRAMES_PER_SECOND = 60
_GESTURE_KEYS = range(pygame.K_1, pygame.K_8 + 1)


class App:
    """Needs an open window. Use it as a context manager, to let go of the armband."""

    def __init__(
        self, store: Store, clock: Clock = time.perf_counter, rng: np.random.Generator | None = None
    ) -> None:
        self.store = store
        self.clock = clock
        self.rng = rng or np.random.default_rng()
        self.speaker = Speaker()
        self.canvas = Canvas(_window_surface())
        self.flow = Flow(self)
        self.link: Link | None = None
        self.running = True
        self._visit: Visit | None = None
        self._worker: Worker | None = None
        self._last_frame = clock()
        self.scene: Scene = PlayersScene(self)
        self.scene.enter()

    def __enter__(self) -> "App":
        return self

    def __exit__(self, *exception: object) -> None:
        self.scene.leave()
        self.release_worker()
        self.disconnect()

    @property
    def visit(self) -> Visit:
        assert self._visit is not None, "no player has been chosen"
        return self._visit

    def begin_visit(self, profile: Profile | None, guest_model: Model | None) -> Visit:
        assert self.link is not None
        self._end_visit()
        self._visit = Visit(self.store, self.link, profile, guest_model)
        return self._visit

    def connect(self, source: Source, *, autoplay: bool = True) -> None:
        self.disconnect()
        self.link = Link(source, self.clock, autoplay=autoplay)
        source.start()

    def disconnect(self) -> None:
        self._end_visit()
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

    def show(self, scene: Scene) -> None:
        self.scene.leave()
        self.scene = scene
        if self.link and self.link.simulator:
            self.link.simulator.held = None
        scene.enter()

    def quit(self) -> None:
        self.running = False

    def run(self) -> None:
        pacer = pygame.Clock()
        self.frame()
        threading.Thread(target=load_filters, daemon=True).start()
        while self.running:
            pacer.tick(FRAMES_PER_SECOND)
            self.frame()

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
            if self._visit is not None:
                self._visit.update()
            self.scene.update(self.link.poll() if self.link else Feed(), elapsed)
        except FlexbeatError as error:
            choices = [("OK", self.flow.players), ("Quit", self.quit)]
            self.show(NoticeScene(self, "Something needs fixing", str(error), choices, escape=0))

    def draw(self) -> None:
        surface = _window_surface()
        if surface is not self.canvas.surface or surface.size != self.canvas.size:
            self.canvas = Canvas(surface)
        self.canvas.words.clear()
        draw_backdrop(self.canvas)
        self.scene.draw(self.canvas)
        self.scene.menu.draw(self.canvas)
        draw_status(self.canvas, self.link, len(self.scene.gestures), sound=self.speaker.available)

    def _handle(self, event: pygame.Event) -> None:
        if event.type == pygame.QUIT:
            self.quit()
        elif not self._drives_simulator(event):
            self.scene.handle(event)

    def _drives_simulator(self, event: pygame.Event) -> bool:
        link, gestures = self.link, self.scene.gestures
        if not (link and link.simulator and gestures) or event.type not in (
            pygame.KEYDOWN,
            pygame.KEYUP,
        ):
            return False
        if event.key == pygame.K_a and event.type == pygame.KEYDOWN:
            link.set_autoplay(not link.autoplay)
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

    def _end_visit(self) -> None:
        if self._visit is not None:
            self._visit.stop_learning()
            self._visit.link.recognise_with(None)
        self._visit = None


def _window_surface() -> pygame.Surface:
    surface = pygame.display.get_surface()
    assert surface is not None, "no window is open"
    return surface
