"""The exact linear optimisation (Verhoeve and De Wulf 2002; Wang, Shi and Wang 2014, eq. 8).

It is a transportation problem with one source per class. Give each class a price and each
subpixel its best class after prices: that labelling is optimal for the counts that it happens
to have. Selection finds prices that nearly give the right counts, and shortest paths between
classes then move the few surplus subpixels at the least loss, which keeps it optimal.
"""

from __future__ import annotations

import numpy as np

from ..mixed import Group
from ..runtime.cancel import check_cancelled
from ..runtime.engine import helper, twin_of
from ..tile import Array, Tile
from .base import Allocator
from .selection import highest, nth_highest

_FAR = 1 << 60
_TIE_STEP = 1 << 20
"""Scores are whole numbers, so that no rounding makes a cycle look profitable. Below this step
lies slot × position, which settles ties the same way in both engines."""


class LOT(Allocator):
    """The labelling with the highest sum of soft values among those that keep the counts.

    Verhoeve and De Wulf 2002, as in Wang, Shi and Wang 2014, eq. 8. It is solved exactly.
    """

    def allocate(self, soft: Array, group: Group, tile: Tile) -> Array:
        return _solve(soft, group.counts)


@helper
def _pricing_rounds(size: int, total: int) -> int:
    return 1 if total <= 36 or size > 16 else 2 if total <= 144 else 4


@helper
def _set_prices(
    scores: Array, counts: Array, pixel: int, prices: Array, margins: Array, scratch: Array
) -> None:
    size, total = scores.shape
    for slot in range(size):
        prices[slot] = 0
    for _ in range(_pricing_rounds(size, total)):
        for slot in range(size):
            for position in range(total):
                rival = -_FAR
                for other in range(size):
                    rival = max(
                        rival, scores[other, position] - prices[other] - _FAR * (other == slot)
                    )
                margins[position] = scores[slot, position] - rival
            count = int(counts[pixel, slot])
            prices[slot] = nth_highest(margins, total, max(count, 1), scratch) + (
                -1 if count else 1
            )


@helper
def _move_one(scores: Array, owner: Array, surplus: Array, losses: Array, paths: Array) -> None:
    """Move one subpixel's worth from a class with too many to one with too few."""
    size, total = scores.shape
    for giver in range(size):
        paths[0, giver], paths[1, giver] = 0 if surplus[giver] > 0 else _FAR, -1
        for taker in range(size):
            losses[0, giver, taker] = _FAR
    for position in range(total):
        giver = owner[position]
        for taker in range(size):
            loss = scores[giver, position] - scores[taker, position]
            lower = loss < losses[0, giver, taker]
            losses[1, giver, taker] = position if lower else losses[1, giver, taker]
            losses[0, giver, taker] = min(loss, losses[0, giver, taker])
    changed = True
    while changed:
        changed = False
        for giver in range(size):
            if paths[0, giver] < _FAR:
                for taker in range(size):
                    distance = paths[0, giver] + losses[0, giver, taker]
                    if losses[0, giver, taker] < _FAR and distance < paths[0, taker]:
                        paths[0, taker], paths[1, taker], changed = distance, giver, True
    taker = 0
    while surplus[taker] >= 0:
        taker += 1
    surplus[taker] += 1
    while paths[1, taker] >= 0:
        owner[losses[1, paths[1, taker], taker]] = taker
        taker = paths[1, taker]
    surplus[taker] -= 1


def _solve_loops(soft: Array, counts: Array) -> Array:
    pixels, size, total = soft.shape
    slots = np.empty((pixels, total), np.uint8)
    scores, scratch = np.empty((size, total), np.int64), np.empty((2, total), np.int64)
    margins, owner = np.empty(total, np.int64), np.empty(total, np.uint8)
    prices, surplus = np.empty(size, np.int64), np.empty(size, np.int64)
    losses, paths = np.zeros((2, size, size), np.int64), np.empty((2, size), np.int64)
    scale = _scale(soft.min(), soft.max())
    for pixel in range(pixels):
        for slot in range(size):
            for position in range(total):
                whole = np.int64(soft[pixel, slot, position] * scale)
                scores[slot, position] = whole * _TIE_STEP + slot * position
        if size == 2:
            for position in range(total):
                margins[position] = scores[0, position] - scores[1, position]
            count = int(counts[pixel, 0])
            threshold = nth_highest(margins, total, count, scratch) if count else _FAR
            for position in range(total):
                slots[pixel, position] = margins[position] < threshold
            continue
        _set_prices(scores, counts, pixel, prices, margins, scratch)
        for slot in range(size):
            surplus[slot] = -counts[pixel, slot]
        for position in range(total):
            best, best_score = 0, -_FAR
            for slot in range(size):
                score = scores[slot, position] - prices[slot]
                best = slot if score > best_score else best
                best_score = max(score, best_score)
            owner[position] = best
            surplus[best] += 1
        moves = 0
        for slot in range(size):
            moves += max(surplus[slot], 0)
        for _ in range(moves):
            _move_one(scores, owner, surplus, losses, paths)
        for position in range(total):
            slots[pixel, position] = owner[position]
    return slots


