"""An endless generated landscape of areas, curved lines and scattered points."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .runtime.seeding import uniform_at
from .tile import Array, window_offsets

AREA_CLASSES = 4
LINE, POINT = AREA_CLASSES, AREA_CLASSES + 1
_AREA_SPACING = 85
_LINE_SPACING = 170
_POINT_SPACING = 7


@dataclass(frozen=True)
class Scene:
    """A generated landscape. Labels 0 to 3 are areas, 4 lines and 5 points.

    Parameters
    ----------
    seed : int
        The same seed gives the same result.
    line_width : float
        In subpixels; 0 mixes 1, 2 and 3.
    point_size : int
        A point's side, in subpixels.
    """

    seed: int = 0
    line_width: float = 0
    point_size: int = 2

    def labels(self, height: int, width: int, top: int = 0, left: int = 0) -> Array:
        """The (height, width) uint8 labels of any window; windows that overlap agree."""
        rows, cols = np.arange(top, top + height)[:, None], np.arange(left, left + width)[None]
        labels = self._areas(rows, cols)
        labels[self._points(rows, cols)] = POINT
        labels[self._lines(rows, cols, 0) | self._lines(cols, rows, 1)] = LINE
        return labels

    def _draws(self, rows: Array, cols: Array, count: int, purpose: int) -> Array:
        """(count, …) numbers for the cells with these indexes."""
        first = np.array([rows.min(), cols.min()])
        grid = np.mgrid[first[0] : rows.max() + 1, first[1] : cols.max() + 1]
        table = uniform_at(grid[0].ravel(), grid[1].ravel(), count, self.seed, purpose)
        return table.T.take((rows - first[0]) * grid.shape[2] + cols - first[1], axis=1)

    def _areas(self, rows: Array, cols: Array) -> Array:
        phases = 2 * np.pi * self._draws(np.array(0), np.array(0), 4, 0)
        down = (
            rows + 11 * np.sin(cols / 23 + phases[0]) + 5 * np.sin((rows + cols) / 15 + phases[1])
        )
        across = (
            cols + 11 * np.sin(rows / 27 + phases[2]) + 5 * np.sin((rows - cols) / 17 + phases[3])
        )
        down, across = down / _AREA_SPACING, across / _AREA_SPACING
        cell_rows, cell_cols = np.floor(down).astype(int), np.floor(across).astype(int)
        labels, nearest = np.zeros(down.shape, np.uint8), np.full(down.shape, np.inf)
        for step_down, step_across in window_offsets(1):
            row, col = cell_rows + step_down, cell_cols + step_across
            y, x, choice = self._draws(row, col, 3, 1)
            distance = (row + y - down) ** 2 + (col + x - across) ** 2
            labels = np.where(distance < nearest, (choice * AREA_CLASSES).astype(np.uint8), labels)
            nearest = np.minimum(nearest, distance)
        return labels

    def _lines(self, across: Array, along: Array, family: int) -> Array:
        found = np.zeros(np.broadcast_shapes(across.shape, along.shape), bool)
        for index in range(across.min() // _LINE_SPACING - 1, across.max() // _LINE_SPACING + 2):
            draws = self._draws(np.array(index), np.array(family), 5, 2)
            waves = along[..., None] / (70 + 40 * draws[:2]) * (1, 3.3) + 2 * np.pi * draws[2:4]
            course = (index + 0.3 + 0.4 * draws[4]) * _LINE_SPACING + np.sin(waves) @ (40, 13)
            slope = np.cos(waves) @ (np.array([40, 13 * 3.3]) / (70 + 40 * draws[:2]))
            width = self.line_width or 1 + (index + family) % 3
            found |= np.abs(across - course) <= np.hypot(1, slope) * width / 2
        return found

    def _points(self, rows: Array, cols: Array) -> Array:
        spacing = max(_POINT_SPACING, 3 * self.point_size + 1)
        cell_rows, cell_cols = rows // spacing, cols // spacing
        y, x, chance = self._draws(cell_rows, cell_cols, 3, 3)
        density = self._draws(cell_rows // 12, cell_cols // 12, 1, 4)[0]
        down = rows % spacing - (y * (spacing - self.point_size)).astype(int)
        across = cols % spacing - (x * (spacing - self.point_size)).astype(int)
        inside = (np.minimum(down, across) >= 0) & (np.maximum(down, across) < self.point_size)
        return inside & (chance < density - 0.4)
