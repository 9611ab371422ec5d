"""Points and polygons, and the pixels that they cover."""

from __future__ import annotations

import struct
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from osgeo import gdal, ogr

from ..core.legend import Legend
from ..core.runtime.runner import Runner
from ..core.tile import NODATA, Array
from ..core.window import Window
from .gdal_calls import checked
from .grid import Grid

_NOTABLE_OVERLAP = 0.001
"""Of the labelled area. Less is slivers between neighbours."""


class Shape(NamedTuple):
    """A feature of known class, in the image's CRS."""

    name: str
    wkb: bytes

    def geometry(self) -> Any:
        return ogr.CreateGeometryFromWkb(self.wkb).GetLinearGeometry()

    def parts(self) -> Iterator[Any]:
        return parts_of(self.geometry())


class Labelled(NamedTuple):
    """The features of a layer that have a place and a class."""

    shapes: list[Shape]
    coded: Legend = ()
    """The named classes with the codes that another field gives them, if one does."""
    columns: Mapping[str, Sequence[Any]] = {}
    """Further fields that were asked for."""


def point_wkb(x: float, y: float) -> bytes:
    return struct.pack("<BIdd", ogr.wkbNDR, ogr.wkbPoint, x, y)


def line_wkb(coordinates: Array) -> bytes:
    header = struct.pack("<BII", ogr.wkbNDR, ogr.wkbLineString, len(coordinates))
    return header + coordinates.astype("<f8").tobytes()


def parts_of(geometry: Any) -> Iterator[Any]:
    """The single points, lines and polygons."""
    if ogr.GT_IsSubClassOf(geometry.GetGeometryType(), ogr.wkbGeometryCollection):
        for index in range(geometry.GetGeometryCount()):
            yield from parts_of(geometry.GetGeometryRef(index).Clone())
    elif not geometry.IsEmpty():
        yield geometry


def box_around(geometry: Any, grid: Grid) -> Window:
    """The pixels of the grid under the geometry's envelope; empty if it lies outside."""
    west, east, south, north = geometry.GetEnvelope()
    rows, cols = grid.pixels_at(np.array([west, west, east, east]), np.array([south, north] * 2))
    box = Window(*map(int, (rows.min(), cols.min(), np.ptp(rows) + 1, np.ptp(cols) + 1)))
    return box.overlap(grid.window)


def burn(labelled: Iterable[tuple[int, Any]], grid: Grid, window: Window) -> Array:
    """Each geometry's label on the pixels whose centres it holds; later ones lie on top."""
    with checked():
        canvas = gdal.GetDriverByName("MEM").Create("", window.width, window.height)
        canvas.SetGeoTransform(grid.coarsened(1, window.row, window.col).transform)
        canvas.GetRasterBand(1).Fill(NODATA)
        store = (ogr.GetDriverByName("Memory") or ogr.GetDriverByName("MEM")).CreateDataSource("")
        layer = store.CreateLayer("areas")
        layer.CreateField(ogr.FieldDefn("label", ogr.OFTInteger))
        for label, geometry in labelled:
            feature = ogr.Feature(layer.GetLayerDefn())
            feature.SetGeometry(geometry)
            feature.SetField(0, label)
            layer.CreateFeature(feature)
        gdal.RasterizeLayer(canvas, [1], layer, options=["ATTRIBUTE=label"])
        return canvas.ReadAsArray()


class Polygons:
    """Labelled polygons as a raster, for any window of a grid.

    A smaller polygon lies on top of a larger one, as a lake in a wood, whatever their order.
    """

    def __init__(self, labelled: Sequence[tuple[int, Any]], grid: Grid) -> None:
        self._labelled = sorted(labelled, key=lambda pair: (-_area(pair[1]), pair[0]))
        self._grid = grid
        boxes = [box_around(geometry, grid) for _, geometry in self._labelled]
        self._boxes = np.array(boxes).reshape(-1, 4).T
        self._overlaps: dict[Window, tuple[int, int]] = {}

    def on(self, grid: Grid) -> Polygons:
        return Polygons(self._labelled, grid)

    def labels(self, window: Window) -> Array:
        row, col, height, width = self._boxes
        near = (row < window.row + window.height) & (row + height > window.row)
        near &= (col < window.col + window.width) & (col + width > window.col)
        if not near.any():
            return np.full(window[2:], NODATA, np.uint8)
        chosen = [self._labelled[index] for index in np.flatnonzero(near)]
        labels = burn(chosen, self._grid, window)
        if window not in self._overlaps:
            has_rivals = len({label for label, _ in chosen}) > 1
            hidden = burn(chosen[::-1], self._grid, window) if has_rivals else labels
            self._overlaps[window] = int((hidden != labels).sum()), int((labels != NODATA).sum())
        return labels

    def warn_of_overlap(self, runner: Runner) -> None:
        """Within the windows that have been read."""
        contested, labelled = np.sum([(0, 0), *self._overlaps.values()], axis=0)
        if contested > _NOTABLE_OVERLAP * labelled:
            runner.warn(
                "Polygons of different classes overlap in {share:.1f}% of their area. There the "
                "smaller polygon counts. Check that this is what you meant.",
                share=100 * contested / labelled,
            )


def _area(geometry: Any) -> float:
    return geometry.GetArea() if geometry.GetDimension() == 2 else 0
