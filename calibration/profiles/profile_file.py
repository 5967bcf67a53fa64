"""A whole profile as plain records, and as the one file that carries it."""

from contextlib import suppress
from dataclasses import dataclass, field
from typing import Annotated, Self

import msgspec
import numpy as np

from calibration.profiles import fields
from calibration.profiles.casebook import AnyItem
from calibration.profiles.edits import Edit, Edits
from calibration.profiles.plan import DayGoal
from calibration.profiles.plays import YEARS, Name, Play, Timestamp
from calibration.profiles.records import MAX_GESTURES, Pace, Profile, Reason, TypingKind
from calibration.storage import version_2
from calibration.storage.stamps import STAMPED_TABLES
from gestures.errors import FlexbeatError
from gestures.io import archive
from gestures.libraries import MissingLibraryError
from gestures.recognition.model import Model
from gestures.recordings.recording import Recording
from gestures.typing.model import TypingModel

# 1 named no sensors, 1 and 2 held whole plans, 1 to 3 planned no games, and 1 to 4 had no casebook.
FORMAT_VERSION = 5
_MOST_EDITS = 100_000
Stamp = Annotated[int, msgspec.Meta(ge=0, le=2**62)]
SensorKey = Annotated[str, msgspec.Meta(max_length=200)]
_DAMAGE = (FlexbeatError, AttributeError, KeyError, RecursionError, TypeError, ValueError)


class ProfileFileError(FlexbeatError):
    """A profile file cannot be used."""


@dataclass(frozen=True)
class _Stamped:
    created: Timestamp
    stamp: Stamp
    simulated: bool


@dataclass(frozen=True)
class SavedModel(_Stamped):
    """`data` is gone once the model is undone or old."""

    reason: Reason
    undone: bool
    data: bytes | None
    sensor: SensorKey = ""


@dataclass(frozen=True)
class SavedRecording(_Stamped):
    data: bytes
    sensor: SensorKey = ""


@dataclass(frozen=True)
class SavedCalibration(_Stamped):
    gestures: Annotated[tuple[Name, ...], msgspec.Meta(min_length=1, max_length=MAX_GESTURES)]
    pace: Pace
    finished: bool
    rounds: tuple[bytes, ...]
    sensor: SensorKey = ""


@dataclass(frozen=True, kw_only=True)
class SavedPlay(Play):
    stamp: Stamp


@dataclass(frozen=True)
class SavedTyping(_Stamped):
    kind: TypingKind
    data: bytes
    sensor: SensorKey = ""


@dataclass(frozen=True)
class ProfileFile:
    """Every list is oldest first. `recordings` are those that belong to no calibration."""

    identity: Annotated[str, msgspec.Meta(min_length=1, max_length=64)]
    profile: Profile
    calibrations: list[SavedCalibration]
    recordings: list[SavedRecording]
    models: list[SavedModel]
    plays: list[SavedPlay]
    typing: list[SavedTyping]
    edits: Annotated[list[Edit], msgspec.Meta(max_length=_MOST_EDITS)]
    goals: list[DayGoal]
    casebook: Annotated[list[AnyItem], msgspec.Meta(max_length=_MOST_EDITS)] = field(
        default_factory=list
    )

    def to_bytes(self) -> bytes:
        content = np.frombuffer(msgspec.json.encode(self), np.uint8)
        return archive.pack("profile", FORMAT_VERSION, {}, {"content": content})

    @classmethod
    def from_bytes(cls, data: bytes, name: str) -> Self:
        """Every part is opened and checked, so that nothing stored can fail later."""
        advice = "Nothing was changed."
        try:
            header, arrays = archive.unpack(data, "profile", FORMAT_VERSION)
            text = arrays["content"].tobytes()
            content = msgspec.json.decode(
                _upgraded(text) if header["version"] < 3 else text, type=cls
            )
            content._check()
        except archive.ArchiveError as error:
            raise ProfileFileError(f"{name} {error}. {advice}") from error
        except _DAMAGE as error:
            detail = str(error).partition(". ")[0][:120]
            raise ProfileFileError(
                f"{name} is damaged ({detail}). {advice} Export the profile again."
            ) from error
        return content

    def _check(self) -> None:
        rounds = [data for calibration in self.calibrations for data in calibration.rounds]
        for data in rounds + [recording.data for recording in self.recordings]:
            Recording.from_bytes(data, "a recording")
        for model in self.models:
            with suppress(MissingLibraryError):  # it is kept, for a computer that has the library
                if model.data is not None and not Model.from_bytes(model.data, "a model").gestures:
                    raise ValueError("a model has no gestures")
        for each in self.typing:
            with suppress(MissingLibraryError):
                (TypingModel if each.kind is TypingKind.MODEL else Recording).from_bytes(each.data)
        records = [*self.typing, *self.calibrations, *self.recordings, *self.models]
        days = [each.created for each in records] + [play.finished for play in self.plays]
        days += [item.created for item in self.casebook]
        dated = [goal.day for goal in self.goals] + [item.day for item in self.casebook]
        if any(day.year not in YEARS for day in days + dated):
            raise ValueError("a date is out of range")
        later = {edit.id for edit in self.edits}
        for edit in self.edits:
            fields.check(edit.field, edit.value)
            if later.intersection(edit.replaces):
                raise ValueError("a change replaces a later one")
            later.discard(edit.id)
        Edits(self.edits).conflicts()


def identity_in(data: bytes) -> str | None:
    """Whose profile these bytes are, if that can be told."""
    with suppress(*_DAMAGE):
        _, arrays = archive.unpack(data, "profile", FORMAT_VERSION)
        return msgspec.json.decode(arrays["content"].tobytes())["identity"]
    return None


def _upgraded(text: bytes) -> bytes:
    content = msgspec.json.decode(text)
    for table in STAMPED_TABLES:
        times = (each.get("created") or each["finished"] for each in content[table])
        for each, stamp in zip(content[table], version_2.stamps_of(table, times), strict=True):
            each["stamp"] = stamp
    plans = [(each["created"], each["plan"]) for each in content.pop("plans")]
    content["edits"] = list(version_2.edits_of(plans))
    content["goals"] = list(version_2.goals_of(plans, content["plays"], place=""))
    return msgspec.json.encode(content)
