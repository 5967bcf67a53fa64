"""A player's personal bests."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from datetime import date

from calibration.profiles.history import Plans
from calibration.profiles.plan import Dose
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


def personal_bests(plays: Iterable[Play], plans: Plans) -> list[PersonalBest]:
    """From `plays`, oldest first."""
    songs = [play for play in _within_the_plan(plays, plans) if play.activity == SONGS]
    found = []
    for title, figure in _FIGURES.items():
        best = max(filter(figure, songs), key=figure, default=None)
        found.append(PersonalBest(title, figure(best) if best else 0, best))
    return found


def _within_the_plan(plays: Iterable[Play], plans: Plans) -> Iterator[Play]:
    """Those begun before their day's goal was reached, so that playing on earns nothing."""
    doses: dict[date, Dose] = {}
    for play in plays:
        dose = doses.get(day := play.finished.date(), Dose())
        if not plans.on(day).is_met(dose):
            yield play
        if play.repetitions:
            doses[day] = Dose(dose.repetitions + play.repetitions, dose.seconds + play.seconds)
