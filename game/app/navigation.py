"""From the first screen to a player's session: choosing the player, and their armband."""

import os
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from enum import Enum, auto
from functools import partial
from itertools import islice
from pathlib import Path

import numpy as np

from calibration.profiles.casebook import Fault
from calibration.profiles.plays import Play
from calibration.profiles.records import MenuControl, Profile
from calibration.profiles.sensors import line_for
from calibration.profiles.store import Store
from calibration.profiles.transfer import SUFFIX
from game.activities.rhythm.songs import left_behind
from game.app.games import GAMES, STUDY_CONTENTS
from game.app.player_menus import PlayerMenus, SessionHost
from game.audio.importing import is_music
from game.caseload.caseload_screen import CaseloadScreen
from game.check_in.message_flow import MessageFlow
from game.link.flow import LinkFlow
from game.link.syncer import Syncer
from game.menus.connect_screen import ConnectScreen
from game.menus.edit_player_screen import EditExits, EditPlayerScreen
from game.menus.music_flow import MusicFlow
from game.menus.players_screen import PlayersExits, PlayersScreen
from game.menus.shortcut_offer import ShortcutOffer
from game.menus.templates_flow import TemplatesFlow
from game.menus.transfer_flow import TransferFlow
from game.session.armbands import open_remembered
from game.session.connection import Connection
from game.session.faults import note_fault
from game.session.live_stream import NoArmband
from game.session.player import Player
from game.session.session import note_wearer
from game.study.flow import StudyFlow
from game.ui.choices_screen import Entry
from game.ui.notice_screen import NoticeScreen
from game.ui.screen import Action, Context, Screen
from game.ui.window import Window
from gestures.errors import FlexbeatError
from gestures.recognition.model import Model
from gestures.recordings.read import SUFFIXES

_MOST_FOLDERS = 200


class Dropped(Enum):
    MUSIC = auto()
    RECORDINGS = auto()
    OTHER = auto()


def kind_of(path: Path) -> Dropped:
    """What a file or a folder that is dropped on the window seems to be, by names alone."""
    if not os.path.isdir(path):  # noqa: PTH112 - it raises nothing
        if path.suffix.lower() in SUFFIXES:
            return Dropped.RECORDINGS
        return Dropped.MUSIC if is_music(path) else Dropped.OTHER
    files = [Path(name) for _, _, names in islice(os.walk(path), _MOST_FOLDERS) for name in names]
    songs = sum(map(is_music, files))
    # An album often comes with its lyrics.
    suffixes = set(SUFFIXES) - ({".txt"} if songs else set())
    recordings = sum(file.suffix.lower() in suffixes for file in files)
    return Dropped.RECORDINGS if recordings > songs else Dropped.MUSIC


