"""Lengths and areas on the ground, in any CRS. Every metre and hectare is measured here."""

from __future__ import annotations

import functools
import math
from contextlib import suppress

import numpy as np
from osgeo import osr

from ..core.runtime.errors import InputError
from ..core.tile import Array
from ..core.window import Window
from .crs import reference_of, transformed

_WGS84 = 6378137.0, 6356752.314245
_NODE_METRES = 20_000
_MOST_NODES = 256
"""The scale is measured at nodes so far apart, on at most so many a side, and interpolated."""
_LEAST_PROBE_METRES = 5
_EVEN = 1e-4
"""Pixels whose areas differ by less than this share get one area."""


class Ruler:
    """For a grid of pixels. Without a CRS, its units are taken as metres.

    Places are (count, 2) columns and rows, with pixel corners at whole numbers.
    """

    def __init__(self, height: int, width: int, transform: tuple[float, ...], crs: str) -> None:
        x, xc, xr, y, yc, yr = transform
        self._matrix = np.array([[xc, xr, x], [yc, yr, y]])
        self._crs, self._unit = crs, 1.0
        if crs:
            reference = reference_of(crs)
            radians = reference.IsGeographic() and reference.GetAngularUnits()
            self._unit = radians * reference.GetSemiMajor() or reference.GetLinearUnits()
        self.nominal_metres = self._unit * math.sqrt(abs(xc * yr - xr * yc))
        step = max(_NODE_METRES / self.nominal_metres, max(height, width) / _MOST_NODES)
        self._step = math.ceil(min(step, 2**30))
        # Nodes lie on pixel centres, which no step of a boundary passes.
        self._rows, self._cols = (
            np.r_[np.arange(0, max(n - 1, 1), self._step), max(n - 1, 1)] + 0.5
            for n in (height, width)
        )
        across, down = self._tangents()
        pairs = (across, across), (across, down), (down, down)
        metric = np.array([(a * b).sum(axis=-1) for a, b in pairs])
        is_known = np.isfinite(metric).all(axis=0) & (metric[0] * metric[2] > metric[1] ** 2)
        plane = self._matrix[:, :2].T @ self._matrix[:, :2] * self._unit**2
        # A world map has corners that lie nowhere.
        usual = (
            np.median(metric[:, is_known], axis=1) if is_known.any() else plane.ravel()[[0, 1, 3]]
        )
        density = np.sqrt(np.abs(metric[0] * metric[2] - metric[1] ** 2)) / 1e4
        density[~is_known] = (
            np.median(density[is_known]) if is_known.any() else self.nominal_metres**2 / 1e4
        )
        metric[:, ~is_known] = usual[:, None]
        self._metric, self._density = metric, density
        strips = (density[:, 1:] + density[:, :-1]) / 2 * np.diff(self._cols)
        self._westward = np.pad(strips.cumsum(axis=1), ((0, 0), (1, 0)))
        """The hectares of a row of pixels up to each node."""

    def coordinates(self, places: Array) -> Array:
        cols, rows = places.T
        return np.column_stack([a * cols + b * rows + c for a, b, c in self._matrix])

    def _tangents(self) -> tuple[Array, Array]:
        """At each node, a pixel's two sides as vectors in space; NaN where there is no ground."""
        nodes = np.stack(np.meshgrid(self._cols, self._rows), axis=-1)
        probe = max(0.25, _LEAST_PROBE_METRES / self.nominal_metres)
        moves = probe * np.array([(1, 0), (-1, 0), (0, 1), (0, -1)])
        places = (nodes + moves[:, None, None]).reshape(-1, 2)
        space = _in_space(self.coordinates(places), self._crs).reshape(4, *nodes.shape[:2], 3)
        return (space[0] - space[1]) / (2 * probe), (space[2] - space[3]) / (2 * probe)

    def _between(self, nodes: Array, values: Array) -> tuple[Array, Array]:
        """The node before each value, and the share of the way to the next one."""
        before = ((values - 0.5) / self._step).astype(np.intp).clip(0, len(nodes) - 2)
        return before, (values - nodes[before]) / np.diff(nodes)[before]

    def _density_at(self, rows: Array, cols: Array) -> Array:
        (row, down), (col, across) = (
            self._between(self._rows, rows),
            self._between(self._cols, cols),
        )
        by_row = self._density[row] + down[:, None] * np.diff(self._density, axis=0)[row]
        return by_row[:, col] + across * np.diff(by_row, axis=1)[:, col]

    def hectares(self, window: Window) -> Array | float:
        """Each pixel's area."""
        rows, cols = (start + 0.5 + np.arange(n) for start, n in zip(window[:2], window[2:]))
        few = self._density_at(*(np.linspace(v[0], v[-1], 5) for v in (rows, cols)))
        if np.ptp(few) < _EVEN * few.max():
            return float(few.mean())
        return self._density_at(rows, cols)

    def metres(self, places: Array) -> Array:
        """From each place to the next, which must be near."""
        across, down = np.diff(places, axis=0).T
        cols, rows = (places[1:] + places[:-1]).T / 2
        (row, lower), (col, later) = (
            self._between(self._rows, rows),
            self._between(self._cols, cols),
        )
        node, squares = row * len(self._cols) + col, np.zeros(len(row))
        for table, factor in zip(self._metric, (across**2, 2 * across * down, down**2)):
            here, beside = (self._down(table, node + side, lower) for side in (0, 1))
            squares += factor * (here + later * (beside - here))
        return np.sqrt(np.abs(squares))

    def steps(self, places: Array) -> tuple[Array, Array]:
        """Each step's metres, and its part of the hectares of a ring around its left."""
        ends, middles = self._to_the_west(places), self._to_the_west((places[1:] + places[:-1]) / 2)
        return self.metres(places), (ends[1:] + ends[:-1] + 2 * middles) / -4 * np.diff(
            places[:, 1]
        )

    def _to_the_west(self, places: Array) -> Array:
        (row, lower), (col, later) = map(self._between, (self._rows, self._cols), places.T[::-1])
        node = row * len(self._cols) + col
        here, beside = (self._down(self._density, node + side, lower) for side in (0, 1))
        rest = (here + later / 2 * (beside - here)) * (places[:, 0] - self._cols[col])
        return self._down(self._westward, node, lower) + rest

    def _down(self, table: Array, node: Array, share: Array) -> Array:
        upper = table.take(node)
        return upper + share * (table.take(node + len(self._cols)) - upper)


