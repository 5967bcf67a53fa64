"""Run the recognition benchmark on the public data sets in the folder DATA."""

import os

# People run in parallel, and threads inside each would only compete.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import click

from benchmarks import report, tables
from benchmarks.build_population import learn_population
from benchmarks.cache import ROOT
from benchmarks.catalogue import PROTOCOLS
from benchmarks.datasets import DataFolder
from benchmarks.runner import run_row, simulated_figures
from benchmarks.studies import STUDIES
from gestures.errors import FlexbeatError

_ROWS = [*PROTOCOLS, *STUDIES]


@click.command(help=__doc__)
@click.argument("data", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option(
    "--libemg",
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    metavar="PYTHON",
    help="The Python of an environment that has LibEMG. Without it, the peer is not run.",
)
@click.option("--only", multiple=True, type=click.Choice(_ROWS), help="Run just these rows.")
@click.option("--jobs", type=click.IntRange(1), help="Processes (default: one a core).")
@click.option("--write", is_flag=True, help="Put the tables into their pages.")
def main(
    data: Path, libemg: Path | None, only: tuple[str, ...], jobs: int | None, write: bool
) -> None:
    if write and (only or libemg is None):
        raise click.UsageError("--write needs a full run: give --libemg and leave out --only.")
    folder, rows = DataFolder(data), {}
    try:
        click.echo("Learning the head start from each person", err=True)
        learn_population(folder)  # fills the cache once, instead of in every process
        with ProcessPoolExecutor(jobs) as pool:
            for key in only or _ROWS:
                click.echo(f"Running {key}", err=True)
                rows[key] = run_row(key, folder, libemg, pool)
                click.echo(report.per_person(key, rows[key]))
    except FlexbeatError as error:
        raise click.ClickException(str(error)) from error
    if only:
        return
    manual = report.manual_tables(rows, simulated_figures())
    click.echo("\n".join(manual.values()))
    if write:
        tables.write_document(manual)
        tables.write_document({"headline": report.headline(rows)}, ROOT / "docs" / "benchmarks.md")
        tables.write_document({"headline": report.headline(rows, report.BRIEF)}, ROOT / "README.md")


if __name__ == "__main__":
    main()
