"""Changes to a plan or a setting, and which of them applies once computers have swapped theirs.

An edit names those of its field that it replaces, so no clock is asked which came first. What
applies follows from the set of edits alone, and computers that hold the same ones agree.
"""

import uuid
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from typing import Annotated, Any

from msgspec import Meta

from calibration.profiles import fields
from calibration.profiles.fields import Conflict, Values
from calibration.profiles.plays import Name, Timestamp

_Id = Annotated[str, Meta(min_length=1, max_length=64)]


@dataclass(frozen=True)
class Edit:
    """`created` is only for people to read."""

    id: _Id
    field: Name
    value: Any
    replaces: tuple[_Id, ...]
    created: Timestamp


class Edits:
    """One player's. Each comes after those that it replaces."""

    def __init__(self, edits: Iterable[Edit]) -> None:
        self._edits: dict[str, Edit] = {}
        self._by_field = defaultdict[str, set[str]](set)
        self._found: dict[frozenset[str], list[Any]] = {}
        for edit in edits:
            self._edits.setdefault(edit.id, edit)
            self._by_field[edit.field].add(edit.id)

    def values(self) -> Values:
        """Of the fields that were ever edited."""
        return {name: self._contenders(name, ids)[0] for name, ids in self._by_field.items()}

    def conflicts(self) -> list[Conflict]:
        """They last until someone sets the field again."""
        found = []
        for name, ids in sorted(self._by_field.items()):
            applied, *others = self._contenders(name, ids)
            found += [Conflict(name, applied, name, other) for other in others]
        return found + fields.clashes(self.values())

    def setting(self, name: str, value: Any, now: datetime) -> Edit:
        latest = self._latest(self._by_field.get(name, set()))
        return Edit(uuid.uuid4().hex, name, value, tuple(sorted(latest)), now)

    def _contenders(self, name: str, ids: set[str]) -> list[Any]:
        """The values that nobody has replaced. The first applies."""
        if not (latest := self._latest(ids)):
            return [fields.usual(name)]
        if latest not in self._found:
            left = sorted(latest)
            for each in sorted(latest):
                # A value that ends where both sides began was only touched, and gives way.
                if others := [other for other in left if other != each]:
                    shared = self._past([each]) & self._past(others)
                    if self._edits[each].value == self._contenders(name, shared)[0]:
                        left = others
            self._found[latest] = fields.gentlest_first(name, [self._edits[i].value for i in left])
        return self._found[latest]

    def _latest(self, ids: set[str]) -> frozenset[str]:
        return frozenset(ids.difference(*(self._edits[each].replaces for each in ids)))

    def _past(self, ids: list[str]) -> set[str]:
        past, waiting = set[str](), list(ids)
        while waiting:
            if (each := waiting.pop()) not in past and each in self._edits:  # a repair may lose one
                past.add(each)
                waiting += self._edits[each].replaces
        return past
