"""`flexbeat unlink`."""

import click

from calibration.link import linking
from calibration.profiles.store import Store


@click.command()
@click.argument("name")
def unlink(name: str) -> None:
    """End a player's link, at the clinic or at home. Both keep all that they have."""
    with Store() as store:
        profile = store.profile_named(name)
        was_told = linking.unlink(store, profile)
    click.echo(f"{profile.name} is no longer linked.")
    if not was_told:
        click.echo("The folder could not be reached, so please tell the other side.", err=True)
