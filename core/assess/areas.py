"""Stratified samples of a map, and the areas and accuracies that they estimate.

After Olofsson et al. (2014), Remote Sensing of Environment 148. The map's classes are the strata.
"""

from __future__ import annotations

import math

import numpy as np

from ..tile import Array

Z = 1.96
"""Standard errors in a 95% margin."""


def sample_size(margin: float, accuracy: float) -> int:
    """The points that give the overall accuracy this 95% margin; both as shares (eq. 13)."""
    return math.ceil(Z**2 * accuracy * (1 - accuracy) / margin**2)


def allocate_sample(areas: Array, pixels: Array, size: int, least: int, exact: bool) -> Array:
    """Points for each class: in proportion to its area, at least `least`, at most its `pixels`.

    If `exact`, the large classes make up for the small ones, so that the total is `size`.
    """
    if not exact:
        return np.minimum(np.maximum(np.ceil(size * areas / areas.sum()), least), pixels).astype(
            int
        )
    size = min(size, int(pixels.sum()))
    counts = np.minimum(min(least, size // np.count_nonzero(pixels)), pixels).astype(int)
    for _ in range(size - counts.sum()):
        counts[np.argmax(areas / (counts + 0.5) * (counts < pixels))] += 1
    return counts


class AreaEstimate:
    """From sample counts with the map in rows, and each class's mapped area.

    Accuracies are in percent. Each margin is half of a 95% interval.
    """

    def __init__(self, matrix: Array, mapped: Array) -> None:
        self.matrix, self.mapped = matrix, mapped
        points = matrix.sum(axis=1, keepdims=True)
        # Without points, a stratum can only be taken as it is mapped.
        shares = np.where(points > 0, matrix / np.maximum(points, 1), np.eye(len(matrix)))
        # One point shows no spread, so it gets the widest that there can be.
        spread = np.where(points == 1, 0.25, shares * (1 - shares) / np.maximum(points - 1, 1))
        self.cells = mapped[:, None] * shares
        """The confusion matrix in units of area."""
        variances = mapped[:, None] ** 2 * spread
        self.areas = self.cells.sum(axis=0)
        self.area_margins = Z * np.sqrt(variances.sum(axis=0))
        unseen = np.where((matrix == 0) & (points > 0), mapped[:, None] / np.maximum(points, 1), 0)
        self.fragile = (unseen.max(axis=0) > self.area_margins) & (mapped > 0)
        """Classes whose area one more point, in a stratum where none was found, would move beyond
        its margin."""
        self.pcc = float(100 * self.cells.trace() / mapped.sum())
        self.pcc_margin = float(100 * Z * np.sqrt(variances.trace()) / mapped.sum())
        sampled = np.where(points[:, 0] > 0, 100, np.nan)
        self.users = sampled * shares.diagonal()
        self.users_margins = sampled * Z * np.sqrt(spread.diagonal())
        found = np.where(self.areas > 0, self.areas, np.nan)
        producers, own = self.cells.diagonal() / found, variances.diagonal()
        variance = (1 - producers) ** 2 * own + producers**2 * (variances.sum(axis=0) - own)
        self.producers = 100 * producers
        self.producers_margins = 100 * Z * np.sqrt(variance) / found


def shares_differ(sampled: Array, mapped: Array) -> bool:
    """Whether a sample's class shares differ from the map's by much, and beyond chance."""
    expected = sampled.sum() * mapped / mapped.sum()
    present = expected > 0
    chi_square = ((sampled - expected)[present] ** 2 / np.maximum(expected[present], 1)).sum()
    freedom = present.sum() - 1
    misplaced = np.abs(sampled - expected).sum() / 2 / sampled.sum()
    return bool(misplaced > 0.05 and chi_square > freedom + 4 * np.sqrt(2 * freedom))
