"""Where other projects keep their gesture names."""

import json
import re
from pathlib import Path, PureWindowsPath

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
_LIBEMG_FILE = re.compile(r"R_\d+_C_(\d+)|C_(\d+)_R_\d+", re.IGNORECASE)


def numbered_label_names(path: Path, channels: int, labels: set[str]) -> dict[str, str]:
    """Names for the label numbers of a file with no header, where 0 is rest."""
    if path.suffix.lower() == ".txt" and channels == 8 and labels <= MYO_READINGS_NAMES.keys():
        return MYO_READINGS_NAMES
    return {"0": REST}


def libemg_label(path: Path) -> str | None:
    """The label of a whole `R_<rep>_C_<class>` file: its name in metadata.json, or its number."""
    match = _LIBEMG_FILE.search(path.stem)
    if match is None:
        return None
    class_number = int(match[1] or match[2])
    try:
        metadata = json.loads((path.parent / "metadata.json").read_bytes())
        name = next(
            str(entry["class_name"])
            for key, entry in metadata.items()
            if isinstance(entry, dict)
            and (entry.get("class_idx") == class_number or PureWindowsPath(key).name == path.name)
        )
    except (OSError, ValueError, KeyError, AttributeError, StopIteration):
        return str(class_number)
    return _LIBEMG_NAMES.get(name.casefold().replace(" ", "_"), name)
