"""A player's personal bests."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from calibration.profiles.plays import SONGS, Play

_FIGURES: dict[str, Callable[[Play], float]] = {
    "Most hits in a row": lambda play: play.measures.get("best_streak", 0),
    "Highest score": lambda play: play.score,
    "Most perfect hits in a song": lambda play: play.measures.get("perfect", 0),
    "Hardest difficulty with two stars": lambda play: (play.difficulty or 0) * (play.stars >= 2),
}


@dataclass(frozen=True)
class PersonalBest:
    title: str
    value: float
    play: Play | None


def personal_bests(plays: Iterable[Play]) -> list[PersonalBest]:
    """From `plays`, oldest first."""
    songs = [play for play in plays if play.activity == SONGS and not play.is_beyond_plan]
    found = []
    for title, figure in _FIGURES.items():
        best = max(filter(figure, songs), key=figure, default=None)
        found.append(PersonalBest(title, figure(best) if best else 0, best))
    return found
