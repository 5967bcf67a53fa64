"""Asking a maker's library about a board. None of this uses the network or the radio."""

import re
from dataclasses import dataclass
from importlib import import_module
from typing import Any

from gestures.errors import SourceError
from gestures.libraries import needs_extra
from gestures.sources.boards.catalogue import BOARDS, BRAINFLOW

_TITLES = {"brainflow": "BrainFlow", "mindrove": "MindRove"}
_OTHER_NAMES = {"gforce": "gforce_pro", "playback": "playback_file", "wifi": "mindrove_wifi"}


@dataclass(frozen=True)
class Description:
    """`rows` are those of the library's data that hold EMG."""

    rows: list[int]
    rate: float


def board_shim(library: str) -> Any:
    """The library's main module, with its native part loaded and its log silenced."""
    title = _TITLES[library]
    try:
        module = import_module(f"{library}.board_shim")
    except ImportError as error:
        raise SourceError(needs_extra("This sensor", title)) from error
    try:
        module.BoardShim.disable_board_logger()
    except OSError as error:
        raise SourceError(
            f"{title}'s library does not load on this computer ({str(error)[-120:]}). "
            "Its makers may not build it for this processor. Use another computer or sensor."
        ) from error
    return module


def input_params(library: str) -> Any:
    return getattr(board_shim(library), f"{_TITLES[library]}InputParams")()


def board_id(library: str, given: str) -> tuple[str, int]:
    """Its name and number, from either, in any letter case."""
    known = {
        each.name.lower().replace("_board", ""): int(each) for each in board_shim(library).BoardIds
    }
    del known["no"]
    wanted = re.sub(r"[\W_]|board$", "", given.lower())
    wanted = _OTHER_NAMES.get(wanted, wanted).replace("_", "")
    for name, number in known.items():
        is_number = re.fullmatch(r"-?\d+", given)
        if given == str(number) if is_number else wanted == name.replace("_", ""):
            return name, number
    usual = [each.name for each in BOARDS if each.library == library]
    advice = f"Use one of: {', '.join(usual)}, synthetic."
    if library == BRAINFLOW:
        advice = f"Use one of: {', '.join(usual)}, synthetic, or another of BrainFlow's names."
    raise SourceError(f"{_TITLES[library]} has no board {given!r}. {advice}")


def describe(library: str, name: str, number: int) -> Description:
    found = board_shim(library).BoardShim.get_board_descr(number)
    if not found.get("emg_channels"):
        raise SourceError(f"The board {name} has no muscle channels. Choose one that measures EMG.")
    return Description(list(found["emg_channels"]), float(found["sampling_rate"]))
