"""`flexbeat inspect`."""

import json
from pathlib import Path
from statistics import median_low

import click

from game.cli.options import (
    files_argument,
    json_option,
    label_origins,
    path_option,
    read_checked,
    reading_options,
    rest_option,
    warn,
)
from gestures.errors import RecordingError
from gestures.io.files import require_replaceable, write_atomically
from gestures.recordings.collection import label_counts, origins_of
from gestures.recordings.compatibility import is_same_shape
from gestures.recordings.read import ReadResult
from gestures.recordings.read_options import ReadOptions

_MOST_LISTED = 8


@click.command()
@files_argument
@path_option("--plot", metavar="OUT.png", help="Draw the channels, the labels and the spectrum.")
@reading_options
@rest_option
@json_option
def inspect(
    files: tuple[str, ...], plot: Path | None, read_options: ReadOptions, as_json: bool
) -> None:
    """Show how a recording, or a folder of them, is read."""
    if plot is not None:
        if plot.suffix.lower() != ".png":
            raise click.UsageError("--plot writes a PNG. End its name in .png.")
        require_replaceable(plot, "picture of a recording", b"PNG", b"Flexbeat recording")
    results, name = read_checked(files, read_options), ", ".join(files[:3])
    _require_one_shape(results)
    if any(result.recording.is_envelope for result in results):
        warn(f"{name} is an envelope, which a model of raw signal cannot use.")
    if len(results) > 1 and (bare := [r.recording.name for r in results if not r.recording.spans]):
        others = f", nor have {len(bare) - 1} other files" if len(bare) > 1 else ""
        warn(
            f"{bare[0]} has no labels{others}. --labels-from name or folder takes them from there."
        )
    guesses = list(dict.fromkeys(guess for result in results for guess in result.guesses))
    if as_json:
        click.echo(json.dumps(_facts(results)))
        notes = label_origins(results, all_of_them=len(results) > 1)
        for note in notes + [f"Guessed: {guess}" for guess in guesses[:_MOST_LISTED]]:
            click.echo(note, err=True)
    else:
        lines = _lines(results) + [f"guessed   {guess}" for guess in guesses[:_MOST_LISTED]]
        click.echo("\n".join(lines))
    if plot is not None:
        from game.record.picture import picture_of  # matplotlib is slow to load

        write_atomically(plot, picture_of(results, name))
        click.echo(f"Saved {plot}", err=True)


def _require_one_shape(results: list[ReadResult]) -> None:
    first, *others = (result.recording for result in results)
    for other in others:
        if not is_same_shape((first.channels, first.rate), (other.channels, other.rate)):
            raise RecordingError(
                f"{other.name} has {other.channels} channels at {other.rate:g} Hz, but "
                f"{first.name} has {first.channels} at {first.rate:g} Hz, so they cannot be used "
                "together. Inspect them one at a time."
            )


def _facts(results: list[ReadResult]) -> dict[str, object]:
    recordings = [result.recording for result in results]
    rate = median_low(recording.rate for recording in recordings)
    return {
        "channels": recordings[0].channels,
        "rate": int(rate) if float(rate).is_integer() else rate,
        "samples": sum(map(len, recordings)),
        "labels": label_counts(results),
    } | ({"envelope": True} if any(each.is_envelope for each in recordings) else {})


def _lines(results: list[ReadResult]) -> list[str]:
    recordings, first = [result.recording for result in results], results[0]
    facts, columns, unused = _facts(results), first.channel_columns, first.unused_columns
    lines = [f"files     {len(results)}"] if len(results) > 1 else []
    if first.device:
        lines.append(f"written   by {first.device}")
    origin = f"{columns[0]} to {columns[-1]}" if len(columns) > 3 else ", ".join(columns)
    lines.append(f"channels  {facts['channels']} ({origin})")
    if unused := [title for title in dict.fromkeys(unused) if title]:
        more = f" and {len(unused) - _MOST_LISTED} more" if len(unused) > _MOST_LISTED else ""
        lines.append(f"left out  {', '.join(unused[:_MOST_LISTED])}{more}; --channels chooses")
    kind = "envelope (rectified, not raw)" if "envelope" in facts else "raw"
    unit = first.recording.unit
    lines.append(f"signal    {kind}, in {unit}" if unit else f"signal    {kind}")
    lines.append(f"rate      {facts['rate']:g} Hz ({first.rate_origin})")
    lines.append(f"samples   {facts['samples']} ({sum(r.seconds for r in recordings):.1f} s)")
    if motion := sum(len(each.motion) for each in recordings if each.motion is not None):
        lines.append(f"motion    {motion} samples")
    counts, origins = label_counts(results), origins_of(results)
    places = set(origins.values())
    place = f" (from {min(places)})" if len(places) == 1 else ""
    lines.append(f"labels    {len(counts) or 'none'}{place}")
    for label, count in counts.items():
        line = f"  {count:>8}  {label}"
        lines.append(line if place else f"{line} (from {origins[label]})")
    return lines
