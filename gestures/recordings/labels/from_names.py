"""Gestures from the names of files, folders or sheets, by what differs among those names."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from gestures.io.text import is_in_word
from gestures.vocabulary import KNOWN_GESTURES

_WORD = re.compile(r"\d+|[A-Z]?[a-z]+(?![^\W\d_A-Z])|[A-Z]+(?![^\W\d_A-Z])|[^\W\d_]+")
_MOST_NUMBERED = 12  # more files that are only numbered are takes, not gestures
_REST = re.compile(
    r"rest(ing)?|relax(ed|ing)?|neutral|idle|baseline|no ?(motion|movement|gesture)"
    r"|ruhe|repos|reposo|riposo|descanso"
)
_GESTURE = re.compile(
    "|".join(KNOWN_GESTURES)
    + r"|(flex|exten[ds]|pronat|supinat|abduct|adduct|rotat|clench|squeez|grasp|grip|pinch|spread"
    r"|contract|releas|point|cylind|spher|scissor)\w*|clos(e|ed|ing)|open(ed|ing)|wave(in|out)?"
    r"|hand(open|close)|thumbs?(up|down)?|index|middle|ring|little|pinky|fingers?|palm(ar)?|hook|tip"
    r"|tripod|lateral|power|peace|victory|ok(ay)?|snap|tap|punch|up|down|stone"
    r"|faust|offen|poing|ouverte?|puño|abiert[ao]|cerrad[ao]|pugno|apert[ao]|fechad[ao]"
)
_BOOKKEEPING = re.compile(
    r"s?emg|myo|data(set)?|raw|signals?|recordings?|rec|records?|log|files?|output|csv|txt|copy|new"
    r"|reps?|repetitions?|trials?|takes?|runs?|sessions?|ses|sess|days?|weeks?|visits?|attempt|set"
    r"|subjects?|subj|sub|users?|patients?|participants?|person|samples?|part|block|round|task"
    r"|train(ing)?|test(ing)?|val(idation)?|calibration|filtered|processed|final|backup|hz|exp"
    r"|experiment|sheet|tabelle|feuil|hoja|foglio|planilha|blad|arkusz|лист|before|after|pre|post"
    r"|(mon|tues|wednes|thurs|fri|satur|sun)day|today|yesterday|morning|evening|am|pm|male|female"
    r"|channels?|ch|positions?|opensignals|openbci|brainflow|converted"
)
_CLASS = re.compile(r"class(e|es)?|gestures?|labels?|movements?|motions?|poses?|g|m|c")


def is_rest_word(label: str) -> bool:
    return bool(_REST.fullmatch(" ".join(re.findall(r"[^\W_]+", label.casefold()))))


def is_gesture_word(word: str) -> bool:
    return bool(_GESTURE.fullmatch(word.casefold())) or is_rest_word(word)


def is_bookkeeping_word(word: str) -> bool:
    return bool(_BOOKKEEPING.fullmatch(word.casefold()))


def is_counted_word(word: str) -> bool:
    """Whether a number beside it tells which gesture it is, as in `finger2`."""
    return bool(re.fullmatch(r"fingers?|digits?|signs?|numbers?|grip|grasp", word.casefold()))


def is_class_word(word: str) -> bool:
    """Whether a number after it is a gesture's, as in `class_3` or `G3`."""
    return bool(_CLASS.fullmatch(word.casefold()))


class _Word(NamedTuple):
    text: str
    start: int
    stop: int


@dataclass(frozen=True)
class Naming:
    """A label for each name, or "". `known` is the share of the labels that name a known gesture,
    or say that they are a class."""

    labels: list[str]
    known: float

    @property
    def is_varied(self) -> bool:
        return len({label.casefold() for label in self.labels} - {""}) > 1


def words_in(name: str) -> list[str]:
    return [word.text for word in _words(name)]


def _words(name: str) -> list[_Word]:
    # A regular expression takes a combining mark for no letter, so a letter stands in for it.
    plain = "".join("ª" if is_in_word(each) and not each.isalnum() else each for each in name)
    return [_Word(name[m.start() : m.end()].casefold(), *m.span()) for m in _WORD.finditer(plain)]


def is_known(label: str) -> bool:
    return is_rest_word(label) or any(map(is_gesture_word, words_in(label)))


