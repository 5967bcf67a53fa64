"""What to type: lessons that grow, and lines that bring up the keys that are most needed."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

import numpy as np

from calibration.profiles.records import Hands
from game.system.assets import ASSETS
from gestures.recordings.keys import ALPHABET, BACKSPACE, ENTER, FINGER_OF

LINE_LETTERS = 34
CHECKED_TAPS = 8
_LETTERS = ALPHABET[:26]
_FEWEST_WORDS = 25  # to choose from; with fewer, a line is made of drills


@dataclass(frozen=True)
class Lesson:
    title: str
    keys: str
    sentences: bool = False


LESSONS = (
    Lesson("Home keys", "asdfjkl"),
    Lesson("The home row", "asdfghjkl"),
    Lesson("Reaching up", "asdfghjklerui"),
    Lesson("The top row", "asdfghjklqwertyuiop"),
    Lesson("The bottom row", "asdfjklzxcvbnm"),
    Lesson("Words", _LETTERS),
    Lesson("Sentences", _LETTERS + ".,'", sentences=True),
)


def keys_of(hands: Hands) -> str:
    """Either thumb has the space bar."""
    return "".join(
        key for key in ALPHABET if hands is Hands.BOTH or key == " " or hands in FINGER_OF[key]
    )


@cache
def words() -> list[str]:
    return (ASSETS / "typing" / "words.txt").read_text("utf-8").split()


@cache
def sentences() -> list[str]:
    return (ASSETS / "typing" / "sentences.txt").read_text("utf-8").splitlines()


def line_for(
    lesson: Lesson,
    usable: str,
    need: Mapping[str, float],
    rng: np.random.Generator,
    letters: int = LINE_LETTERS,
) -> str:
    """Of the lesson's `usable` keys. Those with more `need`, from 0 to 1, come up more often."""
    keys = [key for key in lesson.keys if key in usable]

    def drawn(choices: list[str]) -> str:
        needs = [sum(need.get(key, 0) for key in each) / len(each) for each in choices]
        weights = (0.1 + np.array(needs)) ** 2
        return choices[rng.choice(len(choices), p=weights / weights.sum())]

    whole = [each for each in sentences() if set(each) <= {*keys, " "}] if lesson.sentences else []
    if whole:
        return drawn(whole)
    known, line = [word for word in words() if set(word) <= set(keys)], list[str]()
    while len(" ".join(line)) < letters - 4:
        line.append(
            drawn(known) if len(known) >= _FEWEST_WORDS else "".join(drawn(keys) for _ in range(3))
        )
    return " ".join(line)


def checking_line(keys: str) -> str:
    """Eight taps of the home keys among these, or of the first few if there are hardly any."""
    home = [key for key in "fjdksla" if key in keys]
    chosen = home if len(home) >= 2 else [key for key in keys if key != " "][:4]
    return "".join(chosen[i % len(chosen)] for i in range(CHECKED_TAPS))


def teaching_line(
    keys: str, counts: Mapping[str, int], rng: np.random.Generator, letters: int
) -> str:
    """Words, with the keys that have the fewest examples set among them."""
    fewest = sorted(
        keys.replace(" ", ""), key=lambda key: (counts.get(key, 0), key not in "asdfjkl")
    )
    need = {key: 1 - place / len(fewest) for place, key in enumerate(fewest)}
    scarce = "".join(key for key in fewest if key not in ENTER + BACKSPACE)[:4]
    ending = "".join(key for key in (BACKSPACE, ENTER) if key in keys)
    return f"{scarce} {line_for(Lesson('', _LETTERS), keys, need, rng, letters - 6)}{ending}"
