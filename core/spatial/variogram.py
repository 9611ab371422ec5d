"""Indicator semivariograms: measuring, fitting, regularising and deconvolving them.

Follows Wang, Atkinson and Shi 2015, section III. Distances are in subpixels.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from ..runtime.cancel import check_cancelled
from ..tile import NODATA, Array

COARSE_LAGS = 6
"""Enough to span the 5×5 window that the weights are solved in."""


class Exponential(NamedTuple):
    """γ(h) = nugget + sill · (1 − exp(−3h / range)) for h > 0."""

    nugget: float
    sill: float
    range: float

    def __call__(self, distances: Array) -> Array:
        rise = -np.expm1(-3 * np.minimum(distances / self.range, 50))
        return np.where(distances > 0, self.nugget + self.sill * rise, 0)

    def covariance(self, distances: Array) -> Array:
        return self.nugget + self.sill - self(distances)


def _lagged(values: Array, lag: int) -> Iterable[tuple[Array, Array]]:
    return (values[..., lag:, :], values[..., :-lag, :]), (values[..., lag:], values[..., :-lag])


def fraction_semivariances(patches: list[Array], lags: int = COARSE_LAGS) -> Array:
    """(classes, lags) along rows and columns, at 1 to `lags` pixels (eq. 8); NaN without pairs."""
    sums, pairs = np.zeros((len(patches[0]), lags)), np.zeros(lags)
    for patch in patches:
        check_cancelled()
        for index in range(lags):
            for first, second in _lagged(patch, index + 1):
                difference = first - second
                missing = np.isnan(difference[0])
                difference[:, missing] = 0
                sums[:, index] += np.einsum("kij,kij->k", difference, difference)
                pairs[index] += missing.size - np.count_nonzero(missing)
    return sums / np.where(pairs > 0, 2 * pairs, np.nan)


def label_semivariances(patches: list[Array], class_count: int, lags: Array) -> Array:
    """The same for the indicators of class maps, at `lags` subpixels."""
    sums, pairs = np.zeros((class_count, len(lags))), np.zeros(len(lags))
    for patch in patches:
        check_cancelled()
        for index, lag in enumerate(lags):
            for first, second in _lagged(patch, lag):
                valid = (first != NODATA) & (second != NODATA)
                differs = valid & (first != second)
                for side in (first, second):
                    sums[:, index] += np.bincount(side[differs], minlength=NODATA)[:class_count]
                pairs[index] += np.count_nonzero(valid)
    return sums / np.where(pairs > 0, 2 * pairs, np.nan)


class Trained(NamedTuple):
    """The semivariograms of fine maps, as ICK takes them."""

    lags: Array
    measured: Array
    """(classes, lags)."""
    models: list[Exponential | None]
    """None for a class that does not vary in the maps."""


def from_training(training: list[Array], class_count: int, zoom: int) -> Trained:
    lags = np.unique(np.linspace(1, 3 * zoom, 16).round().astype(int))
    measured = label_semivariances(training, class_count, lags)
    models = [
        fit_exponential(lags.astype(float), curve) if np.nan_to_num(curve).max() > 0 else None
        for curve in measured
    ]
    return Trained(lags, measured, models)


def _search_range(errors_of: Callable[[Array], Array], shortest: float, longest: float) -> float:
    """The range with the least error, on three ever finer logarithmic grids."""
    for _ in range(3):
        ranges = np.exp(np.linspace(np.log(shortest), np.log(longest), 17))
        best = int(np.argmin(errors_of(ranges)))
        shortest, longest = ranges[max(best - 1, 0)], ranges[min(best + 1, 16)]
    return float(ranges[best])


def fit_exponential(lags: Array, semivariances: Array) -> Exponential:
    """Least squares with a nugget of at least 0. Short lags weigh more, as they do in kriging."""
    known = np.isfinite(semivariances)
    if known.sum() < 3 or semivariances[known].max() <= 0:
        # Too little to go on. Weights depend only on the shape, so any small sill will do.
        return Exponential(0.0, 1e-9, float(lags[-1]))
    lags, values = lags[known], semivariances[known]
    weights = 1 / lags / np.sum(1 / lags)

    def solve(ranges: Array) -> tuple[Array, Array, Array]:
        rise = -np.expm1(-3 * np.minimum(lags / ranges[:, None], 50))
        centred = rise - (rise @ weights)[:, None]
        sill = (centred * values) @ weights / (centred**2 @ weights + 1e-30)
        nugget = values @ weights - sill * (rise @ weights)
        free = (nugget > 0) & (sill > 0)
        sill = np.where(free, sill, (rise * values) @ weights / (rise**2 @ weights))
        nugget = np.where(free, nugget, 0)
        return nugget, sill, (nugget[:, None] + sill[:, None] * rise - values) ** 2 @ weights

    best = _search_range(lambda ranges: solve(ranges)[2], lags[0] / 2, lags[-1] * 20)
    nugget, sill, _ = solve(np.array([best]))
    return Exponential(float(nugget[0]), max(float(sill[0]), 1e-12), best)


def between_pixels(function: Callable[[Array], Array], offsets: Array, zoom: int) -> Array:
    """The mean of `function` over all subpixel pairs of two pixels `offsets` apart (eq. 2)."""
    steps = np.arange(1 - zoom, zoom)
    shares = (zoom - np.abs(steps)) / zoom**2
    down = offsets[..., 0, None, None] * zoom + steps[:, None]
    across = offsets[..., 1, None, None] * zoom + steps
    return function(np.hypot(down, across)) @ shares @ shares


def regularise(model: Exponential, zoom: int, lags: int = COARSE_LAGS) -> Array:
    """What a fine semivariogram becomes between whole pixels, at 1 to `lags` pixels (eq. 9)."""
    means = between_pixels(model.__call__, np.arange(lags + 1)[:, None] * (0, 1), zoom)
    return means[1:] - means[0]


def deconvolve(coarse: Array, zoom: int, refine: bool = True) -> Exponential:
    """The fine model whose regularised curve comes nearest to `coarse`, given at lags 1, 2, …

    The paper's iteration stops short of the best fit, so `refine` ends with an exact search.
    """
    lags = np.arange(1, len(coarse) + 1) * float(zoom)
    start = fit_exponential(lags, coarse)
    known = np.isfinite(coarse)
    if known.sum() < 3 or coarse[known].max() <= 0:
        return start
    coarse = np.where(known, coarse, start(lags))

    def residuals(model: Exponential) -> Array:
        return coarse - regularise(model, zoom, len(coarse))

    def mismatch(model: Exponential) -> float:
        return float(np.sqrt(np.mean(residuals(model) ** 2)))

    sill = 2 * (start.nugget + start.sill)
    best = Exponential(min(zoom / 200, sill / 10), sill, start.range)
    least, improved, stalled = mismatch(best), True, 0
    for iteration in range(1, 21):
        check_cancelled()
        weights = best(lags) / ((best.nugget + best.sill) * np.sqrt(iteration) * (2 - improved))
        model = fit_exponential(lags, best(lags) + weights * residuals(best))
        error = mismatch(model)
        stalled = stalled + 1 if abs(error - least) <= 0.001 * least else 0
        improved = error < least
        if improved:
            best, least = model, error
        if stalled == 3:
            break
    return min(best, _best_without_nugget(coarse, zoom), key=mismatch) if refine else best


def _best_without_nugget(coarse: Array, zoom: int) -> Exponential:
    """The regularised curve is linear in the sill, which leaves only the range to search."""

    def solve(ranges: Iterable[float]) -> tuple[Array, Array]:
        shapes = np.array([regularise(Exponential(0, 1, r), zoom, len(coarse)) for r in ranges])
        sills = shapes @ coarse / (shapes**2).sum(axis=1)
        return sills, ((sills[:, None] * shapes - coarse) ** 2).sum(axis=1)

    best = _search_range(lambda ranges: solve(ranges)[1], zoom / 2, zoom * len(coarse) * 20)
    return Exponential(0.0, float(solve([best])[0][0]), best)
