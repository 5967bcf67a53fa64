"""`flexbeat study`."""

import json
from contextlib import closing
from dataclasses import asdict
from pathlib import Path

import click

from calibration.profiles.store import Store
from calibration.storage.database import StoreError
from game.app.games import STUDY_CONTENTS
from game.cli.options import ProgressLine, json_option, path_option, warn
from game.study.columns import FORMAT_VERSION
from game.study.export import Export, require_unused
from game.study.pseudonyms import USUAL_STUDY, known_studies
from gestures.vocabulary import counted


@click.command()
@click.argument("names", metavar="[NAME]...", nargs=-1)
@click.option("--all", "everyone", is_flag=True, help="Every player.")
@path_option("--out", metavar="DIR", help="A new or empty folder for the files.")
@click.option("--who", is_flag=True, help="Only print who is who, and write no files.")
@click.option(
    "--study",
    "title",
    default=USUAL_STUDY,
    metavar="TITLE",
    help=f"Each study has pseudonyms of its own (default: {USUAL_STUDY}).",
)
@click.option("--dates", is_flag=True, help="Also give calendar dates, which can identify people.")
@json_option
def study(
    names: tuple[str, ...],
    everyone: bool,
    out: Path | None,
    who: bool,
    title: str,
    dates: bool,
    as_json: bool,
) -> None:
    """Export players as tidy CSV files under pseudonyms, with a data dictionary.

    Who is who is printed, and is in none of the files.
    """
    if bool(names) == everyone:
        raise click.UsageError("Name the players, or give --all.")
    if (out is not None) == who:
        raise click.UsageError("Give --out DIR for the files, or --who for the pseudonyms alone.")
    if out is not None:
        require_unused(out)
    with Store() as store:
        if not (chosen := list(map(store.profile_named, names)) or store.profiles()):
            raise StoreError("There are no players yet. Run `flexbeat` to make one.")
        known = known_studies(store)
        export = Export(store, chosen, STUDY_CONTENTS, title, dates=dates)
        if export.is_new_study and known:
            warn(f"This is a new study, with new pseudonyms. The others are: {', '.join(known)}.")
        with ProgressLine("Players done") as line, closing(export.steps(out)) as steps:
            for _ in steps:
                line.show(f"{len(export.key)} of {len(export.profiles)}")
    if as_json:
        facts = {
            "folder": out and str(out),
            "format_version": FORMAT_VERSION,
            "rows": export.rows,
            "players": list(map(asdict, export.key)),
            "codes": export.codes,
        }
        click.echo(json.dumps(facts))
        return
    if out is not None:
        plays = counted(export.rows["plays.csv"], "play")
        click.echo(f"Saved {counted(len(export.key), 'player')} and {plays} in {out}")
    click.echo("Who is who. This list is in no file. Keep it at the clinic.")
    for each in export.key:
        click.echo(f"{each.pseudonym}  {each.name}{' (simulated)' if each.simulated else ''}")
    for code, text in export.codes.items():
        click.echo(f"{code}  {' '.join(text[:200].split())}")