def naming_of(names: Sequence[str]) -> Naming:
    """`right_arm_fist1` and `right_arm_rest2` are `fist` and `rest`."""
    words = [_words(name) for name in names]
    kept = [_without_bookkeeping(each) for each in words]
    for end in (0, -1):
        while _is_shared(kept, end):
            kept = [each[1:] if end == 0 else each[:-1] for each in kept]
    kept = _with_counts(kept, words)
    labels = [_text(name, each) for name, each in zip(names, kept, strict=True)]
    distinct = {label.casefold() for label in labels} - {""}
    by_words = Naming(labels, sum(map(is_known, distinct)) / max(1, len(distinct)))
    numbers = [_class_number(each) for each in words]
    known = [label if is_known(label) else "" for label in labels]
    by_class = [number or label for number, label in zip(numbers, known, strict=True)]
    is_named = any(map(all, zip(numbers, known, strict=True)))
    is_numbered = sum(map(bool, by_class)) > 0.6 * len(names) and len({*numbers} - {""}) > 1
    if is_numbered and not (is_named and by_words.is_varied):
        return Naming(by_class, 1.0)
    if (
        all(name.isdecimal() and len(name) < 3 for name in names)
        and len(set(names)) <= _MOST_NUMBERED
    ):
        return Naming([str(int(name)) for name in names], 0.0)
    return by_words


def _without_bookkeeping(words: list[_Word]) -> list[_Word]:
    """A letter before a number, as in `S1`, numbers something, unless it is all that is left."""
    texts = [word.text for word in words] + [""]
    numbered = {word.start for word in words if word.text.isdecimal()}
    able = [
        (word, len(word.text) == 1 and word.stop in numbered)
        for i, word in enumerate(words)
        if not word.text.isdecimal() and not is_bookkeeping_word(word.text)
        if len(word.text) == 1 or not is_class_word(word.text) or texts[i - 1] == "no"
    ]
    plain = [word for word, is_numbering in able if not is_numbering]
    return plain or [word for word, _ in able if len(able) == 1]


def _with_counts(kept: list[list[_Word]], words: list[list[_Word]]) -> list[list[_Word]]:
    """In `finger2` the number is part of the gesture, unless other gestures are numbered alike."""
    counts = [sum(word.text.isdecimal() for word in each) for each in words]
    is_counted = [len(each) == 1 and is_counted_word(each[0].text) for each in kept]
    takes = {n for n, own, each in zip(counts, is_counted, kept, strict=True) if each and not own}
    found = []
    for own, whole, count, is_so in zip(kept, words, counts, is_counted, strict=True):
        at = whole.index(own[0]) if is_so and count not in takes else None
        beside = [] if at is None else whole[at + 1 : at + 2] + whole[max(0, at - 1) : at]
        beside.sort(key=lambda word: word.stop != own[0].start)  # `2fingers_1` is about two
        number = [word for word in beside if word.text.isdecimal() and len(word.text) < 4][:1]
        found.append(sorted(own + number, key=lambda word: word.start))
    return found


def _is_shared(names: list[list[_Word]], end: int) -> bool:
    """Whether the word at this end says something else than the gesture, such as who or where."""
    names = [each for each in names if each]
    if not names or min(map(len, names)) < 2:
        return False
    others = defaultdict[str, set[str]](set)
    for each in names:
        others[each[end].text].add(" ".join(w.text for w in (each[1:] if end == 0 else each[:-1])))
    remainders = set().union(*others.values())
    are_known = [is_known(remainder) for remainder in remainders]
    if len(others) == 1:
        return len(remainders) == 1 or all(are_known) or not is_gesture_word(next(iter(others)))
    is_crossed = sum(map(len, others.values())) > len(remainders) > 1
    return is_crossed and any(are_known) and not any(map(is_gesture_word, others))


def _text(name: str, words: list[_Word]) -> str:
    """As it was written, but for what has been left out."""
    text = ""
    for before, word in zip([None, *words], words, strict=False):
        between = name[before.stop : word.start] if before else ""
        text += (between if len(between) < 2 else "_") + name[word.start : word.stop]
    return text


def _class_number(words: list[_Word]) -> str:
    pairs = pairwise(words)
    numbers = (b.text for a, b in pairs if is_class_word(a.text) and b.text.isdecimal())
    return next((str(int(number)) for number in numbers if len(number) < 4), "")
