"""Stratified samples of a map, and the areas and accuracies that they estimate.

After Olofsson et al. (2014), Remote Sensing of Environment 148, and for strata that are not the
map's classes Stehman (2014), International Journal of Remote Sensing 35(13).
"""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np

from ..tile import Array
from .intervals import stratified_interval

Z = 1.96
"""Standard errors in a 95% margin."""


def sample_size(margin: float, accuracy: float) -> int:
    """The points that give the overall accuracy this 95% margin; both as shares (eq. 13)."""
    return math.ceil(Z**2 * accuracy * (1 - accuracy) / margin**2)


def allocate_sample(
    areas: Array, pixels: Array, size: int, least: int, exact: bool, drawn: Array | int = 0
) -> Array:
    """Points for each class: in proportion to its area, at least `least`, at most its `pixels`.

    If `exact`, the large classes make up for the small ones, so that the total is `size`. No class
    gets fewer than it has `drawn` already.
    """
    if not exact:
        wanted = np.maximum(np.ceil(size * areas / areas.sum()), least)
        return np.maximum(np.minimum(wanted, pixels), drawn).astype(int)
    size = min(size, int(pixels.sum()))
    counts = np.zeros(len(areas), int) + drawn
    least = min(least, size // np.count_nonzero(pixels))
    for _ in range(size - counts.sum()):
        is_short = counts < np.minimum(least, pixels)
        if is_short.any():
            counts[np.argmin(np.where(is_short, counts, size))] += 1
        else:
            counts[np.argmax(areas / (counts + 0.5) * (counts < pixels))] += 1
    return counts


class Sample(NamedTuple):
    """Each point's stratum, and its labels on the map and in truth."""

    strata: Array
    mapped: Array
    truth: Array


def _counted(rows: Array, cols: Array, shape: tuple[int, ...], weights: Any = None) -> Array:
    cells = rows.astype(np.intp) * shape[1] + cols
    return np.bincount(cells, weights, math.prod(shape)).reshape(shape)


class AreaEstimate:
    """From a sample, the area of each of its strata, and each class's mapped area.

    A stratum without points must be the class of its own index, and is taken as rightly mapped.
    Accuracies are in percent. Each margin is half of a 95% interval.
    """

    def __init__(self, sample: Sample, sizes: Array, mapped: Array) -> None:
        strata, shape = sample.strata, (len(sizes), len(mapped))
        self.mapped, self._sizes = mapped, sizes[:, None]
        self._points = points = np.bincount(strata, minlength=len(sizes))[:, None]
        self.matrix = _counted(sample.mapped, sample.truth, (len(mapped),) * 2)
        """The points, with the map in rows."""
        unsampled = np.eye(*shape) * (points == 0)
        found = _counted(strata, sample.truth, shape)
        agreed = _counted(strata, sample.truth, shape, sample.mapped == sample.truth)
        true, on_map, right = (
            counts / np.maximum(points, 1) + unsampled
            for counts in (found, _counted(strata, sample.mapped, shape), agreed)
        )
        weights = (sizes / np.maximum(points[:, 0], 1))[strata]
        self.cells = _counted(sample.mapped, sample.truth, self.matrix.shape, weights)
        """The confusion matrix in units of area."""
        self.cells += np.diag((self._sizes * unsampled).sum(axis=0))
        self.areas = self.cells.sum(axis=0)
        self.area_margins = self._margin(true * (1 - true))
        self.lower, self.upper = stratified_interval(found, points[:, 0], sizes, true)
        unseen = np.where((found == 0) & (points > 0), self._sizes / np.maximum(points, 1), 0)
        self.fragile = (unseen.max(axis=0) > self.area_margins) & (mapped > 0)
        """Classes whose area one more point, in a stratum where none was found, would move beyond
        its margin."""
        overall = right.sum(axis=1, keepdims=True)
        self.pcc = float(100 * self.cells.trace() / sizes.sum())
        self.pcc_margin = float(100 * self._margin(overall * (1 - overall))[0] / sizes.sum())
        self.users, self.users_margins = self._ratio(right * (points > 0), on_map * (points > 0))
        self.producers, self.producers_margins = self._ratio(right, true)

    def _margin(self, variances: Array, widest: Array | float = 0.25) -> Array:
        """Of Σ size × mean. One point shows no spread, so it gets the widest that there can be."""
        of_means = np.where(self._points == 1, widest, variances / np.maximum(self._points - 1, 1))
        return Z * np.sqrt((self._sizes**2 * of_means.clip(0)).sum(axis=0))

    def _ratio(self, parts: Array, wholes: Array) -> tuple[Array, Array]:
        """Of two areas, the first within the second, and its margin (Stehman's eq. 27 and 28)."""
        total = (self._sizes * wholes).sum(axis=0)
        total = np.where(total > 0, total, np.nan)
        ratio = (self._sizes * parts).sum(axis=0) / total
        squares = parts * (1 - ratio) ** 2 + (wholes - parts) * ratio**2
        margin = self._margin(squares - (parts - ratio * wholes) ** 2, 0.25 * (wholes > 0))
        return 100 * ratio, 100 * margin / total


def shares_differ(sampled: Array, mapped: Array) -> bool:
    """Whether a sample's class shares differ from the map's by much, and beyond chance."""
    expected = sampled.sum() * mapped / mapped.sum()
    present = expected > 0
    chi_square = ((sampled - expected)[present] ** 2 / np.maximum(expected[present], 1)).sum()
    freedom = present.sum() - 1
    misplaced = np.abs(sampled - expected).sum() / 2 / sampled.sum()
    return bool(misplaced > 0.05 and chi_square > freedom + 4 * np.sqrt(2 * freedom))
