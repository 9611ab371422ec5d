"""Finds the day on which an image was taken in the name of its file."""

from __future__ import annotations

import re
from contextlib import suppress
from datetime import date, timedelta

_YEAR = r"(?<!\d)(19[7-9]\d|20\d\d)"
_YEAR_FIRST = re.compile(rf"{_YEAR}([-_. ]?)(\d\d)\2(\d\d)(?=\D|$|\d{{4}}(?:\d\d)?(?!\d))")
_DAY_OF_YEAR = re.compile(
    rf"(?:{_YEAR}(\d{{3}})(?=T\d{{6}}))|(?:(?:\bA|doy){_YEAR}(\d{{3}})(?!\d))"
)


def date_in_name(name: str) -> date | None:
    """The first one, since products name the day of processing after it."""
    if found := _DAY_OF_YEAR.search(name):
        year, day = map(int, filter(None, found.groups()))
        if 1 <= day <= 366:
            return date(year, 1, 1) + timedelta(day - 1)
    for year, _, month, day in _YEAR_FIRST.findall(name):
        with suppress(ValueError):
            return date(int(year), int(month), int(day))
    return None
