"""The therapist's page and table, as files."""

import base64
import csv
import html
import io
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import jinja2

from calibration.profiles.adherence import impossible_days
from calibration.profiles.casebook import Aim, Note, OutsideScore
from calibration.profiles.fields import SETTINGS_OF_PLAN, is_of_plan, label, words
from calibration.profiles.plays import Play, Tally, key_success
from calibration.profiles.records import Profile
from calibration.profiles.store import Store
from game.report.charts import sections
from game.report.figures import section_svg
from game.report.notes import score_words
from game.report.progress import Progress, mean_difficulty, period_start, total
from game.report.summary import Summary, check_ins
from game.session.measures import MeasureGroup
from game.session.mix import Part, portions
from game.system.assets import ASSETS
from gestures.errors import FlexbeatError
from gestures.io.files import require_replaceable, write_atomically
from gestures.recordings.keys import ROWS, name_of
from gestures.vocabulary import REST, day_words, title

_LISTED_PLAYS = 10
_FIRST_COLUMNS = ("player", "finished", "in_dose", "calibrated_that_day")
_PLAY_COLUMNS = (
    "activity",
    "level",
    "title",
    "source",
    "completed",
    "seconds",
    "repetitions",
    "notes",
    "hits",
    "strays",
    "score",
    "stars",
    "difficulty",
)
# Spreadsheets rely on this order. The measures of any other game come after these.
_MEASURE_COLUMNS = (
    "tempo",
    "window",
    "notes_wait",
    "steering_gestures",
    "reaction_time",
    "lateness",
    "device_delay",
    "hold_waver",
    "co_contraction",
    "extra_moves",
    "words_a_minute",
    "typing_accuracy",
    "completion_rate",
    "selection_time",
    "completion_time",
    "throughput",
    "path_efficiency",
    "overshoots",
)
_TALLY_COLUMNS = ("repetitions", "notes", "hits")
_PARTNER_COLUMNS = ("partner_notes", "partner_hits")
_OPENING_LETTERS = 100_000


