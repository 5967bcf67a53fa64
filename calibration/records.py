"""What the store holds."""

from dataclasses import asdict, dataclass, field
from datetime import datetime
from enum import StrEnum
from typing import Any

from calibration.cues import Pace
from gestures.decoder import DEFAULT_SENSITIVITY
from gestures.model import Model
from gestures.recordings.recording import Recording


class Arm(StrEnum):
    LEFT = "left"
    RIGHT = "right"


@dataclass(frozen=True)
class Profile:
    """`gestures` and `pace` are the choices of the last calibration."""

    id: int
    name: str
    arm: Arm
    gestures: tuple[str, ...] = ()
    pace: Pace = Pace.SLOW
    sensitivity: float = DEFAULT_SENSITIVITY
    learns_from_play: bool = True


class Reason(StrEnum):
    """Why a model was made."""

    CALIBRATION = "calibration"
    RECALIBRATION = "recalibration"
    ALIGNMENT = "alignment"
    PLAY = "play"


@dataclass(frozen=True)
class StoredModel:
    id: int
    model: Model
    reason: Reason
    created: datetime


@dataclass
class Calibration:
    """A calibration under way, with the rounds recorded so far."""

    id: int
    gestures: tuple[str, ...]
    pace: Pace
    rounds: list[Recording] = field(default_factory=list)


@dataclass(frozen=True)
class Play:
    """One finished activity. `source` is the kind of source; `details` are the activity's own."""

    finished: datetime
    activity: str
    level: str
    title: str
    source: str
    seconds: float
    score: int
    stars: int
    notes: int
    hits: int
    strays: int
    details: dict[str, Any] = field(default_factory=dict)

    @property
    def mark(self) -> str:
        """A word for play that was not a person's, or nothing."""
        return {"sim": "Simulated", "replay": "Replay"}.get(self.source, "")

    def facts(self) -> dict[str, Any]:
        """Everything, flat and ready for JSON."""
        facts = {**asdict(self), "finished": self.finished.isoformat(timespec="seconds")}
        details = facts.pop("details")
        return {**facts, **details, "simulated": self.source == "sim"}

    def sentence(self) -> str:
        mark = f" ({self.mark.lower()})" if self.mark else ""
        return (
            f"{self.title}{mark}: hit {self.hits} of {self.notes} notes, "
            f"{self.strays} stray, score {self.score}"
        )
