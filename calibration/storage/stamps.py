"""The order of a player's records, which no clock can upset.

A stamp is the time in microseconds, or more if a record that is already here has that much. So a
record always comes after those that its computer knew, and clocks order only the others.
"""

import sqlite3
from collections.abc import Callable
from datetime import UTC, datetime, timedelta

Rows = Callable[..., list[sqlite3.Row]]
"""Runs a statement with its values."""

STAMPED_TABLES = ("calibrations", "recordings", "models", "typing", "plays")


def next_stamp(rows: Rows, profile: int, time: datetime) -> int:
    queries = (f"SELECT max(stamp) FROM {table} WHERE profile = ?" for table in STAMPED_TABLES)
    return stamp_after(max(rows(query, profile)[0][0] or 0 for query in queries), time)


def stamp_after(latest: int, time: datetime) -> int:
    return max(latest + 1, (time - datetime(1970, 1, 1, tzinfo=UTC)) // timedelta(microseconds=1))
