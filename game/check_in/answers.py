"""What a player has said about one day."""

from datetime import date
from enum import StrEnum

from calibration.profiles.casebook import CheckIn, Feeling
from calibration.profiles.records import Profile
from calibration.profiles.store import Store


class Question(StrEnum):
    PAIN = "pain"
    TIREDNESS = "tiredness"


class Answers:
    """A day keeps one `CheckIn`, which each new answer replaces. One with no answer is a skip."""

    def __init__(self, store: Store, profile: Profile, day: date, *, simulated: bool) -> None:
        self._database, self._casebook = store.database, store.history(profile).casebook
        self._day, self._simulated = day, simulated

    @property
    def were_asked(self) -> bool:
        return bool(self._items())

    def to(self, question: Question) -> Feeling | None:
        """The worse one, if two computers have asked."""
        given = (getattr(item, question) for item in self._items())
        return max((feeling for feeling in given if feeling is not None), default=None)

    def give(self, question: Question, feeling: Feeling) -> None:
        with self._database.transaction():
            if feeling != self.to(question):
                answers = {each.value: self.to(each) for each in Question}
                self.forget()
                self._add(answers | {question.value: feeling})

    def skip(self) -> None:
        if not self.were_asked:
            self._add({each.value: None for each in Question})

    def forget(self) -> None:
        for item in self._items():
            self._casebook.remove(item)

    def _add(self, answers: dict[str, Feeling | None]) -> None:
        self._casebook.add(CheckIn, self._day, simulated=self._simulated, **answers)

    def _items(self) -> list[CheckIn]:
        since = self._casebook.of(CheckIn, self._day)
        return [
            item for item in since if (item.day, item.simulated) == (self._day, self._simulated)
        ]
