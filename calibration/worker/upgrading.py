"""Teaching a model of format 1 how its person's moves begin and end, from their stored rounds."""

from contextlib import suppress
from functools import partial

from calibration.procedure.retraining import REPLAYED_RECALIBRATIONS
from calibration.profiles.records import Profile
from calibration.profiles.store import Store
from calibration.worker.process import TrainingError, Worker
from gestures.recognition.adaptation.adapt import with_phases_of
from gestures.recognition.classifiers import DEFAULT_CLASSIFIER
from gestures.recognition.model import Model

_PATIENCE_SECONDS = 120.0


class Upgrade:
    """Retrains in the background. If that cannot be done, the model goes on working as it is."""

    def __init__(self, store: Store, profile: Profile, model: Model, *, simulated: bool) -> None:
        self._revise = partial(store.revise_models, profile, simulated=simulated)
        self._worker: Worker | None = None
        if model.statistics.phases is not None:
            return
        rounds, later = store.training_rounds(profile, REPLAYED_RECALIBRATIONS, simulated=simulated)
        if rounds:
            self._worker = Worker()
            self._worker.submit(
                "retrain",
                rounds + later,
                rounds=len(rounds),
                classes=model.classes,
                classifier=DEFAULT_CLASSIFIER,
            )

    def finish(self, *, wait: bool = False) -> bool:
        """Store the result if it is ready, and say whether the stored models have just changed."""
        if self._worker is None:
            return False
        trained = None
        with suppress(TrainingError):
            reply = self._worker.result(_PATIENCE_SECONDS * wait)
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
