"""`flexbeat notes`."""

import json

import click

from calibration.profiles.casebook import Aim, Casebook, Note, OutsideScore, PatientNumber
from calibration.profiles.store import Store
from game.cli.options import json_option
from game.report.notes import Entry, add_score, day_in, score_in, words, write
from gestures.errors import FlexbeatError

_KINDS: dict[str, type[Entry]] = {
    "number": PatientNumber,
    "goal": Aim,
    "score": OutsideScore,
    "note": Note,
}
_ID_LETTERS = 8


@click.command()
@click.argument("name")
@click.option("--goal", "goals", multiple=True, help="Add a goal. May repeat.")
@click.option("--note", "texts", multiple=True, help="Add a note. May repeat.")
@click.option("--number", help="Set the patient number.")
@click.option("--score", "scores", multiple=True, metavar="TEST=VALUE", help="Add. May repeat.")
@click.option("--day", metavar="YYYY-MM-DD", help="The day of what is added (default: today).")
@click.option("--remove", "ids", multiple=True, metavar="ID", help="As listed. May repeat.")
@json_option
def notes(
    name: str,
    *,
    goals: tuple[str, ...],
    texts: tuple[str, ...],
    number: str | None,
    scores: tuple[str, ...],
    day: str | None,
    ids: tuple[str, ...],
    as_json: bool,
) -> None:
    """List or change the goals, notes, patient number and outside scores of a player's report."""
    with Store() as store, store.database.transaction():
        casebook = store.history(store.profile_named(name)).casebook
        when = None if day is None else day_in(day, store.now().date())
        for each in ids:
            found = [item for _, item in _listed(casebook) if item.id[:_ID_LETTERS] == each]
            if not found:
                raise FlexbeatError(f"Nothing has the id {each}. `flexbeat notes NAME` lists them.")
            casebook.remove(found[0])
        for text in goals:
            write(casebook, Aim, text, when)
        for text in texts:
            write(casebook, Note, text, when)
        if number is not None:
            write(casebook, PatientNumber, number, when)
        for score in scores:
            test, equals, value = score.rpartition("=")
            if not equals:
                raise FlexbeatError('Name the test, as in --score "Box and Block=23".')
            add_score(casebook, test, score_in(value), when)
        rows = [_row(kind, item) for kind, item in _listed(casebook)]
    if as_json:
        click.echo(json.dumps(rows))
        return
    for row in rows:
        click.echo("{id}  {day}  {kind:6}  {text}".format_map(row))
    if not rows:
        click.echo("Nothing has been added yet. See --help.", err=True)


def _listed(casebook: Casebook) -> list[tuple[str, Entry]]:
    return [(word, item) for word, kind in _KINDS.items() for item in casebook.of(kind)]


def _row(kind: str, item: Entry) -> dict[str, object]:
    score = {"test": item.test, "value": item.value} if isinstance(item, OutsideScore) else {}
    common = {"id": item.id[:_ID_LETTERS], "day": str(item.day), "kind": kind, "text": words(item)}
    return {**common, **score}
