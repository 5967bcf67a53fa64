"""What of a player goes into the folder, as parts that are each written only when they change.

A part is a whole copy of its records and never a difference, so any file can come first, and the
newest makes up for all that were missed.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

from calibration.procedure.verdict import REPLAYED_RECALIBRATIONS
from calibration.profiles.links import Role
from calibration.profiles.profile_file import ProfileFile
from calibration.profiles.records import Reason, TypingKind
from calibration.profiles.seals import digest
from calibration.storage.database import Database

RESULTS = "results"


@dataclass(frozen=True)
class Part:
    """`queries` give, with little reading, rows that change whenever the part does."""

    of: Callable[[ProfileFile, Role], ProfileFile]
    queries: tuple[str, ...]

    def digest(self, db: Database, profile: int, *also: object) -> int:
        found = [list(map(tuple, db.rows(query, profile))) for query in self.queries]
        return digest(found, *also)


def _results(whole: ProfileFile, role: Role) -> ProfileFile:
    """With the plan and the messages."""
    items = [item for item in whole.casebook if role is Role.HOME or not item.is_confidential]
    return replace(
        _bare(whole), plays=whole.plays, edits=whole.edits, goals=whole.goals, casebook=items
    )


def _recogniser(whole: ProfileFile, _: Role) -> ProfileFile:
    """For each sensor the calibration and the model in use. Of other models only the dates go.

    A band check stays, as it is of one wearing.
    """
    models = [model for model in whole.models if model.reason is not Reason.ALIGNMENT]
    usable = [model for model in models if model.data is not None]
    newest = {(m.simulated, m.sensor): m for m in usable}
    taught = {(m.simulated, m.sensor): m for m in usable if m.reason is Reason.CALIBRATION}
    in_use, part = [*newest.values(), *taught.values()], _bare(whole)
    part.models.extend(m if m in in_use else replace(m, data=None) for m in models)
    for line, model in taught.items():
        calibrations = [c for c in whole.calibrations if (c.simulated, c.sensor) == line]
        for calibration in [c for c in calibrations if c.rounds and c.stamp <= model.stamp][-1:]:
            quick = [r for r in whole.recordings if (r.simulated, r.sensor) == line]
            part.calibrations.append(calibration)
            part.recordings.extend(
                [r for r in quick if r.stamp >= calibration.stamp][-REPLAYED_RECALIBRATIONS:]
            )
    return part


def _typing(whole: ProfileFile, _: Role) -> ProfileFile:
    """All that was taught, and for each sensor the model in use."""
    newest = {(t.simulated, t.sensor): t for t in whole.typing if t.kind is TypingKind.MODEL}
    sent = [t for t in whole.typing if t.kind is not TypingKind.MODEL or t in newest.values()]
    return replace(_bare(whole), typing=sent)


def _bare(whole: ProfileFile) -> ProfileFile:
    return ProfileFile(whole.identity, whole.profile, [], [], [], [], [], [], [])


def _growth(*tables: str) -> tuple[str, ...]:
    return tuple(f"SELECT count(*), max(id) FROM {table} WHERE profile = ?" for table in tables)


PARTS = {
    "recogniser": Part(
        _recogniser,
        (
            *_growth("recordings"),
            "SELECT count(*), max(stamp), sum(undone), sum(length(data)) FROM models "
            f"WHERE profile = ? AND reason != '{Reason.ALIGNMENT}'",
            "SELECT json_extract(choices, '$.gestures') FROM profiles WHERE id = ?",
        ),
    ),
    "typing": Part(_typing, _growth("typing")),
    # Last, as home links once this has come.
    RESULTS: Part(_results, _growth("plays", "edits", "goals", "casebook")),
}
