"""Measure speed and memory, beside the peers in the same run. Keep the machine idle meanwhile."""

import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
os.environ.setdefault("PYGAME_HIDE_SUPPORT_PROMPT", "1")
os.environ.setdefault("SDL_AUDIODRIVER", "dummy")
os.environ.setdefault("SDL_VIDEODRIVER", "x11" if os.environ.get("DISPLAY") else "dummy")

import tempfile
from collections.abc import Callable
from pathlib import Path

import click

from benchmarks.speed import files, peers, playing, years
from benchmarks.tables import DOCUMENT, write_document

_TABLES: dict[str, Callable[[Path | None], str]] = {
    "peers": peers.against_libemg,
    "networks": lambda _: peers.against_tensorflow(),
    "frames": lambda _: playing.frames(),
    "hour": lambda _: playing.an_hour(),
    "years": lambda _: years.measure(),
    "files": lambda _: files.measure(),
}


@click.command(help=__doc__)
@click.option(
    "--libemg",
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    metavar="PYTHON",
    help="The Python of an environment that has LibEMG. Without it, `peers` is not run.",
)
@click.option("--only", multiple=True, type=click.Choice(list(_TABLES)), help="Run just these.")
@click.option("--write", is_flag=True, help="Put the tables into docs/speed.md.")
def main(libemg: Path | None, only: tuple[str, ...], write: bool) -> None:
    for key in only or _TABLES:
        if key == "peers" and libemg is None:
            continue
        with tempfile.TemporaryDirectory() as home:
            os.environ["FLEXBEAT_HOME"] = home
            found = _TABLES[key](libemg)
        click.echo(found)
        if write:
            write_document({key: found}, DOCUMENT.with_name("speed.md"))


if __name__ == "__main__":
    main()
