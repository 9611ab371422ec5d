"""Where a line crosses a class's boundary, and how that place moves through time."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..tile import NODATA, Array

_NEARBY = np.indices((5, 5)).reshape(2, 1, -1) - 2
_LEAST_SEEN = 0.75
"""Of the weight around a place. With less, the place lies at the edge of a cloud."""


class Crossing(NamedTuple):
    starts_inside: bool | None
    """None if the line's start is hidden."""
    distance: float
    """NaN if none was seen."""
    is_hidden: bool


def shares_along(
    pick: Callable[[Array, Array], Array], rows: Array, cols: Array, label: int
) -> Array:
    """The class's share around each place, or NaN. It is weighted as boundaries are smoothed."""
    places = np.array([rows, cols])[:, :, None]
    cells = np.floor(places).astype(np.intp) + _NEARBY
    weights = np.exp(-0.5 * ((cells + 0.5 - places) ** 2).sum(axis=0))
    labels = pick(*cells)
    seen = (weights * (labels != NODATA)).sum(axis=1)
    shares = (weights * (labels == label)).sum(axis=1) / np.maximum(seen, 1e-9)
    return np.where(seen > _LEAST_SEEN * weights.sum(axis=1), shares, np.nan)


def first_crossing(shares: Array, distances: Array) -> Crossing:
    """A hidden stretch before it could hold an earlier one, so the search ends there."""
    is_hidden = np.isnan(shares)
    end = int(is_hidden.argmax()) if is_hidden.any() else len(shares)
    if not end:
        return Crossing(None, math.nan, True)
    is_inside = shares[:end] > 0.5
    after = int((is_inside != is_inside[0]).argmax())
    if not after:
        return Crossing(bool(is_inside[0]), math.nan, end < len(shares))
    part = (0.5 - shares[after - 1]) / (shares[after] - shares[after - 1])
    distance = distances[after - 1] + part * (distances[after] - distances[after - 1])
    return Crossing(bool(is_inside[0]), float(distance), False)


class Trend(NamedTuple):
    """Of a least-squares line. What too few dates cannot tell is NaN."""

    dates: int
    net_change: float = math.nan
    per_year: float = math.nan
    standard_error: float = math.nan
    r_squared: float = math.nan


def trend(days: Array, distances: Array) -> Trend:
    known = ~np.isnan(distances)
    years, distances, count = days[known] / 365.25, distances[known], int(known.sum())
    if count < 2:
        return Trend(count)
    x, y = years - years.mean(), distances - distances.mean()
    slope = (x * y).sum() / (x * x).sum()
    found = Trend(count, float(distances[-1] - distances[0]), float(slope))
    if count == 2:
        return found
    residual, spread = ((y - slope * x) ** 2).sum(), (y * y).sum()
    return found._replace(
        standard_error=math.sqrt(residual / (count - 2) / (x * x).sum()),
        r_squared=float(1 - residual / spread) if spread else math.nan,
    )
