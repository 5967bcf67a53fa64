"""Markdown tables, and putting them between the markers of a page."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from benchmarks.cache import ROOT

DOCUMENT = ROOT / "benchmarks" / "README.md"
# Marks a row whose test figures had been seen before one of its settings was fixed.
SEEN = "‡"
FIGURE_NAMES = {
    "hit": "Moves hit, %",
    "extra": "Extra commands per 100 moves",
    "delay": "Delay, ms",
    "unwanted": "Commands a minute",
    "accuracy": "Balanced accuracy, %",
    "caught": "Cues caught, %",
    "strays": "Stray commands a minute",
    "felt": "Calibration cues felt, %",
    "envelope": "Envelopes told rightly, %",
    "raw": "Raw signal told rightly, %",
}


def write_document(tables: dict[str, str], document: Path = DOCUMENT) -> None:
    text = document.read_text("utf-8")
    for name, lines in tables.items():
        before, start, after = text.partition(f"<!-- {name} -->\n")
        text = before + start + lines + after[after.index("<!-- end -->") :]
    document.write_text(text, "utf-8")


def table(header: Sequence[str], lines: Iterable[Sequence[str]]) -> str:
    rule = ["---", *["---:"] * (len(header) - 1)]
    return "".join(f"| {' | '.join(line)} |\n" for line in [header, rule, *lines])
