"""A section's panels as one SVG picture."""

import io
import warnings
from datetime import timedelta

import matplotlib as mpl
from matplotlib import dates
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from game.report.charts import Panel, ReportSection, Series, Style
from game.report.progress import Progress

# Okabe and Ito's colours, with markers too, for colour-blind readers and grey printers.
_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#7f7f7f")
_MARKERS = "os^DvPX*"
_MOST_MARKED_POINTS = 90
_STYLE = {
    "font.size": 8,
    "font.family": "sans-serif",
    "svg.fonttype": "none",  # the browser draws the text, in any script
    "svg.hashsalt": "flexbeat",
    "text.parse_math": False,  # a gesture's name may have dollar signs
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": "#888888",
    "axes.titlelocation": "left",
    "axes.titleweight": "bold",
    "axes.titlesize": 8.5,
    "axes.axisbelow": True,
}


def section_svg(section: ReportSection, progress: Progress) -> bytes:
    with mpl.rc_context(_STYLE), warnings.catch_warnings():  # type: ignore[arg-type]
        warnings.filterwarnings("ignore", "Glyph .* missing")
        rows = max(-(-sum(bool(s.name) for s in panel.series) // 4) for panel in section.panels)
        width = 7.4 if len(section.panels) > 1 else 3.7  # a lone chart has its words beside it
        figure = Figure(figsize=(width, 1.45 + 0.2 * rows), layout="constrained")
        for number, panel in enumerate(section.panels, start=1):
            _draw_panel(
                figure.add_subplot(1, len(section.panels), number),
                panel,
                progress,
                max(2, len(section.panels)),
            )
        picture = io.BytesIO()
        figure.savefig(
            picture, format="svg", metadata=dict.fromkeys(("Date", "Creator", "Format", "Type"))
        )
    return picture.getvalue()


def _draw_panel(axes: Axes, panel: Panel, progress: Progress, across: int) -> None:
    is_marked = progress.simulated and across < 3
    axes.set_title(f"{panel.title} (simulated)" if is_marked else panel.title)
    drawn = [
        (_draw_series(axes, series, number, panel.days_a_point), series.name)
        for number, series in enumerate(panel.series)
        if series.points
    ]
    first, last = (dates.date2num(day) for day in (progress.first, progress.last))  # type: ignore[no-untyped-call]
    calibrated = dates.date2num(progress.recalibrations)  # type: ignore[no-untyped-call]
    if len(calibrated):
        axes.vlines(
            calibrated, 0, 1, "#555555", ":", lw=1.0, transform=axes.get_xaxis_transform(), zorder=0
        )
    axes.set_xlim(first - 0.7, last + 0.7)
    long = progress.last - progress.first > timedelta(days=300)
    most = 12 // across + (not long)
    locator = dates.AutoDateLocator(minticks=2, maxticks=most, interval_multiples=False)  # type: ignore[no-untyped-call]
    axes.xaxis.set_major_locator(locator)
    axes.xaxis.set_major_formatter(dates.DateFormatter("%b %Y" if long else "%d %b"))  # type: ignore[no-untyped-call]
    low, high = panel.scale
    axes.set_ylim(1.1 * low, 1.08 * high)
    axes.grid(axis="y", color="#e6e6e6")
    if named := [(artist, name) for artist, name in drawn if name]:
        axes.legend(
            *zip(*named, strict=True),
            loc="upper center",
            bbox_to_anchor=(0.5, -0.2),
            ncols=1 if across > 2 else 4 if len(named) > 6 or len(named) == 4 else 3,
            frameon=False,
            columnspacing=0.8,
            handlelength=1.3,
            handletextpad=0.4,
            fontsize=7.5,
        )


def _draw_series(axes: Axes, series: Series, number: int, days: int) -> object:
    xs = dates.date2num([day for day, _ in series.points])  # type: ignore[no-untyped-call]
    ys = [value for _, value in series.points]
    if series.style is Style.GOAL:
        return axes.hlines(ys, xs - 0.5, xs + days - 0.5, "#222222", lw=1.2)
    if series.style is Style.BARS and len(ys) > _MOST_MARKED_POINTS:
        return axes.vlines(xs + (days - 1) / 2, 0, ys, "#56a0d3", lw=1)
    if series.style is Style.BARS:
        return axes.bar(xs + (days - 1) / 2, ys, 0.8 * days, color="#56a0d3")
    colour, marker = _COLOURS[number % len(_COLOURS)], _MARKERS[number % len(_MARKERS)]
    every = -(-len(ys) // _MOST_MARKED_POINTS)
    return axes.plot(xs, ys, color=colour, marker=marker, markevery=every, ms=3.5, lw=1.1)[0]
