"""Training a player's chosen classifier in the background, while they go on playing."""

from calibration.procedure.verdict import REPLAYED_RECALIBRATIONS
from calibration.profiles.records import Profile
from calibration.profiles.store import Store
from calibration.worker.messages import Retrain
from calibration.worker.process import TrainingError, Worker
from gestures.recognition.adaptation.adapt import with_classifier_of
from gestures.recognition.model import Model


class Retraining:
    def __init__(
        self,
        store: Store,
        profile: Profile,
        model: Model,
        classifier: str,
        *,
        simulated: bool,
        sensor: str | None = None,
    ) -> None:
        rounds, later = store.training_rounds(
            profile, REPLAYED_RECALIBRATIONS, simulated=simulated, sensor=sensor
        )
        if not rounds:
            raise TrainingError("There is no recorded calibration to learn from. Calibrate again.")
        self.classifier = classifier
        self.worker = Worker()
        self.worker.submit(Retrain(len(rounds), model.classes, classifier), rounds + later)

    def result(self, current: Model) -> Model | None:
        """`current` with the new classifier, turned to how the band sits now; None until then."""
        reply = self.worker.result()
        return with_classifier_of(reply.model, current) if reply and reply.model else None
