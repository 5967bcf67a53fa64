"""`flexbeat levels`."""

import click

from game.activities.base.player_fit import PlayerFit
from game.activities.rhythm.arranging import arrange
from game.activities.rhythm.level_file import Level, LevelError
from game.activities.rhythm.levels import (
    added_files,
    added_levels_folder,
    built_in_ids,
    load_added,
    load_level,
    reserved_ids,
)
from game.app.games import GAMES
from game.cli.options import warn
from game.system.assets import ASSETS
from game.system.folders import make_folder
from gestures.io.files import write_atomically
from gestures.io.text import is_in_word


@click.command()
@click.option("--new", "name", metavar="NAME", help="Write a level file to start from.")
def levels(name: str | None) -> None:
    """List the rhythm levels, and check the added ones for mistakes."""
    if name is not None:
        _write_example(name.removesuffix(".txt"))
        return
    found, mistakes = [load_level(level_id) for level_id in built_in_ids()], []
    for file in added_files():
        try:
            found.append(load_added(file))
            _warn_if_crowded(found[-1], file.name)
            if file.stem in GAMES.ids:
                warn(f"--level {file.stem} means the game. Rename {file.name}, or give its path.")
        except LevelError as error:
            mistakes.append(str(error))
    for level in found:
        click.echo(f"{level.id:>4}  {level.title}  ({len(level.notes)} notes, {level.tempo:g} bpm)")
    click.echo(f"Added levels go in {added_levels_folder()}", err=True)
    if mistakes:
        raise LevelError("\n".join(mistakes))


def _warn_if_crowded(level: Level, name: str) -> None:
    fit = PlayerFit(("any",))
    if lost := len(level.notes) - len(arrange(level, fit).notes):
        warn(
            f"{name}: {lost} of its notes come within {fit.difficulty.gap:g} s of the one before, "
            f"and are left out at difficulty {fit.difficulty.step:g}. Space them out or slow down."
        )


def _write_example(name: str) -> None:
    if not name or not all(is_in_word(letter) or letter in "-_ " for letter in name):
        raise LevelError(f"{name!r} will not do as a file's name. Use letters, digits and dashes.")
    file = added_levels_folder() / f"{name}.txt"
    if file.exists() or name in (*reserved_ids(), *GAMES.ids):
        raise LevelError(f"There is already a level {name!r}. Choose another name.")
    make_folder(file.parent)
    write_atomically(file, (ASSETS / "example_level.txt").read_bytes())
    click.echo(f"Saved {file}")
