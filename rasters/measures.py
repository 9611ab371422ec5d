"""Lengths and areas on the ground: on the ellipsoid for degrees, else in the CRS's plane."""

from __future__ import annotations

import numpy as np
from osgeo import osr

from ..core.tile import Array
from .grid import Grid
from .run import Run


class Ruler:
    """Takes vertices as (count, 2) columns and rows of the grid."""

    def __init__(self, grid: Grid) -> None:
        self._matrix, self._unit, self._axes = grid.matrix[:2], 1.0, None
        reference = osr.SpatialReference(grid.crs) if grid.crs else None
        if reference and reference.IsGeographic():
            self._unit = reference.GetAngularUnits()
            self._axes = reference.GetSemiMajor(), reference.GetSemiMinor()
        elif reference:
            self._unit = reference.GetLinearUnits()

    def coordinates(self, places: Array) -> Array:
        return places @ self._matrix[:, :2].T + self._matrix[:, 2]

    def steps(self, places: Array) -> tuple[Array, Array]:
        """Each step's metres to the next vertex, and its share of a ring's signed hectares."""
        x, y = self.coordinates(places).T * self._unit
        across, up, middle = np.diff(x), np.diff(y), (y[1:] + y[:-1]) / 2
        if self._axes is None:
            return np.hypot(across, up), across * (middle - y[0]) / 1e4
        major, minor = self._axes
        eccentricity, sine = max(np.sqrt(1 - (minor / major) ** 2), 1e-9), np.sin(middle)
        squeeze = 1 - (eccentricity * sine) ** 2
        metres = np.hypot(
            across * major * np.cos(middle) / squeeze**0.5, up * minor**2 / major / squeeze**1.5
        )
        to_equator = (
            minor**2 / 2 * (sine / squeeze + np.arctanh(eccentricity * sine) / eccentricity)
        )
        return metres, across * (to_equator - to_equator[0]) / 1e4


def distorts_areas(grid: Grid) -> bool:
    """Mercator, as web maps use it, enlarges everything away from the equator."""
    projection = grid.crs and osr.SpatialReference(grid.crs).GetAttrValue("PROJECTION")
    return str(projection).startswith(("Mercator", "Popular_Visualisation"))


def warn_of_distortion(run: Run, grid: Grid) -> None:
    if not grid.crs:
        run.warn("The map has no CRS, so its units are taken as metres. Assign one for true areas.")
    elif distorts_areas(grid):
        run.warn(
            "The map is in a Mercator projection, which enlarges lengths and areas. For true "
            "ones, reproject it to a local CRS."
        )
