"""Time and memory of the commands, on one and on ten hours of signal."""

import subprocess
import sys
import time

from benchmarks.speed.measuring import calibration
from benchmarks.tables import table
from calibration.database import data_folder
from gestures import write_recording

_COMMAND = """
import atexit, sys, game.cli
from benchmarks.speed.measuring import megabytes
atexit.register(lambda: print(megabytes(field="VmHWM"), file=sys.stderr))
game.cli.main()
"""


def measure() -> str:
    piece, folder, found = calibration()[0], data_folder(), dict[str, list[str]]()
    csv, edf, model = (str(folder / name) for name in ("long.csv", "long.edf", "long.model"))
    write_recording(piece, csv)
    head, rows = (folder / "long.csv").read_bytes().split(b"\n", 1)
    for hours in (1, 10):
        (folder / "long.csv").write_bytes(head + b"\n" + rows * round(3600 * hours / piece.seconds))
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
