"""The boundary's distance along each of the user's lines, by date."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...core.assess.series import Position, TransectSeries
from ...core.runtime.cancel import check_cancelled
from ...core.runtime.errors import InputError
from ...core.spatial.transects import Crossing, first_crossing, shares_along, trend
from ...core.tile import NODATA, Array
from ...rasters.grid import Grid
from ...rasters.run import Run
from ...rasters.shapes import Shape
from .stack import Stack

_STEP = 0.5
"""In subpixels."""


class Transect(NamedTuple):
    name: str
    rows: Array
    cols: Array
    distances: Array
    """In metres from the line's start."""

    def where(self, chosen: Array) -> Transect:
        return Transect(self.name, *(values[chosen] for values in self[1:]))


def transects_on(run: Run, shapes: Sequence[Shape], grid: Grid) -> list[Transect]:
    """Places along each line, as far as it lies on the grid."""
    found = []
    for shape in shapes:
        parts = list(shape.parts())
        if any(part.GetDimension() != 1 for part in parts):
            raise InputError("TRANSECTS needs lines. Draw each one across the boundary.")
        x, y = np.array([point[:2] for part in parts for point in part.GetPoints()]).T
        vertices = np.array(grid.positions(x, y))
        along = np.r_[0, np.hypot(*np.diff(vertices)).cumsum()]
        # A line in the wrong CRS can be millions of subpixels long.
        length = min(np.nan_to_num(along[-1]), 4 * (grid.height + grid.width))
        steps = np.r_[np.arange(0, length, _STEP), length]
        rows, cols = (np.interp(steps, along, values) for values in vertices)
        metres = np.r_[0, grid.ruler.metres(np.column_stack([cols, rows])).cumsum()]
        is_on = (rows >= 0) & (rows < grid.height) & (cols >= 0) & (cols < grid.width)
        found.append(Transect(shape.name, rows, cols, metres).where(is_on))
    outside = sum(not len(transect.rows) for transect in found)
    if outside == len(found):
        raise InputError("No transect lies on the images. Check the place and CRS of TRANSECTS.")
    if outside:
        run.warn("{count} transects lie off the images and are left out.", count=outside)
    return [transect for transect in found if len(transect.rows)]


def measure(stack: Stack, transects: Sequence[Transect], label: int) -> list[TransectSeries]:
    def covered(rows: Array, cols: Array) -> Array:
        return np.where(stack.is_covered(rows, cols), 0, NODATA)

    # Ground that no date shows is not hidden by cloud, so the search passes over it.
    transects = [t.where(~np.isnan(shares_along(covered, t.rows, t.cols, 0))) for t in transects]
    crossings = []
    for finished in stack.dates:
        check_cancelled()
        with stack.opened(finished) as clear:
            crossings.append(
                [
                    first_crossing(shares_along(clear.pick, t.rows, t.cols, label), t.distances)
                    for t in transects
                ]
            )
    days = np.array([finished.day.toordinal() for finished in stack.dates])
    return [_series(t.name, found, days) for t, found in zip(transects, zip(*crossings))]


def _series(name: str, crossings: Sequence[Crossing], days: Array) -> TransectSeries:
    """On a date that starts on the unusual side, the first crossing is another boundary."""
    sides = [crossing.starts_inside for crossing in crossings]
    unusual = sides.count(True) <= sides.count(False)

    def position(crossing: Crossing) -> Position:
        if crossing.starts_inside == unusual:
            return Position.BEFORE_START
        if crossing.is_hidden:
            return Position.HIDDEN
        return Position.NOT_CROSSED if np.isnan(crossing.distance) else Position.FOUND

    positions = [*map(position, crossings)]
    is_found = [found is Position.FOUND for found in positions]
    distances = np.where(is_found, [crossing.distance for crossing in crossings], np.nan)
    return TransectSeries(name, distances, positions, trend(days, distances))
