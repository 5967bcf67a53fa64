"""`flexbeat unlink`."""

import click

from calibration.link import linking
from calibration.profiles.records import Profile
from calibration.profiles.store import Store
from game.cli.options import warn


@click.command()
@click.argument("name")
def unlink(name: str) -> None:
    """End a player's link, at the clinic or at home. Both keep all that they have."""
    with Store() as store:
        profile = store.profile_named(name)
        end_link(store, profile)
    click.echo(f"{profile.name} is no longer linked.")


def end_link(store: Store, profile: Profile) -> None:
    if not linking.unlink(store, profile):
        warn("The folder could not be reached, so its files stay. Please tell the other side.")
