"""Strings the arcs around patches into rings and lines."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..tile import Array
from .arcs import CLOSED, UNIT, Arcs
from .graphs import chains, found_at, spans


class Paths(NamedTuple):
    """By patch, each one's outer ring first."""

    left: Array
    right: Array
    """The patches beside each path's first arc."""
    is_closed: Array
    metres: Array
    hectares: Array
    """Enclosed, and negative for a hole."""
    counts: Array
    places: Array


def strung(arcs: Arcs, kinds: Array | None = None) -> Paths:
    """`arcs` have their patch on the left. Only arcs of one of `kinds` follow each other."""
    itself = np.arange(len(arcs.left))
    following = np.where(arcs.first == CLOSED, itself, -1)
    keys = np.where(arcs.first == CLOSED, -1 - itself, arcs.first)
    # The right turn comes first. Where a patch touches itself, that keeps each ring simple.
    for turn in (3, 2, 1):
        ends = np.flatnonzero(following < 0)
        found = found_at(keys, arcs.last[ends] & ~3 | (arcs.last[ends] + turn) & 3)
        following[ends] = np.where(arcs.left[found] == arcs.left[ends], found, -1)
    if kinds is not None:
        following[kinds[following] != kinds] = -1
    order, starts, is_closed = chains(following)
    hectares = np.add.reduceat(arcs.hectares[order], starts)
    ranked = np.lexsort((-hectares, arcs.left[order[starts]]))
    sizes = np.diff(starts, append=len(order))[ranked]
    order, starts = order[spans(starts[ranked], sizes)], sizes.cumsum() - sizes
    # Each arc's first vertex is the last of the arc before it.
    counts = arcs.counts[order] - 1
    counts[starts] += 1
    vertices = arcs.vertices[spans(arcs.counts.cumsum()[order] - counts, counts)]
    return Paths(
        arcs.left[order[starts]],
        arcs.right[order[starts]],
        is_closed[ranked],
        np.add.reduceat(arcs.metres[order], starts),
        hectares[ranked],
        np.add.reduceat(counts, starts),
        vertices / UNIT,
    )
