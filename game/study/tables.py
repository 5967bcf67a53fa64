"""A study's files and their columns, which are the same whoever is chosen."""

from collections.abc import Callable, Sequence
from datetime import date
from operator import attrgetter
from typing import Any

from calibration.profiles.records import Reason
from game.session.measures import MeasureGroup
from game.study.columns import SHARE, Column, Table, Type
from game.study.participant import Participant, Row
from game.study.play_columns import goal_columns, measure_columns, plan_columns
from game.study.words import OTHER, SOURCES, TESTS, family_word, source_word
from gestures.signal.sensor import Sensor
from gestures.vocabulary import KNOWN_GESTURES, REST

TEXT, INTEGER, NUMBER, FLAG = Type.TEXT, Type.INTEGER, Type.NUMBER, Type.FLAG
_FEELING = "0 not at all, 1 a little, 2 a lot"
_GESTURE = (
    f"One of {', '.join([*KNOWN_GESTURES, REST])}, or a code such as gesture-7K3M9QXD for a name "
    "that a user chose."
)


def _column(
    name: str, kind: Type, unit: str, meaning: str, value: str | Callable[[Row[Any]], object]
) -> Column:
    """A `value` that is text is a path from the row."""
    return Column(name, kind, unit, meaning, attrgetter(value) if isinstance(value, str) else value)


def _since_first(row: Row[Any], day: date | None) -> int | None:
    """Counted from a wrong date, such as 1 January 1970, it would give away the first day."""
    return None if day is None or row.who.is_wrong(day) else (day - row.who.first).days


def _worst(answer: str) -> Callable[[Row[Any]], object]:
    def value(row: Row[Any]) -> object:
        answers = (getattr(each, answer) for each in row.item.check_ins)
        return max((each for each in answers if each is not None), default=None)

    return value


def _of_trial(name: str, unit: str, meaning: str) -> Column:
    return Column(name, NUMBER, unit, meaning, lambda r: r.item.trial.measures.get(name))


def _of_sensor(value: Callable[[Sensor], object]) -> Callable[[Row[Any]], object]:
    return lambda row: (sensor := Sensor.from_key(row.item.sensor)) and value(sensor)


_PLAYER = _column("player", TEXT, "", "The player's pseudonym.", lambda r: r.who.pseudonyms[0])
_PLAY = _column(
    "play",
    INTEGER,
    "",
    "The play's number among the player's, in the order of play. With player, it joins the files "
    "of one export. It may differ in a later export, if earlier plays have arrived since.",
    "play",
)
_DAY = _column(
    "day",
    INTEGER,
    "days",
    "Days since the player's first day of play, which is 0. For one who has never played, since "
    "they came to the exporting computer. Empty if wrong_date is 1.",
    lambda r: _since_first(r, r.day),
)
_DATE = _column(
    "date",
    Type.DATE,
    "",
    "The date where it happened. Empty unless calendar dates were asked for.",
    lambda r: r.day if r.who.has_dates else None,
)
_WRONG_DATE = _column(
    "wrong_date",
    FLAG,
    "",
    "The date cannot be right: it is before 2020, after tomorrow, or one of a few long before "
    "the player began.",
    "is_misdated",
)
_WHEN = [_DAY, _DATE, _WRONG_DATE]
_SIMULATED = _column("simulated", FLAG, "", "The simulator did this, and no person.", "simulated")
_REPLAY = _column(
    "replay",
    FLAG,
    "",
    "A recording was played back, and no person played.",
    lambda r: r.who.plays[r.play - 1].item.play.source == "replay",
)
_ACTIVITY = _column(
    "activity",
    TEXT,
    "",
    "rhythm for songs, typing, or the id of a game or an assessment. One that this release does "
    "not know has a code.",
    lambda r: r.who.words.activity(r.item.play),
)

