"""The one way in for a recording on disk. Its first bytes tell its kind, whatever it is called."""

import os
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from gestures.arrays import Floats
from gestures.errors import FlexbeatError, NoRecordingError, RecordingError
from gestures.recordings import content, labelling, repairs
from gestures.recordings.columns import Columns, find_columns
from gestures.recordings.content import ENVELOPE_RATES
from gestures.recordings.formats import wfdb_record
from gestures.recordings.formats.arrays import read_npy, read_npz
from gestures.recordings.formats.edf import read_edf
from gestures.recordings.formats.emg2qwerty import read_emg2qwerty
from gestures.recordings.formats.label_files import Timeline
from gestures.recordings.formats.matlab import read_matlab
from gestures.recordings.formats.motion import read_motion
from gestures.recordings.formats.text import open_delimited
from gestures.recordings.formats.workbook import open_workbook
from gestures.recordings.formats.xdf import read_xdf
from gestures.recordings.labels import layouts
from gestures.recordings.limits import require_file_size, require_unpacked_size
from gestures.recordings.rate import GUESSED, settle_rate
from gestures.recordings.read_options import HUM, NO_READ_OPTIONS, REPEATS, UNSIGNED, ReadOptions
from gestures.recordings.recording import Recording, Span
from gestures.recordings.rows import Rows, gather
from gestures.recordings.table import Table, table_of_arrays

SUFFIXES = [".csv", ".tsv", ".txt", ".emt", ".dat", ".xlsx", ".mat", ".npz", ".npy", ".edf", ".bdf"]
SUFFIXES += [".xdf", ".hea", ".h5", ".hdf5"]
_HDF5 = b"\x89HDF"
_MATLAB_5 = (b"\x00\x01IM", b"\x01\x00MI")  # its version and byte order, after any banner
_OPENING_BYTES = 2**15


@dataclass(frozen=True)
class ReadResult:
    """A recording, and in words how it was read. `label_origins` is by label.

    `guesses` are choices that are too likely to be right to deserve a warning. A file
    that is `as_written` needs no repair.
    """

    recording: Recording
    channel_columns: list[str]
    rate_origin: str
    label_origins: dict[str, str] = field(default_factory=dict)
    unused_columns: list[str] = field(default_factory=list)
    device: str | None = None
    guesses: tuple[str, ...] = ()
    as_written: bool = False


class _Part(NamedTuple):
    """One of the recordings in a file: a sheet, a variable, or some columns beside others."""

    table: Table
    columns: Columns
    rows: Rows
    written_rows: int
    labels: labelling.Labels


def read_file(
    path: str | os.PathLike[str],
    read_options: ReadOptions = NO_READ_OPTIONS,
    most_bytes: float = np.inf,
    label_files: Sequence[Path] | None = None,
) -> ReadResult:
    """Signal of more than `most_bytes` is mapped from a temporary file.

    `label_files` are those in the file's folder, if they have been listed already.
    """
    name, file = os.fspath(path), Path(path)
    try:
        if (opening := _opening_of(file, name)).startswith(_HDF5):
            session = read_emg2qwerty(file, read_options.rate)
            origins = dict.fromkeys(session.label_counts(), "its keystrokes")
            return ReadResult(session, ["emg_left", "emg_right"], "stated in the file", origins)
        with ExitStack() as opened:
            tables = _tables(file, name, opening, read_options, opened)
            parts = [p for table in tables for p in _parts(table, file, read_options, most_bytes)]
    except OSError as error:
        cause = error.strerror or "it is damaged"
        raise RecordingError(f"Cannot read {name}: {cause}. Check the path.") from error
    result = _joined(parts, file, read_options, label_files)
    return without_hum([result], read_options)[0]


def without_hum(results: list[ReadResult], read_options: ReadOptions) -> list[ReadResult]:
    """If one has hum, all are filtered, or a model could tell gestures apart by the filter."""
    if HUM in read_options.keep:
        return results
    filtered = iter(repairs.without_hum([r.recording for r in results if not r.as_written]))
    return [r if r.as_written else replace(r, recording=next(filtered)) for r in results]


def _parts(table: Table, file: Path, options: ReadOptions, most_bytes: float) -> Iterator[_Part]:
    found = find_columns(table, options)
    for columns, written in zip(found, gather(table, found, most_bytes), strict=True):
        is_left = REPEATS in options.keep or table.stated.as_written
        rows = written if is_left else repairs.without_copies(written, table)
        labels = labelling.own_labels(rows, table, columns, file, options, is_alone=len(found) == 1)
        yield _Part(table, columns, rows, len(written.values), labels)


