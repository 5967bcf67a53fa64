"""`flexbeat inspect`."""

import json

import click

from game.cli.options import json_option, rate_option, read


@click.command()
@click.argument("file")
@rate_option
@json_option
def inspect(file: str, rate: float | None, as_json: bool) -> None:
    """Show how a recording is read."""
    recording = read(file, rate)
    labels = recording.label_counts()
    if as_json:
        facts = {
            "channels": recording.channels,
            "rate": int(recording.rate) if float(recording.rate).is_integer() else recording.rate,
            "samples": len(recording),
            "labels": labels,
        }
        click.echo(json.dumps(facts))
        return
    click.echo(f"channels  {recording.channels}")
    click.echo(f"rate      {recording.rate:g} Hz{'' if rate else ' (assumed; --rate sets it)'}")
    click.echo(f"samples   {len(recording)} ({recording.seconds:.1f} s)")
    click.echo(f"labels    {len(labels) or 'none'}")
    for label, count in labels.items():
        click.echo(f"  {count:>8}  {label}")
