"""Working a menu by gesture: with two, or by scanning with any one."""

import math
from dataclasses import dataclass

from calibration.profiles.plan import Plan
from calibration.profiles.records import MenuControl, PlayerSettings, Reach
from game.session.tension import Tension
from game.ui.screen import GestureUse
from game.ui.widgets.button import Button
from game.ui.widgets.menu import Menu
from gestures.recognition.events import Decision
from gestures.recognition.model import Model
from gestures.vocabulary import REST

CHOOSE_SECONDS = 0.8
SCANNED_CHOOSE_SECONDS = 0.2  # scanning is also the way for those who cannot hold
WAKE_SECONDS = 3.0
WAKE_REST_SECONDS = 20.0  # the other way to the buttons, for those who cannot hold
_REPEAT_SECONDS = 0.9
# A move that began before a screen came up, or that answers the last one, chooses nothing.
_QUIET_AFTER_SCREEN, _QUIET_AFTER_CHOICE = 1.0, 0.3
_QUIET_AFTER_HAND = 2.0  # someone is at the keyboard or the mouse
# An answer is the player's own word, so it waits for an unbroken rest, and outlasts a twitch.
_STILL_BEFORE_ANSWER, _SCANNED_ANSWER_SECONDS = 2.5, 0.5
_SCANNED_ROUNDS = 3
_SQUEEZE, _LET_GO = 0.6, 0.35  # tension


@dataclass(frozen=True)
class Hint:
    """`sign` is an icon that says the same. `button` is the one that the gesture would act on."""

    gesture: str
    words: str
    sign: str = ""
    button: Button | None = None


