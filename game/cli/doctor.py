"""`flexbeat doctor`."""

import json
import sys
import time
from dataclasses import asdict

import click

from game.app.doctor import Severity, check_up
from game.cli.launch import mention_mac_permission
from game.cli.options import SOURCE_HELP, json_option


@click.command()
@click.option("--source", metavar="SOURCE", help=f"What to measure: {SOURCE_HELP}")
@click.option(
    "--seconds", type=click.FloatRange(1, 3600), default=5.0, help="How long for (default: 5)."
)
@json_option
def doctor(source: str | None, seconds: float, as_json: bool) -> None:
    """Check the computer and the armband, and say what to do about any problem."""
    mention_mac_permission()
    findings = []
    for finding in check_up(source, seconds, time.perf_counter):
        findings.append(finding)
        if not as_json:
            click.echo(f"{finding.verdict:8}{finding.subject:13}{finding.words}")
    if as_json:
        click.echo(json.dumps([asdict(finding) for finding in findings], ensure_ascii=False))
    if any(finding.verdict is Severity.PROBLEM for finding in findings):
        sys.exit(1)