_PLAYERS = [
    _PLAYER,
    _column("arm", TEXT, "", "The arm that plays now: left or right.", "item.arm"),
    _column(
        "simulated",
        FLAG,
        "",
        "The player has simulated plays and no real ones, so their days are the simulator's.",
        "simulated",
    ),
    _column(
        "gestures",
        TEXT,
        "",
        f"Those of the latest calibration, with spaces between. {_GESTURE}",
        lambda r: " ".join(sorted(map(r.who.words.gesture, r.item.gestures))),
    ),
    _column("plays", INTEGER, "plays", "Their rows in plays.csv.", lambda r: len(r.who.plays)),
    _column(
        "last_played_day",
        INTEGER,
        "days",
        "The last day with a move. Empty if there is none.",
        lambda r: _since_first(r, r.who.last_played),
    ),
    _column(
        "last_day",
        INTEGER,
        "days",
        "Where days.csv ends: the day of the export or, if linked is 1, the day when home was "
        "last heard from. It may be unfinished. After a year with no play, it is last_played_day.",
        lambda r: _since_first(r, r.who.last),
    ),
    _column("linked", FLAG, "", "The player's results arrive through a link.", "who.is_linked"),
    _column(
        "first_date",
        Type.DATE,
        "",
        "The date of day 0. Empty unless calendar dates were asked for.",
        _DATE.value,
    ),
    _column(
        "former_pseudonyms",
        TEXT,
        "",
        "Those that earlier exports gave to players who have since been joined into this one.",
        lambda r: " ".join(r.who.pseudonyms[1:]),
    ),
]
_DAYS = [
    _PLAYER,
    *_WHEN,
    _SIMULATED,
    _column(
        "repetitions", INTEGER, "moves", "The day's recognised moves.", "item.dose.repetitions"
    ),
    _column("seconds", NUMBER, "s", "The time in plays that had a move.", "item.dose.seconds"),
    *goal_columns(
        "goal_",
        "It is as the day ended, on the computer that was played on. A day with no play has that "
        "of the computer that was mostly played on around then, or else today's.",
    ),
    _column(
        "goal_met",
        FLAG,
        "",
        "The dose met a goal of that day. Raising the goal afterwards does not take this back.",
        "item.is_met",
    ),
    _column(
        "pain",
        INTEGER,
        _FEELING,
        "The player's answer to whether it hurt; the highest, if they gave several. Empty if "
        "they skipped it or were not asked.",
        _worst("pain"),
    ),
    _column(
        "tiredness",
        INTEGER,
        _FEELING,
        "Their answer to how tiring it was, in the same way.",
        _worst("tiredness"),
    ),
    _column(
        "sensor_faults",
        INTEGER,
        "faults",
        "Failed connections, lost signal and failed band checks that were noted. Older releases "
        "noted none.",
        "item.faults",
    ),
]
_PLAYS = [
    _PLAYER,
    _PLAY,
    *_WHEN,
    _SIMULATED,
    _REPLAY,
    _column(
        "in_dose",
        FLAG,
        "",
        "It is a person's own play with at least one move, on a date that can be right.",
        lambda r: not (r.item.play.mark or r.is_misdated) and r.item.play.repetitions > 0,
    ),
    _ACTIVITY,
    _column(
        "level",
        TEXT,
        "",
        "One of Flexbeat's songs, levels or typing lessons, or cues for a replay's own. An added "
        "song or level has a code such as own-7K3M9QXD.",
        lambda r: r.who.words.level(r.item.play),
    ),
    _column(
        "source",
        TEXT,
        "",
        f"Where the signal came from: {', '.join(SOURCES)} or {OTHER}.",
        lambda r: source_word(r.item.play.source),
    ),
    *(
        _column(name, kind, unit, meaning, f"item.play.{name}")
        for name, kind, unit, meaning in (
            ("completed", FLAG, "", "It was played to its end."),
            ("seconds", NUMBER, "s", "The time played, without pauses or lost signal."),
            ("repetitions", INTEGER, "moves", "The recognised moves, whether or not they hit."),
            ("notes", INTEGER, "notes", "What was asked for: notes, turns, trials or keys."),
            ("hits", INTEGER, "notes", "Those that succeeded."),
            ("strays", INTEGER, "moves", "The moves that nothing asked for."),
            ("score", INTEGER, "points", "The game's score."),
            ("stars", INTEGER, "0 to 3", "The stars earned."),
            ("difficulty", NUMBER, "step from 1 to 10", "Empty where it is not steered."),
        )
    ),
    _column(
        "beyond_plan",
        FLAG,
        "",
        "It was begun when the plan asked for no more that day.",
        "item.play.is_beyond_plan",
    ),
    _column(
        "trials",
        INTEGER,
        "trials",
        "Its rows in trials.csv. Older releases kept only an assessment's summary, so theirs "
        "have 0.",
        lambda r: len(r.item.play.trials),
    ),
]
_GESTURES = [
    _PLAYER,
    _PLAY,
    *_WHEN,
    _SIMULATED,
    _REPLAY,
    _column("gesture", TEXT, "", _GESTURE, lambda r: r.who.words.gesture(r.item.name)),
    _column("notes", INTEGER, "notes", "How often it was asked for.", "item.tally.notes"),
    _column("hits", INTEGER, "notes", "How often that succeeded.", "item.tally.hits"),
    _column("repetitions", INTEGER, "moves", "How often it was made.", "item.tally.repetitions"),
    _column(
        "plan_share",
        INTEGER,
        "parts from 0 to 4",
        "Its share of the notes in the plan in force. Empty for rest, or if plan_recorded is 0.",
        "item.share",
    ),
]
_TRIALS = [
    _PLAYER,
    _PLAY,
    _column("trial", INTEGER, "", "Its number in the play, from 1.", "item.number"),
    *_WHEN,
    _SIMULATED,
    _REPLAY,
    _ACTIVITY,
    _column(
        "gesture",
        TEXT,
        "",
        f"Motion Test: what was asked for. {_GESTURE}",
        lambda r: r.who.words.gesture(r.item.trial.gesture),
    ),
    _column(
        "target_centre",
        NUMBER,
        "half lines",
        "Target Test: the target's place on a line from -1 to 1. The dot starts at 0.",
        "item.trial.centre",
    ),
    _column("target_width", NUMBER, "half lines", "Target Test: its width.", "item.trial.width"),
    _column("succeeded", FLAG, "", "It was completed in time.", "item.trial.succeeded"),
    _column("seconds", NUMBER, "s", "From the cue to the trial's end.", "item.trial.seconds"),
    _of_trial(
        "reaction_time",
        "s",
        "Motion Test: from the cue to the muscles starting. Empty if no move was recognised.",
    ),
    _of_trial(
        "selection_time",
        "s",
        "Motion Test: from the muscles starting to the right gesture first being recognised. "
        "Empty if it failed.",
    ),
    _of_trial(
        "completion_time",
        "s",
        "Motion Test: from the muscles starting to the trial's end. Empty if it failed.",
    ),
    _of_trial(
        "throughput",
        "bit/s",
        "Target Test: log2(distance / width + 1), divided by the time from the cue to entering "
        "the target for the last time. Empty if it failed.",
    ),
    _of_trial(
        "path_efficiency",
        SHARE,
        "Target Test: the straight distance over the distance travelled. Empty if it failed.",
    ),
    _of_trial("overshoots", "times", "Target Test: how often the dot left the target again."),
]
_SCORES = [
    _PLAYER,
    *_WHEN,
    _column(
        "test",
        TEXT,
        "",
        f"One of {', '.join(TESTS)}, or a code such as test-7K3M9QXD for any other name. The "
        "clinic can tell what a code stands for.",
        lambda r: r.who.words.test(r.item.test),
    ),
    _column("value", NUMBER, "the test's own", "The score, as it was entered.", "item.value"),
]
_CALIBRATIONS = [
    _PLAYER,
    *_WHEN,
    _SIMULATED,
    _column(
        "kind",
        TEXT,
        "",
        "full or quick. A sudden change in a measure after either may come from the recogniser.",
        lambda r: "full" if r.item.reason is Reason.CALIBRATION else "quick",
    ),
    _column("undone", FLAG, "", "It was taken back later.", "item.undone"),
    _column(
        "gestures",
        TEXT,
        "",
        f"Those of the last full calibration, with spaces between. {_GESTURE}",
        lambda r: " ".join(sorted(map(r.who.words.gesture, r.item.gestures))),
    ),
    _column("pace", TEXT, "", "That calibration's pace: slow, fast or own.", "item.pace"),
    _column(
        "sensor",
        TEXT,
        "",
        f"The kind of sensor, or {OTHER}. Empty for the simulated band, files and older releases.",
        _of_sensor(lambda sensor: family_word(sensor.family)),
    ),
    _column("channels", INTEGER, "channels", "The sensor's.", _of_sensor(attrgetter("channels"))),
    _column("rate", NUMBER, "Hz", "The sensor's samples a second.", _of_sensor(attrgetter("rate"))),
]


def tables(planned_games: Sequence[str], groups: Sequence[MeasureGroup]) -> list[Table]:
    plays = [*_PLAYS, *measure_columns(groups), *plan_columns(planned_games)]
    return [
        Table("players.csv", "One player.", Participant.itself, _PLAYERS),
        Table("days.csv", "One day of one player, played or not.", Participant.days, _DAYS),
        Table("plays.csv", "One song, game, assessment or lesson.", attrgetter("plays"), plays),
        Table("gestures.csv", "One gesture in one play.", Participant.gestures, _GESTURES),
        Table(
            "trials.csv",
            "One trial of an assessment. Older releases kept no trials.",
            Participant.trials,
            _TRIALS,
        ),
        Table(
            "scores.csv", "One score of a test that is not Flexbeat's.", Participant.scores, _SCORES
        ),
        Table("calibrations.csv", "One calibration.", Participant.calibrations, _CALIBRATIONS),
    ]
