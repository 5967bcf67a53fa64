"""Building and training the keystroke network, with checkpoints."""

import math
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import keras
import msgspec
import numpy as np
import tensorflow as tf
from keras import layers

from gestures.io import archive
from gestures.io.archive import Arrays
from gestures.io.files import write_atomically
from gestures.networks.process import KeystrokeJob
from gestures.recordings.recording import Recording, Span
from gestures.typing.ctc.blocks import Blocks
from gestures.typing.ctc.graph import NORM_EPSILON
from gestures.typing.ctc.shape import (
    BLANK,
    DENSE,
    FILTERS,
    MERGED,
    STATE,
    CtcSettings,
    NetworkShape,
    Shape,
    shape_of,
)

BATCH = 16
LEARNING_RATE, FINE_TUNING_RATE = 0.005, 0.002
DROPOUT = 0.3
_WARM_UP_STEPS = 20
_CHECKPOINT_SECONDS = 10.0
_CHECKPOINT_VERSION = 1


class FusedLstm(layers.Layer):  # type: ignore[misc]
    """Keras' LSTM and its weights, as one TensorFlow operation, which trains faster."""

    def build(self, shape: tuple[int, ...]) -> None:
        forgetting = keras.initializers.Constant(np.repeat([0.0, 1, 0, 0], STATE))
        self.kernel = self.add_weight((shape[-1], 4 * STATE), "glorot_uniform")
        self.recurrent = self.add_weight((STATE, 4 * STATE), "orthogonal")
        self.bias = self.add_weight((4 * STATE,), forgetting)

    def compute_output_shape(self, shape: tuple[int, ...]) -> tuple[int, ...]:
        return (*shape[:-1], STATE)

    def call(self, x: Any) -> Any:
        start, no_peephole = tf.zeros((tf.shape(x)[0], STATE)), tf.zeros(STATE)
        # V2 has Keras' order of gates, but its gradient on the CPU is wrong.
        order = np.arange(4 * STATE).reshape(4, STATE)[[0, 2, 1, 3]].ravel()
        outputs = tf.raw_ops.BlockLSTM(
            seq_len_max=tf.shape(x, tf.int64)[1],
            x=tf.transpose(x, (1, 0, 2)),
            cs_prev=start,
            h_prev=start,
            w=tf.gather(tf.concat([self.kernel, self.recurrent], axis=0), order, axis=1),
            wci=no_peephole,
            wcf=no_peephole,
            wco=no_peephole,
            b=tf.gather(tf.reshape(self.bias, (1, -1)), order, axis=1)[0],
            forget_bias=0.0,
            cell_clip=-1.0,
        )
        return tf.transpose(outputs.h, (1, 0, 2))


def build(shape: Shape, channels: int) -> Any:
    """Blocks of the shape's `inputs` -> CTC logits, and logits for the latest key.

    The second output only helps training, which it lifts off CTC's long first plateau.
    """

    def normalised(layer: Any, x: Any) -> Any:
        norm = layers.BatchNormalization(
            momentum=0.95, epsilon=NORM_EPSILON, name=f"{layer.name}_norm"
        )
        return layers.ReLU()(norm(layer(x)))

    if isinstance(shape, NetworkShape):
        x = signal = keras.Input((channels, None, 1))
        stages = zip(FILTERS, shape.kernels, shape.pools, strict=True)
        for i, (filters, kernel, pool) in enumerate(stages):
            x = normalised(layers.Conv2D(filters, (1, kernel), use_bias=False, name=f"conv{i}"), x)
            x = layers.MaxPool2D((1, pool))(x) if pool > 1 else x
        x = layers.Reshape((-1, channels * FILTERS[-1]))(layers.Permute((2, 1, 3))(x))
    else:
        x = signal = keras.Input((None, shape.features(channels)))
    x = layers.Dropout(DROPOUT)(normalised(layers.Dense(MERGED, use_bias=False, name="merge"), x))
    for i in range(2):
        x = FusedLstm(name=f"lstm{i}")(x)
    latest = layers.Dense(BLANK + 1, name="latest")(x)
    for i in range(2):
        x = normalised(layers.Dense(DENSE, use_bias=False, name=f"dense{i}"), x)
    mostly_blank = keras.initializers.Constant(np.eye(BLANK + 1)[BLANK] * 6)
    return keras.Model(
        signal, [layers.Dense(BLANK + 1, bias_initializer=mostly_blank, name="keys")(x), latest]
    )


