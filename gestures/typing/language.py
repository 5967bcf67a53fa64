"""A small character language model of English words, for the beam search."""

from bisect import bisect_left
from functools import cache, lru_cache

import numpy as np

from gestures.arrays import Floats
from gestures.recordings.keys import ALPHABET, BACKSPACE
from gestures.typing.correction import word_counts

LETTERS = "abcdefghijklmnopqrstuvwxyz'"
_END = len(LETTERS)  # the number of whatever ends a word
_SYMBOLS = np.array([LETTERS.find(key) % (_END + 1) + (key == BACKSPACE) for key in ALPHABET])
_UNLISTED_SHARE = 0.1  # what letter triples count for, against the words that start so
_ANY_SHARE = 0.02  # so that anything can be typed
_LONGEST_WORD = 30


def continued(word: str, key: str) -> str:
    """The word that is being typed, after this key."""
    if key == BACKSPACE:
        return word[:-1]
    return (word + key)[-_LONGEST_WORD:] if key in LETTERS else ""


class LanguageModel:
    """The word so far -> `(32,)` odds of each next key, against picking among `keys` at random.

    A word list says nothing of punctuation or slips. So all keys that end a word have the same
    odds, and between words they have even odds, as backspace always has.
    """

    def __init__(self, keys: str) -> None:
        self._is_taught = np.array([*(letter in keys for letter in LETTERS), True])
        self.odds = lru_cache(maxsize=4096)(self._odds)
        self.odds("")  # reads the word list now, and not at the first key

    def _odds(self, word: str) -> Floats:
        chances = _next_symbols(word) * self._is_taught
        odds = (1 - _ANY_SHARE) * self._is_taught.sum() * chances / chances.sum() + _ANY_SHARE
        odds[_END] = odds[_END] if word else 1.0
        return np.append(odds, 1.0)[_SYMBOLS]


def _next_symbols(word: str) -> Floats:
    """`(letters + 1,)`: by the words that start with `word`, mixed with its last two letters."""
    words, totals = _sorted_words()
    starts = [bisect_left(words, word + letter) for letter in LETTERS]
    stops = [bisect_left(words, word + letter + "~") for letter in LETTERS]
    counts = np.append(totals[stops] - totals[starts], word_counts().get(word, 0.0))
    first, second = (_END, _END, *map(LETTERS.index, word))[-2:]
    usual = _triples()[first, second]
    if not counts.any():
        return usual
    return (1 - _UNLISTED_SHARE) * counts / counts.sum() + _UNLISTED_SHARE * usual


@cache
def _sorted_words() -> tuple[list[str], Floats]:
    """And the total count of those before each."""
    words = sorted(counts := word_counts())
    return words, np.cumsum([0.0, *(counts[word] for word in words)])


@cache
def _triples() -> Floats:
    """`[a, b, c]`: the chance of c after a and b. Every word counts once, as an unlisted one is
    more like the rare than like the common."""
    numbers = np.full(128, _END)
    numbers[[ord(letter) for letter in LETTERS]] = range(_END)
    symbols = numbers[np.frombuffer("  ".join(["", *word_counts(), ""]).encode(), np.uint8)]
    counts = np.full((_END + 1,) * 3, 0.1)
    np.add.at(counts, (symbols[:-2], symbols[1:-1], symbols[2:]), 1)
    return counts / counts.sum(axis=2, keepdims=True)
