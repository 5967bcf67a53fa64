"""Run the papers' experiments on the public data sets in the folder DATA."""

import os

# Experiments run in parallel, and threads inside each would only compete.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import click

from benchmarks.datasets import DataFolder
from benchmarks.papers.tables import TABLES, Bench
from benchmarks.tables import write_document
from gestures.errors import FlexbeatError


@click.command(help=__doc__)
@click.argument("data", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option(
    "--libemg",
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    metavar="PYTHON",
    help="The Python of an environment that has LibEMG, the peer for `fingers`.",
)
@click.option("--only", multiple=True, type=click.Choice(list(TABLES)), help="Run just these.")
@click.option("--jobs", type=click.IntRange(1), default=2, help="Processes (default: 2).")
@click.option("--write", is_flag=True, help="Put the tables into benchmarks/papers/README.md.")
def main(data: Path, libemg: Path | None, only: tuple[str, ...], jobs: int, write: bool) -> None:
    try:
        with ProcessPoolExecutor(jobs) as pool:
            bench = Bench(DataFolder(data), libemg, pool)
            for key in only or TABLES:
                click.echo(f"Running {key}", err=True)
                table = TABLES[key](bench)
                click.echo(table)
                if write:
                    write_document({key: table}, Path(__file__).with_name("README.md"))
    except FlexbeatError as error:
        raise click.ClickException(str(error)) from error


if __name__ == "__main__":
    main()
