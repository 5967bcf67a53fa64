"""Editing what each gesture does in other programs."""

from dataclasses import dataclass, replace
from functools import partial

from calibration.profiles.bindings import LOCK, Binding, Bindings, Mode, Setup
from calibration.profiles.records import Reach
from game.control.key_picker_screen import KeyPickerScreen
from game.control.setups import PRESETS, Setups, shortfall, turning_off, turning_on, with_preset
from game.session.player import Player
from game.system.key_output import actions
from game.system.key_output.actions import action_title
from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.screen import Action, Context, Screen
from game.ui.widgets.button import Button, by_gesture
from game.ui.widgets.layout import FOOTER_Y, back_button, draw_heading
from gestures.recognition.commands.wake import Pattern
from gestures.recognition.model import Model
from gestures.vocabulary import title

_MODES = {
    Mode.HOLD: "Down while held",
    Mode.TAP: "One tap",
    Mode.TOGGLE: "On, then off",
    Mode.REPEAT: "Tap again and again",
}
_HINTS = {
    **dict.fromkeys(actions.POINTER, "Firmer is faster"),
    LOCK: "Hold it to turn keys off",
    **dict.fromkeys(actions.PLAYER_KEYS, "One tap"),
    actions.DRAG: "Once to pick up, once to drop",
    actions.RECENTRE: "Hold it to move your arm back",
    actions.DOUBLE_CLICK: "",
}


@dataclass(frozen=True)
class BindingsExits:
    """`teach` is None where nothing can be learnt."""

    setups: Action
    settings: Action
    teach: Action | None
    try_it: Action
    start: Action
    back: Action


