"""A player's home: what to do next, and their results so far."""

from collections.abc import Callable
from functools import partial

from calibration.profiles.plays import Play
from game.activities.base.rules import Activity
from game.activities.rhythm.levels import built_in_ids
from game.menus.tiles import PictureTile, PlanTile
from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.art.fonts import Face
from game.ui.screen import Screen
from game.ui.widgets.button import Button, IconButton
from game.ui.widgets.layout import FOOTER_Y, draw_stars
from gestures.recognition.events import Feed

_PER_PAGE = 5
_MAIN = (64, 116, 624, 150)


class HomeScreen(Screen):
    def enter(self) -> None:
        self.app.session.start_recognising()
        self._streak = self.app.session.coach().streak()
        self._show_page(0)

    def back(self) -> None:
        self.app.flow.players()

    def _show_page(self, page: int) -> None:
        session, flow = self.app.session, self.app.flow
        plays = session.history.plays((page + 1) * _PER_PAGE + 1)
        self._page, self._plays = page, plays[page * _PER_PAGE :][:_PER_PAGE]
        self._undo_offered = session.can_undo_learning
        buttons = self._play_buttons() if session.model else self._calibration_buttons()
        others = {
            **({"Other games": flow.control} if session.model else {}),
            "Typing": flow.typing.home,
            "Progress": flow.progress,
            "Armband": flow.armband,
            "Settings": flow.settings,
            "Therapist": flow.therapist,
            "Switch player": self.back,
        }
        for i, (label, action) in enumerate(others.items()):
            each = 1166 / len(others)
            buttons.append(Button(label, (64 + each * i, FOOTER_Y, each - 14, 64), action))
        if page:
            newer = partial(self._show_page, page - 1)
            buttons.append(IconButton("Newer", (1084, 128, 48, 40), newer, icon="left"))
        if len(plays) > (page + 1) * _PER_PAGE:
            older = partial(self._show_page, page + 1)
            buttons.append(IconButton("Older", (1144, 128, 48, 40), older, icon="right"))
        if self._undo_offered:
            buttons.append(Button("Undo", (1116, 530, 100, 48), session.undo))
        self.menu.show(buttons, keep_focus=True)

    def _play_buttons(self) -> list[Button]:
        flow, coach = self.app.flow, self.app.session.coach()
        plan, dose = coach.plan, coach.dose()
        detail = plan.progress_words(dose) + " (simulated)" * self.app.session.link.simulated
        label = "Done! Play more?" if plan.is_met(dose) else "Today's plan"
        share = plan.done(dose) / plan.amount
        buttons: list[Button] = [
            PlanTile(label, _MAIN, flow.activities.follow_plan, detail, primary=True, share=share)
        ]
        levels, bests = built_in_ids(), coach.bests()
        stars = sum(bests[level].stars for level in levels if level in bests)
        start = flow.activities.pick
        tiles: tuple[tuple[str, Callable[[], None], str, str], ...] = (
            ("Songs", flow.map, f"{stars} of {3 * len(levels)} stars", "lighthouse"),
            ("Balloon Ride", partial(start, Activity.BALLOON), "Steer to the stars", "balloon"),
            ("Play Pip", partial(start, Activity.DUEL), "Rock, paper, scissors", "pip_calm"),
        )
        for i, (name, action, words, picture) in enumerate(tiles):
            buttons.append(
                PictureTile(name, (64 + 214 * i, 286, 196, 228), action, words, picture=picture)
            )
        return buttons

    def _calibration_buttons(self) -> list[Button]:
        calibration = self.app.flow.calibration
        if calibration.unfinished():
            detail = "Carry on where you stopped"
            return [Button("Finish calibrating", _MAIN, calibration.resume, detail, primary=True)]
        detail = "Teach Flexbeat your gestures, in about a minute"
        return [Button("Calibrate", _MAIN, calibration.start, detail, primary=True)]

    def update(self, feed: Feed, elapsed: float) -> None:
        self.app.session.take_retrained()
        if self._undo_offered != self.app.session.can_undo_learning:
            self._show_page(self._page)

    def draw(self, canvas: Canvas) -> None:
        session = self.app.session
        canvas.title(f"Hello, {session.player.name}!", (64, 62), 42, anchor="midleft", width=720)
        words = f"{self._streak}-day streak" if self._streak else "Start a streak today"
        words += " (simulated)" * (session.link.simulated and self._streak > 0)
        canvas.title(
            words, (1216, 64), 25, theme.AMBER if self._streak else theme.MUTED, anchor="midright"
        )
        flame = (1216 - 26 - canvas.text_width(words, 25, Face.DISPLAY), 60)
        canvas.picture("flame", flame, 42, 1.0 if self._streak else 0.5)
        canvas.box((708, 116, 508, 398), theme.PANEL, 28)
        canvas.title("Your results", (736, 149), 26, anchor="midleft")
        for row, play in enumerate(self._plays):
            self._draw_play(canvas, play, 212 + 65 * row)
        if not self._plays:
            canvas.text(
                "They will be here after your first song.", (962, 320), 23, theme.MUTED, width=460
            )
        if session.status:
            canvas.box((64, 530, 1036 if self._undo_offered else 1152, 48), theme.PANEL)
            canvas.text(session.status, (88, 554), 21, anchor="midleft", width=990)

    def _draw_play(self, canvas: Canvas, play: Play, y: float) -> None:
        when = f"{play.finished.day} {play.finished:%b, %H:%M}"
        canvas.box((736, y - 33, 456, 1), theme.FAINT, 0)
        canvas.title(play.title, (736, y - 12), 21, anchor="midleft", width=320)
        words = " · ".join(filter(None, [when, play.mark]))
        canvas.text(words, (736, y + 15), 18, theme.MUTED, anchor="midleft", width=290)
        if not play.completed:
            canvas.text("Left early", (1192, y - 12), 18, theme.MUTED, anchor="midright")
        elif play.activity not in (Activity.MOTION_TEST, Activity.TARGET_TEST):
            draw_stars(canvas, play.stars, (1150, y - 12), 27)
        canvas.text(
            f"{play.hits} of {play.notes} hit", (1192, y + 15), 18, theme.MUTED, anchor="midright"
        )
