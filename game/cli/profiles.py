"""`flexbeat profiles`."""

import json
from dataclasses import replace
from pathlib import Path

import click

from calibration.procedure.importing import import_recordings
from calibration.profiles.joining import join_players
from calibration.profiles.portraits import portrait_names, portraits_of
from calibration.profiles.records import Arm, Profile
from calibration.profiles.repair import repair
from calibration.profiles.store import Store
from calibration.profiles.transfer import SUFFIX, export_profile, import_profile
from calibration.storage.location import data_folder
from game.activities.rhythm.songs import left_behind
from game.cli.options import (
    files_argument,
    json_option,
    path_option,
    read_all,
    reading_options,
    rest_option,
)
from game.cli.unlink import end_link
from game.system.folders import file_name
from gestures.io.files import unused
from gestures.recordings.collection import Expected
from gestures.recordings.read_options import ReadOptions

_age_option = click.option("--adult/--child", default=None, help="An adult gets the calm theme.")
_picture_option = click.option("--picture", help="A creature, or for an adult a flower.")


@click.group(invoke_without_command=True)
@json_option
@click.pass_context
def profiles(context: click.Context, as_json: bool) -> None:
    """List the players, or change one."""
    if context.invoked_subcommand == "repair":
        return
    store = context.obj = context.with_resource(Store())
    if context.invoked_subcommand is not None:
        return
    everyone = store.profiles()
    if as_json:
        click.echo(
            json.dumps([{"name": p.name, "arm": p.arm, "gestures": p.gestures} for p in everyone])
        )
    elif not everyone:
        click.echo("There are no players yet. Run `flexbeat` to make one.", err=True)
    else:
        for profile in everyone:
            gestures = ", ".join(profile.gestures) or "not calibrated"
            click.echo(f"{profile.name}  ({profile.arm} arm; {gestures})")


@profiles.command()
@click.argument("name")
@click.option("--arm", type=click.Choice([arm.value for arm in Arm]), default=Arm.RIGHT.value)
@_age_option
@_picture_option
@click.pass_obj
def create(store: Store, name: str, arm: str, adult: bool | None, picture: str | None) -> None:
    """Make a new player."""
    with store.database.transaction():
        profile = _dressed(store, store.create_profile(name, Arm(arm)), adult, picture)
    click.echo(f"Created {profile.name}")


@profiles.command()
@click.argument("name")
@_age_option
@_picture_option
@click.pass_obj
def edit(store: Store, name: str, adult: bool | None, picture: str | None) -> None:
    """Change a player's picture, or whether they are an adult."""
    if adult is None and picture is None:
        raise click.UsageError("Give --adult, --child or --picture.")
    profile = _dressed(store, store.profile_named(name), adult, picture)
    age = "an adult" if profile.settings.calm else "a child"
    click.echo(f"{profile.name} is {age}, with the {portraits_of(store.profiles())[profile.id]}")


def _dressed(store: Store, profile: Profile, adult: bool | None, picture: str | None) -> Profile:
    settings = profile.settings if adult is None else replace(profile.settings, calm=adult)
    if picture and picture not in (names := portrait_names(calm=settings.calm)):
        raise click.BadParameter(f"Choose one of: {', '.join(names)}.", param_hint="--picture")
    return store.change_profile(profile, settings=settings, picture=picture or profile.picture)


@profiles.command()
@click.argument("name")
@click.argument("new_name")
@click.pass_obj
def rename(store: Store, name: str, new_name: str) -> None:
    """Rename a player."""
    renamed = store.change_profile(store.profile_named(name), name=new_name)
    click.echo(f"Renamed {name} to {renamed.name}")


@profiles.command()
@click.argument("name")
@click.option("--yes", is_flag=True, help="Do not ask first.")
@click.pass_obj
def delete(store: Store, name: str, yes: bool) -> None:
    """Delete a player with all their recordings and results."""
    profile = store.profile_named(name)
    if not yes:
        click.confirm(
            f"Delete {profile.name} and all their results for good?", abort=True, err=True
        )
    if store.history(profile).link():
        end_link(store, profile)
    store.delete_profile(profile)
    click.echo(f"Deleted {profile.name}")
    click.echo(
        "Any reports and exported profiles of theirs are your own files, and stay.", err=True
    )


@profiles.command()
@click.argument("name")
@click.argument("other")
@click.option("--yes", is_flag=True, help="Do not ask first.")
@click.pass_obj
def join(store: Store, name: str, other: str, yes: bool) -> None:
    """Make one player of two who are the same person. NAME stays, and gains all of OTHER's."""
    kept, joined = store.profile_named(name), store.profile_named(other)
    if not yes:
        question = f"Are {kept.name} and {joined.name} one person? They cannot be parted again."
        click.confirm(question, abort=True, err=True)
    join_players(store, kept, joined)
    click.echo(f"{kept.name} now has all that {joined.name} had")


@profiles.command()
@click.argument("name")
@json_option
@click.pass_obj
def history(store: Store, name: str, as_json: bool) -> None:
    """Show a player's results, newest first."""
    plays = store.history(store.profile_named(name)).plays()
    if as_json:
        click.echo(json.dumps([play.facts() for play in plays]))
        return
    for play in plays:
        click.echo(f"{play.finished:%Y-%m-%d %H:%M}  {play.sentence()}")


@profiles.command()
@click.argument("name")
@click.option("--simulated", is_flag=True, help="The model for the simulator, not the armband.")
@click.pass_obj
def undo(store: Store, name: str, simulated: bool) -> None:
    """Go back to the model before the last thing learnt, for the sensor that was used last."""
    store.undo_model(store.profile_named(name), simulated=simulated)
    click.echo(f"{name} is back on the model from before")


@profiles.command()
@click.argument("name")
@path_option("--out", help="The file to write.")
@click.pass_obj
def export(store: Store, name: str, out: Path | None) -> None:
    """Write a player's whole profile to one file."""
    profile = store.profile_named(name)
    out = out or unused(Path(file_name(profile.name, store.now().date()) + SUFFIX))
    export_profile(store, profile, out)
    click.echo(f"Saved {out}")
    for sentence in left_behind(store.history(profile), arriving=False):
        click.echo(sentence)


@profiles.command("import")
@files_argument
@click.option("--into", metavar="NAME", help="The files are recordings of this player.")
@reading_options
@rest_option
@click.pass_obj
def import_(
    store: Store, files: tuple[str, ...], into: str | None, read_options: ReadOptions
) -> None:
    """Add a player from an exported file, or bring their copy here up to date.

    With --into, calibrate a player from recordings, or update their recogniser.
    """
    if into is None:
        for file in files:
            imported = import_profile(store, Path(file))
            missing = left_behind(store.history(imported.profile), arriving=True)
            for sentence in imported.sentences() + missing:
                click.echo(sentence)
        return
    profile = store.profile_named(into)
    recordings = read_all(files, read_options, Expected(profile.gestures, may_be_new=True))
    click.echo(import_recordings(store, profile, recordings))


@profiles.command("repair")
def repair_() -> None:
    """Rebuild damaged data from what can be read of it, and from the backup."""
    click.echo(repair(data_folder()))