class BindingsScreen(Screen):
    def __init__(
        self,
        context: Context,
        player: Player,
        model: Model,
        exits: BindingsExits,
        *,
        has_motion: bool,
    ) -> None:
        super().__init__(context)
        self._player, self.gestures, self._exits = player, model.gestures, exits
        self._model, self._has_motion = model, has_motion

    def enter(self) -> None:
        self._setups = Setups(self._player.profile, self.gestures)
        self._setup = self._setups.current
        self._presets = {
            name: with_preset(self._setup, name, self.gestures, left_arm=self._player.left_handed)
            for name in PRESETS
        }
        self._lack = self._what_it_lacks()
        self._row = min(80.0, (300 if self._lack else 330) / len(self.gestures))
        setups = by_gesture(self._exits.setups, Reach.SETTINGS)
        name = Button(self._setups.name, (916, 36, 300, 52), setups, name="Set-ups")
        name.label = f"Set-up: {name.label}"
        buttons = [name, *self._preset_buttons(), *self._key_buttons(), *self._footer()]
        self.menu.show(buttons, keep_focus=True)

    def back(self) -> None:
        self._exits.back()

    def draw(self, canvas: Canvas) -> None:
        text = "Your gestures press keys in any other program. Start from a set, and change it."
        draw_heading(canvas, "Control other games", text)
        canvas.box((64, 196, 1152, 384), theme.PANEL, 28)
        wake = self._setup.wake
        for i, gesture in enumerate(self.gestures):
            y, binding = self._middle(i), self._setup.bindings.get(gesture)
            self.context.icons.draw(canvas, gesture, (128, y), self._row / 2 - 6)
            canvas.title(title(gesture), (184, y), 25, anchor="midleft", width=310)
            if binding and binding.action in _HINTS:
                canvas.text(_HINTS[binding.action], (1026, y), 21, theme.MUTED, width=324)
            elif not binding and wake and wake.gesture == gesture:
                canvas.text("The wake gesture", (1026, y), 21, theme.MUTED, width=324)
        canvas.text(self._lack, (640, 524), 21, theme.CORAL, width=1100)
        canvas.text(self._summary(), (640, 554), 21, theme.AMBER, width=1100)

    def _summary(self) -> str:
        wake = self._setup.wake
        if wake is None:
            sentences = ["Keys go on after a countdown, as there is no wake gesture."]
        else:
            pattern = Pattern.of(self._model, wake.is_slow)
            sentences = [turning_on(title(wake.gesture), pattern), turning_off(self._setup)]
        if self._setup.pointing.is_on and self._has_motion:
            sentences.append("The arm moves the pointer.")
        return " ".join(sentences)

    def _what_it_lacks(self) -> str:
        if self._setup.pointing.is_on and not self._has_motion:
            return "This device has no motion sensor, so the arm cannot move the pointer."
        chosen = next(filter(self._is_chosen, PRESETS), None)
        return shortfall(chosen, self._setup.bindings) if chosen else ""

    def _is_chosen(self, name: str) -> bool:
        return self._presets[name].bindings == self._setup.bindings

    def _preset_buttons(self) -> list[Button]:
        buttons, each = [], 1164 / len(PRESETS)
        for i, (name, label) in enumerate(PRESETS.items()):
            setup, place = self._presets[name], (64 + each * i, 136, each - 12, 46)
            save = by_gesture(partial(self._save, setup), Reach.SETTINGS)
            buttons.append(Button(label, place, save, chosen=self._is_chosen(name)))
        return buttons

    def _key_buttons(self) -> list[Button]:
        buttons, bindings, modes = [], self._setup.bindings, list(Mode)
        for i, gesture in enumerate(self.gestures):
            height, binding = min(56.0, self._row - 6), bindings.get(gesture)
            y, words = self._middle(i) - height / 2, title(gesture)
            label = action_title(binding.action) if binding else "Nothing"
            pick = by_gesture(partial(self._pick, gesture), Reach.SETTINGS)
            buttons.append(Button(label, (520, y, 320, height), pick, name=f"Key: {words}"))
            if binding and binding.action not in _HINTS:
                following = replace(
                    binding, mode=modes[(modes.index(binding.mode) + 1) % len(modes)]
                )
                change = by_gesture(
                    partial(self._bind, bindings | {gesture: following}), Reach.SETTINGS
                )
                box = (864, y, 324, height)
                buttons.append(Button(_how(binding), box, change, name=f"How: {words}"))
        return buttons

    def _footer(self) -> list[Button]:
        exits, settings = self._exits, by_gesture(self._exits.settings, Reach.SETTINGS)
        buttons = [
            back_button(self.back),
            Button("Wake and point", (260, FOOTER_Y, 250, 64), settings),
            Button("Try it", (792, FOOTER_Y, 188, 64), by_gesture(exits.try_it)),
            Button("Start", (996, FOOTER_Y, 220, 64), by_gesture(exits.start), primary=True),
        ]
        if exits.teach is not None:
            teach = by_gesture(exits.teach, Reach.SETTINGS)
            buttons.insert(2, Button("Teach daily life", (526, FOOTER_Y, 250, 64), teach))
        return buttons

    def _middle(self, row: int) -> float:
        return (355 if self._lack else 370) + self._row * (row + 0.5 - len(self.gestures) / 2)

    def _save(self, setup: Setup) -> None:
        self._player.save(self._setups.changing(setup))
        self.enter()

    def _bind(self, bindings: Bindings) -> None:
        self._save(replace(self._setup, bindings=bindings))

    def _pick(self, gesture: str) -> None:
        bindings = self._setup.bindings
        now = bindings.get(gesture, Binding(""))

        def picked(action: str) -> None:
            others = {name: each for name, each in bindings.items() if name != gesture}
            # Held down, Ctrl+Z would undo again and again.
            is_shortcut = action != now.action and len(actions.parts_of(action)) > 1
            binding = Binding(action, Mode.TAP if is_shortcut else now.mode)
            self._bind(bindings | {gesture: binding} if action else others)
            self.show()

        KeyPickerScreen(self.context, gesture, now.action, picked).show()


def _how(binding: Binding) -> str:
    is_wheel = actions.parts_of(binding.action)[-1] in actions.WHEEL
    return "Turns while held" if is_wheel and binding.mode is Mode.HOLD else _MODES[binding.mode]
