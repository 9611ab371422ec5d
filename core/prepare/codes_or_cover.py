"""Judges whether one band of whole numbers holds class codes or the cover of one class."""

from __future__ import annotations

from collections.abc import Sequence
from enum import Enum

import numpy as np

from ..tile import Array

_WHOLES = (1, 100, 255, 1000, 10000)
"""The values that commonly stand for a whole pixel."""
_LOWEST_FLAG = 120
_MOST_FLAGS = 6
"""Percent cover may have so many flags, such as 200 for water, from `_LOWEST_FLAG` up."""
_SOME_VALUES = 8
"""With fewer, the steps between neighbours say little."""
_MANY_VALUES = 50
"""Few legends have more classes."""
_PATCHY = 0.45
"""In nearly every class map at least this share of neighbours are equal…"""
_GRAINY = 0.25
"""…and in the most fragmented ones this share."""
_RUN = 5
"""Legends group fewer consecutive codes than this, unless they number all classes from 1."""
_HIGH = 30
"""Legends that number their classes from 1 seldom have most of their area above this code."""
_DRIFTING = 0.45
"""A measurement steps between neighbours by less than this share of what chance would give."""
_RANDOM = 0.85
"""Above this share, neighbours are unrelated."""


class Holds(Enum):
    CODES = "codes"
    COVER = "cover"
    EITHER = "either"
    """Such as a mask of 0 and 1. Each algorithm reads it as what it expects."""


def codes_or_cover(patches: Sequence[Array], has_palette: bool) -> Holds:
    """`patches` are (rows, columns) samples of the band, with NaN for nodata.

    Classes form patches. Cover changes from pixel to pixel, by small steps, through all numbers.
    """
    distinct = np.unique(np.concatenate([patch[~np.isnan(patch)] for patch in patches]))
    if (distinct != np.rint(distinct)).any():
        return Holds.COVER
    distinct = _without_flags(distinct)
    top = distinct[-1]
    spans_a_pixel = distinct[0] == 0 and top in _WHOLES
    if top <= 1 or (spans_a_pixel and len(distinct) == 2):
        return Holds.CODES if has_palette else Holds.EITHER
    if has_palette and top > 100:
        return Holds.CODES
    has_some = len(distinct) > _SOME_VALUES
    first, second = _neighbours([*map(_unrepeated, patches)] if has_some else patches, top)
    if not len(first):
        return Holds.EITHER if spans_a_pixel else Holds.CODES
    equal = np.mean(first == second)
    step = _relative_step(first, second) if has_some else 1
    is_many = len(distinct) > _MANY_VALUES
    is_dense = np.isin(first, _in_runs(distinct)).mean() > 0.5
    is_high = np.median(first) >= _HIGH and top <= 100
    if equal >= _PATCHY:
        is_cover = (is_many and step < _DRIFTING) or (is_dense and is_high and distinct[0] >= _HIGH)
    else:
        is_cover = is_many or spans_a_pixel or (is_dense and is_high)
        is_cover |= step < (_RANDOM if equal < _GRAINY and (is_high or is_dense) else _DRIFTING)
    if is_cover:
        return Holds.COVER
    return Holds.EITHER if is_many or (spans_a_pixel and not has_palette) else Holds.CODES


def _without_flags(distinct: Array) -> Array:
    within, beyond = distinct[distinct <= 100], distinct[distinct > 100]
    are_flags = 0 < len(beyond) <= _MOST_FLAGS and beyond[0] >= _LOWEST_FLAG and len(within) > 1
    # Such as quarters of 255.
    are_even_steps = len(distinct) > 2 and np.ptp(np.diff(distinct)) <= 1
    return within if are_flags and not are_even_steps else distinct


def _unrepeated(patch: Array) -> Array:
    """Resampling by nearest neighbour repeats rows and columns, which makes cover look patchy."""
    for _ in range(2):
        plain = np.nan_to_num(patch)
        patch = patch[np.r_[True, (plain[1:] != plain[:-1]).any(axis=1)]].T
    return patch


def _neighbours(patches: Sequence[Array], top: float) -> tuple[Array, Array]:
    """The values of adjacent pixels, but for flags and the flat land where cover is 0 or full."""
    sides = [side for patch in patches for side in (patch, patch.T)]
    first = np.concatenate([side[:, :-1].ravel() for side in sides])
    second = np.concatenate([side[:, 1:].ravel() for side in sides])
    is_flat = (first == second) & ((first == 0) | ((first == top) & (top in _WHOLES)))
    kept = (first <= top) & (second <= top) & ~is_flat
    return first[kept], second[kept]


def _in_runs(distinct: Array) -> Array:
    runs = np.split(distinct, np.flatnonzero(np.diff(distinct) > 1) + 1)
    return np.concatenate([run if len(run) >= _RUN else run[:0] for run in runs])


def _relative_step(first: Array, second: Array) -> float:
    strangers = second[np.random.default_rng(0).permutation(len(first))]
    steps, by_chance = (np.abs(first - other)[first != other] for other in (second, strangers))
    return float(steps.mean() / by_chance.mean()) if len(steps) and len(by_chance) else 1
