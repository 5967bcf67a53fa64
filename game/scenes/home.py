"""A player's home: what to do next, and their results so far."""

from functools import partial

from calibration.records import Play
from game.art import theme
from game.art.canvas import Canvas
from game.link import Feed
from game.rules.levels import load_level
from game.scenes.base import Scene
from game.widgets.button import Button
from game.widgets.chrome import draw_heading, draw_stars

_PER_PAGE = 5


class HomeScene(Scene):
    def enter(self) -> None:
        visit = self.app.visit
        self.gestures = visit.model.gestures if visit.model else ()
        visit.start_recognising()
        self._show_page(0)

    def back(self) -> None:
        self.app.flow.players()

    def _show_page(self, page: int) -> None:
        visit, flow = self.app.visit, self.app.flow
        plays = self.app.store.plays(visit.player, (page + 1) * _PER_PAGE + 1)
        self._page, self._plays = page, plays[page * _PER_PAGE :][:_PER_PAGE]
        self._undo_offered = visit.can_undo_lesson
        unfinished = flow.calibration.unfinished()
        main, choices = (64, 150, 520, 150), []
        if visit.model is not None:
            buttons = [Button("Play", main, flow.play, load_level(flow.level).title, primary=True)]
            choices.append(("Try gestures", flow.try_gestures))
            if visit.follows_cues:
                choices += [
                    ("Check the band", flow.band.check),
                    ("Quick recalibration", flow.band.recalibrate),
                ]
                choices.append(
                    ("Finish calibrating", flow.calibration.resume)
                    if unfinished
                    else ("Calibrate again", flow.calibration.start)
                )
        elif unfinished:
            detail = "Carry on where you stopped"
            buttons = [
                Button("Finish calibrating", main, flow.calibration.resume, detail, primary=True)
            ]
            choices.append(("Start again", flow.calibration.start))
        else:
            detail = "Teach Flexbeat your gestures, in about a minute"
            buttons = [Button("Calibrate", main, flow.calibration.start, detail, primary=True)]
        choices += [("Settings", flow.settings), ("Switch player", self.back)]
        for i, (label, action) in enumerate(choices):
            buttons.append(
                Button(label, (64 + 268 * (i % 2), 324 + 84 * (i // 2), 252, 68), action)
            )
        if page:
            buttons.append(Button("Newer", (976, 168, 100, 40), partial(self._show_page, page - 1)))
        if len(plays) > (page + 1) * _PER_PAGE:
            buttons.append(
                Button("Older", (1088, 168, 100, 40), partial(self._show_page, page + 1))
            )
        if self._undo_offered:
            buttons.append(Button("Undo", (1116, 590, 100, 44), visit.undo))
        self.menu.show(buttons, keep_focus=True)

    def update(self, feed: Feed, elapsed: float) -> None:
        if self._undo_offered != self.app.visit.can_undo_lesson:
            self._show_page(self._page)

    def draw(self, canvas: Canvas) -> None:
        visit = self.app.visit
        draw_heading(canvas, f"Hello, {visit.player.name}!")
        canvas.box((620, 150, 596, 410), theme.PANEL, 28)
        canvas.title("Your results", (652, 188), 28, anchor="midleft")
        for row, play in enumerate(self._plays):
            self._draw_play(canvas, play, 254 + 66 * row)
        if not self._plays:
            canvas.text("They will be here after your first song.", (918, 360), 24, theme.MUTED)
        if visit.news:
            canvas.box((64, 584, 1036 if self._undo_offered else 1152, 56), theme.PANEL)
            canvas.text(visit.news, (88, 612), 22, anchor="midleft", width=990)

    def _draw_play(self, canvas: Canvas, play: Play, y: float) -> None:
        when = f"{play.finished.day} {play.finished:%b %Y, %H:%M}" + (
            f" · {play.mark}" if play.mark else ""
        )
        canvas.box((652, y - 33, 532, 2), theme.FAINT, 0)
        canvas.title(play.title, (652, y - 11), 22, anchor="midleft", width=270)
        canvas.text(when, (652, y + 15), 18, theme.MUTED, anchor="midleft", width=280)
        draw_stars(canvas, play.stars, (994, y), 32)
        canvas.title(f"{play.score:,}", (1184, y - 11), 22, theme.AMBER, anchor="midright")
        canvas.text(
            f"{play.hits} of {play.notes} hit", (1184, y + 15), 18, theme.MUTED, anchor="midright"
        )
