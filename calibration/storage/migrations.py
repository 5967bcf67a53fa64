"""The schema of the store, as the steps that build it."""

import json
from collections.abc import Callable

from calibration.storage import version_2
from calibration.storage.stamps import Rows

_STAMPED = ("calibrations", "recordings", "models", "typing", "plays")


def _fill_in_version_3(rows: Rows) -> None:
    for number, place in rows("SELECT id, place FROM profiles"):
        for table in _STAMPED:
            time = "finished" if table == "plays" else "created"
            found = rows(f"SELECT id, {time} FROM {table} WHERE profile = ? ORDER BY id", number)
            stamps = version_2.stamps_of(table, (row[time] for row in found))
            for row, stamp in zip(found, stamps, strict=True):
                rows(f"UPDATE {table} SET stamp = ? WHERE id = ?", stamp, row["id"])
        found = rows("SELECT created, data FROM plans WHERE profile = ? ORDER BY id", number)
        plans = [(created, json.loads(data)) for created, data in found]
        for edit in version_2.edits_of(plans):
            statement = "INSERT INTO edits (profile, created, data) VALUES (?, ?, ?)"
            rows(statement, number, edit["created"], json.dumps(edit))
        found = rows(
            "SELECT finished, source, repetitions, seconds FROM plays WHERE profile = ?", number
        )
        for goal in version_2.goals_of(plans, [dict(row) for row in found], place):
            statement = "INSERT INTO goals (profile, day, data) VALUES (?, ?, ?)"
            rows(statement, number, goal["day"], json.dumps(goal))


