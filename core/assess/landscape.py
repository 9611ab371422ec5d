"""Landscape indexes of one class, as FRAGSTATS defines them, with eight-neighbour patches."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ..runtime.cancel import check_cancelled
from ..spatial.regions import Borders, Regions, Stitcher, like_sides
from ..tile import Array, pad, trim

FEWEST_PATCHES_FOR_PAFRAC = 10


class Indexes(NamedTuple):
    """One class's landscape indexes, as FRAGSTATS defines them."""

    pixels: int
    patches: int
    pafrac: float
    """Perimeter–area fractal dimension; NaN with under ten patches, or all of one size."""
    aggregation: float
    """Like adjacencies in percent of the most that the class's area allows."""


def _totals(sums: Array) -> Array:
    """What the indexes need from patches with these areas and perimeters; it adds up."""
    area, perimeter = sums.T
    x, y = np.log(perimeter), np.log(area)
    return np.array([len(area), area.sum(), perimeter.sum(), x.sum(), y.sum(), x @ x, x @ y])


def survey(labels: Array, label: int, row: int = 0, col: int = 0) -> tuple[Array, Borders]:
    """The totals of a tile's inner patches, and its border patches. `labels` has a halo of 1."""
    check_cancelled()
    mask = labels == label
    regions = Regions(trim(mask, 1), [4 - like_sides(mask)], row, col)
    return _totals(regions.sums[~regions.on_border]), regions.borders()


class Landscape:
    """Collects the surveys of one class."""

    def __init__(self) -> None:
        self._totals = np.zeros(7)
        self._stitcher = Stitcher()

    def add(self, row: int, col: int, totals: Array, borders: Borders) -> None:
        self._totals += totals
        self._stitcher.add(row, col, borders)

    def indexes(self) -> Indexes:
        count, area, perimeter, x, y, xx, xy = self._totals + _totals(self._stitcher.finish()[1])
        spread, joint = count * xx - x * x, count * xy - x * y
        defined = count >= FEWEST_PATCHES_FOR_PAFRAC and min(spread, joint) > 1e-9 * count * xx
        most = 2 * area - math.ceil(2 * math.sqrt(area))
        return Indexes(
            int(area),
            int(count),
            float(2 * spread / joint) if defined else math.nan,
            float(100 * (4 * area - perimeter) / 2 / most) if most > 0 else math.nan,
        )


def landscape_indexes(labels: Array, label: int) -> Indexes:
    """One class's patches, aggregation index and PAFRAC, as FRAGSTATS defines them.

    Parameters
    ----------
    labels : (height, width) uint8 array
    label : int
        The class.

    Returns
    -------
    Indexes
    """
    landscape = Landscape()
    landscape.add(0, 0, *survey(pad(labels, 1), label))
    return landscape.indexes()
