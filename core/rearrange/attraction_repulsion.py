"""The attraction–repulsion model of Tong et al. 2013.

Two masses add ±m₁m₂/r² to the energy: plus if of one class, minus if not. A pixel's subpixels
have mass 1; each of its eight neighbours acts through one mass per class, at that class's centroid.
"""

from __future__ import annotations

from enum import IntEnum

import numpy as np

from ..runtime.products import matmul
from ..tile import NODATA, RING, Array, by_pixel
from .base import Rearranger, Start, Visit
from .moves import best_swaps, try_swaps

_GRID = 2.0**-30
"""Forces are multiples of this, so that updates are exact and a swap cannot gain from rounding."""


class RepulsionRule(IntEnum):
    """Which pair swaps: that with the largest gain, or the one that the paper prints."""

    BEST_GAIN = 0
    PRINTED = 1


class AttractionRepulsion(Rearranger):
    """Swaps within pixels to raise Σ ±m₁m₂ / r², plus for like masses (Tong et al. 2013).

    Parameters
    ----------
    zoom : int
        Subpixels along each side of a pixel (S), from 2 to 32.
    rule : RepulsionRule
    sweeps : int
        The most passes over the map.
    start : Start
        The first arrangement, unless `apply` is given `initial` labels.
    seed : int
        The same seed gives the same result.
    """

    def __init__(
        self,
        zoom: int,
        rule: RepulsionRule = RepulsionRule.BEST_GAIN,
        sweeps: int = 10,
        start: Start = Start.SPSAM,
        seed: int = 0,
    ) -> None:
        super().__init__(zoom, sweeps, start, seed)
        self.rule = RepulsionRule(rule)
        self.places = np.stack(np.divmod(np.arange(zoom * zoom), zoom), axis=-1).astype(np.float64)
        squares = ((self.places[:, None] - self.places) ** 2).sum(axis=-1)
        np.fill_diagonal(squares, np.inf)
        self.coupling = np.rint(1 / squares[None] / _GRID) * _GRID

    def pull(self, visit: Visit, classes: Array) -> Array:
        """(pixels, classes, S²): Σ m/r² over the masses of each of `classes`, at each subpixel."""
        zoom, group = self.zoom, visit.group
        blocks, steps = by_pixel(visit.labels, zoom), np.arange(zoom)
        weights = np.column_stack([np.ones(zoom * zoom), self.places])

        def members(down: int, across: int) -> Array:
            labels = blocks[group.rows + down, group.cols + across].reshape(len(classes), 1, -1)
            return (labels == classes[..., None]).reshape(classes.size, -1).astype(np.float64)

        pull = np.zeros((zoom, zoom, classes.size))
        for down, across in RING:
            mass, rows, cols = matmul(members(down, across), weights).T
            rows = rows / np.maximum(mass, 1) + down * zoom - steps[:, None]
            cols = cols / np.maximum(mass, 1) + across * zoom - steps[:, None]
            pull += mass / (rows[:, None] ** 2 + cols**2)
        total = np.rint(pull.reshape(zoom * zoom, -1).T / _GRID) * _GRID
        return (matmul(members(0, 0), self.coupling[0]) + total).reshape(*classes.shape, -1)

    def improve(self, visit: Visit, slots: Array) -> None:
        # A subpixel's resultant is 2 · like − all, and "all" does not depend on its class. So a
        # swap gains twice what it gains in attraction between like masses.
        attraction = self.pull(visit, visit.group.classes)
        state = (attraction, slots, self.coupling, np.zeros(visit.group.classes.shape, np.uint8))
        if self.rule == RepulsionRule.BEST_GAIN:
            best_swaps(*state, self.zoom**2)
            return
        order = np.argsort(self.resultants(visit, attraction, slots), axis=1, kind="stable")
        turns = min(len(visit.tile.fractions), self.zoom**2 // 2)
        pairs = np.stack([order[:, ::-1][:, :turns], order[:, :turns]], axis=-1)
        try_swaps(*state, pairs, np.zeros((len(slots), turns)))

    def resultants(self, visit: Visit, attraction: Array, slots: Array) -> Array:
        """(pixels, S²): attraction less repulsion on each subpixel (eq. 6)."""
        rows, cols = visit.group.rows[:, None], visit.group.cols[:, None]
        steps = np.array([(0, 0), *RING])
        nearby = np.unique(
            by_pixel(visit.labels, self.zoom)[rows + steps[:, 0], cols + steps[:, 1]]
        )
        resultants = (
            2 * np.take_along_axis(attraction, slots[:, None].astype(np.intp), axis=1)[:, 0]
        )
        for label in nearby[nearby != NODATA]:
            resultants -= self.pull(visit, np.full((len(slots), 1), label))[:, 0]
        return resultants
