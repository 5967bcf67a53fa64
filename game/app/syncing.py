"""Syncing between plays, and letting the session and the screen catch up with what came."""

from weakref import WeakKeyDictionary

from calibration.profiles.casebook import Message
from calibration.profiles.store import Store
from game.activities.base.play_screen import PlayScreen
from game.app.navigation import Navigation
from game.calibrate.rounds_screen import RoundsScreen
from game.calibrate.try_it_screen import TryItScreen
from game.control.control_screen import ControlScreen
from game.control.daily_life_screen import DailyLifeScreen
from game.menus.home_screen import HomeScreen
from game.menus.players_screen import PlayersScreen
from game.record.screen import RecordScreen
from game.session.connection import Connection
from game.session.session import Session
from game.typing.base_screen import TypingScreen
from game.ui.screen import GestureUse, Screen
from game.ui.training_screen import TrainingScreen

# Under these the store must not change, and the processor is the player's.
_UNDER_WAY = (
    *(PlayScreen, TypingScreen, ControlScreen, RecordScreen),
    *(RoundsScreen, TrainingScreen, TryItScreen, DailyLifeScreen),
)


class Syncing:
    def __init__(self, store: Store, connection: Connection, navigation: Navigation) -> None:
        self._store, self._connection, self._navigation = store, connection, navigation
        self._syncer = navigation.syncer
        self._caught_up = WeakKeyDictionary[Screen | Session, int]()
        self._last: Screen | None = None
        self._at_home: object = None

    def update(self, screen: Screen) -> None:
        """A job's answer may show another screen, so that comes last."""
        is_free = not isinstance(screen, _UNDER_WAY)
        if is_free:
            self._catch_up(screen)
        # A band check waits for Start, and is often all that comes before the first play.
        waits = isinstance(screen, RoundsScreen) and screen.gesture_use is GestureUse.MENU
        self._syncer.update(may_sync=is_free or waits)

    def _catch_up(self, screen: Screen) -> None:
        session = self._connection.session
        if session and not session.player.is_guest and self._is_behind(session):
            session.player.reload()
        is_new, self._last = screen is not self._last, screen
        if is_behind := self._is_behind(screen):
            screen.refresh()
        if is_new or is_behind:
            if session and isinstance(screen, HomeScreen):
                self._catch_up_at_home(session, screen, is_new=is_new)
            elif isinstance(screen, PlayersScreen):
                if session and session.model.is_outdated:
                    session.model.reload()
                self._navigation.link.tell_of_end(self._store.profiles(), screen.show)

    def _catch_up_at_home(self, session: Session, screen: Screen, *, is_new: bool) -> None:
        """Home is shown anew only if something came, as the voice would greet each time."""
        menus, player = self._navigation.menus, session.player
        assert menus is not None
        history, before = player.history, self._at_home
        messages, reminder = history.casebook.of(Message), self._navigation.link.reminder
        self._at_home = (history.count(), history.plan(), messages, reminder([player.profile]))
        if session.model.is_outdated:
            menus.take_new_calibration()
        elif not is_new and self._at_home != before:
            menus.home()
        else:
            self._navigation.link.tell_of_end([player.profile], screen.show)

    def _is_behind(self, reader: Screen | Session) -> bool:
        """Whether a sync has ended since this was first asked, or last."""
        before = self._caught_up.get(reader, self._syncer.syncs)
        self._caught_up[reader] = self._syncer.syncs
        return before != self._syncer.syncs
