"""Find the recogniser's parameters on the tuning people, over every protocol at once.

It prints the figures, what each rule gains, and the values for `parameters.py`. The gate takes the
decisions of the values that are in that file, so tune it last, with --gate.
"""

import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import multiprocessing
from collections.abc import Callable
from multiprocessing.pool import Pool
from pathlib import Path

import click
import numpy as np

from benchmarks import decoder_trials, gate_trials
from benchmarks.datasets import DataFolder
from benchmarks.tables import table
from gestures.arrays import Floats
from gestures.recognition.parameters import PARAMETERS, Parameters

Merit = Callable[[Parameters], float]

_OFF = float("inf")
# Rule -> the parameters that take it out.
RULES: dict[str, dict[str, float]] = {
    "The background is followed": {"background.tenser": _OFF, "background.calmer": 0},
    "... also where it is calmer than in calibration": {"background.calmer": 0},
    "... but not into a hold": {"background.held_effort": _OFF},
    "... unless a move is made from that level": {"background.move_weight": 0},
    "... or a run of them": {"background.run_weight": 0},
    "... nor while it is near the rest of calibration": {
        "background.tenser": 1,
        "background.calmer": 1,
    },
    "Tone comes and goes": {"evidence.swell": _OFF},
    "Weaker moves are expected": dict.fromkeys(
        ("evidence.gentle", "evidence.faint", "evidence.weak_start"), _OFF
    ),
    "Stronger moves are expected": dict.fromkeys(
        ("evidence.firm", "evidence.strong", "evidence.strong_start"), _OFF
    ),
    "Unknown movements are rejected": {"decoder.start_limit": _OFF, "decoder.hold_limit": _OFF},
    "... less strictly during a gesture, and at first": {"decoder.leniency": 1},
    "A gesture must lead the others clearly": {"decoder.over_others": 0},
    "A faint move needs more evidence": {"decoder.faint": 0},
    "... and still more under tone": {"decoder.tone_faint": 0},
    "Faint is judged by the latest moves": {"decoder.scale_power": 0},
    "A gesture must stand out from the tone": {"decoder.tone_share": 0},
    "A move that has faded from its peak is over": {"decoder.fade_share": 0},
    "A loud arm is not at rest": {"decoder.loud": 0},
    "A hold is favoured as it lasts": {"decoder.held_bonus": 0},
    "A start just after a hold needs more": {"decoder.after_hold": 0},
}
GATE_RULES: dict[str, dict[str, float]] = {
    "A faint move is doubted": {"gate.faint": 0},
    "A busy arm is doubted": {"gate.busy": 0},
    "... but not after a near miss": {"gate.near_miss": -_OFF},
    "Holding on counts": {"gate.held": 0},
}
_PULL = 0.5  # toward the starting values, for each squared logarithm, so that luck moves none far
_LEAST_GAIN = 0.4


def changed(parameters: Parameters, values: dict[str, float]) -> Parameters:
    """Names are like `decoder.weight`."""
    for name, value in values.items():
        group, field = name.split(".")
        own = getattr(parameters, group)._replace(**{field: float(value)})
        parameters = parameters._replace(**{group: own})
    return parameters


def values_of(parameters: Parameters, *groups: str) -> dict[str, float]:
    return {
        f"{group}.{name}": value
        for group in groups or parameters._fields
        for name, value in getattr(parameters, group)._asdict().items()
    }


def evolve(
    pool: Pool, merit: Merit, parameters: Parameters, group: str, rounds: int, size: int = 24
) -> Parameters:
    """Each round tries random changes in opposite pairs, and moves to the mean of the better ones.
    That favours broad optima, which are the ones that hold on other people."""
    start = values_of(parameters, group)
    first, rng = np.log(list(start.values())), np.random.default_rng(0)

    def at(logs: Floats) -> Parameters:
        return changed(parameters, dict(zip(start, np.exp(logs), strict=True)))

    weights = np.log(size / 2 + 0.5) - np.log(np.arange(1, size // 2 + 1))
    centre = first
    for step in np.geomspace(0.2, 0.07, rounds):
        noise = step * rng.normal(size=(size // 2, len(first)))
        trials = centre + np.vstack([noise, -noise])
        merits = pool.map(merit, map(at, trials)) - _PULL * ((trials - first) ** 2).sum(axis=1)
        centre = weights @ trials[np.argsort(-merits)[: len(weights)]] / weights.sum()
        click.echo(f"{group}: {np.mean(merits):.1f}", err=True)
    return at(centre)


def sweep(
    pool: Pool, merit: Merit, parameters: Parameters, *groups: str, factor: float = 1.4
) -> Parameters:
    """One parameter at a time, for those whose trials are slow."""
    best = pool.apply(merit, [parameters])
    for name, value in values_of(parameters, *groups).items():
        trials = [changed(parameters, {name: value * factor**way}) for way in (1, -1)]
        up, down = pool.map(merit, trials)
        click.echo(f"{name}: {up - best:+.1f} up, {down - best:+.1f} down", err=True)
        if max(up, down) > best + _LEAST_GAIN:
            parameters, best = trials[down > up], max(up, down)
    return parameters


def gains(
    pool: Pool, merit: Merit, parameters: Parameters, rules: dict[str, dict[str, float]]
) -> str:
    """A table of the merit that is lost without each rule."""
    trials = [parameters, *(changed(parameters, values) for values in rules.values())]
    whole, *merits = pool.map(merit, trials)
    rows = ([rule, f"{whole - without:.1f}"] for rule, without in zip(rules, merits, strict=True))
    return table(["Rule", "Gain"], rows)


@click.command(help=__doc__)
@click.argument("data", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option("--gate", is_flag=True, help="Tune the gate of gesture control instead.")
@click.option("--turns", default=1, help="How often to go through the parameters; 0 only reports.")
@click.option("--jobs", type=click.IntRange(1), help="Processes (default: one a core).")
def main(data: Path, gate: bool, turns: int, jobs: int | None) -> None:
    trials, found = gate_trials if gate else decoder_trials, PARAMETERS
    trials.prepare(DataFolder(data))
    with multiprocessing.get_context("fork").Pool(jobs) as pool:
        for _ in range(turns):
            if gate:
                found = sweep(pool, trials.merit, found, "gate", factor=1.2)
            else:
                found = sweep(
                    pool, trials.merit, found, "background", "spread", "novelty", "evidence"
                )
                found = evolve(pool, trials.merit, found, "decoder", rounds=40)
        for key, own in pool.apply(trials.figures, [found]).items():
            click.echo(f"{key}: " + ", ".join(f"{name} {x:.1f}" for name, x in own.items()))
        click.echo(gains(pool, trials.merit, found, GATE_RULES if gate else RULES))
    for name, value in values_of(found).items():
        if value != values_of(PARAMETERS)[name]:
            click.echo(f"{name} = {value:.3g}")


if __name__ == "__main__":
    main()
