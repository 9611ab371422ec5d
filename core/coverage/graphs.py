"""Components, chains and ragged arrays, without scipy."""

from __future__ import annotations

import numpy as np

from ..runtime.cancel import check_cancelled
from ..tile import Array


def components(count: int, first: Array, second: Array) -> Array:
    """For each of `count` things, the lowest one that the links `first`–`second` join it to."""
    roots = np.arange(count, dtype=np.int32 if count < 2**31 else np.int64)
    while (is_apart := first != second).any():
        check_cancelled()
        first, second = first[is_apart], second[is_apart]
        roots[np.maximum(first, second)] = np.minimum(first, second)
        while ((above := roots[roots]) != roots).any():
            roots = above
        first, second = roots[first], roots[second]
    return roots


def chains(following: Array) -> tuple[Array, Array, Array]:
    """Splits things into paths and cycles. `following` has each one's successor, or −1.

    Gives the things in order, where each chain starts among them, and which chains are cycles.
    """
    is_head = np.ones(len(following) + 1, bool)
    is_head[following] = False
    heads = np.flatnonzero(is_head[:-1])
    successors, order, starts = following.tolist(), list[int](), list[int]()
    for item in heads.tolist():
        starts.append(len(order))
        while item >= 0:
            order.append(item)
            item = successors[item]
    is_left = np.ones(len(following), bool)
    is_left[order] = False
    for item in np.flatnonzero(is_left).tolist():
        if successors[item] >= 0:
            starts.append(len(order))
            while successors[item] >= 0:
                order.append(item)
                successors[item], item = -1, successors[item]
    is_cycle = np.arange(len(starts)) >= len(heads)
    return np.array(order, np.intp), np.array(starts, np.intp), is_cycle


def found_at(keys: Array, wanted: Array) -> Array:
    """The index of each wanted key among the distinct `keys`, or −1."""
    order = np.argsort(keys, kind="stable")
    places = order[np.searchsorted(keys[order], wanted).clip(max=len(keys) - 1)]
    return np.where(keys[places] == wanted, places, -1)


def spans(starts: Array, counts: Array, steps: Array | int = 1) -> Array:
    """The indexes of runs that begin at `starts`, one after another."""
    within = np.arange(counts.sum()) - np.repeat(counts.cumsum() - counts, counts)
    return np.repeat(starts, counts) + within * (np.repeat(steps, counts) if np.ndim(steps) else 1)
