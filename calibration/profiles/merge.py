"""The one merge of two copies of a player, and what it changed.

Merging is the same in any order, and however often. Nothing that either copy holds is lost, except
what one had learnt of the gestures on top of a calibration that the other had replaced.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, TypeVar

import msgspec

from calibration.profiles import fields
from calibration.profiles.casebook import united
from calibration.profiles.edits import Edits
from calibration.profiles.fields import Conflict, Values
from calibration.profiles.profile_file import (
    ProfileFile,
    SavedCalibration,
    SavedModel,
    SavedPlay,
    SavedRecording,
    SavedTyping,
)
from calibration.profiles.records import Reason
from gestures.libraries import MissingLibraryError
from gestures.recognition.adaptation.daily_life import with_daily_life_of
from gestures.recognition.model import Model

_Saved = TypeVar("_Saved", SavedCalibration, SavedModel, SavedPlay, SavedRecording, SavedTyping)
_Line = tuple[bool, str]


@dataclass(frozen=True)
class Changes:
    """`fields` has each changed one's old and new value. `conflicts` are all that are open."""

    plays: int
    fields: dict[str, tuple[Any, Any]]
    conflicts: list[Conflict]
    calibration: bool
    recogniser: bool
    typing: bool

    def sentences(self) -> list[str]:
        """Of all but the plays."""
        said = [f"Conflict: {conflict.sentence()}" for conflict in self.conflicts]
        said += [
            f"{fields.label(name)} changed from {fields.words(name, old)} to "
            f"{fields.words(name, new)}."
            for name, (old, new) in self.fields.items()
            if fields.PLANNED + name not in self.fields
        ]
        if self.calibration:
            said.append("A newer calibration has come, and now applies to its sensor.")
        elif self.recogniser:
            said.append("The recogniser is now as the other computer left it.")
        if self.typing:
            said.append("What was taught for typing has been added.")
        return said


def merged(ours: ProfileFile, theirs: ProfileFile) -> ProfileFile:
    edits = list({edit.id: edit for edit in ours.edits + theirs.edits}.values())
    profile = fields.profile_with(ours.profile, Edits(edits).values())
    models = _models(ours.models, theirs.models)
    newest = [model for model in _calibrations(models).values() if not model.simulated]
    known = {_model_key(model) for model in ours.models}
    if newest and _model_key(max(newest, key=lambda model: model.stamp)) not in known:
        profile = profile.changed(gestures=theirs.profile.gestures, pace=theirs.profile.pace)
    return ProfileFile(
        ours.identity,
        profile,
        _union(
            ours.calibrations,
            theirs.calibrations,
            key=lambda each: (each.created, each.simulated, each.sensor),
            choose=lambda a, b: max(a, b, key=lambda each: (each.finished, len(each.rounds))),
        ),
        _union(ours.recordings, theirs.recordings),
        models,
        _union(ours.plays, theirs.plays),
        _union(ours.typing, theirs.typing),
        edits,
        list(dict.fromkeys(ours.goals + theirs.goals)),
        united(ours.casebook, theirs.casebook),
    )


def changes_between(before: ProfileFile, after: ProfileFile) -> Changes:
    was, now = (set(map(_model_key, _in_use(each.models).values())) for each in (before, after))
    known = set(map(_model_key, before.models))
    return Changes(
        plays=len(after.plays) - len(before.plays),
        fields=fields.differences(_values(before), _values(after)),
        conflicts=Edits(after.edits).conflicts(),
        calibration=any(_model_key(m) not in known for m in _calibrations(after.models).values()),
        recogniser=was != now,
        typing=len(after.typing) > len(before.typing),
    )


def _values(content: ProfileFile) -> Values:
    plan = fields.plan_from(Edits(content.edits).values())
    return fields.of_plan(plan) | fields.of_profile(content.profile)


def _models(ours: list[SavedModel], theirs: list[SavedModel]) -> list[SavedModel]:
    models = _union(ours, theirs, _model_key, choose=_fuller)
    outdated = set[Hashable]()
    for line, calibration in _calibrations(models).items():
        for copy in (ours, theirs):
            keys = {_model_key(model) for model in copy if _line_of(model) == line}
            if _model_key(calibration) not in keys:
                outdated |= keys & {_model_key(m) for m in models if m.stamp > calibration.stamp}
    undone = {_model_key(model) for model in models if model.undone}
    used = [_in_use([m for m in copy if _model_key(m) not in undone]) for copy in (ours, theirs)]
    models = [
        replace(m, undone=True, data=None) if _model_key(m) in outdated else m for m in models
    ]
    # A band check starts from the newest model that is more than a check's.
    kept = [*_in_use(models).values()]
    kept += _in_use([m for m in models if m.reason is not Reason.ALIGNMENT]).values()
    return [_with_daily_life(model, used) if model in kept else model for model in models]


def _fuller(ours: SavedModel, theirs: SavedModel) -> SavedModel:
    """An undoing holds. Otherwise one copy may have only the date."""
    return theirs if theirs.undone or (ours.data is None and not ours.undone) else ours


def _with_daily_life(saved: SavedModel, used: list[dict[_Line, SavedModel]]) -> SavedModel:
    """If it has none, that which was taught on either computer."""
    for other in (each.get(_line_of(saved)) for each in used):
        if other and other.data and saved.data and other.data != saved.data:
            with suppress(MissingLibraryError):
                model, earlier = Model.from_bytes(saved.data), Model.from_bytes(other.data)
                if (
                    model.statistics.daily_life is None
                    and earlier.statistics.daily_life is not None
                ):
                    return replace(saved, data=with_daily_life_of(earlier, model).to_bytes())
    return saved


def _calibrations(models: list[SavedModel]) -> dict[_Line, SavedModel]:
    """The newest of each line."""
    return {_line_of(m): m for m in models if m.reason is Reason.CALIBRATION and not m.undone}


def _in_use(models: list[SavedModel]) -> dict[_Line, SavedModel]:
    return {_line_of(model): model for model in models if model.data is not None}


def _line_of(model: SavedModel) -> _Line:
    return model.simulated, model.sensor


def _model_key(model: SavedModel) -> Hashable:
    """Not its content, which is dropped once it is undone or old."""
    return model.created, _line_of(model), model.reason


def _content(record: _Saved) -> bytes:
    """Without the stamp, which two computers may have given differently when they upgraded."""
    return msgspec.json.encode(replace(record, stamp=0), order="deterministic")


def _union(
    ours: list[_Saved],
    theirs: list[_Saved],
    key: Callable[[_Saved], Hashable] = _content,
    choose: Callable[[_Saved, _Saved], _Saved] = lambda ours, _: ours,
) -> list[_Saved]:
    """Oldest first. A record that both have stands once, in the form that `choose` takes."""
    unmatched, found = defaultdict[Hashable, list[_Saved]](list), []
    for record in theirs:
        unmatched[key(record)].append(record)
    for record in ours:
        if twins := unmatched[mark := key(record)]:
            twin = twins.pop(0)
            record = replace(choose(record, twin), stamp=max(record.stamp, twin.stamp))
        found.append((mark, record))
    found += [(mark, record) for mark, records in unmatched.items() for record in records]
    found.sort(key=lambda pair: (pair[1].stamp, str(pair[0])[:400]))
    return [record for _, record in found]
