"""Tells fractions that were counted from a finer map from those that were estimated."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..prepare.scaling import is_mixed
from ..tile import Array
from .network import Weights, load_weights

_LARGEST_SIDE = 64
_MOST_VALUES = 1 << 13
_STORAGE_STEPS = (100, 200, 255, 1000, 10000)
"""Whole pixels in the integer scales that products use."""
_FLOAT_ERROR = 1e-5
_CUT_SHARE = 0.15
"""Pixels cut by nodata count fewer subpixels, so this share of the values may fit no count."""
_OWN_EDGES = np.array([0.5, 1.5, 4.5, 15.5, 50.5, 84.5, 95.5, 99.5])
_AROUND_EDGES = np.array([0.5, 2, 6, 20, 50, 80, 94, 99.5])
"""In percent. They bin a fraction, and its mean over the four adjacent pixels."""
_UNROUNDED_DOUBT = 2.0
"""Log odds for noise, where the values are precise enough to show a count and show none."""


class Verdict(NamedTuple):
    noisy: bool
    side: int = 0
    """The fractions count side × side subpixels. 0 if their values do not show that."""


def judge(patches: Sequence[Array], degraded_here: bool = False) -> Verdict:
    """By the values where they prove a count, at whatever zoom; else by their pattern.

    Counts of 10 × 10 prove nothing unless the fractions were `degraded_here`: every whole percent
    is one, and so is every vote of 100 trees.
    """
    patches = [patch for patch in patches if is_mixed(patch).any()]
    if not patches:
        return Verdict(False)
    pixels = np.concatenate([patch[:, is_mixed(patch)] for patch in patches], axis=1)
    pixels = pixels[:, :: -(-np.count_nonzero(pixels) // _MOST_VALUES)].astype(np.float64)
    total = _common_denominator(pixels[pixels > 0])
    side = math.isqrt(total)
    if total and side**2 == total and (side != 10 or degraded_here):
        return Verdict(False, side)
    values, steps = _as_stored(pixels)
    is_votes = 0 < total < steps and not steps % total
    # Rounded down is about as common as rounded to nearest.
    for error in (0.5, 0.9) if steps and not is_votes else ():
        if side := _side_counted(values, steps, error / steps):
            return Verdict(False, side)
    odds = log_odds_of_noise(pattern(patches), load_weights("judge"))
    return Verdict(bool(odds + _UNROUNDED_DOUBT * (not steps and not total) > 0))


def looks_noisy(patches: list[Array], zoom: int = 0) -> bool:
    """Whether fractions were estimated, and not counted from a finer map.

    Parameters
    ----------
    patches : list of (classes, rows, columns) arrays
        The fractions, or samples of them.
    zoom : int
        Not used: fractions counted at one zoom are exact at any other.
    """
    return judge(patches).noisy


def _common_denominator(values: Array) -> int:
    """The smallest total, from 4 up, of which the values are whole counts; 0 if there is none."""
    values = values[:: len(values) // 300 + 1]
    # The usual totals are small, so those are tried first.
    for totals in np.split(np.arange(4, _LARGEST_SIDE**2 + 1)[:, None], [_LARGEST_SIDE * 4]):
        counts = values * totals
        is_off = np.abs(counts - np.rint(counts)) > _FLOAT_ERROR * totals
        if (fits := is_off.mean(axis=1) <= _CUT_SHARE).any():
            return int(totals[fits.argmax(), 0])
    return 0


def _as_stored(pixels: Array) -> tuple[Array, int]:
    """The partial fractions, and the integer scale that they were rounded to, or 0.

    Where rounded values missed the whole pixel they have been rescaled, so those are left out.
    """
    for steps in _STORAGE_STEPS:
        whole = (np.abs(pixels - np.rint(pixels * steps) / steps) < _FLOAT_ERROR).all(axis=0)
        if whole.mean() > 0.35:
            return pixels[:, whole][pixels[:, whole] > 0], steps
    return pixels[pixels > 0], 0


def _side_counted(values: Array, steps: int, error: float) -> int:
    """The smallest side of which far more rounded values are whole counts than by chance, or 0."""
    error += _FLOAT_ERROR

    def share_off(shares: Array, total: int) -> float:
        return float(np.mean(np.abs(shares - np.rint(shares * total) / total) > error))

    distinct = len(np.unique(values))
    for side in range(2, _LARGEST_SIDE + 1):
        if 4 * distinct < min(side**2, len(values) / 10):
            # So few values fit some fine grid or other by luck.
            break
        by_chance = share_off(np.arange(1, steps) / steps, side**2)
        if by_chance > 0.1 and share_off(values, side**2) <= _CUT_SHARE * by_chance:
            return side
    return 0


def pattern(patches: Sequence[Array]) -> Array:
    """How fractions go with their neighbours', as the roots of a two-way table's shares.

    Counted cover is pure inside patches and absent away from them; estimated cover seldom is.
    The last two numbers are for plateaus: a classifier repeats a fraction over a patch.
    """
    size = len(_OWN_EDGES) + 1
    table, plateaus = np.zeros(size * size), np.zeros((2, 2))
    for patch in patches:
        percent = np.rint(patch * 100)
        own = percent[:, 1:-1, 1:-1]
        around = percent[:, :-2, 1:-1] + percent[:, 2:, 1:-1]
        around += percent[:, 1:-1, :-2] + percent[:, 1:-1, 2:]
        # Where a class is nowhere near, nothing is learned but how many classes there are.
        near = own + around > 0
        cells = np.digitize(around[near] / 4, _AROUND_EDGES) * size
        table += np.bincount(cells + np.digitize(own[near], _OWN_EDGES), minlength=len(table))
        level = (own == percent[:, :-2, 1:-1]) & (own == percent[:, 1:-1, :-2])
        level &= own == percent[:, :-2, :-2]
        for index, part in enumerate(((own > 0) & (own < 5), (own >= 5) & (own < 100))):
            plateaus[index] += np.count_nonzero(part & level), np.count_nonzero(part)
    rows = table.reshape(size, size)
    within_rows = rows / (rows.sum(axis=1, keepdims=True) + 5)
    shares = table / max(table.sum(), 1), within_rows.ravel()
    return np.sqrt(np.concatenate([*shares, 25 * plateaus[:, 0] / (plateaus[:, 1] + 50)]))


def log_odds_of_noise(features: Array, weights: Weights) -> Array:
    hidden = np.maximum(features @ weights["first"][:-1] + weights["first"][-1], 0)
    return hidden @ weights["second"][:-1] + weights["second"][-1]
