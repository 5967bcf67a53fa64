"""The therapist's page and table, as files."""

import base64
import csv
import io
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import jinja2

from calibration.profiles.plays import Play, Tally, key_success
from calibration.profiles.records import Profile
from calibration.profiles.store import Store
from game.report.charts import sections
from game.report.figures import section_svg
from game.report.progress import Progress, mean_difficulty, period_start, total
from game.session.measures import MeasureGroup
from game.system.assets import ASSETS
from gestures.io.writing import write_atomically
from gestures.recordings.keys import ROWS, name_of
from gestures.vocabulary import REST, title

_LISTED_PLAYS = 20
_FIRST_COLUMNS = ("player", "finished", "in_dose", "calibrated_that_day")
_PLAY_COLUMNS = (
    *("activity", "level", "title", "source", "completed", "seconds", "repetitions", "notes"),
    *("hits", "strays", "score", "stars", "difficulty"),
)
# Spreadsheets rely on this order. The measures of any other game come after these.
_MEASURE_COLUMNS = (
    *("tempo", "window", "notes_wait", "steering_gestures", "reaction_time", "lateness"),
    *("device_delay", "hold_waver", "co_contraction", "extra_moves", "words_a_minute"),
    *("typing_accuracy", "completion_rate", "selection_time", "completion_time", "throughput"),
    *("path_efficiency", "overshoots"),
)
_TALLY_COLUMNS = ("repetitions", "notes", "hits")
# What tells an earlier report, which a new one may replace, from any other file.
TABLE_MARKS = tuple(column.encode() for column in _FIRST_COLUMNS)
PAGE_MARKS = (b"<title>Flexbeat report",)


def write_html(
    store: Store,
    profile: Profile,
    file: Path,
    groups: Sequence[MeasureGroup],
    days: int | None = None,
    *,
    simulated: bool = False,
) -> None:
    """With `simulated`, the figures are the simulator's, and the page says so throughout."""
    history, now = store.history(profile), store.now()
    progress = Progress.read(history, now.date(), days, simulated=simulated)
    plays = _plays(store, profile, days)
    plan = history.plan()
    figures = [
        (
            section,
            None
            if all(panel.is_empty for panel in section.panels)
            else base64.b64encode(section_svg(section, progress)).decode(),
        )
        for section in sections(progress, groups)
    ]
    environment = jinja2.Environment(autoescape=True, undefined=jinja2.StrictUndefined)
    page = environment.from_string((ASSETS / "report.html").read_text("utf-8")).render(
        profile=profile,
        now=now,
        progress=progress,
        repetitions=sum(dose.repetitions for dose in progress.doses.values()),
        minutes=sum(dose.seconds for dose in progress.doses.values()) / 60,
        adherence=progress.adherence(),
        plan=plan,
        has_plan=bool(progress.plans.changes),
        shares={title(name): share for name, share in plan.shares_of(profile.gestures).items()},
        gestures=[_gesture_row(progress, name) for name in progress.gestures()],
        figures=figures,
        key_rows=[[name_of(key) for key in row] for row in (*ROWS, " ")],
        key_success=key_success(progress.plays),
        left_out=sum(play.source != "sim" if simulated else bool(play.mark) for play in plays),
        plays=plays[::-1][:_LISTED_PLAYS],
        play_count=len(plays),
    )
    write_atomically(file, page.encode())


def write_csv(
    store: Store,
    profile: Profile,
    file: Path,
    groups: Sequence[MeasureGroup],
    days: int | None = None,
) -> None:
    """One row a play, from every source. Measures are in seconds, or shares from 0 to 1."""
    plays = _plays(store, profile, days)
    gestures = list(dict.fromkeys(name for play in plays for name in play.gestures))
    calibrated = set(store.history(profile).recalibrations(simulated=False))
    named = (m.name for group in groups for panel in group.panels.values() for m in panel)
    measures = list(dict.fromkeys([*_MEASURE_COLUMNS, *named]))
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(
        [
            *_FIRST_COLUMNS,
            *(*_PLAY_COLUMNS, *measures),
            *(f"{column}: {name}" for name in gestures for column in _TALLY_COLUMNS),
        ]
    )
    for play in plays:
        cells = [
            profile.name,
            play.finished.isoformat(timespec="seconds"),
            not play.mark and play.repetitions > 0,
            not play.mark and play.finished.date() in calibrated,
            *(getattr(play, column) for column in _PLAY_COLUMNS),
            *(play.measures.get(column) for column in measures),
            *(
                getattr(play.gestures.get(g), column, None)
                for g in gestures
                for column in _TALLY_COLUMNS
            ),
        ]
        writer.writerow(map(_cell, cells))
    write_atomically(file, text.getvalue().encode("utf-8-sig"))  # Excel needs the mark


def _plays(store: Store, profile: Profile, days: int | None) -> list[Play]:
    """From every source, oldest first."""
    first = period_start(store.now().date(), days)
    return [play for play in store.history(profile).plays()[::-1] if play.finished.date() >= first]


def _gesture_row(progress: Progress, name: str) -> dict[str, Any]:
    songs = progress.songs()
    return {
        "title": title(name),
        "repetitions": None if name == REST else total(progress.plays, name).repetitions,
        "songs": total(songs, name),
        "waiting": total(progress.songs(waiting=True), name),
        "difficulty": mean_difficulty((p, p.gestures.get(name, Tally()).notes) for p in songs),
    }


def _cell(value: object) -> object:
    """A spreadsheet runs text that starts like a formula, unless an apostrophe comes first."""
    if isinstance(value, bool):
        return int(value)
    is_formula = isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@"))
    return f"'{value}" if is_formula else value
