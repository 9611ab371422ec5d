"""Pixel swapping (Atkinson 2005) and its linearised and hybrid forms."""

from __future__ import annotations

from enum import IntEnum
from typing import Any

import numpy as np

from ..mixed import windows
from ..runtime.seeding import uniform
from ..sharpen.base import normalise
from ..sharpen.interpolation import spsam
from ..tile import Array, window_offsets
from .base import Rearranger, Start, Visit
from .decay import Decay, on_grid
from .moves import best_swaps, try_swaps


class SwapRule(IntEnum):
    """Which pair swaps: the best, Atkinson's choice, or random ones at a falling temperature."""

    BEST_PAIR = 0
    ATKINSON = 1
    ANNEALED = 2


class PixelSwap(Rearranger):
    """Swaps within pixels to raise Σ exp(−d / a) over like subpixels, after Atkinson 2005.

    Parameters
    ----------
    zoom : int
        Subpixels along each side of a pixel (S), from 2 to 32.
    rule : SwapRule
    radius : int
        How many subpixels away a neighbour counts, at most S. 0 takes S/2, from 2 to 5.
    length : float
        The a of the weight exp(−d / a), in subpixels. 0 takes half the radius, at least 1.5.
    sweeps : int
        The most passes over the map.
    start : Start
        The first arrangement, unless `apply` is given `initial` labels.
    seed : int
        The same seed gives the same result.
    """

    stretches: tuple[tuple[int, int, float], ...] = ()

    def __init__(
        self,
        zoom: int,
        rule: SwapRule = SwapRule.BEST_PAIR,
        radius: int = 0,
        length: float = 0,
        sweeps: int = 20,
        start: Start = Start.SPSAM,
        seed: int = 0,
    ) -> None:
        super().__init__(zoom, sweeps, start, seed)
        self.rule = SwapRule(rule)
        self.decay = Decay(zoom, radius, length, self.stretches)

    def is_random(self, sweep: int) -> bool:
        return self.rule == SwapRule.ANNEALED and sweep < 0.75 * self.sweeps - 1

    def tables(self, visit: Visit) -> Array:
        return np.zeros(visit.group.classes.shape, np.uint8)

    def attraction(self, visit: Visit, tables: Array) -> Array:
        return self.decay.attraction(visit, tables)

    def improve(self, visit: Visit, slots: Array) -> None:
        tables = self.tables(visit)
        attraction = self.attraction(visit, tables)
        state, total = (attraction, slots, self.decay.coupling, tables), self.zoom**2
        if self.is_random(visit.sweep):
            draws = uniform(visit.tile, visit.group, 6 * total, self.seed, visit.sweep)
            draws = draws.reshape(len(slots), -1, 3)
            temperature = 0.1 * self.decay.total * (1 - visit.sweep / (0.75 * self.sweeps))
            pairs = (draws[..., :2] * total).astype(np.intp)
            try_swaps(*state, pairs, temperature * np.log(draws[..., 2]))
        elif self.rule == SwapRule.ATKINSON:
            for slot in range(tables.shape[1]):
                worst_held = np.where(slots == slot, attraction[:, slot], np.inf).argmin(axis=1)
                best_free = np.where(slots == slot, -np.inf, attraction[:, slot]).argmax(axis=1)
                pairs = np.stack([worst_held, best_free], axis=-1)[:, None]
                try_swaps(*state, pairs, np.zeros((len(slots), 1)))
        else:
            best_swaps(*state, total)


_DIRECTIONS = ((0, 1), (1, 2), (1, 1), (2, 1), (1, 0), (2, -1), (1, -1), (1, -2))
_CONTRASTS = (1.3, 2.0)
"""From these ratios of fractions along and across a direction, the decay is stretched by…"""
_RATIOS = (2.5, 6.0)


class LinearSwap(PixelSwap):
    """Pixel swapping with the decay stretched along the direction in which fractions line up.

    A reconstruction of Thornton, Atkinson and Holland 2007.

    Parameters
    ----------
    zoom, rule, radius, length, sweeps, start, seed
        As for `PixelSwap`.
    """

    context = 2
    stretches = tuple((*direction, ratio) for ratio in _RATIOS for direction in _DIRECTIONS)

    def tables(self, visit: Visit) -> Array:
        offsets, directions = window_offsets(2), np.array(_DIRECTIONS)
        aside = offsets @ (directions[:, ::-1] * (-1, 1)).T / np.hypot(*directions.T)
        rays = np.maximum(1 - np.abs(aside) / 0.8, 0) / (0.5 + np.hypot(*offsets.T))[:, None]
        sums = (windows(visit.tile.fractions, visit.group, 2) @ (rays / rays.sum(axis=0))).round(6)
        best = sums.argmax(axis=-1)[..., None]
        across = np.take_along_axis(sums, (best + len(directions) // 2) % len(directions), -1)
        ratio = sums.max(axis=-1) / np.maximum(across[..., 0], 1e-6)
        level = np.digitize(ratio, _CONTRASTS)
        return np.where(level > 0, 1 + (level - 1) * len(directions) + best[..., 0], 0).astype(
            np.uint8
        )


class HybridSwap(PixelSwap):
    """Pixel swapping plus SPSAM's attraction to neighbouring pixels (HIIPD, a reconstruction).

    Parameters
    ----------
    zoom : int
        Subpixels along each side of a pixel (S), from 2 to 32.
    pixel_weight : float
        The weight of SPSAM's attraction.
    **swapping
        As for `PixelSwap`.
    """

    def __init__(self, zoom: int, pixel_weight: float = 0.5, **swapping: Any) -> None:
        super().__init__(zoom, **swapping)
        self.pixel_weight = min(pixel_weight, 0.99)

    def attraction(self, visit: Visit, tables: Array) -> Array:
        soft = spsam(self.zoom).scorer(visit.tile)(visit.group)
        normalise(soft, visit.group.fractions)
        odds = self.pixel_weight / (1 - self.pixel_weight)
        return super().attraction(visit, tables) + on_grid(odds * self.decay.total * soft)
