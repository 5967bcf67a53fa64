"""What a play measured, and the plan that was in force."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

from game.session.measures import MeasureGroup
from game.study.columns import SHARE, Column, Type
from game.study.participant import Row

TEXT, INTEGER, NUMBER, FLAG = Type.TEXT, Type.INTEGER, Type.NUMBER, Type.FLAG

# The measures that no chart defines. Any other key of `Play.measures` stays out of a study.
_UNCHARTED = {
    "best_streak": ("notes", "The most hits in a row."),
    "lost_signal": ("s", "For how long play ran on with no signal. It is no part of seconds."),
    "perfect": ("notes", "In a song, the hits that were closest to the beat."),
    "tempo": ("beats a minute", "The song's tempo as it was played."),
    "window": ("s", "How late a note of the song could be hit."),
    "long_notes": ("notes", "The song's holds."),
    "long_hits": ("notes", "The holds that were kept."),
    "responses": ("notes", "The notes from which lateness was measured."),
    "notes_wait": ("", "1 if the song's notes waited for the player."),
    "partner_notes": ("notes", "The notes of a partner at the keyboard. They are no dose."),
    "partner_hits": ("notes", "The partner's hits."),
    "time_to_goal": ("s", "In Let Go, how long relaxing to the goal took; the median."),
    "switches_asked": ("switches", "In the hand game, the switches of mode that jobs asked for."),
    "stroke_seconds": ("s", "In Race, the time from one move to the next; the median."),
    "losses": ("rounds", "In a duel, the rounds that were neither won nor tied."),
    "steering_gestures": ("gestures", "How many steered in the Target Test. One is easier."),
}
_GOAL = {
    "unit": (TEXT, "", "What the goal counts: repetitions or minutes."),
    "amount": (INTEGER, "repetitions or minutes", "The goal for a day."),
    "days_a_week": (INTEGER, "days", "On how many days of a week it is asked for."),
}
_PLAN = {
    "keeps_days_off": (FLAG, "", "Play on further days of a week earns nothing."),
    "rest_every_minutes": (INTEGER, "min", "Play between rests. Empty if none are planned."),
    "rest_seconds": (INTEGER, "s", "The length of a rest."),
    "hold_seconds": (NUMBER, "s", "The length of holds. Empty if they are as the song has them."),
    "least_effort": (INTEGER, "% of the calibrated effort", "The least that notes ask for."),
    "most_effort": (INTEGER, "% of the calibrated effort", "The most that notes ask for."),
    "easiest": (INTEGER, "step from 1 to 10", "The lowest difficulty allowed."),
    "hardest": (INTEGER, "step from 1 to 10", "The highest difficulty allowed."),
    "all_levels_open": (FLAG, "", "Every song and game is open."),
    "close_threshold": (INTEGER, "%", "In the hand game, the threshold of the closing site."),
    "close_gain": (INTEGER, "%", "In the hand game, the gain of the closing site."),
    "open_threshold": (INTEGER, "%", "In the hand game, the threshold of the opening site."),
    "open_gain": (INTEGER, "%", "In the hand game, the gain of the opening site."),
    "motion_test_days": (INTEGER, "days", "From one Motion Test to the next, if it is scheduled."),
    "target_test_days": (INTEGER, "days", "From one Target Test to the next, if it is scheduled."),
    "home_may_change": (FLAG, "", "A linked home was allowed to change the plan."),
}
_SETTINGS = {
    "arm": (TEXT, "", "The arm that played: left or right."),
    "notes_wait": (FLAG, "", "The setting 'Notes wait for me' was on."),
    "sensitivity": (NUMBER, "0 to 1", "How readily moves are recognised. Assessments ignore it."),
    "lateness": (NUMBER, "s", "The setting 'Timing': notes are judged this much later."),
    "learns_from_play": (FLAG, "", "The recogniser went on learning from songs."),
}
_COMFORTS = {
    "menus": (TEXT, "", "How gestures worked the menus: gestures, scanning or off."),
    "scan_seconds": (NUMBER, "s", "How long scanning stayed on a button."),
    "reach": (TEXT, "", "What gestures could press: play, settings or plan."),
    "calm": (FLAG, "", "The calm theme was on."),
    "high_contrast": (FLAG, "", "High contrast was on."),
    "large_text": (FLAG, "", "Large text was on."),
    "reduced_motion": (FLAG, "", "Reduced motion was on."),
    "side": (TEXT, "", "The part of the screen that the game used: whole, left or right."),
    "notes_come": (TEXT, "", "How the notes came: any way, across or falling."),
}


def measure_columns(groups: Sequence[MeasureGroup]) -> list[Column]:
    units, meanings = {}, defaultdict[str, dict[str, None]](dict)
    for measure in (m for group in groups for panel in group.panels.values() for m in panel):
        units[measure.name] = SHARE if measure.unit == "%" else measure.unit
        meanings[measure.name][measure.definition] = None  # two games may each define it
    defined = {name: (unit, " ".join(meanings[name])) for name, unit in units.items()}

    def column(name: str, unit: str, meaning: str) -> Column:
        meaning += " Empty if the play did not measure it."
        return Column(name, NUMBER, unit, meaning, lambda r: r.item.play.measures.get(name))

    return [column(name, *about) for name, about in (defined | _UNCHARTED).items()]


def goal_columns(prefix: str, remark: str) -> list[Column]:
    return _fields(prefix, "goal", _GOAL, remark)


def plan_columns(games: Iterable[str]) -> list[Column]:
    """`games` are those that a plan can give a share."""

    def share(game: str) -> Column:
        return Column(
            f"plan_share_{game.replace('-', '_')}",
            INTEGER,
            "parts from 0 to 10",
            f"The share of time planned for the activity {game}. Empty if it was automatic, or "
            "if plan_recorded is 0.",
            lambda r: r.item.plan and r.item.plan.games.get(game),
        )

    unrecorded = "Empty if plan_recorded is 0."
    applied = f"The plan or the player may have set it. {unrecorded}"
    return [
        Column(
            "plan_recorded",
            FLAG,
            "",
            "The plan columns are what the computer that was played on had when the play ended, "
            "whatever had been set elsewhere by then. Older releases did not record this.",
            lambda r: r.item.plan is not None,
        ),
        *goal_columns(
            "plan_",
            "If plan_recorded is 0, it is from the record of that day's goal, and is empty if "
            "the day has none or several. For the oldest plays, that record was worked out from "
            "when plans were set, which may be before they arrived.",
        ),
        *_fields("plan_", "plan", _PLAN, unrecorded),
        *map(share, games),
        *_fields("plan_", "profile", _SETTINGS, applied),
        *_fields("plan_", "settings", _COMFORTS, applied),
    ]


def _fields(
    prefix: str, holder: str, described: dict[str, tuple[Type, str, str]], remark: str
) -> list[Column]:
    def column(name: str, kind: Type, unit: str, meaning: str) -> Column:
        def value(row: Row[Any]) -> object:
            return (found := getattr(row.item, holder)) and getattr(found, name)

        return Column(prefix + name, kind, unit, f"{meaning} {remark}".strip(), value)

    return [column(name, *about) for name, about in described.items()]
