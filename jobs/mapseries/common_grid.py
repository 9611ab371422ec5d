"""The one grid on which all dates are put."""

from __future__ import annotations

import math
from collections import Counter
from dataclasses import replace
from datetime import date

import numpy as np

from ...core.assess.series import LeftOut
from ...core.runtime.errors import InputError
from ...core.runtime.text import tr
from ...core.window import Window
from ...rasters.grid import Grid
from ...rasters.run import Run
from ...rasters.study_area import Region
from .inventory import Piece

_SNAP = 1e-3
"""In pixels. An edge this near to a pixel's lies on it."""


def common_region(run: Run, dates: dict[date, list[Piece]], left_out: list[LeftOut]) -> Region:
    """It has the finest image's pixels, and covers all images within the study area.

    Images that lie elsewhere are moved from `dates` to `left_out`.
    """
    counts = Counter(piece.grid for pieces in dates.values() for piece in pieces)
    grids = [*counts]
    if run.study_area.extent or run.study_area.mask:
        # An extent without a CRS has a place in only one of the images' CRSs.
        parts = [*filter(None, (_study_area_in(run, grid) for grid in grids))]
        grids = [grid for grid in grids if any(_touch(grid, part) for part in parts)] or grids
        choice = [grid for grid in grids if any(part.crs == grid.crs for part in parts)] or grids
    else:
        choice = grids = max(
            _neighbourhoods(grids), key=lambda group: sum(map(counts.__getitem__, group))
        )
    for day, pieces in list(dates.items()):
        reason = tr("It lies outside the study area, or apart from the other images.")
        left_out += [LeftOut(p.source.name, reason) for p in pieces if p.grid not in grids]
        dates[day] = [piece for piece in pieces if piece.grid in grids]
        if not dates[day]:
            del dates[day]
    base = min(choice, key=lambda grid: (float(f"{grid.pixel_metres:.3g}"), -counts[grid]))
    rows, cols = np.hstack([base.positions(*grid.frame(base)) for grid in grids])
    top, left = (math.floor(np.nanmin(values) + _SNAP) for values in (rows, cols))
    bottom, right = (math.ceil(np.nanmax(values) - _SNAP) for values in (rows, cols))
    whole = replace(base.coarsened(1, top, left), height=bottom - top, width=right - left)
    region = run.study_area.on(whole)
    grid = region.cropped
    return Region(grid, Window(0, 0, grid.height, grid.width), region.mask and region.mask.on(grid))


def _study_area_in(run: Run, grid: Grid) -> Grid | None:
    try:
        return run.study_area.on(grid).cropped
    except InputError:
        return None


def _neighbourhoods(grids: list[Grid]) -> list[list[Grid]]:
    """Groups that touch. One stray file would otherwise stretch the grid across the world."""
    groups: list[list[Grid]] = []
    for grid in grids:
        touched = [g for g in groups if any(_touch(grid, other) for other in g)]
        groups = [group for group in groups if group not in touched]
        groups.append([*(member for group in touched for member in group), grid])
    return groups


def _touch(first: Grid, second: Grid) -> bool:
    def reaches(grid: Grid, other: Grid) -> bool:
        rows, cols = other.positions(*grid.frame(other))
        is_near = (rows > -2) & (rows < other.height + 2) & (cols > -2) & (cols < other.width + 2)
        return bool(is_near.any())

    return reaches(first, second) or reaches(second, first)
