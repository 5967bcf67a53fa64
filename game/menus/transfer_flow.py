"""Saving reports, and carrying profiles in and out, from inside the game."""

import webbrowser
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from calibration.profiles.transfer import SUFFIX, export_profile, import_profile
from game.system.folders import file_name, import_folders, output_folder, unused
from game.ui.choices_screen import MOST_ENTRIES, ChoicesScreen
from game.ui.notice_screen import Choice, NoticeScreen
from gestures.errors import FlexbeatError

if TYPE_CHECKING:
    from game.app.app import App


class FilesFlow:
    def __init__(self, app: "App") -> None:
        self._app = app

    def save_report(self) -> None:
        from game.report.writing import write_csv, write_html  # matplotlib is slow to load

        app, session = self._app, self._app.session
        try:
            page = self._new_file(".html", " simulated" * session.link.simulated)
            table = unused(page.with_suffix(".csv"))
            write_html(app.store, session.player, page, simulated=session.link.simulated)
            write_csv(app.store, session.player, table)
        except FlexbeatError as error:
            self._tell("The report is not saved", str(error))
            return
        text = f"{page.name}, and a CSV file for spreadsheets, are in {page.parent}"
        self._tell(
            "Report saved", text, ("Open it", partial(webbrowser.open, page.resolve().as_uri()))
        )

    def export(self) -> None:
        try:
            file = self._new_file(SUFFIX)
            export_profile(self._app.store, self._app.session.player, file)
        except FlexbeatError as error:
            self._tell("The profile is not exported", str(error))
            return
        self._tell(
            "Profile exported",
            f"{file.name} is in {file.parent}. "
            "On the other computer, drop it on Flexbeat's first screen.",
        )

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
            choices = [("Look again", self.choose_import), ("Back", self._app.flow.players)]
            notice = NoticeScreen(self._app, "No profile file was found", text, choices)
            notice.takes_files = True
            self._app.show(notice)
            return
        newest = sorted(files, key=lambda file: -files[file])[:MOST_ENTRIES]
        entries = [
            (file.stem, f"In {file.parent.name}", partial(self.import_file, file))
            for file in newest
        ]
        text = f"Drop a {SUFFIX} file on this window. Any in Downloads or on the desktop show here."
        self._app.show(
            ChoicesScreen(self._app, "Import a profile", text, entries, self._app.flow.players)
        )

    def import_file(self, file: Path) -> None:
        app = self._app
        app.end_session()
        try:
            heading, text = "Imported", import_profile(app.store, file).sentence()
        except FlexbeatError as error:
            heading, text = "Not imported", str(error)
        app.show(NoticeScreen(app, heading, text, [("OK", app.flow.players)]))

    def _new_file(self, suffix: str, remark: str = "") -> Path:
        name, today = self._app.session.player.name, self._app.store.now().date()
        return unused(output_folder() / f"{file_name(name, today)}{remark}{suffix}")

    def _tell(self, heading: str, text: str, *choices: Choice) -> None:
        app = self._app
        app.show(NoticeScreen(app, heading, text, [*choices, ("OK", app.flow.therapist)]))
