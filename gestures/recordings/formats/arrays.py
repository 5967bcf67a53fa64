"""Named arrays, as in npz and MATLAB files. All that are as long as the signal become columns."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gestures.errors import NoRecordingError, RecordingError
from gestures.recordings import content, names
from gestures.recordings.formats.exports import describe
from gestures.recordings.formats.heading import Heading
from gestures.recordings.formats.parts import choose_part, labelled_by_name
from gestures.recordings.limits import require_columns
from gestures.recordings.read_options import ReadOptions
from gestures.recordings.table import Table, table_of_arrays, texts_of

Variable = tuple[str, NDArray[Any]]
Variables = Iterator[Variable]

UNREADABLE = np.zeros(0, bool)
"""Stands for a variable that only MATLAB itself can open."""
_OF_LABELS = re.compile(r"label|gesture|class|movement|name|^y$", re.IGNORECASE)
_OF_CHANNELS = re.compile(r"chan|muscle|sensor|electrode", re.IGNORECASE)
_OF_ONE_CHANNEL = re.compile(r"(.+?)_?ch(?:an|annel)?_?\d+", re.IGNORECASE)
_CELL = re.compile(r"(.*)\{\d+\}")


def read_npz(file: Path, name: str, read_options: ReadOptions) -> list[Table]:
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
    return tables_of_variables(flattened(arrays), name, read_options)


def read_npy(file: Path, name: str, read_options: ReadOptions) -> list[Table]:
    variables = flattened({"data": np.load(file, mmap_mode="r")})
    return tables_of_variables(variables, name, read_options)


def flattened(variables: Mapping[str, Any]) -> Variables:
    """The fields of structs count as variables, and so do matrices in cells, as `emg{1}`."""
    for key, value in variables.items():
        if isinstance(value, dict):
            yield from flattened(value)
        elif key.startswith("__") or isinstance(value, list):
            continue
        elif type(value).__name__ == "MatlabOpaque":
            yield key, UNREADABLE
        elif (array := np.squeeze(value)).dtype.names:
            yield from flattened({field: array[field] for field in array.dtype.names})
        elif array.dtype.kind == "O" and array.ndim == 1:
            yield from of_cells(key, list(array))
        elif array.dtype.kind in "biufSU":
            yield key, array


def of_cells(key: str, cells: list[Any]) -> Variables:
    if cells and all(isinstance(cell, np.ndarray) and cell.ndim == 2 for cell in cells):
        yield from ((f"{key}{{{i + 1}}}", cell) for i, cell in enumerate(cells))
    else:
        texts = (f"{cell:.15g}" if isinstance(cell, int | float) else cell for cell in cells)
        yield key, np.array([text if isinstance(text, str) else "" for text in texts])


def tables_of_variables(variables: Variables, name: str, read_options: ReadOptions) -> list[Table]:
    """One, or one for each gesture where each has a matrix of its own."""
    found = list(variables)
    unreadable = [key for key, array in found if array.dtype == bool and not array.size]
    found = [(key, array) for key, array in found if array.size]
    signals = {k: a for k, a in found if a.ndim >= 2 and a.dtype.kind in "iuf"}
    if read_options.part is not None:
        chosen = choose_part(list(signals), read_options.part, name)
        found = [(key, array) for key, array in found if key == chosen or key not in signals]
    tables = _by_gesture(found, name, read_options) or [_side_by_side(found, name)]
    rates = (a for k, a in found if _is_rate(k) and a.ndim == 0 and a.dtype.kind in "iuf")
    rate = next(map(float, rates), None) or _biopac_rate(dict(found))
    for table in tables:
        table.stated.rate = rate
    if unreadable:
        tables[0].warnings.append(
            f"{name} holds a MATLAB string, table or categorical, which only MATLAB can read. "
            "If it has the labels, save them with `cellstr`."
        )
    return tables


def _is_rate(key: str) -> bool:
    return names.is_rate(names.normalise_name(key))


def _biopac_rate(variables: dict[str, NDArray[Any]]) -> float | None:
    """It states the interval between samples."""
    step, unit = (variables.get(key, np.zeros(0)) for key in ("isi", "isi_units"))
    seconds = names.unit_of_time(str(unit)) if step.size == 1 else None
    return 1 / (float(step) * seconds) if seconds and step > 0 else None


def _by_gesture(found: list[Variable], name: str, read_options: ReadOptions) -> list[Table]:
    numeric = [(key, a) for key, a in found if a.ndim >= 2 and a.dtype.kind in "iuf"]
    if not numeric:
        return []
    key, array = max(numeric, key=lambda each: ("emg" in each[0].casefold(), each[1].size))
    lists = [(k, a) for k, a in found if a.ndim == 1 and _OF_LABELS.search(k)]
    lists = [(k, a) for k, a in lists if not _OF_CHANNELS.search(k)]
    if array.ndim > 3:
        raise RecordingError(
            f"{name}: `{key}` has {array.ndim} dimensions. Save it as samples by channels, or as "
            "samples by channels by gestures."
        )
    if array.ndim == 3:
        return _of_stack(key, array, lists, name)
    if cell := _CELL.fullmatch(key):
        matrices = [_time_first(a) for k, a in numeric if k.startswith(f"{cell[1]}{{")]
        return _labelled(cell[1], matrices, lists, name)
    if trials := _of_trials(numeric, name):
        return trials
    alike = {
        k: _time_first(a) for k, a in numeric if a.ndim == 2 and min(a.shape) == min(array.shape)
    }
    tables = {k: _of_matrix(matrix, name) for k, matrix in alike.items()} if len(alike) > 1 else {}
    return list(labelled_by_name(tables, "variable", read_options, known_only=True).values())


def _of_trials(numeric: list[Variable], name: str) -> list[Table]:
    """Where `hook_ch1` and `hook_ch2` each have a row for every trial of that gesture."""
    gestures = defaultdict[str, list[NDArray[Any]]](list)
    for key, array in sorted(numeric, key=lambda each: (len(each[0]), each[0])):
        if (found := _OF_ONE_CHANNEL.fullmatch(key)) and array.ndim == 2:
            gestures[found[1]].append(_time_first(array))
    tables = []
    for gesture, channels in gestures.items() if len(gestures) > 1 else ():
        for trial in np.stack(channels, axis=2).swapaxes(0, 1):
            tables.append(table := _of_matrix(trial, name))
            table.label, table.label_origin = gesture, "the variables' names"
    return tables


def _of_stack(key: str, array: NDArray[Any], lists: list[Variable], name: str) -> list[Table]:
    """Time is the longest axis, but for one that has a label for each of its places."""
    shape, lengths = array.shape, {len(labels) for _, labels in lists}
    time = int(np.argmax(shape))
    others = [axis for axis in range(3) if axis != time]
    # MATLAB's habit is to stack along the last axis, and NumPy's along the first.
    order = others[::-1] if time == 0 or (time == 1 and array.flags.f_contiguous) else others
    listed = [axis for axis in order if shape[axis] in lengths]
    if not listed and time == 0 and shape[0] in lengths:
        listed = [0]
    stack = min(listed or order, key=lambda axis: shape[axis] == content.ARMBAND)
    matrices = [_time_first(matrix) for matrix in np.moveaxis(array, stack, 0)]
    tables = _labelled(key, matrices, lists, name)
    tables[0].guesses.append(
        f"`{key}` is {' by '.join(map(str, shape))}, which is read as {len(matrices)} recordings "
        f"of {matrices[0].shape[1]} channels. A list `labels` with a name for each settles it."
    )
    return tables


def _labelled(
    key: str, matrices: list[NDArray[Any]], lists: list[Variable], name: str
) -> list[Table]:
    tables = [_of_matrix(matrix, name) for matrix in matrices]
    listed = next(((k, a) for k, a in lists if len(a) == len(tables)), None)
    labels = texts_of(listed[1]) if listed else [str(i + 1) for i in range(len(tables))]
    for table, label in zip(tables, labels, strict=True):
        table.label = label
        table.label_origin = f"`{listed[0]}`" if listed else f"the place in `{key}`"
    if not listed:
        tables[0].warnings.append(
            f"{name}: `{key}` holds {len(tables)} recordings of {tables[0].width} channels, which "
            f"are taken as gestures 1 to {len(tables)}. Save their names as `labels`, or give "
            "--label-column none."
        )
    return tables


def _of_matrix(matrix: NDArray[Any], name: str) -> Table:
    require_columns(matrix.shape[1], name)
    return table_of_arrays([f"emg_{i + 1}" for i in range(matrix.shape[1])], list(matrix.T), name)


def _time_first(array: NDArray[Any]) -> NDArray[Any]:
    """Time is the longer axis."""
    return array.T if array.shape[0] < array.shape[-1] else array


def _side_by_side(found: list[Variable], name: str) -> Table:
    series = [(key, _time_first(array)) for key, array in found if array.ndim in (1, 2)]
    numeric = [(key, array) for key, array in series if array.dtype.kind in "biuf"]
    if not numeric:
        raise NoRecordingError(
            f"{name} has no matrix of samples. Save the signal as `emg`, samples by channels."
        )
    length = len(max(numeric, key=lambda each: ("emg" in each[0].casefold(), each[1].size))[1])
    header, columns = list[str](), list[NDArray[Any]]()
    unused, rates = [], dict[int, float]()
    for key, array in series:
        # NinaPro's labels can be a sample short.
        if array.ndim == 1 and length > 100 and abs(len(array) - length) == 1:
            array = np.append(array, array[-1])[:length]
        if len(array) != length:
            is_of_channels = _OF_CHANNELS.search(key) or any(
                a.shape[1:] == array.shape for _, a in numeric
            )
            if "label" in key.casefold() and not is_of_channels:
                unused.append(key)
        elif array.ndim == 1:
            header.append(key)
            columns.append(array)
        else:
            require_columns(array.shape[1], name)
            titles = [f"{key}_{i + 1}" for i in range(array.shape[1])]
            for other, facts in found if key.casefold() in ("data", "signal", "signals") else ():
                if facts.shape == (len(titles),) and facts.dtype.kind in "SU":
                    if _OF_CHANNELS.search(other) or other.casefold() == "labels":
                        titles = [text.strip() for text in texts_of(facts)]
                elif facts.shape == (len(titles),) and _is_rate(other):
                    rates = dict(enumerate(facts.astype(float).tolist(), start=len(header)))
            header += titles
            columns += list(array.T)
    is_lone_matrix = len(series) == 1 and "emg" not in series[0][0].casefold()
    table = table_of_arrays(None if is_lone_matrix else header, columns, name)
    table.stated.rates = rates
    if is_lone_matrix:  # BrainFlow's array is often saved as it comes
        heading = Heading([], None, table.width)
        rows = np.char.mod("%f", np.column_stack([each[:200] for each in columns])).tolist()
        table.stated, table.header = describe(heading, rows, name), heading.header
        table.stated.is_exact = True
    table.warnings += [f"{name}: `{key}` is left out, as it is not one a sample." for key in unused]
    for key, array in found:
        is_label = names.label_rank(names.normalise_name(key)) is not None
        if is_label and array.ndim == 0 and array.dtype.kind in "SU":
            table.label, table.label_origin = texts_of(array.ravel())[0], f"`{key}`"
    return table