def write_html(
    store: Store,
    profile: Profile,
    file: Path,
    groups: Sequence[MeasureGroup],
    days: int | None = None,
    *,
    simulated: bool = False,
    mix: Sequence[Part] = (),
) -> None:
    """With `simulated`, the figures are the simulator's, and the page says so throughout.

    `mix` has the games to list.
    """
    history, now = store.history(profile), store.now()
    progress = Progress.read(history, now.date(), days, simulated=simulated)
    plays, wrong = _plays(store, profile, days), progress.wrong_days
    plan = history.plan()
    _require_own_page(file, profile, store.identity(profile))
    figures = [
        (section, base64.b64encode(section_svg(section, progress)).decode())
        for section in (each.recorded() for each in sections(progress, groups))
        if section.panels and progress.plays
    ]
    environment = jinja2.Environment(autoescape=True, undefined=jinja2.StrictUndefined)
    page = environment.from_string((ASSETS / "report.html").read_text("utf-8")).render(
        profile=profile,
        now=now,
        progress=progress,
        summary=Summary.read(history, progress, groups, now.date()),
        aims=history.casebook.of(Aim),
        notes=history.casebook.of(Note),
        scores=history.casebook.of(OutsideScore),
        pains=[each for each in check_ins(history, progress) if each.pain],
        day=day_words,
        score=score_words,
        repetitions=sum(dose.repetitions for dose in progress.doses.values()),
        minutes=sum(dose.seconds for dose in progress.doses.values()) / 60,
        plan=plan,
        chosen={
            label(name): words(name, value)
            for name in ("motion_test_days", "target_test_days", *SETTINGS_OF_PLAN)
            if (value := getattr(plan, name)) is not None
        },
        has_plan=any(is_of_plan(edit.field) for edit in history.edits()),
        conflicts=history.conflicts(),
        identity=store.identity(profile),
        wrongly_dated=sum(len(history.between(day, day, simulated=simulated)) for day in wrong),
        shares={title(name): share for name, share in plan.shares_of(profile.gestures).items()},
        gestures=[_gesture_row(progress, name) for name in progress.gestures()],
        games=_game_rows(progress, mix),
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
    plays, identity = _plays(store, profile, days), store.identity(profile)
    require_own_table(file, profile, identity)
    history = store.history(profile)
    wrong = impossible_days(history.days(simulated=False), history.first_day(), store.now().date())
    gestures = list(dict.fromkeys(name for play in plays for name in play.gestures))
    calibrated = set(history.recalibrations(simulated=False))
    named = (m.name for group in groups for panel in group.panels.values() for m in panel)
    measures = list(dict.fromkeys([*_MEASURE_COLUMNS, *named, *_PARTNER_COLUMNS]))
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(
        [
            *_FIRST_COLUMNS,
            *_PLAY_COLUMNS,
            *measures,
            *(f"{column}: {name}" for name in gestures for column in _TALLY_COLUMNS),
            "beyond_plan",
            "wrong_date",
            "player_id",
        ]
    )
    for play in plays:
        is_misdated = not play.mark and play.finished.date() in wrong
        cells = [
            profile.name,
            play.finished.isoformat(timespec="seconds"),
            not play.mark and not is_misdated and play.repetitions > 0,
            not play.mark and play.finished.date() in calibrated,
            *(getattr(play, column) for column in _PLAY_COLUMNS),
            *(play.measures.get(column) for column in measures),
            *(
                getattr(play.gestures.get(g), column, None)
                for g in gestures
                for column in _TALLY_COLUMNS
            ),
            play.is_beyond_plan,
            is_misdated,
            identity,
        ]
        writer.writerow(map(_cell, cells))
    write_atomically(file, text.getvalue().encode("utf-8-sig"))  # Excel needs the mark


def _require_own_page(file: Path, profile: Profile, identity: str) -> None:
    require_replaceable(file, "report", b"<title>Flexbeat report")
    if text := _opening(file):
        name = re.search(r"<title>Flexbeat report.*?: (.*)</title>", text)
        whose = re.search(r'<meta name="player" content="(.*)">', text)
        found, own = (whose, identity) if whose else (name, profile.name)
        if not found or html.unescape(found[1]) != own:
            raise _anothers(file)


def require_own_table(file: Path, profile: Profile, identity: str) -> None:
    require_replaceable(file, "report", *(column.encode() for column in _FIRST_COLUMNS))
    if row := next(csv.DictReader(_opening(file).splitlines()), None):
        column, own = ("player_id", identity) if "player_id" in row else ("player", profile.name)
        if row.get(column) != _cell(own):
            raise _anothers(file)


def _opening(file: Path) -> str:
    if not file.exists():
        return ""
    with file.open(encoding="utf-8-sig", errors="replace") as text:
        return text.read(_OPENING_LETTERS)


def _anothers(file: Path) -> FlexbeatError:
    return FlexbeatError(
        f"{file} is another player's report, which would be lost. Choose another name."
    )


def _plays(store: Store, profile: Profile, days: int | None) -> list[Play]:
    """From every source, oldest first."""
    first = period_start(store.now().date(), days)
    return [play for play in store.history(profile).plays()[::-1] if play.finished.date() >= first]


def _game_rows(progress: Progress, mix: Sequence[Part]) -> list[dict[str, Any]]:
    """Of those that are in the plan, that a therapist left out, or that were played."""
    played = {part.id: progress.of(part.id) for part in mix}
    seconds = {game: sum(play.seconds for play in plays) for game, plays in played.items()}
    return [
        {
            "id": part.id,
            "title": part.title,
            "planned": portions(mix).get(part.id, 0.0),
            "is_chosen": part.chosen is not None,
            "played": seconds[part.id] / max(1.0, sum(seconds.values())),
            "minutes": seconds[part.id] / 60,
            **{name: sum(getattr(p, name) for p in played[part.id]) for name in _TALLY_COLUMNS},
            "difficulty": next((p.difficulty for p in reversed(progress.to_songs(part.id))), None),
        }
        for part in mix
        if part.share or part.chosen is not None or played[part.id]
    ]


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
