"""Which of the player's gestures each note of a chart gets."""

import math
from collections import Counter
from collections.abc import Mapping

_LEAST_OF_SHARE = 0.3  # what a gesture that is ahead for the day still gets, for variety


class GestureAssigner:
    """Gives the letters to gestures, so that over a day each gets its share of the plan.

    A level with fewer letters than the player has gestures takes those that are furthest behind.
    """

    def __init__(
        self,
        shares: Mapping[str, float],
        done: Mapping[str, int],
        slots: list[int],
        slack: float,
        most_behind: float = math.inf,
    ) -> None:
        """`done` is each gesture's repetitions today, and `slots` has one entry a note.

        To keep a pattern whole, a gesture may get `slack` notes ahead of its share, and
        `most_behind` notes behind it.
        """
        self._slack, self._most_behind = slack, most_behind
        self._slots = sorted(set(slots))
        parts = {g: share / sum(shares.values()) for g, share in shares.items()}
        by_the_end = len(slots) + sum(done.get(gesture, 0) for gesture in parts)
        owed = {g: part * by_the_end - done.get(g, 0) for g, part in parts.items()}
        chosen = sorted(owed, key=lambda g: -owed[g])[: len(self._slots)]
        self._shares = {
            g: max(owed[g], _LEAST_OF_SHARE * parts[g] * len(slots)) for g in parts if g in chosen
        }
        self._given: Counter[str] = Counter()

    def take(self, slot: int) -> str:
        gestures, total = list(self._shares), sum(self._shares.values())
        count = self._given.total() + 1
        ahead = {g: self._given[g] - count * share / total for g, share in self._shares.items()}
        gesture = gestures[self._slots.index(slot) % len(gestures)]
        if ahead[gesture] > self._slack or -min(ahead.values()) > self._most_behind:
            gesture = min(gestures, key=lambda g: ahead[g])
        self._given[gesture] += 1
        return gesture
