"""Gesture control from the menu: choosing the keys, and running it."""

from calibration.profiles.bindings import Bindings
from game.control.bindings_screen import BindingsScreen
from game.control.control_screen import ControlScreen
from game.control.session import ControlSession
from game.session.session import Session
from game.system.key_output.keyboard import COUNTDOWN_SECONDS, OutputError
from game.ui.notice_screen import NoticeScreen
from game.ui.screen import Action, Context
from game.ui.window import Window


def show_control(context: Context, session: Session, window: Window, home: Action) -> None:
    def start(bindings: Bindings) -> None:
        try:
            control = ControlSession(bindings, session.link, COUNTDOWN_SECONDS)
        except OutputError as error:
            NoticeScreen(context, "Keys cannot be sent", str(error), [("OK", editor.show)]).show()
        else:
            ControlScreen(context, control, window, editor.show).show()

    editor = BindingsScreen(context, session.player, session.model.gestures, start, home)
    editor.show()
