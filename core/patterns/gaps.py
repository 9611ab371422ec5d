"""Closes short gaps in lines by moving subpixels within their pixel."""

from __future__ import annotations

import numpy as np

from ..runtime.errors import import_scipy
from ..spatial.regions import neighbourhood
from ..tile import Array, trim

WIDEST_GAP = 3
MARGIN = WIDEST_GAP + 1
"""Both in subpixels."""
_EIGHT_NEIGHBOURS = np.pad(np.ones((1, 3, 3)), ((1, 1), (0, 0), (0, 0)))


def close_gaps(own: Array, free: Array, scores: Array, budgets: Array) -> Array:
    """The line's subpixels, (pixels, S, S), after the moves that bring its pieces together.

    `own` is the line in each pixel and `MARGIN` subpixels round it. It may move to
    `free` subpixels, and prefers those with high `scores`; both are (pixels, S, S). A move costs
    no more score than its pixel's budget.
    """
    own = own.copy()
    centre = trim(own, MARGIN)
    free, active = free | centre, np.arange(len(own))
    for _ in range(WIDEST_GAP):
        if not len(active):
            break
        pieces, _ = import_scipy("ndimage").label(own[active], _EIGHT_NEIGHBOURS)
        broken = np.diff(pieces.max(axis=(1, 2)), prepend=0) > 1
        active, pieces = active[broken], pieces[broken]
        gaps = trim(_gaps(pieces), MARGIN)
        ranks = _ranks(scores[active])
        offers = np.where(
            free[active] & ~centre[active], ranks - ranks.shape[-1] ** 2 * gaps, -np.inf
        )
        active, new = _best(active, offers)
        centre[(active, *new)] = True
        near = trim(own[active], MARGIN - 1)
        spare = np.where(centre[active] & _is_spare(near), -scores[active], -np.inf)
        spare[(np.arange(len(active)), *new)] = -np.inf
        costs = -spare - scores[(active, *new)][:, None, None]
        spare[costs > budgets[active, None, None]] = -np.inf
        stuck = np.isneginf(spare).all(axis=(1, 2))
        centre[active[stuck], new[0][stuck], new[1][stuck]] = False
        active, old = _best(active, spare)
        centre[(active, *old)] = False
    return centre


def _best(pixels: Array, values: Array) -> tuple[Array, tuple[Array, ...]]:
    """The pixels that have a finite value, and the row and column of their highest."""
    found = np.isfinite(values).any(axis=(1, 2))
    places = values.reshape(-1, values.shape[-1] ** 2).argmax(axis=1)[found]
    return pixels[found], np.divmod(places, values.shape[-1])


def _gaps(pieces: Array) -> Array:
    """For subpixels beside a piece, the steps to another piece; infinite elsewhere."""
    # Bytes, with the pixels last, keep numpy's loops long and cheap. Near pieces seldom share one.
    highest = np.moveaxis((pieces % 255 + 1) * (pieces > 0), 0, -1).astype(np.uint8, order="C")
    lowest, gaps = -highest, np.full(highest.shape, np.inf, np.float32)
    unsettled = _spread(highest) > 0
    for steps in range(1, WIDEST_GAP + 1):
        highest, lowest = _spread(highest), _spread(lowest)
        between = unsettled & (highest != -lowest)
        gaps[between] = steps
        unsettled &= ~between
    return np.moveaxis(gaps, -1, 0)


def _spread(values: Array) -> Array:
    """The maximum of each 3×3 window in the first two axes."""
    tall = values.copy()
    np.maximum(tall[1:], values[:-1], out=tall[1:])
    np.maximum(tall[:-1], values[1:], out=tall[:-1])
    wide = tall.copy()
    np.maximum(wide[:, 1:], tall[:, :-1], out=wide[:, 1:])
    np.maximum(wide[:, :-1], tall[:, 1:], out=wide[:, :-1])
    return wide


def _ranks(scores: Array) -> Array:
    flat = scores.reshape(-1, scores.shape[-1] ** 2).round(5)
    return np.argsort(np.argsort(flat, kind="stable")).reshape(scores.shape)


def _is_spare(own: Array) -> Array:
    """Of all but the outermost cells, those whose loss leaves no break, hole or shorter end."""
    neighbours, groups = neighbourhood(own)
    return (neighbours == 0) | ((groups == 1) & (neighbours > 1))
