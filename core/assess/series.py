"""What a series of maps shows: each date's areas, and how much of them clouds may hide."""

from __future__ import annotations

from collections.abc import Callable
from datetime import date
from enum import Enum, IntEnum
from typing import NamedTuple

import numpy as np

from ..legend import Legend
from ..runtime.text import tr
from ..spatial.transects import Trend
from ..tile import Array

_CLEAR_AREA = 98
_CLEAR_CLASS = 99
"""A clear date shows so many percent of the study area, and of the class."""
_MOST_LISTED_DATES = 3


class View(IntEnum):
    """What the sensor saw of a place. Outside the image it is `NODATA`."""

    CLEAR = 0
    LOOKS_LIKE_CLOUD = 1
    MASKED = 2


class DateAreas(NamedTuple):
    day: date
    clear_percent: float
    hectares: Array
    """Of each class, where the ground could be seen."""
    hidden: Array
    """The hidden hectares that have each class on some other date."""
    notes: list[str]
    picture: Callable[[], Array]
    """Reads a small copy of the labels."""

    @property
    def is_clear(self) -> Array:
        """By class. A small cloud can hide much of a small lake, so both shares are tested."""
        is_seen = 100 * self.hectares >= _CLEAR_CLASS * (self.hectares + self.hidden)
        return np.asarray(is_seen & (self.clear_percent >= _CLEAR_AREA))


class LeftOut(NamedTuple):
    name: str
    """A date, or a file."""
    reason: str


class Position(Enum):
    """Of the boundary on a transect. The values are those of the table."""

    FOUND = "found"
    HIDDEN = "hidden"
    BEFORE_START = "before the start"
    NOT_CROSSED = "not crossed"


class TransectSeries(NamedTuple):
    name: str
    distances: Array
    """In metres, by date; NaN where the position was not found."""
    positions: list[Position]
    trend: Trend


class Series(NamedTuple):
    legend: Legend
    followed: list[int]
    """The labels of the classes that the user asked about."""
    dates: list[DateAreas]
    left_out: list[LeftOut]
    transects: list[TransectSeries]

    def notes(self) -> list[tuple[str, str]]:
        """Each warning about a date's images once, after the dates that have it."""
        days_of: dict[str, list[str]] = {}
        for areas in self.dates:
            for note in dict.fromkeys(areas.notes):
                days_of.setdefault(note, []).append(areas.day.isoformat())
        return [(_listed(days), note) for note, days in days_of.items()]


def _listed(days: list[str]) -> str:
    if len(days) <= _MOST_LISTED_DATES:
        return ", ".join(days)
    return tr("{first} and {count} more dates", first=days[0], count=len(days) - 1)
