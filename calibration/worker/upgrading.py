"""Teaching a model of format 1 how its person's moves begin and end, from their stored rounds."""

from contextlib import suppress
from functools import partial

from calibration.profiles.records import Profile
from calibration.profiles.store import Store
from calibration.worker.process import TrainingError, Worker
from calibration.worker.retraining import Retraining
from gestures.recognition.adaptation.adapt import with_phases_of
from gestures.recognition.classifiers import DEFAULT_CLASSIFIER
from gestures.recognition.model import Model

_PATIENCE_SECONDS = 120.0


class Upgrade:
    """Retrains in the background. If that cannot be done, the model goes on working as it is."""

    def __init__(
        self,
        store: Store,
        profile: Profile,
        model: Model,
        *,
        simulated: bool,
        sensor: str | None = None,
    ) -> None:
        self._revise = partial(store.revise_models, profile, simulated=simulated, sensor=sensor)
        self._worker: Worker | None = None
        if not model.statistics.phases.is_trained:
            with suppress(TrainingError):  # it has no recordings
                self._worker = Retraining(
                    store, profile, model, DEFAULT_CLASSIFIER, simulated=simulated, sensor=sensor
                ).worker

    def finish(self, *, wait: bool = False) -> bool:
        """Store the result if it is ready, and say whether the stored models have just changed."""
        if self._worker is None:
            return False
        trained = None
        with suppress(TrainingError):
            reply = self._worker.result(_PATIENCE_SECONDS if wait else 0.0)
            if reply is None and not wait:
                return False
            trained = reply.model if reply else None
        self.cancel()
        if trained is not None:
            self._revise(partial(with_phases_of, trained))
        return trained is not None

    def cancel(self) -> None:
        if self._worker is not None:
            self._worker.cancel()
            self._worker = None
