"""Time and memory of the commands, on one and on ten hours of signal."""

import subprocess
import sys
import time
from functools import partial
from importlib import import_module
from pathlib import Path
from timeit import timeit

import numpy as np

from benchmarks.speed.measuring import calibration, last_line
from benchmarks.tables import table
from calibration.storage.location import data_folder
from gestures import read_recording, write_recording

_COMMAND = """
import atexit, sys, game.cli
from benchmarks.speed.measuring import megabytes
atexit.register(lambda: print(megabytes(field="VmHWM"), file=sys.stderr))
game.cli.main()
"""
_READING = """
import sys, gestures
from benchmarks.speed.measuring import megabytes
before = megabytes(field="VmRSS")
samples = gestures.read_recording(sys.argv[1]).samples
print((megabytes(field="VmHWM") - before) / (samples.nbytes / 2**20))
"""


def measure() -> str:
    folder, found = data_folder(), dict[str, list[str]]()
    csv, edf, model = (str(folder / name) for name in ("long.csv", "long.edf", "long.model"))
    for hours in (1, 10):
        _write_csv(Path(csv), hours)
        (folder / "long.edf").unlink(missing_ok=True)
        commands = {
            "`inspect`, CSV": ("inspect", csv),
            "`convert` to EDF": ("convert", csv, "--out", edf),
            "`inspect`, EDF": ("inspect", edf),
            "`train`, EDF": ("train", edf, "--out", model),
            "`predict`, EDF": ("predict", model, edf),
        }
        for title, arguments in commands.items():
            began, command = time.perf_counter(), [sys.executable, "-c", _COMMAND, *arguments]
            done = subprocess.run(command, capture_output=True, check=True)
            seconds, memory = time.perf_counter() - began, float(done.stderr.split()[-1])
            found.setdefault(title, []).extend([f"{seconds:.1f}", f"{memory:.0f}"])
    header = ["", "1 hour, s", "MB", "10 hours, s", "MB"]
    return table(header, [[title, *cells] for title, cells in found.items()])


def against_pandas() -> str:
    """The two take turns in one process. Memory is measured in a new one."""
    pandas, file, piece = import_module("pandas"), data_folder() / "long.csv", calibration()[0]
    kinds = [("A Myo's counts", "%d", 1), ("A Myo's counts", "%d", 10)]
    kinds += [("Counts and a time column", "%d", 1), ("6 decimals", "%.6f", 1)]
    kinds += [("6 decimals", "%.6f", 10), ("17 digits", "%.17g", 1)]
    rows = []
    for title, form, hours in kinds:
        count = round(3600 * hours * piece.rate)
        samples = np.resize(piece.samples, (count, piece.channels)).astype(float)
        frame = pandas.DataFrame(samples.astype(int) if form == "%d" else samples / 127)
        frame = frame.add_prefix("emg")
        frame["label"] = np.array(["rest", "fist", "rest", "open"])[np.arange(count) // 600 % 4]
        if "time" in title:
            frame.insert(0, "time", np.arange(count) / piece.rate)
        frame.to_csv(file, index=False, float_format=None if form == "%d" else form)
        del frame, samples
        readers = (partial(pandas.read_csv, file), partial(read_recording, file))
        turns = [[timeit(read, number=1) for read in readers] for _ in range(7)]
        theirs, ours = np.median(turns, axis=0)
        memory = float(last_line(sys.executable, "-c", _READING, str(file)))
        figures = (f"{theirs:.2f}", f"{ours:.2f}", f"{ours / theirs:.1f}", f"{memory:.1f}")
        rows.append([title, str(hours), *figures])
    header = ["", "Hours", "`pandas.read_csv`, s", "`read_recording`, s", "Times as long"]
    return table([*header, "Memory, times the samples'"], rows)


def _write_csv(file: Path, hours: int) -> None:
    piece = calibration()[0]
    file.unlink(missing_ok=True)
    write_recording(piece, file)
    head, rows = file.read_bytes().split(b"\n", 1)
    file.write_bytes(head + b"\n" + rows * round(3600 * hours / piece.seconds))