class GestureMenus:
    """`fill` is how far a choice has got, from 0 to 1. Only the `plan`'s gestures are asked for.

    `in_charge` is whether gestures, and not a mouse or keyboard, were the last to work the menu.
    It `has_moved_focus` if that was just now on a button that is out of reach.
    """

    def __init__(self, model: Model, plan: Plan) -> None:
        self.model, self.plan = model, plan
        self.reach = Reach.PLAY
        self.pressing = self.in_charge = self.has_moved_focus = False
        self.fill = 0.0
        self.hints: list[Hint] = []
        self._tension = Tension(model)
        self._doing, self._held, self._repeats = REST, 0.0, 0.0
        self._quiet = _QUIET_AFTER_SCREEN
        self._awake = self._scanning = False
        self._scanned, self._scan_wait = 0, 0.0
        self._has_been_still = False

    def use(self, model: Model) -> None:
        if model is not self.model:
            self.model, self._tension = model, Tension(model)

    def new_screen(self, listening_seconds: float = 0.0) -> None:
        self._awake, self._scanned, self._scan_wait = False, 0, -listening_seconds
        self._has_been_still = False
        self._ignore_for(_QUIET_AFTER_SCREEN)

    def used_by_hand(self) -> None:
        self._awake = self._scanning = self.in_charge = False
        self._ignore_for(_QUIET_AFTER_HAND)

    def update(
        self,
        menu: Menu,
        decision: Decision,
        elapsed: float,
        use: GestureUse,
        settings: PlayerSettings,
        *,
        band_checked: bool,
    ) -> None:
        """Until the band is checked, the model may not fit, so any squeeze scans."""
        self.fill, self.hints, self.has_moved_focus = 0.0, [], False
        within = menu.within(self.reach)
        if use is GestureUse.PLAYING or settings.menus is MenuControl.OFF or not within:
            self.new_screen()
            return
        self.has_moved_focus = self.in_charge and menu.focused not in within
        if self.has_moved_focus:
            menu.step_by_gesture(1, self.reach)
            self._ignore_for(max(self._quiet, _QUIET_AFTER_CHOICE))  # it was meant for another
        gestures = tuple(self.plan.shares_of(self.model.gestures))
        scans = settings.menus is MenuControl.SCANNING or len(gestures) < 2 or not band_checked
        asleep = use is GestureUse.TRYING and not self._awake
        self._follow(decision, elapsed, any_squeeze=scans)
        self._has_been_still |= self._doing == REST and self._held >= _STILL_BEFORE_ANSWER
        must_be_still = use is GestureUse.ANSWERING and not self._has_been_still
        may_rest = settings.menus is MenuControl.SCANNING
        lit = menu.focused if menu.focused in within else None
        if must_be_still:
            self.hints, self._scanning = [Hint(REST, "First let your arm rest")], False
        elif asleep and may_rest:
            words = f"For the buttons, hold {WAKE_SECONDS:.0f} s or rest {WAKE_REST_SECONDS:.0f} s"
            self.hints = [Hint(gestures[0], words)]
        elif asleep:
            self.hints = [Hint(gestures[0], f"Hold {WAKE_SECONDS:.0f} s to use the buttons")]
        elif scans:
            words = "Choose" if self._scanning else "Start scanning"
            self.hints = [Hint(gestures[0], words, "tick", lit)]
        else:
            self.hints = [
                *(Hint(gesture, "Step back", "left") for gesture in gestures[2:3]),
                Hint(gestures[1], "Step on", "right"),
                Hint(gestures[0], "Hold to choose", "tick", lit),
            ]
        if self._quiet > 0:
            self._quiet -= elapsed * (self._doing == REST)
        elif must_be_still:
            return
        elif asleep:
            if self._doing != REST and self._held >= WAKE_SECONDS:
                self._awake, self._scanning, self.in_charge = True, scans, True
                self._ignore_for(_QUIET_AFTER_CHOICE)
            elif may_rest and self._doing == REST and self._held >= WAKE_REST_SECONDS:
                self._awake = True
        elif scans:
            can_hold = use is GestureUse.ANSWERING and settings.menus is not MenuControl.SCANNING
            hold = _SCANNED_ANSWER_SECONDS if can_hold else SCANNED_CHOOSE_SECONDS
            rounds = 1 if use is GestureUse.ANSWERING else _SCANNED_ROUNDS  # or a spasm would come
            self._scan(menu, elapsed, settings.scan_seconds, hold, rounds)
        elif self._doing == gestures[0]:
            self._choose(menu, CHOOSE_SECONDS)
        elif self._doing in gestures[1:3] and self._held >= self._repeats * _REPEAT_SECONDS:
            # Once a move, or an arm that is slow to let go would step past its answer.
            self._repeats += math.inf if use is GestureUse.ANSWERING else 1
            self.in_charge = True
            menu.step_by_gesture(1 if self._doing == gestures[1] else -1, self.reach)

    def _follow(self, decision: Decision, elapsed: float, *, any_squeeze: bool) -> None:
        doing = decision.gesture
        if any_squeeze:
            tense = self._tension(decision) > (_SQUEEZE if self._doing == REST else _LET_GO)
            doing = self.model.gestures[0] if doing != REST or tense else REST
        if doing == self._doing:
            self._held += elapsed
        else:
            self._doing, self._held, self._repeats = doing, 0.0, 0

    def _scan(self, menu: Menu, elapsed: float, seconds: float, hold: float, rounds: int) -> None:
        if self._doing != REST:
            if self._scanning:
                self._choose(menu, hold)
            elif self._held >= SCANNED_CHOOSE_SECONDS:
                self._scanning, self._scanned, self._scan_wait = True, 0, 0.0
                self.in_charge = True
                self._ignore_for(_QUIET_AFTER_CHOICE)
        elif self._scanning:
            self._scan_wait += elapsed
            if self._scan_wait >= seconds:
                self._scanned, self._scan_wait = self._scanned + 1, 0.0
                self._scanning = self._scanned < rounds * len(menu.within(self.reach))
                menu.step_by_gesture(1, self.reach)

    def _choose(self, menu: Menu, seconds: float) -> None:
        self.fill = min(1.0, self._held / seconds)
        if self.fill == 1:
            self._scanned, self._scan_wait = 0, 0.0
            self._ignore_for(_QUIET_AFTER_CHOICE)
            self.pressing = self.in_charge = True
            try:
                menu.press_by_gesture(self.reach)
            finally:
                self.pressing = False

    def _ignore_for(self, seconds: float) -> None:
        self._quiet, self._held, self.fill = seconds, 0.0, 0.0
