"""The one way in for a recording on disk. Its first bytes tell its kind, whatever it is called."""

import os
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path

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
from gestures.recordings.labels import layouts, marks
from gestures.recordings.limits import require_file_size
from gestures.recordings.rate import GUESSED, settle_rate
from gestures.recordings.read_options import HUM, NO_READ_OPTIONS, REPEATS, UNSIGNED, ReadOptions
from gestures.recordings.recording import Recording, Span
from gestures.recordings.rows import Rows, gather
from gestures.recordings.table import Table, table_of_arrays

_TEXT_SUFFIXES = (".csv", ".tsv", ".txt", ".emt", ".dat", ".hea")
SUFFIXES = (
    *_TEXT_SUFFIXES,
    ".xlsx",
    ".mat",
    ".npz",
    ".npy",
    ".edf",
    ".bdf",
    ".xdf",
    ".h5",
    ".hdf5",
)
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


@dataclass(frozen=True)
class _Part:
    """One table's signal. Of recordings that stood side by side, `rows` is the first."""

    table: Table
    columns: Columns
    rows: Rows
    samples: Floats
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
        with _open_tables(file, name, opening, read_options) as tables:
            parts = [_read_part(table, file, read_options, most_bytes) for table in tables]
    except OSError as error:
        cause = error.strerror or "it is damaged"
        raise RecordingError(f"Cannot read {name}: {cause}. Check the disk.") from error
    result = _joined(parts, file, read_options, label_files)
    return without_hum([result], read_options)[0]


def without_hum(results: list[ReadResult], read_options: ReadOptions) -> list[ReadResult]:
    """If one has hum, all are filtered, or a model could tell gestures apart by the filter."""
    able = [i for i, each in enumerate(results) if not each.as_written]
    if HUM in read_options.keep:
        return results
    filtered = dict(
        zip(able, repairs.without_hum([results[i].recording for i in able]), strict=True)
    )
    return [replace(r, recording=filtered.get(i, r.recording)) for i, r in enumerate(results)]


def _read_part(table: Table, file: Path, read_options: ReadOptions, most_bytes: float) -> _Part:
    found = find_columns(table, read_options)
    gathered = gather(table, found, most_bytes)
    written_rows, packed = sum(len(rows.values) for rows in gathered), found[0].packed
    if REPEATS not in read_options.keep and not table.stated.as_written:
        is_exact = table.stated.is_exact and bool(table.stated.rate or table.stated.rates)
        gathered = [
            repairs.without_copies(rows, table.name, table.warnings, is_exact=is_exact)
            for rows in gathered
        ]
    pieces = [rows.values.reshape(len(rows.values) * packed, -1) for rows in gathered]
    spans = [[Span(s.start * packed, s.stop * packed, s.label) for s in r.spans] for r in gathered]
    samples, written = _end_to_end(pieces, spans)
    if UNSIGNED not in read_options.keep and not (table.stated.as_written or table.stated.device):
        repairs.unwrap(samples, table.name, table.warnings)
        if len(pieces) > 1:  # the rate is judged by the first
            repairs.unwrap(gathered[0].values, table.name, table.warnings)
    labels = labelling.own_labels(written, len(samples), table, found, file, read_options)
    return _Part(table, found[0], gathered[0], samples, written_rows, labels)


def _joined(
    parts: list[_Part], file: Path, read_options: ReadOptions, label_files: Sequence[Path] | None
) -> ReadResult:
    main = max(parts, key=lambda part: len(part.samples))
    table, columns, name = main.table, main.columns, main.table.name
    if other := next((p for p in parts if p.samples.shape[1] != main.samples.shape[1]), None):
        raise RecordingError(
            f"{name} has {main.samples.shape[1]} channels in one part, and "
            f"{other.samples.shape[1]} in another. Choose them with --channels, or one with --part."
        )
    table.warnings[:] = [each for part in parts for each in part.table.warnings]
    table.guesses[:] = [each for part in parts for each in part.table.guesses]
    samples, spans = _end_to_end([p.samples for p in parts], [p.labels.spans for p in parts])
    unit = repairs.in_one_unit(samples, columns.units[: samples.shape[1]], name, table.warnings)
    rate = settle_rate(main.rows, columns, table, read_options)
    row_counts = (sum(part.written_rows for part in parts), len(samples))
    clock = (
        main.rows.clock if len(main.rows.values) * columns.packed == len(samples) else np.zeros(0)
    )
    timeline = Timeline(len(samples), rate.hz, row_counts, clock, rate.clock_unit)
    own = labelling.Labels(spans)
    labels = labelling.labels_beside(file, own, timeline, table, read_options, label_files)
    if labels is own:
        origins = {s.label: p.labels.origin or "" for p in parts[::-1] for s in p.labels.spans}
    else:
        spans = marks.with_rest(labels.spans, read_options.rest, name, table.warnings)
        origins = {span.label: labels.origin or "" for span in spans}
    envelope = table.stated.envelope
    recording = Recording(samples, rate.hz, tuple(spans), name, envelope=envelope, unit=unit)
    motion = read_motion(file, recording.seconds, table.warnings)
    warnings, is_guessed = tuple(dict.fromkeys(table.warnings)), rate.origin == GUESSED
    used = {*columns.channels, columns.label, columns.clock, columns.clip}
    return ReadResult(
        replace(recording, warnings=warnings, motion=motion, is_rate_guessed=is_guessed),
        [table.title(i) for i in columns.channels],
        rate.origin,
        origins,
        [table.title(i) for i in range(table.width) if i not in used],
        table.stated.device,
        tuple(dict.fromkeys(table.guesses)),
        table.stated.as_written,
    )


def _end_to_end(pieces: list[Floats], spans: list[list[Span]]) -> tuple[Floats, list[Span]]:
    if len(pieces) == 1:
        return pieces[0], spans[0]
    moved, length = [], 0
    for samples, own in zip(pieces, spans, strict=True):
        moved += [Span(span.start + length, span.stop + length, span.label) for span in own]
        length += len(samples)
    return np.concatenate(pieces), moved


def _opening_of(file: Path, name: str) -> bytes:
    try:
        require_file_size(file.stat().st_size, name)
        if not file.is_file():
            raise RecordingError(f"{name} is a folder, a pipe or a device. Name a file.")
        with file.open("rb") as opened:
            return opened.read(_OPENING_BYTES)
    except OSError as error:
        raise RecordingError(f"Cannot read {name}: {error.strerror}. Check the path.") from error


@contextmanager
def _open_tables(
    file: Path, name: str, opening: bytes, options: ReadOptions
) -> Iterator[list[Table]]:
    """One table, or one for each gesture."""
    if opening.startswith(b"\xd0\xcf\x11\xe0"):
        raise RecordingError(f"{name} is an old or locked Excel file. Save it as xlsx or CSV.")
    if layouts.is_int16(file) or layouts.is_pyomyo(file):
        yield [_bare_samples(file, name)]
    elif header := wfdb_record.header_of(file):
        with _explained(name, "WFDB"):
            tables = [wfdb_record.read_wfdb(header, name, options.channels)]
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
        with open_delimited(file, name, options) as table:
            yield [table]


def _read_whole(file: Path, name: str, opening: bytes, options: ReadOptions) -> list[Table]:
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
    if spare:
        table.warnings.append(f"{name} ends in an incomplete sample; left out.")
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
