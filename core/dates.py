"""Finds the day on which an image was taken in the name of its file."""

from __future__ import annotations

import re
from datetime import date, timedelta
from typing import NamedTuple

_YEAR = r"(?<!\d)(19[7-9]\d|20\d\d)"
_GAP = r"[-_., ]{0,2}"
_MONTHS = (
    "jan(?:uary)?", "feb(?:ruary)?", "mar(?:ch)?", "apr(?:il)?", "may", "june?", "july?",
    "aug(?:ust)?", "sep(?:t|tember)?", "oct(?:ober)?", "nov(?:ember)?", "dec(?:ember)?",
)  # fmt: skip
_MONTH = rf"(?<![a-z])({'|'.join(_MONTHS)})(?![a-z])"
_DAY = r"(?<!\d)(\d\d?)(?:st|nd|rd|th)?(?!\d)"
_YEAR_FIRST = re.compile(rf"{_YEAR}([-_. ]?)(\d\d)\2(\d\d)(?=\D|$|\d{{4}}(?:\d\d)?(?!\d))")
_DAY_OF_YEAR = re.compile(
    rf"(?:{_YEAR}(\d{{3}})(?=T\d{{6}}))|(?:(?:\bA|doy){_YEAR}(\d{{3}})(?!\d))"
)
_YEAR_LAST = re.compile(
    r"(?<!\d)(?:(\d\d?)([-_. ])(\d\d?)\2|(\d\d)(\d\d))(19[7-9]\d|20\d\d)(?!\d)",
)
_OTHER_SPELLINGS = (
    (rf"{_YEAR}[-_.年](\d\d?)[-_.月](\d\d?)(?!\d)", "ymd"),
    (rf"{_YEAR}{_GAP}{_MONTH}{_GAP}{_DAY}", "ymd"),
    (rf"{_MONTH}{_GAP}{_DAY}{_GAP}{_YEAR}(?!\d)", "mdy"),
    (rf"{_DAY}{_GAP}{_MONTH}{_GAP}{_YEAR}(?!\d)", "dmy"),
)
_PERIODS = (
    (rf"{_YEAR}{_GAP}{_MONTH}", "ym"),
    (rf"{_MONTH}{_GAP}{_YEAR}(?!\d)", "my"),
    (rf"{_YEAR}[-_.年]?(\d\d)(?!\d)(?![-_.]\d)", "ym"),
    (rf"(?<!\d[-_.])(?<!\d)(\d\d)[-_.]{_YEAR}(?!\d)", "my"),
    (rf"{_YEAR}(?![-_.]?\d)", "y"),
)


class Readings(NamedTuple):
    """What a name may mean. The two differ only for a name such as 04-01-2022."""

    day_first: date | None = None
    month_first: date | None = None
    is_period: bool = False
    """The name has only a month or a year, whose first day stands for it."""


def date_in_name(name: str) -> date | None:
    """The first certain one, since products name the day of processing after it."""
    if (found := _DAY_OF_YEAR.search(name)) and (day := _counted(*filter(None, found.groups()))):
        return day
    for year, _, month, number in _YEAR_FIRST.findall(name):
        if day := _date(year, month, number):
            return day
    return _spelled(name, _OTHER_SPELLINGS)


def readings_of(name: str) -> Readings:
    """Also of the spellings that only a name which must hold a date can be trusted with."""
    day = date_in_name(name)
    for first, _, second, *joined, year in () if day else _YEAR_LAST.findall(name):
        first, second = (first, second) if first else joined
        found = Readings(_date(year, second, first), _date(year, first, second))
        if any(found):
            return found
    if not day and (counted := re.search(rf"{_YEAR}[-_.]?(?:doy)?(\d{{3}})(?!\d)", name, re.I)):
        day = _counted(*counted.groups())
    if day:
        return Readings(day, day)
    start = _spelled(name, _PERIODS)
    return Readings(start, start, bool(start))


def _spelled(name: str, spellings: tuple[tuple[str, str], ...]) -> date | None:
    for pattern, order in spellings:
        for found in re.finditer(pattern, name, re.IGNORECASE):
            parts = dict(zip(order, found.groups()))
            if day := _date(parts["y"], parts.get("m", "1"), parts.get("d", "1")):
                return day
    return None


def _date(year: str, month: str, day: str) -> date | None:
    named = (n for n, word in enumerate(_MONTHS, 1) if re.fullmatch(word, month, re.IGNORECASE))
    try:
        return date(int(year), next(named, 0) or int(month), int(day))
    except ValueError:
        return None


def _counted(year: str, day: str) -> date | None:
    return date(int(year), 1, 1) + timedelta(int(day) - 1) if 1 <= int(day) <= 366 else None
