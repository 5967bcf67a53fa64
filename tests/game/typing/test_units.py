"""Signal in another unit than the typing model's types nothing."""

from dataclasses import replace

import numpy as np
import pytest

from game.typing.base_screen import LiveKeys
from gestures import FlexbeatError, TypingModel, train_typing
from gestures.signal.chunk import Chunk
from gestures.sources.simulated_typist import SimulatedTypist
from gestures.typing.model import SIMULATED_MODEL

TEXT = "the fox jumps over the dog"


@pytest.fixture(scope="module")
def reader():
    return TypingModel.load(SIMULATED_MODEL)


@pytest.fixture(scope="module")
def typed():
    return SimulatedTypist(np.random.default_rng(5)).record(TEXT, typos=False)


def live(keys, samples):
    return "".join(keys([Chunk(samples[i : i + 20], 0)], 0) for i in range(0, len(samples), 20))


@pytest.mark.parametrize("unit", [1000, 128, 1 / 1000, 0])
def test_nothing_is_typed_until_the_signal_fits(reader, typed, unit):
    keys = LiveKeys(reader)
    assert (live(keys, unit * typed.samples), bool(keys.warning)) == ("", True)
    live(keys, typed.samples[:150])
    assert (live(keys, typed.samples), keys.warning) == (TEXT, "")


def test_a_firmer_day_still_types(reader, typed):
    assert live(LiveKeys(reader), 2 * typed.samples) == TEXT


def test_a_file_in_another_unit_is_neither_decoded_nor_learnt(reader, typed):
    other = replace(typed, samples=1000 * typed.samples)
    with pytest.raises(FlexbeatError, match="the unit differs"):
        reader.decode(other)
    with pytest.raises(FlexbeatError, match="the unit differs"):
        train_typing([other], earlier=reader)


@pytest.mark.parametrize("way", [("Free text",), ("Practise", "1. Home keys")])
@pytest.mark.slow
def test_the_screen_says_why_nothing_is_typed(at_home, monkeypatch, way):
    produce = SimulatedTypist._produce
    monkeypatch.setattr(SimulatedTypist, "_produce", lambda *both: 1000 * produce(*both))
    at_home.go("Typing", *way)
    at_home.wait(1)
    assert "Nothing is typed" in at_home.screen()
