"""`flexbeat link`."""

import json
from pathlib import Path

import click

from calibration.link.code import secret_in
from calibration.link.folder import subfolder_name
from calibration.link.linking import link_at_clinic, link_at_home, move_link
from calibration.link.sync import ADVICE
from calibration.profiles.links import Role
from calibration.profiles.records import Profile
from calibration.profiles.store import Store
from game.cli.options import json_option, path_option, warn
from game.link.sheet import require_place_for_sheet, write_sheet


@click.command()
@click.argument("name", required=False)
@path_option("--folder", required=True, metavar="DIR", help="One that clinic and home both reach.")
@click.option("--code", help="At home: the code on the clinic's sheet.")
@click.option("--new-code", is_flag=True, help="At the clinic: end the old code, and give another.")
@path_option("--sheet", help="At the clinic: write the family's sheet to this HTML file.")
@json_option
def link(
    name: str | None,
    folder: Path,
    code: str | None,
    new_code: bool,
    sheet: Path | None,
    as_json: bool,
) -> None:
    """Link a player through a shared folder: NAME at the clinic, and --code at home.

    For a player who is linked already, NAME changes the folder.
    """
    if (name is None) == (code is None) or ((new_code or sheet) and name is None):
        raise click.UsageError("Give a player's name at the clinic, or only --code at home.")
    if sheet and sheet.suffix.lower() not in (".html", ".htm"):
        raise click.BadParameter("It must end in .html. A browser prints it.", param_hint="--sheet")
    with Store() as store:
        if code is not None:
            imported = link_at_home(store, code, folder)
            said = imported.sentences() + _state(store, imported.profile)
            facts = {"name": imported.profile.name}
        else:
            profile = store.profile_named(name or "")
            old, facts = store.history(profile).link(), {"name": profile.name}
            if old and old.role is Role.HOME and old.is_live and not (new_code or sheet):
                move_link(store, profile, folder)
                said = _state(store, profile)
            else:
                if sheet:  # before an old code is ended
                    require_place_for_sheet(store, profile, sheet, folder)
                code = link_at_clinic(store, profile, folder, new_code)
                facts |= {"code": code, "subfolder": subfolder_name(secret_in(code))}
                said = [*_state(store, profile), f"The code is {code}. Keep it like a password."]
                if old and not new_code and Path(old.folder).resolve() != folder.resolve():
                    warn(f"The folder was {old.folder}. Home must use the new one too.")
                if sheet:
                    write_sheet(store, profile, sheet)
                    said.append(f"Print {sheet} for the family, and then delete it.")
    click.echo(json.dumps(facts) if as_json else "\n".join(said))


def _state(store: Store, profile: Profile) -> list[str]:
    link = store.history(profile).link()
    assert link is not None
    trouble = [ADVICE[link.trouble].format(folder=link.folder)] if link.trouble else []
    return [f"{profile.name} is linked through {link.folder}.", *trouble]
