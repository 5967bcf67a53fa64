"""`flexbeat inspect`."""

import json

import click

from game.cli.options import json_option, print_warnings, reading_options, warn
from gestures.recordings.read_options import ReadOptions
from gestures.recordings.reader import read


@click.command()
@click.argument("file")
@reading_options
@json_option
def inspect(file: str, read_options: ReadOptions, as_json: bool) -> None:
    """Show how a recording is read."""
    reading = read(file, read_options)
    recording, columns = print_warnings(reading.recording), reading.channel_columns
    if recording.is_envelope:
        warn(f"{file} is an envelope, which a model of raw signal cannot use.")
    labels = recording.label_counts()
    if as_json:
        facts = {
            "channels": recording.channels,
            "rate": int(recording.rate) if float(recording.rate).is_integer() else recording.rate,
            "samples": len(recording),
            "labels": labels,
        }
        click.echo(json.dumps(facts | ({"envelope": True} if recording.is_envelope else {})))
        return
    origin = f"{columns[0]} to {columns[-1]}" if len(columns) > 3 else ", ".join(columns)
    click.echo(f"channels  {recording.channels} ({origin})")
    click.echo(f"signal    {'envelope (rectified, not raw)' if recording.is_envelope else 'raw'}")
    click.echo(f"rate      {recording.rate:g} Hz ({reading.rate_origin})")
    click.echo(f"samples   {len(recording)} ({recording.seconds:.1f} s)")
    if recording.motion is not None:
        click.echo(f"motion    {len(recording.motion)} samples")
    origin = f" ({reading.label_column})" if reading.label_column else ""
    click.echo(f"labels    {len(labels) or 'none'}{origin}")
    for label, count in labels.items():
        click.echo(f"  {count:>8}  {label}")
