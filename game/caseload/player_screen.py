"""One player, for their therapist: why they need a call, their latest days, and all to be done."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from functools import partial

from calibration.profiles.casebook import CheckIn, Feeling, Message, MessageSeen
from game.caseload.alerts import Kind, alerts_of, follow_up, standing_follow_ups
from game.caseload.case import DAY, DOSE_DAYS, Case
from game.caseload.drawing import TAG_WIDTH, draw_share, draw_tag
from game.caseload.table import HEADINGS, WRONG_CLOCK, cells
from game.caseload.words import day_words
from game.session.player import Player
from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.choices_screen import Entry
from game.ui.notice_screen import Choice, NoticeScreen
from game.ui.screen import Action, Context, Screen
from game.ui.widgets.button import Button
from game.ui.widgets.layout import FOOTER_Y, back_button, draw_heading

_LEFT, _WIDTH = 88, 672
_DAYS_X, _DAY_WIDTH = 172, 42
_ALERTS_Y, _ALERTS_HEIGHT = 152, 136
_LASTING = {Kind.STOPPED, Kind.NOT_SYNCED}
_ANSWERS = {Feeling.NOT_AT_ALL: "No", Feeling.A_LITTLE: "A bit", Feeling.A_LOT: "A lot"}


class PlayerScreen(Screen):
    """`remark` stands beside Back, unless an entry has the focus: then its detail does."""

    takes_files = True

    def __init__(
        self, context: Context, player: Player, entries: Sequence[Entry], remark: str, back: Action
    ) -> None:
        super().__init__(context, back)
        self._player, self._entries, self._remark = player, entries, remark

    def refresh(self) -> None:
        self.enter()

    def enter(self) -> None:
        player = self._player
        self._case = case = Case(player.profile, player.history, player.now().date())
        self._alerts, self._standing = alerts_of(case), standing_follow_ups(case)
        self._days = [case.today - ago * DAY for ago in reversed(range(DOSE_DAYS))]
        self._answers = defaultdict[date | None, list[CheckIn]](list)
        for each in filter(case.is_shown, case.history.casebook.of(CheckIn)):
            self._answers[case.our_day(each.day)].append(each)
        self._notes = [self._about_the_message(), self._about_the_rest()]
        self.menu.show(self._buttons(), keep_focus=True)

    def draw(self, canvas: Canvas) -> None:
        case, plan = self._case, self._case.plan
        goal = f"{plan.amount} {plan.unit} a day, {plan.days_a_week} days a week"
        mark = "Simulated" if case.simulated else ""
        draw_heading(canvas, f"For {case.profile.name}'s therapist", goal, mark)
        canvas.box((64, 140, 720, 440), theme.PANEL, 24)
        self._draw_alerts(canvas)
        canvas.box((_LEFT, 294, _WIDTH, 1), theme.FAINT, 0)
        places = (88, 258, 428, 518, 668)
        for x, heading, words in zip(places, HEADINGS, cells(case), strict=True):
            canvas.text(heading, (x, 312), 16, theme.MUTED, anchor="midleft", width=150)
            canvas.title(words, (x, 338), 21, anchor="midleft", width=156)
        self._draw_days(canvas)
        for i, note in enumerate(filter(None, self._notes)):
            canvas.text(note, (_LEFT, 534 + 26 * i), 18, anchor="midleft", width=_WIDTH)
        details = {label: detail for label, detail, _ in self._entries}
        detail = details.get(self.menu.focused.label if self.menu.focused else "", "")
        canvas.text(detail, (1216, FOOTER_Y + 14), 20, anchor="midright", width=690)
        below = (1216, FOOTER_Y + 46)
        canvas.text(self._remark, below, 18, theme.MUTED, anchor="midright", width=690)

    def _draw_alerts(self, canvas: Canvas) -> None:
        if not self._alerts:
            canvas.paragraph(self._all_well(), (_LEFT, _ALERTS_Y + 14), _WIDTH, 22, theme.MINT)
        each = min(58.0, _ALERTS_HEIGHT / max(1, len(self._alerts)))
        x, room = _LEFT + TAG_WIDTH + 14, _WIDTH - TAG_WIDTH - 14
        for i, alert in enumerate(self._alerts):
            y = _ALERTS_Y + each * (i + 0.5)
            draw_tag(canvas, alert.kind, (_LEFT, y))
            size = 19 if each > 50 else 16
            first, *rest = canvas.wrapped(alert.reason, room, size)
            lines = [first, "".join(rest)] if rest and each > 40 else [alert.reason]
            for row, line in enumerate(lines):
                place = (x, y + 0.44 * each * (row - (len(lines) - 1) / 2))
                canvas.text(line.rstrip(), place, size, anchor="midleft", width=room)

    def _draw_days(self, canvas: Canvas) -> None:
        for label, y in (("Dose", 392), ("Day", 436), ("Hurt", 468), ("Tired", 496)):
            canvas.text(label, (_LEFT, y), 17, theme.MUTED, anchor="midleft", width=76)
        for i, day in enumerate(self._days):
            x, known = _DAYS_X + _DAY_WIDTH * (i + 0.5), self._case.known_days.get(day)
            draw_share(canvas, (x - 13, 366, 26, 54), known[0] if known else None)
            colour = theme.MUTED if day.weekday() > 4 else theme.CREAM
            canvas.text(str(day.day), (x, 436), 16, colour)
            pains = [each.pain for each in self._answers[day] if each.pain is not None]
            tired = [each.tiredness for each in self._answers[day] if each.tiredness is not None]
            for feelings, y, strong in ((pains, 468, theme.CORAL), (tired, 496, theme.AMBER)):
                if feelings:
                    colour = strong if max(feelings) else theme.MUTED
                    canvas.text(_ANSWERS[max(feelings)], (x, y), 15, colour, width=_DAY_WIDTH - 3)

    def _all_well(self) -> str:
        if self._case.is_at_home:
            return "This player is linked to a clinic, which sees how they are getting on."
        if any(each.until_plays_pass is not None for each in self._standing):
            return "Marked as away. A stop or a silence is not told until they play again."
        if self._standing:
            return f"Dealt with on {day_words(self._standing[-1].day, self._case.today)}."
        return "Nothing calls for attention."

    def _about_the_message(self) -> str:
        casebook = self._case.history.casebook
        if not (messages := casebook.as_they_came(Message)):
            return ""
        latest = messages[-1]
        day = day_words(latest.day, self._case.today)
        if any(each.message == latest.id for each in casebook.of(MessageSeen)):
            return f"The message of {day} has been seen."
        return f"The message of {day} has not been seen yet."

    def _about_the_rest(self) -> str:
        if self._case.history.conflicts():
            return "Two computers disagree about the plan. Please look at it."
        return WRONG_CLOCK if self._case.has_wrong_clock else ""

    def _buttons(self) -> list[Button]:
        rows = max(6, (len(self._entries) + 1) // 2)
        each = 450 / rows
        buttons = [
            Button(label, (800 + 213 * (i % 2), 140 + each * (i // 2), 203, each - 10), action)
            for i, (label, _, action) in enumerate(self._entries)
        ]
        beside_back = (260, FOOTER_Y, 240, 64)
        if self._alerts:
            buttons.append(Button("Dealt with", beside_back, self._ask_for_how_long))
        elif self._standing:
            buttons.append(Button("Show alerts again", beside_back, self._undo))
        return [*buttons, back_button(self.back)]

    def _ask_for_how_long(self) -> None:
        if not _LASTING & {alert.kind for alert in self._alerts}:
            self._deal_with(until_play=False)
            return
        text = (
            "The alert comes back in a week if nothing has changed. For a holiday, a stay in "
            "hospital or a discharge, choose Away: then it waits until they have played again."
        )
        choices: list[Choice] = [
            ("For a week", partial(self._deal_with, until_play=False)),
            ("Away", partial(self._deal_with, until_play=True)),
            ("Cancel", self.show),
        ]
        NoticeScreen(self.context, "Dealt with for how long?", text, choices).show()

    def _deal_with(self, *, until_play: bool) -> None:
        follow_up(self._case, self._alerts, until_play=until_play)
        self.show()

    def _undo(self) -> None:
        self._case.history.casebook.remove(self._standing[-1])
        self.enter()
