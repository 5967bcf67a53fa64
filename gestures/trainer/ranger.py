"""Ranger: rectified Adam (Liu and colleagues) inside Lookahead (Zhang and colleagues)."""

from typing import Any

import keras
from keras import ops

BETA_1, BETA_2, EPSILON = 0.9, 0.999, 1e-7
LOOKAHEAD_STEPS, LOOKAHEAD_SHARE = 6, 0.5
_LEAST_FREEDOM = 5.0  # below it the variance is unknown, and the step is plain momentum


class Ranger(keras.optimizers.Optimizer):  # type: ignore[misc]
    def build(self, variables: list[Any]) -> None:
        if self.built:
            return
        super().build(variables)
        self._means, self._squares, self._slow = (
            [self.add_variable_from_reference(variable, name) for variable in variables]
            for name in ("mean", "square", "slow")
        )

    def update_step(self, gradient: Any, variable: Any, learning_rate: Any) -> None:
        i, step = self._get_variable_index(variable), ops.cast(self.iterations + 1, "float32")
        self.assign(self._means[i], BETA_1 * self._means[i] + (1 - BETA_1) * gradient)
        self.assign(self._squares[i], BETA_2 * self._squares[i] + (1 - BETA_2) * gradient**2)
        decay_1, decay_2 = ops.power(BETA_1, step), ops.power(BETA_2, step)
        mean = self._means[i] / (1 - decay_1)

        limit = 2 / (1 - BETA_2) - 1
        freedom = limit - 2 * step * decay_2 / (1 - decay_2)
        known = ops.maximum(freedom, _LEAST_FREEDOM)
        rectifier = ops.sqrt(
            (known - 4) * (known - 2) * limit / ((limit - 4) * (limit - 2) * known)
        )
        adaptive = rectifier * mean / (ops.sqrt(self._squares[i] / (1 - decay_2)) + EPSILON)
        fast = variable - learning_rate * ops.where(freedom > _LEAST_FREEDOM, adaptive, mean)

        slow = ops.where(ops.equal(step, 1), variable, self._slow[i])
        met = slow + LOOKAHEAD_SHARE * (fast - slow)
        meets = ops.equal((self.iterations + 1) % LOOKAHEAD_STEPS, 0)
        self.assign(self._slow[i], ops.where(meets, met, slow))
        self.assign(variable, ops.where(meets, met, fast))
