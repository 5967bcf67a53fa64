"""Training in a child process, so that the window never freezes and a crash costs nothing."""

import logging
import os
import subprocess
import sys
import threading
from pathlib import Path

from calibration.messages import Message
from gestures.errors import FlexbeatError
from gestures.model import Model
from gestures.recordings.recording import Recording

_log = logging.getLogger(__name__)


class TrainingError(FlexbeatError):
    """Training gave no model. The one in use is untouched."""


class Worker:
    """One job of `calibration.jobs`. Make it early: the process starts up while it waits."""

    def __init__(self) -> None:
        search_path = [str(Path(__file__).parent.parent), os.environ.get("PYTHONPATH", "")]
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-m", "calibration.jobs"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            env={
                **os.environ,
                "PYTHONPATH": os.pathsep.join(filter(None, search_path)),
                "OPENBLAS_NUM_THREADS": "1",  # leaves a core to the game
            },
        )
        self._thread: threading.Thread | None = None
        self._output = b""

    def submit(
        self, job: str, recordings: list[Recording], model: Model | None = None, **options: object
    ) -> None:
        request = Message({"job": job, **options}, model, recordings)
        self._thread = threading.Thread(target=self._exchange, args=(request,), daemon=True)
        self._thread.start()

    def result(self, wait: float = 0.0) -> Message | None:
        """The answer, or None while it is still working. Raises `TrainingError` if it failed."""
        if self._thread is None:
            return None
        self._thread.join(wait)
        if self._thread.is_alive():
            return None
        if self.process.returncode != 0:
            raise TrainingError(
                "Training stopped unexpectedly. Nothing was lost; try again, "
                "and close other programs if memory is short."
            )
        reply = Message.from_bytes(self._output)
        if "error" in reply.fields:
            raise TrainingError(reply.fields["error"])
        return reply

    def cancel(self) -> None:
        """End the process, if it still runs. Safe to call at any time, and twice."""
        self.process.kill()
        if self._thread is not None:
            self._thread.join()
        elif self.process.stdout and not self.process.stdout.closed:
            self.process.communicate()

    def _exchange(self, request: Message) -> None:
        self._output, complaints = self.process.communicate(request.to_bytes())
        if complaints:
            _log.warning("Training process: %s", complaints.decode(errors="replace"))
