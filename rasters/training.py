"""Reads training points, polygons and a fine map as one set of labels on an image's grid."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..core.image.sources import CELL_SIDE, WeightyPoints
from ..core.legend import Legend, merged, with_classes
from ..core.prepare.scaling import labelled_cover
from ..core.runtime.cancel import check_cancelled
from ..core.tile import NODATA, Array
from ..core.window import Window
from .classmap import ClassMap
from .grid import Grid
from .shapes import Polygons, Shape, box_around

_POINTS_IN_A_POLYGON = 2
"""So many points weigh as much as an average polygon…"""
_PATCH_OF_A_MAP = 25
"""…or as this many pixels of a map."""
_MOST_WEIGHTY_POINTS = 5000
"""More need no help."""


class Training:
    """`cells` are the windows that may hold labels, and `outside` counts shapes off the image."""

    def __init__(
        self,
        grid: Grid,
        zoom: int,
        shapes: Sequence[Shape],
        classes: ClassMap | None,
        known: Legend = (),
        matches: Sequence[int | None] | None = None,
    ) -> None:
        """Class names among the `shapes` take their codes from the map, or from `known`.

        With `matches`, the map's classes are recoded to those labels of `known`.
        """
        self._grid = grid
        self._fine = grid.refined(zoom)
        self.zoom = zoom
        self.legend, labels = with_classes(
            merged(classes.legend if classes and not matches else (), known),
            [shape.name for shape in shapes],
        )
        self._points: dict[tuple[int, int], list[tuple[int, int, int]]] = defaultdict(list)
        self._specks: dict[tuple[int, int], list[tuple[int, int, int]]] = defaultdict(list)
        self._polygon_cells: set[tuple[int, int]] = set()
        self._areas: list[tuple[int, Any]] = []
        self.outside = sum(not self._add(shape, labels[shape.name]) for shape in shapes)
        self.polygons = Polygons(self._areas, self._fine)
        self._read_map = classes.reader(self.legend, self._fine, matches or ()) if classes else None
        self.has_map = classes is not None
        self.resolves_subpixels = not classes or classes.is_finer_than(grid)
        keys = {
            *self._points,
            *self._polygon_cells,
            *(self._cells_under(classes.grid) if classes else ()),
        }
        cells = (
            Window(row * CELL_SIDE, col * CELL_SIDE, CELL_SIDE, CELL_SIDE)
            for row, col in sorted(keys)
        )
        self.cells = [cell.overlap(grid.window) for cell in cells]
        self.points = self._weighty_points()

    def _weighty_points(self) -> WeightyPoints:
        """A polygon's pixels are much alike, so the polygon tells little more than a few points."""
        places = [
            (row * CELL_SIDE + down, col * CELL_SIDE + across)
            for (row, col), spots in self._points.items()
            for _, down, across in spots
        ]
        sizes = [part.GetArea() for _, part in self._areas if part.GetDimension() == 2]
        pixels = min(
            np.mean(sizes or 0) / abs(np.linalg.det(self._grid.matrix)),
            math.prod(self._grid.window[2:]),
        )
        weight = max(pixels, _PATCH_OF_A_MAP * self.has_map) / _POINTS_IN_A_POLYGON
        if weight <= 1 or not 0 < len(places) <= _MOST_WEIGHTY_POINTS:
            return WeightyPoints()
        rows, cols = np.transpose(places)
        return WeightyPoints(rows, cols, float(weight))

    def _add(self, shape: Shape, label: int) -> bool:
        """Whether any of it lies on the image."""
        check_cancelled()
        found, subpixel = False, abs(np.linalg.det(self._fine.matrix))
        for part in shape.parts():
            box = box_around(part, self._grid)
            if not box.height or not box.width:
                continue
            found, cell = True, (box.row // CELL_SIDE, box.col // CELL_SIDE)
            spot = label, box.row % CELL_SIDE, box.col % CELL_SIDE
            if not part.GetDimension():
                self._points[cell].append(spot)
                continue
            if part.GetDimension() == 2 and part.GetArea() < 0.9 * subpixel:
                self._specks[cell].append(spot)
            self._areas.append((label, part))
            for row in range(cell[0], (box.row + box.height - 1) // CELL_SIDE + 1):
                for col in range(cell[1], (box.col + box.width - 1) // CELL_SIDE + 1):
                    self._polygon_cells.add((row, col))
        return found

    def _cells_under(self, other: Grid) -> list[tuple[int, int]]:
        counts = (math.ceil(length / CELL_SIDE) for length in (self._grid.height, self._grid.width))
        centres = self._grid.coarsened(CELL_SIDE).centres(Window(0, 0, *counts), other)
        rows, cols = other.positions(*centres)
        margin = 2 * CELL_SIDE * self._grid.pixel_metres / other.pixel_metres
        near = np.abs(rows - other.height / 2) < other.height / 2 + margin
        near &= np.abs(cols - other.width / 2) < other.width / 2 + margin
        return [(row, col) for row, col in np.argwhere(near).tolist()]

    def labels(self, cell: Window) -> Array:
        """The subpixels of one of `cells` that the map and the polygons label."""
        fine = cell.scaled(self.zoom)
        labels = np.full((fine.height, fine.width), NODATA, np.uint8)
        if self._read_map:
            labels[:] = self._read_map(fine)
        if (cell.row // CELL_SIDE, cell.col // CELL_SIDE) in self._polygon_cells:
            burnt = self.polygons.labels(fine)
            np.copyto(labels, burnt, where=burnt != NODATA)
        return labels

    def cover(self, cell: Window) -> Array:
        """(classes, rows, columns) known shares. A point stands for its whole pixel."""
        cover = labelled_cover(self.labels(cell), self.zoom, len(self.legend))
        key = cell.row // CELL_SIDE, cell.col // CELL_SIDE
        for label, row, col in sorted(self._specks.get(key, ())):
            # A polygon under a subpixel in size is a field plot, unless it is a sliver of a map.
            if cover[:, row, col].sum() == cover[label, row, col]:
                cover[label, row, col] = 1
        for spot in self._points.get(key, ()):
            cover[spot] = 1
        return cover / np.maximum(cover.sum(axis=0), 1)
