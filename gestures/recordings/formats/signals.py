"""A table from a file that lists its signals, each with its own name, unit and rate."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from numpy.typing import NDArray

from gestures.recordings import names
from gestures.recordings.table import Table, table_of_arrays
from gestures.vocabulary import join_words


class Signal(NamedTuple):
    """`kind` is what the file says of its sensor."""

    title: str
    unit: str
    kind: str
    rate: float
    values: NDArray[Any]


def table_of_signals(signals: Sequence[Signal], name: str, wanted: str | None) -> Table:
    """Of several rates, that of the quickest muscle, or of the signals that `wanted` names."""
    titles = [signal.title or f"ch{i + 1}" for i, signal in enumerate(signals)]
    units = [names.known_unit(signal.unit) for signal in signals]
    muscles = names.muscles_among(titles, units, [signal.kind for signal in signals])
    asked = [each.strip() for each in (wanted or "").casefold().split(",")]
    named = [i for i, title in enumerate(titles) if title.casefold() in asked]
    rate = max(signals[i].rate for i in named or muscles or range(len(signals)))
    kept = [i for i, signal in enumerate(signals) if signal.rate == rate]
    table = table_of_arrays([titles[i] for i in kept], [signals[i].values for i in kept], name)
    table.stated.rate = rate or None
    table.stated.units = {n: unit for n, i in enumerate(kept) if (unit := units[i])}
    table.stated.channels = [n for n, i in enumerate(kept) if i in muscles] or None
    if not wanted and (slower := [titles[i] for i in muscles if i not in kept]):
        table.warn_of_other_rate(join_words(slower[:8]))
    return table
