"""Where other projects keep their gesture names."""

import json
import re
from pathlib import Path, PureWindowsPath

from gestures.io.text import decode
from gestures.vocabulary import REST

MYO_READINGS_NAMES = {
    "0": REST,
    "1": "flexion",
    "2": "extension",
    "3": "radial",
    "4": "ulnar",
    "5": "pronation",
    "6": "supination",
    "7": "fist",
}
_LIBEMG_NAMES = {
    "no_motion": REST,
    "hand_close": "fist",
    "hand_open": "open",
    "wrist_flexion": "flexion",
    "wrist_extension": "extension",
}
LIBEMG_NOTES = ("metadata.json", "collection_details.json")
_LIBEMG_FILE = re.compile(r"R_\d+_C_(\d+)|C_(\d+)_R_\d+", re.IGNORECASE)
_COTE_NAMES = (REST, "radial", "flexion", "ulnar", "extension", "fist", "open")
_COTE_FILE = re.compile(r"classe_(\d+)\.dat", re.IGNORECASE)
_EMG_NN_NAMES = {"0": "rock", "1": "scissors", "2": "paper", "3": "ok"}
_KANOGA_FILE = re.compile(r"D\d+M(\d+)T\d+", re.IGNORECASE)
_TUM_FILE = re.compile(r"-(rock|paper|scissors)-\d+-emg$", re.IGNORECASE)
_TAP_FILE = re.compile(r"([A-Z]|WSpace|Shift)( ?(alt|new))? ?\d+[\w ]*, classified")
_PYOMYO_FILE = re.compile(r"vals(\d+)\.dat", re.IGNORECASE)


def numbered_label_names(path: Path, channels: int, labels: set[str]) -> dict[str, str]:
    """Names for the label numbers of a file with no header, where 0 is rest."""
    if path.suffix.lower() == ".txt" and channels == 8 and labels <= MYO_READINGS_NAMES.keys():
        return MYO_READINGS_NAMES
    return {"0": REST}


def packed_label_names(path: Path, labels: set[str]) -> dict[str, str]:
    """Rows of several samples are emg-nn's layout, which has no rest."""
    return _EMG_NN_NAMES if labels == {path.stem} else {}


def ninapro_label_names(path: Path, labels: set[str]) -> dict[str, str]:
    """Labels restart in each exercise, so movement 3 of exercise 2 is called `E2-3`."""
    # The file's own `exercise` field is wrong in DB5, so its name decides.
    exercise = re.search(r"(?<![A-Z])E\d", path.stem.upper())
    return {label: f"{exercise[0]}-{label}" for label in labels if exercise} | {"0": REST}


def is_int16(path: Path) -> bool:
    """Côté-Allard's files are bare 16-bit samples of 8 channels."""
    return bool(_COTE_FILE.fullmatch(path.name))


def is_pyomyo(path: Path) -> bool:
    """pyomyo's classifier keeps the Myo's envelope as bare unsigned 16-bit samples."""
    return bool(_PYOMYO_FILE.fullmatch(path.name))


def is_kanoga(path: Path) -> bool:
    """Kanoga's long-term set is a Myo's signal, but filtered, so its values do not show that."""
    return bool(_KANOGA_FILE.fullmatch(path.stem))


def tap_label(path: Path, channels: int, labels: set[str]) -> str | None:
    """The key of one of M202A's taps, from a file with no header. Its last column is one digit,
    which means another key from one batch to the next, so that holds no labels."""
    is_digits = all(label.isdecimal() and len(label) == 1 for label in labels)
    if not (is_digits and channels == 8 and path.suffix.lower() == ".txt"):
        return None
    if path.stem.startswith("taps_noise"):
        return REST
    if not (match := _TAP_FILE.fullmatch(path.stem)):
        return None
    folder = path.resolve().parent.name.split(" ")[0]
    key = folder if len(folder) == 1 or folder in ("WSpace", "Shift") else match[1]
    return "space" if key == "WSpace" else key.lower()


def whole_file_label(path: Path) -> str | None:
    """For the sets that keep one repetition a file, with the gesture in its name."""
    if match := _COTE_FILE.fullmatch(path.name):
        return _COTE_NAMES[int(match[1]) % len(_COTE_NAMES)]
    if match := _PYOMYO_FILE.fullmatch(path.name):
        return str(int(match[1]))
    if match := _KANOGA_FILE.fullmatch(path.stem):
        return MYO_READINGS_NAMES.get(str(int(match[1]) - 1), f"M{match[1]}")
    if match := _TUM_FILE.search(path.stem):
        return match[1].lower()
    return _libemg_label(path)


def _libemg_label(path: Path) -> str | None:
    """The label of a whole `R_<rep>_C_<class>` file: its name in LibEMG's notes, or its number."""
    match = _LIBEMG_FILE.search(path.stem)
    if match is None:
        return None
    number = int(match[1] or match[2])
    names = (_libemg_name(path, notes, number) for notes in LIBEMG_NOTES)
    name = next(filter(None, names), str(number))
    return _LIBEMG_NAMES.get(name.casefold().replace(" ", "_"), name)


def _libemg_name(path: Path, notes: str, number: int) -> str | None:
    try:
        entries = json.loads(decode((path.parent / notes).read_bytes()))
        return str(entries.get("class_map", {}).get(str(number), "")) or next(
            str(entry["class_name"])
            for key, entry in entries.items()
            if isinstance(entry, dict)
            and (entry.get("class_idx") == number or PureWindowsPath(key).name == path.name)
        )
    except (OSError, ValueError, LookupError, AttributeError, RecursionError, StopIteration):
        return None
