"""How clearly a person's gestures differ, and what that means for the decoder.

After a stroke the arm may stay tense at rest, and all gestures use much the same muscles. Each
window then gives little evidence, and a gesture would seem to last for seconds after its end.
"""

import numpy as np

from gestures.recognition.parameters import CONTRAST
from gestures.recognition.statistics.class_statistics import ClassStatistics
from gestures.recognition.statistics.densities import DEGREES_OF_FREEDOM, temperature
from gestures.recognition.statistics.spreads import spreads

_USUAL_SQUARED_DISTANCE = 0.6  # a feature, from a window to its own class


def contrast(statistics: ClassStatistics) -> float:
    """The log odds by which one window tells two classes apart: the median over all pairs."""
    means = statistics.patterns.means
    count, size = means.shape
    pooled = spreads(statistics, turn=0.1).mean(axis=0)
    products = means @ np.linalg.solve(pooled, means.T)
    squared = products.diagonal() + products.diagonal()[:, None] - 2 * products
    typical = np.median(squared[np.triu_indices(count, 1)])
    ratio = np.log1p(typical / (DEGREES_OF_FREEDOM + _USUAL_SQUARED_DISTANCE * size))
    return float((DEGREES_OF_FREEDOM + size) / 2 * ratio / temperature(size))


def release_gain(statistics: ClassStatistics) -> float:
    """How many times the evidence counts while a gesture is under way, which is 1 or more."""
    patterns = statistics.patterns
    variances = patterns.covariances.diagonal(axis1=1, axis2=2)[1:, : patterns.channels]
    spread = np.median(np.sqrt(variances.mean(axis=1)))
    wanted = (CONTRAST.usual / max(contrast(statistics), 1.0)) ** CONTRAST.steepness
    gain = float(
        np.interp(
            spread,
            (CONTRAST.steady, CONTRAST.pulsing),
            (np.clip(wanted, 1.0, CONTRAST.most_gain), 1.0),
        )
    )
    return (
        max(gain, CONTRAST.lone_envelope_gain / patterns.channels) if statistics.baseline else gain
    )
