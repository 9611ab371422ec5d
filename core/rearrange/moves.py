"""Changes to the labels inside mixed pixels, with each move's gain kept up to date.

All take `attraction`, (pixels, classes present, S²): how much each subpixel would add to the
energy as each class. `coupling`, (tables, S², S²), is the part of it that two subpixels of one
pixel owe each other, and `tables`, (pixels, classes present), picks each class's table.
`attraction` and `slots` are changed in place.
"""

from __future__ import annotations

import numpy as np

from ..runtime.cancel import check_cancelled
from ..runtime.engine import helper, twin_of
from ..tile import Array


@helper
def _relabel_one(
    attraction: Array,
    slots: Array,
    coupling: Array,
    tables: Array,
    pixel: int,
    place: int,
    new: int,
) -> None:
    old = slots[pixel, place]
    old_table, new_table = tables[pixel, old], tables[pixel, new]
    for other in range(slots.shape[1]):
        attraction[pixel, old, other] -= coupling[old_table, place, other]
    for other in range(slots.shape[1]):
        attraction[pixel, new, other] += coupling[new_table, place, other]
    slots[pixel, place] = new


def _relabel(
    attraction: Array,
    slots: Array,
    coupling: Array,
    tables: Array,
    pixel: Array,
    place: Array,
    new: Array,
) -> None:
    old = slots[pixel, place]
    attraction[pixel, old] -= coupling[tables[pixel, old], place]
    attraction[pixel, new] += coupling[tables[pixel, new], place]
    slots[pixel, place] = new


@helper
def swap_gain(
    attraction: Array,
    slots: Array,
    coupling: Array,
    tables: Array,
    pixel: Array | int,
    first: Array | int,
    second: Array | int,
) -> Array:
    """The energy that swapping two subpixels of unlike class gains. Indexes may be arrays."""
    a, b = slots[pixel, first], slots[pixel, second]
    gain = attraction[pixel, b, first] - attraction[pixel, a, first]
    gain += attraction[pixel, a, second] - attraction[pixel, b, second]
    # Each counted the other as a future fellow, but they trade places.
    return (
        gain - coupling[tables[pixel, a], first, second] - coupling[tables[pixel, b], first, second]
    )


def _swap(
    attraction: Array,
    slots: Array,
    coupling: Array,
    tables: Array,
    pixel: Array,
    first: Array,
    second: Array,
) -> None:
    a, b = slots[pixel, first], slots[pixel, second]
    _relabel(attraction, slots, coupling, tables, pixel, first, b)
    _relabel(attraction, slots, coupling, tables, pixel, second, a)


def _best_swaps_loops(
    attraction: Array, slots: Array, coupling: Array, tables: Array, most: int
) -> None:
    pixels, size, total = attraction.shape
    gains, tops = (
        np.empty((size, total), attraction.dtype),
        np.empty((size, size), attraction.dtype),
    )
    for pixel in range(pixels):
        for _ in range(most):
            tops[:] = -np.inf
            for slot in range(size):
                for place in range(total):
                    own = slots[pixel, place]
                    gains[slot, place] = (
                        attraction[pixel, slot, place] - attraction[pixel, own, place]
                    )
                    tops[own, slot] = max(tops[own, slot], gains[slot, place])
            best, first, second = 0.0, 0, 0
            for place in range(total):
                own, bound = slots[pixel, place], 0.0
                for slot in range(size):
                    bound = max(bound, gains[slot, place] + tops[slot, own])
                if bound <= best:
                    continue
                for other in range(place + 1, total):
                    slot = slots[pixel, other]
                    gain = gains[slot, place] + gains[own, other]
                    if gain > best:
                        gain -= coupling[tables[pixel, own], place, other]
                        gain -= coupling[tables[pixel, slot], place, other]
                        if gain > best:
                            best, first, second = gain, place, other
            if best <= 0:
                break
            a, b = slots[pixel, first], slots[pixel, second]
            _relabel_one(attraction, slots, coupling, tables, pixel, first, b)
            _relabel_one(attraction, slots, coupling, tables, pixel, second, a)


