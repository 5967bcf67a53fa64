"""The one clock from which every note's place and every sample's song time is computed."""

_EASING = 0.05
_MOST_DRIFT = 0.25  # further off than this, the sound card's report is wrong, not the clock
_MOST_SLEW = 0.02  # of elapsed time, so that song time never stalls or runs backwards


class SongClock:
    """Runs on the program's clock, which is smooth, and eases toward the music, which is true."""

    def __init__(self, now: float, position: float) -> None:
        self._origin = now - position
        self._eased_at = now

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
        drift = heard - self.position(now)
        limit = _MOST_SLEW * (now - self._eased_at)
        self._eased_at = now
        later = -max(-limit, min(limit, _EASING * drift)) if abs(drift) < _MOST_DRIFT else 0.0
        self._origin += later
        return later
