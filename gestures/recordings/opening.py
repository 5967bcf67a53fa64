"""A file of any kind as a table. Its first bytes tell the kind, whatever it is called."""

import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np

from gestures.errors import FlexbeatError, RecordingError
from gestures.recordings import content, layouts
from gestures.recordings.files.delimited import open_delimited
from gestures.recordings.files.edf import read_edf
from gestures.recordings.files.matlab import read_matlab
from gestures.recordings.files.variables import read_npy, read_npz
from gestures.recordings.files.workbook import open_workbook
from gestures.recordings.limits import require_file_size
from gestures.recordings.read_options import ReadOptions
from gestures.recordings.table import Table, table_of_arrays

SUFFIXES = (".csv", ".tsv", ".txt", ".dat", ".xlsx", ".mat", ".npz", ".npy", ".edf", ".bdf")
_OPENING_BYTES = 1000


@contextmanager
def open_table(file: Path, name: str, read_options: ReadOptions) -> Iterator[Table]:
    try:
        require_file_size(file.stat().st_size, name)
        if not file.is_file():
            raise RecordingError(f"{name} is a folder, a pipe or a device. Name a file.")
        with file.open("rb") as opened:
            opening = opened.read(_OPENING_BYTES)
    except OSError as error:
        raise RecordingError(f"Cannot read {name}: {error.strerror}. Check the path.") from error
    if opening.startswith(b"\xd0\xcf\x11\xe0"):
        raise RecordingError(f"{name} is an old or locked Excel file. Save it as xlsx or CSV.")
    if opening.startswith(b"PK\x03\x04"):
        with _explained(name, "xlsx or npz"), _open_zip(file, name) as table:
            yield table
    elif opening.startswith(b"\x93NUMPY"):
        with _explained(name, "npy"):
            table = read_npy(file, name)
        yield table
    elif opening.startswith(b"MATLAB"):
        with _explained(name, "MATLAB"):
            table = read_matlab(file, name, opening)
        yield table
    elif opening.startswith((b"0       ", b"\xffBIOSEMI")) and b"\n" not in opening[:256]:
        with _explained(name, "EDF"):
            table = read_edf(file, name, opening, read_options.channels or "")
        yield table
    elif layouts.is_int16(file):
        yield _int16(file, name)
    else:
        with open_delimited(file, name, opening) as table:
            yield table


@contextmanager
def _open_zip(file: Path, name: str) -> Iterator[Table]:
    with zipfile.ZipFile(file) as opened:
        members = opened.namelist()
    if "header.npy" in members and "means.npy" in members:
        raise RecordingError(f"{name} is a model, not a recording. Check the order of the files.")
    if all(member.endswith(".npy") for member in members):
        yield read_npz(file, name)
    elif "xl/workbook.xml" in members:
        with open_workbook(file, name) as table:
            yield table
    else:
        raise RecordingError(f"{name} is a zip file, but not xlsx or npz. Unpack or convert it.")


def _int16(file: Path, name: str) -> Table:
    values = np.fromfile(file, "<i2")
    count, spare = divmod(len(values), content.ARMBAND)
    samples = values[: len(values) - spare].reshape(count, content.ARMBAND)
    table = table_of_arrays([f"emg{i + 1}" for i in range(content.ARMBAND)], list(samples.T), name)
    table.warnings += [f"{name} ends in an incomplete sample; left out."] * bool(spare)
    return table


@contextmanager
def _explained(name: str, kind: str) -> Iterator[None]:
    try:
        yield
    except FlexbeatError:
        raise
    except Exception as error:  # each library raises a dozen kinds for a damaged file
        raise RecordingError(
            f"{name} is a damaged or unusual {kind} file ({type(error).__name__}). "
            "Copy it again, or save it as CSV."
        ) from error
