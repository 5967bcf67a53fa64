"""Prints twenty steps of Ranger and two losses. TensorFlow stays out of the tests' own process."""

import json

import keras
import numpy as np

from gestures.trainer.loop import losses
from gestures.trainer.ranger import Ranger

x, ranger, path = keras.Variable([2.0]), Ranger(learning_rate=0.1), []
for _ in range(20):
    ranger.apply([2 * x], [x])
    path.append(float(x[0]))
logits = np.log(np.array([[0.8, 0.2]], "float32"))
print(json.dumps([path, [float(losses(logits, [0], focal=f)[0]) for f in (False, True)]]))
