"""Tells areas, lines and points apart in fractions (Ge et al. 2016, III-A)."""

from __future__ import annotations

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from ..runtime.cancel import check_cancelled
from ..spatial.regions import Borders, Regions, Stitcher, like_sides, neighbourhood
from ..tile import NODATA, RING, Array, Tile, pad, trim

_MOST_FRAYING = 0.15
"""The share of a line's pixels that are tips or forks. Chains of dense points have more."""


class Pattern(IntEnum):
    """The kind of object that a class forms in a pixel."""

    ABSENT = 0
    AREA = 1
    LINE = 2
    POINT = 3


@dataclass(frozen=True)
class Recogniser:
    """Grows regions and types them by their shape (Ge et al. 2016).

    The paper's rule is alpha = 1, max_line_cover = max_line_interior = 1, min_region_mass = 0 and
    attach_fringes = False. Typing takes two passes over tiles with a halo of 1: `survey`, then
    `classify`.

    Parameters
    ----------
    zoom : int
        Subpixels along each side of a pixel (S), from 2 to 32.
    alpha : float
        Regions grow where a fraction exceeds alpha / S.
    min_shape, max_density : float
        A line's least shape index, boundary pixels / (4·√area), and its largest density.
    min_shape_density, shape_weight : float
        A line's least w · shape + (1 − w) / density, and that w.
    max_line_cover, max_line_interior : float
        A region with a higher mean fraction, or a larger share of inner pixels, is an area.
        Unless max_line_cover is 1, the area in the shape index is the sum of the fractions, and a
        line with many tips and forks is points.
    min_region_mass : float
        A region whose fractions sum to less is points.
    attach_fringes : bool
        A pixel beside a region takes its type, where the paper makes it a point. One at
        exactly alpha / S belongs to the region.
    """

    zoom: int
    alpha: float = 0.5
    min_shape: float = 2.3
    max_density: float = 1.1
    min_shape_density: float = 1.6
    shape_weight: float = 0.5
    max_line_cover: float = 0.65
    max_line_interior: float = 0.3
    min_region_mass: float = 1.0
    attach_fringes: bool = True

    def survey(self, tile: Tile) -> list[Borders]:
        return [self._regions(tile, band).borders() for band in tile.fractions]

    def resolve(self, stitcher: Stitcher) -> dict[tuple[int, int], Array]:
        """For one class, the types of each tile's border regions."""
        whole, sums, boxes = stitcher.finish()
        types = self._types(sums, boxes)[whole]
        return {place: types[span] for place, span in stitcher.spans.items()}

    def classify(self, tile: Tile, border_types: list[Array] | None) -> Array:
        """The type of each region pixel, (classes, rows, columns); 0 outside regions."""
        bands = []
        for label, band in enumerate(tile.fractions):
            regions = self._regions(tile, band)
            types = self._types(regions.sums, regions.boxes)
            if border_types is not None:
                types[regions.on_border] = border_types[label]
            bands.append(np.append(types, np.uint8(0))[regions.numbers])
        return np.array(bands)

    def complete(self, tile: Tile, region_types: Array) -> Array:
        """Type the pixels outside regions too. `region_types` covers the tile with its halo."""
        inner, fractions = trim(region_types, 1), trim(tile.fractions, 1)
        rest = np.full(inner.shape, Pattern.POINT, np.uint8)
        height, width = inner.shape[1:]
        for pattern in (Pattern.LINE, Pattern.AREA) if self.attach_fringes else ():
            found = region_types == pattern
            for down, across in RING:
                rest[found[:, 1 + down : 1 + down + height, 1 + across : 1 + across + width]] = (
                    pattern
                )
        types = np.where(inner > 0, inner, rest * (fractions * self.zoom**2 >= 0.5))
        types[:, np.isnan(fractions[0])] = NODATA
        return types

    def patterns(self, fractions: Array) -> Array:
        """The types of a whole image."""
        tile = Tile.whole(fractions, 1)
        return self.complete(tile, pad(self.classify(tile, None), 1))

    def _regions(self, tile: Tile, band: Array) -> Regions:
        check_cancelled()
        # A line along the border of two pixels leaves each exactly half its subpixels.
        mask = band > self.alpha / self.zoom + (-1e-5 if self.attach_fringes else 1e-5)
        inner = trim(mask, 1)
        # Whole numbers, so that sums are the same in any order.
        mass = np.rint(np.where(inner, trim(band, 1), 0) * 4096)
        neighbours, groups = neighbourhood(mask)
        tip_or_fork = ((groups == 1) & (neighbours <= 2)) | (groups > 2)
        return Regions(inner, [like_sides(mask) < 4, mass, tip_or_fork], tile.row + 1, tile.col + 1)

    def _types(self, sums: Array, boxes: Array) -> Array:
        area, boundary, mass, fraying = sums.T / np.array([[1], [1], [4096], [1]])
        by_cover = self.max_line_cover < 1
        # The area that a line covers gives it the same shape index at every zoom.
        shape = boundary / (4 * np.sqrt(np.maximum(mass, 1e-9) if by_cover else area))
        # A line that enters a pixel by less than half a subpixel leaves no trace there.
        touched = area + boundary / (2 * self.zoom)
        density = area / (boxes[:, :2] + boxes[:, 2:]).prod(axis=1, dtype=float)
        index = self.shape_weight * shape + (1 - self.shape_weight) / density
        line = (shape >= self.min_shape) & (density <= self.max_density)
        line &= (index >= self.min_shape_density) & (mass <= self.max_line_cover * touched)
        line &= area - boundary <= self.max_line_interior * area
        types = np.where(line, Pattern.LINE, Pattern.AREA)
        chained = line & by_cover & (fraying > _MOST_FRAYING * area + 1)
        return np.where((mass < self.min_region_mass) | chained, Pattern.POINT, types).astype(
            np.uint8
        )
