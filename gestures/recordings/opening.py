"""A file of any kind as tables. Its first bytes tell the kind, whatever it is called."""

import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np

from gestures.errors import FlexbeatError, NoRecordingError, RecordingError
from gestures.recordings import content
from gestures.recordings.files import wfdb_record
from gestures.recordings.files.delimited import open_delimited
from gestures.recordings.files.edf import read_edf
from gestures.recordings.files.matlab import read_matlab
from gestures.recordings.files.variables import read_npy, read_npz
from gestures.recordings.files.workbook import open_workbook
from gestures.recordings.files.xdf import read_xdf
from gestures.recordings.known_signal import ENVELOPE_RATES
from gestures.recordings.labels import layouts
from gestures.recordings.limits import require_file_size
from gestures.recordings.read_options import ReadOptions
from gestures.recordings.tables.table import Table, table_of_arrays

SUFFIXES = (
    *(".csv", ".tsv", ".txt", ".dat", ".xlsx", ".mat", ".npz", ".npy", ".edf", ".bdf"),
    *(".xdf", ".hea", ".h5", ".hdf5"),
)
HDF5 = b"\x89HDF"
_OPENING_BYTES = 2**15


def opening_of(file: Path, name: str) -> bytes:
    try:
        require_file_size(file.stat().st_size, name)
        if not file.is_file():
            raise RecordingError(f"{name} is a folder, a pipe or a device. Name a file.")
        with file.open("rb") as opened:
            return opened.read(_OPENING_BYTES)
    except OSError as error:
        raise RecordingError(f"Cannot read {name}: {error.strerror}. Check the path.") from error


@contextmanager
def open_tables(
    file: Path, name: str, opening: bytes, options: ReadOptions
) -> Iterator[list[Table]]:
    """One table, or one for each gesture."""
    if opening.startswith(b"\xd0\xcf\x11\xe0"):
        raise RecordingError(f"{name} is an old or locked Excel file. Save it as xlsx or CSV.")
    if layouts.is_int16(file) or layouts.is_pyomyo(file):
        yield [_bare_samples(file, name)]
    elif header := wfdb_record.header_of(file):
        with _explained(name, "WFDB"):
            tables = [wfdb_record.read_wfdb(header, name)]
        yield tables
    elif opening.startswith(b"PK\x03\x04"):
        with _explained(name, "xlsx or npz"), _open_zip(file, name, options) as tables:
            yield tables
    elif found := _read_whole(file, name, opening, options):
        yield found
    elif wfdb_record.is_header(opening):
        raise NoRecordingError(
            f"{name} is only the header of a WFDB record. End its name in .hea, and keep it "
            "beside its samples."
        )
    else:
        with open_delimited(file, name, opening, options) as table:
            yield [table]


def _read_whole(file: Path, name: str, opening: bytes, options: ReadOptions) -> list[Table]:
    if opening.startswith(b"\x93NUMPY"):
        with _explained(name, "npy"):
            return read_npy(file, name, options)
    if opening.startswith(b"MATLAB"):
        with _explained(name, "MATLAB"):
            return read_matlab(file, name, opening, options)
    if opening.startswith(b"XDF:"):
        with _explained(name, "XDF"):
            return [read_xdf(file, name, options)]
    if opening.startswith((b"0       ", b"\xffBIOSEMI")) and b"\n" not in opening[:256]:
        with _explained(name, "EDF"):
            return [read_edf(file, name, opening, options.channels or "")]
    return []


@contextmanager
def _open_zip(file: Path, name: str, options: ReadOptions) -> Iterator[list[Table]]:
    with zipfile.ZipFile(file) as opened:
        members = opened.namelist()
    if "header.npy" in members and "means.npy" in members:
        raise NoRecordingError(f"{name} is a model, not a recording. Check the order of the files.")
    if all(member.endswith(".npy") for member in members):
        yield read_npz(file, name, options)
    elif "xl/workbook.xml" in members:
        with open_workbook(file, name, options) as tables:
            yield tables
    else:
        raise RecordingError(f"{name} is a zip file, but not xlsx or npz. Unpack or convert it.")


def _bare_samples(file: Path, name: str) -> Table:
    is_envelope = layouts.is_pyomyo(file)
    values = np.fromfile(file, "<u2" if is_envelope else "<i2")
    count, spare = divmod(len(values), content.ARMBAND)
    samples = values[: len(values) - spare].reshape(count, content.ARMBAND)
    table = table_of_arrays([f"emg{i + 1}" for i in range(content.ARMBAND)], list(samples.T), name)
    table.warnings += [f"{name} ends in an incomplete sample; left out."] * bool(spare)
    if is_envelope:
        table.stated.rate, table.stated.envelope = ENVELOPE_RATES[content.ARMBAND], True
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
