"""The one clock from which every note's place and every sample's song time is computed."""

import math

_EASING = 0.05
# Shares of elapsed time, so that song time never stalls or runs backwards.
_MOST_SLEW, _CATCHING_UP_SLEW = 0.02, 0.25
_SMALL_DRIFT, _CAUGHT_UP = 0.25, 0.02
# A larger drift may be one wrong report. It is believed once the reports have agreed for a while.
_STEADY_SECONDS, _AGREEMENT = 0.5, 0.1


class SongClock:
    """Runs on the program's clock, which is smooth, and eases toward the music, which is true."""

    def __init__(self, now: float, position: float) -> None:
        self._origin = now - position
        self._eased_at = self._agreed_since = now
        self._reported_origin = self._origin
        self.to_catch_up = 0.0
        """How far the music has steadily been ahead, as long as that is being made up quickly."""

    def position(self, time: float) -> float:
        """Clock time -> song time."""
        return time - self._origin

    def time_of(self, position: float) -> float:
        return position + self._origin

    def hold_at(self, position: float, now: float) -> None:
        """The song is waiting here."""
        self._origin, self._eased_at = now - position, now

    def ease_toward(self, heard: float, now: float) -> float:
        """The music reports that it is at `heard`. Returns how much later the song now runs."""
        drift, elapsed = heard - self.position(now), now - self._eased_at
        self._eased_at = now
        if abs(now - heard - self._reported_origin) > _AGREEMENT:
            self._reported_origin, self._agreed_since = now - heard, now
        is_steady = now - self._agreed_since >= _STEADY_SECONDS
        is_large = abs(drift) >= (_CAUGHT_UP if self.to_catch_up else _SMALL_DRIFT)
        self.to_catch_up = drift if is_large and is_steady else 0.0
        if self.to_catch_up:
            step = min(abs(drift), _CATCHING_UP_SLEW * elapsed)
        elif abs(drift) < _SMALL_DRIFT:
            step = min(_EASING * abs(drift), _MOST_SLEW * elapsed)
        else:
            step = 0.0
        later = -math.copysign(step, drift)
        self._origin += later
        return later
