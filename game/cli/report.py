"""`flexbeat report`."""

from pathlib import Path

import click

from calibration.profiles.records import Profile
from calibration.profiles.store import Store
from calibration.storage.database import StoreError
from game.activities.coach import Coach
from game.app.games import GAMES, MEASURES
from game.cli.options import path_option, warn
from game.system.folders import file_name
from gestures.errors import FlexbeatError
from gestures.io.files import unused


@click.command()
@click.option("--profile", metavar="NAME", help="The player; not needed if there is only one.")
@path_option(
    "--out",
    help="The page to write, or the table if it ends in .csv. Default: a new page in this folder.",
)
@path_option("--csv", "table", help="Also write the table.")
@click.option(
    "--days", type=click.IntRange(1, 36_500), help="Only the last so many (default: all)."
)
@click.option(
    "--simulated", is_flag=True, help="Plot the simulator's plays in place of the person's."
)
def report(
    profile: str | None, out: Path | None, table: Path | None, days: int | None, simulated: bool
) -> None:
    """Write a player's progress as one printable page, or as CSV."""
    # Imported here, as matplotlib is slow to load.
    from game.report.writing import require_own_table, write_csv, write_html

    with Store() as store:
        player = _only_player(store) if profile is None else store.profile_named(profile)
        page = out or unused(Path(f"{file_name(player.name, store.now().date())}.html"))
        tables = [
            file
            for file in (table, page)
            if file and (file is table or file.suffix.lower() == ".csv")
        ]
        for file in tables:
            _require_suffix(file, ".csv")
            require_own_table(file, player, store.identity(player))
        if page not in tables:
            _require_suffix(page, ".html", ".htm")
            history = store.history(player)
            if history.days(simulated=True) and not (simulated or history.days(simulated=False)):
                warn("There is only simulated play, so this is as with --simulated.")
                simulated = True
            coach = Coach(history, store.now().date(), simulated=simulated)
            mix = coach.mix(GAMES.between_songs, player.gestures, calm=player.settings.calm)
            write_html(store, player, page, MEASURES, days, simulated=simulated, mix=mix)
            click.echo(f"Saved {page}")
        for file in tables:
            write_csv(store, player, file, MEASURES, days)
            click.echo(f"Saved {file}")


def _require_suffix(file: Path, *suffixes: str) -> None:
    if file.suffix.lower() not in suffixes:
        raise FlexbeatError(
            f"{file} must end in {suffixes[0]}. Choose another name. A browser prints the page "
            "to PDF, and a spreadsheet opens the table."
        )


def _only_player(store: Store) -> Profile:
    everyone = store.profiles()
    if not everyone:
        raise StoreError("There are no players yet. Run `flexbeat` to make one.")
    if len(everyone) > 1:
        raise StoreError(f"Name the player with --profile: {', '.join(p.name for p in everyone)}.")
    return everyone[0]
