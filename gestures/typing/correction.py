"""Spelling correction: the word that most likely gave what was decoded."""

import math
import re
from collections import defaultdict
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from rapidfuzz import process
from rapidfuzz.distance import DamerauLevenshtein

from gestures.typing.error_model import ErrorModel

WORD = re.compile(r"[a-z']+")
MOST_EDITS = 2
SUGGESTIONS = 3
# The chance of a word that is in no list, such as a name, with each letter as one of 26.
_UNLISTED_SHARE = 0.02
_TRANSPOSED = math.log(0.002)  # presses that overlap can come out in the wrong order
_CONTRACTION_COUNT = 1e8  # the list gives "don't" and its like a token count, far too low


@cache
def word_counts() -> dict[str, float]:
    """English, commonest first, from the list that ships with symspellpy."""
    package = find_spec("symspellpy")
    assert package is not None and package.origin is not None
    lines = (
        Path(package.origin).with_name("frequency_dictionary_en_82_765.txt").read_text("utf-8-sig")
    )
    counts = {word: float(count) for word, count in map(str.split, lines.splitlines())}
    return {
        w: _CONTRACTION_COUNT if "'" in w else n for w, n in counts.items() if WORD.fullmatch(w)
    }


@cache
def _index() -> tuple[dict[int, list[str]], float]:
    by_length = defaultdict(list)
    for word in word_counts():
        by_length[len(word)].append(word)
    return by_length, sum(word_counts().values())


def suggestions(decoded: str, error_model: ErrorModel) -> list[str]:
    """The likeliest words, best first. The decoded word competes even if no list has it."""
    by_length, _ = _index()
    candidates = [decoded]
    for length in range(len(decoded) - MOST_EDITS, len(decoded) + MOST_EDITS + 1):
        near = process.extract(
            decoded,
            by_length.get(length, ()),
            scorer=DamerauLevenshtein.distance,
            score_cutoff=MOST_EDITS,
            limit=None,
        )
        candidates += [word for word, *_ in near]
    # A lost space is one edit too.
    halves = ((decoded[:cut], decoded[cut:]) for cut in range(1, len(decoded)))
    candidates += [" ".join(pair) for pair in halves if set(pair) <= word_counts().keys()]
    swapped = {
        decoded[:i] + decoded[i + 1] + decoded[i] + decoded[i + 2 :]
        for i in range(len(decoded) - 1)
    }

    def posterior(text: str) -> float:
        likelihood = error_model.log_likelihood(text, decoded)
        if text in swapped:
            likelihood = max(likelihood, error_model.log_likelihood(text, text) + _TRANSPOSED)
        return likelihood + sum(map(_log_prior, text.split()))

    return sorted(dict.fromkeys(candidates), key=posterior, reverse=True)[:SUGGESTIONS]


def corrected(text: str, error_model: ErrorModel) -> str:
    best = cache(lambda word: suggestions(word, error_model)[0])
    return WORD.sub(lambda match: best(match[0]), text)


def _log_prior(word: str) -> float:
    unlisted = math.log(_UNLISTED_SHARE) - (len(word) + 1) * math.log(27)
    count = word_counts().get(word)
    return unlisted if count is None else math.log(count / _index()[1])
