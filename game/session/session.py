"""One player at one armband: which model is theirs, and keeping it up to date."""

from calibration.procedure.learning import LearningResult
from calibration.profiles.history import History
from calibration.profiles.plan import Plan
from calibration.profiles.records import Arm, Profile, Reason, StoredModel
from calibration.profiles.store import Store
from calibration.worker.process import TrainingError, Worker
from calibration.worker.retraining import Retraining
from calibration.worker.upgrading import Upgrade
from game.activities.base.player_fit import PlayerFit
from game.activities.base.rests import RestPlanner
from game.activities.base.rules import Activity
from game.activities.coach import Coach
from game.session.link import Link
from game.typing.trainer import TypingTrainer
from gestures.recognition.classifiers import CLASSIFIERS
from gestures.recognition.decoding.decoder import DEFAULT_SENSITIVITY
from gestures.recognition.model import Model
from gestures.recordings.recording import Recording
from gestures.sources.replay import ReplaySource


class Session:
    """With no `profile` the player is a guest with their own `model`, and nothing is saved."""

    def __init__(
        self, store: Store, link: Link, profile: Profile | None, model: Model | None = None
    ) -> None:
        self.store = store
        self.link = link
        self.profile = profile
        self.model = model
        self.news = ""
        """What last happened to the model, in a sentence."""
        self.can_undo_learning = False
        self.band_checked = False
        self.rests = RestPlanner()
        self.retraining: Retraining | None = None
        self._upgrade: Upgrade | None = None
        self._trainer: TypingTrainer | None = None
        self._learner: Worker | None = None
        if model is None:
            self._reload()

    @property
    def player(self) -> Profile:
        assert self.profile is not None
        return self.profile

    @property
    def history(self) -> History:
        return self.store.history(self.player)

    @property
    def plan(self) -> Plan:
        return self.history.plan() if self.profile else Plan()

    @property
    def trainer(self) -> TypingTrainer:
        self._trainer = self._trainer or TypingTrainer(self.store, self.player, self.link)
        self._trainer.choices = self.player
        return self._trainer

    def coach(self) -> Coach:
        return Coach(self.history, self.store.now().date(), simulated=self.link.simulated)

    def fit(self, activity: Activity) -> PlayerFit:
        assert self.model is not None
        gestures = self.model.gestures
        return (
            self.coach().fit(self.profile, gestures, activity)
            if self.profile
            else PlayerFit(gestures)
        )

    @property
    def left_handed(self) -> bool:
        return self.profile is not None and self.profile.arm is Arm.LEFT

    @property
    def follows_cues(self) -> bool:
        """A replay cannot do what the screen asks, so nothing may be learnt from it."""
        return not isinstance(self.link.source, ReplaySource)

    @property
    def learning(self) -> bool:
        return self._learner is not None

    @property
    def classifier(self) -> str:
        """The name of the one in use, which is not the chosen one while that trains."""
        assert self.model is not None
        return self.model.classifier.name

    @property
    def status(self) -> str:
        if self.retraining is None:
            return self.news
        name, share = CLASSIFIERS[self.retraining.classifier].title, self.retraining.worker.progress
        return f"Training {name}: {share:.0%}. You can play meanwhile."

    def stored_model(self, *, aligned: bool = True) -> StoredModel | None:
        if self.profile is None:
            return None
        return self.store.current_model(
            self.profile, simulated=self.link.simulated, aligned=aligned
        )

    def start_recognising(self, *, standard: bool = False) -> None:
        """Assessments use the `standard` sensitivity, so that days compare."""
        own = None if standard else self.profile
        self.link.recognise_with(self.model, own.sensitivity if own else DEFAULT_SENSITIVITY)

    def change_profile(self, profile: Profile) -> None:
        self.profile = self.store.save_profile(profile)

    def adopt(self, model: Model, reason: Reason, news: str = "") -> None:
        self.stop_learning()
        self.store.add_model(self.player, model, reason, simulated=self.link.simulated)
        self.model, self.news, self.can_undo_learning = model, news, reason is Reason.PLAY
        if reason is not Reason.PLAY:  # a lesson may arrive in a pause, and waits for the end
            self.band_checked = True
            self.start_recognising()
        if reason is Reason.CALIBRATION:
            self._stop_retraining()

    def choose_classifier(self, name: str) -> None:
        """Choosing the one in use cancels the training of another."""
        if name != self.player.chosen_classifier(simulated=self.link.simulated):
            self._stop_retraining()
            self.change_profile(self.player.choosing(name, simulated=self.link.simulated))
        self.news = ""
        self.take_retrained()

    def take_retrained(self) -> None:
        """Start on the chosen classifier, or switch to it. Call it only between plays."""
        if not (self.profile and self.model and self.follows_cues) or self.learning:
            return
        self._take_upgraded(self.model)
        chosen = self.profile.chosen_classifier(simulated=self.link.simulated)
        if chosen == self.classifier or chosen not in CLASSIFIERS:
            return
        try:
            self.retraining = self.retraining or Retraining(
                self.store, self.profile, self.model, simulated=self.link.simulated
            )
            model = self.retraining.result(self.model)
        except TrainingError as error:
            self.choose_classifier(self.classifier)
            self.news = f"The recogniser is unchanged. {error}"
            return
        if model is not None:
            self._stop_retraining()
            self.adopt(model, Reason.CLASSIFIER, f"{CLASSIFIERS[chosen].title} is now in use.")

    def undo(self) -> None:
        self.stop_learning()
        self._stop_retraining()
        self.store.undo_model(self.player, simulated=self.link.simulated)
        self.profile = self.store.profile_named(self.player.name)
        self._reload()
        self.news, self.can_undo_learning = "Back to the recogniser from before.", False

    def learn_from(self, level: list[Recording]) -> None:
        """Start learning in the background; `update` takes the result."""
        self.update()
        self.stop_learning()
        self.news, self.can_undo_learning = "", False
        if level and self.profile and self.profile.learns_from_play and self.follows_cues:
            self._learner = Worker()
            self._learner.submit("learn", level, self.model)

    def stop_learning(self) -> None:
        if self._learner is not None:
            self._learner.cancel()
            self._learner = None

    def close(self) -> None:
        self.stop_learning()
        self._stop_retraining()
        if self._trainer is not None:
            self._trainer.stop()

    def update(self) -> None:
        if self._trainer is not None:
            self._trainer.update()
        try:
            reply = self._learner.result() if self._learner else None
        except TrainingError as error:
            self.stop_learning()
            self.news = f"Nothing was learnt from that level. {error}"
            return
        if reply is None:
            return
        self.stop_learning()
        result = LearningResult(**reply.fields)
        if reply.model is not None:
            self.adopt(
                reply.model, Reason.PLAY, f"Flexbeat learnt from {result.notes} of your moves."
            )
        elif result.after is None:
            self.news = "Too few clear moves to learn from, so the recogniser stays as it is."
        else:
            self.news = "The recogniser stays as it is: learning would not have improved it."

    def _take_upgraded(self, model: Model) -> None:
        simulated = self.link.simulated
        self._upgrade = self._upgrade or Upgrade(
            self.store, self.player, model, simulated=simulated
        )
        if self._upgrade.finish():
            self._reload()
            self.start_recognising()
            self.news = "Flexbeat has learnt from your saved calibration to answer more quickly."

    def _stop_retraining(self) -> None:
        if self._upgrade is not None:
            self._upgrade.cancel()
            self._upgrade = None
        if self.retraining is not None:
            self.retraining.worker.cancel()
            self.retraining = None

    def _reload(self) -> None:
        stored = self.stored_model()
        self.model, source = stored.model if stored else None, self.link.source
        if self.model and self.follows_cues and not self.link.absent:
            self.model = self.model if self.model.suits(source.channels, source.rate) else None
