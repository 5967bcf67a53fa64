"""One player at one armband, and the connection on which such sessions come and go."""

from typing import Protocol

from calibration.profiles.records import PlayerSettings, Profile, Reach
from calibration.profiles.store import Store
from calibration.worker.process import SpareWorker
from game.session.live_model import LiveModel
from game.session.live_stream import LiveStream
from game.session.player import Player
from gestures.clock import Clock
from gestures.recognition.model import Model
from gestures.sources.base import Source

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


class Connection:
    """The armband that is connected, if any, and the session on it, if any."""

    def __init__(self, store: Store, clock: Clock) -> None:
        self._store, self._clock = store, clock
        self.stream: LiveStream | None = None
        self.session: Session | None = None
        self.default_settings = PlayerSettings()
        """For guests, and for the screens that come before a player is chosen."""

    @property
    def settings(self) -> PlayerSettings:
        if self.session is None or self.session.player.is_guest:
            return self.default_settings
        return self.session.player.profile.settings

    def connect(self, source: Source, *, autoplay: bool = True) -> None:
        self.disconnect()
        self.stream = LiveStream(source, self._clock, autoplay=autoplay)
        source.start()

    def disconnect(self) -> None:
        try:
            self.end_session()
        finally:
            if self.stream is not None:
                self.stream.source.stop()
            self.stream = None

    def begin_session(self, profile: Profile | None, guest_model: Model | None = None) -> Session:
        assert self.stream is not None
        self.end_session()
        self.session = Session(self._store, self.stream, profile, guest_model)
        return self.session

    def end_session(self) -> None:
        self.default_settings = self.settings
        session, self.session = self.session, None
        if session is not None:
            session.close()
