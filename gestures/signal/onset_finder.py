"""When the muscles began a move that has just been recognised."""

from collections import deque
from itertools import islice

ONSET_SHARE = 0.25  # of the rise from the quiet before a move to its height
LONGEST_LEAD_SECONDS = 1.0
_QUIET_SECONDS = 0.5  # how far before the first evidence that quiet is looked for
_USUAL_HEIGHT = 1.4  # a move's height against its held loudness
_FOLLOWING = 0.5  # how much the latest move counts toward the height of the next


class OnsetFinder:
    """Remembers the signal's loudness, each value a mean over the last `smoothing` seconds.

    A move is recognised before it reaches its height. So the height is guessed from the latest
    moves, which also follows a player who tires.
    """

    def __init__(self, smoothing: float) -> None:
        self._lag = smoothing / 2
        self._amplitudes: deque[tuple[float, float]] = deque()
        self._height = _USUAL_HEIGHT
        self._usual = self._peak = 0.0

    def add(self, time: float, amplitude: float) -> None:
        self._amplitudes.append((time, amplitude))
        self._peak = max(self._peak, amplitude)
        while self._amplitudes[0][0] < time - LONGEST_LEAD_SECONDS:
            self._amplitudes.popleft()

    def start(self, begun: float, usual: float) -> float:
        """Seconds since the loudness rose, for a move of which there has been evidence for `begun`
        seconds. `usual` is that gesture's loudness in calibration."""
        now = self._amplitudes[-1][0]
        recent = [(t, x) for t, x in self._amplitudes if t >= now - begun - _QUIET_SECONDS]
        moving = next(i for i, (t, _) in enumerate(recent) if t >= now - begun)
        peak = max(range(moving, len(recent)), key=lambda i: recent[i][1])
        quiet, (after, above) = min(amplitude for _, amplitude in recent[: peak + 1]), recent[peak]
        self._usual, self._peak = usual, above
        threshold = quiet + ONSET_SHARE * (max(above, self._height * usual) - quiet)
        if above <= threshold:
            return 0.0
        for time, amplitude in islice(reversed(recent), len(recent) - peak, None):
            if amplitude <= threshold:
                share = (threshold - amplitude) / (above - amplitude)
                return now - time - share * (after - time) + self._lag
            after, above = time, amplitude
        return begun

    def end(self) -> None:
        """The move that was last started is over."""
        if self._usual:
            self._height += _FOLLOWING * (self._peak / self._usual - self._height)
        self._usual = 0.0
