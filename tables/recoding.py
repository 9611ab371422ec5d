"""Reads a table that says which class of today each class of an earlier map counts as."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Mapping

from ..core.legend import Legend
from ..core.runtime.errors import InputError
from ..rasters.run import Run
from .text import Row, Table, read_table

_HEADINGS = re.compile(r"(from|old|earlier|before)\b"), re.compile(r"(to|new|now|after)\b")
_IGNORED = ("", "-", "nodata", "none", "na", "n/a", "null")


def read_recoding(
    run: Run, path: str, earlier: Legend, earlier_names: Mapping[str, int], now: Legend | None
) -> dict[int, str]:
    """From earlier codes to the code or name that each counts as; empty leaves a class out.

    Where today's classes are known, each must be one of `now`.
    """
    names = {**{entry.name: entry.code for entry in earlier}, **earlier_names}
    old_codes = {_key(name): code for name, code in names.items()}
    table = read_table(run, path, is_key=lambda cell: cell.isdecimal() or _key(cell) in old_codes)
    new_codes = {_key(entry.name): entry.code for entry in now or ()}
    rows = _two_columns(table.rows)
    if rows and _code(table, rows[0].cells[0], old_codes) is None:
        heading = rows[0].cells
        if _code(table, heading[1], new_codes) is None:
            rows = [row for row in rows if row.cells != heading]
    if not rows:
        raise InputError(
            "“{name}” is no recoding table. It needs two columns, with the code or name of an "
            "earlier class and of the class that it counts as now.",
            name=table.name,
        )
    recoding: dict[int, str] = {}
    for row in rows:
        old, new = _code(table, row.cells[0], old_codes), _code(table, row.cells[1], new_codes)
        text = "" if row.cells[1].casefold() in _IGNORED else row.cells[1]
        if old is None:
            raise _unknown(table, row, 0, earlier)
        if text and now and new not in [entry.code for entry in now]:
            raise _unknown(table, row, 1, now)
        text = text if new is None else str(new)
        if recoding.setdefault(old, text) != text:
            raise InputError(
                "Line {line} of “{name}” gives “{cell}” a second class. Keep one line for each.",
                line=row.line,
                name=table.name,
                cell=row.cells[0][:40],
            )
    return recoding


def _key(name: str) -> str:
    return unicodedata.normalize("NFKC", name).casefold()


def _two_columns(rows: list[Row]) -> list[Row]:
    """The earlier and the new class, by their headings, or else in that order."""
    titles = [_key(cell).replace("_", " ") for cell in rows[0].cells]
    old, new = (
        next((index for index, title in enumerate(titles) if words.match(title)), None)
        for words in _HEADINGS
    )
    if old is not None and new is not None:
        return [Row(row.line, [row.cells[old], row.cells[new]]) for row in rows]
    if len(titles) == 1:
        # Every second cell is empty: the table only leaves classes out.
        return [Row(row.line, [*row.cells, ""]) for row in rows]
    return rows if len(titles) == 2 else []


def _code(table: Table, cell: str, by_name: Mapping[str, int]) -> int | None:
    number = table.number(cell)
    if number is not None and number.is_integer():
        return int(number)
    return by_name.get(_key(cell))


def _unknown(table: Table, row: Row, column: int, legend: Legend) -> InputError:
    return InputError(
        "Line {line} of “{name}” has “{cell}” in column {column}, where one of these classes "
        "belongs: {classes}. The first column is the earlier class, and the second today's.",
        line=row.line,
        name=table.name,
        cell=row.cells[column][:40],
        column=column + 1,
        classes=", ".join(f"{entry.code} ({entry.name})" for entry in legend[:40]),
    )
