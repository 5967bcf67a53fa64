"""Rebuild the shipped head start: `python -m benchmarks.build_population DATA`."""

import hashlib
from dataclasses import asdict
from itertools import combinations
from pathlib import Path

import click
import numpy as np

from benchmarks.cache import CACHE_FOLDER, fingerprint
from benchmarks.datasets import DataFolder
from gestures.arrays import Floats
from gestures.io.files import write_atomically
from gestures.recognition.adaptation.alignment import placement_from_labels
from gestures.recognition.statistics.population import SHIPPED_FILE, Population
from gestures.recognition.training import train
from gestures.signal.placement import Placement, feature_map

_CHANNELS = 8


def learn_population(
    data: DataFolder, leave_out: str | None = None, most: int | None = None
) -> Population:
    """The mean over the people of myo_readings but `leave_out`, or over the first `most`."""
    everyone = data.myo_people("right") + data.myo_people("left")
    others = [person for person in everyone if person != leave_out]
    people = [asdict(_cached(data, person)) for person in others[:most]]
    return Population(
        **{name: _symmetric(np.mean([p[name] for p in people], axis=0)) for name in people[0]}
    )


def _cached(data: DataFolder, person: str) -> Population:
    made_by = fingerprint(data.root.resolve() / "myo_readings", "gestures", "benchmarks")
    key = hashlib.sha256(f"{person} {made_by}".encode()).hexdigest()[:16]
    file = CACHE_FOLDER / f"variation-{key}.npz"
    if not file.exists():
        CACHE_FOLDER.mkdir(exist_ok=True)
        write_atomically(file, _one_person(data, person).to_bytes())
    return Population.from_bytes(file.read_bytes())


def _one_person(data: DataFolder, person: str) -> Population:
    visits = [
        train(data.myo_visit(person, visit), population=lambda *_: None).statistics
        for visit in (1, 2, 3)
    ]
    changes = []
    for earlier, later in combinations(visits, 2):
        means = later.patterns.means
        placement = placement_from_labels(earlier, np.arange(len(means)), means)
        changes.append((means - earlier.patterns.moved(placement).means)[1:])
    change = np.concatenate(changes)
    within = np.mean([visit.patterns.covariances for visit in visits], axis=0)
    between = np.mean([np.cov(visit.patterns.means[1:].T, bias=True) for visit in visits], axis=0)
    return Population(within[0], within[1:].mean(axis=0), between, change.T @ change / len(change))


def _symmetric(covariance: Floats) -> Floats:
    """Averaged over every way to wear the band, so that it favours none."""
    maps = [
        feature_map(Placement(turn, flipped), _CHANNELS)
        for turn in range(_CHANNELS)
        for flipped in (False, True)
    ]
    return np.mean([matrix @ covariance @ matrix.T for matrix in maps], axis=0)


@click.command(help=__doc__)
@click.argument("data", type=click.Path(exists=True, file_okay=False, path_type=Path))
def main(data: Path) -> None:
    write_atomically(SHIPPED_FILE, learn_population(DataFolder(data)).to_bytes())
    click.echo(f"Wrote {SHIPPED_FILE}")


if __name__ == "__main__":
    main()
