"""The rules and measures of a typing lesson. They see decoded keys alone, never the keyboard."""

from collections import Counter
from collections.abc import Iterable
from datetime import datetime

from rapidfuzz.distance import Levenshtein

from calibration.profiles.plays import TYPING, Play, Tally, stars_for
from game.session.measures import Better, Measure, MeasureGroup
from gestures.recordings.keys import name_of, typed

LETTERS_A_WORD = 5
LINE_END_SECONDS = 1.2  # in which a last letter can still be taken back

WORDS_A_MINUTE = Measure(
    "words_a_minute",
    "Words a minute",
    "",
    "In typing lessons, the characters that came out right, five to a word, over the time from "
    "each line's first key to its last.",
    better=Better.HIGHER,
)
TYPING_ACCURACY = Measure(
    "typing_accuracy",
    "Typing accuracy",
    "%",
    "One less the wrong, lost and extra characters for each one asked for, with no spelling "
    "correction. The text is decoded from the signal, so the decoder's errors count as well as "
    "the person's. Typing is not part of the dose.",
    top=100,
    better=Better.HIGHER,
)

TYPING_MEASURES = MeasureGroup(
    TYPING,
    "Typing",
    "How fast and how well your typing is read.",
    {measure.title: (measure,) for measure in (WORDS_A_MINUTE, TYPING_ACCURACY)},
)


class Practice:
    """`asked` and `hit` count each key of the finished lines."""

    def __init__(self, lines: list[str]) -> None:
        self.lines, self.number = lines, 0
        self.text = ""
        self.asked, self.hit = Counter[str](), Counter[str]()
        self.seconds = 0.0
        self._edits = 0
        self._first_at: float | None = None
        self._last_at = 0.0

    @property
    def finished(self) -> bool:
        return self.number == len(self.lines)

    @property
    def line(self) -> str:
        return self.lines[min(self.number, len(self.lines) - 1)]

    @property
    def position(self) -> int:
        """How far into the line the text has got. A lost or extra key does not shift the rest."""
        ends = range(len(self.line) + 1)
        return min(
            ends,
            key=lambda n: (Levenshtein.distance(self.line[:n], self.text), abs(n - len(self.text))),
        )

    @property
    def accuracy(self) -> float:
        return max(0.0, 1 - self._edits / self.asked.total()) if self.asked else 0.0

    @property
    def words_a_minute(self) -> float:
        """Of right characters, from each line's first key to its last."""
        return 60 * self.hit.total() / LETTERS_A_WORD / self.seconds if self.seconds else 0.0

    def wrong_places(self) -> set[int]:
        """In the line, as far as it has been typed."""
        edits = Levenshtein.editops(self.line[: self.position], self.text)
        return {edit.src_pos for edit in edits if edit.tag != "insert"}

    def update(self, keys: Iterable[str], now: float) -> None:
        for key in keys:
            self.text = typed(self.text + key)
            self._first_at, self._last_at = now if self._first_at is None else self._first_at, now
        is_quiet = now - self._last_at >= LINE_END_SECONDS
        is_through = self.position == len(self.line) or len(self.text) >= len(self.line) + 3
        if not self.finished and is_quiet and is_through:
            self.end_line()

    def end_line(self) -> None:
        """What was not typed of it is missed."""
        if not self.finished:
            self._count(self.line)

    def stop(self) -> None:
        """The lesson is left early, so the line counts only as far as it has been typed."""
        self.text = self.text.rstrip(" ")
        self._count(self.line[: max(self.position, len(self.text))])

    def _count(self, done: str) -> None:
        self.text = self.text.rstrip(" ")  # a pause that ended the last word is no error
        wrong = self.wrong_places()
        self.asked.update(done)
        self.hit.update(key for i, key in enumerate(done[: self.position]) if i not in wrong)
        self._edits += Levenshtein.distance(done, self.text)
        if self._first_at is not None and len(self.text) > 1:
            # The first key took time as well.
            self.seconds += (self._last_at - self._first_at) * len(self.text) / (len(self.text) - 1)
        self.number, self.text, self._first_at = self.number + 1, "", None

    def summary(
        self, finished: datetime, level: str, title: str, source: str, *, completed: bool
    ) -> Play:
        """Keystrokes are no repetitions of the plan's gestures, so they stay out of the dose."""
        return Play(
            finished=finished,
            activity=TYPING,
            level=level,
            title=f"Typing: {title}",
            source=source,
            seconds=round(self.seconds, 2),
            score=10 * self.hit.total(),
            stars=stars_for(self.accuracy) if completed else 0,
            notes=self.asked.total(),
            hits=self.hit.total(),
            strays=0,
            completed=completed,
            measures={
                "words_a_minute": round(self.words_a_minute, 1),
                "typing_accuracy": round(self.accuracy, 3),
            },
            keys={name_of(key): Tally(count, self.hit[key]) for key, count in self.asked.items()},
        )
