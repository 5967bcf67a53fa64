"""Looking for a better recogniser after a calibration, while the player plays."""

from collections.abc import Callable
from contextlib import suppress

from calibration.worker.process import TrainingError
from calibration.worker.retraining import Retraining
from gestures.recognition.classifiers import CLASSIFIERS
from gestures.recognition.classifiers.auto import Auto
from gestures.recognition.model import Model
from gestures.vocabulary import join_words


class Search:
    """Nobody asked for it, so it is silent when it fails or finds nothing."""

    def __init__(self) -> None:
        self.is_due = False
        self.retraining: Retraining | None = None

    @property
    def status(self) -> str:
        if self.retraining is None:
            return ""
        share = self.retraining.worker.progress
        return f"Looking for an even better recogniser: {share:.0%}. You can play meanwhile."

    def begin_if_due(self, begin: Callable[[str], Retraining]) -> None:
        if self.is_due:
            self.is_due = False
            with suppress(TrainingError):
                self.retraining = begin(Auto.name)

    def better_than(self, current: Model) -> Model | None:
        """It gives a model at most once."""
        try:
            found = self.retraining.result(current) if self.retraining else None
        except TrainingError:
            self.stop()
            return None
        if found is not None:
            self.stop()
        return found if found is not None and found.classifier.share else None

    def stop(self) -> None:
        self.is_due = False
        if self.retraining is not None:
            self.retraining.worker.cancel()
            self.retraining = None


def news_of(model: Model) -> str:
    """That its classifier has taken over."""
    classifier = model.classifier
    if not isinstance(classifier, Auto):
        return f"{CLASSIFIERS[classifier.name].title} is now in use."
    if not classifier.share:
        return "Automatic is now in use. It found nothing better than Standard."
    team = join_words([CLASSIFIERS[member.name].title for member in classifier.members])
    return f"Flexbeat found a better recogniser, and now uses {team}."
