"""The papers' layers, from the input to the last hidden layer."""

from collections.abc import Callable
from typing import Any

import keras
from keras import layers

from gestures.networks.papers import (
    AttentionSettings,
    ConvolutionalSettings,
    FeedForwardSettings,
    LstmSettings,
    RecurrentSettings,
)
from gestures.signal.features import ring_count

Tensor = Any
_MOMENTUM = 0.9  # Keras' 0.99 would lag far behind a few hundred steps


def build(name: str, settings: Any, shape: tuple[int, ...], classes: int) -> tuple[Any, Any]:
    """The network to train, which gives logits; and the same with its last hidden layer too."""
    inputs = keras.Input(shape)
    hidden = _BODIES[name](inputs, settings)
    logits = layers.Dense(classes, kernel_regularizer=_l2(settings))(hidden)
    return keras.Model(inputs, logits), keras.Model(inputs, [logits, layers.Identity()(hidden)])


def _l2(settings: Any) -> Any:
    return keras.regularizers.L2(settings.l2) if hasattr(settings, "l2") else None


def _feed_forward(x: Tensor, settings: FeedForwardSettings) -> Tensor:
    for units in settings.hidden:
        x = layers.Dense(units, settings.activation, kernel_regularizer=_l2(settings))(x)
    return x


def _lstm(x: Tensor, settings: LstmSettings) -> Tensor:
    x = layers.Dropout(settings.dropout)(layers.LSTM(settings.units)(x))
    for units in settings.hidden:
        x = layers.Dense(units, settings.activation)(x)
    return x


def _recurrent(x: Tensor, settings: RecurrentSettings) -> Tensor:
    cell = layers.GRU if settings.cell == "gru" else layers.LSTM
    for number in range(1, settings.layers + 1):
        layer = cell(settings.units, return_sequences=number < settings.layers)
        x = (layers.Bidirectional(layer) if settings.bidirectional else layer)(x)
    return x


def _convolutional(x: Tensor, settings: ConvolutionalSettings) -> Tensor:
    steps, planes = x.shape[1], 1 if settings.paper else ring_count(x.shape[2])
    x = layers.Permute((1, 3, 2))(layers.Reshape((steps, planes, -1))(x))
    x = layers.Conv2D(settings.filters, 3, padding="same")(x)
    x = layers.Flatten()(layers.ReLU()(layers.BatchNormalization(momentum=_MOMENTUM)(x)))
    for number, units in enumerate(settings.hidden):
        if number:
            x = layers.Dropout(settings.dropout)(x)
        x = layers.ReLU()(layers.BatchNormalization(momentum=_MOMENTUM)(layers.Dense(units)(x)))
    return x


def _attention(x: Tensor, settings: AttentionSettings) -> Tensor:
    x = layers.Conv1D(settings.filters, 3, padding="same", activation="mish")(x)
    over_time = layers.Permute((2, 1))(layers.LayerNormalization()(x))
    scores = layers.Dense(over_time.shape[2], "softmax")(over_time)
    x = layers.LayerNormalization()(keras.ops.sum(over_time * scores, axis=2))
    for units in settings.hidden:
        x = layers.Dense(units, "mish")(layers.Dropout(settings.dropout)(x))
        x = layers.LayerNormalization()(x)
    return x


_BODIES: dict[str, Callable[[Tensor, Any], Tensor]] = {
    "ffnn": _feed_forward,
    "lstm": _lstm,
    "rnn": _recurrent,
    "cnn": _convolutional,
    "attention": _attention,
}
