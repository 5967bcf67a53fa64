"""Finding levels: Flexbeat's own, and those that a therapist has added."""

from pathlib import Path

from calibration.profiles.history import Best
from calibration.storage.location import data_folder
from game.activities.rhythm.level_file import Level, LevelError, parse_level
from game.audio.score import song_names
from game.system.assets import ASSETS
from gestures.io.files import read_at_most
from gestures.io.text import decode

FIRST_LEVEL = "1"
TRIES_TO_PASS = 2  # without a star, so that nobody is ever stuck
_MAX_FILE_BYTES = 1_000_000


def added_levels_folder() -> Path:
    return data_folder() / "levels"


def built_in_ids() -> list[str]:
    return sorted((file.stem for file in (ASSETS / "levels").glob("*.txt")), key=int)


def reserved_ids() -> list[str]:
    return [*built_in_ids(), "cues"]


def added_files() -> list[Path]:
    files = (file for file in added_levels_folder().glob("[!.]*") if file.suffix.lower() == ".txt")
    return sorted(
        files, key=lambda file: (len(file.stem) if file.stem.isdecimal() else 99, file.stem)
    )


def load_level(level_id: str) -> Level:
    """By number, by the name of an added file, or by the path of any."""
    if level_id in built_in_ids():
        return _read(ASSETS / "levels" / f"{level_id}.txt")
    added = {file.stem: file for file in added_files()}
    if level_id in added or level_id.lower().endswith(".txt"):
        return load_added(added.get(level_id, Path(level_id)))
    raise LevelError(
        f"There is no level {level_id!r}. Choose from: {', '.join([*built_in_ids(), *added])}. "
        "Or choose a song from `flexbeat songs` or `flexbeat songs --built-in`."
    )


def load_added(file: Path) -> Level:
    if not file.stem.isprintable():
        raise LevelError(f"{file.name!a} has a name that cannot be shown. Rename it.")
    if file.stem in reserved_ids():
        raise LevelError(f"{file.name} has the name of one of Flexbeat's own levels. Rename it.")
    return _read(file)


def open_levels(bests: dict[str, Best], *, all_open: bool) -> list[str]:
    """The built-in levels that can be played: up to the first that is not passed."""
    ids = built_in_ids()
    # The day's plan goes on to the next level even after one that was not passed.
    furthest = max((count for count, each in enumerate(ids, start=1) if each in bests), default=0)
    for count, level_id in enumerate(ids, start=1):
        if count >= furthest and not (all_open or is_passed(bests.get(level_id))):
            return ids[:count]
    return ids


def is_passed(best: Best | None) -> bool:
    return best is not None and (best.stars > 0 or best.plays >= TRIES_TO_PASS)


def _read(file: Path) -> Level:
    too_large = f"{file.name} is too large to be a level. Save it as plain text."
    data = read_at_most(file, _MAX_FILE_BYTES, LevelError, too_large)
    return parse_level(decode(data), file.stem, song_names(), file.name)
