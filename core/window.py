"""A rectangle of pixels."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from .tile import Array


class Window(NamedTuple):
    """A rectangle of pixels. It may reach beyond the raster."""

    row: int
    col: int
    height: int
    width: int

    def grown(self, halo: int) -> Window:
        return Window(
            self.row - halo, self.col - halo, self.height + 2 * halo, self.width + 2 * halo
        )

    def scaled(self, zoom: int) -> Window:
        return Window(*(value * zoom for value in self))

    def moved(self, down: int, across: int) -> Window:
        return self._replace(row=self.row + down, col=self.col + across)

    def overlap(self, other: Window) -> Window:
        row, col = max(self.row, other.row), max(self.col, other.col)
        bottom = min(self.row + self.height, other.row + other.height)
        right = min(self.col + self.width, other.col + other.width)
        return Window(row, col, max(bottom - row, 0), max(right - col, 0))

    def within(self, outer: Window) -> tuple[Any, slice, slice]:
        """The index of this window in an array that covers `outer`."""
        row, col = self.row - outer.row, self.col - outer.col
        return ..., slice(row, row + self.height), slice(col, col + self.width)

    def tiles(self, side: int, panel: int = 0) -> list[Window]:
        """Square tiles row by row, within panels of `panel` tiles' width if that is not 0."""
        span = side * panel or self.width
        return [
            Window(self.row + row, self.col + col, side, side).overlap(self)
            for left in range(0, self.width, span)
            for row in range(0, self.height, side)
            for col in range(left, min(left + span, self.width), side)
        ]

    def cut(self, array: Array, beyond: float) -> Array:
        """This window of (..., rows, columns), with the value `beyond` outside the array."""
        extent = Window(0, 0, *array.shape[-2:])
        inside = self.overlap(extent)
        result = np.full((*array.shape[:-2], self.height, self.width), beyond, array.dtype)
        if inside.height and inside.width:
            result[inside.within(self)] = array[inside.within(extent)]
        return result
