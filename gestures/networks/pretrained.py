"""Weights that were learnt from other people, from which one person's network starts.

The files in `weights` hold every layer but the last, and so no one's gestures. NOTICE gives the
recordings' credit, and `python -m benchmarks.pretraining DATA` rebuilds them.
"""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import msgspec
import numpy as np

from gestures.arrays import Floats
from gestures.io import archive

FORMAT_VERSION = 1
FOLDER = Path(__file__).with_name("weights")
_LAYER_OPTIONS = ("activation", "bidirectional", "cell", "filters", "hidden", "layers", "units")


def pretrained_weights(name: str, settings: object) -> list[Floats]:
    """In the order of Keras. There are none if options have changed the layers."""
    header, arrays = archive.unpack(
        (FOLDER / f"{name}.npz").read_bytes(), "network", FORMAT_VERSION
    )
    if header["layers"] != _layers(settings):
        return []
    return [arrays[str(number)].astype(np.float32) for number in range(len(arrays))]


def packed_weights(weights: Sequence[Floats], settings: object) -> bytes:
    arrays = {str(number): each.astype(np.float16) for number, each in enumerate(weights)}
    return archive.pack("network", FORMAT_VERSION, {"layers": _layers(settings)}, arrays)


def _layers(settings: object) -> dict[str, Any]:
    options = msgspec.json.decode(msgspec.json.encode(settings))
    return {key: value for key, value in options.items() if key in _LAYER_OPTIONS}
