"""Measure typing. DATA is the folder that holds key_taps."""

import time
from pathlib import Path

import click
import numpy as np
from rapidfuzz.distance import Levenshtein

from benchmarks.tables import table, write_document
from benchmarks.typing import streams
from benchmarks.typing.taps import Tap, split_taps
from game.typing.lessons import sentences
from gestures.errors import FlexbeatError
from gestures.recordings.keys import ALPHABET, FINGER_OF
from gestures.signal.myo import CHANNELS, RATE
from gestures.sources.simulated_typist import SimulatedTypist
from gestures.typing.armin.classifiers import Kind, fit_classifier, select_features
from gestures.typing.armin.denoising import Filters
from gestures.typing.armin.features import CHOSEN, FEATURES
from gestures.typing.armin.fitting import features_of
from gestures.typing.error_model import accuracy
from gestures.typing.model import SIMULATED_MODEL, TypingModel
from gestures.typing.reading import loudness
from gestures.typing.training import decoded_pairs

_UNSEEN_WEARINGS = range(1000, 1005)
_QUIET_SAMPLES = 20


def single_taps(data: Path) -> str:
    train, test = split_taps(data)
    signals = [Filters(CHANNELS, RATE, 50)(tap) for _, tap in train + test]
    scale = np.sqrt(np.mean(np.concatenate(signals[: len(train)]) ** 2))
    quiet = [s[int(loudness(s, RATE).argmin()) :][:_QUIET_SAMPLES] for s in signals]
    whole, quietest, by_eemd = (
        np.array([features_of(s / scale, RATE, FEATURES, eemd=eemd) for s in taps])
        for taps, eemd in ((signals, False), (quiet, False), (signals, True))
    )
    best = select_features("svm", whole[: len(train)], _classes(train))

    def row(
        title: str, kind: Kind, features: np.ndarray, names: tuple[str, ...] = CHOSEN
    ) -> list[str]:
        vectors = features[:, [FEATURES.index(name) for name in names]].reshape(len(features), -1)
        found = fit_classifier(kind, vectors[: len(train)], _classes(train)).predict(
            vectors[len(train) :]
        )
        pairs = [(key, ALPHABET[k]) for (key, _), k in zip(test, found, strict=True)]
        keys, fingers = (np.mean([of(a) == of(b) for a, b in pairs]) for of in (str, FINGER_OF.get))
        return [title, f"{100 * keys:.1f}", f"{100 * fingers:.1f}"]

    rows = [
        row("SVM, the six features (default)", "svm", whole),
        row("... with EEMD", "svm", by_eemd),
        row("... all 24 features", "svm", whole, FEATURES),
        row(f"... selected: {', '.join(best)}", "svm", whole, best),
        row("kNN", "knn", whole),
        row("Random forest", "forest", whole),
        row("LDA", "lda", whole),
        row("Control: the default on the quietest 100 ms alone", "svm", quietest),
    ]
    return table([f"{len(train)} taps train, {len(test)} test", "Keys, %", "Fingers, %"], rows)


def simulated(data: Path) -> str:
    model, text = TypingModel.load(SIMULATED_MODEL), " ".join(sentences())
    recordings = [
        SimulatedTypist(np.random.default_rng(seed)).record(text) for seed in _UNSEEN_WEARINGS
    ]
    wrong = [
        np.mean(
            [
                Levenshtein.distance(text.split(), model.decode(r, raw=raw).split())
                for r in recordings
            ]
        )
        for raw in (True, False)
    ]
    stream, began = model.stream(), time.perf_counter()
    for start in range(0, len(recordings[0]), 10):
        stream.push(recordings[0].samples[start : start + 10])
    speed = recordings[0].seconds / (time.perf_counter() - began)
    rows = [
        ["Characters right, %", f"{100 * accuracy(decoded_pairs(model, recordings)):.1f}"],
        ["Words wrong, %", f"{100 * wrong[0] / len(text.split()):.1f}"],
        ["... after correction", f"{100 * wrong[1] / len(text.split()):.1f}"],
        ["Times faster than real time, on two Myos in 50 ms chunks", f"{speed:.0f}"],
    ]
    return table(["", "Simulated"], rows)


def _classes(taps: list[Tap]) -> np.ndarray:
    return np.array([ALPHABET.index(key) for key, _ in taps])


_TABLES = {
    "taps": single_taps,
    "streams": streams.streams,
    "turned": streams.turned,
    "words": streams.english,
    "practice": streams.practice,
    "simulated": simulated,
}


@click.command(help=__doc__)
@click.argument("data", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option("--only", multiple=True, type=click.Choice(list(_TABLES)), help="Run just these.")
@click.option("--write", is_flag=True, help="Put the tables into benchmarks/typing/README.md.")
def main(data: Path, only: tuple[str, ...], write: bool) -> None:
    for key in only or _TABLES:
        try:
            found = _TABLES[key](data)
        except FlexbeatError as error:
            raise click.ClickException(str(error)) from error
        click.echo(found)
        if write:
            write_document({key: found}, Path(__file__).with_name("README.md"))


if __name__ == "__main__":
    main()
