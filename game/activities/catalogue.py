"""The games that the app lists, and finding one by the name that `--level` takes."""

from collections.abc import Iterator
from importlib import import_module

from game.activities.base.game import Game
from game.activities.rhythm.game import RHYTHM


class Catalogue:
    def __init__(self, *folders: str) -> None:
        modules = (import_module(f"game.activities.{folder}.game") for folder in folders)
        self._games: list[Game] = [game for module in modules for game in module.GAMES]
        assert len({game.id for game in self}) == len(self._games), "two games have one id"
        self.ids = [game.id for game in self if game is not RHYTHM]
        """What `--level` takes besides the name of a song."""
        self.assessments = [game for game in self if game.is_assessment]
        self.between_songs = [g for g in self if g is not RHYTHM and not g.is_assessment]

    def __iter__(self) -> Iterator[Game]:
        return iter(self._games)

    def suits(self, game_id: str, gestures: tuple[str, ...]) -> bool:
        return all(game.suits(gestures) for game in self if game.id == game_id)

    def find(self, name: str | None, song: str | None = None) -> tuple[Game, str | None]:
        """The game, and its level. Any name that is not a game's id is a song's. A skill game's
        song may also follow its id, as in `balloon:carousel`."""
        game_id, _, named = (name or "").partition(":")
        game = next((game for game in self if game.id == game_id and game is not RHYTHM), None)
        if game is not None and game.tune:
            return game, named or song
        if game is not None and not named:
            return game, None
        return RHYTHM, name
