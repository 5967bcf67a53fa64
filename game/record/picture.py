"""A picture of recordings: their channels, labels and spectrum."""

import io
import warnings
from collections.abc import Sequence

import numpy as np
from matplotlib import colormaps, rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from game.record.overview import Overview, contents_of, overview_of, spectrum_of
from gestures.recordings.read import ReadResult
from gestures.recordings.recording import Recording
from gestures.vocabulary import REST

_POINTS = 2400
_MOST_CHANNELS, _MOST_LABELS, _MOST_JOINS = 32, 20, 60
_INK, _GREY = "#23405c", "#9aa3ab"


def picture_of(results: Sequence[ReadResult], title: str) -> bytes:
    """As PNG. The recordings have one rate, and the same channels."""
    recordings = [result.recording for result in results]
    overview, first = overview_of(recordings, _POINTS), recordings[0]
    labels = list(dict.fromkeys(label for _, _, label in overview.spans))
    shown = min(first.channels, _MOST_CHANNELS)
    heights = [max(2.4, min(8, 0.5 * shown)), 0.25 + 0.2 * min(len(labels), _MOST_LABELS), 2.2]
    # Users' words are text, not formulas, and a font may lack their letters.
    with rc_context({"text.parse_math": False, "font.size": 10}), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        figure = Figure((12, sum(heights) + 1.9), layout="constrained")
        signal, labelled, spectrum = figure.subplots(3, height_ratios=heights)

        figure.suptitle(f"{_short(title, 80)}\n{contents_of(recordings)}")
        columns = results[0].channel_columns
        is_named = len(set(columns)) == first.channels
        titles = [_short(columns[i], 24) if is_named else str(i + 1) for i in range(shown)]
        _draw_channels(signal, overview, titles, first)
        _draw_labels(labelled, signal, overview, labels)
        _draw_spectrum(spectrum, recordings)
        for axes in figure.axes:
            axes.spines[["top", "right"]].set_visible(False)
        figure.savefig(png := io.BytesIO(), dpi=110, metadata={"Software": "Flexbeat recording"})
    return png.getvalue()


def _draw_channels(axes: Axes, overview: Overview, titles: list[str], first: Recording) -> None:
    for i in range(len(titles)):
        low, high = (0.48 * each[:, i] - i for each in (overview.lows, overview.highs))
        axes.fill_between(overview.times, low, high, color=_INK, linewidth=0.5, zorder=2)
    if len(overview.joins) <= _MOST_JOINS:
        axes.vlines(overview.joins, 0.5 - len(titles), 0.5, _GREY, linestyles=":", linewidth=1)
    some = f", the first {len(titles)}" if len(titles) < first.channels else ""
    height = f"\N{PLUS-MINUS SIGN}{overview.scale:.3g} {first.unit or ''}".strip()
    axes.set_title(f"Channels{some} (each row is {height})", loc="left")
    axes.set_yticks(-np.arange(len(titles)), titles)
    axes.set(xlim=(0, overview.seconds), ylim=(0.5 - len(titles), 0.5))
    axes.tick_params(labelbottom=False)


def _draw_labels(axes: Axes, signal: Axes, overview: Overview, labels: list[str]) -> None:
    shown, thinnest = labels[:_MOST_LABELS], overview.seconds / 800
    colours = (
        colour for i, colour in enumerate(colormaps["tab10"](np.arange(30) % 10)) if i % 10 != 7
    )
    for row, label in enumerate(shown):
        bars = [(a, max(b - a, thinnest)) for a, b, each in overview.spans if each == label]
        colour = _GREY if label == REST else next(colours)
        axes.broken_barh(bars, (-row - 0.4, 0.8), color=colour, linewidth=0)
        if label != REST:
            bottom, top = signal.get_ylim()
            signal.broken_barh(bars, (bottom, top - bottom), color=colour, alpha=0.13, linewidth=0)
    some = f", the first {len(shown)} of {len(labels)}" if len(shown) < len(labels) else ""
    axes.set_title(f"Labels{some}" if labels else "No labels", loc="left")
    axes.set_yticks(-np.arange(len(shown)), [_short(label, 24) for label in shown])
    axes.set(xlim=(0, overview.seconds), ylim=(0.5 - max(1, len(shown)), 0.5), xlabel="Seconds")


def _draw_spectrum(axes: Axes, recordings: Sequence[Recording]) -> None:
    frequencies, power = spectrum_of(recordings)
    floor = max(float(power.max()) * 1e-9, 1e-60)
    decibels, mean = (10 * np.log10(each[1:] + floor) for each in (power, power.mean(axis=1)))
    axes.plot(frequencies[1:], decibels[:, :_MOST_CHANNELS], color=_GREY, linewidth=0.6)
    axes.plot(frequencies[1:], mean, color=_INK, linewidth=1.6)
    is_filtered = any("mains hum" in words for each in recordings for words in each.warnings)
    title = "Spectrum of each channel, and their mean" if power.shape[1] > 1 else "Spectrum"
    remark = " (mains hum has been filtered out)" if is_filtered else ""
    axes.set_title(title + remark, loc="left")
    axes.set(xlim=(0, recordings[0].rate / 2), xlabel="Hz", ylabel="Power, dB")
    axes.grid(alpha=0.25)


def _short(text: str, most: int) -> str:
    text = "".join(letter if letter.isprintable() else " " for letter in text)
    return (
        text
        if len(text) <= most
        else f"{text[: most // 2]}\N{HORIZONTAL ELLIPSIS}{text[1 - most // 2 :]}"
    )
