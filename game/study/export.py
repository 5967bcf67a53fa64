"""Writing a study's folder, whole or not at all."""

import csv
import shutil
import uuid
from collections.abc import Generator, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from calibration.profiles.adherence import is_possible
from calibration.profiles.records import Profile
from calibration.profiles.store import Store
from game.session.measures import MeasureGroup
from game.study.columns import DICTIONARY, dictionary
from game.study.participant import Participant
from game.study.pseudonyms import USUAL_STUDY, Pseudonyms
from game.study.tables import tables
from game.study.words import Words
from gestures.errors import FlexbeatError


@dataclass(frozen=True)
class Contents:
    """What the app has: the ids of its games, which a plan shares out, and of its assessments."""

    games: Sequence[str]
    assessments: Sequence[str]
    measures: Sequence[MeasureGroup]


@dataclass(frozen=True)
class Who:
    name: str
    pseudonym: str
    simulated: bool


class Export:
    """Once it has run, `key` and `codes` say who and what is meant. They are never written."""

    def __init__(
        self,
        store: Store,
        profiles: Sequence[Profile],
        contents: Contents,
        study: str = USUAL_STUDY,
        *,
        dates: bool = False,
    ) -> None:
        if not is_possible(today := store.now().date(), today):
            raise FlexbeatError(f"This computer's date is {today}. Put it right, and try again.")
        self._store, self._dates = store, dates
        profiles = list({each.id: each for each in profiles}.values())
        self._pseudonyms = Pseudonyms(store, study, profiles)
        # In the order of their names, the rows would tell who is who.
        self.profiles = sorted(profiles, key=lambda each: self._pseudonyms.given[each.id])
        self._words = Words(self._pseudonyms, [*contents.games, *contents.assessments])
        self._tables = tables(contents.games, contents.measures)
        self.is_new_study = self._pseudonyms.is_new
        self.key: list[Who] = []
        self.rows = {table.file: 0 for table in self._tables}

    @property
    def codes(self) -> dict[str, str]:
        return dict(sorted(self._words.meanings.items()))

    def steps(self, folder: Path | None) -> Generator[None, None, None]:
        """One for each player. With no `folder`, it only makes the key. Closed early, it leaves
        nothing."""
        if folder is None:
            yield from (None for _ in self._players())
            return
        with _new_folder(folder) as draft:
            _append(draft / DICTIONARY, dictionary(self._tables))
            for table in self._tables:
                _append(draft / table.file, [[column.name for column in table.columns]])
            for files in self._players():
                for file, rows in files.items():
                    _append(draft / file, rows)
                yield

    def _players(self) -> Iterator[dict[str, list[list[object]]]]:
        for profile in self.profiles:
            given = self._pseudonyms.given[profile.id]
            who = Participant(self._store, profile, given, self._words, dates=self._dates)
            files = {
                table.file: [[c.cell(row) for c in table.columns] for row in table.rows(who)]
                for table in self._tables
            }
            for file, rows in files.items():
                self.rows[file] += len(rows)
            self.key.append(Who(who.profile.name, given[0], who.simulated))
            self.key.sort(key=lambda each: each.name.casefold())
            yield files


def require_unused(folder: Path) -> None:
    try:
        is_used = folder.exists() and (not folder.is_dir() or any(folder.iterdir()))
    except OSError as error:
        raise _unwritable(folder, error) from error
    if is_used:
        raise FlexbeatError(
            f"{folder} is there already, and is no empty folder. An export is never mixed with "
            "other files, so choose a new name."
        )


@contextmanager
def _new_folder(folder: Path) -> Iterator[Path]:
    """A hidden draft, which takes its place at the end. An empty folder that is there stays, as
    it may be a disk, or have been given its permissions with care."""
    require_unused(folder)
    is_there, moved = folder.is_dir(), list[Path]()
    draft = (folder if is_there else folder.parent) / f".{uuid.uuid4().hex}.partial"
    try:
        draft.mkdir(parents=True)
        yield draft
        if not is_there:
            draft.rename(folder)
        elif list(folder.iterdir()) != [draft]:
            raise FlexbeatError(f"Something else was put into {folder} meanwhile. Choose another.")
        else:
            moved.extend(file.rename(folder / file.name) for file in list(draft.iterdir()))
            moved.clear()
    except OSError as error:
        raise _unwritable(folder, error) from error
    finally:
        for file in moved:
            file.unlink()
        shutil.rmtree(draft, ignore_errors=True)


def _append(file: Path, rows: Iterable[Iterable[object]]) -> None:
    with file.open("a", encoding="utf-8", newline="") as opened:
        csv.writer(opened, lineterminator="\n").writerows(rows)


def _unwritable(folder: Path, error: OSError) -> FlexbeatError:
    return FlexbeatError(
        f"Cannot write {folder}: {error.strerror}. Nothing was exported. Choose a place that is "
        "writable and has room."
    )
