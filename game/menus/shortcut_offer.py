"""Offering a shortcut: at the first start, and again if Flexbeat has moved since it made one."""

from calibration.profiles.store import Store
from game.system.shortcuts import game_command, make_shortcuts
from game.ui.icon import icon_png
from game.ui.notice_screen import NoticeScreen
from game.ui.screen import Action, Context
from gestures.errors import FlexbeatError

_SETTING, _DECLINED = "shortcut", "declined"
_ON_DESKTOP = "From now on, open Flexbeat by its icon on the desktop, or among your programs."
_IN_MENU = "From now on, open Flexbeat by its icon among your programs."
_VERSION = 2  # of the shortcuts. Raising it offers a new one to those who have an older one.


def note_shortcut(store: Store, *, wanted: bool) -> None:
    store.set_setting(_SETTING, _made() if wanted else _DECLINED)


def _made() -> str:
    return f"{_VERSION} {game_command()[0]!a}"


class ShortcutOffer:
    def __init__(self, context: Context, store: Store, done: Action) -> None:
        self._context, self._store, self._done = context, store, done

    @property
    def is_open(self) -> bool:
        return self._store.setting(_SETTING) not in (_DECLINED, _made())

    def accept(self) -> None:
        try:
            on_desktop = len(make_shortcuts(icon_png())) > 1
        except FlexbeatError as error:
            heading, text = "No shortcut was made", str(error)
        else:
            note_shortcut(self._store, wanted=True)
            heading, text = "Shortcut made", _ON_DESKTOP if on_desktop else _IN_MENU
        NoticeScreen(self._context, heading, text, [("OK", self._done)]).show()

    def decline(self) -> None:
        note_shortcut(self._store, wanted=False)
        self._done()
