"""One player's typing at one armband: their model, what they have taught, and its training."""

from collections import Counter
from dataclasses import replace
from functools import cache

from calibration.profiles.records import Hands, Profile, TypingKind, TypingStyle
from calibration.profiles.store import Store
from calibration.worker.messages import LearnFromPractice, TrainTyping
from calibration.worker.process import TrainingError, Worker
from game.session.live_stream import LiveStream
from game.session.player import Player
from game.system.folders import make_folder
from game.typing.lessons import keys_of
from gestures.libraries import MissingLibraryError
from gestures.recordings.compatibility import is_same_shape
from gestures.recordings.keys import keystrokes_of
from gestures.recordings.recording import Recording
from gestures.sources.simulated_typist import SimulatedTypist
from gestures.typing.ctc.fitting import remove_signal_copies
from gestures.typing.learning import PracticeResult
from gestures.typing.model import SIMULATED_MODEL, TypingModel
from gestures.typing.placement import KeyPatterns, describe

EXAMPLES_WANTED = {TypingKind.FLOWING: 40, TypingKind.TAPS: 12}
CTC_MINUTES = 4


@cache
def simulated_model() -> TypingModel:
    return TypingModel.load(SIMULATED_MODEL)


class TypingTrainer:
    def __init__(self, store: Store, player: Player, stream: LiveStream, sensor: str) -> None:
        self._player, self.simulated, profile = player, stream.simulated, player.profile
        source = SimulatedTypist if stream.simulated else stream.source
        self._shape = (source.channels, source.rate)
        self._store = store.typing(profile, simulated=stream.simulated, sensor=sensor)
        self._checkpoint = store.work_folder(profile) / "typing.partial"
        self.model, self._news = None, ""
        try:
            self.model = self._store.model() or (simulated_model() if stream.simulated else None)
        except MissingLibraryError as error:
            self._news = str(error)
        if self.model and not is_same_shape((self.model.channels, self.model.rate), self._shape):
            self.model = None
        self._worker: Worker | None = None
        self._may_learn = stream.follows_cues and not player.is_guest
        self.is_band_checked = self.can_undo = False

    @property
    def profile(self) -> Profile:
        return self._player.profile

    @property
    def hands(self) -> Hands:
        """One armband can hear only its own arm."""
        return self.profile.typing_hands or (
            Hands.BOTH if self._shape[0] >= 16 else Hands(self.profile.arm)
        )

    @property
    def kind(self) -> TypingKind:
        return (
            TypingKind.FLOWING
            if self.profile.typing_style is TypingStyle.FLOWING
            else TypingKind.TAPS
        )

    @property
    def keys(self) -> str:
        return keys_of(self.hands)

    @property
    def is_training(self) -> bool:
        return self._worker is not None

    @property
    def status(self) -> str:
        if self._worker is not None:
            return f"Learning your typing: {self._worker.progress:.0%}. You can carry on meanwhile."
        if self._news or self.model is None:
            return self._news or "Teach Flexbeat your typing first, or watch the demonstration."
        if self.model.accuracy is None:
            return "There was too little typing to test on. Teach it some more."
        if self.simulated:
            return (
                f"It reads {self.model.accuracy:.0%} of characters in held-out typing (simulated)."
            )
        return f"It reads {self.model.accuracy:.0%} of characters in held-out typing."

    def recordings(self, kind: TypingKind | None = None) -> list[Recording]:
        stored = self._store.recordings(kind or self.kind)
        return [each for each in stored if (each.channels, each.rate) == self._shape]

    def counts(self) -> Counter[str]:
        return Counter(
            key for recording in self.recordings() for _, key in keystrokes_of(recording)
        )

    def keep(self, recording: Recording) -> None:
        self._store.add_recording(self.kind, recording)

    def train(self) -> None:
        """A CTC model goes on from the one before."""
        self.stop()
        is_flowing = self.kind is TypingKind.FLOWING
        earlier = self.model if is_flowing and self.model and self.model.method == "ctc" else None
        method = f"ctc:minutes={CTC_MINUTES}" if is_flowing else "armin"
        make_folder(self._checkpoint.parent)
        self._worker = Worker()
        self._worker.submit(TrainTyping(method, self._checkpoint), self.recordings(), earlier)

    def follow_band(self, taps: Recording) -> str:
        """Turn the model to the bands as they sat in these taps, and say how that was."""
        assert self.model is not None
        if self.model.patterns is None and (taught := self.recordings()):  # of format 1
            self.model = replace(self.model, patterns=KeyPatterns.of(taught))
        self.model, self.is_band_checked = self.model.aligned(taps), True
        news = describe(self.model.placements, self.model.channels)
        return f"{news} Flexbeat has followed it." if self.model.placements else news

    def learn_from(self, lines: list[tuple[str, Recording]]) -> None:
        """Start learning from a lesson's lines in the background, unless it is already learning."""
        if self.is_training or not (lines and self._may_learn and self.profile.learns_from_play):
            return
        assert self.model is not None
        kind = TypingKind.TAPS if self.model.method == "armin" else TypingKind.FLOWING
        if taught := self.recordings(kind):
            self._news, self.can_undo, self._worker = "", False, Worker()
            texts, signals = zip(*lines, strict=True)
            self._worker.submit(LearnFromPractice(list(texts)), [*signals, *taught], self.model)

    def undo(self) -> None:
        if self.can_undo and self.model is not None:
            self.model = replace(self._store.undo_model(), placements=self.model.placements)
            self._news, self.can_undo = "Back to how it read your typing before.", False

    def update(self) -> None:
        try:
            reply = self._worker.result() if self._worker else None
        except TrainingError as error:
            self.stop()
            self._news = f"Nothing was learnt. {error}"
            return
        if reply is None:
            return
        self.stop()
        model, practice = reply.typing_model, reply.report
        if practice:
            self._news = _news_of(practice, is_kept=model is not None)
        if model and model.has_failed and (kept := self._store.model()) and not kept.has_failed:
            self._news = "The new teaching could not be read, so your typing is read as before."
        elif model is not None:
            if self.is_band_checked and self.model and practice:  # perhaps meanwhile
                model = replace(model, placements=self.model.placements)
            self._store.add_model(model)
            self.model, self.can_undo = model, bool(practice)

    def stop(self) -> None:
        self._news = ""
        if self._worker is not None:
            self._worker.cancel()
            remove_signal_copies(self._checkpoint)
            self._worker = None


def _news_of(result: PracticeResult, *, is_kept: bool) -> str:
    if is_kept:
        return f"Flexbeat learnt from {result.keys} keys of that lesson."
    if result.after is None:
        return "That lesson had too few clear keys to learn from, so nothing has changed."
    return "Learning from that lesson would not have helped, so nothing has changed."
