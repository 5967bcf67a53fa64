"""The connection to an armband, on which sessions come and go."""

from calibration.profiles.records import PlayerSettings, Profile
from calibration.profiles.store import Store
from game.session.live_stream import LiveStream, NoArmband
from game.session.session import Session
from gestures.clock import Clock
from gestures.recognition.model import Model
from gestures.sources.base import Source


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

    def begin_session(
        self, profile: Profile | None, guest_model: Model | None = None, *, to_look: bool = False
    ) -> Session:
        """One that is only `to_look` at a player's records leaves the armband alone."""
        stream = LiveStream(NoArmband(), self._clock) if to_look else self.stream
        assert stream is not None
        self.end_session()
        self.session = Session(self._store, stream, profile, guest_model)
        return self.session

    def end_session(self) -> None:
        self.default_settings = self.settings
        session, self.session = self.session, None
        if session is not None:
            session.close()
