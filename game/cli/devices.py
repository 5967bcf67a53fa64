"""`flexbeat devices`."""

import click

from game.cli.launch import mention_mac_permission
from gestures.errors import SourceError
from gestures.sources.myo.advice import NOT_FOUND
from gestures.sources.myo.scan import scan


@click.command()
def devices() -> None:
    """List the armbands in Bluetooth range, nearest first."""
    mention_mac_permission()
    found = scan().result()
    if not found:
        raise SourceError(NOT_FOUND)
    for armband in found:
        click.echo(f"myo:{armband.address}  {armband.strength} dBm  {armband.name}")