class Navigation:
    def __init__(
        self,
        context: Context,
        store: Store,
        connection: Connection,
        window: Window,
        rng: np.random.Generator,
        chosen_by_gesture: Callable[[], bool],
        current: Callable[[], Screen],
        quit: Action,
    ) -> None:
        self._context, self._store, self._connection = context, store, connection
        self._window, self._rng, self._current = window, rng, current
        self._chosen_by_gesture, self._quit = chosen_by_gesture, quit
        self._goal: str | None = None
        self._level: str | None = None
        self._has_player = False  # the first screen has a session too, only to be worked by gesture
        self.transfer = TransferFlow(
            context, store, left_behind, connection.end_session, self.players
        )
        self.syncer = Syncer(store, context.clock)
        self.link = LinkFlow(context, store, self.syncer, connection.end_session, self.players)
        self.music = MusicFlow(context, self._song_player)
        self.menus: PlayerMenus | None = None
        """Those of the latest session."""
        self.last_play: Play | None = None

    def begin(
        self, goal: str | None, level: str | None, profile: Profile | None, model: Model | None
    ) -> None:
        """`goal` is what the command line asked for. It waits for a player and an armband."""
        self._goal, self._level = goal, level
        if profile is not None or model is not None:
            self.choose(profile, model, is_attended=False)

    def players(self) -> None:
        connection, last = self._connection, self._store.setting("last_profile")
        self._has_player = False
        self._drop_stand_in()
        profiles = sorted(self._store.profiles(), key=lambda profile: str(profile.id) != last)
        listen = partial(self._listen_for, profiles[0]) if profiles else lambda: None
        exits = PlayersExits(
            self.choose,
            self.edit_player,
            self.caseload,
            self.link.at_home,
            self.transfer.choose_import,
            self._quit,
            listen,
            self._has_gestures,
        )
        offer = ShortcutOffer(self._context, self._store, self.players)
        if profiles:
            connection.default_settings = profiles[0].settings
        PlayersScreen(self._context, profiles, exits, offer, self.link.where_data_goes).show()
        if profiles:
            self._connect_remembered()

    def caseload(self) -> None:
        connection, settings = self._connection, self._connection.settings

        def show() -> None:
            self.syncer.ask()
            connection.end_session()
            connection.default_settings, self._has_player = settings, False
            screen.show()

        def look_at(profile: Profile) -> None:
            self._has_player = True
            self.begin_session(self._store.reloaded(profile), leave=show).therapist()

        new = partial(self.edit_player, None, look_at, show)
        entries = [("New player", "Add a player, and open their page.", new)]
        screen = CaseloadScreen(
            self._context,
            self._store,
            look_at,
            entries + self._caseload_entries(show),
            self.players,
            lambda: self.syncer.is_busy,
        )
        show()

    def _caseload_entries(self, back: Action) -> list[Entry]:
        """What is done for several players at once."""
        templates = TemplatesFlow(self._context, self._store, GAMES.suits, back)

        def study() -> None:
            StudyFlow(self._context, self._store, STUDY_CONTENTS, back).start()

        return [
            ("Sync now", "Look in the linked folders. It also happens by itself.", self.syncer.ask),
            ("Templates", "Give a saved plan to several players.", templates.show),
            ("For a study", "Export players as CSV files under pseudonyms.", study),
        ]

    def edit_player(
        self,
        profile: Profile | None,
        made: Callable[[Profile], None] | None = None,
        back: Action | None = None,
    ) -> None:
        connection = self._connection

        def dress(calm: bool) -> None:
            if calm != connection.settings.calm:
                connection.end_session()  # its player's settings would come first
                connection.default_settings = replace(connection.default_settings, calm=calm)

        exits = EditExits(
            created=made or self.choose,
            release=connection.end_session,
            dress=dress,
            link=self.link.open,
            join=self.link.joining.choose,
            unlink=self.link.unlink,
            done=back or self.players,
        )
        EditPlayerScreen(self._context, self._store, profile, exits).show()

    def choose(
        self, profile: Profile | None, guest_model: Model | None = None, *, is_attended: bool = True
    ) -> None:
        """Unless it `is_attended`, there may be nobody at the mouse or the keyboard."""
        connection = self._connection
        if profile is not None:
            self._store.set_setting("last_profile", str(profile.id))
            if not self._chosen_by_gesture():
                note_wearer(self._store, profile)
            connection.end_session()
            connection.default_settings = profile.settings
        self._drop_stand_in()
        self._connect_remembered()
        if connection.stream and (connection.stream.flowing or connection.stream.source.is_replay):
            self._arrive(profile, guest_model)
        elif is_attended and profile and self._store.history(profile).is_at_home():
            self._messages_first(profile, partial(self._connect, profile, guest_model))
        else:
            self._connect(profile, guest_model)

    def begin_session(
        self, profile: Profile | None, guest_model: Model | None = None, leave: Action | None = None
    ) -> PlayerMenus:
        """On the armband that is connected. With `leave`, on none, and it ends there."""
        session = self._connection.begin_session(profile, guest_model, to_look=leave is not None)
        self._context.settings = self._connection.settings  # a screen may be built at once
        host = SessionHost(
            window=self._window,
            rng=self._rng,
            level=self._level,
            played=self._note_play,
            export=lambda done: self.transfer.export(session.player.profile, done),
            link=lambda back: self.link.open(session.player.profile, back),
            add_music=lambda: self.music.choose(self._current()),
            change_armband=lambda: self._change_armband(session.player.profile),
            play_here=lambda: self.choose(session.player.profile),
            players=leave or self.players,
            quit=self._quit,
            is_by_gesture=self._chosen_by_gesture,
        )
        self.menus = PlayerMenus(self._context, session, host)
        if not session.stream.absent:
            session.model.start_recognising()
        return self.menus

    def take_dropped(self, path: Path) -> None:
        """Music is taken at any time, and the rest only where nothing is under way."""
        screen, kind = self._current(), kind_of(path)
        is_song = kind is Dropped.MUSIC
        if kind is Dropped.RECORDINGS:
            if screen.takes_files or screen.takes_music:
                self._take_recordings(path, screen)
        elif screen.takes_files and not is_song:
            self.transfer.import_file(path)
        elif screen.takes_music and path.suffix == SUFFIX:
            text = "To import a profile, choose Switch player, and drop it on that screen."
            NoticeScreen(self._context, "That is a profile", text, [("OK", screen.show)]).show()
        elif is_song or screen.takes_music:
            self.music.add(path, screen)

    def _take_recordings(self, path: Path, screen: Screen) -> None:
        if self.menus and self._has_player:
            self.menus.importing.take(path, screen)
        else:
            text = "Recordings belong to a player. Choose the player first, and then drop them."
            NoticeScreen(self._context, "Not imported", text, [("OK", screen.show)]).show()

    def _song_player(self) -> Callable[[str], None] | None:
        session = self._connection.session
        is_ready = session is not None and session.model.current and not session.stream.absent
        return self.menus.activities.pick if self.menus and is_ready else None

    def _listen_for(self, last_player: Profile) -> None:
        """Let their gestures work the first screen."""
        if self._connection.session is None:
            with suppress(FlexbeatError):  # it is told when they choose themselves
                self.begin_session(last_player)

    def _has_gestures(self, profile: Profile) -> bool:
        stream, store = self._connection.stream, self._store
        if stream is None or profile.settings.menus is MenuControl.OFF:
            return False
        return line_for(store, profile, stream.source) in store.sensors(
            profile, simulated=stream.simulated
        )

    def _drop_stand_in(self) -> None:
        """The one of going without an armband."""
        if self._connection.stream and self._connection.stream.absent:
            self._connection.disconnect()

    def _connect_remembered(self) -> None:
        if self._connection.stream is None and (
            source := open_remembered(self._store, self._context.clock)
        ):
            self._connection.connect(source)

    def _messages_first(self, profile: Profile, then: Action) -> None:
        """A family whose sensor no longer connects would never get as far as the home screen."""

        def go_on() -> None:
            messages.show_news(message) if (message := messages.news()) else then()

        messages = MessageFlow(self._context, Player(self._store, profile), go_on, then)
        go_on()

    def _connect(self, profile: Profile | None, guest_model: Model | None) -> None:
        done = partial(self._arrive, profile, guest_model)
        without = partial(self._go_without_armband, profile) if profile else None
        player = Player(self._store, profile)
        gave_up = partial(note_fault, player, Fault.NO_CONNECTION, simulated=False)
        exits = (done, self.players, without, gave_up)
        ConnectScreen(self._context, self._store, self._connection, self._rng, *exits).show()

    def _change_armband(self, profile: Profile) -> None:
        self._connection.disconnect()
        self._has_player = False
        self._connect(profile, None)

    def _go_without_armband(self, profile: Profile) -> None:
        self._connection.connect(NoArmband())
        self._has_player = True
        self.begin_session(profile).therapist()

    def _arrive(self, profile: Profile | None, guest_model: Model | None) -> None:
        menus = self.begin_session(profile, guest_model)
        goal, self._goal, self._has_player = self._goal, None, profile is not None
        menus.arrive(goal)

    def _note_play(self, play: Play) -> None:
        self.last_play = play
