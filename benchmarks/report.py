"""The recognition figures as text: for the terminal, and as the tables of the pages."""

from collections.abc import Iterable, Iterator

import numpy as np

from benchmarks.catalogue import PROTOCOLS
from benchmarks.changing_arms import REAL_PROTOCOLS, STAGED_PROTOCOLS, STEADY_PROTOCOLS
from benchmarks.keeping_up import KEPT_UP
from benchmarks.protocols import EVERYDAY_PROTOCOLS, HOLD_PROTOCOLS, QUICK_PROTOCOLS
from benchmarks.real_arms import CONDITIONS, tap_levels
from benchmarks.runner import Row
from benchmarks.scoring import Figures
from benchmarks.tables import FIGURE_NAMES, SEEN, table
from game.activities.rhythm.levels import load_level

Rows = dict[str, Row]

_HEADER = ["", "LibEMG, held out", "Flexbeat, held out", "LibEMG, all", "Flexbeat, all"]
_FIGURE_TITLES = {
    "extra": "... extra commands per 100 moves",
    "prompt": "... within 250 ms, %",
    "caught": "... cues caught, %",
    "strays": "... stray commands a minute",
    "delay": "... delay, ms",
    "stuck": "... time in a gesture, %",
}
_DIGITS = {"delay": 0, "strays": 2}
# In these Flexbeat adapts to the new wearing, and LibEMG has no way to.
_PEER_IS_FROZEN = ("next-unlabelled", "turned-one", "turned-unlabelled")
_HEADLINE = {
    "quick": ("Quick moves", ("hit", "extra", "delay")),
    "runs": ("Runs of moves 1.1 s apart", ("hit", "extra", "delay")),
    "tone-rises": ("Moves under rising tone (staged)", ("hit", "extra")),
    "two-sensors-tone": ("Two sensors under tone (staged)", ("hit", "extra")),
    "tone-alone": ("Tone alone (staged)", ("unwanted",)),
    "harder": ("Trying harder than in calibration (staged)", ("hit", "extra")),
    "first": ("Held gestures", ("accuracy", "caught", "strays")),
    "effort-20": ("Held at 20% of full strength", ("accuracy",)),
    "next-labelled": ("Next visit, both recalibrated", ("accuracy",)),
    "next-frozen": ("Next visit, neither adapted", ("accuracy",)),
    "next-unlabelled": ("Next visit, no labels", ("accuracy",)),
    "turned-one": ("Band turned, one gesture shown", ("accuracy",)),
}
# The README's share of the headline.
BRIEF = ("quick", "first", "next-labelled")


def per_person(key: str, row: Row) -> str:
    names = list(dict.fromkeys(name for person in row.product for name in person))
    lines = [[key, *names]]
    for person, figures in zip(row.people, row.product, strict=True):
        lines.append([person, *(f"{figures.get(name, np.nan):.1f}" for name in names)])
    lines.append(["mean", *(f"{row.mean(name):.1f}" for name in names)])
    if row.peer:
        lines.append(["LibEMG", *(f"{row.peer_mean(name):.1f}" for name in names)])
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    return "\n".join("  ".join(map(str.ljust, line, widths)).rstrip() for line in lines) + "\n"


def headline(rows: Rows, keys: Iterable[str] = tuple(_HEADLINE)) -> str:
    """Only the people who were held out."""
    lines = []
    for key in keys:
        title, figures = _HEADLINE[key]
        row = rows[key].held_out
        lines += [
            [_marked(title, key), FIGURE_NAMES[figure], str(len(row.people)), *_pair(row, figure)]
            for figure in figures
        ]
    return table(["Test", "Figure", "People", "LibEMG", "Flexbeat"], lines)


def manual_tables(rows: Rows, simulated: Figures) -> dict[str, str]:
    """Name -> table, from a full run."""
    unknown = _line("... other movements that gave a command, %", rows["unknown"], "fired")
    return {
        "moves": table(_HEADER, _protocols(rows, QUICK_PROTOCOLS, ": moves hit, %")),
        "holds": table(_HEADER, [*_protocols(rows, HOLD_PROTOCOLS), unknown]),
        "staged": table(_HEADER, _protocols(rows, STAGED_PROTOCOLS, ": moves hit, %")),
        "steady": table(_HEADER, _protocols(rows, STEADY_PROTOCOLS)),
        "real": table(_HEADER, _protocols(rows, REAL_PROTOCOLS)),
        "keeping-up": _keeping_up(rows),
        "tense-arms": _study(
            rows["tense-arms"],
            {
                "band playing": "Eight channels: taps hit, %",
                "band alone": "... by the tone alone, %",
                "two playing": "Two sensors: taps hit, %",
                "two alone": "... by the tone alone, %",
            },
        ),
        **control_tables(rows),
        "real-arms": _real_arms(rows["real-arms"], simulated),
        "not-playing": _study(
            rows["real-arms"],
            {
                f"{player} {figure}": f"{who}: {what}"
                for player, who in (
                    ("resting", "A resting arm"),
                    ("holding", "One gesture, held throughout"),
                    ("flailing", "Flailing"),
                )
                for figure, what in (("hit", "taps hit, %"), ("score", "score, %"))
            },
        ),
        "level": _study(
            rows["real-arms"],
            {"run hit": "Runs: moves hit, %", "run extra": "... stray moves per 100 notes"},
            (
                rows["level"],
                {"hit": "Holds: cues hit, %", "hit at rest": "... by a resting arm, %"},
            ),
        ),
        "returning": _study(
            rows["returning"],
            {
                "asked": "People asked to recalibrate after the check, %",
                "asked if tense": "... if their arm is tense in it (staged), %",
                "ready": "Check, and recalibration where it was asked for",
                "no learning": "Check alone, for everyone",
                "learning": "Check, then learning from play",
                "wrong": "... with 30% wrong responses",
                "idle": "... from a player who does nothing",
            },
        ),
        "electrode": _electrode(rows["electrode"]),
        "head-start": _head_start(rows),
    }


