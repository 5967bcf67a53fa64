"""Typing recordings in, a model out, with its accuracy on typing that it did not learn from."""

import os
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import numpy as np
from rapidfuzz.distance import Levenshtein

from gestures.errors import ModelError
from gestures.options import parse_options
from gestures.recordings.compatibility import require_alike, require_known_rate
from gestures.recordings.keys import ALPHABET, keystrokes_of
from gestures.recordings.recording import Recording
from gestures.typing.armin.fitting import ArmInSettings, fit_armin
from gestures.typing.ctc.fitting import fit_ctc
from gestures.typing.ctc.shape import CtcSettings
from gestures.typing.error_model import ErrorModel, Pair, accuracy
from gestures.typing.model import TypingModel
from gestures.typing.placement import in_one_wearing

HELD_OUT_SHARE = 0.1
FEWEST_KEYS = 20
_FEWEST_HELD_OUT = 8
_SETTINGS = {"ctc": CtcSettings, "armin": ArmInSettings}
_PAIR_KEYS, _CHECKED_KEYS = 60, 12
_LONGEST_LINE = 100
_TIMED_SECONDS, _TIMED_KEYS = 40.0, 25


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
    pairs = [pair for part in held_out for pair in decoded_pairs(_worn_as(model, part), [part])]
    if model.method == "armin":  # quick enough to learn again, from everything
        model = fit(recordings, method)
    return replace(
        model, error_model=ErrorModel.estimate(pairs), accuracy=max(0.0, accuracy(pairs))
    )


def _worn_as(model: TypingModel, recording: Recording) -> TypingModel:
    """As after a band check, from the recording's first keys."""
    times = [sample for sample, _ in keystrokes_of(recording)]
    with suppress(ModelError):  # it has too few
        return model.aligned(
            recording.cut(0, times[_CHECKED_KEYS] if times[_CHECKED_KEYS:] else None)
        )
    return model


def _held_out(recordings: list[Recording]) -> tuple[list[Recording], list[Recording]]:
    """Single lines are held out whole, because they all end in the same keys."""
    if len(recordings) > 1 and max(len(each.spans) for each in recordings) < _LONGEST_LINE:
        held_out = recordings[1 :: round(1 / HELD_OUT_SHARE)]
        return [each for each in recordings if each not in held_out], held_out
    parts = [split_by_keys(recording, 1 - HELD_OUT_SHARE, 1) for recording in recordings]
    return [piece for rest, _ in parts for piece in rest], [part for _, part in parts]


def with_keys(recordings: Sequence[Recording]) -> list[Recording]:
    """Those that have keys."""
    require_known_rate(recordings)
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
        earlier.require_unit(first)
        taught |= set(earlier.keys)
    known = earlier.patterns if earlier else None
    recordings, patterns, placements = in_one_wearing(recordings, known)
    if isinstance(settings, CtcSettings):
        file = None if checkpoint is None else Path(checkpoint)
        arrays = fit_ctc(recordings, settings, earlier, file, progress)
        if file is not None:
            file.unlink(missing_ok=True)
    else:
        arrays = fit_armin(recordings, settings)
    keys = "".join(key for key in ALPHABET if key in taught)
    name = method.partition(":")[0]
    model = TypingModel(name, first.channels, first.rate, keys, arrays, ErrorModel.usual())
    return replace(
        model, patterns=patterns, placements=placements, delay=delay_of(model, recordings)
    )


def delay_of(model: TypingModel, recordings: Sequence[Recording]) -> float:
    """The median seconds from a key going down to its keystroke, over the first keys."""
    delays: list[int] = []
    for recording in recordings:
        start = recording.cut(0, round(_TIMED_SECONDS * recording.rate))
        truth, found = keystrokes_of(start), model.keystrokes(start)
        for block in Levenshtein.opcodes(*([key for _, key in each] for each in (truth, found))):
            steps = range(block.src_end - block.src_start if block.tag == "equal" else 0)
            delays += [
                found[block.dest_start + i][0] - truth[block.src_start + i][0] for i in steps
            ]
        if len(delays) >= _TIMED_KEYS:
            break
    return float(np.clip(np.median(delays or [0]) / model.rate, -1, 2))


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
