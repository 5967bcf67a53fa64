"""Training one network, with early stopping, and exporting it."""

import math
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import keras
import numpy as np
import tensorflow as tf

from gestures.arrays import Floats, Ints
from gestures.io.archive import Arrays
from gestures.networks.training_settings import TrainingSettings
from gestures.trainer.architectures import build
from gestures.trainer.batches import batches, epoch, learning_rate
from gestures.trainer.ranger import Ranger

FOCUS = 2.0  # focal loss's gamma
_CHECKS = 25
_LAST_SHARE = 0.6  # of the steps
_MOST_VALIDATED = 1500
_COMPARED = 32
_OPTIMISERS = {
    "adam": keras.optimizers.Adam,
    "sgd": keras.optimizers.SGD,
    "adagrad": keras.optimizers.Adagrad,
    "ranger": Ranger,
}


def train(
    name: str,
    settings: TrainingSettings,
    classes: int,
    data: Arrays,
    progress: Callable[[float], None],
) -> Arrays:
    keras.backend.clear_session()
    keras.utils.set_random_seed(settings.seed)
    tf.config.experimental.enable_op_determinism()
    network, exported = build(name, settings, data["inputs"].shape[1:], classes)
    curve = _fit(network, settings, data, progress)
    compared = data["validation_inputs"][:_COMPARED]
    exported(compared)  # Keras exports only a model that has been called
    with tempfile.TemporaryDirectory() as folder:
        exported.export(f"{folder}/network.onnx", format="onnx", verbose=False)
        graph = Path(folder, "network.onnx").read_bytes()
    return {
        "graph": np.frombuffer(graph, np.uint8),
        "weights": np.array(network.count_params()),
        "curve": np.array(curve),
        "probabilities": tf.nn.softmax(network(compared)).numpy(),
    }


def losses(logits: Any, classes: Any, *, focal: bool) -> Any:
    """For each example, -log p; as focal loss, -(1 - p)^2 log p."""
    surprise = tf.nn.sparse_softmax_cross_entropy_with_logits(classes, logits)
    return (1 - tf.exp(-surprise)) ** FOCUS * surprise if focal else surprise


def _fit(
    network: Any, settings: TrainingSettings, data: Arrays, progress: Callable[[float], None]
) -> list[list[float]]:
    """Leaves the network with the weights of its best check. If there are `last_inputs`, which
    include the validation windows, it goes on from there with those, and is checked no more."""
    began, rng, focal = (
        time.monotonic(),
        np.random.default_rng(settings.seed),
        settings.loss == "focal",
    )
    optimiser = _OPTIMISERS[settings.optimiser](learning_rate=settings.learning_rate)
    optimiser.build(network.trainable_variables)

    def learn(inputs: Any, classes: Any, rate: Any) -> tuple[Any, Any]:
        optimiser.learning_rate = rate
        with tf.GradientTape() as tape:
            logits = network(inputs, training=True)
            loss = tf.reduce_mean(losses(logits, classes, focal=focal))
            cost = loss + sum(network.losses)
        optimiser.apply(
            tape.gradient(cost, network.trainable_variables), network.trainable_variables
        )
        return loss, tf.reduce_mean(tf.cast(tf.argmax(logits, axis=1) == classes, "float32"))

    step_once, forward = tf.function(learn), tf.function(network, reduce_retracing=True)
    every = -(-len(data["validation_classes"]) // _MOST_VALIDATED)
    held, held_classes = data["validation_inputs"][::every], data["validation_classes"][::every]
    per_epoch = math.ceil(len(epoch(data["classes"], settings, rng)) / settings.batch)
    steps = min(settings.steps, settings.epochs * per_epoch)
    source = batches(data["inputs"], data["classes"].astype(np.int64), settings, rng)
    curve: list[list[float]] = []
    recent, best, best_weights, stale = [], math.inf, network.get_weights(), 0
    last_steps = int(_LAST_SHARE * steps) if "last_inputs" in data else 0
    checked = steps - last_steps

    def rate_at(step: int) -> Floats:
        return np.array(learning_rate(settings, (step - 1) / steps), np.float32)

    for step in range(1, checked + 1):
        recent.append([float(x) for x in step_once(*next(source), rate_at(step))])
        time_used = (time.monotonic() - began) / settings.seconds
        if step % max(10, steps // _CHECKS) and step < checked and time_used < 1:
            continue
        logits = np.concatenate([forward(held[i : i + 256]) for i in range(0, len(held), 256)])
        loss, accuracy = _validated(logits, held_classes, settings)
        curve.append([step, *np.mean(recent, axis=0), loss, accuracy])
        recent, stale = [], stale + 1
        # Validation loss rises with confidence long before accuracy stops growing, so both count.
        if (merit := 0.1 * loss - accuracy) < best:
            best, best_weights, stale = merit, network.get_weights(), 0
        progress(min(1.0, max(step / steps, time_used)))
        if stale >= settings.patience or time_used >= 1:
            break
    network.set_weights(best_weights)
    if last_steps:
        source = batches(data["last_inputs"], data["last_classes"].astype(np.int64), settings, rng)
    for step in range(checked + 1, steps + 1):
        if (time_used := (time.monotonic() - began) / settings.seconds) >= 1:
            break
        step_once(*next(source), rate_at(step))
        if step % 10 == 0:
            progress(max(step / steps, time_used))
    return curve


def _validated(logits: Floats, classes: Ints, settings: TrainingSettings) -> tuple[float, float]:
    """Loss and accuracy. Classes count alike if they do in training."""
    shares = None if settings.balance == "none" else 1 / np.bincount(classes)[classes]
    loss = losses(logits, classes, focal=settings.loss == "focal").numpy()
    right = logits.argmax(axis=1) == classes
    return float(np.average(loss, weights=shares)), float(np.average(right, weights=shares))
