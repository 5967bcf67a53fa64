"""`flexbeat convert`."""

from pathlib import Path

import click

from game.cli.options import path_option, read_all, reading_options, rest_option
from gestures.errors import RecordingError
from gestures.recordings.read_options import ReadOptions
from gestures.recordings.write import require_new_file, write_recording
from gestures.vocabulary import counted


@click.command()
@click.argument("file")
@path_option("--out", required=True, help="A new file that ends in .csv or .edf.")
@reading_options
@rest_option
def convert(file: str, out: Path, read_options: ReadOptions) -> None:
    """Write any recording as plain CSV or as EDF+."""
    require_new_file(out)
    if Path(file).is_dir():
        raise RecordingError(f"{file} is a folder. Convert its files one at a time.")
    (recording,) = read_all([file], read_options)
    write_recording(recording, out)
    click.echo(f"Saved {out}: {recording.seconds:.1f} s, {counted(recording.channels, 'channel')}")
