"""Agreement between estimated fractions and reference fractions."""

from __future__ import annotations

import numpy as np

from ..tile import Array


def fraction_sums(estimate: Array, reference: Array) -> Array:
    """(classes, 6) sums that add up over tiles, from the pixels where both have data."""
    valid = ~np.isnan(estimate[0] + reference[0])
    x, y = estimate[:, valid].astype(np.float64), reference[:, valid].astype(np.float64)
    return np.stack(
        [term.sum(axis=1) for term in (np.ones_like(x), x, y, x * x, y * y, x * y)], axis=1
    )


def fraction_errors(sums: Array) -> tuple[Array, Array, Array]:
    """Per class: RMSE, Pearson's correlation (NaN if either side is constant) and mean error."""
    x, y, xx, yy, xy = (sums[:, 1:] / np.maximum(sums[:, :1], 1)).T
    spreads = np.array([xx - x * x, yy - y * y])
    scale = np.sqrt(np.where(spreads > 1e-12, spreads, np.nan).prod(axis=0))
    return np.sqrt(np.maximum(xx + yy - 2 * xy, 0)), ((xy - x * y) / scale).clip(-1, 1), x - y
