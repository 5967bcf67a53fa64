"""A network's layers under `tf.function`. The arguments are its name and its input's shape."""

import sys

import tensorflow as tf

from benchmarks.speed.measuring import GESTURES, median_seconds
from gestures.recognition.classifiers import settings_of
from gestures.trainer.architectures import build

if __name__ == "__main__":
    spec, shape = sys.argv[1], tuple(map(int, sys.argv[2:]))
    network, _ = build(spec.partition(":")[0], settings_of(spec), shape, len(GESTURES) + 1)
    forward, window = tf.function(lambda x: network(x, training=False)), tf.ones((1, *shape))
    print(median_seconds(lambda: forward(window).numpy(), 500))
