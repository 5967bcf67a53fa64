"""The only way for stored text into a study: as one of Flexbeat's own words, or as a code."""

import re
from collections.abc import Collection

from calibration.profiles.plays import MARKS, TYPING, Play
from game.audio.score import song_names
from game.study.pseudonyms import Pseudonyms
from game.system.assets import ASSETS
from gestures.sources.boards.catalogue import BOARDS, BRAINFLOW, MINDROVE
from gestures.vocabulary import KNOWN_GESTURES, REST

OTHER = "other"
SOURCES = ("myo", "dongle", "pair", "serial", "lsl", BRAINFLOW, MINDROVE, *MARKS)
_FAMILIES = {*SOURCES, *(board.spec for board in BOARDS)}
# Each test's word, and what else it is called. Case, punctuation and a last "test" do not matter.
TESTS = {
    "box-and-block": ("box and blocks", "bbt"),
    "nine-hole-peg": ("9 hole peg", "nhpt", "9hpt", "nine hole peg test s"),
    "arat": ("action research arm",),
    "fugl-meyer": ("fugl meyer assessment", "fma"),
    "fugl-meyer-upper-extremity": ("fugl meyer ue", "fma ue", "fugl meyer arm"),
    "jebsen-taylor": ("jebsen taylor hand function", "jthft"),
    "wolf-motor-function": ("wmft",),
    "assisting-hand-assessment": ("aha",),
    "modified-ashworth": ("modified ashworth scale",),
    "grip-strength": ("grip strength kg",),
    "copm-performance": (),
    "abilhand": (),
    "abilhand-kids": (),
}
_TEST_NAMED = {name.replace("-", " "): test for test in TESTS for name in (test, *TESTS[test])}


class Words:
    """`meanings` gathers what each code stands for. It is for the clinic's eyes alone."""

    def __init__(self, pseudonyms: Pseudonyms, games: Collection[str]) -> None:
        self._pseudonyms, self._activities = pseudonyms, {*games, TYPING}
        self._levels = {file.stem: f"level-{file.stem}" for file in ASSETS.glob("levels/*.txt")}
        self._levels |= {name: name for name in ("", "cues", *song_names())}
        self.meanings: dict[str, str] = {}

    def gesture(self, name: str) -> str:
        is_known = name.casefold() in (*KNOWN_GESTURES, REST, "")
        return name.casefold() if is_known else self._code("gesture", name)

    def activity(self, play: Play) -> str:
        is_known = play.activity in self._activities
        return play.activity if is_known else self._code("game", play.activity)

    def level(self, play: Play) -> str:
        if play.activity == TYPING and re.fullmatch("[1-9]", play.level):
            return f"lesson-{play.level}"
        if play.level in self._levels:
            return self._levels[play.level]
        return self._code("own", play.level, play.title)

    def test(self, name: str) -> str:
        plain = " ".join(re.findall(r"\w+", name.casefold().replace("&", " and ")))
        known = _TEST_NAMED.get(plain.removesuffix(" test"))
        return known or self._code("test", name.casefold(), name)

    def _code(self, kind: str, text: str, meaning: str = "") -> str:
        code = self._pseudonyms.code(kind, text)
        self.meanings.setdefault(code, meaning or text)
        return code


def source_word(source: str) -> str:
    return source if source in SOURCES else OTHER


def family_word(family: str) -> str:
    return family if family.removesuffix(" bipolar") in _FAMILIES else OTHER
