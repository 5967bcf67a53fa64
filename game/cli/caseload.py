"""`flexbeat caseload`."""

import json

import click

from calibration.profiles.store import Store
from game.caseload.alerts import LABELS, Row, read_caseload
from game.caseload.table import HEADINGS, WRONG_CLOCK, cells, facts
from game.cli.options import json_option

_BARS = "▁▂▃▄▅▆▇█"
_LINE = "{:<13}{:<13}{:<12}{:>8}{:>6}  {:<7}{}"


@click.command()
@json_option
def caseload(as_json: bool) -> None:
    """List every player, with those who need a call first.

    It shows what has arrived. Run `flexbeat sync` before it, to fetch the latest.
    """
    with Store() as store:
        rows = read_caseload(store)
        if as_json:
            click.echo(json.dumps(list(map(facts, rows)), ensure_ascii=False))
        elif rows:
            click.echo("\n".join([_LINE.format(*HEADINGS, "Trend", "Name"), *map(_lines, rows)]))
        else:
            click.echo("There are no players yet. Run `flexbeat` to make one.")


def _lines(row: Row) -> str:
    """The name comes last, so that no script's width upsets the columns."""
    case = row.case
    trend = "".join(" " if w is None else _BARS[round(7 * min(1.0, w))] for w in case.trend)
    name = f"{case.profile.name} (simulated)" if case.simulated else case.profile.name
    reasons = (f"    ! {LABELS[alert.kind]}: {alert.reason}" for alert in row.alerts)
    clock = [f"    {WRONG_CLOCK}"] if case.has_wrong_clock else []
    return "\n".join([_LINE.format(*cells(case), trend, name), *reasons, *clock])
