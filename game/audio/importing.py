"""Adding song files in a child process, so that the window stays alive whatever happens."""

import os
import threading
from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from game.audio.library import OwnSong, SongError, SongLibrary, plain_title
from gestures.io.children import Child, GoneError, Message, RefusalError
from gestures.libraries import is_installed, lack_of

_SUFFIXES = (
    ".aac",
    ".aif",
    ".aifc",
    ".aiff",
    ".flac",
    ".m4a",
    ".m4p",  # so that people are told why it cannot be played
    ".mp3",
    ".oga",
    ".ogg",
    ".opus",
    ".wav",
    ".weba",
    ".webm",
    ".wma",
)
MOST_IN_A_FOLDER = 200
_MOST_SEARCHED = 5000  # folders


class AddSong(Message, frozen=True):
    """The worker's job. It answers with the song's id."""

    file: Path
    library: Path


@dataclass(frozen=True)
class ImportOutcome:
    """Either the song, or why the file was not added."""

    song: OwnSong | None = None
    problem: str = ""


class SongImporter:
    """Works through its files on a thread. `results` grows, and can be cleared when it is idle."""

    def __init__(self, library: SongLibrary) -> None:
        self.library = library
        self.results: list[ImportOutcome] = []
        self.current = ""
        """The name of the file in hand."""
        self.progress = 0.0
        self._waiting: deque[Path] = deque()
        self._lock = threading.Lock()
        self._thread: threading.Thread | None = None
        self._worker: Child | None = None
        self._cancelled = False

    @property
    def busy(self) -> bool:
        return self._thread is not None

    @property
    def waiting(self) -> int:
        return len(self._waiting)

    def add(self, paths: Iterable[Path]) -> None:
        """Files, or folders to search."""
        with self._lock:
            self._waiting.extend(paths)
            if self._thread is None:
                self._cancelled, self.progress = False, 0.0
                self._thread = threading.Thread(target=self._work, daemon=True)
                self._thread.start()

    def wait(self, seconds: float | None = None) -> None:
        if thread := self._thread:
            thread.join(seconds)

    def cancel(self) -> None:
        """Songs that are finished stay. Safe to call at any time."""
        with self._lock:
            self._cancelled = True
            self._waiting.clear()
            if self._worker is not None:
                self._worker.kill()
        self.wait()

    def _work(self) -> None:
        while path := self._next():
            self.current, self.progress = plain_title(path.name or str(path)), 0.0
            try:
                if os.path.isdir(path):  # noqa: PTH112 - it raises nothing
                    self._search(path)
                else:
                    self.results.append(ImportOutcome(self._analyse(path)))
            except (SongError, RefusalError) as error:
                if not self._cancelled:
                    self.results.append(ImportOutcome(problem=f"{self.current} {error}"))

    def _next(self) -> Path | None:
        with self._lock:
            if self._waiting:
                return self._waiting.popleft()
            self._end_worker()
            self._thread = None
            return None

    def _search(self, folder: Path) -> None:
        files = [
            file for file, _ in zip(_songs_in(folder), range(MOST_IN_A_FOLDER + 1), strict=False)
        ]
        if not files:
            raise SongError("has no music files in it. Choose another folder.")
        if len(files) > MOST_IN_A_FOLDER:
            raise SongError(f"has over {MOST_IN_A_FOLDER} songs. Choose a folder inside it.")
        with self._lock:
            self._waiting.extendleft([] if self._cancelled else reversed(files))

    def _analyse(self, file: Path) -> OwnSong:
        if not os.path.isfile(file):  # noqa: PTH113 - it raises nothing
            raise SongError("is not there. Check its name and its folder.")
        if not is_installed("av"):
            raise SongError(f"was not added. {lack_of('av')}")
        try:
            with self._lock:
                if self._cancelled:
                    raise GoneError
                worker = self._worker = self._worker or _start_worker()
            identity = worker.ask(AddSong(file, self.library.folder), str, self._set_progress)
        except (GoneError, OSError) as error:
            with self._lock:
                self._end_worker()
            raise SongError(
                "could not be analysed. It may be damaged, or memory may be short. Try it again."
            ) from error
        return self.library.load(identity)

    def _set_progress(self, share: float) -> None:
        self.progress = share

    def _end_worker(self) -> None:
        if self._worker is not None:
            self._worker.close()
            self._worker = None


def is_music(path: Path) -> bool:
    """By its name. A folder may hold music too."""
    return path.suffix.lower() in _SUFFIXES


def _songs_in(folder: Path) -> Iterator[Path]:
    for (parent, folders, files), _ in zip(os.walk(folder), range(_MOST_SEARCHED), strict=False):
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        paths = (Path(parent, name) for name in sorted(files) if not name.startswith("."))
        yield from filter(is_music, paths)


def _start_worker() -> Child:
    return Child("game.audio.analysis.worker", {"OPENBLAS_NUM_THREADS": "1"})  # a core for the game
