"""When to sync, and waiting for the child process that does it without holding up a frame."""

import math
import threading
from collections.abc import Callable
from contextlib import suppress
from queue import Empty, Queue

from calibration.profiles.store import Store
from game.link.jobs import Answer, Job, Ready, Sync
from gestures.clock import Clock
from gestures.errors import FlexbeatError
from gestures.io.children import Child, GoneError

IDLE_SECONDS = 120.0
_SETTLING_SECONDS = 0.5  # so that a run of clicks is sent as one change
_CLOSING_SECONDS = 3.0
_LAST_JOB_SECONDS = 600.0
_GONE = Answer(
    problem="It could not be finished, perhaps because the folder does not answer. Try again."
)


class Syncer:
    """Syncs at the start, after each change of the store, and now and then. One job at a time."""

    def __init__(self, store: Store, clock: Clock) -> None:
        self._store, self._clock = store, clock
        self.syncs = 0
        """How many have ended, or were cut short."""
        self.problem = ""
        """What kept the latest one from trying every link."""
        self._due, self._began, self._changes = -math.inf, -math.inf, store.database.changes
        self._child: Child | None = None
        self._answers = Queue[Ready | Answer | None]()
        self._job: Job | None = None
        self._done: Callable[[Answer], None] = self._synced
        self._is_ready = self._is_sent = False

    @property
    def is_busy(self) -> bool:
        """For long enough to be seen."""
        return self._job is not None or self._clock() < self._began + _SETTLING_SECONDS

    def ask(self) -> None:
        """For a sync as soon as may be."""
        self._due = -math.inf

    def run(self, job: Job, done: Callable[[Answer], None]) -> None:
        """In place of whatever is being done. `update` calls `done`."""
        self.cancel()
        self._job, self._done = job, done

    def cancel(self) -> None:
        """A job that has begun is killed, which harms nothing."""
        if self._is_sent:
            self._let_go()
            self.syncs += 1
        if isinstance(self._job, Sync):
            self.ask()
        self._job = None

    def update(self, *, may_sync: bool) -> None:
        now = self._clock()
        if self._changes != (changes := self._store.database.changes):
            self._changes = changes
            self._due = min(self._due, now + _SETTLING_SECONDS)
        if may_sync and self._job is None and now >= self._due:
            self._due = now + IDLE_SECONDS
            if self._is_anyone_linked():
                self._began = now
                self.run(Sync(), self._synced)
        if self._job is not None and (answer := self._poll(self._job, may_sync=may_sync)):
            self._job, self._is_sent = None, False
            self._done(answer)
        if not may_sync and isinstance(self._job, Sync):
            self.cancel()

    def close(self) -> None:
        """A last sync. A slow folder is left to the child, which outlives us for a while."""
        self.cancel()
        with suppress(FlexbeatError, GoneError, OSError):
            if not self._store.database.is_damaged and self._is_anyone_linked():
                self._started().send(Sync())
                self._let_go(_LAST_JOB_SECONDS).join(_CLOSING_SECONDS)
        self._let_go().join(_SETTLING_SECONDS)

    def _synced(self, answer: Answer) -> None:
        self.syncs, self.problem = self.syncs + 1, answer.problem

    def _is_anyone_linked(self) -> bool:
        links = (self._store.history(profile).link() for profile in self._store.profiles())
        return any(link and link.is_live for link in links)

    def _poll(self, job: Job, *, may_sync: bool) -> Answer | None:
        """A child that is still loading gets no job, so that a play need not kill it."""
        try:
            child = self._started()
            if self._is_ready and not self._is_sent and (may_sync or not isinstance(job, Sync)):
                self._is_sent = True
                child.send(job)
            if (message := self._answers.get_nowait()) is None:
                raise GoneError
        except Empty:
            return None
        except (GoneError, OSError):
            self._let_go()
            return _GONE
        self._is_ready = True
        return message if isinstance(message, Answer) else None

    def _started(self) -> Child:
        if self._child is None:
            home = str(self._store.database.path.parent)
            variables = {"FLEXBEAT_HOME": home, "OPENBLAS_NUM_THREADS": "1"}
            self._child = Child("game.link.worker", variables, outlives_us=True)
            self._answers = self._child.listen(Ready | Answer)
        return self._child

    def _let_go(self, patience: float = 0.0) -> threading.Thread:
        """On a thread, because even a killed process waits for a network share that is gone."""
        child, self._child = self._child, None
        self._is_ready = self._is_sent = False
        if child is not None and not patience:
            child.kill()
        closing = threading.Thread(
            target=child.close if child else None, args=[patience], daemon=True
        )
        closing.start()
        return closing
