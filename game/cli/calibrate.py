"""`flexbeat calibrate`."""

import click

from game.cli.launch import launch
from game.cli.options import source_option
from gestures.errors import SourceError


@click.command()
@click.option("--profile", metavar="NAME", help="The player; otherwise chosen on screen.")
@source_option
def calibrate(profile: str | None, source: str | None) -> None:
    """Open the game at calibration."""
    if source is not None and source.startswith("replay"):
        raise SourceError(
            "A replay cannot follow cues. Make a model from it with `flexbeat train`."
        )
    launch(source, "calibrate", profile)
