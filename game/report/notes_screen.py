"""Where the therapist adds, corrects and removes what the report prints beside the measures."""

import math
from collections.abc import Callable
from datetime import date
from functools import partial

from calibration.profiles.casebook import (
    LONGEST_LABEL,
    Aim,
    Casebook,
    Note,
    OutsideScore,
    PatientNumber,
)
from game.report import notes
from game.report.notes import Entry, Written
from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.choices_screen import MOST_ENTRIES, ChoicesScreen
from game.ui.notice_screen import Choice, NoticeScreen
from game.ui.screen import Action, Context, Screen
from game.ui.text_screen import TextScreen
from game.ui.widgets.button import Button
from game.ui.widgets.layout import NEXT_BOX, back_button, draw_heading, pager, tab_buttons
from gestures.vocabulary import day_words

_PER_PAGE, _TOP, _ROW = 4, 176, 100
COMMON_TESTS = (
    "Box and Block",
    "Nine-Hole Peg Test, s",
    "Grip strength, kg",
    "Fugl-Meyer, arm",
    "Action Research Arm Test",
    "Assisting Hand Assessment",
    "COPM, performance",
)
# The tab, its button, and its help.
_KINDS: dict[type[Entry], tuple[str, str, str]] = {
    Aim: (
        "Goals",
        "Add a goal",
        "What the therapy is for, in your own words, such as holding a cup at breakfast.",
    ),
    OutsideScore: (
        "Outside scores",
        "Add a score",
        "Results of other tests. The report sets the first beside the latest.",
    ),
    Note: ("Notes", "Add a note", "The report prints each note in full, with its date."),
    PatientNumber: (
        "Patient number",
        "Set the number",
        "The number in your own records. The report prints it under the name.",
    ),
}


class NotesScreen(Screen):
    def __init__(
        self, context: Context, name: str, casebook: Casebook, today: date, done: Action
    ) -> None:
        super().__init__(context, done)
        self._name, self._casebook, self._today = name, casebook, today
        self._show_tab(0)

    def _show_tab(self, tab: int, page: int = 0) -> None:
        self._tab, self._kind = tab, list(_KINDS)[tab]
        items = self._casebook.of(self._kind)[::-1]
        self._items = items[page * _PER_PAGE :][:_PER_PAGE]
        buttons = tab_buttons([words[0] for words in _KINDS.values()], tab, self._show_tab)
        for row, item in enumerate(self._items):
            y = _TOP + 22 + _ROW * row
            buttons += [
                Button("Correct", (850, y, 164, 56), partial(self._correct, item)),
                Button("Remove", (1028, y, 164, 56), partial(self._ask_to_remove, item)),
            ]
        buttons += [
            back_button(self.back),
            *pager(page, math.ceil(len(items) / _PER_PAGE), partial(self._show_tab, tab)),
            Button(_KINDS[self._kind][1], NEXT_BOX, self._add, primary=True),
        ]
        self.menu.show(buttons, keep_focus=True)

    def draw(self, canvas: Canvas) -> None:
        draw_heading(canvas, f"For {self._name}'s report")
        canvas.box((64, _TOP - 6, 1152, _ROW * _PER_PAGE + 12), theme.PANEL, 28)
        for row, item in enumerate(self._items):
            y = _TOP + _ROW * row
            if row:
                canvas.box((96, y, 1088, 1), theme.FAINT, 0)
            canvas.text(_opening(canvas, item), (96, y + 36), 24, anchor="midleft")
            canvas.text(day_words(item.day), (96, y + 70), 19, theme.MUTED, anchor="midleft")
        if not self._items:
            canvas.paragraph(_KINDS[self._kind][2], (640, 340), 900, 26, theme.MUTED, "midtop")
        private = "These are never sent to a linked home."
        canvas.text(private, (670, 628), 19, theme.MUTED, width=460)

    def _add(self) -> None:
        if issubclass(self._kind, OutsideScore):
            self._choose_test()
        else:
            self._write(self._kind)

    def _correct(self, item: Entry) -> None:
        if isinstance(item, OutsideScore):
            self._ask_test(item)
        else:
            self._write(type(item), item)

    def _write(self, kind: type[Written], old: Written | None = None) -> None:
        def save(text: str) -> None:
            notes.write(self._casebook, kind, text, old.day if old else None)
            self._finish(old)

        tab, _, words = _KINDS[kind]
        text = old.text if old else ""
        TextScreen(self.context, tab, words, text, notes.LONGEST[kind], save, self.show).show()

    def _choose_test(self) -> None:
        used = (score.test for score in reversed(self._casebook.of(OutsideScore)))
        tests = list(dict.fromkeys([*used, *COMMON_TESTS]))[: MOST_ENTRIES - 1]
        entries = [(test, "", partial(self._ask_score, None, test)) for test in tests]
        entries.append(("Another test", "Type its name", partial(self._ask_test, None)))
        ChoicesScreen(self.context, "Which test?", "", entries, self.show).show()

    def _ask_test(self, old: OutsideScore | None) -> None:
        words = "Scores with the same name are compared. Add the hand or the unit if it matters."
        self._ask("The test's name", words, old.test if old else "", partial(self._ask_score, old))

    def _ask_score(self, old: OutsideScore | None, test: str) -> None:
        def ask_day(text: str) -> None:
            words = "Write the day of the test as year-month-day."
            day = str(old.day if old else self._today)
            self._ask("On which day?", words, day, partial(save, notes.score_in(text)), "Save")

        def save(value: float, day: str) -> None:
            notes.add_score(self._casebook, test, value, notes.day_in(day, self._today))
            self._finish(old)

        heading, value = notes.checked(test, LONGEST_LABEL), old and notes.score_words(old.value)
        self._ask(heading, "The score is one number, such as 23 or 41.5.", value or "", ask_day)

    def _ask(
        self, heading: str, words: str, text: str, then: Callable[[str], None], verb: str = "Next"
    ) -> None:
        TextScreen(self.context, heading, words, text, LONGEST_LABEL, then, self.show, verb).show()

    def _ask_to_remove(self, item: Entry) -> None:
        text = _opening(self.context.canvas, item)
        choices: list[Choice] = [("Keep it", self.show), ("Remove it", partial(self._finish, item))]
        NoticeScreen(self.context, "Remove this for good?", text, choices, escape=0).show()

    def _finish(self, outdated: Entry | None) -> None:
        if outdated:
            self._casebook.remove(outdated)
        self._show_tab(self._tab)
        self.show()


def _opening(canvas: Canvas, item: Entry) -> str:
    first, *rest = canvas.wrapped(notes.words(item), 700, 24) or [""]
    return f"{first} …" if rest else first
