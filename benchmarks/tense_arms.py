"""The simulator's impaired arms beside real ones from the folder DATA, all measured alike."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import click
import numpy as np
from scipy.ndimage import uniform_filter1d

from benchmarks import tables
from benchmarks.datasets import DataFolder
from calibration.procedure.cues import Cue
from gestures.arrays import Floats
from gestures.recordings.recording import Recording
from gestures.sources.spec import open_source
from gestures.vocabulary import REST

SIMULATED = ("", "tense", "swelling", "weak", "faint", "slow-release")
ORTHOSIS_ROWS = ("Orthosis wearer, `dm_12`", "Orthosis wearer, `dm_21`", "No orthosis, `jx_00`")
_ORTHOSIS_GESTURES = {"1": "open", "2": "fist"}
_REPETITION_SECONDS = 5.0  # of the stroke survivors' holds, which follow each other
_SMOOTHING_SECONDS = 0.5
_CLIMBED = 2 / 3  # of the highest tone
_LET_GO = 0.1  # of the way from the next rest up to the move


@dataclass(frozen=True)
class Figures:
    """`contrast` is a move's level over the calmest rest. `tone` and `highest_tone` are the rests
    between moves, as shares of a move's rise. `climb` is the seconds from the first move until
    tone is near its highest, and `release` those from the cue to relax until the arm has."""

    contrast: float
    tone: float
    highest_tone: float
    climb: float
    release: float

    def cells(self) -> list[str]:
        shares = (f"{share:.0%}" for share in (self.tone, self.highest_tone))
        climb = f"{self.climb:.0f}" if self.highest_tone > 0.15 else ""
        release = "" if np.isnan(self.release) else f"{self.release:.1f}"
        return [f"{self.contrast:.1f}", *shares, climb, release]


def figures(samples: Floats, rate: float, cues: Sequence[Cue]) -> Figures:
    level = uniform_filter1d(np.abs(samples).mean(axis=1), round(_SMOOTHING_SECONDS * rate))
    starts, stops = np.array([(cue.start * rate, cue.stop * rate) for cue in cues], int).T
    ends = [*starts[1:], len(level)]
    moves = np.array([np.percentile(level[a:b], 75) for a, b in zip(starts, stops, strict=True)])
    # From the middle of a move, since the next one may follow at once.
    rests = np.array([level[a:b].min() for a, b in zip((starts + stops) // 2, ends, strict=True)])
    calmest, move = min(level[: starts[0]].min(), rests.min()), np.median(moves)
    tones = (rests - calmest) / (move - calmest)
    climbed = stops[np.argmax(tones >= _CLIMBED * tones.max())]
    releases = [
        np.argmax(level[stop:end] <= rest + _LET_GO * (top - rest)) / rate
        for stop, end, rest, top in zip(stops, ends, rests, moves, strict=True)
        if end - stop > rate
    ]
    release = np.median(releases) if releases else np.nan
    found = (move / calmest, np.median(tones), tones.max(), (climbed - starts[0]) / rate, release)
    return Figures(*map(float, found))


def cues_of(recording: Recording) -> list[Cue]:
    """The spoken cues of an orthosis recording."""
    rate, asked = recording.rate, (span for span in recording.spans if span.label != REST)
    return [Cue(_ORTHOSIS_GESTURES[s.label], s.start / rate, s.stop / rate) for s in asked]


def stroke_survivor(root: Path, person: str) -> Figures:
    """The median of five days. The holds have no cue to relax, so there is no `release`."""
    days = []
    for rest, *holds in DataFolder(root).stroke_days(person):
        samples = np.concatenate([each.samples for each in (rest, *holds)])
        starts = np.arange(rest.seconds, len(samples) / rest.rate - 1, _REPETITION_SECONDS)
        cues = [Cue("", start, start + _REPETITION_SECONDS - 0.2) for start in starts]
        days.append(list(vars(figures(samples, rest.rate, cues)).values()))
    return Figures(*np.median(days, axis=0))


def simulated(options: str, cues: Sequence[Cue]) -> Figures:
    with open_source(f"sim:{options},slips=0,seed=0") as source:
        assert source.simulator is not None
        for cue in cues:
            source.simulator.player.cue(cue.gesture, cue.start, cue.stop, (), foreseen=False)
        chunks = source.read()
        while chunks[-1].time < cues[-1].stop + 6:
            chunks += source.read()
    return figures(np.concatenate([chunk.samples for chunk in chunks]), source.rate, cues)


def compared(root: Path) -> dict[str, Figures]:
    """The simulator follows the cues of `dm_12`."""
    rows = {f"Stroke survivor {n}": stroke_survivor(root, f"patient_{n}") for n in (1, 2)}
    real = (*DataFolder(root).orthosis("dm"), DataFolder(root).orthosis("jx")[0])
    for name, recording in zip(ORTHOSIS_ROWS, real, strict=True):
        rows[name] = figures(recording.samples, recording.rate, cues_of(recording))
    cues = cues_of(real[0])
    return rows | {f"`sim{':' * bool(o)}{o}`": simulated(o, cues) for o in SIMULATED}


@click.command(help=__doc__)
@click.argument("data", type=click.Path(exists=True, file_okay=False, path_type=Path))
def main(data: Path) -> None:
    header = ["Arm", "Move over rest", "Usual tone", "Highest tone", "Climb, s", "Letting go, s"]
    rows = [[name, *found.cells()] for name, found in compared(data).items()]
    click.echo(tables.table(header, rows))


if __name__ == "__main__":
    main()
