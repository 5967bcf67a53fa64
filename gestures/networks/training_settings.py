"""How a network is trained. Each network's settings extend this, with its paper's defaults.

Those defaults also stand for what a stored model does not state, so they must never change.
"""

from dataclasses import dataclass
from typing import Annotated, Literal

from msgspec import Meta

Count = Annotated[int, Meta(ge=1, le=10**8)]
Units = Annotated[int, Meta(ge=1, le=4096)]
Layers = Annotated[int, Meta(ge=1, le=8)]
Rate = Annotated[float, Meta(gt=0, le=10)]
Share = Annotated[float, Meta(ge=0, le=1)]
Dropout = Annotated[float, Meta(ge=0, le=0.95)]
Seconds = Annotated[float, Meta(gt=0, le=1e9)]
Optimiser = Literal["adam", "sgd", "adagrad", "ranger"]
Loss = Literal["cross-entropy", "focal"]
Balance = Literal["none", "undersample", "oversample"]
Activation = Literal["relu", "elu", "sigmoid"]


@dataclass(frozen=True)
class TrainingSettings:
    """Training ends after `epochs` or `steps`, whichever comes first, or after `patience` checks
    without doing better on validation. `seconds` is a last resort for a slow machine, and the only
    limit that a seed does not repeat.

    The learning rate is flat for `flat_share` of the steps, and then falls along a cosine.
    `noise` adds noise at a random SNR, and `flip` gives each raw window a random sign.

    Without `paper`, the network is fed features and learns from varied copies.
    """

    seed: Annotated[int, Meta(ge=0, le=2**31)] = 0
    epochs: Count = 100
    steps: Count = 2000
    seconds: Seconds = 75.0
    patience: Count = 8
    batch: Annotated[int, Meta(ge=2, le=4096)] = 32
    optimiser: Optimiser = "adam"
    learning_rate: Rate = 0.001
    flat_share: Share = 1.0
    loss: Loss = "cross-entropy"
    balance: Balance = "oversample"
    noise: bool = False
    flip: bool = False
    paper: bool = True


RECIPE = {
    "steps": 400,
    "batch": 64,
    "optimiser": "adam",
    "learning_rate": 0.001,
    "flat_share": 0.2,
    "flip": False,
    "noise": False,
    "patience": 25,
}
"""What every network changes of its paper's training, unless it is given `paper`."""
