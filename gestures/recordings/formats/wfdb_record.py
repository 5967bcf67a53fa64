"""WFDB records, as on PhysioNet: a header, the files of samples that it names, and annotations."""

import re
import warnings
from pathlib import Path
from typing import Any

from gestures.errors import RecordingError
from gestures.libraries import load
from gestures.recordings.formats.signals import Signal, table_of_signals
from gestures.recordings.labels.marks import spans_of_marks
from gestures.recordings.limits import require_columns, require_unpacked_size
from gestures.recordings.table import Table

HEADER_SUFFIX = ".hea"
_HEADER = re.compile(
    rb"(?:\s*#.*\n)*\s*[-\w]+[ \t]+\d+[ \t]+[\d.]+.*\n(?:\s*#.*\n)*\s*[-\w]+\.\w+[ \t]+\d"
)


def header_of(file: Path) -> Path | None:
    """The header that stands for this file, if it is part of a record."""
    header = file.with_suffix(HEADER_SUFFIX) if file.name else file
    return header if file.suffix.lower() in (HEADER_SUFFIX, ".dat") and header.is_file() else None


def segments_of(header: Path) -> list[Path]:
    """The headers of its parts, if it is a record of several segments."""
    try:
        with header.open(encoding="latin-1") as opened:
            lines = re.findall(r"(?m)^\s*([-\w/]+)", opened.read(2**20))
    except OSError:
        return []
    is_of_segments = bool(lines) and "/" in lines[0]
    return [header.parent / f"{each}{HEADER_SUFFIX}" for each in lines[1:] if is_of_segments]


def is_header(opening: bytes) -> bool:
    return bool(_HEADER.match(opening[:2000]))


def read_wfdb(header: Path, name: str, wanted: str | None) -> Table:
    # An absolute path, as the library takes other forms for addresses on a network.
    base = str(header.absolute().with_suffix(""))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # from pandas, about how the library calls it
        wfdb = load("wfdb")
        _require_whole(wfdb.rdheader(base), header, name)
        try:
            record = wfdb.rdrecord(base, smooth_frames=False, return_res=32)
        except ValueError as error:
            raise RecordingError(
                f"{name}: its samples are cut short, or not as its header says. Copy them again."
            ) from error
        notes = wfdb.rdann(base, "atr") if header.with_suffix(".atr").is_file() else None
    listed = (record.sig_name, record.units, record.samps_per_frame, record.e_p_signal)
    signals = [
        Signal(title or "", unit or "", "", float(record.fs * per_frame), values)
        for title, unit, per_frame, values in zip(*listed, strict=True)
    ]
    table = table_of_signals(signals, name, wanted)
    if notes is not None:
        rate = table.stated.rate or 0
        scale = rate / (notes.fs or record.fs)
        texts = (text.strip("(\x00 ") for text in notes.aux_note)
        marks = [
            (round(at * scale), None, t) for at, t in zip(notes.sample, texts, strict=True) if t
        ]
        table.stated.spans = tuple(spans_of_marks(marks, round(record.sig_len * rate / record.fs)))
        table.stated.spans_origin = header.with_suffix(".atr").name
    return table


def _require_whole(record: Any, header: Path, name: str) -> None:
    require_columns(record.n_sig, name)
    per_frame = sum(getattr(record, "samps_per_frame", None) or [record.n_sig])
    require_unpacked_size(4 * (record.sig_len or 0) * per_frame, name)
    for file in dict.fromkeys(getattr(record, "file_name", None) or []):
        if not (header.parent / file).is_file():
            raise RecordingError(
                f"{name} is only the header of a WFDB record. Its samples are in {file}, which is "
                "missing. Put that file beside it."
            )
        require_unpacked_size(2 * (header.parent / file).stat().st_size, name)
