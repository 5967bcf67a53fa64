"""`flexbeat sync`."""

import json

import click

from calibration.link.sync import sync_all
from calibration.profiles.store import Store
from game.cli.options import json_option


@click.command()
@json_option
def sync(as_json: bool) -> None:
    """Send and fetch results and plans, for every linked player.

    A folder that cannot be reached is told, and is no error: it is tried again next time.
    """
    with Store() as store:
        done = sync_all(store)
    if as_json:
        facts = [
            {"name": each.name, "plays": each.plays, "sent": each.has_sent, "trouble": each.trouble}
            | {"text": " ".join(each.sentences())}
            for each in done
        ]
        click.echo(json.dumps(facts))
        return
    if not done:
        click.echo("Nobody is linked on this computer. See `flexbeat link --help`.", err=True)
    for each in done:
        click.echo(f"{each.name}: {' '.join(each.sentences())}")
