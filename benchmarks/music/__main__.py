"""Measure Flexbeat's songs, and how well it finds the beat of other music."""

from pathlib import Path

import click

from benchmarks.music import beats, own_songs
from benchmarks.tables import write_document

TABLES = {
    "songs": own_songs.songs,
    "spectrum": own_songs.spectrum,
    "recorded": beats.recorded_songs,
    "rendered": beats.rendered_songs,
}


@click.command(help=__doc__)
@click.option("--only", multiple=True, type=click.Choice(list(TABLES)), help="Run just these.")
@click.option("--spectrograms", type=Path, metavar="PNG", help="Draw these, and nothing else.")
@click.option("--write", is_flag=True, help="Put the tables into the README beside this.")
def main(only: tuple[str, ...], spectrograms: Path | None, write: bool) -> None:
    if spectrograms is not None:
        own_songs.draw_spectrograms(spectrograms)
        return
    for key in only or TABLES:
        click.echo(found := TABLES[key]())
        if write:
            write_document({key: found}, Path(__file__).with_name("README.md"))


if __name__ == "__main__":
    main()
