"""Choosing the gestures that the person can make, and the pace of recording them."""

import math
from collections.abc import Callable
from functools import partial

from calibration.profiles.records import MAX_GESTURES, Pace, Profile, Reach
from game.calibrate.own_gesture_screen import OwnGestureScreen
from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.screen import Action, Context, GestureUse, Screen
from game.ui.widgets.button import Button, GestureTile, by_gesture
from game.ui.widgets.layout import NEXT_BOX, back_button, draw_heading
from gestures.signal.sensor import Sensor
from gestures.vocabulary import KNOWN_GESTURES, title

_FIRST_CHOICE = ("fist", "open")
_ONE_A_SENSOR = ("flexion", "extension")  # the muscles on which the first two are stuck
_PACES = {
    Pace.SLOW: ("Slow beat", "Best for most people"),
    Pace.FAST: ("Fast beat", "More quick moves, closer together"),
    Pace.OWN: ("My own pace", "It waits for you, in songs too"),
}
_SAME_SHAPE = ({"fist", "rock"}, {"open", "paper"})


class ChooseGesturesScreen(Screen):
    gesture_use = GestureUse.TRYING
    prompts = ("choose_moves",)

    def __init__(
        self,
        context: Context,
        profile: Profile,
        sensor: Sensor,
        done: Callable[[tuple[str, ...], Pace], None],
        back: Action,
    ) -> None:
        super().__init__(context, back)
        self._done = done
        self._sensors = None if sensor.is_ring else sensor.channels
        first = _FIRST_CHOICE if sensor.is_ring else _ONE_A_SENSOR[: sensor.channels]
        self.chosen, self._pace = list(profile.gestures or first), profile.pace
        self._own = [name for name in self.chosen if name not in KNOWN_GESTURES]
        self._warning = ""

    def enter(self) -> None:
        self._show_buttons()

    def _show_buttons(self) -> None:
        names = [*KNOWN_GESTURES, *self._own, ""]
        columns = math.ceil(len(names) / 2)
        width = 1166 / columns
        buttons: list[Button] = [
            GestureTile(
                title(name) or "My own",
                (64 + width * (i % columns), 144 + 178 * (i // columns), width - 14, 164),
                by_gesture(partial(self._toggle, name), Reach.SETTINGS) if name else self._name_one,
                chosen=name in self.chosen,
                gesture=name,
                colour=theme.gesture_colour(name, tuple(self.chosen)),
                left=self.context.icons.left,
            )
            for i, name in enumerate(names)
        ]
        for i, (pace, (label, detail)) in enumerate(_PACES.items()):
            box = (64 + 389 * i, 504, 374, 72)
            choose = by_gesture(partial(self._set_pace, pace), Reach.SETTINGS)
            buttons.append(Button(label, box, choose, detail, chosen=pace is self._pace))
        buttons += [
            back_button(self.back),
            Button("Continue", NEXT_BOX, by_gesture(self._start, Reach.SETTINGS), primary=True),
        ]
        self.menu.show(buttons, keep_focus=True)

    def _toggle(self, name: str) -> None:
        self._warning = ""
        if name in self.chosen:
            self.chosen.remove(name)
        elif len(self.chosen) == MAX_GESTURES:
            self._warning = f"{MAX_GESTURES} is the most. Take one away first."
        else:
            self.chosen.append(name)
        if self._sensors and len(self.chosen) > self._sensors:
            self._warning = self._warning or "More gestures than sensors are hard to tell apart."
        for pair in _SAME_SHAPE:
            if pair <= set(self.chosen):
                self._warning = (
                    f"{' and '.join(map(title, sorted(pair)))} are the same shape. Keep one."
                )
        self._show_buttons()

    def _set_pace(self, pace: Pace) -> None:
        self._pace = pace
        self._show_buttons()

    def _name_one(self) -> None:
        def named(name: str | None) -> None:
            if name is not None:
                name = next((own for own in self._own if own.casefold() == name.casefold()), name)
                self._own = [own for own in self._own if own in self.chosen]
                if name not in (*KNOWN_GESTURES, *self._own):
                    self._own.append(name)
                if name not in self.chosen:
                    self._toggle(name)
            self.show()

        OwnGestureScreen(self.context, named).show()

    def _start(self) -> None:
        if self.chosen:
            self._done(tuple(self.chosen), self._pace)
        else:
            self._warning = "Choose at least one gesture."

    def draw(self, canvas: Canvas) -> None:
        explanation = (
            "Pick the ones that are comfortable. One is enough, and a small movement counts."
            if self._sensors is None
            else "Pick one for each sensor: a move, even a small one, of the muscle under it."
        )
        draw_heading(canvas, "Which gestures can you make?", explanation, "Step 3 of 4")
        words = self._warning or f"{len(self.chosen)} chosen"
        canvas.text(words, (580, 628), 24, theme.AMBER if self._warning else theme.CREAM, width=630)
