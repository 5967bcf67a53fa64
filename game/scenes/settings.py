"""A player's settings."""

from dataclasses import replace
from functools import partial
from typing import Any

from game.art import theme
from game.art.canvas import Canvas
from game.scenes.base import Scene
from game.widgets.button import Button
from game.widgets.chrome import BACK_BOX, draw_heading
from gestures.errors import FlexbeatError

_SENSITIVITIES = {"Calmest": 0.0, "Calm": 0.25, "Normal": 0.5, "Quick": 0.75, "Quickest": 1.0}


class SettingsScene(Scene):
    def enter(self) -> None:
        self._message = ""
        self._show_buttons()

    def back(self) -> None:
        self.app.flow.home()

    def _show_buttons(self) -> None:
        player, flow = self.app.visit.player, self.app.flow
        buttons = [
            Button(
                label,
                (96 + 220 * i, 192, 206, 60),
                partial(self._change, sensitivity=value),
                chosen=value == player.sensitivity,
            )
            for i, (label, value) in enumerate(_SENSITIVITIES.items())
        ]
        for i, (label, on) in enumerate((("On", True), ("Off", False))):
            change = partial(self._change, learns_from_play=on)
            chosen = on == player.learns_from_play
            buttons.append(Button(label, (96 + 220 * i, 336, 206, 60), change, chosen=chosen))
        buttons += [
            Button("Undo the last thing learnt", (756, 336, 426, 60), self._undo),
            Button("Check the signal", (96, 480, 316, 60), flow.show_signal),
            Button("Change armband", (426, 480, 316, 60), flow.change_armband),
            Button("Back", BACK_BOX, self.back),
        ]
        self.menu.show(buttons, keep_focus=True)

    def _change(self, **changes: Any) -> None:
        self.app.visit.change_profile(replace(self.app.visit.player, **changes))
        self._show_buttons()

    def _undo(self) -> None:
        try:
            self.app.visit.undo()
            self._message = self.app.visit.news
        except FlexbeatError as error:
            self._message = str(error)

    def draw(self, canvas: Canvas) -> None:
        draw_heading(canvas, "Settings")
        canvas.box((64, 120, 1152, 450), theme.PANEL, 28)
        rows = (
            (
                "Sensitivity",
                "Calmer gives fewer stray gestures. Quicker suits faint or brief ones.",
            ),
            ("Learn from play", "After each song, Flexbeat adjusts to how you move today."),
            ("Armband", ""),
        )
        for i, (heading, text) in enumerate(rows):
            canvas.title(heading, (96, 160 + 144 * i), 26, anchor="midleft")
            canvas.text(text, (316, 162 + 144 * i), 21, theme.MUTED, anchor="midleft")
        canvas.text(self._message, (1216, 628), 23, theme.AMBER, anchor="midright", width=930)
