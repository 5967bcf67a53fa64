"""The columns of a table with no names, told apart by what they hold."""

import numpy as np

from gestures.recordings import content
from gestures.recordings.tables.survey import Survey


def by_content(
    survey: Survey, label: int | None, *, seeks_label: bool
) -> tuple[list[int], int | None]:
    """The channels and the label column, which is `label` unless it `seeks_label`."""
    free = [i for i in survey.all if i != label and i not in survey.clocks]
    free = [i for i in free if not survey.is_filler(i)]
    counters = [i for i in free if content.is_counter(survey.values[:, i])]
    if counters and len(counters) < len(free):
        free = [i for i in free if i not in counters]
        survey.table.guesses.append(
            f"As it only counts, {survey.listing(counters)} is left out. --channels settles it."
        )
    if bounds := _plot_bounds(survey, free):
        free = [i for i in free if i not in bounds]
        survey.table.guesses.append(
            f"As they only fix a plot's range, {survey.listing(bounds)} are left out. "
            "--channels settles it."
        )
    if seeks_label and len(free) > 1:
        label = next((i for i in (free[-1], free[0]) if _is_label(survey, i, len(free))), None)
        if label is not None and not survey.is_text(label):
            survey.table.guesses.append(
                f"As it seldom changes, {survey.listing([label])} is taken as the labels. "
                "--label-column settles it."
            )
    channels = [i for i in free if i != label]
    if not channels:
        raise survey.unclear("it has no header, and its channels are unclear")
    whole = len(channels) // content.ARMBAND * content.ARMBAND
    roughness = content.roughness(survey.values[:, channels])
    if 0 < whole < len(channels) and (roughness[whole:] < roughness[:whole].min() / 3).all():
        survey.table.warnings.append(
            f"{survey.name} has no header. Too smooth for EMG, and left out: "
            f"{survey.listing(channels[whole:])}. --channels settles it."
        )
        channels = channels[:whole]
    elif survey.clocks and 0 < whole < len(channels):
        raise survey.unclear("it has no header, and its channels are unclear")
    return channels, label


def _plot_bounds(survey: Survey, columns: list[int]) -> list[int]:
    """Sketches print two constants, to keep the Arduino's plotter from zooming."""
    values = survey.values[:, columns]
    fixed = (values == values[-1]).mean(axis=0) > 0.99
    if fixed.sum() != 2 or not 2 < len(columns) < content.ARMBAND or len(values) < 30:
        return []
    low, high = np.sort(values[-1, fixed])
    is_within = (values[-1, ~fixed] >= low) & (values[-1, ~fixed] <= high)
    return np.compress(fixed, columns).tolist() if low < high and is_within.all() else []


def _is_label(survey: Survey, column: int, count: int) -> bool:
    changes = content.label_changes(survey.values[:, column])
    if survey.is_text(column) or changes is None:
        return survey.is_text(column)
    # A column that barely changes could be a dead electrode.
    return count % content.ARMBAND == 1 or (changes > 0 and count % content.ARMBAND != 0)
