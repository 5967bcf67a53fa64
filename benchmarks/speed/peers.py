"""Deciding, training and starting up, beside LibEMG and TensorFlow."""

import json
import subprocess
import sys
import time
from itertools import cycle
from pathlib import Path
from statistics import median

import numpy as np

from benchmarks.speed.measuring import calibration, last_line, median_seconds, megabytes
from benchmarks.tables import table
from calibration.storage.location import data_folder
from gestures import Model, Recogniser, train
from gestures.networks.network import Network
from gestures.networks.runtime import open_session
from gestures.recognition.classifiers import NETWORKS, with_options
from gestures.recognition.statistics.examples import Windows
from gestures.signal.windows import window_length

_TURNS = 5  # a shared machine has slow spells, which must not fall on one side alone
_SETTLING_SECONDS = 3  # the first screen goes on loading in the background
_LIBEMG = "import libemg, time; print('ready', flush=True); time.sleep(60)"
_GAME = """
import pygame, game.cli
flip = pygame.display.flip
def first_flip():
    flip()
    print("ready", flush=True)
    pygame.display.flip = flip
pygame.display.flip = first_flip
game.cli.main()
"""


def against_libemg(python: Path | None) -> str:
    rounds, file = calibration(), data_folder() / "calibration.npz"
    model = train(rounds)
    labels = [np.zeros(len(each), int) for each in rounds]
    for recording, own in zip(rounds, labels, strict=True):
        for span in recording.spans:
            own[span.start : span.stop] = model.classes.index(span.label)
    samples = np.concatenate([each.samples for each in rounds], dtype=float)
    np.savez(file, samples=samples, labels=np.concatenate(labels))
    script = Path(__file__).with_name("libemg_timing.py")
    turns = []
    for _ in range(_TURNS):
        peer = json.loads(last_line(str(python), "-I", str(script), str(file)))
        turns.append(
            [
                *(peer["LS9"]["decision"], peer["HTD"]["decision"], peer["LS9"]["training"]),
                *(_chunk_seconds(model), median_seconds(lambda: train(rounds), 9)),
            ]
        )
    ls9, htd, their_training, decision, training = 1e3 * np.min(turns, axis=0)
    theirs, ours = _launch(str(python), _LIBEMG), _launch(sys.executable, _GAME)
    rows = [
        _row("New chunk to decision, ms (LS9+LDA)", ls9, decision),
        _row("... (HTD+LDA)", htd, decision),
        _row("Training on 90 s, ms (LS9+LDA)", their_training, training),
        _row("Launch to first screen, s (`import libemg`)", theirs[0], ours[0]),
        _row("Memory there, MB", theirs[1], ours[1]),
    ]
    return table(["", "LibEMG", "Flexbeat", "Ratio"], rows)


def against_tensorflow() -> str:
    rows = []
    for name in (*NETWORKS, *(f"{name}:paper" for name in NETWORKS)):
        model = train(calibration(), with_options(name, {"steps": 1}))  # weights play no part
        network = model.classifier
        assert isinstance(network, Network)
        signal = calibration()[0].samples[: window_length(model.rate, network.window_seconds)]
        inputs = network.prepared(Windows.of(signal.T[None], model.rate, model.statistics.floor))
        module = "benchmarks.speed.tensorflow_timing"
        peer = float(last_line(sys.executable, "-m", module, name, *map(str, inputs.shape[1:])))
        alone, whole = _network_seconds(network, inputs), _chunk_seconds(model)
        rows.append([f"`{name}`", f"{1e3 * peer:.3f}"])
        for own in (alone, whole):
            rows[-1] += [f"{1e3 * own:.3f}", f"{peer / own:.1f}"]
    header = ["ms", "`tf.function`", "ONNX Runtime", "Ratio", "New chunk to decision", "Ratio"]
    return table(header, rows)


def _network_seconds(network: Network, inputs: np.ndarray) -> float:
    session = open_session(network.arrays()["graph"].tobytes())
    feed = {session.get_inputs()[0].name: inputs}
    return median_seconds(lambda: session.run(None, feed), 500)


def _chunk_seconds(model: Model) -> float:
    samples, recogniser = calibration()[0].samples, Recogniser(model)
    chunks = cycle([samples[i : i + 10] for i in range(0, len(samples) - 10, 10)])
    return median_seconds(lambda: recogniser.push(next(chunks)), 2000)


def _launch(python: str, code: str) -> tuple[float, float]:
    """The median seconds until it prints `ready`, and its memory once it has settled."""
    runs = []
    for _ in range(5):
        began = time.perf_counter()
        command = [python, "-W", "ignore", "-c", code]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as child:
            assert child.stdout is not None and "ready\n" in child.stdout, "it did not start"
            seconds = time.perf_counter() - began
            time.sleep(_SETTLING_SECONDS)
            runs.append((seconds, megabytes(child.pid)))
            child.kill()
    return median(seconds for seconds, _ in runs), median(memory for _, memory in runs)


def _row(title: str, theirs: float, ours: float) -> list[str]:
    ratio = f"{theirs / ours:.1f}"
    figures = (np.format_float_positional(x, 3, fractional=False, trim="-") for x in (theirs, ours))
    return [title, *figures, ratio]
