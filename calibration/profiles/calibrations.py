"""When a player was calibrated, and how. No recording or model is opened for it."""

from dataclasses import dataclass
from datetime import date

import msgspec

from calibration.profiles.records import Pace, Profile, Reason
from calibration.profiles.store import Store


@dataclass(frozen=True)
class Calibrated:
    """`gestures` and `pace` are those of the full calibration, if it was made in the game."""

    day: date
    reason: Reason
    simulated: bool
    undone: bool
    sensor: str
    gestures: tuple[str, ...]
    pace: Pace | None


def calibrations_of(store: Store, profile: Profile) -> list[Calibrated]:
    """Full and quick ones, oldest first."""
    query = """
        SELECT substr(m.created, 1, 10) AS day, reason, m.simulated, undone, m.sensor,
            coalesce(gestures, '[]') AS gestures, pace
        FROM models AS m LEFT JOIN calibrations AS c ON c.id = (
            SELECT id FROM calibrations WHERE finished AND stamp <= m.stamp
            AND (profile, simulated, sensor) = (m.profile, m.simulated, m.sensor)
            ORDER BY stamp DESC LIMIT 1)
        WHERE m.profile = ? AND reason IN (?, ?) ORDER BY m.id"""
    rows = store.database.rows(query, profile.id, Reason.CALIBRATION, Reason.RECALIBRATION)
    with store.database.explained():
        found = [dict(row) | {"gestures": msgspec.json.decode(row["gestures"])} for row in rows]
        return msgspec.convert(found, list[Calibrated], strict=False)
