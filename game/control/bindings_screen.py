"""Editing what each gesture does in other programs."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from calibration.profiles.bindings import Binding, Bindings, Mode
from game.control.bindings import PRESETS, in_use, preset
from game.control.key_picker_screen import KeyPickerScreen
from game.session.player import Player
from game.system.key_output.actions import LOCK, POINTER, action_title
from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.screen import Action, Context, Screen
from game.ui.widgets.button import Button
from game.ui.widgets.layout import BACK_BOX, NEXT_BOX, draw_heading
from gestures.vocabulary import title

_MODES = {
    Mode.HOLD: "Down while held",
    Mode.TAP: "One tap",
    Mode.TOGGLE: "On, then off",
    Mode.REPEAT: "Tap again and again",
}


class BindingsScreen(Screen):
    def __init__(
        self,
        context: Context,
        player: Player,
        gestures: tuple[str, ...],
        start: Callable[[Bindings], None],
        back: Action,
    ) -> None:
        super().__init__(context)
        self._player, self.gestures, self._start, self._back = player, gestures, start, back

    def enter(self) -> None:
        player, gestures = self._player, self.gestures
        self._bindings = in_use(player.profile.bindings, gestures, left_arm=player.left_handed)
        self._row = min(80.0, 368 / len(gestures))
        buttons = []
        for i, (name, label) in enumerate(PRESETS.items()):
            bindings = preset(name, gestures, left_arm=player.left_handed)
            place, use = (64 + 233 * i, 136, 220, 46), partial(self._save, bindings)
            buttons.append(Button(label, place, use, chosen=bindings == self._bindings))
        for i, gesture in enumerate(gestures):
            height, binding = min(56.0, self._row - 8), self._bindings.get(gesture)
            y, words = self._middle(i) - height / 2, title(gesture)
            label = action_title(binding.action) if binding else "Nothing"
            pick = partial(self._pick, gesture)
            buttons.append(Button(label, (520, y, 320, height), pick, name=f"Key: {words}"))
            if binding and binding.action not in (LOCK, *POINTER):
                modes = list(Mode)
                following = replace(
                    binding, mode=modes[(modes.index(binding.mode) + 1) % len(modes)]
                )
                change = partial(self._save, self._bindings | {gesture: following})
                box = (864, y, 324, height)
                buttons.append(Button(_MODES[binding.mode], box, change, name=f"How: {words}"))
        buttons += [
            Button("Back", BACK_BOX, self.back),
            Button("Start", NEXT_BOX, partial(self._start, self._bindings), primary=True),
        ]
        self.menu.show(buttons, keep_focus=True)

    def back(self) -> None:
        self._back()

    def draw(self, canvas: Canvas) -> None:
        text = "Your gestures press keys in any other program. Start from a set, and change it."
        draw_heading(canvas, "Control other games", text)
        canvas.box((64, 196, 1152, 384), theme.PANEL, 28)
        for i, gesture in enumerate(self.gestures):
            y, binding = self._middle(i), self._bindings.get(gesture)
            self.context.icons.draw(canvas, gesture, (128, y), self._row / 2 - 6)
            canvas.title(title(gesture), (184, y), 25, anchor="midleft", width=310)
            if binding and binding.action in (LOCK, *POINTER):
                hint = "Hold it for a second" if binding.action == LOCK else "Firmer is faster"
                canvas.text(hint, (1026, y), 21, theme.MUTED, width=324)

    def _middle(self, row: int) -> float:
        return 388 + self._row * (row + 0.5 - len(self.gestures) / 2)

    def _save(self, bindings: Bindings) -> None:
        self._player.change(bindings=bindings)
        self.enter()

    def _pick(self, gesture: str) -> None:
        now = self._bindings.get(gesture, Binding(""))

        def picked(action: str) -> None:
            others = {name: each for name, each in self._bindings.items() if name != gesture}
            self._save(others | ({gesture: replace(now, action=action)} if action else {}))
            self.show()

        KeyPickerScreen(self.context, gesture, now.action, picked).show()
