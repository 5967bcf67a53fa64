"""Named arrays, as in npz and MATLAB files. All that are as long as the signal become columns."""

import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gestures.errors import RecordingError
from gestures.recordings.limits import require_columns, require_zip_size
from gestures.recordings.table import Table, table_of_arrays

Variables = Iterator[tuple[str, NDArray[Any]]]

_RATE = re.compile(r"fs|(s|sample|sampling)?_?(rate|freq|frequency)(_?hz)?", re.IGNORECASE)


def read_npz(file: Path, name: str) -> Table:
    require_zip_size(file, name)
    with file.open("rb") as opened, np.load(opened, allow_pickle=False) as members:
        try:
            arrays = {key: np.asarray(members[key]) for key in members.files}
        except ValueError as error:
            if "pickle" not in str(error):
                raise
            raise RecordingError(
                f"{name} holds Python objects, which are not safe to open. "
                "Save plain arrays, and the labels with `.astype(str)`."
            ) from error
    return table_of_variables(flattened(arrays), name)


def read_npy(file: Path, name: str) -> Table:
    return table_of_variables(flattened({"data": np.load(file, mmap_mode="r")}), name)


def flattened(variables: Mapping[str, Any]) -> Variables:
    """The fields of structs count as variables."""
    for key, value in variables.items():
        if isinstance(value, dict):
            yield from flattened(value)
        elif key.startswith("__") or isinstance(value, list):
            continue
        elif (array := np.squeeze(value)).dtype.names:
            yield from flattened({field: array[field] for field in array.dtype.names})
        elif array.dtype.kind == "O" and array.ndim == 1:
            yield key, np.array([cell if isinstance(cell, str) else "" for cell in array])
        elif array.dtype.kind in "biufSU":
            yield key, array


def table_of_variables(variables: Variables, name: str) -> Table:
    found = list(variables)
    rate = next(
        (
            float(array)
            for key, array in found
            if _RATE.fullmatch(key) and array.ndim == 0 and array.dtype.kind in "iuf"
        ),
        None,
    )
    # Time is the longer axis.
    series = [(k, a.T if a.shape[0] < a.shape[-1] else a) for k, a in found if a.ndim in (1, 2)]
    if not series:
        raise RecordingError(
            f"{name} has no matrix of samples. Save the signal as `emg`, samples by channels."
        )
    length = len(max(series, key=lambda each: ("emg" in each[0].casefold(), each[1].size))[1])
    header, columns = list[str](), list[NDArray[Any]]()
    unused = []
    for key, array in series:
        # NinaPro's labels can be a sample short.
        if array.ndim == 1 and length > 100 and abs(len(array) - length) == 1:
            array = np.append(array, array[-1])[:length]
        if len(array) != length:
            unused += [key] * ("label" in key.casefold())
        elif array.ndim == 1:
            header.append(key)
            columns.append(array)
        else:
            require_columns(array.shape[1], name)
            header += [f"{key}_{i + 1}" for i in range(array.shape[1])]
            columns += list(array.T)
    is_lone_matrix = len(series) == 1 and "emg" not in series[0][0].casefold()
    table = table_of_arrays(None if is_lone_matrix else header, columns, name)
    table.rate = rate
    table.warnings += [f"{name}: `{key}` is left out, as it is not one a sample." for key in unused]
    return table
