"""Days as the caseload tells them."""

from datetime import date

_LONG_AGO = 60


def day_words(day: date, today: date) -> str:
    return f"{day.day} {day:%b}" if 0 <= (today - day).days < 300 else f"{day.day} {day:%b %Y}"


def ago_words(day: date | None, today: date) -> str:
    if day is None:
        return "Never"
    days = max(0, (today - day).days)  # another time zone can be a day ahead
    if days > _LONG_AGO:
        return day_words(day, today)
    return {0: "Today", 1: "Yesterday"}.get(days, f"{days} days ago")
