"""The minimum mapping unit: a smaller patch joins the neighbour that shares most of its border."""

from __future__ import annotations

import numpy as np

from ..runtime.cancel import check_cancelled
from ..tile import Array
from .graphs import components


def merge_small(
    labels: Array, areas: Array, first: Array, second: Array, borders: Array, least: float
) -> tuple[Array, Array]:
    """For each patch, the one that stands for all that it has joined, and its new label.

    `first` and `second` are neighbours along `borders`. The smallest patches go first, so two small
    ones can grow into one that is large enough.
    """
    count, labels = len(labels), labels.copy()
    owners = np.arange(count, dtype=first.dtype)
    # Equal areas are ordered at random, or a row of them would take a round for each.
    areas = areas * (1 - 1e-9 * np.random.default_rng(0).random(count))
    while True:
        check_cancelled()
        is_small = areas < least
        matters = (first != second) & (is_small[first] | is_small[second])
        first, second, borders = first[matters], second[matters], borders[matters]
        if not len(first):
            return owners, labels[owners]
        is_swapped = (areas[first] > areas[second]) | (
            (areas[first] == areas[second]) & (first > second)
        )
        first, second = np.where(is_swapped, second, first), np.where(is_swapped, first, second)
        # A patch waits for its smaller neighbours.
        is_small[second] = False
        is_moving = is_small[first]
        moving, beside = first[is_moving], second[is_moving]
        chooser, chosen = _longest_borders(moving, beside, borders[is_moving], count)
        labels[chooser] = labels[chosen]
        is_alike = labels[moving] == labels[beside]
        roots = components(count, moving[is_alike], beside[is_alike])
        areas = np.bincount(roots, areas, count)
        owners, first, second = roots[owners], roots[first], roots[second]


def _longest_borders(own: Array, other: Array, borders: Array, count: int) -> tuple[Array, Array]:
    pairs, pair_of = np.unique(own.astype(np.int64) * count + other, return_inverse=True)
    own, other = np.divmod(pairs, count)
    order = np.lexsort((-np.bincount(pair_of, borders), own))
    best = order[np.diff(own[order], prepend=-1) > 0]
    return own[best], other[best]
