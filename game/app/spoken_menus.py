"""Saying what a button is for when it gets the focus, for players who do not read."""

from game.audio.prompts import button_prompt
from game.audio.speaker import Speaker
from game.ui.widgets.button import Button
from game.ui.widgets.menu import Menu


class SpokenMenus:
    def __init__(self, speaker: Speaker) -> None:
        self._speaker = speaker
        self._focused: Button | None = None

    def update(self, menu: Menu) -> None:
        """A new menu is not spoken, so that its screen's own prompt is heard to the end."""
        before, self._focused = self._focused, menu.focused
        has_moved = self._focused is not before and before in menu.buttons
        if has_moved and self._focused and (prompt := button_prompt(self._focused.id)):
            self._speaker.say(prompt)
