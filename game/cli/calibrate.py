"""`flexbeat calibrate`."""

import click

from game.cli.launch import launch
from game.cli.options import SOURCE_HELP
from gestures.errors import SourceError


@click.command()
@click.option("--profile", metavar="NAME", help="The player; otherwise chosen on screen.")
@click.option("--source", metavar="SOURCE", help=SOURCE_HELP)
def calibrate(profile: str | None, source: str | None) -> None:
    """Open the game at calibration."""
    if source is not None and source.startswith("replay"):
        raise SourceError(
            "A replay cannot follow cues. Make a model from it with `flexbeat train`."
        )
    launch(source, "calibrate", profile)
