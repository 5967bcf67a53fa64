"""The figures as text: for the terminal, and as the tables of docs/benchmarks.md."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from benchmarks.cache import ROOT
from benchmarks.protocols import PROTOCOLS
from benchmarks.runner import Row

DOCUMENT = ROOT / "docs" / "benchmarks.md"
_DELAY_ALLOWANCE_MS = 100


def per_person(key: str, row: Row) -> str:
    names = list(dict.fromkeys(name for person in row.product for name in person))
    pipeline = row.best_pipeline("accuracy")
    lines = [[key, *names, *(["LibEMG accuracy"] if pipeline else [])]]
    for i, (person, figures) in enumerate(zip(row.people, row.product, strict=True)):
        peer = [row.peer[pipeline][i]["accuracy"]] if pipeline else []
        lines.append(
            [person, *(f"{x:.1f}" for x in [figures.get(n, float("nan")) for n in names] + peer)]
        )
    lines.append(["mean", *(f"{row.mean(name):.1f}" for name in names)])
    if pipeline:
        lines[-1].append(f"{row.peer_mean('accuracy'):.1f} ({pipeline})")
    widths = [max(len(line[i]) for line in lines[:-1]) for i in range(len(lines[0]))]
    return "\n".join("  ".join(map(str.ljust, line, widths)).rstrip() for line in lines) + "\n"


def markdown(rows: dict[str, Row]) -> dict[str, str]:
    """Name -> table, from a full run."""
    return {
        "recognition": _recognition(rows),
        "returning": _study(
            rows["returning"],
            {
                "asked": "People asked to recalibrate after the check, %",
                "ready": "Check, and recalibration where it was asked for",
                "no learning": "Check alone, for everyone",
                "learning": "Check, then learning from play",
                "wrong": "... with 30% wrong responses",
                "idle": "... from a player who does nothing",
            },
        ),
        "level": _study(
            rows["level"],
            {"hit": "Cues hit, %", "hit at rest": "The same cues over a resting arm, %"},
        ),
        "electrode": _electrode(rows["electrode"]),
        "head-start": table(
            ["Protocol", "Without", "With"],
            (
                [
                    PROTOCOLS[key].title,
                    f"{rows[alone].mean(key):.1f}",
                    f"{rows[key].mean('accuracy'):.1f}",
                ]
                for key, alone in (
                    ("short", "alone"),
                    ("one-cycle", "alone-one-cycle"),
                    ("next-unlabelled", "alone"),
                )
            ),
        ),
    }


def write_document(tables: dict[str, str], document: Path = DOCUMENT) -> None:
    text = document.read_text("utf-8")
    for name, lines in tables.items():
        before, start, after = text.partition(f"<!-- {name} -->\n")
        text = before + start + lines + after[after.index("<!-- end -->") :]
    document.write_text(text, "utf-8")


def _recognition(rows: dict[str, Row]) -> str:
    def line(title: str, row: Row, figure: str, target: float | None, digits: int = 1) -> list[str]:
        peer, ours = row.peer_mean(figure), row.mean(figure)
        missed = target is not None and (
            ours > target if figure in ("strays", "delay") else ours < target
        )
        return [
            title,
            "not run" if peer is None else f"{peer:.{digits}f}",
            f"**{ours:.{digits}f}**",
            f"{row.held_out_mean(figure):.{digits}f}",
            "" if target is None else f"{target:.0f}{' (missed)' if missed else ''}",
        ]

    lines = []
    for key, protocol in PROTOCOLS.items():
        row = rows[key]
        title = f"{protocol.title} ({protocol.dataset}, {len(row.people)} people)"
        lines.append(line(title, row, "accuracy", protocol.target))
        if key == "first":
            delay = row.peer_mean("delay")
            lines += [
                line("... cues caught, %", row, "caught", 96),
                line("... stray commands a minute", row, "strays", 1, 2),
                line("... delay, ms", row, "delay", delay and delay + _DELAY_ALLOWANCE_MS, 0),
            ]
        if key == "unknown":
            lines.append(line("... other movements that gave a command, %", row, "fired", None))
    return table(["Protocol", "LibEMG", "Flexbeat", "Held-out half", "Target"], lines)


def _study(row: Row, titles: dict[str, str]) -> str:
    return table(
        ["", "Everyone", "Held-out half"],
        (
            [title, f"{row.mean(k):.1f}", f"{row.held_out_mean(k):.1f}"]
            for k, title in titles.items()
        ),
    )


def _electrode(row: Row) -> str:
    electrodes = [str(number) for number in range(1, 9)]
    return table(
        ["Points lost with electrode", *electrodes],
        (
            [fault, *(f"{row.mean('sound') - row.mean(f'{fault} {n}'):.1f}" for n in electrodes)]
            for fault in ("flat", "saturated")
        ),
    )


def table(header: Sequence[str], lines: Iterable[Sequence[str]]) -> str:
    rule = ["---", *["---:"] * (len(header) - 1)]
    return "".join(f"| {' | '.join(line)} |\n" for line in [header, rule, *lines])
