"""`flexbeat message`."""

import json

import click

from calibration.link.sync import sync
from calibration.profiles.store import Store
from game.check_in.messages import NOT_FOR_EMERGENCIES, Messages
from game.cli.options import json_option
from gestures.errors import FlexbeatError


@click.command()
@click.argument("name")
@click.argument("text", required=False)
@click.option("--withdraw", is_flag=True, help="Delete the newest message that is not yet seen.")
@json_option
def message(name: str, text: str | None, withdraw: bool, as_json: bool) -> None:
    """Send a player a short message, which their home screen shows once. It is not for emergencies.

    With no TEXT, list their messages and whether each was seen.
    """
    if withdraw and text is not None:
        raise click.UsageError("Give either TEXT or --withdraw.")
    with Store() as store:
        profile = store.profile_named(name)
        messages = Messages(store.history(profile))
        if text is not None:
            messages.send(text)
        elif withdraw:
            if not (unseen := messages.unseen()):
                raise FlexbeatError(f"{profile.name} has no message that is not yet seen.")
            messages.withdraw(unseen[-1])
        if (text is not None or withdraw) and messages.role:
            sync(store, profile)
        sent, unseen, when = messages.sent(), messages.unseen(), messages.when_home_sees()
    if as_json:
        facts = [{"day": str(m.day), "text": m.text, "seen": m not in unseen} for m in sent]
        click.echo(json.dumps(facts))
    else:
        for each in sent if text is None else sent[-1:]:
            click.echo(f"{each.day}  {'not seen' if each in unseen else 'seen    '}  {each.text}")
    if text is not None:
        click.echo(f"{when} {NOT_FOR_EMERGENCIES}", err=True)
    elif withdraw:
        click.echo("It is withdrawn. A computer that has it already may still show it.", err=True)
    elif not sent:
        click.echo(f"{profile.name} has no messages.", err=True)
