"""What the store holds. The limits on fields are checked wherever these are read in."""

from dataclasses import dataclass, field
from datetime import datetime
from enum import StrEnum
from typing import Annotated, Any

import msgspec
from msgspec import Meta

from calibration.profiles.bindings import Bindings, Setups, migrated
from gestures.recognition.classifiers import DEFAULT_CLASSIFIER
from gestures.recognition.decoder import DEFAULT_SENSITIVITY
from gestures.recognition.model import Model
from gestures.recordings.recording import Recording

Share = Annotated[float, Meta(ge=0, le=1)]
ScanSeconds = Annotated[float, Meta(ge=0.5, le=10)]

MAX_GESTURES = 8
USUAL_DEVICE_DELAY = 0.15  # from the muscles starting to their gesture being recognised
USUAL_LATENESS = 0.0  # from a note's beat to the muscles starting


class Pace(StrEnum):
    SLOW = "slow"
    FAST = "fast"
    OWN = "own"


class Arm(StrEnum):
    LEFT = "left"
    RIGHT = "right"


class Hands(StrEnum):
    BOTH = "both"
    LEFT = "left"
    RIGHT = "right"


class TypingStyle(StrEnum):
    FLOWING = "flowing"
    TAPS = "taps"
    PRINTED = "printed"  # taps, on a keyboard that sends no keys


class TypingKind(StrEnum):
    """What a stored piece of typing is."""

    FLOWING = "flowing"
    TAPS = "taps"
    MODEL = "model"


class MenuControl(StrEnum):
    GESTURES = "gestures"  # scanning, for someone with only one
    SCANNING = "scanning"
    OFF = "off"


class Reach(StrEnum):
    """What a player's gestures may press in the menus. Each includes those before it."""

    PLAY = "play"
    SETTINGS = "settings"  # their own settings, calibration and keys
    PLAN = "plan"  # also what is the therapist's

    def covers(self, needed: "Reach") -> bool:
        return list(Reach).index(self) >= list(Reach).index(needed)


class NotesCome(StrEnum):
    ANY_WAY = "any way"  # each stage has its own
    ACROSS = "across"
    FALLING = "falling"


class Side(StrEnum):
    """Where on the screen the game is."""

    WHOLE = "whole"
    LEFT = "left"
    RIGHT = "right"


@dataclass(frozen=True)
class PlayerSettings:
    """How the game looks, sounds and is steered for one person."""

    high_contrast: bool = False
    large_text: bool = False
    reduced_motion: bool = False
    music_volume: Share = 0.8
    melody_volume: Share = 0.8
    effects_volume: Share = 0.8
    buzz: bool = False
    menus: MenuControl = MenuControl.GESTURES
    scan_seconds: ScanSeconds = 2.0
    voice_volume: Share = 0.8
    calm: bool = False
    reach: Reach = Reach.PLAY
    notes_come: NotesCome = NotesCome.ANY_WAY
    side: Side = Side.WHOLE


class Profile(msgspec.Struct, frozen=True):
    """`gestures` and `pace` are the choices of the last calibration. Notes are judged as if
    `lateness`, in seconds, had not passed. `device_delay` is only shown."""

    id: int
    name: str
    arm: Arm
    gestures: Annotated[tuple[Annotated[str, Meta(min_length=1)], ...], Meta(max_length=100)] = ()
    pace: Pace = Pace.SLOW
    sensitivity: Share = DEFAULT_SENSITIVITY
    learns_from_play: bool = True
    notes_wait: bool = False
    device_delay: Share = USUAL_DEVICE_DELAY
    lateness: Annotated[float, Meta(ge=-0.5, le=1.5)] = USUAL_LATENESS
    classifier: Annotated[str, Meta(max_length=40)] = DEFAULT_CLASSIFIER
    simulated_classifier: Annotated[str, Meta(max_length=40)] = DEFAULT_CLASSIFIER
    typing_hands: Hands | None = None
    typing_style: TypingStyle = TypingStyle.FLOWING
    bindings: Bindings | None = None
    """Keys that were stored before there were `setups`, which they become as they are read."""
    setups: Setups = msgspec.field(default_factory=dict)
    setup: str = ""
    """The name of the one in use."""
    on_show: Annotated[dict[str, bool], Meta(max_length=500)] = msgspec.field(default_factory=dict)
    """Things from the journey that the player has put on show or away, the latest last."""
    stage: Annotated[str, Meta(max_length=40)] = ""
    """The place where they always want to play, if any."""
    picture: Annotated[str, Meta(max_length=40)] = ""
    """The one that they chose for themselves, if any."""
    rewards_seen: int = 0
    simulated_rewards_seen: int = 0
    ways_seen: int = 0
    """The day of the journey up to which they have been told of new ways to play."""
    simulated_ways_seen: int = 0
    settings: PlayerSettings = msgspec.field(default_factory=PlayerSettings, name="comfort")
    """Stored under the name that format 1 gave it."""

    def __post_init__(self) -> None:
        msgspec.structs.force_setattr(self, "setups", migrated(self.setups, self.bindings))
        msgspec.structs.force_setattr(self, "bindings", None)

    def changed(self, **changes: object) -> "Profile":
        return msgspec.structs.replace(self, **changes)

    def with_changes(self, before: "Profile", after: "Profile") -> "Profile":
        """This one, changed only where `after` differs from `before`."""
        ours, was, now = (msgspec.to_builtins(each) for each in (self, before, after))
        return msgspec.convert(_with_changes(ours, was, now), Profile)

    def chosen_classifier(self, *, simulated: bool) -> str:
        return self.simulated_classifier if simulated else self.classifier

    def choosing(self, name: str, *, simulated: bool) -> "Profile":
        return (
            self.changed(simulated_classifier=name) if simulated else self.changed(classifier=name)
        )


def _with_changes(ours: Any, before: Any, after: Any) -> Any:
    if ours == before or not all(isinstance(each, dict) for each in (ours, before, after)):
        return after
    kept = {key: value for key, value in ours.items() if key in after or key not in before}
    return kept | {
        key: _with_changes(ours.get(key), before.get(key), value)
        for key, value in after.items()
        if key not in before or value != before[key]
    }


class Reason(StrEnum):
    """Why a model was made."""

    CALIBRATION = "calibration"
    RECALIBRATION = "recalibration"
    ALIGNMENT = "alignment"
    PLAY = "play"
    CLASSIFIER = "classifier"  # another one was chosen
    DAILY_LIFE = "daily life"


@dataclass(frozen=True)
class StoredModel:
    id: int
    model: Model
    reason: Reason
    created: datetime
    sensor: str = ""
    lack: str = ""
    """Why the default classifier stands in for its own, if it does."""


@dataclass
class Calibration:
    """A calibration under way, with the rounds recorded so far.

    `key` finds it in the store. Its row's number would not, as a sync can change that.
    """

    key: tuple[object, ...]
    gestures: tuple[str, ...]
    pace: Pace
    rounds: list[Recording] = field(default_factory=list)
