"""Moran's I with eight neighbours (Wang, Shi and Wang 2014, eqs. 15 to 17).

I = (n / W) · Σᵢⱼ wᵢⱼ (xᵢ − x̄)(xⱼ − x̄) / Σᵢ (xᵢ − x̄)²
"""

from __future__ import annotations

import numpy as np

from ..runtime.engine import twin_of
from ..tile import NODATA, RING, Array, pad, trim, window_offsets

_FORWARD = ((0, 1), (1, -1), (1, 0), (1, 1))


def _shifted(values: Array, down: int, across: int) -> Array:
    height, width = values.shape[-2:]
    return values[..., 1 + down : height - 1 + down, 1 + across : width - 1 + across]


def _sums_loops(values: Array, valid: Array, degree: Array) -> Array:
    bands, height, width = values.shape
    sums = np.zeros((bands, 4))
    columns = np.zeros((4, width - 2))
    for band in range(bands):
        columns[:] = 0
        for row in range(1, height - 1):
            here, below = values[band, row], values[band, row + 1]
            for col in range(width - 2):
                value = np.float64(here[col + 1]) if valid[row, col + 1] else 0.0
                ahead = np.float64(here[col + 2]) if valid[row, col + 2] else 0.0
                for step in range(3):
                    ahead += below[col + step] if valid[row + 1, col + step] else 0.0
                columns[0, col] += value
                columns[1, col] += value * value
                columns[2, col] += value * degree[row - 1, col]
                columns[3, col] += value * ahead
        for term in range(4):
            sums[band, term] = columns[term].sum()
    return sums


@twin_of(_sums_loops)
def _sums(values: Array, valid: Array, degree: Array) -> Array:
    """Per band: Σx, Σx², Σx·neighbours, and Σxᵢxⱼ over each pair once."""
    sums = np.empty((len(values), 4))
    for band, layer in enumerate(values):
        layer = np.where(valid, layer, 0).astype(np.float64)
        inner, ahead = trim(layer, 1), sum(_shifted(layer, *step) for step in _FORWARD)
        sums[band] = [inner.sum(), *(np.einsum("ij,ij", inner, b) for b in (inner, degree, ahead))]
    return sums


def moran_sums(values: Array) -> Array:
    """Sums that add up over tiles. `values` is (bands, rows, columns) with a halo of 1."""
    valid = ~np.isnan(values[0])
    degree = sum(_shifted(valid.view(np.uint8), *step) for step in RING) * trim(valid, 1)
    totals = np.tile([np.count_nonzero(trim(valid, 1)), degree.sum()], (len(values), 1))
    return np.hstack([totals, _sums(np.ascontiguousarray(values), valid, degree)])


def indicators(labels: Array, class_count: int) -> Array:
    """A class map as one band of 0 and 1 per class, NaN on nodata."""
    values = (labels == np.arange(class_count)[:, None, None]).astype(np.float32)
    values[:, labels == NODATA] = np.nan
    return values


def moran_from_sums(sums: Array) -> Array:
    """I of each band; NaN where the band is constant."""
    count, links, total, squares, linked_total, products = np.moveaxis(sums, -1, 0)
    with np.errstate(divide="ignore", invalid="ignore"):
        mean = total / count
        spread = squares - total * mean
        cross = 2 * products - 2 * mean * linked_total + links * mean**2
        return np.where(spread > 1e-10 * squares, count * cross / (links * spread), np.nan)


def morans_i(values: Array) -> Array:
    """Moran's I of each band, with eight neighbours (Wang, Shi and Wang 2014, eq. 17).

    Parameters
    ----------
    values : (bands, rows, columns) array
        NaN for nodata.

    Returns
    -------
    (bands,) array
        NaN for a constant band.
    """
    return moran_from_sums(moran_sums(pad(np.asarray(values, np.float32), 1)))


def local_morans_i(values: Array, rows: Array, cols: Array, bands: Array) -> Array:
    """I in the 3×3 window around each place. The three index arrays broadcast together."""
    offsets = window_offsets(1)
    cells = values[
        bands[..., None], rows[..., None] + offsets[:, 0], cols[..., None] + offsets[:, 1]
    ]
    valid = ~np.isnan(cells)
    cells = np.where(valid, cells, 0).astype(np.float64)
    adjacent = (np.abs(offsets[:, None] - offsets).max(axis=-1) == 1).astype(np.float64)
    degree = (valid @ adjacent) * valid
    terms = (valid, degree, cells, cells**2, cells * degree, cells * (cells @ adjacent) / 2)
    return moran_from_sums(np.stack([term.sum(axis=-1) for term in terms], axis=-1))


def visiting_order(indexes: Array) -> Array:
    """Positions along the last axis, highest I first; those without an I go last."""
    return np.argsort(-np.nan_to_num(indexes, nan=-9.0).round(7), axis=-1, kind="stable")
