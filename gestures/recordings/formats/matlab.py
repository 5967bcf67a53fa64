"""MATLAB files. As a child process, it reads the variables of one for its parent."""

import io
import struct
import warnings
import zlib
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gestures.io.children import Child, Parent
from gestures.libraries import load
from gestures.recordings.formats.arrays import (
    UNREADABLE,
    Variables,
    flattened,
    of_cells,
    tables_of_variables,
)
from gestures.recordings.limits import require_unpacked_size
from gestures.recordings.read_options import ReadOptions
from gestures.recordings.table import Table

_HEADER_BYTES, _PLAIN, _COMPRESSED = 128, 14, 15
_STEP_BYTES = 4096  # unpacks to at most 4 MB


def read_matlab(file: Path, name: str, opening: bytes, options: ReadOptions) -> list[Table]:
    if opening.startswith(b"MATLAB 7.3"):
        return tables_of_variables(_hdf5(file, name), name, options)
    if _is_checksummed(file, name, ">" if opening[126:128] == b"MI" else "<"):
        return tables_of_variables(_variables(file), name, options)
    # Damage that no checksum has ruled out can crash scipy, and the process with it.
    with Child(__name__) as child:
        variables = child.ask(file, list[tuple[str, np.ndarray]])
    return tables_of_variables(iter(variables), name, options)


def _variables(file: Path) -> Variables:
    from scipy.io import loadmat

    with file.open("rb") as opened, warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about objects, which are passed over
        return flattened(loadmat(opened, simplify_cells=True))


def _is_checksummed(file: Path, name: str, byte_order: str) -> bool:
    """Unpack without keeping, as scipy neither limits the size nor checks the sums first."""
    size, is_checksummed = 0, True
    with file.open("rb") as opened:
        opened.seek(_HEADER_BYTES)
        while len(tag := opened.read(8)) == 8:
            kind, length = struct.unpack(f"{byte_order}II", tag)
            if kind == _PLAIN:
                is_checksummed = False
                opened.seek(length, io.SEEK_CUR)
                continue
            unpacker, packed = zlib.decompressobj(), opened.read(length)
            for start in range(0, len(packed), _STEP_BYTES):
                size += len(unpacker.decompress(packed[start : start + _STEP_BYTES]))
                require_unpacked_size(size, name)
            if not unpacker.eof:
                raise EOFError("it ends early")
    return is_checksummed


def _hdf5(file: Path, name: str) -> Variables:
    h5py = load("h5py")
    with h5py.File(file, "r") as opened:
        paths: list[str] = []
        opened.visit(paths.append)
        found = {p: opened[p] for p in paths if isinstance(opened[p], h5py.Dataset)}
        require_unpacked_size(sum(each.nbytes for each in found.values()), name)
        for path, each in found.items():
            key = path.rpartition("/")[2]
            if path.startswith("#") or _points_elsewhere(each):
                continue
            if "MATLAB_object_decode" in each.attrs:
                yield key, UNREADABLE
            elif h5py.check_ref_dtype(each.dtype):
                require_unpacked_size(
                    sum(getattr(opened[r], "nbytes", 0) for r in each[()].flat), name
                )
                yield from of_cells(key, [_cell(opened[ref]) for ref in each[()].T.flat])
            elif (value := _value(each)) is not None:
                yield key, value


def _points_elsewhere(data_set: Any) -> bool:
    """A data set can point into other files, which the user did not name."""
    return bool(data_set.external or data_set.is_virtual)


def _cell(element: Any) -> Any:
    is_plain = hasattr(element, "dtype") and not _points_elsewhere(element)
    value = _value(element) if is_plain else None
    return value.item() if value is not None and value.ndim == 0 else value


def _value(data_set: Any) -> NDArray[Any] | None:
    """HDF5 has MATLAB's axes in reverse, and its text as 16-bit numbers, one row a word."""
    if data_set.dtype.kind not in "biuf" or data_set.attrs.get("MATLAB_empty"):
        return None
    array = np.asarray(data_set[()]).T
    if data_set.attrs.get("MATLAB_class") in (b"char", "char"):
        rows = np.atleast_2d(array).astype("<u2")
        array = np.array(
            [row.tobytes().decode("utf-16-le", "replace").strip("\0 ") for row in rows]
        )
    return np.squeeze(array)


if __name__ == "__main__":
    Parent().serve(Path, lambda file, _: list(_variables(file)))
