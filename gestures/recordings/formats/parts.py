"""Files with several named parts: sheets, variables or streams."""

from collections.abc import Sequence

from gestures.errors import RecordingError
from gestures.recordings.labels.from_names import naming_of
from gestures.recordings.read_options import ReadOptions
from gestures.recordings.table import Table


def choose_part(parts: Sequence[str], wanted: str, name: str, option: str = "--part") -> str:
    found = next((part for part in parts if part.casefold() == wanted.casefold()), None)
    if found is None:
        listing = ", ".join(map(repr, parts[:20])) or "it has none"
        raise RecordingError(f"{name} has no {wanted!r}. Give {option} one of its own: {listing}.")
    return found


def labelled_by_name(
    tables: dict[str, Table], kind: str, read_options: ReadOptions, *, known_only: bool = False
) -> dict[str, Table]:
    """Those whose names are gestures, if there are several. Each gets its label."""
    naming = naming_of(list(tables))
    if not naming.is_varied or (known_only and naming.known < 0.5):
        return {}
    found = {}
    for (title, table), label in zip(tables.items(), naming.labels, strict=True):
        if label:
            table.label, table.label_origin = label, f"the {kind} {title!r}"
            found[title] = table
    first = next(iter(found.values()))
    doubt = (
        f"Each {kind} of {first.name} is taken as the gesture that it is named after. "
        "--part reads one alone, and --label-column none reads no labels."
    )
    if read_options.wants_labels:
        (first.guesses if naming.known else first.warnings).append(doubt)
    return found
