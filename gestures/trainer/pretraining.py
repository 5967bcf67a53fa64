"""Pre-training a network's hidden layers, by prototypes (Snell and colleagues).

No output layer could name everyone's gestures. So the network learns to put each window near the
other repetitions of its gesture, and far from that person's other gestures.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import keras
import numpy as np
import tensorflow as tf

from gestures.arrays import Floats
from gestures.networks.training_settings import TrainingSettings
from gestures.trainer.architectures import build_body
from gestures.trainer.batches import learning_rate

_LEARNING_RATE, _WEIGHT_DECAY, _FLAT_SHARE = 0.002, 0.05, 0.2
_REPORTS = 10


def pretrain(
    name: str,
    settings: TrainingSettings,
    episode: Callable[[], Floats],
    classes: int,
    steps: int,
    report: Callable[[int, float], None],
) -> list[Floats]:
    """`episode` gives inputs for two halves, each of `classes` equal runs. `report` is told the
    step, and the share of windows that have lately been nearest to their own class."""
    keras.backend.clear_session()
    keras.utils.set_random_seed(settings.seed)
    tf.config.experimental.enable_op_determinism()
    body, sharpness = build_body(name, settings, episode().shape[1:]), keras.Variable(1.0)
    variables = [*body.trainable_variables, sharpness]
    optimiser = keras.optimizers.AdamW(weight_decay=_WEIGHT_DECAY, global_clipnorm=2.0)
    optimiser.build(variables)

    def learn(inputs: Any, rate: Any) -> Any:
        optimiser.learning_rate = rate
        with tf.GradientTape() as tape:
            hidden = body(inputs, training=True)
            halves = tf.reshape(hidden, (2, classes, -1, hidden.shape[1]))
            others = tf.reduce_mean(halves[::-1], axis=2)
            points = tf.reshape(halves, (2, -1, hidden.shape[1]))
            nearness = 2 * tf.matmul(points, others, transpose_b=True)
            nearness -= tf.reduce_sum(others**2, axis=2)[:, None]
            logits = tf.exp(sharpness) * nearness / hidden.shape[1] ** 0.5
            wanted = np.tile(np.arange(classes).repeat(halves.shape[2]), (2, 1))
            loss = tf.reduce_mean(tf.nn.sparse_softmax_cross_entropy_with_logits(wanted, logits))
        optimiser.apply(tape.gradient(loss, variables), variables)
        return tf.reduce_mean(tf.cast(tf.argmax(logits, axis=2) == wanted, "float32"))

    schedule = replace(settings, learning_rate=_LEARNING_RATE, flat_share=_FLAT_SHARE)
    step_once, recent = tf.function(learn), []
    for step in range(1, steps + 1):
        rate = np.array(learning_rate(schedule, (step - 1) / steps), np.float32)
        recent.append(float(step_once(episode().astype(np.float32), rate)))
        if step % max(1, steps // _REPORTS) == 0:
            report(step, float(np.mean(recent)))
            recent = []
    return body.get_weights()
