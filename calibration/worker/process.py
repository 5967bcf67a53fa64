"""Training in a child process, so that the window never freezes and a crash costs nothing."""

import logging
import threading
from typing import Any

from calibration.worker.messages import REPORTS, Answer, Job, Packed, pack
from gestures.errors import FlexbeatError
from gestures.io.children import Child, GoneError, RefusalError
from gestures.recognition.model import Model
from gestures.recordings.recording import Recording
from gestures.typing.model import TypingModel

_log = logging.getLogger(__name__)
_STOPPED = (
    "Training stopped unexpectedly. Nothing was lost; try again, "
    "and close other programs if memory is short."
)


class TrainingError(FlexbeatError):
    """Training gave no model. The one in use is untouched."""


class Worker:
    """One job. Make it early: the process starts up while it waits."""

    def __init__(self) -> None:
        # One thread leaves a core to the game.
        self._child = Child("calibration.worker.jobs", {"OPENBLAS_NUM_THREADS": "1"})
        self.process = self._child.process
        self.progress = 0.0
        """The share done, for the jobs that tell it."""
        self._thread: threading.Thread | None = None
        self._reply: Answer[Any] | None = None
        self._failure = _STOPPED

    def submit(
        self, job: Job, recordings: list[Recording], model: Model | TypingModel | None = None
    ) -> None:
        self._thread = threading.Thread(
            target=self._ask, args=(job, recordings, model), daemon=True
        )
        self._thread.start()

    def result(self, wait: float = 0.0) -> Answer[Any] | None:
        """The answer, or None while it is still working. Raises `TrainingError` if it failed."""
        if self._thread is None:
            return None
        self._thread.join(wait)
        if self._thread.is_alive():
            return None
        if self._reply is None:
            raise TrainingError(self._failure)
        return self._reply

    def cancel(self) -> None:
        """End the process, if it still runs. Safe to call at any time, and twice."""
        self._child.kill()
        if self._thread is not None:
            self._thread.join()
        self._child.close()

    def _ask(
        self, job: Job, recordings: list[Recording], model: Model | TypingModel | None
    ) -> None:
        expected: Any = Packed[REPORTS[type(job)]]  # type: ignore[misc]
        try:
            with self._child as child:
                request = pack(job, model, recordings)
                reply = child.ask(request, expected, self._note_progress)
            self._reply = Answer(reply.content, *reply.models())
        except RefusalError as error:
            self._failure = str(error)
        except GoneError:
            pass  # it died, and `result` says so
        if self._child.complaints:
            _log.warning("Training process: %s", self._child.complaints)

    def _note_progress(self, share: float) -> None:
        self.progress = share


class SpareWorker:
    """A worker that is started ahead of its job, so that it is ready when the recording is."""

    def __init__(self) -> None:
        self._worker: Worker | None = None

    def start(self) -> None:
        self._worker = self._worker or Worker()

    def take(self) -> Worker:
        worker, self._worker = self._worker or Worker(), None
        return worker

    def release(self) -> None:
        if self._worker is not None:
            self.take().cancel()
