"""The recordings among the files and folders that a user names."""

import os
import re
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import TypeVar

from gestures.errors import NoRecordingError, RecordingError
from gestures.recordings.formats.label_files import is_label_file, label_file_of
from gestures.recordings.formats.motion import ENDING as MOTION_ENDING
from gestures.recordings.formats.wfdb_record import header_of, segments_of
from gestures.recordings.labels.from_names import words_in
from gestures.recordings.labels.layouts import is_pyomyo
from gestures.recordings.read import SUFFIXES

MAX_FILES, MAX_FOLDERS = 50_000, 10_000
_DEEPEST = 5
# macOS and Excel make the first two.
_NOT_RECORDINGS = re.compile(
    r"\.|~\$|__MACOSX|readme|licen[cs]e|(metadata|participants|records|sha\d+sums|requirements)\."
    r"|.*_(keys|ts)\.txt$|.*_(channels|electrodes|scans)\.tsv$|.*EventsAnnotation",
    re.IGNORECASE,
)
_OF_MOTION = {"imu", "gyro", "gyroscope", "acc", "accel", "accelerometer", "orientation", "quat"}


_Read = TypeVar("_Read")


def read_each(
    arguments: Sequence[str], read_file: Callable[[str], _Read], warn: Callable[[str], None]
) -> Iterator[_Read]:
    """A folder stands for the recordings directly in it or, if it has none, for those beneath it.

    Among several files, those that prove to be no recording are passed over with a warning.
    """
    given, count = set(map(Path, arguments)), 0
    passed: list[NoRecordingError] = []

    def read_all(names: Sequence[str]) -> Iterator[_Read]:
        nonlocal count
        for name in names:
            try:
                found = read_file(name)
            except NoRecordingError as error:
                if name in arguments or Path(name).stem.casefold() not in ("labels", "metadata"):
                    passed.append(error)
            else:
                count += 1
                yield found

    # A wildcard brings along whatever lies beside the recordings.
    kept = set(without_companions([path for path in given if not os.path.isdir(path)]))  # noqa: PTH112 - it raises nothing
    for argument in arguments:
        path, before = Path(argument), count
        if not os.path.isdir(path):  # noqa: PTH112 - likewise
            yield from read_all([argument] if path in kept or not path.exists() else [])
            continue
        yield from read_all([*map(str, recordings_in(path))])
        if count == before:
            yield from read_all([*map(str, recordings_beneath(path, warn))])
        elif unread := next(
            (f for f in folders_in(path) if f not in given and recordings_in(f)), None
        ):
            warn(f"Folders inside {argument}, such as {unread}, are not read. Name them too.")
        if count == before and not passed:
            raise RecordingError(
                f"The folder {argument} has no recordings ({', '.join(SUFFIXES)}). Name the files."
            )
    if not count:
        raise passed[0] if passed else RecordingError("Name at least one recording.")
    if passed:
        others = f" So are {len(passed) - 1} more that are no recordings." if passed[1:] else ""
        warn(f"{str(passed[0]).partition('. ')[0].rstrip('.')}. It is left out.{others}")


def recordings_in(folder: Path) -> list[Path]:
    """Those directly in it, as far as their names tell."""
    files = [each for each in _entries(folder) if each.suffix.lower() in SUFFIXES]
    _require_few(folder, len(files))
    files = [file for file in files if file.is_file() and not file.name.endswith(MOTION_ENDING)]
    # pyomyo makes an empty file for each class that is not in use.
    return without_companions([f for f in files if not is_pyomyo(f) or f.stat().st_size])


def folders_in(folder: Path) -> list[Path]:
    return [each for each in _entries(folder) if each.is_dir()]


def recordings_beneath(folder: Path, warn: Callable[[str], None]) -> list[Path]:
    """Those in the folders inside it."""
    found: list[Path] = []
    too_deep = ""
    for count, each in enumerate(_folders_beneath(folder, _DEEPEST + 1, {folder.resolve()}), 1):
        if len(each.relative_to(folder).parts) <= _DEEPEST:
            found += recordings_in(each)
        elif not too_deep:
            too_deep = (
                f"{each} lies more than the limit of {_DEEPEST} folders deep, so it is not read. "
                "Name a folder nearer to it."
            )
        _require_few(folder, len(found), count)
    if too_deep and not found:
        raise RecordingError(too_deep)
    if too_deep:
        warn(too_deep)
    return found


def _require_few(folder: Path, files: int, folders: int = 0) -> None:
    if files > MAX_FILES or folders > MAX_FOLDERS:
        raise RecordingError(
            f"{folder} holds more than the limit of {MAX_FILES} files or {MAX_FOLDERS} folders. "
            "Name a folder inside it, or move some of the files."
        )


def without_companions(files: list[Path]) -> list[Path]:
    """Without the files that only go with another one here: labels, motion, or parts of WFDB."""
    given = set(files)
    able = [file for file in files if is_label_file(file)]
    labels = {
        label_file_of(file, [each for each in able if each.parent == file.parent])
        for file in (given.difference(able) if able else ())
    }
    segments = {part for file in files if header_of(file) == file for part in segments_of(file)}
    has_emg = any("emg" in file.name.casefold() for file in files)
    return [
        file
        for file in files
        if file not in labels
        and header_of(file) not in segments
        and not (file.name.endswith(("_keys.txt", "_ts.txt")) and len(files) > 1)
        and not (file.name.endswith(MOTION_ENDING) and len(files) > 1)
        and not (has_emg and _is_named_motion(file))
        and not ((header := header_of(file)) and header != file and header in given)
    ]


def _is_named_motion(file: Path) -> bool:
    return "emg" not in file.name.casefold() and bool(_OF_MOTION & set(words_in(file.stem)))


def _is_named_otherwise(file: Path) -> bool:
    """Whether its name says that it is no recording, as `README.txt` does."""
    return bool(_NOT_RECORDINGS.match(file.name))


def _entries(folder: Path) -> list[Path]:
    try:
        return sorted(each for each in folder.iterdir() if not _is_named_otherwise(each))
    except OSError as error:
        raise RecordingError(f"Cannot read {folder}: {error.strerror}. Check the path.") from error


def _folders_beneath(folder: Path, depth: int, seen: set[Path]) -> Iterator[Path]:
    for each in folders_in(folder) if depth else []:
        if (real := each.resolve()) not in seen:  # a link can lead back
            seen.add(real)
            yield each
            yield from _folders_beneath(each, depth - 1, seen)
