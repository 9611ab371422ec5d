"""Checks that a file in another format holds what the GeoTIFF that it was made from holds."""

from __future__ import annotations

import tempfile
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np

from ..core.runtime.errors import InputError
from ..core.runtime.text import tr
from ..core.tile import Array
from ..core.window import Window
from . import formats
from .gdal_calls import GdalError, checked, open_raster
from .grid import Grid
from .reader import Raster, Source

TRIAL_SHAPE = 2, 3
_TOLERANCE = 0.01
"""In pixels."""


def try_format(destination: Path, grid: Grid, write: Callable[[Path, Grid], None]) -> None:
    """Refuse a format that would lose something, by converting a few pixels that `write` makes."""
    driver = formats.driver_for(destination, 1, False)
    if driver == "GTiff":
        return
    with tempfile.TemporaryDirectory() as folder:
        original, copy = Path(folder, "original.tif"), Path(folder, f"copy{destination.suffix}")
        write(original, replace(grid, height=TRIAL_SHAPE[0], width=TRIAL_SHAPE[1]))
        try:
            with checked():
                formats.convert(original, copy, driver)
                # With GDAL's exceptions on, a failure in closing the copy is lost.
                open_raster(str(copy))
        except GdalError as error:
            raise _cannot_hold(destination, f"{_grid_words(grid)} ({error})") from error
        check_copy(original, copy, destination)


def check_copy(original: Path, copy: Path, destination: Path) -> None:
    first = Raster(Source(str(original)))
    try:
        second = Raster(Source(str(copy), destination.name))
        try:
            lost = _what_is_lost(first, second)
        finally:
            second.close()
    finally:
        first.close()
    if lost:
        raise _cannot_hold(destination, lost)


def _cannot_hold(destination: Path, what: str) -> InputError:
    return InputError(
        "The format of “{name}” cannot hold this output's {what}. Use .tif.",
        name=destination.name,
        what=what,
    )


def _grid_words(grid: Grid) -> str:
    _, across, row_skew, _, column_skew, down = grid.transform
    if grid.control_points:
        return tr("ground control points")
    if row_skew or column_skew:
        return tr("rotated grid")
    if down > 0 or across < 0:
        return tr("south-up or mirrored grid")
    return tr("grid or CRS")


def _what_is_lost(first: Raster, second: Raster) -> str:
    grid, other = first.grid, second.grid
    if (grid.window, len(first.bands)) != (other.window, len(second.bands)):
        return tr("bands")
    if grid.crs and not other.crs:
        return tr("CRS")
    if len(grid.control_points) != len(other.control_points):
        return _grid_words(grid)
    corners = [Window(r, c, 1, 1) for r in (0, grid.height - 1) for c in (0, grid.width - 1)]
    wanted = np.array([corner[:2] for corner in corners]) + 0.5

    def lie_right(target: Grid, expected: Array) -> bool:
        found = [np.ravel(other.positions(*grid.centres(corner, target))) for corner in corners]
        return bool(np.abs(found - expected).max() < _TOLERANCE)

    # A format may turn a south-up grid over, which shows the same ground.
    flipped = not lie_right(grid, wanted)
    wanted[:, 0] = grid.height - wanted[:, 0] if flipped else wanted[:, 0]
    if not lie_right(grid, wanted):
        return _grid_words(grid)
    if not lie_right(other, wanted):
        return tr("CRS")
    for window in grid.windows(512):
        there = window._replace(row=grid.height - window.row - window.height) if flipped else window
        (values, nodata), (copies, missing) = first.read(window), second.read(there)
        copies, missing = (part[:, :: -1 if flipped else 1] for part in (copies, missing))
        if (nodata != missing).any() or (values != copies)[~nodata].any():
            return tr("values or class codes")
    return ""
