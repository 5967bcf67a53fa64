"""The one interface that the rules of every activity have."""

import math
from abc import ABC, abstractmethod
from collections import Counter
from dataclasses import dataclass
from enum import StrEnum

from calibration.procedure.cues import Cue
from calibration.profiles.plays import Trial, stars_for
from game.audio.music import Music
from game.audio.render import Performance
from game.session.sites import MOST_COUPLING
from gestures.vocabulary import REST


@dataclass(frozen=True)
class Moment:
    """One decision of the recogniser, at the activity's own `time` in seconds.

    `tone` is how far the arm's background is above the rest of calibration, and `tension` how far
    the muscles are above that, whatever is recognised. Both are shares of a usual gesture.
    `level` is all of their activity, where 0 is the rest of calibration. `sites` has the work of
    the muscles of each of `Rules.sites`, as a share of that gesture.
    Where the gesture has just `started`, the muscles began `lead` seconds ago. If the signal
    `is_lost`, nothing is known of the arm, and rules are not shown the moment.
    """

    time: float
    gesture: str = REST
    effort: float = 0.0
    tension: float = 0.0
    started: bool = False
    lead: float = 0.0
    is_lost: bool = False
    tone: float = 0.0
    level: float = 0.0
    sites: tuple[float, ...] = ()

    @property
    def onset(self) -> float:
        return self.time - self.lead


@dataclass(frozen=True)
class Aim:
    """What a player means their arm to be doing. With two `gestures`, they tense both."""

    gestures: tuple[str, ...] = ()
    effort: float = 1.0


class Grade(StrEnum):
    PERFECT = "perfect"
    GOOD = "good"
    MISS = "miss"
    STRAY = "stray"  # a gesture that nothing asked for
    BEGUN = "begun"  # caught in time, and still to be held

    @property
    def is_hit(self) -> bool:
        return self in (Grade.PERFECT, Grade.GOOD)


@dataclass(frozen=True)
class Judgement:
    """`note` numbers what was asked for. `error` is seconds late, where that applies."""

    grade: Grade
    gesture: str
    note: int | None = None
    error: float | None = None


class Rules(ABC):
    """Moves only when it is shown a moment, so time without signal never counts."""

    level: str = ""
    title: str
    song: str | None = None
    tempo: float = 0.0
    seconds: float
    """How long it lasts at most."""
    step: float | None = None
    """Its difficulty, if that is steered."""
    sites: tuple[str, ...] = ()
    """The gestures whose muscles it follows, whatever is recognised."""
    most_coupling = MOST_COUPLING
    """How much of what the other site did in calibration is left in a site."""

    def __init__(self) -> None:
        self.results: dict[int, Judgement] = {}
        self.hidden: set[int] = set()
        """The notes that lost signal hid. They are neither hit nor missed."""
        self.trials: list[Trial] = []
        """An assessment's, which are stored with the play."""
        self.score = 0
        self.strays = 0
        self.streak = 0
        self.best_streak = 0
        self.finished = False

    @abstractmethod
    def observe(self, moment: Moment) -> list[Judgement]: ...

    @abstractmethod
    def progress(self, time: float) -> float:
        """From 0 to 1."""

    @property
    def music(self) -> Music | None:
        return Performance(self.song, self.tempo, self.seconds) if self.song else None

    def asks_for_moves(self, time: float) -> bool:
        """False in a lull, where resting is right."""
        return True

    def resume_from(self, time: float) -> float:
        """Play stopped at `time`. Drop what was half done, and return the time to go on from."""
        return time

    def lose(self, since: float, now: float) -> None:  # noqa: B027 - a game may have nothing to undo
        """The signal was lost for this time, which must count neither as rest nor as a move."""

    def rewind(self, since: float, now: float) -> float:
        """The player was away from `since`. Forget the misses; return the time to go on from."""
        return now

    def end_of_signal(self, time: float) -> list[Judgement]:
        """The signal has ended for good."""
        return []

    def waits_at(self) -> float | None:
        """A time that must not pass yet."""
        return None

    def wait(self, seconds: float) -> list[Judgement]:
        """The player has been waited for this much longer."""
        return []

    def awaits(self, moment: Moment) -> bool:
        """Whether a move that started at this moment would catch a note."""
        return False

    def is_holding(self, moment: Moment) -> bool:
        """Whether the arm has reason to be at work."""
        return moment.gesture != REST

    def time_to_let_go(self, moment: Moment) -> float | None:
        """The time at which to wait for a tense arm. None if it should not be asked just now."""
        return None if self.is_holding(moment) else math.inf

    def missed(self) -> dict[int, Cue]:
        """For each missed note, when its move should have begun. With no gesture, any would do."""
        return {}

    def planned(self) -> list[Cue]:
        """The moves still to come that the player can see coming."""
        return []

    def next_move(self, time: float) -> Cue | None:
        """What a player who looks at the screen now would do. The simulated one follows it."""
        return None

    def aim(self, time: float) -> Aim | None:
        """In place of `next_move` where effort is steered all the time. `time` may be a moment
        ahead. The simulated player follows it, and so does Pip in showing the game."""
        return None

    def measures(self) -> dict[str, float]:
        return {}

    @property
    def hits(self) -> int:
        return sum(result.grade.is_hit for result in self.results.values())

    @property
    def stars(self) -> int:
        return stars_for(self.hits / self._out_of)

    @property
    def _out_of(self) -> int:
        """A few hits earn little if most notes were hidden."""
        return max(1, len(self.results), len(self.hidden))

    def by_gesture(self) -> tuple[Counter[str], Counter[str]]:
        """What was asked of each gesture, and what was hit."""
        asked = [result for result in self.results.values() if result.gesture]
        hit = [result for result in asked if result.grade.is_hit]
        return Counter(each.gesture for each in asked), Counter(each.gesture for each in hit)

    def record(self, judgement: Judgement, points: int = 0) -> Judgement:
        assert judgement.note is not None
        self.results[judgement.note] = judgement
        self.score += points
        self.streak = self.streak + 1 if judgement.grade.is_hit else 0
        self.best_streak = max(self.best_streak, self.streak)
        return judgement
