"""The record of one level, game or assessment."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import asdict, dataclass, field
from datetime import datetime
from typing import Annotated, Any

from msgspec import Meta

Count = Annotated[int, Meta(ge=0, le=10**9)]
Name = Annotated[str, Meta(min_length=1)]
Timestamp = Annotated[datetime, Meta(tz=True)]
Figure = Annotated[float, Meta(ge=-(10**9), le=10**9)]
_Plain = bool | int | float | str | None

YEARS = range(1600, 9000)  # all that a computer's clock can be set to
STAR_SHARES = (0.3, 0.6, 0.85)
MOST_TRIALS = 300  # a Motion Test of a hundred gestures

# The stored ids of two activities that the report treats apart.
SONGS, TYPING = "rhythm", "typing"

# Sources that are no person's arm, and the word that marks their results.
MARKS = {"sim": "Simulated", "replay": "Replay"}


@dataclass(frozen=True)
class Tally:
    """One gesture's part in a play."""

    notes: Count = 0
    hits: Count = 0
    repetitions: Count = 0

    def __post_init__(self) -> None:
        if self.hits > self.notes:
            raise ValueError("there are more hits than notes")


@dataclass(frozen=True)
class Trial:
    """One turn of an assessment, which asked for a `gesture`, or for a target at `centre`.

    It lasted `seconds` from its cue. The play's measures are the means of its trials'.
    """

    succeeded: bool
    seconds: Figure
    measures: Annotated[dict[str, Figure], Meta(max_length=20)]
    gesture: str = ""
    centre: Figure | None = None
    width: Figure | None = None


@dataclass(frozen=True)
class Play:
    """`notes` counts what was asked for, and `repetitions` the moves that were really made.

    `source` is the kind of source. `difficulty` is None where it is not steered. A play that was
    left part way is not `completed`. `measures` are in seconds or shares, by name. `keys` is
    for typing. One that `is_beyond_plan` was begun when the plan asked for no more that day, and
    earns nothing.

    `plan` has the fields (see `fields.py`) that were not as usual on the computer that saved it.
    Releases up to format 4 kept neither that nor `trials`.
    """

    finished: Timestamp
    activity: str
    level: str
    title: str
    source: str
    seconds: Annotated[float, Meta(ge=0, le=10**7)]
    score: Count
    stars: Annotated[int, Meta(ge=0, le=3)]
    notes: Count
    hits: Count
    strays: Count
    repetitions: Count = 0
    completed: bool = True
    difficulty: Annotated[float, Meta(ge=1, le=10)] | None = None
    gestures: dict[Name, Tally] = field(default_factory=dict)
    keys: dict[Name, Tally] = field(default_factory=dict)
    measures: dict[str, Figure] = field(default_factory=dict)
    is_beyond_plan: bool = False
    trials: Annotated[tuple[Trial, ...], Meta(max_length=MOST_TRIALS)] = ()
    plan: dict[str, _Plain | list[_Plain] | dict[str, _Plain]] | None = None

    def __post_init__(self) -> None:
        if self.hits > self.notes:
            raise ValueError("there are more hits than notes")

    @property
    def mark(self) -> str:
        """A word for play that was not a person's, or nothing."""
        return MARKS.get(self.source, "")

    def facts(self) -> dict[str, Any]:
        """Everything but the plan, flat and ready for JSON."""
        facts = {**asdict(self), "finished": self.finished.isoformat(timespec="seconds")}
        measures = facts.pop("measures")
        del facts["plan"]
        return {**measures, **facts, "simulated": self.source == "sim"}

    def sentence(self) -> str:
        applying = {
            self.mark.lower(): bool(self.mark),
            "left early": not self.completed,
            "beyond the day's plan": self.is_beyond_plan,
        }
        marks = [mark for mark, applies in applying.items() if applies]
        remark = f" ({', '.join(marks)})" if marks else ""
        return (
            f"{self.title}{remark}: hit {self.hits} of {self.notes}, {self.strays} stray, "
            f"{self.repetitions} repetitions, score {self.score}"
        )


def key_success(plays: Iterable[Play]) -> dict[str, float]:
    """Key's name -> the share of its turns that came out right."""
    asked, hit = Counter[str](), Counter[str]()
    for play in plays:
        for name, tally in play.keys.items():
            asked[name] += tally.notes
            hit[name] += tally.hits
    return {name: hit[name] / count for name, count in asked.items() if count}


def stars_for(share: float) -> int:
    return sum(share >= needed for needed in STAR_SHARES)
