"""The part of a raster that a run is limited to."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from ..core.runtime.errors import InputError
from ..core.tile import NODATA, Array
from ..core.window import Window
from .grid import Grid
from .shapes import Polygons, Shape, line_wkb

ShapesIn = Callable[[str], Sequence[Shape]]
"""Gives polygons in the CRS that it is asked for."""
_SNAP = 1e-4
"""In pixels. An extent's edge this near to a pixel's lies on it."""


@dataclass(frozen=True)
class Region:
    """A study area on one grid. Windows stay those of the whole grid."""

    grid: Grid
    box: Window
    mask: Polygons | None = None

    @property
    def is_whole(self) -> bool:
        return self.box == self.grid.window and self.mask is None

    @property
    def cropped(self) -> Grid:
        """The output's grid."""
        if self.box == self.grid.window:
            return self.grid
        moved = self.grid.coarsened(1, self.box.row, self.box.col)
        return replace(moved, height=self.box.height, width=self.box.width)

    def refined(self, zoom: int) -> Region:
        grid = self.grid.refined(zoom)
        return Region(grid, self.box.scaled(zoom), self.mask and self.mask.on(grid))

    def inside(self, window: Window) -> Array:
        part, inside = window.overlap(self.box), np.zeros(window[2:], bool)
        if part.height and part.width:
            inside[part.within(window)] = self.mask is None or self.mask.labels(part) != NODATA
        return inside

    def needed(self, windows: Sequence[Window], zoom: int = 1) -> Sequence[Window]:
        """Those that reach into it, of a grid `zoom` times coarser.

        They are the whole run's tiles, so that the results are the whole run's too.
        """
        if self.is_whole:
            return windows
        found = [
            window
            for window in windows
            if all(window.scaled(zoom).overlap(self.box)[2:])
            and self.inside(window.scaled(zoom)).any()
        ]
        if not found:
            raise _nothing_left()
        return found

    def blanked(self, window: Window, values: Array, nodata: float) -> Array:
        """`values` with nodata outside."""
        if self.is_whole:
            return values
        return np.where(self.inside(window), values, values.dtype.type(nodata))


class StudyArea(NamedTuple):
    """As the user gave it. With both, it is their overlap."""

    extent: ShapesIn | None = None
    mask: ShapesIn | None = None

    @classmethod
    def under(cls, grid: Grid) -> StudyArea:
        def outline(crs: str) -> list[Shape]:
            places = np.column_stack(grid.frame(replace(grid, crs=crs) if crs else grid))
            return [Shape("", line_wkb(places[~np.isnan(places).any(axis=1)]))]

        return cls(outline)

    def on(self, grid: Grid) -> Region:
        box, mask = grid.window, None
        if self.extent:
            box = box.overlap(_box([s.geometry() for s in self.extent(grid.crs)], grid))
        if self.mask:
            polygons = [shape.geometry() for shape in self.mask(grid.crs)]
            if any(polygon.GetDimension() < 2 for polygon in polygons):
                raise InputError("MASK needs polygons. Choose a polygon layer, or buffer this one.")
            box = box.overlap(_box(polygons, grid))
            mask = Polygons([(0, polygon) for polygon in polygons], grid)
        if not box.height or not box.width:
            raise _nothing_left()
        return Region(grid, box, mask)


def _box(geometries: Sequence[Any], grid: Grid) -> Window:
    """The whole pixels that hold all of them."""
    west, east, south, north = np.array([geometry.GetEnvelope() for geometry in geometries]).T
    rows, cols = (
        np.nan_to_num(values).clip(-1, 2**31)
        for values in grid.positions(
            np.r_[west, west, east, east], np.r_[south, north, south, north]
        )
    )
    top, left = math.floor(rows.min() + _SNAP), math.floor(cols.min() + _SNAP)
    return Window(
        top, left, math.ceil(rows.max() - _SNAP) - top, math.ceil(cols.max() - _SNAP) - left
    )


def _nothing_left() -> InputError:
    return InputError(
        "The study area holds no pixel of the input. Check the place and CRS of EXTENT and MASK."
    )
