"""The real taps as streams: as they are, with the band turned, as words, and in practice."""

import time
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np
from rapidfuzz.distance import Levenshtein

from benchmarks.tables import SEEN, table
from benchmarks.typing.taps import Tap, in_order, spelling, spliced, split_taps
from game.typing.lessons import checking_line, words
from gestures.recordings.keys import keystrokes_of, typed
from gestures.recordings.recording import Recording
from gestures.typing.correction import corrected
from gestures.typing.error_model import Pair, accuracy
from gestures.typing.learning import learn_from_practice
from gestures.typing.model import TypingModel
from gestures.typing.training import decoded_pairs, train_typing

METHODS = {"ctc": "ctc:minutes=4", "armin": "armin"}
PAPERS = {"ctc:paper": "ctc:paper,minutes=4", "armin:paper": "armin:paper"}
_ORDERS = range(1, 6)  # of the test taps, each with its own noise
_WORDS, _LESSONS, _LINES, _LINE_WORDS = 300, 6, 4, 5
_LITTLE_TAUGHT = 0.25


@cache
def trained(data: Path, method: str) -> tuple[TypingModel, float]:
    """And the minutes that it took."""
    taught, began = spliced(data, split_taps(data)[0], for_test=False), time.monotonic()
    return train_typing([taught], method), (time.monotonic() - began) / 60


def streams(data: Path) -> str:
    tests, rows = _tests(data, split_taps(data)[1]), []
    for title, method in (METHODS | PAPERS).items():
        model, minutes = trained(data, method)
        pairs = decoded_pairs(model, tests)
        figures = (_percent(decoded_pairs(model, tests[:1])), _percent(pairs), *_errors(pairs))
        name = f"`{title}` {SEEN}" if method == "armin" else f"`{title}`"
        rows.append([name, *(f"{each:.1f}" for each in (*figures, minutes))])
    header = ["", "Characters, %", "... in five orders", "Missed", "Extra", "Wrong", "Minutes"]
    return table(header, rows)


def turned(data: Path) -> str:
    """Each order has its own check of eight home-row taps, which are left out of its test."""
    test, rows = split_taps(data)[1], []
    for title, method in METHODS.items():
        model, frozen, followed = trained(data, method)[0], [], []
        for turn in range(4):
            before, after = list[Pair](), list[Pair]()
            for seed in _ORDERS:
                check = spelling(test, checking_line("asdf"), np.random.default_rng(seed))
                others = [tap for tap in test if all(tap is not each for each in check)]
                stream = _rolled(spliced(data, others, for_test=True, seed=seed), turn)
                taps = _rolled(in_order(data, check, for_test=True, seed=seed), turn)
                before += decoded_pairs(model, [stream])
                after += decoded_pairs(model.aligned(taps), [stream])
            frozen.append(f"{_percent(before):.1f}")
            followed.append(f"{_percent(after):.1f}")
        rows += [[f"`{title}`, no check", *frozen], [f"`{title}`, after the check", *followed]]
    return table(["Characters, %", "Not turned", "1 electrode", "2", "3"], rows)


def english(data: Path) -> str:
    test, rng, rows = split_taps(data)[1], np.random.default_rng(0), []
    text = _words_of(test, _WORDS, rng)
    stream = in_order(data, spelling(test, text, rng), for_test=True)
    model = trained(data, METHODS["ctc"])[0]
    for language in (False, True):
        read = typed(key for _, key in model.keystrokes(stream, language=language))
        figures = [
            _percent([(text, read)]),
            *(
                100 - 100 * Levenshtein.distance(text.split(), each.split()) / _WORDS
                for each in (read, corrected(read, model.error_model))
            ),
        ]
        title = "With the language model" if language else "Without it"
        rows.append([title, *(f"{each:.1f}" for each in figures)])
    return table(["`ctc`", "Characters, %", "Words, %", "... after correction"], rows)


def practice(data: Path) -> str:
    """The start of each batch is taught, and lessons are spelt from the taps that follow it."""
    little, later = split_taps(data, _LITTLE_TAUGHT, 0.7)
    taught, tests, rows = (
        spliced(data, little, for_test=False),
        _tests(data, split_taps(data)[1]),
        [],
    )
    for title, method in METHODS.items():
        model, rng, kept = train_typing([taught], method), np.random.default_rng(0), 0
        before = _percent(decoded_pairs(model, tests))
        for lesson in range(_LESSONS):
            texts = [_words_of(later, _LINE_WORDS, rng) for _ in range(_LINES)]
            lines = [
                (text, in_order(data, spelling(later, text, rng), for_test=False, seed=seed))
                for seed, text in enumerate(texts, start=_LINES * lesson)
            ]
            unlabelled = [(text, line.with_spans(())) for text, line in lines]
            better, _ = learn_from_practice(model, unlabelled, [taught])
            model, kept = better or model, kept + (better is not None)
        after = _percent(decoded_pairs(model, tests))
        rows.append([f"`{title}`", f"{before:.1f}", f"{after:.1f}", f"{kept} of {_LESSONS}"])
    header = [f"{len(keystrokes_of(taught))} taps taught", "Characters, %", "... after practice"]
    return table([*header, "Lessons learnt from"], rows)


def _tests(data: Path, taps: Sequence[Tap]) -> list[Recording]:
    return [spliced(data, taps, for_test=True, seed=seed) for seed in _ORDERS]


def _words_of(taps: Sequence[Tap], count: int, rng: np.random.Generator) -> str:
    """Drawn evenly from those of the lessons' words that these keys can spell."""
    keys = {key for key, _ in taps} - {"z"}  # that is really Shift
    return " ".join(rng.choice([word for word in words() if set(word) <= keys], count))


def _rolled(recording: Recording, electrodes: int) -> Recording:
    return replace(recording, samples=np.roll(recording.samples, electrodes, axis=1))


def _percent(pairs: Sequence[Pair]) -> float:
    return 100 * accuracy(pairs)


def _errors(pairs: Sequence[Pair]) -> list[float]:
    """Missed, extra and wrong, per 100 taps."""
    edits = Counter(edit.tag for pair in pairs for edit in Levenshtein.editops(*pair))
    taps = sum(len(truth) for truth, _ in pairs)
    return [100 * edits[tag] / taps for tag in ("delete", "insert", "replace")]
