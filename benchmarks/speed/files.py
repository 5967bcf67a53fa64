"""Time and memory of the commands, on one and on ten hours of signal."""

import subprocess
import sys
import time
from pathlib import Path

from benchmarks.speed.measuring import calibration, last_line, median_seconds
from benchmarks.tables import table
from calibration.storage.database import data_folder
from gestures import read_recording, write_recording

_COMMAND = """
import atexit, sys, game.cli
from benchmarks.speed.measuring import megabytes
atexit.register(lambda: print(megabytes(field="VmHWM"), file=sys.stderr))
game.cli.main()
"""
_PANDAS = """
import statistics, sys, timeit, pandas
print(statistics.median(timeit.repeat(lambda: pandas.read_csv(sys.argv[1]), number=1, repeat=5)))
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


def against_pandas(python: Path | None) -> str:
    """`python` is that of LibEMG's environment, which has pandas."""
    file = data_folder() / "hour.csv"
    _write_csv(file, hours=1)
    theirs = float(last_line(str(python), "-I", "-c", _PANDAS, str(file)))
    ours = median_seconds(lambda: read_recording(file), 3)
    ratio = f"{ours / theirs:.1f}"
    return table(
        ["Seconds", "`pandas.read_csv`", "`read_recording`", "Times as long"],
        [["Reading an hour of CSV", f"{theirs:.2f}", f"{ours:.2f}", ratio]],
    )


def _write_csv(file: Path, hours: int) -> None:
    piece = calibration()[0]
    file.unlink(missing_ok=True)
    write_recording(piece, file)
    head, rows = file.read_bytes().split(b"\n", 1)
    file.write_bytes(head + b"\n" + rows * round(3600 * hours / piece.seconds))