@twin_of(_best_swaps_loops)
def best_swaps(attraction: Array, slots: Array, coupling: Array, tables: Array, most: int) -> None:
    """Swap the pair with the largest gain, up to `most` times or until none gains."""
    _, size, total = attraction.shape
    state, active = (attraction, slots, coupling, tables), np.arange(len(slots))
    for _ in range(most):
        check_cancelled()
        own, each = slots[active].astype(np.intp), np.arange(len(active))
        gains = attraction[active] - attraction[active[:, None], own, np.arange(total)][:, None]
        # The coupling only lowers a gain, so the best partner without it bounds each subpixel.
        bounds = np.zeros(own.shape, attraction.dtype)
        for slot in range(size):
            tops = np.where((own == slot)[:, None], gains, -np.inf).max(axis=2)
            np.maximum(bounds, gains[:, slot] + tops[each[:, None], own], out=bounds)
        leader = bounds.argmax(axis=1)[:, None]
        floor = swap_gain(*state, active[:, None], leader, np.arange(total)).max(axis=1)
        pixel, place = np.nonzero((bounds >= floor[:, None]) & (bounds > 0))
        rows = swap_gain(*state, active[pixel, None], place[:, None], np.arange(total))
        best, partner = np.zeros_like(bounds), np.zeros(own.shape, np.intp)
        best[pixel, place], partner[pixel, place] = rows.max(axis=1), rows.argmax(axis=1)
        first = best.argmax(axis=1)
        gaining = best[each, first] > 0
        active = active[gaining]
        if not len(active):
            break
        _swap(*state, active, first[gaining], partner[each, first][gaining])


def _try_swaps_loops(
    attraction: Array, slots: Array, coupling: Array, tables: Array, pairs: Array, thresholds: Array
) -> None:
    for pixel in range(len(slots)):
        for turn in range(pairs.shape[1]):
            first, second = pairs[pixel, turn, 0], pairs[pixel, turn, 1]
            a, b = slots[pixel, first], slots[pixel, second]
            if a != b:
                gain = swap_gain(attraction, slots, coupling, tables, pixel, first, second)
                if gain > thresholds[pixel, turn]:
                    _relabel_one(attraction, slots, coupling, tables, pixel, first, b)
                    _relabel_one(attraction, slots, coupling, tables, pixel, second, a)


@twin_of(_try_swaps_loops)
def try_swaps(
    attraction: Array, slots: Array, coupling: Array, tables: Array, pairs: Array, thresholds: Array
) -> None:
    """Swap each of `pairs`, (pixels, turns, 2), in turn if it gains more than its threshold."""
    state, each = (attraction, slots, coupling, tables), np.arange(len(slots))
    for (first, second), threshold in zip(pairs.transpose(1, 2, 0), thresholds.T):
        unlike = slots[each, first] != slots[each, second]
        pixel = np.flatnonzero(unlike & (swap_gain(*state, each, first, second) > threshold))
        _swap(*state, pixel, first[pixel], second[pixel])


def _redraw_loops(
    attraction: Array,
    slots: Array,
    coupling: Array,
    tables: Array,
    excess: Array,
    stiffness: float,
    noise: Array,
) -> None:
    pixels, size, total = attraction.shape
    for pixel in range(pixels):
        for place in range(total):
            excess[pixel, slots[pixel, place]] -= 1
            new, best = 0, -np.inf
            for slot in range(size):
                merit = attraction[pixel, slot, place] + noise[pixel, slot, place]
                merit -= stiffness * excess[pixel, slot]
                if merit > best:
                    new, best = slot, merit
            excess[pixel, new] += 1
            if new != slots[pixel, place]:
                _relabel_one(attraction, slots, coupling, tables, pixel, place, new)


@twin_of(_redraw_loops)
def redraw(
    attraction: Array,
    slots: Array,
    coupling: Array,
    tables: Array,
    excess: Array,
    stiffness: float,
    noise: Array,
) -> None:
    """Give each subpixel in turn its best class, at a cost of stiffness · Σ excess² / 2.

    `excess` is each class's count less its target. With Gumbel `noise` this is Gibbs sampling.
    """
    each = np.arange(len(slots))
    for place in range(slots.shape[1]):
        excess[each, slots[:, place]] -= 1
        new = (attraction[..., place] + noise[..., place] - stiffness * excess).argmax(axis=1)
        excess[each, new] += 1
        pixel = np.flatnonzero(new != slots[:, place])
        _relabel(attraction, slots, coupling, tables, pixel, np.full_like(pixel, place), new[pixel])
