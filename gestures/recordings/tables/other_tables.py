"""Tables of numbers that are no recording, such as an index of files or a list of events."""

import re
from collections import Counter
from itertools import pairwise

from gestures.errors import NoRecordingError, RecordingError
from gestures.recordings.tables import names
from gestures.recordings.tables.survey import Survey

_EVENT_TIMES = ({"onset", "duration"}, {"onset", "offset"}, {"start", "end"}, {"start", "stop"})
_OF_SENSORS = re.compile(
    r"(ch|channel|sensor|electrode|muscle|device|myo|band|armband|arm|hand|side)( ?(id|name|no))?"
)
_WIDE = 32


def require_recording(survey: Survey) -> None:
    if cause := _other_kind(survey):
        raise NoRecordingError(f"{survey.name} {cause}")
    for i in survey.all:
        cells = survey.table.first.texts(i) if _OF_SENSORS.fullmatch(survey.names[i]) else []
        changes = sum(before != after for before, after in pairwise(cells))
        if len(cells) > 20 and changes > 0.3 * len(cells) and _are_names(cells):
            raise RecordingError(
                f"{survey.name}: its rows take turns among {len(set(cells))} sensors, as "
                f"{survey.listing([i])} shows. Save it with one row a moment, and a column for "
                "each channel."
            )


def _are_names(cells: list[str]) -> bool:
    """A column called `sensor` may as well hold its signal. Names come equally often."""
    counts = Counter(cells).values()
    return len(counts) <= min(64, len(cells) / 10) and min(counts) > 0.5 * max(counts)


def _other_kind(survey: Survey) -> str | None:
    table, rows = survey.table, len(survey.values)
    if table.stated.device or table.stated.channels or table.stated.as_written:
        return None
    if len(names.features_in(survey.names)) >= 3 and not any("raw" in n for n in survey.names):
        return (
            "holds features, such as MAV and RMS, and not the signal that they came from. "
            "Use the raw recording, or name columns with --channels."
        )
    numeric = [i for i in survey.all if not survey.is_text(i)]
    families = (names.family_and_number(survey.names[i]) for i in numeric)
    if any(
        names.is_emg(f) or (f and n is not None and names.is_electrode_family(f))
        for f, n in families
    ):
        return None
    words = {word for name in survey.names for word in name.split()}
    if "loss" in words and words & {"epoch", "accuracy", "val"}:
        return "is the log of a training, not a recording. Name a file of samples, one a row."
    kinds = [names.is_time(name) or names.label_rank(name) is not None for name in survey.names]
    if any(pair <= words for pair in _EVENT_TIMES) or all(kinds):
        return "is a list of events, not a recording. Name the file of the signal beside it."
    texts = [i for i in survey.all if survey.is_text(i) and i not in survey.clocks]
    texts = [i for i in texts if not survey.is_filler(i) and not names.is_time(survey.names[i])]
    for i in texts:
        cells = [cell for cell in table.first.texts(i) if cell]
        is_listing = (
            len(set(cells)) > max(1, 0.8 * rows) and names.label_rank(survey.names[i]) is None
        )
        if is_listing and (len(numeric) < 8 or "file" in survey.names[i] or rows < 20):
            return (
                "is an index or a list of settings, not a recording: each row is about something "
                f"else, as {survey.listing([i])} shows. Name a file of samples, one a row."
            )
    if rows < min(table.rows_above, 50) - 1 or (
        not survey.is_named and len(texts) > max(2, len(numeric))
    ):
        return "is mostly text, such as a recording's header, with no table of samples beneath it."
    if not survey.is_named and len(numeric) > max(_WIDE, 2 * rows):
        return (
            f"has {rows} rows of {len(numeric)} numbers, so each row seems to be a channel. "
            "Save it with one row a sample, or name columns with --channels."
        )
    return None
