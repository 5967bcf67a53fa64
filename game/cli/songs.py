"""`flexbeat songs`."""

import json
import sys
from pathlib import Path
from typing import Any

import click

from game.audio.importing import SongImporter
from game.audio.library import OwnSong, SongError, SongLibrary
from game.audio.music import length_words
from game.audio.score import full_song_names, load_song
from game.cli.options import json_option, warn

_REDRAW_SECONDS = 0.1


@click.group(invoke_without_command=True)
@json_option
@click.option("--built-in", is_flag=True, help="List Flexbeat's own songs instead.")
@click.pass_context
def songs(context: click.Context, as_json: bool, built_in: bool) -> None:
    """List, add or remove your own music. `flexbeat play --level ID` plays a song."""
    if context.invoked_subcommand is not None:
        return
    rows = _built_in() if built_in else _own()
    if as_json:
        click.echo(json.dumps(rows))
    elif rows:
        click.echo("\n".join(map(_line, rows)))
    else:
        click.echo("No songs are added yet. Add one with `flexbeat songs add FILE`.", err=True)


@songs.command()
@click.argument("files", metavar="FILE...", nargs=-1, required=True, type=Path)
@json_option
def add(files: tuple[Path, ...], as_json: bool) -> None:
    """Make levels of song files, or of the songs in a folder.

    A song may be MP3, M4A, WMA, OGG, Opus, WebM, FLAC, WAV or AIFF.
    """
    importer = SongImporter(SongLibrary())
    try:
        importer.add(files)
        while importer.busy:
            _show_progress(f"{importer.progress:4.0%} {importer.current[:60]}")
            importer.wait(_REDRAW_SECONDS)
    finally:
        importer.cancel()
        _show_progress("")
    added = [each.song for each in importer.results if each.song]
    if added and as_json:
        is_one = len(files) == 1 and not files[0].is_dir()
        click.echo(json.dumps(added[0].facts() if is_one else [song.facts() for song in added]))
    elif added:
        click.echo("\n".join(_line(_row(song)) for song in added))
    if problems := [each.problem for each in importer.results if each.problem]:
        raise SongError("\n".join(problems))


@songs.command()
@click.argument("identity", metavar="ID")
def remove(identity: str) -> None:
    """Remove Flexbeat's copy of a song. The original file and all results stay."""
    SongLibrary().remove(identity)
    click.echo(f"Removed {identity}")


def _own() -> list[dict[str, Any]]:
    library, rows = SongLibrary(), []
    for identity in library.ids():
        try:
            rows.append(_row(library.load(identity)))
        except SongError as error:
            warn(str(error))
    return rows


def _built_in() -> list[dict[str, Any]]:
    found = map(load_song, full_song_names())
    return [
        {"id": song.name, "title": song.title, "seconds": round(song.seconds), "tempo": song.tempo}
        for song in found
    ]


def _row(song: OwnSong) -> dict[str, Any]:
    return {key: value for key, value in song.facts().items() if key != "beats"}


def _line(row: dict[str, Any]) -> str:
    length = length_words(row["seconds"])
    return f"{row['id']:<15}  {length:>5}  {row['tempo']:3.0f} bpm  {row['title']}"


def _show_progress(words: str) -> None:
    if sys.stderr.isatty():
        click.echo(f"\r{words:<70}\r", err=True, nl=False)