def _joined(
    parts: list[_Part], file: Path, options: ReadOptions, label_files: Sequence[Path] | None
) -> ReadResult:
    table, columns, rows, *_ = max(parts, key=lambda part: len(part.rows.values))
    name, stated = table.name, table.stated
    table.warnings[:] = [each for part in parts for each in part.table.warnings]
    table.guesses[:] = [each for part in parts for each in part.table.guesses]
    samples, spans = _end_to_end(parts)
    if UNSIGNED not in options.keep and not (stated.as_written or stated.device):
        repairs.unwrap(samples, table)
    unit = repairs.in_one_unit(samples, columns.units[: samples.shape[1]], table)
    rate = settle_rate(samples, rows, columns, table, options)
    row_counts = (sum(part.written_rows for part in parts), len(samples))
    clock = rows.clock if len(parts) == 1 else np.zeros(0)
    timeline = Timeline(len(samples), rate.hz, row_counts, clock, rate.clock_unit)
    origins = {s.label: p.labels.origin for p in parts[::-1] for s in p.labels.spans}
    if beside := labelling.labels_beside(file, bool(spans), timeline, table, options, label_files):
        spans, origins = beside.spans, {span.label: beside.origin for span in beside.spans}
    recording = Recording(
        samples, rate.hz, tuple(spans), name, envelope=stated.is_envelope, unit=unit
    )
    motion = read_motion(file, recording.seconds, table.warnings)
    warnings, is_guessed = tuple(dict.fromkeys(table.warnings)), rate.origin == GUESSED
    found = (part.columns for part in parts if part.table is table)
    used = {i for each in found for i in (*each.channels, each.label, each.clock, each.clip)}
    return ReadResult(
        replace(recording, warnings=warnings, motion=motion, is_rate_guessed=is_guessed),
        [table.title(i) for i in columns.channels],
        rate.origin,
        origins,
        [table.title(i) for i in range(table.width) if i not in used],
        stated.device,
        tuple(dict.fromkeys(table.guesses)),
        stated.as_written,
    )


def _end_to_end(parts: list[_Part]) -> tuple[Floats, list[Span]]:
    pieces, spans, length = list[Floats](), list[Span](), 0
    for table, columns, rows, _, labels in parts:
        pieces.append(piece := rows.values.reshape(len(rows.values) * columns.packed, -1))
        if piece.shape[1] != pieces[0].shape[1]:
            raise RecordingError(
                f"{table.name} has {pieces[0].shape[1]} channels in one part, and {piece.shape[1]} "
                "in another. Choose them with --channels, or one with --part."
            )
        spans += [Span(s.start + length, s.stop + length, s.label) for s in labels.spans]
        length += len(piece)
    return np.concatenate(pieces) if pieces[1:] else pieces[0], spans


def _opening_of(file: Path, name: str) -> bytes:
    require_file_size(file.stat().st_size, name)
    if not file.is_file():
        raise RecordingError(f"{name} is a folder, a pipe or a device. Name a file.")
    with file.open("rb") as opened:
        return opened.read(_OPENING_BYTES)


def _tables(
    file: Path, name: str, opening: bytes, options: ReadOptions, opened: ExitStack
) -> list[Table]:
    """One table, or one for each gesture. A file that is read bit by bit stays `opened`."""
    if opening.startswith(b"\xd0\xcf\x11\xe0"):
        raise RecordingError(f"{name} is an old or locked Excel file. Save it as xlsx or CSV.")
    if layouts.is_int16(file) or layouts.is_pyomyo(file):
        return [_bare_samples(file, name)]
    if header := wfdb_record.header_of(file):
        with _explained(name, "WFDB"):
            return [wfdb_record.read_wfdb(header, name, options.channels)]
    if opening.startswith(b"PK\x03\x04"):
        opened.enter_context(_explained(name, "xlsx or npz"))
        if _is_workbook(file, name):
            return opened.enter_context(open_workbook(file, name, options))
        return read_npz(file, name, options)
    if opening.startswith(b"\x93NUMPY"):
        with _explained(name, "npy"):
            return read_npy(file, name, options)
    if opening.startswith(b"MATLAB") or opening[124:128] in _MATLAB_5:
        with _explained(name, "MATLAB"):
            return read_matlab(file, name, opening, options)
    if opening.startswith(b"XDF:"):
        with _explained(name, "XDF"):
            return [read_xdf(file, name, options)]
    if opening.startswith((b"0       ", b"\xffBIOSEMI")) and b"\n" not in opening[:256]:
        with _explained(name, "EDF"):
            return [read_edf(file, name, opening, options.channels)]
    if wfdb_record.is_header(opening):
        raise NoRecordingError(
            f"{name} is only the header of a WFDB record. End its name in .hea, and keep it "
            "beside its samples."
        )
    return [opened.enter_context(open_delimited(file, name, options))]


def _is_workbook(file: Path, name: str) -> bool:
    """Of a zip file, which is otherwise npz."""
    with zipfile.ZipFile(file) as opened:
        members = opened.namelist()
        # zipfile never unpacks more than a member states, so the stated sizes can be trusted.
        require_unpacked_size(sum(member.file_size for member in opened.infolist()), name)
    if "header.npy" in members and "means.npy" in members:
        raise NoRecordingError(f"{name} is a model, not a recording. Check the order of the files.")
    if "xl/workbook.xml" not in members and not all(m.endswith(".npy") for m in members):
        raise RecordingError(f"{name} is a zip file, but not xlsx or npz. Unpack or convert it.")
    return "xl/workbook.xml" in members


def _bare_samples(file: Path, name: str) -> Table:
    is_envelope = layouts.is_pyomyo(file)
    values = np.fromfile(file, "<u2" if is_envelope else "<i2")
    count, spare = divmod(len(values), content.ARMBAND)
    samples = values[: len(values) - spare].reshape(count, content.ARMBAND)
    table = table_of_arrays([f"emg{i + 1}" for i in range(content.ARMBAND)], list(samples.T), name)
    if spare:
        table.warnings.append(f"{name} ends in an incomplete sample; left out.")
    if is_envelope:
        table.stated.rate, table.stated.is_envelope = ENVELOPE_RATES[content.ARMBAND], True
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
