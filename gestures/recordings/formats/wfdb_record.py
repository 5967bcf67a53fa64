"""WFDB records, as on PhysioNet: a header, the files of samples that it names, and annotations."""

import re
import warnings
from pathlib import Path
from typing import Any

from gestures.errors import RecordingError
from gestures.libraries import load
from gestures.recordings import names
from gestures.recordings.labels.marks import spans_of_marks
from gestures.recordings.limits import require_columns, require_unpacked_size
from gestures.recordings.table import Table, table_of_arrays

HEADER_SUFFIX = ".hea"
_HEADER = re.compile(
    rb"(?:\s*#.*\n)*\s*[-\w]+[ \t]+\d+[ \t]+[\d.]+.*\n(?:\s*#.*\n)*\s*[-\w]+\.\w+[ \t]+\d"
)


def header_of(file: Path) -> Path | None:
    """The header that stands for this file, if it is part of a record."""
    header = file.with_suffix(HEADER_SUFFIX) if file.name else file
    return header if file.suffix.lower() in (HEADER_SUFFIX, ".dat") and header.is_file() else None


def is_header(opening: bytes) -> bool:
    return bool(_HEADER.match(opening[:2000]))


def read_wfdb(header: Path, name: str) -> Table:
    """Of several rates, that of the EMG, or else the highest."""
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
    titles = [title or f"ch{i + 1}" for i, title in enumerate(record.sig_name)]
    units = [names.known_unit(unit or "") for unit in record.units]
    muscles = names.muscles_among(titles, units, [""] * len(titles))
    per_frame = max(record.samps_per_frame[i] for i in muscles or range(len(titles)))
    kept = [i for i, count in enumerate(record.samps_per_frame) if count == per_frame]
    table = table_of_arrays([titles[i] for i in kept], [record.e_p_signal[i] for i in kept], name)
    table.stated.rate = float(record.fs * per_frame)
    table.stated.units = {n: unit for n, i in enumerate(kept) if (unit := units[i])}
    table.stated.channels = [n for n, i in enumerate(kept) if i in muscles] or None
    if slower := [titles[i] for i in muscles if i not in kept]:
        table.warnings.append(f"{name}: {', '.join(slower[:8])} ran more slowly, and is left out.")
    if notes is not None:
        scale = table.stated.rate / (notes.fs or record.fs)
        texts = (text.strip("(\x00 ") for text in notes.aux_note)
        marks = [
            (round(at * scale), None, t) for at, t in zip(notes.sample, texts, strict=True) if t
        ]
        table.stated.spans = tuple(spans_of_marks(marks, len(record.e_p_signal[kept[0]])))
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
