"""The table of change between two maps."""

from __future__ import annotations

from collections.abc import Iterable

from ..core.legend import LandClass
from .table import Table

_COLUMNS = ("value", "from_code", "from_name", "to_code", "to_name", "subpixels", "hectares")


def change_table(rows: Iterable[tuple[int, LandClass, LandClass, float, float]]) -> Table:
    """Each row has the change map's value, the two classes, the subpixels and the hectares."""
    return Table(
        _COLUMNS,
        [
            (value, old.code, old.name, new.code, new.name, int(count), float(hectares))
            for value, old, new, count, hectares in rows
        ],
    )
