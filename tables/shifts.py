"""Reads a table of shifts between images."""

from __future__ import annotations

import numpy as np

from ..core.runtime.errors import InputError
from ..core.sharpen.shifted import Shift
from ..rasters.run import Run
from .text import read_table

COLUMNS = ("layer", "shift_x", "shift_y", "peak")


def parse_shifts(run: Run, path: str) -> tuple[list[str], list[Shift]]:
    table = read_table(run, path)
    header = next(
        (row for row in table.rows if all(table.number(c) is None for c in row.cells)), None
    )
    titles = [cell.casefold().replace(" ", "_") for cell in header.cells] if header else []
    columns = [
        next(
            (
                i
                for i, title in enumerate(titles)
                if title in (axis, f"d{axis}", f"shift_{axis}", f"{axis}_shift")
            ),
            None,
        )
        for axis in "xy"
    ]
    rows = [
        row
        for row in table.rows
        if header is None or (row.line > header.line and row.cells != header.cells)
    ]
    width = len(table.rows[0].cells)
    x, y = (width - 2, width - 1) if header is None and width in (2, 3) else columns
    if x is None or y is None or not rows:
        raise InputError(
            "“{name}” is no table of shifts. It needs the columns shift_x and shift_y, in coarse "
            "pixels, and a row for each shifted layer.",
            name=table.name,
        )
    offsets = [(table.require_number(row, y), table.require_number(row, x)) for row in rows]
    if np.abs(offsets).max() > 1e8:
        raise InputError(
            "“{name}” has a shift far beyond any raster. Give shifts in coarse pixels.",
            name=table.name,
        )
    name_column = next(
        (i for i in range(width) if i not in (x, y) and (not titles or titles[i] != "peak")), None
    )
    return ["" if name_column is None else row.cells[name_column] for row in rows], offsets