def _protocols(rows: Rows, keys: Iterable[str], unit: str = "") -> Iterator[list[str]]:
    for key in keys:
        protocol = PROTOCOLS[key]
        for figure in protocol.figures:
            title = _FIGURE_TITLES.get(figure, _marked(protocol.title, key) + unit)
            yield _line(title, rows[key], figure)


def control_tables(rows: Rows) -> dict[str, str]:
    moves = {
        "adapted unwanted": "Daily life taught with `adapt`: unwanted commands a minute",
        "adapted hit": "... quick moves that press their key, %",
        "mixed": "Untaught moves among taught ones that give a command, %",
        **{
            key: f"{protocol.title}: moves that press their key, %"
            for key, protocol in QUICK_PROTOCOLS.items()
            if key != "quick"
        },
        "tone-rises": "Tone rises (staged): moves that press their key, %",
        "unwanted": "Tone alone (staged): unwanted commands a minute",
        "stuck": "... time for which a key is down, %",
    }
    for figure in ("adapted unwanted", "adapted hit", "runs", "tone-rises", "unwanted", "stuck"):
        moves[figure] += f" {SEEN}"
    holds = {"caught": "Held gestures: cues caught, %"}
    holds |= {figure: _FIGURE_TITLES[figure] for figure in ("strays", "delay")}
    slip = {
        "followed": "People whose band was followed, %",
        "told": "... or who were told of it, %",
        "right": "Holds that pressed the right key, %",
        "frozen": "... if the band is not followed, %",
    }
    return {
        "everyday": table(_HEADER, _protocols(rows, EVERYDAY_PROTOCOLS)),
        "control": _study(
            rows["control-moves"],
            moves,
            (rows["control-holds"], holds),
            (rows["control-stroke"], {"caught": "Stroke survivors: cues caught, %"}),
        ),
        "slip": _study(rows["slip"], slip),
    }


def _line(title: str, row: Row, figure: str) -> list[str]:
    if not row.held_out.people:
        return [title, "nobody", "nobody", *_pair(row, figure)]
    peer, ours_held_out = _pair(row.held_out, figure)
    return [title, peer, f"**{ours_held_out}**", *_pair(row, figure)]


def _pair(row: Row, figure: str) -> list[str]:
    peer, digits = row.peer_mean(figure), _DIGITS.get(figure, 1)
    return ["not run" if peer is None else f"{peer:.{digits}f}", f"{row.mean(figure):.{digits}f}"]


def _marked(title: str, key: str) -> str:
    return f"{title} †" if key in _PEER_IS_FROZEN else title


def _real_arms(row: Row, simulated: Figures) -> str:
    players = {"Held out": row.held_out.mean, "All": row.mean, "Simulator": simulated.__getitem__}
    levels = {f"{level}. {load_level(level).title}": [level] for level in tap_levels()}
    lines = []
    for title, own in (levels | {"Mean": tap_levels()}).items():
        for who, mean in players.items():
            hits = (np.mean([mean(f"{level} {each}") for level in own]) for each in CONDITIONS)
            lines.append([title, who, *(f"{hit:.1f}" for hit in hits)])
    conditions = ["Difficulty 10, exact", "Difficulty 10, jitter", "Difficulty 5, jitter"]
    return table(["Taps hit, %", "People", *conditions], lines)


def _study(row: Row, titles: dict[str, str], *more: tuple[Row, dict[str, str]]) -> str:
    return table(
        ["", "Held out", "All"],
        (
            [
                title,
                *(f"{r.mean(figure):.1f}" if r.people else "nobody" for r in (each.held_out, each)),
            ]
            for each, own in ((row, titles), *more)
            for figure, title in own.items()
        ),
    )


def _keeping_up(rows: Rows) -> str:
    lines = []
    for key, (title, _) in KEPT_UP.items():
        everyone = rows[f"notes-{key}"]
        lines += [
            [title, who, *(f"{row.mean(name):.1f}" for name in ("without", "with", "wrong"))]
            for who, row in (("Held out", everyone.held_out), ("All", everyone))
            if row.people
        ]
    return table(["", "People", "Without notes", "With notes", "With 30% wrong notes"], lines)


def _electrode(row: Row) -> str:
    electrodes = [str(number) for number in range(1, 9)]
    return table(
        ["Points lost with electrode", *electrodes],
        (
            [fault, *(f"{row.mean('sound') - row.mean(f'{fault} {n}'):.1f}" for n in electrodes)]
            for fault in ("flat", "saturated")
        ),
    )


def _head_start(rows: Rows) -> str:
    alone = {"short": "alone", "one-cycle": "alone-one-cycle", "next-unlabelled": "alone"}
    return table(
        ["Protocol", "Without", "With"],
        (
            [PROTOCOLS[k].title, f"{rows[study].mean(k):.1f}", f"{rows[k].mean('accuracy'):.1f}"]
            for k, study in alone.items()
        ),
    )
