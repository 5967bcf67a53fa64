"""What stands for a player, or for anybody's own words, in one study.

Each is a keyed hash under a random secret, which never leaves this computer's store.
"""

import hmac
import secrets
from collections.abc import Sequence
from dataclasses import dataclass, field

from calibration.profiles.casebook import Joining
from calibration.profiles.records import Profile
from calibration.profiles.store import Store, normalise_name
from calibration.storage.database import encoded
from gestures.errors import FlexbeatError

USUAL_STUDY, LONGEST_STUDY_NAME = "My study", 40
_SETTING = "study:"
_LETTERS = "23456789BCDFGHJKMNPQRSTVWXZ"  # they spell no word, and none looks like another
_LENGTH = 8


@dataclass(frozen=True)
class _Study:
    """`given` has the pseudonyms that have been handed out, oldest first."""

    name: str
    secret: bytes
    given: list[str] = field(default_factory=list)


def study_name(text: str) -> str:
    if not 0 < len(name := normalise_name(text)) <= LONGEST_STUDY_NAME:
        raise FlexbeatError(f"Give the study a name of 1 to {LONGEST_STUDY_NAME} letters.")
    return name


def known_studies(store: Store) -> list[str]:
    rows = store.database.rows("SELECT value FROM settings WHERE key LIKE ?", f"{_SETTING}%")
    return sorted(store.database.decoded(row[0], _Study).name for row in rows)


class Pseudonyms:
    """`given` has each player's by their number, and then any that they had before a join."""

    def __init__(self, store: Store, study: str, profiles: Sequence[Profile]) -> None:
        name = study_name(study)
        with store.database.transaction():
            stored = store.setting(key := _SETTING + name.casefold())
            self.is_new = stored is None
            self._study = (
                _Study(name, secrets.token_bytes(32))
                if stored is None
                else store.database.decoded(stored, _Study)
            )
            # Two players never share one, even if another computer has joined them.
            self._taken = {self._of(store.identity(each)) for each in store.profiles()}
            self.given = {each.id: self._give(store, store.reloaded(each)) for each in profiles}
            store.set_setting(key, encoded(self._study))

    def code(self, kind: str, text: str) -> str:
        message = f"{kind}:{text}".encode(errors="surrogatepass")
        number = int.from_bytes(hmac.digest(self._study.secret, message, "sha256"))
        base = len(_LETTERS)
        return f"{kind}-" + "".join(_LETTERS[number // base**i % base] for i in range(_LENGTH))

    def _of(self, identity: str) -> str:
        return self.code("P", identity)

    def _give(self, store: Store, profile: Profile) -> list[str]:
        """Of two who were joined, the pseudonym that was handed out first stays."""
        own, joinings = (
            self._of(store.identity(profile)),
            store.history(profile).casebook.of(Joining),
        )
        former = {self._of(each) for item in joinings for each in item.identities} - self._taken
        self._taken |= former
        if not (found := [each for each in self._study.given if each == own or each in former]):
            self._study.given.append(own)
        return found or [own]
