"""Joins cracks into arcs: the smooth boundary between two patches, from node to node."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ..tile import Array
from .cracks import AT_NODE, STEPS, Cracks, key_after, starts_of
from .graphs import chains, found_at, spans
from .smoothing import MOST_SHIFT, left_normals, smooth_shifts

UNIT = 1024
"""Vertices are whole numbers, in this many parts of a pixel."""
CLOSED = -1
_LONGEST_STRAIGHT = 32
"""In cracks. A straight line in one CRS is curved in another, so it keeps some vertices."""

Measure = Callable[[Array], tuple[Array, Array]]
"""For each step from a place to the next, its metres and its part of a ring's hectares."""


class Arcs(NamedTuple):
    left: Array
    right: Array
    """The patches."""
    first: Array
    """The key of the first crack, or `CLOSED` for a ring without a node."""
    last: Array
    """The key of the last crack, reversed."""
    metres: Array
    hectares: Array
    """Their sum around a patch on the left is its area."""
    counts: Array
    vertices: Array
    """`counts` of them for each arc, both ends included."""

    def taken(self, chosen: Array, backwards: bool = False) -> Arcs:
        left, right, first, last, metres, hectares, counts = (v[chosen] for v in self[:-1])
        ends = self.counts.cumsum()[chosen]
        if backwards:
            vertices = self.vertices[spans(ends - 1, counts, np.full(len(counts), -1))]
            return Arcs(right, left, last, first, metres, -hectares, counts, vertices)
        vertices = self.vertices[spans(ends - counts, counts)]
        return Arcs(left, right, first, last, metres, hectares, counts, vertices)

    @classmethod
    def joined(cls, parts: Sequence[Arcs]) -> Arcs:
        return cls(*map(np.concatenate, zip(*parts)))


class ArcBuilder:
    """Takes each strip's cracks. An arc that goes on in the next strip waits for it.

    With a `sigma` the arcs are smoothed, and else the cracks' own shifts place them.
    """

    def __init__(self, width: int, sigma: float | None, measure: Measure) -> None:
        self._width, self._sigma, self._measure = width, sigma, measure
        self._waiting: list[Cracks] = []

    def add(self, cracks: Cracks, seam: int) -> Arcs | None:
        """`seam` is the row of corners that the next strip shares, or −1."""
        cracks = Cracks(*map(np.concatenate, zip(*self._waiting, cracks)))
        if not len(cracks.keys):
            return None
        following = found_at(cracks.keys, key_after(cracks.keys, cracks.onward, self._width))
        following[cracks.onward == AT_NODE] = -1
        order, starts, is_closed = chains(following)
        counts = np.diff(starts, append=len(order))
        waits = cracks.onward[order[starts + counts - 1]] != AT_NODE
        waits |= starts_of(cracks.keys[order[starts]], self._width)[:, 1] == seam
        waits &= ~is_closed
        self._waiting = [cracks.where(order[np.repeat(waits, counts)])]
        if waits.all():
            return None
        return self._arcs(
            cracks.where(order[np.repeat(~waits, counts)]), counts[~waits], is_closed[~waits]
        )

    def _arcs(self, cracks: Cracks, counts: Array, is_closed: Array) -> Arcs:
        ends = counts.cumsum() - 1
        starts = ends + 1 - counts
        corners, directions = starts_of(cracks.keys, self._width), cracks.keys & 3
        shifts = cracks.shift.clip(-MOST_SHIFT, MOST_SHIFT)
        if self._sigma is not None:
            shifts = smooth_shifts(corners, directions, starts, is_closed, self._sigma)
        offsets = STEPS[directions] / 2 + shifts[:, None] * left_normals(directions)
        # The rim follows the pixels' corners exactly.
        middles = corners * UNIT + np.rint(offsets * UNIT).astype(int) * ~cracks.is_rim[:, None]
        heads = np.where(is_closed[:, None], middles[starts], corners[starts] * UNIT)
        tails = np.where(
            is_closed[:, None], heads, (corners[ends] + STEPS[directions[ends]]) * UNIT
        )
        firsts = starts + 2 * np.arange(len(starts))
        lasts = firsts + counts + 1
        vertices = np.empty((lasts[-1] + 1, 2), np.int64)
        vertices[spans(firsts + 1, counts)], vertices[firsts], vertices[lasts] = (
            middles,
            heads,
            tails,
        )
        measures = [np.r_[steps, 0] for steps in self._measure(vertices / UNIT)]
        for steps in measures:
            steps[lasts] = 0
        is_needed = _bends(vertices, firsts, counts + 2)
        last = key_after(cracks.keys[ends], (directions[ends] + 2) % 4, self._width)
        return Arcs(
            cracks.left[starts],
            cracks.right[starts],
            np.where(is_closed, CLOSED, cracks.keys[starts]),
            np.where(is_closed, CLOSED, last),
            np.add.reduceat(measures[0], firsts),
            np.add.reduceat(measures[1], firsts),
            np.add.reduceat(is_needed, firsts, dtype=np.int32),
            vertices[is_needed].astype(np.int32),
        )


def _bends(vertices: Array, firsts: Array, counts: Array) -> Array:
    """The vertices that an arc needs. Its second may repeat its first."""
    steps = np.diff(vertices, axis=0)
    is_new = steps.any(axis=1)
    is_needed = spans(0 * firsts, counts) % _LONGEST_STRAIGHT == 0
    is_needed[1:-1] |= steps[:-1, 0] * steps[1:, 1] != steps[:-1, 1] * steps[1:, 0]
    is_needed[1:] &= is_new
    is_needed[firsts] = is_needed[firsts + counts - 1] = True
    return is_needed