# MIGRATIONS[n] takes a store from version n to n + 1. Append; never edit a released one.
MIGRATIONS: tuple[tuple[str | Callable[[Rows], None], ...], ...] = (
    (
        "CREATE TABLE settings (key TEXT PRIMARY KEY, value TEXT NOT NULL)",
        """CREATE TABLE profiles (
            id INTEGER PRIMARY KEY AUTOINCREMENT,
            identity TEXT NOT NULL UNIQUE,
            name TEXT NOT NULL,
            name_key TEXT NOT NULL UNIQUE,
            choices TEXT NOT NULL,
            created TEXT NOT NULL)""",
        """CREATE TABLE calibrations (
            id INTEGER PRIMARY KEY AUTOINCREMENT,
            profile INTEGER NOT NULL REFERENCES profiles ON DELETE CASCADE,
            simulated INTEGER NOT NULL,
            gestures TEXT NOT NULL,
            pace TEXT NOT NULL,
            finished INTEGER NOT NULL DEFAULT 0,
            created TEXT NOT NULL)""",
        """CREATE TABLE recordings (
            id INTEGER PRIMARY KEY AUTOINCREMENT,
            profile INTEGER NOT NULL REFERENCES profiles ON DELETE CASCADE,
            calibration INTEGER REFERENCES calibrations ON DELETE CASCADE,
            simulated INTEGER NOT NULL,
            created TEXT NOT NULL,
            data BLOB NOT NULL)""",
        """CREATE TABLE models (
            id INTEGER PRIMARY KEY AUTOINCREMENT,
            profile INTEGER NOT NULL REFERENCES profiles ON DELETE CASCADE,
            simulated INTEGER NOT NULL,
            reason TEXT NOT NULL,
            undone INTEGER NOT NULL DEFAULT 0,
            created TEXT NOT NULL,
            data BLOB)""",
        """CREATE TABLE plays (
            id INTEGER PRIMARY KEY AUTOINCREMENT,
            profile INTEGER NOT NULL REFERENCES profiles ON DELETE CASCADE,
            finished TEXT NOT NULL,
            day TEXT NOT NULL,
            activity TEXT NOT NULL,
            level TEXT NOT NULL,
            source TEXT NOT NULL,
            completed INTEGER NOT NULL,
            seconds REAL NOT NULL,
            repetitions INTEGER NOT NULL,
            score INTEGER NOT NULL,
            stars INTEGER NOT NULL,
            data TEXT NOT NULL)""",
        """CREATE TABLE plans (
            id INTEGER PRIMARY KEY AUTOINCREMENT,
            profile INTEGER NOT NULL REFERENCES profiles ON DELETE CASCADE,
            created TEXT NOT NULL,
            data TEXT NOT NULL)""",
        """CREATE TABLE typing (
            id INTEGER PRIMARY KEY AUTOINCREMENT,
            profile INTEGER NOT NULL REFERENCES profiles ON DELETE CASCADE,
            simulated INTEGER NOT NULL,
            kind TEXT NOT NULL,
            created TEXT NOT NULL,
            data BLOB NOT NULL)""",
        "CREATE INDEX recordings_by_calibration ON recordings (calibration)",
        "CREATE INDEX models_by_profile ON models (profile, simulated, id)",
        "CREATE INDEX plays_by_profile ON plays (profile, id)",
        "CREATE INDEX plays_by_day ON plays (profile, day, source, repetitions, seconds)",
        "CREATE INDEX plays_by_level ON plays "
        "(profile, activity, level, source, completed, stars, score)",
    ),
    # One line of models for each kind of sensor. What was there before names none.
    tuple(
        f"ALTER TABLE {table} ADD COLUMN sensor TEXT NOT NULL DEFAULT ''"
        for table in ("calibrations", "recordings", "models", "typing")
    ),
    # What lets copies on several computers merge without trusting their clocks.
    (
        *(f"ALTER TABLE {table} ADD COLUMN stamp INTEGER NOT NULL DEFAULT 0" for table in _STAMPED),
        "ALTER TABLE plays ADD COLUMN beyond_plan INTEGER NOT NULL DEFAULT 0",
        "ALTER TABLE profiles ADD COLUMN place TEXT NOT NULL DEFAULT ''",
        "UPDATE profiles SET place = created",
        """CREATE TABLE edits (
            id INTEGER PRIMARY KEY AUTOINCREMENT,
            profile INTEGER NOT NULL REFERENCES profiles ON DELETE CASCADE,
            created TEXT NOT NULL,
            data TEXT NOT NULL)""",
        """CREATE TABLE goals (
            id INTEGER PRIMARY KEY AUTOINCREMENT,
            profile INTEGER NOT NULL REFERENCES profiles ON DELETE CASCADE,
            day TEXT NOT NULL,
            data TEXT NOT NULL)""",
        _fill_in_version_3,
        "DROP TABLE plans",
        "DROP INDEX plays_by_level",
        "CREATE INDEX plays_by_level ON plays "
        "(profile, activity, level, source, completed, beyond_plan, stars, score)",
        "CREATE INDEX edits_by_profile ON edits (profile)",
        "CREATE INDEX goals_by_day ON goals (profile, day)",
        *(f"CREATE INDEX {table}_by_stamp ON {table} (profile, stamp)" for table in _STAMPED),
        # What lets a backup be trusted: see `profiles/seals.py` and `backups.py`.
        """CREATE TABLE seals (
            kind TEXT NOT NULL,
            number INTEGER NOT NULL,
            key INTEGER NOT NULL UNIQUE,
            checksum INTEGER,
            UNIQUE (kind, number))""",
        """CREATE TABLE revisions (
            id INTEGER PRIMARY KEY,
            token INTEGER NOT NULL UNIQUE,
            day TEXT NOT NULL)""",
        "CREATE TABLE deletions (player INTEGER NOT NULL UNIQUE)",
        *(
            f"CREATE TRIGGER {table}_changed AFTER UPDATE ON {table} BEGIN "
            f"UPDATE seals SET checksum = NULL WHERE kind = '{table}' AND number = OLD.id; END"
            for table in ("profiles", *_STAMPED, "edits", "goals")
        ),
    ),
    # No table changes. Edits may now set games and further settings, which version 3 cannot read.
    (),
    # What a clinic needs: see `profiles/casebook.py` and `links.py`.
    (
        """CREATE TABLE casebook (
            id INTEGER PRIMARY KEY AUTOINCREMENT,
            profile INTEGER NOT NULL REFERENCES profiles ON DELETE CASCADE,
            kind TEXT NOT NULL,
            day TEXT NOT NULL,
            data TEXT NOT NULL)""",
        """CREATE TABLE links (
            id INTEGER PRIMARY KEY AUTOINCREMENT,
            profile INTEGER NOT NULL REFERENCES profiles ON DELETE CASCADE,
            data TEXT NOT NULL)""",
        "CREATE INDEX casebook_by_kind ON casebook (profile, kind, day)",
        *(
            f"CREATE TRIGGER {table}_changed AFTER UPDATE ON {table} BEGIN "
            f"UPDATE seals SET checksum = NULL WHERE kind = '{table}' AND number = OLD.id; END"
            for table in ("casebook", "links")
        ),
    ),
)
