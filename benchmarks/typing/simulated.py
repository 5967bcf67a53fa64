"""The simulated typist's shipped model: `python -m benchmarks.typing.simulated` rebuilds it."""

from dataclasses import replace

import numpy as np

from gestures.recordings.keys import ALPHABET, ENTER
from gestures.sources.simulated_typist import SimulatedTypist
from gestures.typing.correction import word_counts
from gestures.typing.model import SIMULATED_MODEL
from gestures.typing.training import train_typing

WEARINGS, WORDS, EPOCHS = 30, 150, 12
_COMMONEST = 3000


def random_text(rng: np.random.Generator) -> str:
    """Common words in no order, with drills, so that rare keys are learnt too."""
    common = list(word_counts())[:_COMMONEST]
    words = [
        "".join(rng.choice(list(ALPHABET[:26] + "'"), 4))
        if rng.random() < 0.3
        else rng.choice(common)
        for _ in range(WORDS)
    ]
    return "".join(
        word + rng.choice([" ", ". ", ", ", ENTER], p=[0.76, 0.08, 0.08, 0.08]) for word in words
    )


def main() -> None:
    rngs = [np.random.default_rng(seed) for seed in range(WEARINGS)]
    recordings = [SimulatedTypist(rng).record(random_text(rng)) for rng in rngs]
    model = train_typing(recordings, f"ctc:epochs={EPOCHS},minutes=60,block_seconds=2")
    halved = {
        k: a.astype(np.float16) if k.startswith("weights/") else a for k, a in model.arrays.items()
    }
    replace(model, arrays=halved).save(SIMULATED_MODEL)
    print(f"Saved {SIMULATED_MODEL}: {model.accuracy:.1%} of held-out characters (simulated)")


if __name__ == "__main__":
    main()
