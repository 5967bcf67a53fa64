"""One player at one armband."""

from typing import Protocol

from calibration.profiles.records import Profile, Reach
from calibration.profiles.store import Store
from calibration.worker.process import SpareWorker
from game.session.live_model import LiveModel
from game.session.live_stream import LiveStream
from game.session.player import Player
from gestures.recognition.model import Model

_WEARER = "wearer"


def note_wearer(store: Store, profile: Profile) -> None:
    """Someone has said who wears the band, with a mouse, a keyboard or a command."""
    store.set_setting(_WEARER, str(profile.id))


class BackgroundTask(Protocol):
    def update(self) -> None:
        """Take the result, if it is ready."""

    def stop(self) -> None: ...


class Session:
    """Flows are given this. Screens are given only the parts that they need."""

    def __init__(
        self, store: Store, stream: LiveStream, profile: Profile | None, guest_model: Model | None
    ) -> None:
        self.store, self.stream = store, stream
        self.player = Player(store, profile)
        self.model = LiveModel(store, self.player, stream, guest_model)
        self.spare_worker = SpareWorker()
        self.tasks: list[BackgroundTask] = [self.model]
        """These run whichever screen is shown, and stop with the session."""
        self._is_wearer = store.setting(_WEARER) == str(self.player.profile.id)

    @property
    def reach(self) -> Reach:
        """Any arm can choose any name, so choosing one by gesture brings no more than play."""
        return self.player.profile.settings.reach if self._is_wearer else Reach.PLAY

    def confirm_wearer(self) -> None:
        note_wearer(self.store, self.player.profile)
        self._is_wearer = True

    def update(self) -> None:
        for task in self.tasks:
            task.update()

    def close(self) -> None:
        self.spare_worker.release()
        for task in self.tasks:
            task.stop()
        self.stream.recognise_with(None)
