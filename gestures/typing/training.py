"""Typing recordings in, a model out, with its accuracy on typing that it did not learn from."""

import os
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

from rapidfuzz.distance import Levenshtein

from gestures.errors import ModelError
from gestures.options import parse_options
from gestures.recordings.compatibility import require_alike
from gestures.recordings.keys import ALPHABET, keystrokes_of
from gestures.recordings.recording import Recording
from gestures.typing.armin.fitting import ArmInSettings, fit_armin
from gestures.typing.ctc.fitting import fit_ctc
from gestures.typing.ctc.shape import CtcSettings
from gestures.typing.error_model import ErrorModel, Pair, accuracy
from gestures.typing.model import TypingModel

HELD_OUT_SHARE = 0.1
FEWEST_KEYS = 20
_FEWEST_HELD_OUT = 8
_SETTINGS = {"ctc": CtcSettings, "armin": ArmInSettings}
_PAIR_KEYS = 60
_LONGEST_LINE = 100


def settings_of(method: str) -> CtcSettings | ArmInSettings:
    name = method.partition(":")[0]
    if name not in _SETTINGS:
        raise ModelError(f"There is no method {name!r}. Choose from: {', '.join(_SETTINGS)}.")
    return parse_options(method, _SETTINGS[name])


def train_typing(
    recordings: Sequence[Recording],
    method: str = "ctc",
    *,
    earlier: TypingModel | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    progress: Callable[[float], None] = lambda share: None,
) -> TypingModel:
    """A tenth of the typing is held out, for the accuracy and the confusions.

    `earlier` is a CTC model to go on from. An interrupted training resumes from its `checkpoint`
    file, which is removed at the end.
    """
    recordings = with_keys(recordings)
    taught, held_out = _held_out(recordings)
    if sum(len(keystrokes_of(part)) for part in held_out) < _FEWEST_HELD_OUT:
        return fit(recordings, method, earlier, checkpoint, progress)
    model = fit(taught, method, earlier, checkpoint, progress)
    pairs = decoded_pairs(model, held_out)
    if model.method == "armin":  # quick enough to learn again, from everything
        model = fit(recordings, method)
    return replace(
        model, error_model=ErrorModel.estimate(pairs), accuracy=max(0.0, accuracy(pairs))
    )


def _held_out(recordings: list[Recording]) -> tuple[list[Recording], list[Recording]]:
    """Single lines are held out whole, because they all end in the same keys."""
    if len(recordings) > 1 and max(len(each.spans) for each in recordings) < _LONGEST_LINE:
        held_out = recordings[1 :: round(1 / HELD_OUT_SHARE)]
        return [each for each in recordings if each not in held_out], held_out
    parts = [split_by_keys(recording, 1 - HELD_OUT_SHARE, 1) for recording in recordings]
    return [piece for rest, _ in parts for piece in rest], [part for _, part in parts]


def with_keys(recordings: Sequence[Recording]) -> list[Recording]:
    """Those that have keys."""
    require_alike(recordings)
    if recordings[0].is_envelope:
        raise ModelError(f"{recordings[0].name} is an envelope. Typing needs raw signal.")
    count = sum(len(keystrokes_of(recording)) for recording in recordings)
    if count < FEWEST_KEYS:
        raise ModelError(
            f"There are {count} keystrokes, and training needs at least {FEWEST_KEYS}. A typing "
            "recording has a `key` column, with the character on the sample of each key-down."
        )
    return [recording for recording in recordings if keystrokes_of(recording)]


def fit(
    recordings: Sequence[Recording],
    method: str,
    earlier: TypingModel | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    progress: Callable[[float], None] = lambda share: None,
) -> TypingModel:
    settings, first = settings_of(method), recordings[0]
    taught = {key for recording in recordings for _, key in keystrokes_of(recording)}
    if earlier is not None:
        if (earlier.method, type(settings)) != ("ctc", CtcSettings):
            raise ModelError("Only a CTC model can be fine-tuned. Train ArmIn on all the files.")
        earlier.require_signal(first.channels, first.rate, first.name)
        taught |= set(earlier.keys)
    if isinstance(settings, CtcSettings):
        file = None if checkpoint is None else Path(checkpoint)
        arrays = fit_ctc(recordings, settings, earlier, file, progress)
        if file is not None:
            file.unlink(missing_ok=True)
    else:
        arrays = fit_armin(recordings, settings)
    keys = "".join(key for key in ALPHABET if key in taught)
    name = method.partition(":")[0]
    return TypingModel(name, first.channels, first.rate, keys, arrays, ErrorModel.usual())


def split_by_keys(
    recording: Recording, start: float, stop: float
) -> tuple[list[Recording], Recording]:
    """What lies outside these shares of the recording's keys, and what lies inside them."""
    times = [sample for sample, _ in keystrokes_of(recording)]
    borders = [0, *((2 * after + before) // 3 for before, after in pairwise(times)), len(recording)]
    first, last = (borders[round(share * len(times))] for share in (start, stop))
    outside = (recording.cut(0, first), recording.cut(last))
    return [part for part in outside if part.spans], recording.cut(first, last)


def decoded_pairs(model: TypingModel, recordings: Sequence[Recording]) -> list[Pair]:
    """Keys as typed and as decoded, backspaces and all, in pieces short enough to align."""

    pairs = []
    for recording in recordings:
        truth = "".join(key for _, key in keystrokes_of(recording))
        decoded = "".join(key for _, key in model.keystrokes(recording)) if truth else ""
        cuts = [(0, 0)]
        for block in Levenshtein.opcodes(truth, decoded):
            for step in range(block.src_end - block.src_start if block.tag == "equal" else 0):
                if block.src_start + step - cuts[-1][0] >= _PAIR_KEYS:
                    cuts.append((block.src_start + step, block.dest_start + step))
        cuts.append((len(truth), len(decoded)))
        pairs += [(truth[a:c], decoded[b:d]) for (a, b), (c, d) in pairwise(cuts)]
    return pairs
