"""The labels of one file, from the first place that has any."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from gestures.errors import RecordingError
from gestures.recordings import names
from gestures.recordings.columns import Columns
from gestures.recordings.formats.label_files import (
    Timeline,
    label_file_of,
    label_files_in,
    read_label_file,
)
from gestures.recordings.labels import layouts, marks
from gestures.recordings.read_options import BLANKS, NAMES, ReadOptions
from gestures.recordings.recording import Span
from gestures.recordings.rows import Rows
from gestures.recordings.table import Table
from gestures.vocabulary import REST

FILE_NAME = "the file's name"


@dataclass(frozen=True)
class Labels:
    """`origin` tells where they were found, in words."""

    spans: list[Span]
    origin: str = ""


def own_labels(
    rows: Rows,
    table: Table,
    columns: Columns,
    file: Path,
    read_options: ReadOptions,
    *,
    is_alone: bool,
) -> Labels:
    """Those inside the file, of a recording that `is_alone` in its table, or beside others."""
    name, warnings, packed = table.name, table.warnings, columns.packed
    if not read_options.wants_labels:
        return Labels([])
    length = len(rows.values) * packed
    written = [Span(span.start * packed, span.stop * packed, span.label) for span in rows.spans]
    spans = written or list(table.stated.spans)
    spans = marks.normalise(spans, are_numbers=table.header is None)
    spelt = "".join({span.label for span in spans})
    if "\N{REPLACEMENT CHARACTER}" in spelt or not (table.is_unicode or spelt.isascii()):
        warnings.append(f"{name} is not UTF-8. If its labels look wrong, save it as UTF-8.")
    origin = table.stated.spans_origin
    if written and columns.label is not None:
        title = table.title(columns.label)
        origin = f"the column {title!r}" if table.header else title
        if table.header is None and read_options.label_column is None:
            key = layouts.tap_label(file, len(columns.channels), {span.label for span in spans})
            if key:
                return Labels([Span(0, length, key)], FILE_NAME)
        is_of_keys = names.normalise_name(title) in ("key", "keys")
        if not (is_of_keys or table.stated.as_written or BLANKS in read_options.keep):
            spans = _filled(spans, length, columns.packed, table, read_options)
        meanings = _meanings({span.label for span in spans}, table, columns, file)
        meanings = meanings or ({} if is_alone else {"0": REST})
        spans = [Span(s.start, s.stop, meanings.get(s.label, s.label)) for s in spans]
    spans = marks.with_rest(spans, read_options.rest, name, warnings)
    if not table.stated.as_written:
        spans = _without_missing(spans, name, warnings)
    if not spans and table.label:
        spans = marks.normalise([Span(0, length, table.label)])
        origin = table.label_origin
    return Labels(spans, origin)


def labels_beside(
    file: Path,
    has_own: bool,
    timeline: Timeline,
    table: Table,
    read_options: ReadOptions,
    label_files: Sequence[Path] | None,
) -> Labels | None:
    """Those that are asked for, or else those of a file beside it, or of a known layout."""
    given, warnings = read_options.labels_from, table.warnings
    if given and given not in NAMES and not table.stated.has_markers:
        return _of_label_file(Path(given), timeline, table, read_options.rest)
    if read_options.label_column is not None:
        return None
    beside = label_file_of(
        file, label_files_in(file.parent) if label_files is None else label_files
    )
    if beside and has_own:
        table.guesses.append(
            f"The file has its own labels, so {beside.name} is not read. --labels-from reads it."
        )
    elif beside:
        try:
            return _of_label_file(beside, timeline, table, read_options.rest)
        except RecordingError as error:
            warnings.append(f"{error} It is not used.")
    if not has_own and (whole := layouts.whole_file_label(file)):
        spans = [Span(0, timeline.length, whole)]
        return Labels(marks.with_rest(spans, read_options.rest, table.name, warnings), FILE_NAME)
    return None


def _of_label_file(file: Path, timeline: Timeline, table: Table, rest: str | None) -> Labels:
    name, warnings = str(file), table.warnings
    spans = marks.normalise(read_label_file(file, timeline, warnings))
    spans = marks.with_rest(spans, rest, name, warnings)
    return Labels(_without_missing(spans, name, warnings), file.name)


def _filled(
    spans: list[Span], length: int, packed: int, table: Table, read_options: ReadOptions
) -> list[Span]:
    lone = marks.lone_marks(spans, length, packed)
    is_asked = read_options.label_column is not None
    if lone is None or (
        not is_asked and any(span.label == "0" and len(span) > 1 for span in spans)
    ):
        return spans
    return marks.filled_down(lone, length, table.name, table.warnings, is_asked=is_asked) or spans


def _without_missing(spans: list[Span], name: str, warnings: list[str]) -> list[Span]:
    missing = marks.missing_among(spans)
    if "none" in map(str.casefold, missing) and not any(span.label == REST for span in spans):
        warnings.append(f"{name}: `None` is read as no label. If it means rest, give --rest None.")
    return [span for span in spans if span.label not in missing]


def _meanings(labels: set[str], table: Table, columns: Columns, file: Path) -> dict[str, str]:
    """Names for numbers, where the layout is one that says what they mean."""
    if table.header is None and columns.packed > 1:
        return layouts.packed_label_names(file, labels)
    if table.header is None:
        return layouts.numbered_label_names(file, len(columns.channels), labels)
    title = names.normalise_name(table.header[columns.label or 0])
    return layouts.ninapro_label_names(file, labels) if title.endswith("stimulus") else {}
