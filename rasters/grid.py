"""Where a raster's pixels lie, and how two grids relate."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..core.tile import Array
from ..core.window import Window
from .crs import reference_of, transformed
from .ground import Ruler, ruler_for

_UNREFERENCED = (0.0, 1.0, 0.0, 0.0, 0.0, -1.0)
"""Where QGIS draws a raster that has no geotransform."""
_TRUE_ENOUGH = 0.02
_LATTICE = 16
"""Across CRSs, every 16th pixel is transformed and the rest interpolated."""


@dataclass(frozen=True)
class Grid:
    height: int
    width: int
    transform: tuple[float, ...] = _UNREFERENCED
    crs: str = ""
    control_points: tuple[tuple[float, ...], ...] = ()
    """x, y, z, column and row of each ground control point, where they stand in for a transform."""

    @classmethod
    def of(cls, dataset: Any) -> Grid:
        size = dataset.RasterYSize, dataset.RasterXSize
        transform = dataset.GetGeoTransform()
        if (
            transform != (0, 1, 0, 0, 0, 1)
            and transform[1] * transform[5] != transform[2] * transform[4]
        ):
            return cls(*size, transform, dataset.GetProjection())
        points = tuple((p.GCPX, p.GCPY, p.GCPZ, p.GCPPixel, p.GCPLine) for p in dataset.GetGCPs())
        return cls(
            *size, _UNREFERENCED, dataset.GetProjection() or dataset.GetGCPProjection(), points
        )

    @property
    def window(self) -> Window:
        return Window(0, 0, self.height, self.width)

    @property
    def matrix(self) -> Array:
        """Takes (column, row, 1) to (x, y, 1)."""
        x, xc, xr, y, yc, yr = self.transform
        return np.array([[xc, xr, x], [yc, yr, y], [0, 0, 1]])

    def _rescaled(self, times: int, over: int, down: int = 0, across: int = 0) -> Grid:
        x, xc, xr, y, yc, yr = self.transform
        x, y = x + xc * across + xr * down, y + yc * across + yr * down
        xc, xr, yc, yr = (step * over / times for step in (xc, xr, yc, yr))
        return replace(
            self,
            height=(self.height - down) * times // over,
            width=(self.width - across) * times // over,
            transform=(x, xc, xr, y, yc, yr),
            control_points=tuple(
                (*point[:3], (point[3] - across) * times / over, (point[4] - down) * times / over)
                for point in self.control_points
            ),
        )

    def translated(self, x: float, y: float) -> Grid:
        left, xc, xr, top, yc, yr = self.transform
        return replace(self, transform=(left + x, xc, xr, top + y, yc, yr))

    def refined(self, zoom: int) -> Grid:
        return self._rescaled(zoom, 1)

    def coarsened(self, zoom: int, down: int = 0, across: int = 0) -> Grid:
        """Whole blocks of S×S pixels, starting so many pixels in."""
        return self._rescaled(1, zoom, down, across)

    def windows(self, side: int, panel: int = 0) -> list[Window]:
        return self.window.tiles(side, panel)

    def same_crs(self, other: Grid) -> bool:
        """A missing CRS is taken to be the other's."""
        if not self.crs or not other.crs or self.crs == other.crs:
            return True
        return bool(reference_of(self.crs).IsSame(reference_of(other.crs)))

    def offset_in(self, other: Grid) -> tuple[float, float] | None:
        """The row and column of this grid's origin in `other`, if their pixels are alike."""
        relation = np.linalg.solve(other.matrix, self.matrix)
        drift = np.abs(relation[:2, :2] - np.eye(2)).max() * max(self.height, self.width)
        if drift > 0.05 or not self.same_crs(other):
            return None
        return float(relation[1, 2]), float(relation[0, 2])

    def whole_offset_in(self, other: Grid) -> tuple[int, int] | None:
        """The same, if the pixels also coincide."""
        offset = self.offset_in(other)
        if offset is None or np.abs(offset - np.rint(offset)).max() > 0.01:
            return None
        return round(offset[0]), round(offset[1])

    def pixel_ratio(self, other: Grid) -> float:
        """How many times as wide this grid's pixels are as the other's."""
        return float(np.sqrt(abs(np.linalg.det(self.matrix) / np.linalg.det(other.matrix))))

    @property
    def ruler(self) -> Ruler:
        return ruler_for(self.height, self.width, tuple(self.transform), self.crs)

    @property
    def pixel_metres(self) -> float:
        """A pixel's mean side at the centre: as the CRS states it, unless that is far from true."""
        middle = self.coarsened(1, self.height // 2, self.width // 2)
        ruler = replace(middle, height=1, width=1).ruler
        true = math.sqrt(1e4 * np.mean(ruler.hectares(Window(0, 0, 1, 1))))
        return ruler.nominal_metres if abs(true / ruler.nominal_metres - 1) < _TRUE_ENOUGH else true

    def hectares(self, window: Window) -> Array | float:
        """Each pixel's area on the ground."""
        return self.ruler.hectares(window)

    def positions(self, x: Array, y: Array) -> tuple[Array, Array]:
        """Where these coordinates lie, in rows and columns from the grid's corner."""
        cols, rows = (a * x + b * y + c for a, b, c in np.linalg.inv(self.matrix)[:2])
        return rows, cols

    def pixels_at(self, x: Array, y: Array) -> tuple[Array, Array]:
        """The rows and columns that hold these coordinates; −1 where they are not finite."""
        rows, cols = (
            np.nan_to_num(np.floor(values + 1e-7), nan=-1).clip(-1, 2**31).astype(np.intp)
            for values in self.positions(x, y)
        )
        return rows, cols

    def own_longitudes(self, x: Array) -> Array:
        """A grid in degrees may run past 180, where others go on from −180."""
        middle = self.matrix[0] @ (self.width / 2, self.height / 2, 1)
        turns = np.rint((x - middle) / 360)
        is_beyond = self.crs and np.nan_to_num(turns).any()
        return x - 360 * turns if is_beyond and reference_of(self.crs).IsGeographic() else x

    def frame(self, crs_of: Grid) -> tuple[Array, Array]:
        """x and y of places all round the grid's edge, in another grid's CRS."""
        along, ends = np.linspace(0, 1, _LATTICE + 1), np.ones(_LATTICE + 1)
        cols = np.r_[along, ends, 1 - along, 0 * ends] * self.width
        rows = np.r_[0 * ends, along, ends, 1 - along] * self.height
        x, y = (a * cols + b * rows + c for a, b, c in self.matrix[:2])
        if not self.same_crs(crs_of):
            x, y = transformed(np.column_stack([x, y]), self.crs, crs_of.crs).T
        return crs_of.own_longitudes(x), y

    def share_within(self, other: Grid) -> float:
        """Roughly how much of this grid's ground the other covers."""
        rows, cols = other.positions(*self.frame(other))
        share = 1.0
        for values, length in ((rows, other.height), (cols, other.width)):
            share *= np.ptp(values.clip(0, length)) / np.ptp(values)
        return float(np.nan_to_num(share))

    def centres(self, window: Window, crs_of: Grid) -> tuple[Array, Array]:
        """x and y of the window's pixel centres, in another grid's CRS."""
        step = 1 if self.same_crs(crs_of) else _LATTICE
        rows = window.row + 0.5 + np.arange(0, window.height + 2 * (step - 1), step)[:, None]
        cols = window.col + 0.5 + np.arange(0, window.width + 2 * (step - 1), step)
        x, y = (a * cols + b * rows + c for a, b, c in self.matrix[:2])
        if step == 1:
            return x if crs_of is self else crs_of.own_longitudes(x), y
        places = transformed(np.column_stack([x.ravel(), y.ravel()]), self.crs, crs_of.crs)
        places[:, 0] = crs_of.own_longitudes(places[:, 0])
        places = places.T.reshape(2, *x.shape)
        for length in (window.height, window.width):
            before, part = np.divmod(np.arange(length), step)
            places = places.swapaxes(1, 2)
            places = places[..., before] * (1 - part / step) + places[..., before + 1] * (
                part / step
            )
        return places[0], places[1]
