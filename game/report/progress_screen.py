"""The last four weeks, as charts."""

from collections.abc import Sequence

from game.report.charts import sections
from game.report.plot import Plot
from game.report.progress import Progress
from game.session.measures import MeasureGroup
from game.session.player import Player
from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.screen import Action, Context, Screen
from game.ui.widgets.layout import back_button, draw_heading, tab_buttons

DAYS = 28


class ProgressScreen(Screen):
    def __init__(
        self,
        context: Context,
        player: Player,
        groups: Sequence[MeasureGroup],
        done: Action,
        *,
        simulated: bool,
    ) -> None:
        super().__init__(context)
        self._done = done
        days = DAYS if player.history.days(simulated=simulated) else None
        self._progress = Progress.read(
            player.history, player.now().date(), days, simulated=simulated
        )
        self._sections = sections(self._progress, groups)
        self._has_only_marked = not self._progress.plays and any(
            play.mark for play in player.history.plays(1)
        )
        self._show_page(0)

    def back(self) -> None:
        self._done()

    def _show_page(self, page: int) -> None:
        self._section = self._sections[page]
        panels = self._section.panels
        each = 1132 / len(panels)
        self._plots = [
            Plot(panel, self._progress, (92 + each * i, 184, each - 36, 388))
            for i, panel in enumerate(panels)
        ]
        tabs = tab_buttons([section.title for section in self._sections], page, self._show_page)
        self.menu.show([*tabs, back_button(self.back)], keep_focus=True)

    def draw(self, canvas: Canvas) -> None:
        draw_heading(canvas, "Your progress", step="Simulated" if self._progress.simulated else "")
        canvas.box((64, 166, 1152, 414), theme.PANEL, 28)
        for plot in self._plots:
            plot.draw(canvas)
        canvas.text(self._section.summary, (272, 613), 21, anchor="midleft", width=944)
        if self._has_only_marked and not self._progress.simulated:
            words = "Play with the simulator or a replay is left out."
            canvas.text(words, (272, 644), 18, theme.AMBER, anchor="midleft")
            return
        canvas.icon("down", (280, 645), 18, theme.MUTED)
        canvas.text("marks a calibration.", (294, 644), 18, theme.MUTED, anchor="midleft")
