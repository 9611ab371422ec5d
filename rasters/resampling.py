"""Reads a raster on another grid. Nodata stays where it is, and does not pull on its neighbours."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from ..core.prepare.scaling import degrade_image
from ..core.tile import Array
from ..core.window import Window
from .grid import Grid
from .reader import Raster

_MOST_STEPS = 6
"""A much finer band is averaged over this many rows and columns of samples in each pixel."""

Planes = Callable[[Array, Array], Array]
"""From what `Raster.read` gives to float planes with NaN for nodata."""


def smoothly(raster: Raster, planes: Planes, grid: Grid, window: Window) -> Array:
    """Averaged where the raster is finer than `grid`, and else interpolated bilinearly."""
    offset = grid.whole_offset_in(raster.grid)
    if offset is not None:
        return planes(*raster.read(window.moved(*offset)))
    steps = min(math.ceil(grid.pixel_metres / raster.grid.pixel_metres - 0.2), _MOST_STEPS)
    if steps < 2:
        return _bilinear(raster, planes, *_positions(raster.grid, grid, window))
    samples = nearest(raster, grid.refined(steps), window.scaled(steps))
    return degrade_image(planes(*samples[:2]), steps)


def nearest(raster: Raster, grid: Grid, window: Window) -> tuple[Array, Array, Array]:
    """What `Raster.read` gives, and the pixels that lie inside the raster."""
    rows, cols = (
        np.nan_to_num(np.floor(positions + 1e-7), nan=-1).clip(-1, length).astype(np.intp)
        for positions, length in zip(_positions(raster.grid, grid, window), raster.grid.window[2:])
    )
    inside = (rows >= 0) & (rows < raster.grid.height) & (cols >= 0) & (cols < raster.grid.width)
    area = _around(rows, cols, 1)
    if rows.shape[1] > 1 or area.height * area.width > 4 * inside.size:
        return *raster.pick(*np.broadcast_arrays(rows, cols)), inside
    values, nodata = (
        part.take(rows[:, 0] - area.row, axis=1).take(cols[0] - area.col, axis=2)
        for part in raster.read(area)
    )
    return values, nodata, inside


def _positions(source: Grid, grid: Grid, window: Window) -> tuple[Array, Array]:
    """Of the window's centres in `source`: one column and one row, where the axes are parallel."""
    relation = np.linalg.solve(source.matrix, grid.matrix)
    if relation[0, 1] or relation[1, 0] or not grid.same_crs(source):
        return source.positions(*grid.centres(window, source))
    rows = source.positions(*grid.centres(window._replace(width=1), source))[0]
    return rows, source.positions(*grid.centres(window._replace(height=1), source))[1]


def _around(rows: Array, cols: Array, more: int) -> Window:
    return Window(*map(int, (rows.min(), cols.min(), np.ptp(rows) + more, np.ptp(cols) + more)))


def _bilinear(raster: Raster, planes: Planes, rows: Array, cols: Array) -> Array:
    rows, cols = (
        np.nan_to_num(positions - 0.5, nan=-2).clip(-2, length + 1)
        for positions, length in ((rows, raster.grid.height), (cols, raster.grid.width))
    )
    top, left = np.floor(rows).astype(np.intp), np.floor(cols).astype(np.intp)
    down, across = (rows - top).astype(np.float32), (cols - left).astype(np.float32)
    area = _around(top, left, 2)
    top, left = top - area.row, left - area.col
    values = planes(*raster.read(area))
    valid = ~np.isnan(values)

    def interpolated(stack: Array) -> Any:
        if rows.shape[1] == 1 and len(cols) == 1:
            stack = stack.take(left[0], 2) * (1 - across) + stack.take(left[0] + 1, 2) * across
            return stack.take(top[:, 0], 1) * (1 - down) + stack.take(top[:, 0] + 1, 1) * down
        flat, first = stack.reshape(len(stack), -1), top * area.width + left
        return sum(
            flat.take(first + row * area.width + col, axis=1) * (tall * wide)
            for row, tall in enumerate((1 - down, down))
            for col, wide in enumerate((1 - across, across))
        )

    if valid.all():
        return interpolated(values)
    weights = interpolated(valid.astype(np.float32))
    has_data = valid[:, top + (down >= 0.5), left + (across >= 0.5)]
    # Whole weights are left alone, so that a pixel does not depend on the rest of its window.
    weights[weights > 0.99999] = 1
    return interpolated(np.nan_to_num(values)) / np.where(has_data, weights, np.float32(np.nan))
