"""What a therapist adds to the report: goals, notes, a patient number and outside scores."""

import re
from contextlib import suppress
from datetime import date

from calibration.profiles.casebook import (
    LONGEST_AIM,
    LONGEST_LABEL,
    LONGEST_NOTE,
    Aim,
    Casebook,
    Note,
    OutsideScore,
    PatientNumber,
)
from gestures.errors import FlexbeatError

Written = Aim | Note | PatientNumber
Entry = Written | OutsideScore
LONGEST = {Aim: LONGEST_AIM, Note: LONGEST_NOTE, PatientNumber: LONGEST_LABEL}
_LARGEST_SCORE, _FIRST_YEAR = 10**6, 1950


def patient_number(casebook: Casebook) -> str:
    """After a merge there may be two, and the page must not choose between them."""
    return " / ".join(dict.fromkeys(each.text for each in casebook.of(PatientNumber)))


def write(casebook: Casebook, kind: type[Written], text: str, day: date | None = None) -> None:
    """A patient number takes the place of any other."""
    replaced = casebook.of(PatientNumber) if kind is PatientNumber else []
    casebook.add(kind, day, text=checked(text, LONGEST[kind]))
    for item in replaced:
        casebook.remove(item)


def add_score(casebook: Casebook, test: str, value: float, day: date | None) -> None:
    casebook.add(OutsideScore, day, test=checked(test, LONGEST_LABEL), value=value)


def checked(text: str, longest: int) -> str:
    """Without the characters that a page cannot hold, and the spaces around it."""
    if not (text := re.sub("[\x00-\x09\x0b-\x1f\x7f\ud800-\udfff]", " ", text).strip()):
        raise FlexbeatError("That is empty. Type something first.")
    if len(text) > longest:
        raise FlexbeatError(f"That has {len(text)} letters, and at most {longest} fit.")
    return text


def score_in(text: str) -> float:
    """With a decimal point or comma."""
    text = text.strip()
    if re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}", text):
        raise FlexbeatError("That comma may mark thousands. Leave it out, or use a decimal point.")
    if not re.fullmatch(r"[-+]?\d{0,20}[.,]?\d{1,20}", text):
        raise FlexbeatError("A score is one number, such as 23 or 41.5.")
    if abs(value := float(text.replace(",", "."))) > _LARGEST_SCORE:
        raise FlexbeatError("A score can be at most a million.")
    return value


def day_in(text: str, today: date) -> date:
    """With the year first, or with dots. 03/04 is one day in London and another in New York."""
    day = None
    with suppress(ValueError):
        if found := re.fullmatch(r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)", text.strip()):
            day = date(*map(int, found.groups()))
        elif found := re.fullmatch(r"(\d\d?)\.(\d\d?)\.(\d{4})", text.strip()):
            day = date(*map(int, found.groups()[::-1]))
    if day is None or day.year < _FIRST_YEAR:
        raise FlexbeatError(f"Write the day as year-month-day, such as {today}.")
    if day > today:
        raise FlexbeatError(f"That day has not come yet. This computer's clock says {today}.")
    return day


def words(item: Entry) -> str:
    """On one line."""
    if isinstance(item, OutsideScore):
        return f"{item.test}: {score_words(item.value)}"
    return " ".join(item.text.split())


def score_words(value: float) -> str:
    return f"{value:.10g}"
