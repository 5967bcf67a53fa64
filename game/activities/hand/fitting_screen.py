"""Where a therapist watches the hand's sites, and sets each one's threshold and gain."""

from functools import partial

from calibration.profiles import fields
from calibration.profiles.history import LOCKED
from calibration.profiles.records import Reach
from game.activities.base.moves import LostSignal
from game.activities.hand import drawing
from game.activities.hand.prosthesis import Mode, Prosthesis, fitted_sites
from game.activities.hand.rules import HandRules
from game.session.live_stream import LiveStream
from game.session.player import Player
from game.session.sites import Sites
from game.ui.art import theme
from game.ui.art.canvas import Canvas
from game.ui.screen import Action, Context, GestureUse, Screen
from game.ui.widgets.button import Button, IconButton, by_gesture
from game.ui.widgets.layout import back_button, draw_heading
from gestures.recognition.events import Feed

_VALUES = {
    "threshold": tuple(range(5, 85, 5)),
    "gain": (25, 30, 40, 50, 60, 70, 80, 90, 100, 110, 125, 150, 175, 200, 250, 300, 350, 400),
}
_MODES = {Mode.GRIP: "Grip mode", Mode.WRIST: "Wrist mode"}
_SITES = ("close", "open")
_TOP, _ROW, _CONTROL_WIDTH = 140, 222, 350
_HAND_Y, _BUN_WIDTH = 396, 0.62
_LONGEST_STEP_SECONDS = 0.1
_EXPLANATIONS = {
    1: "Each squeeze goes the other way. To switch, keep squeezing once the hand has stopped.",
    2: "Rest should stay under both dashed lines. Tensing both, about equally, switches.",
}


class FittingScreen(Screen):
    """`stream` must have a model."""

    gesture_use = GestureUse.TRYING

    def __init__(self, context: Context, player: Player, stream: LiveStream, done: Action) -> None:
        super().__init__(context, done)
        assert stream.model is not None
        self._player, self._stream, self._gestures = player, stream, stream.model.gestures
        self.hand = Prosthesis(fitted_sites(self._gestures, player.plan))
        self.hand.width = _BUN_WIDTH
        gestures = [site.gesture for site in self.hand.sites]
        self._sites = Sites(stream.model, gestures, HandRules.most_coupling)
        self._lost_signal, self._traces = LostSignal(stream.model), drawing.SiteTraces(self.hand)
        self._plan, self._time, self._switches = player.plan, stream.latest.time, 0
        self._is_locked = player.history.is_locked()
        self._controls = [
            (f"{site}_{kind}", 88 + (_CONTROL_WIDTH + 24) * column, _TOP + _ROW * row + 152)
            for row, site in enumerate(_SITES[: len(gestures)])
            for column, kind in enumerate(_VALUES)
        ]

    def enter(self) -> None:
        buttons: list[Button] = [
            IconButton(
                f"{word}: {fields.label(name)}",
                (left, y, 52, 48),
                by_gesture(partial(self._change, name, way), Reach.PLAN),
                icon=icon,
            )
            for name, x, y in self._controls
            for word, left, way, icon in (
                ("Less", x, -1, "left"),
                ("More", x + _CONTROL_WIDTH - 52, 1, "right"),
            )
        ]
        self.menu.show([back_button(self.back, "Done"), *([] if self._is_locked else buttons)])

    def update(self, feed: Feed, elapsed: float) -> None:
        for chunk in feed.chunks:
            self._lost_signal.hear(chunk)
        for decision in feed.decisions:
            step, self._time = min(decision.time - self._time, _LONGEST_STEP_SECONDS), decision.time
            if self._lost_signal(decision):
                self.hand.follow([0.0] * len(self.hand.sites), step)
            elif self.hand.follow(self._sites(decision), step):
                self._switches += 1
                drawing.sound_mode(self.context, self.hand.mode)
        self._traces.update(elapsed)

    def draw(self, canvas: Canvas) -> None:
        count = len(self.hand.sites)
        draw_heading(canvas, "Fit the hand", _EXPLANATIONS[count], _MODES[self.hand.mode])
        for number in range(count):
            top = _TOP + _ROW * number
            canvas.box((64, top, 772, _ROW - 10), theme.PANEL, 24)
            self._traces.draw(canvas, self.context.icons, number, (88, top + 14, 724, 128))
        for name, x, y in self._controls:
            middle, room = x + _CONTROL_WIDTH / 2, _CONTROL_WIDTH - 116
            canvas.text(fields.label(name), (middle, y + 9), 18, theme.MUTED, width=room)
            canvas.title(fields.words(name, getattr(self._plan, name)), (middle, y + 36), 26)
        self._draw_hand(canvas)
        words, colour = LOCKED if self._is_locked else "Changes are saved as you go.", theme.MUTED
        if self._lost_signal.is_lost or not self._stream.flowing:
            words, colour = "The signal is lost.", theme.AMBER
        canvas.text(words, (836, 628), 22, colour, anchor="midright", width=570)

    def _draw_hand(self, canvas: Canvas) -> None:
        hand, angle = self.hand, drawing.FULL_TURN * self.hand.turned
        canvas.box((852, _TOP, 364, 520), theme.PANEL, 24)
        # It swings to keep within its panel as the wrist turns.
        centre = (1024 - 40 * hand.turned, _HAND_Y)
        canvas.clip((852, _TOP, 364, 520))
        face = "keen" if hand.drive else "calm"
        drawing.draw_prosthesis(canvas, hand, centre, angle, (1024, _TOP + 6), face)
        drawing.draw_picture(canvas, "bun", centre, angle=angle)
        canvas.clip(None)
        drawing.draw_modes(canvas, hand, (1034, 562))
        canvas.text(f"Force: {hand.force:.0%}", (876, 634), 20, anchor="midleft", width=160)
        canvas.text(f"Switches: {self._switches}", (1192, 634), 20, anchor="midright", width=150)

    def _change(self, name: str, way: int) -> None:
        now, values = getattr(self._plan, name), _VALUES[name.partition("_")[2]]
        beyond = (value for value in values[::way] if way * (value - now) > 0)
        self._player.history.change_plan(**{name: next(beyond, now)})
        self._plan = self._player.plan
        self.hand.sites = fitted_sites(self._gestures, self._plan)
