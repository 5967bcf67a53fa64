"""Suggesting a better timing offset after a song."""

from dataclasses import dataclass

from calibration.profiles.plays import Play
from calibration.profiles.records import Profile

FEWEST_RESPONSES = 8


SMALLEST_TIMING_CHANGE = 0.08  # seconds


@dataclass(frozen=True)
class TimingAdvice:
    """Seconds from the muscles' start to recognition, and from the beat to the muscles' start."""

    device_delay: float
    lateness: float

    def sentence(self) -> str:
        if self.lateness < 0:
            return f"You move {-self.lateness:.2f} s before the beat."
        return (
            f"You move {self.lateness:.2f} s after the beat. "
            "With wireless sound, first measure Sound delay in Settings."
        )


def timing_advice(play: Play, profile: Profile) -> TimingAdvice | None:
    """A better offset, if this song showed one clearly."""
    measures = play.measures
    if play.source == "replay" or measures.get("responses", 0) < FEWEST_RESPONSES:
        return None
    advice = TimingAdvice(
        round(min(measures["device_delay"], 1.0), 2), round(max(measures["lateness"], -0.5), 2)
    )
    change = advice.lateness - profile.lateness
    return advice if abs(change) >= SMALLEST_TIMING_CHANGE else None
