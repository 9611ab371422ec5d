"""A table that can be written as CSV or shown in a report."""

from __future__ import annotations

import csv
import io
import math
from collections.abc import Sequence
from typing import NamedTuple, Union

Cell = Union[str, int, float]


class Table(NamedTuple):
    columns: Sequence[str]
    """Fixed names in CSV, which scripts rely on; translated titles in reports."""
    rows: Sequence[Sequence[Cell]]

    def csv(self) -> str:
        text = io.StringIO()
        csv.writer(text).writerows(
            [_csv_cell(cell) for cell in row] for row in (self.columns, *self.rows)
        )
        # Excel takes a file for UTF-8 only if it starts with a byte-order mark.
        return text.getvalue() if text.getvalue().isascii() else "\ufeff" + text.getvalue()


def _csv_cell(cell: Cell) -> str:
    if isinstance(cell, str):
        # The apostrophe keeps a spreadsheet from running a name as a formula.
        return f"'{cell}" if cell.lstrip().startswith(("=", "+", "-", "@")) else cell
    return "" if math.isnan(cell) else f"{cell:.12g}"
