"""Learning from practice: a lesson's lines label its signal, where the typist followed them."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, pairwise

import numpy as np
from rapidfuzz.distance import Levenshtein

from gestures.errors import ModelError
from gestures.recordings.keys import ALPHABET, BACKSPACE, Keystroke, spans_of, typed
from gestures.recordings.recording import Recording
from gestures.typing.armin.fitting import extend_armin
from gestures.typing.ctc.fitting import fit_ctc
from gestures.typing.ctc.shape import CtcSettings
from gestures.typing.error_model import accuracy
from gestures.typing.model import TypingModel
from gestures.typing.placement import in_one_wearing, turned_back
from gestures.typing.training import decoded_pairs, delay_of

HELD_OUT_EVERY = 3
FEWEST_KEYS = 10  # trusted ones to learn from; and half as many to test on
LEAST_FOLLOWED = 0.6  # of a line's characters
_PLAUSIBLE = 0.01  # the chance from which the model is known to take one key for the other
_REPLAYED = 2  # taught keys for each practised one, so that nothing is forgotten
_MOST_FORGOTTEN = 0.02
_FLAT_SHARE = 0.05
_FINE_TUNING = CtcSettings(epochs=40, minutes=1)


@dataclass(frozen=True)
class PracticeResult:
    """`keys` is how many were trusted. The accuracies, from 0 to 1, are of the old and the new
    model on the held-out lines; None if there were too few to tell."""

    keys: int
    before: float | None = None
    after: float | None = None


def learn_from_practice(
    model: TypingModel,
    lines: Sequence[tuple[str, Recording]],
    taught: Sequence[Recording],
    progress: Callable[[float], None] = lambda share: None,
) -> tuple[TypingModel | None, PracticeResult]:
    """A new model, if it is no worse on lines that it did not learn from.

    Each line has the text that was asked for, and the signal while it was shown. `taught` is what
    the model was trained on.
    """
    _require_sound_electrodes([signal for _, signal in lines], taught[-1])
    if not model.delay:  # format 1 did not measure it
        model = replace(model, delay=delay_of(replace(model, placements=()), taught))
    read = [(text, signal, model.keystrokes(signal)) for text, signal in lines]
    read = [line for line in read if accuracy([(line[0], _text(line[2]))]) >= LEAST_FOLLOWED]
    held_out = read[1::HELD_OUT_EVERY]
    practised = [line for number, line in enumerate(read) if number % HELD_OUT_EVERY != 1]
    slips = Counter(
        (wanted, found.key) for text, _, keys in read for found, wanted in _paired(text, keys)
    )
    pieces = [piece for line in practised for piece in _trusted(model, *line, slips)]
    count = sum(len(piece.spans) for piece in pieces)
    if count < FEWEST_KEYS or sum(len(text) for text, *_ in held_out) < FEWEST_KEYS // 2:
        return None, PracticeResult(count)
    pieces = [turned_back(piece, model.placements) for piece in pieces]
    replayed, _, _ = in_one_wearing(_some_of(taught, _REPLAYED * count), model.patterns)
    if model.method == "armin":
        arrays = extend_armin(model, pieces)
    else:
        arrays = fit_ctc([*replayed, *pieces], _FINE_TUNING, model, None, progress)
    candidate = replace(model, arrays=arrays)
    before, after = (
        accuracy([(text, _text(each.keystrokes(signal))) for text, signal, _ in held_out])
        for each in (model, candidate)
    )
    knew, knows = (
        accuracy(decoded_pairs(replace(each, placements=()), replayed))
        for each in (model, candidate)
    )
    is_kept = after >= before and knows >= knew - _MOST_FORGOTTEN
    return (candidate if is_kept else None), PracticeResult(count, before, after)


def _require_sound_electrodes(signals: Sequence[Recording], taught: Recording) -> None:
    """Learning from a failed electrode would spoil the model for when it works."""

    def flat(recording: Recording) -> int:
        swings = np.abs(np.diff(recording.samples, axis=0)).sum(axis=0)
        return int((swings < _FLAT_SHARE * np.median(swings)).sum())

    if any(flat(signal) > flat(taught) for signal in signals):
        raise ModelError("An electrode had no signal. See that each one touches the skin.")


def _text(keys: Sequence[Keystroke]) -> str:
    return typed(key for _, key in keys).rstrip(" ")


def _paired(text: str, keys: Sequence[Keystroke]) -> list[tuple[Keystroke, str]]:
    """Each decoded key, and the one that was wanted then. That is empty for an extra key, and for
    those beside a missing one, which may hold part of its signal."""
    wanted = [""] * len(keys)
    blocks = Levenshtein.opcodes(text, "".join(key for _, key in keys))
    for block in (each for each in blocks if each.tag in ("equal", "replace")):
        wanted[block.dest_start : block.dest_end] = text[block.src_start : block.src_end]
    for block in (each for each in blocks if each.tag == "delete"):
        for i in range(max(0, block.dest_start - 1), min(len(keys), block.dest_start + 1)):
            wanted[i] = ""
    for i in (i for i, (_, key) in enumerate(keys) if key == BACKSPACE):
        wanted[max(0, i - 1)] = wanted[i] = ""  # the typist may really have slipped
    return list(zip(keys, wanted, strict=True))


def _trusted(
    model: TypingModel,
    text: str,
    signal: Recording,
    keys: list[Keystroke],
    slips: Counter[tuple[str, str]],
) -> list[Recording]:
    """The stretches in which every key is trusted, model-labelled with the wanted keys.

    A wrong key counts as the wanted one only if it looks like the model's mistake and not the
    typist's: the model is known to make it, or it came again.
    """

    def is_trusted(number: int) -> bool:
        (_, key), wanted = pairs[number]
        if not wanted or wanted not in model.keys:
            return False
        chance = model.error_model.outcomes[ALPHABET.index(wanted), ALPHABET.index(key)]
        return bool(key == wanted or chance >= _PLAUSIBLE or slips[wanted, key] > 1)

    pairs, pieces = _paired(text, keys), []
    downs = [max(0, sample - round(model.delay * model.rate)) for sample, _ in keys]
    edges = [0, *((a + b) // 2 for a, b in pairwise(downs)), len(signal)]
    presses = [(down, wanted) for down, (_, wanted) in zip(downs, pairs, strict=True) if wanted]
    labelled = signal.with_spans(spans_of(presses, len(signal)))
    for is_kept, run in groupby(range(len(pairs)), is_trusted):
        if is_kept and len(numbers := list(run)) >= 2:
            pieces.append(labelled.cut(edges[numbers[0]], edges[numbers[-1] + 1]))
    return pieces


def _some_of(taught: Sequence[Recording], keys: int) -> list[Recording]:
    """About so many keys, from all through the teaching."""
    total = sum(len(each.spans) for each in taught)
    return list(taught[:: max(1, total // max(1, keys))])
