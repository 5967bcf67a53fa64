"""Carrying profiles in and out, from inside the game."""

from contextlib import suppress
from functools import partial
from pathlib import Path

from calibration.profiles.records import Profile
from calibration.profiles.store import Store
from calibration.profiles.transfer import SUFFIX, export_profile, import_profile
from game.system.folders import import_folders, new_output_file
from game.ui.choices_screen import MOST_ENTRIES, ChoicesScreen
from game.ui.notice_screen import NoticeScreen
from game.ui.screen import Action, Context
from gestures.errors import FlexbeatError


class TransferFlow:
    """`release` lets go of the player, whom an import may change."""

    def __init__(self, context: Context, store: Store, release: Action, players: Action) -> None:
        self._context, self._store, self._release, self._players = context, store, release, players

    def export(self, profile: Profile, done: Action) -> None:
        try:
            file = new_output_file(profile.name, self._store.now().date(), SUFFIX)
            export_profile(self._store, profile, file)
        except FlexbeatError as error:
            heading, text = "The profile is not exported", str(error)
        else:
            heading = "Profile exported"
            text = (
                f"{file.name} is in {file.parent}. "
                "On the other computer, drop it on Flexbeat's first screen."
            )
        NoticeScreen(self._context, heading, text, [("OK", done)]).show()

    def choose_import(self) -> None:
        files: dict[Path, float] = {}
        for folder in import_folders():
            with suppress(OSError):
                files |= {file: file.stat().st_mtime for file in folder.glob(f"*{SUFFIX}")}
        if not files:
            text = (
                f"Drop a {SUFFIX} file on this window. Or copy it to Downloads or the desktop, "
                "and look again."
            )
            choices = [("Look again", self.choose_import), ("Back", self._players)]
            notice = NoticeScreen(self._context, "No profile file was found", text, choices)
            notice.takes_files = True
            notice.show()
            return
        newest = sorted(files, key=lambda file: -files[file])[:MOST_ENTRIES]
        entries = [
            (file.stem, f"In {file.parent.name}", partial(self.import_file, file))
            for file in newest
        ]
        text = f"Drop a {SUFFIX} file on this window. Any in Downloads or on the desktop show here."
        ChoicesScreen(self._context, "Import a profile", text, entries, self._players).show()

    def import_file(self, file: Path) -> None:
        self._release()
        try:
            heading, text = "Imported", import_profile(self._store, file).sentence()
        except FlexbeatError as error:
            heading, text = "Not imported", str(error)
        NoticeScreen(self._context, heading, text, [("OK", self._players)]).show()
