"""Adding a person's own music, from files dropped on the window or from the chooser."""

from collections.abc import Callable
from pathlib import Path

from calibration.profiles.records import Reach
from game.audio.importing import SongImporter, is_music
from game.audio.library import SongLibrary
from game.menus.adding_music_screen import AddingMusicScreen, draw_adding_notice
from game.ui.art.canvas import Canvas
from game.ui.file_chooser_screen import Choosing, FileChooserScreen
from game.ui.screen import Context, Screen

_MUSIC = Choosing(
    "Add music",
    is_music,
    "note",
    "There is no music in this folder.",
    "Add this folder",
    reach=Reach.SETTINGS,
)


class MusicFlow:
    """Adding never interrupts a song or a calibration. Its outcome then waits for a menu.

    `player` gives the way to play a song, if someone is ready to.
    """

    def __init__(
        self, context: Context, player: Callable[[], Callable[[str], None] | None]
    ) -> None:
        self.importer = SongImporter(SongLibrary())
        self._context, self._player = context, player
        self._screen: Screen | None = None
        self._chooser: FileChooserScreen | None = None
        self._behind_chooser: Screen | None = None

    def choose(self, behind: Screen) -> None:
        def chosen(path: Path) -> None:
            self.add(path, behind)

        folder = self._chooser.folder if self._chooser else None
        self._behind_chooser = behind
        self._chooser = FileChooserScreen(self._context, _MUSIC, chosen, behind.show, folder)
        self._chooser.takes_music = True
        self._chooser.show()

    def add(self, path: Path, current: Screen) -> None:
        self.importer.add([path])
        if current.takes_music or current.takes_files:
            self._show(current)

    def update(self, current: Screen) -> None:
        if current.takes_music and self.importer.results and not self.importer.busy:
            self._show(current)

    def draw(self, canvas: Canvas, current: Screen) -> None:
        if self.importer.busy and current is not self._screen:
            draw_adding_notice(canvas, self.importer)

    def _show(self, current: Screen) -> None:
        behind = self._behind_chooser if current is self._chooser else current
        assert behind is not None
        play = self._player() if current.takes_music else None
        self._screen = AddingMusicScreen(self._context, self.importer, play, behind.show)
        self._screen.show()
