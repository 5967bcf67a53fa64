"""Beam search, the noisy channel and correction."""

from collections import Counter
from itertools import groupby, product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gestures.recordings.keys import ALPHABET, typed
from gestures.typing.correction import corrected, suggestions
from gestures.typing.ctc.shape import BLANK, NetworkShape
from gestures.typing.ctc.stream import BeamSearch
from gestures.typing.error_model import ErrorModel, accuracy
from gestures.typing.language import LanguageModel


def test_there_are_32_keys_and_backspace_is_respected():
    assert len(set(ALPHABET)) == 32
    assert typed("\bab\bc\b\b\bd") == "d"


@given(st.integers(0, 10**6))
def test_the_beam_finds_what_summing_every_path_finds(seed):
    chances = np.zeros((4, BLANK + 1))
    chances[:, [0, BLANK]] = np.random.default_rng(seed).dirichlet([1, 1], 4) * 0.98 + 0.01
    totals = Counter()
    for path in product([0, BLANK], repeat=4):
        totals[tuple(k for k, _ in groupby(path) if k != BLANK)] += chances[range(4), path].prod()
    search = BeamSearch(patience=99)
    assert (
        tuple(k for _, k in search.push(chances) + search.finish()) == totals.most_common(1)[0][0]
    )


def spikes(*keys):
    """A frame for each key, or for each dictionary of keys' chances, with a blank after it."""
    rows = np.tile(np.eye(BLANK + 1)[BLANK], (2 * len(keys), 1))
    for row, chances in zip(rows[::2], keys, strict=True):
        row[BLANK] = 0
        for key, chance in ({chances: 1} if isinstance(chances, str) else chances).items():
            row[ALPHABET.index(key)] = chance
    return rows


def searched(chances, language=None):
    search = BeamSearch(1, language and LanguageModel(ALPHABET), longest=20)
    return "".join(ALPHABET[key] for _, key in search.push(chances) + search.finish())


def test_the_language_model_decides_a_doubtful_key_by_the_keys_before_and_after_it():
    chances = spikes("t", "h", {"d": 0.7, "e": 0.3}, " ", {"x": 0.6, "s": 0.4}, *"eed")
    assert (searched(chances), searched(chances, True)) == ("thd xeed", "the seed")


def test_the_language_model_lets_any_clear_text_through_and_keeps_punctuation():
    assert searched(spikes(*"zqx, jj\bk.\n"), True) == "zqx, jj\bk.\n"
    assert searched(spikes(*"hill", {".": 0.6, " ": 0.4}, *" we"), True) == "hill. we"


def test_a_key_is_given_once_settled_and_a_double_letter_needs_a_blank():
    search, path = BeamSearch(patience=2), [0, 0, 0, 0, BLANK, 0, 1]
    assert search.push(np.eye(BLANK + 1)[path]) == [(1, 0)]
    assert search.finish() == [(6, 0), (7, 1)]


@given(st.floats(50, 20_000))
def test_the_network_sees_under_100_ms_at_any_rate(rate):
    shape = NetworkShape.for_rate(rate)
    assert shape.field < 0.1 * rate
    assert 48 < rate / shape.hop < 112
    assert NetworkShape.for_rate(2000).pools == (3, 3, 3)


def test_the_channel_is_recovered_from_text_that_went_through_it():
    rng, pairs = np.random.default_rng(0), []
    for _ in range(100):
        truth, decoded = "".join(rng.choice(list("asdfjkl"), 30)), ""
        for key in truth:
            decoded += "q" * (rng.random() < 0.05)
            decoded += {
                "a": rng.choice(["a", ""], p=[0.8, 0.2]),
                "d": rng.choice(["d", "e"], p=[0.7, 0.3]),
            }.get(key, key)
        pairs.append((truth, decoded))
    error_model, at = ErrorModel.estimate(pairs), ALPHABET.index
    found = (
        error_model.outcomes[at("a"), -1],
        error_model.outcomes[at("d"), at("e")],
        error_model.outcomes[at("j"), at("j")],
    )
    assert found == pytest.approx((0.2, 0.3, 1), abs=0.05)
    assert error_model.insertion == pytest.approx(0.05, abs=0.012)
    assert error_model.inserted[at("q")] > 0.9
    assert error_model.by_finger()[2, 2] > 0.97  # d and e share a finger
    assert accuracy([("abcd", "abxde")]) == 0.5


def test_correction_mends_slips_and_spares_names():
    text = "the harvour is quiet,\nsaid zoltanix. i don't knwo why theboat left"
    assert corrected(text, ErrorModel.usual()) == (
        "the harbour is quiet,\nsaid zoltanix. i don't know why the boat left"
    )


def test_a_persons_own_confusions_decide():
    best = [suggestions("vear", ErrorModel.estimate([(key * 20, "v" * 20)])) for key in "bw"]
    assert [(len(each), each[0]) for each in best] == [(3, "bear"), (3, "wear")]
