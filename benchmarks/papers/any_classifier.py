"""The benchmarks' own protocols, with any classifier in place of the default."""

from benchmarks.catalogue import PROTOCOLS
from benchmarks.datasets import DataFolder
from benchmarks.product import score_trials
from benchmarks.protocols import Protocol
from benchmarks.scoring import Figures
from gestures.recognition.training import train


def runs(data: DataFolder, spec: str, person: str) -> Figures:
    return _score(PROTOCOLS["runs"], data, spec, person)


def turned(data: DataFolder, spec: str, person: str) -> Figures:
    return _score(PROTOCOLS["turned-one"], data, spec, person)


def next_day(data: DataFolder, spec: str, person: str) -> Figures:
    return _score(PROTOCOLS["next-day"], data, spec, person)


def _score(protocol: Protocol, data: DataFolder, spec: str, person: str) -> Figures:
    trials = protocol.trials(data, person)
    return score_trials(lambda recordings: train(recordings, spec), trials, protocol.tally)
