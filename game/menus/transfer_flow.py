"""Carrying profiles in and out, from inside the game."""

from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Protocol

from calibration.profiles.history import History
from calibration.profiles.records import Profile, Reach
from calibration.profiles.store import Store
from calibration.profiles.transfer import SUFFIX, export_profile, import_profile
from game.system.folders import file_name, import_folders, starting_places
from game.ui.file_chooser_screen import Choosing, FileChooserScreen, choose_where_to_save
from game.ui.notice_screen import Choice, NoticeScreen
from game.ui.screen import Action, Context
from game.ui.sentences_screen import SentencesScreen
from game.ui.widgets.button import by_gesture
from gestures.errors import FlexbeatError
from gestures.io.files import unused

_PROFILES = Choosing(
    "Import a profile",
    lambda file: file.suffix.lower() == SUFFIX,
    if_empty=f"No {SUFFIX} file is in this folder. Choose another, or drop one on this window.",
)
_OPEN = "The file is not encrypted, so treat it like any other record of a patient."
_CONFIDENTIAL = (
    "The file is not encrypted, and holds what the therapist wrote in confidence: goals, notes, "
    "the patient number or outside scores. A link never sends those home."
)


class LeftBehind(Protocol):
    def __call__(self, history: History, *, arriving: bool) -> list[str]: ...


class TransferFlow:
    """`release` lets go of the player, whom an import may change."""

    def __init__(
        self,
        context: Context,
        store: Store,
        left_behind: LeftBehind,
        release: Action,
        players: Action,
    ) -> None:
        self._context, self._store, self._release, self._players = context, store, release, players
        self._left_behind = left_behind

    def export(self, profile: Profile, done: Action) -> None:
        name = file_name(profile.name, self._store.now().date()) + SUFFIX

        def save(folder: Path) -> None:
            try:
                export_profile(self._store, profile, file := unused(folder / name))
            except FlexbeatError as error:
                choices: list[Choice] = [
                    ("Choose a folder", by_gesture(choose, Reach.PLAN)),
                    ("Back", by_gesture(done)),
                ]
                NoticeScreen(
                    self._context, "The profile is not exported", str(error), choices
                ).show()
                return
            history = self._store.history(profile)
            is_confidential = any(item.is_confidential for item in history.casebook.items())
            said = [
                f"{file.name} is in {folder}.",
                "On the other computer, choose Import on Flexbeat's first screen.",
                _CONFIDENTIAL if is_confidential else _OPEN,
                *self._left_behind(history, arriving=False),
            ]
            SentencesScreen(self._context, "Profile exported", said, done).show()

        choose = partial(
            choose_where_to_save, self._context, "Export the profile", name, save, done
        )
        choose()

    def choose_import(self) -> None:
        """It opens where the newest profile file is, among the usual places."""
        files: dict[Path, float] = {}
        for folder in import_folders():
            with suppress(OSError):
                files |= {file: file.stat().st_mtime for file in folder.glob(f"*{SUFFIX}")}
        start = (
            max(files, key=files.__getitem__).parent
            if files
            else starting_places().get("Downloads")
        )
        chooser = FileChooserScreen(
            self._context, _PROFILES, self.import_file, self._players, start
        )
        chooser.takes_files = True
        chooser.show()

    def import_file(self, file: Path) -> None:
        self._release()
        try:
            imported = import_profile(self._store, file)
        except FlexbeatError as error:
            NoticeScreen(self._context, "Not imported", str(error), [("OK", self._players)]).show()
            return
        missing = self._left_behind(self._store.history(imported.profile), arriving=True)
        said = imported.sentences() + missing
        SentencesScreen(self._context, "Imported", said, self._players).show()