def train(job: KeystrokeJob, progress: Callable[[float], None]) -> Arrays:
    settings, earlier = msgspec.convert(job.settings, CtcSettings), job.earlier
    channels, rate, scale, hop = job.shape
    recordings = [
        Recording(
            np.memmap(file, np.float32, "r").reshape(-1, channels),
            rate,
            tuple(Span(*s) for s in spans),
        )
        for file, spans in job.files
    ]
    keras.backend.clear_session()
    keras.utils.set_random_seed(settings.seed)
    network = build(shape := shape_of(rate, hop), channels)
    for layer in network.layers if earlier else ():
        layer.set_weights([earlier[f"{layer.name}/{i}"] for i in range(len(layer.weights))])
    optimiser = keras.optimizers.AdamW(LEARNING_RATE, weight_decay=0.05, global_clipnorm=2.0)
    optimiser.build(network.trainable_variables)
    blocks, step_once = (
        Blocks(recordings, shape, scale, settings.block_seconds),
        _stepper(network, optimiser),
    )
    seconds = sum(recording.seconds for recording in recordings)
    steps = math.ceil(settings.epochs * max(1.0, seconds / (BATCH * settings.block_seconds)))
    checkpoint = _Checkpoint(job.checkpoint, [*network.weights, *optimiser.variables])
    first, spent = checkpoint.restore()
    began = saved_at = time.monotonic()
    step, done = first, max(first / steps, spent / (60 * settings.minutes))
    while done < 1:
        peak = FINE_TUNING_RATE if earlier else LEARNING_RATE
        learning_rate = peak * min(1, (step + 1) / _WARM_UP_STEPS, 0.02 + 2 * (1 - done))
        step_once(
            blocks.batch(BATCH, np.random.default_rng([settings.seed, step])),
            np.array(learning_rate, np.float32),
        )
        step, used = step + 1, spent + time.monotonic() - began
        done = max(step / steps, used / (60 * settings.minutes))
        if step == first + 1 or time.monotonic() - saved_at > _CHECKPOINT_SECONDS:
            checkpoint.save(step, used)
            saved_at = time.monotonic()
        progress(min(1.0, done))
    signal = blocks.batch(1, np.random.default_rng(0))["signal"]
    return {
        "signal": signal[0],
        "chances": tf.nn.softmax(network(signal)[0])[0].numpy(),
        "steps": np.array([first, step]),
        **{
            f"weights/{layer.name}/{i}": w
            for layer in network.layers
            for i, w in enumerate(layer.get_weights())
        },
    }


def _stepper(network: Any, optimiser: Any) -> Any:
    def learn(batch: dict[str, Any], learning_rate: Any) -> None:
        optimiser.learning_rate = learning_rate
        with tf.GradientTape() as tape:
            logits, latest = network(batch["signal"], training=True)
            # TensorFlow's loss refuses a block with no keys, whose one path is all blanks.
            width, is_empty = batch["keys"].shape[1], batch["counts"] == 0
            typed = tf.where(tf.sequence_mask(tf.maximum(batch["counts"], 1), width))
            keys = tf.SparseTensor(typed, tf.gather_nd(batch["keys"], typed), batch["keys"].shape)
            ctc = tf.nn.ctc_loss(
                keys, logits, None, batch["frames"], logits_time_major=False, blank_index=BLANK
            )
            scored = tf.sequence_mask(batch["frames"], width, "float32")
            keyed = -scored * tf.nn.log_softmax(logits)[..., BLANK]
            ctc = tf.where(is_empty, tf.reduce_sum(keyed, axis=1), ctc)
            surprise = tf.nn.sparse_softmax_cross_entropy_with_logits(batch["latest"], latest)
            count = tf.cast(tf.reduce_sum(batch["counts"]) + 1, "float32")
            # Left to itself, it names a slow tap from its start, and again from its end.
            untimely = tf.reduce_sum(keyed * tf.cast(batch["untimely"], "float32"))
            cost = (tf.reduce_sum(ctc) + untimely) / count + tf.reduce_mean(surprise)
        optimiser.apply(
            tape.gradient(cost, network.trainable_variables), network.trainable_variables
        )

    return tf.function(learn)


class _Checkpoint:
    """`place` is a file and the training's fingerprint, or None for no checkpoints."""

    def __init__(self, place: tuple[Path, str] | None, variables: list[Any]) -> None:
        self._place, self._variables = place, variables

    def restore(self) -> tuple[int, float]:
        """The steps and the seconds that are already done."""
        with suppress(OSError, archive.ArchiveError):
            if self._place is not None:
                data = self._place[0].read_bytes()
                header, arrays = archive.unpack(data, "checkpoint", _CHECKPOINT_VERSION)
                if header["of"] == self._place[1]:
                    for number, variable in enumerate(self._variables):
                        variable.assign(arrays[str(number)])
                    return header["step"], header["seconds"]
        return 0, 0.0

    def save(self, step: int, seconds: float) -> None:
        if self._place is not None:
            header = {"of": self._place[1], "step": step, "seconds": seconds}
            arrays = {str(number): each.numpy() for number, each in enumerate(self._variables)}
            data = archive.pack("checkpoint", _CHECKPOINT_VERSION, header, arrays, compress=False)
            write_atomically(self._place[0], data)