@functools.lru_cache(32)
def ruler_for(height: int, width: int, transform: tuple[float, ...], crs: str) -> Ruler:
    return Ruler(height, width, transform, crs)


def _in_space(coordinates: Array, crs: str) -> Array:
    """In metres from the centre of the ellipsoid. NaN in a CRS that has none."""
    reference = reference_of(crs) if crs else osr.SpatialReference()
    if not crs or not (reference.IsGeographic() or reference.IsProjected()):
        return np.full((len(coordinates), 3), np.nan)
    angles, geographic = np.full_like(coordinates, np.nan), reference.CloneGeogCS()
    with suppress(InputError):
        is_plain = reference.IsGeographic()
        angles = (
            coordinates if is_plain else transformed(coordinates, crs, geographic.ExportToWkt())
        )
    longitude, latitude = angles.T * geographic.GetAngularUnits()
    major, minor = geographic.GetSemiMajor(), geographic.GetSemiMinor()
    if major == minor and abs(major / _WGS84[0] - 1) < 0.01:
        # Grids on a sphere, such as that of MODIS, hold the latitudes of WGS 84 unchanged.
        major, minor = _WGS84
    radius = major**2 / np.hypot(major * np.cos(latitude), minor * np.sin(latitude))
    ring = radius * np.cos(latitude)
    height = radius * (minor / major) ** 2 * np.sin(latitude)
    return np.column_stack([ring * np.cos(longitude), ring * np.sin(longitude), height])
