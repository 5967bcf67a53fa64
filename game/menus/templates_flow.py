"""Saving a plan as a template, and giving one to several players."""

import math
from collections import defaultdict
from collections.abc import Sequence
from functools import partial

from calibration.profiles.records import Profile
from calibration.profiles.store import MAX_NAME_LENGTH, Store
from calibration.profiles.templates import (
    Fitting,
    NameTakenError,
    Suits,
    Template,
    TemplateError,
    Templates,
)
from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.choices_screen import Entry
from game.ui.notice_screen import Choice, NoticeScreen
from game.ui.pick_players_screen import PickPlayersScreen
from game.ui.screen import Action, Context, Screen
from game.ui.sentences_screen import SentencesScreen
from game.ui.text_screen import TextScreen
from game.ui.widgets.button import Button, by_gesture
from game.ui.widgets.layout import NEXT_BOX, back_button, draw_heading, pager
from gestures.vocabulary import join_words

_PER_PAGE = 8
_LETTERS_OF_NAMES = 80  # before a sentence, so that both fit in two lines
_NAMING = (
    "Name it after its use, such as First month. It takes the goal, rests, games, gestures, "
    "difficulty and tests, with Notes wait for me, Notes come and Calm theme. The hand's "
    "thresholds and the other settings are personal, and stay out."
)


class TemplatesScreen(Screen):
    def __init__(
        self, context: Context, entries: Sequence[Entry], save: Action | None, back: Action
    ) -> None:
        super().__init__(context, back)
        self._entries, self._save = entries, save
        self._show_page(0)

    def _show_page(self, page: int) -> None:
        buttons = [
            Button(name, (88 + 562 * (i % 2), 168 + 100 * (i // 2), 542, 86), show, goal, id="plan")
            for i, (name, goal, show) in enumerate(self._entries[page * _PER_PAGE :][:_PER_PAGE])
        ]
        if self._save:
            buttons.append(Button("Save this plan", NEXT_BOX, self._save, primary=True))
        buttons += pager(page, math.ceil(len(self._entries) / _PER_PAGE), self._show_page)
        self.menu.show([*buttons, back_button(self.back)])

    def draw(self, canvas: Canvas) -> None:
        draw_heading(canvas, "Templates", "Plans to give to several players at once.")
        canvas.box((64, 146, 1152, 430), theme.PANEL, 28)
        if not self._entries:
            words = "There are none yet. To make one, open a player's Plan, and then Templates."
            if self._save:
                words = "There are none yet. Save this plan to make the first."
            canvas.text(words, (640, 360), 24, theme.MUTED, width=1100)


class TemplatesFlow:
    """With a `source`, that player's plan can be saved."""

    def __init__(
        self,
        context: Context,
        store: Store,
        suits: Suits,
        back: Action,
        source: Profile | None = None,
    ) -> None:
        self._context, self._store, self._suits = context, store, suits
        self._back, self._source, self._templates = back, source, Templates(store)

    def show(self) -> None:
        entries = list(map(self._entry, self._templates.names()))
        save = partial(self._ask_for_name, self._source) if self._source else None
        TemplatesScreen(self._context, entries, save, self._back).show()

    def _entry(self, name: str) -> Entry:
        try:
            template = self._templates.named(name)
        except TemplateError as error:
            return name, "It cannot be read", partial(self._describe, name, [str(error)], None)
        goal = " ".join(template.sentences()[:2])
        give = ("Choose players", partial(self._pick_players, template))
        return name, goal, partial(self._describe, name, template.sentences(), give)

    def _describe(self, name: str, said: list[str], give: Choice | None) -> None:
        delete = ("Delete", partial(self._ask_to_delete, name))
        SentencesScreen(self._context, name, said, self.show, delete, give).show()

    def _ask_for_name(self, source: Profile) -> None:
        def save(name: str, *, replacing: bool = False) -> None:
            try:
                self._templates.save(name, self._store.history(source).plan(), replacing=replacing)
            except NameTakenError as error:
                choices: list[Choice] = [
                    ("Keep it", by_gesture(naming.show)),
                    ("Replace", partial(save, name, replacing=True)),
                ]
                NoticeScreen(self._context, "Replace it?", str(error), choices, escape=0).show()
            else:
                self.show()

        naming = TextScreen(
            self._context, "Name the template", _NAMING, "", MAX_NAME_LENGTH, save, self.show
        )
        naming.show()

    def _ask_to_delete(self, name: str) -> None:
        def delete() -> None:
            self._templates.delete(name)
            self.show()

        text = "Players who were given it keep their plans."
        choices: list[Choice] = [("Keep", by_gesture(self.show)), ("Delete", delete)]
        NoticeScreen(self._context, f"Delete {name}?", text, choices, escape=0).show()

    def _pick_players(self, template: Template) -> None:
        def preview(profiles: list[Profile]) -> None:
            said = _gathered(self._templates.fit(template, profiles, self._suits))
            give = ("Give it", partial(self._give, template, profiles))
            SentencesScreen(
                self._context, "What will change", said, picking.show, None, give
            ).show()

        heading, everyone = f"Who gets {template.name}?", self._store.profiles()
        picking = PickPlayersScreen(self._context, heading, everyone, preview, self.show)
        picking.show()

    def _give(self, template: Template, profiles: list[Profile]) -> None:
        self._templates.give(template, profiles, self._suits)
        text = "A linked home gets its new plan through the folder, when it next opens Flexbeat."
        NoticeScreen(self._context, "The template is given", text, [("OK", self._back)]).show()


def _gathered(fittings: list[Fitting]) -> list[str]:
    """Each sentence after the names of those for whom it holds, briefly if they are many."""
    names = defaultdict[str, list[str]](list)
    for fitting in fittings:
        for sentence in fitting.sentences:
            names[sentence].append(fitting.profile.name)
    said = []
    for sentence, players in sorted(names.items(), key=lambda item: -len(item[1])):
        rows = [players[0]]
        for name in players[1:]:
            if len(rows[-1] + name) > _LETTERS_OF_NAMES:
                rows.append(name)
            else:
                rows[-1] += f", {name}"
        others = [each.profile.name for each in fittings if each.profile.name not in players]
        if not others and (len(players) > 2 or len(rows) > 1):
            rows = [f"All {len(players)} players"]
        elif len(rows) > 1 and len(join_words(others)) <= _LETTERS_OF_NAMES:
            rows = [f"All but {join_words(others)}"]
        said += [f"{row}: {sentence}" for row in rows]
    return said
