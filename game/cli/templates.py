"""`flexbeat templates`."""

import json
from dataclasses import asdict

import click

from calibration.profiles.store import Store, normalise_name
from calibration.profiles.templates import PERSONAL, NameTakenError, TemplateError, Templates
from game.app.games import GAMES
from game.cli.options import json_option, warn


@click.group(invoke_without_command=True)
@json_option
@click.pass_context
def templates(context: click.Context, as_json: bool) -> None:
    """List the plans that are saved under a name, or save, give or delete one."""
    context.obj = store = context.with_resource(Store())
    if context.invoked_subcommand is not None:
        return
    saved, found = Templates(store), []
    for name in saved.names():
        try:
            found.append(saved.named(name))
        except TemplateError as error:
            warn(str(error))
    if as_json:
        plans = [{k: v for k, v in asdict(t.plan).items() if k not in PERSONAL} for t in found]
        named = [{"name": each.name, "plan": plan} for each, plan in zip(found, plans, strict=True)]
        click.echo(json.dumps(named))
        return
    for each in found:
        click.echo("\n  ".join([each.name, *each.sentences()]))
    if not saved.names():
        click.echo("There are none. Try: flexbeat templates save NAME --from PLAYER", err=True)


@templates.command()
@click.argument("name")
@click.option("--from", "player", required=True, metavar="PLAYER", help="Whose plan to save.")
@click.option("--replace", is_flag=True, help="Replace a template of that name.")
@click.pass_obj
def save(store: Store, name: str, player: str, replace: bool) -> None:
    """Save a player's plan as a template, without what is personal."""
    plan = store.history(store.profile_named(player)).plan()
    try:
        template = Templates(store).save(name, plan, replacing=replace)
    except NameTakenError as error:
        raise TemplateError(f"{error} Choose another name, or add --replace.") from error
    click.echo("\n  ".join([f"Saved {template.name}", *template.sentences()]))


@templates.command()
@click.argument("name")
@click.argument("players", nargs=-1, required=True)
@click.option("--dry-run", is_flag=True, help="Only say what would change.")
@json_option
@click.pass_obj
def give(store: Store, name: str, players: tuple[str, ...], dry_run: bool, as_json: bool) -> None:
    """Give a template to players, and say what changes for each."""
    saved = Templates(store)
    profiles = list({each.id: each for each in map(store.profile_named, players)}.values())
    fittings = (saved.fit if dry_run else saved.give)(saved.named(name), profiles, GAMES.suits)
    if as_json:
        click.echo(json.dumps([{"name": f.profile.name, "changes": f.sentences} for f in fittings]))
    else:
        for each in fittings:
            click.echo("\n  ".join([each.profile.name, *each.sentences]))
    if dry_run:
        click.echo("This was a dry run, so nothing was changed.", err=True)


@templates.command()
@click.argument("name")
@click.pass_obj
def delete(store: Store, name: str) -> None:
    """Delete a template. Those who were given it keep their plans."""
    Templates(store).delete(name)
    click.echo(f"Deleted {normalise_name(name)}")
