"""Exporting for a study from inside the game. It needs no sensor and no chosen player."""

from functools import partial
from pathlib import Path

from calibration.profiles.records import Profile
from calibration.profiles.store import Store
from game.study.export import Contents, Export
from game.study.pseudonyms import LONGEST_STUDY_NAME, USUAL_STUDY, known_studies, study_name
from game.study.screens import KeyScreen, WorkingScreen
from game.ui.choices_screen import ChoicesScreen, Entry
from game.ui.file_chooser_screen import choose_where_to_save
from game.ui.notice_screen import NoticeScreen
from game.ui.pick_players_screen import PickPlayersScreen
from game.ui.screen import Action, Context
from game.ui.text_screen import TextScreen
from gestures.errors import FlexbeatError
from gestures.io.files import unused

_HEADING = "Export for a study"
_FOLDER = "flexbeat-study"  # with no date or name, which would leave with it


class StudyFlow:
    def __init__(self, context: Context, store: Store, contents: Contents, done: Action) -> None:
        self._context, self._store, self._contents, self._done = context, store, contents, done
        self._chosen: list[Profile] = []
        known = known_studies(store)
        self._study, self._dates = known[0] if len(known) == 1 else USUAL_STUDY, False
        heading = "Who is in the study?"
        self._picker = PickPlayersScreen(context, heading, store.profiles(), self._take, done)

    def start(self) -> None:
        self._picker.show()

    def _take(self, chosen: list[Profile]) -> None:
        self._chosen = chosen
        self._offer()

    def _offer(self) -> None:
        text = "CSV files under pseudonyms, with a dictionary. No name or free text is in them."
        self._choices = ChoicesScreen(self._context, _HEADING, text, self._entries(), self.start)
        self._choices.show()

    def _entries(self) -> list[Entry]:
        is_known = self._study.casefold() in map(str.casefold, known_studies(self._store))
        about = "Players keep their pseudonyms" if is_known else "A new study, with new pseudonyms"
        return [
            ("Save the files", f"Players chosen: {len(self._chosen)}", self._choose_folder),
            ("Who is who", "See the pseudonyms, and save no files", partial(self._run, None)),
            (f"Study: {self._study}", about, self._ask_for_study),
            ("Calendar dates: on", "Dates can tell who someone is", self._flip_dates)
            if self._dates
            else ("Calendar dates: off", "Each player's first day is day 0", self._flip_dates),
        ]

    def _flip_dates(self) -> None:
        self._dates = not self._dates
        self._choices.offer(self._entries())

    def _ask_for_study(self) -> None:
        def accept(text: str) -> None:
            self._study = study_name(text)
            self._offer()

        words = "Each study has pseudonyms of its own. Its name stays on this computer."
        if known := known_studies(self._store):
            words += f" So far there are: {', '.join(known)}."
        TextScreen(
            self._context,
            "Which study?",
            words,
            self._study,
            LONGEST_STUDY_NAME,
            accept,
            self._offer,
        ).show()

    def _choose_folder(self) -> None:
        def save(place: Path) -> None:
            self._run(unused(place / _FOLDER))

        choose_where_to_save(self._context, _HEADING, _FOLDER, save, self._offer)

    def _run(self, folder: Path | None) -> None:
        context = self._context
        try:
            export = Export(
                self._store, self._chosen, self._contents, self._study, dates=self._dates
            )
        except FlexbeatError as error:
            self._failed(error)
            return
        key = partial(
            KeyScreen, context, "Who is who", f"Study: {self._study}", export, self._offer
        )
        if folder is not None:
            text = f"The folder {folder.name} is in {folder.parent}"
            key = partial(KeyScreen, context, "Study exported", text, export, self._done)
        steps = export.steps(folder)
        WorkingScreen(
            context, export, steps, lambda: key().show(), self._failed, self._offer
        ).show()

    def _failed(self, error: FlexbeatError) -> None:
        NoticeScreen(
            self._context, "Nothing was exported", str(error), [("OK", self._offer)]
        ).show()
