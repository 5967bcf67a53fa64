"""The model that recognises a player now, and everything that replaces it with a better one."""

from calibration.procedure.learning import LearningResult
from calibration.profiles.records import Reason, StoredModel
from calibration.profiles.sensors import line_for
from calibration.profiles.store import Store
from calibration.worker.messages import LearnFromPlay
from calibration.worker.process import TrainingError, Worker
from calibration.worker.retraining import Retraining
from calibration.worker.upgrading import Upgrade
from game.session.live_stream import LiveStream
from game.session.player import Player
from gestures.networks.auto import Auto
from gestures.recognition.adaptation.daily_life import with_daily_life_of
from gestures.recognition.classifiers import CLASSIFIERS
from gestures.recognition.decoder import DEFAULT_SENSITIVITY
from gestures.recognition.model import Model
from gestures.recordings.recording import Recording
from gestures.vocabulary import join_words


class LiveModel:
    """`current` is None until the player is calibrated for this armband. A guest brings theirs."""

    def __init__(
        self, store: Store, player: Player, stream: LiveStream, guest_model: Model | None
    ) -> None:
        self.current = guest_model
        self.news = ""
        """What last happened to the model, in a sentence."""
        self.can_undo_learning = False
        self.band_checked = False
        self.retraining: Retraining | None = None
        self._store, self._player, self._stream = store, player, stream
        self._simulated = stream.simulated
        self._may_learn = stream.follows_cues and not player.is_guest
        self._upgrade: Upgrade | None = None
        self._learner: Worker | None = None
        self._lacks_library, self._calibrated = False, ""
        self.sensor = line_for(store, player.profile, stream.source)
        """The line of models in the store that belongs to this source."""
        if guest_model is None:
            self._reload()

    @property
    def gestures(self) -> tuple[str, ...]:
        return self.current.gestures if self.current else ()

    @property
    def learning(self) -> bool:
        return self._learner is not None

    @property
    def classifier(self) -> str:
        """The name of the one in use, which is not the chosen one while that trains."""
        assert self.current is not None
        return self.current.classifier.name

    @property
    def status(self) -> str:
        if self.retraining is None:
            return self.news
        name, share = CLASSIFIERS[self.retraining.classifier].title, self.retraining.worker.progress
        return f"Training {name}: {share:.0%}. You can play meanwhile."

    @property
    def is_outdated(self) -> bool:
        """A link has brought a calibration from another computer."""
        return not self._player.is_guest and self._calibrated != self._stored_calibration()

    def stored(self, *, aligned: bool = True) -> StoredModel | None:
        if self._player.is_guest:
            return None
        return self._store.current_model(
            self._player.profile, simulated=self._simulated, aligned=aligned, sensor=self.sensor
        )

    def judge_signal(self) -> None:
        """Once the arm has moved, the source may turn out to be another kind of sensor."""
        self._stream.source.judge_signal()
        if (
            line := line_for(self._store, self._player.profile, self._stream.source)
        ) != self.sensor:
            self.stop()
            self.sensor = line
            self._reload()
            self.start_recognising()

    def start_recognising(self, *, standard: bool = False) -> None:
        """Assessments use the `standard` sensitivity and teach nothing, so that days compare."""
        profile = self._player.profile
        self._stream.recognise_with(
            self.current,
            DEFAULT_SENSITIVITY if standard else profile.sensitivity,
            keeps_up=profile.learns_from_play and not standard,
        )

    def adopt(self, model: Model, reason: Reason, news: str = "") -> None:
        self.stop_learning()
        if reason is Reason.CALIBRATION:
            model = with_daily_life_of(self.current, model)
        with self._store.database.transaction():
            # What builds on a calibration must not hide a newer one that a sync has just brought.
            if reason is Reason.CALIBRATION or not self.is_outdated:
                profile, simulated = self._player.profile, self._simulated
                self._store.add_model(
                    profile, model, reason, simulated=simulated, sensor=self.sensor
                )
                self._calibrated = self._stored_calibration()
        self.current, self.news, self.can_undo_learning = model, news, reason is Reason.PLAY
        if reason is not Reason.PLAY:  # what play taught waits, as it may come in a pause
            self.band_checked = True
            self.start_recognising()
        if reason is Reason.CALIBRATION:
            self._stop_retraining()

    def choose_classifier(self, name: str) -> None:
        """Choosing the one in use cancels the training of another."""
        if name != self._player.profile.chosen_classifier(simulated=self._simulated):
            self._stop_retraining()
            self._lacks_library = False
            self._player.save(self._player.profile.choosing(name, simulated=self._simulated))
        self.news = ""
        self.take_retrained()

    def take_learnt(self) -> None:
        """Switch to what was learnt from play. Call it only between plays."""
        if self._stream.model is not self.current and not self._stream.absent:
            self.start_recognising()

    def take_retrained(self) -> None:
        """Start on the chosen classifier, or switch to it. Call it only between plays."""
        self.take_learnt()
        if self.current is None or not self._may_learn or self.learning:
            return
        self._take_upgraded(self.current)
        chosen = self._player.profile.chosen_classifier(simulated=self._simulated)
        if chosen == self.classifier or chosen not in CLASSIFIERS or self._lacks_library:
            return
        try:
            self.retraining = self.retraining or Retraining(
                self._store,
                self._player.profile,
                self.current,
                chosen,
                simulated=self._simulated,
                sensor=self.sensor,
            )
            model = self.retraining.result(self.current)
        except TrainingError as error:
            self.choose_classifier(self.classifier)
            self.news = f"The recogniser is unchanged. {error}"
            return
        if model is not None:
            self._stop_retraining()
            self.adopt(model, Reason.CLASSIFIER, _news_of(model))

    def reload(self) -> None:
        """After the player's models have been changed from outside."""
        self._player.reload()
        self.sensor = line_for(self._store, self._player.profile, self._stream.source)
        self._reload()
        self.can_undo_learning = False
        if not self._stream.absent:
            self.start_recognising()

    def undo(self) -> None:
        self.stop()
        self._store.undo_model(self._player.profile, simulated=self._simulated, sensor=self.sensor)
        self._player.reload()
        self._reload()
        self.start_recognising()
        self.news, self.can_undo_learning = "Back to the recogniser from before.", False

    def learn_from(self, level: list[Recording]) -> None:
        """Start learning in the background; `update` takes the result."""
        self.update()
        self.stop_learning()
        self.news, self.can_undo_learning = "", False
        if level and self._may_learn and self._player.profile.learns_from_play:
            self._learner = Worker()
            self._learner.submit(LearnFromPlay(), level, self.current)

    def stop_learning(self) -> None:
        if self._learner is not None:
            self._learner.cancel()
            self._learner = None

    def stop(self) -> None:
        self.stop_learning()
        self._stop_retraining()

    def update(self) -> None:
        try:
            reply = self._learner.result() if self._learner else None
        except TrainingError as error:
            self.stop_learning()
            self.news = f"Nothing was learnt from that level. {error}"
            return
        if reply is None:
            return
        self.stop_learning()
        result: LearningResult = reply.report
        if reply.model is not None:
            self.adopt(
                reply.model, Reason.PLAY, f"Flexbeat learnt from {result.notes} of your moves."
            )
        elif result.after is None:
            self.news = "Too few clear moves to learn from, so the recogniser stays as it is."
        else:
            self.news = "The recogniser stays as it is: learning would not have improved it."

    def _take_upgraded(self, model: Model) -> None:
        simulated = self._simulated
        self._upgrade = self._upgrade or Upgrade(
            self._store, self._player.profile, model, simulated=simulated, sensor=self.sensor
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

    def _stored_calibration(self) -> str:
        profile = self._player.profile
        return self._store.calibrated(profile, simulated=self._simulated, sensor=self.sensor)

    def _reload(self) -> None:
        self._calibrated = self._stored_calibration()
        stored = self.stored()
        self.current, source = stored.model if stored else None, self._stream.source
        self._lacks_library = bool(stored and stored.lack)
        if stored and stored.lack:
            self.news = f"The usual recogniser stands in. {stored.lack}"
        is_live = self._stream.follows_cues and not self._stream.absent
        if self.current and is_live and not self.current.suits(source.channels, source.rate):
            self.current = None


def _news_of(model: Model) -> str:
    """That its classifier has taken over."""
    classifier = model.classifier
    if not isinstance(classifier, Auto):
        return f"{CLASSIFIERS[classifier.name].title} is now in use."
    if not classifier.share:
        return "Automatic is now in use. It found nothing better than Standard."
    titles = join_words([CLASSIFIERS[member.name].title for member in classifier.members])
    return f"Automatic is now in use. It chose {titles}."
