"""Measure speed and memory, beside the peers in the same run. Keep the machine idle meanwhile."""

import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
os.environ.setdefault("PYGAME_HIDE_SUPPORT_PROMPT", "1")
os.environ.setdefault("SDL_AUDIODRIVER", "dummy")
os.environ.setdefault("SDL_VIDEODRIVER", "x11" if os.environ.get("DISPLAY") else "dummy")

from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import click

from benchmarks.speed.tables import NEED_LIBEMG, TABLES, measure
from benchmarks.tables import write_document


@click.command(help=__doc__)
@click.option(
    "--libemg",
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    metavar="PYTHON",
    help="The Python of an environment that has LibEMG. Without it, two tables are left out.",
)
@click.option("--only", multiple=True, type=click.Choice(list(TABLES)), help="Run just these.")
@click.option("--write", is_flag=True, help="Put the tables into benchmarks/speed/README.md.")
def main(libemg: Path | None, only: tuple[str, ...], write: bool) -> None:
    for key in only or TABLES:
        if key in NEED_LIBEMG and libemg is None:
            continue
        # A fresh process for each, so that none inherits another's memory.
        with ProcessPoolExecutor(1, get_context("spawn")) as pool:
            found = pool.submit(measure, key, libemg).result()
        click.echo(found)
        if write:
            write_document({key: found}, Path(__file__).with_name("README.md"))


if __name__ == "__main__":
    main()