@helper
def _scale(lowest: float, largest: float) -> float:
    """The power of two that takes values within ±2 to ±2³¹, and larger ones no further."""
    return 2.0 ** (30 - np.floor(np.log2(max(1.0, -lowest, largest))))


@twin_of(_solve_loops)
def _solve(soft: Array, counts: Array) -> Array:
    pixels, size, total = soft.shape
    # Classes first: reducing over them is then elementwise on whole planes.
    scaled = np.multiply(soft.swapaxes(0, 1), _scale(soft.min(), soft.max()), order="C")
    scores = scaled.astype(np.int64) * _TIE_STEP + np.arange(size)[:, None, None] * np.arange(total)
    if size == 2:
        return (~highest(scores[0] - scores[1], counts[:, 0])).view(np.uint8)
    priced, each = scores.copy(), np.arange(pixels)
    for slot in [*range(size)] * (_pricing_rounds(size, total) + 1):
        priced[slot] = -_FAR
        margins = np.sort(scores[slot] - priced.max(axis=0), axis=1)
        count = counts[:, slot]
        inside = margins[each, -np.maximum(count, 1)]
        outside = margins[each, np.maximum(total - count - 1, 0)]
        prices = (inside + outside) // 2 + (count == 0) - (count == total)
        priced[slot] = scores[slot] - prices[:, None]
    owner = priced.argmax(axis=0)
    surplus = np.bincount((owner + each[:, None] * size).ravel(), minlength=counts.size)
    surplus = surplus.reshape(counts.shape) - counts
    while len(open_ := np.flatnonzero(surplus.any(axis=1))):
        check_cancelled()
        owner[open_], surplus[open_] = _move_one_each(
            scores[:, open_], owner[open_], surplus[open_]
        )
    return owner.astype(np.uint8)


def _move_one_each(scores: Array, owner: Array, surplus: Array) -> tuple[Array, Array]:
    size, pixels, _ = scores.shape
    each = np.arange(pixels)
    loss = np.take_along_axis(scores, owner[None], axis=0) - scores
    # Sorting the subpixels by owner turns the cheapest move of each class into one reduction.
    givers = (owner + each[:, None] * size).ravel()
    order = np.argsort(givers, kind="stable")
    starts = np.flatnonzero(np.diff(givers[order], prepend=-1))
    losses = np.full((size, pixels * size), _FAR)
    losses[:, givers[order[starts]]] = np.minimum.reduceat(
        loss.reshape(size, -1)[:, order], starts, 1
    )
    losses = losses.reshape(size, pixels, size).swapaxes(0, 1)
    distance, previous = np.where(surplus > 0, 0, _FAR), np.full((pixels, size), -1)
    while True:
        through = distance[:, None] + losses
        shortest = through.min(axis=2)
        shorter = shortest < np.minimum(distance, _FAR // 2)
        if not shorter.any():
            break
        distance[shorter], previous[shorter] = shortest[shorter], through[shorter].argmin(axis=1)
    taker, before = (surplus < 0).argmax(axis=1), owner.copy()
    surplus[each, taker] += 1
    while len(moving := np.flatnonzero(previous[each, taker] >= 0)):
        to = taker[moving]
        giver = previous[moving, to]
        offered = np.where(before[moving] == giver[:, None], loss[to, moving], _FAR)
        owner[moving, offered.argmin(axis=1)] = to
        taker[moving] = giver
    surplus[each, taker] -= 1
    return owner, surplus
