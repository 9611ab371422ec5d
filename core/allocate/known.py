"""Subpixels whose class the user already knows."""

from __future__ import annotations

import numpy as np

from ..mixed import Group
from ..tile import Array, by_pixel


def known_indicators(known: Array, group: Group, zoom: int) -> Array:
    """(pixels, classes present, S²): true where the fine labels `known` name that class."""
    labels = by_pixel(known, zoom)[group.rows, group.cols].reshape(len(group.rows), 1, -1)
    return labels == group.classes[..., None]


def make_room(slots: Array, soft: Array, indicators: Array) -> None:
    """Give known subpixels their class by swaps, which keep the counts."""
    is_known, wanted = indicators.any(axis=1), indicators.argmax(axis=1)
    for place in np.flatnonzero((is_known & (slots != wanted)).any(axis=0)):
        pixels = np.flatnonzero(is_known[:, place] & (slots[:, place] != wanted[:, place]))
        want, have = wanted[pixels, place], slots[pixels, place]
        settled = is_known[pixels] & (slots[pixels] == wanted[pixels])
        spare = (slots[pixels] == want[:, None]) & ~settled
        partner = np.where(spare, soft[pixels, want] - soft[pixels, have], np.inf).argmin(axis=1)
        able = spare.any(axis=1)
        slots[pixels[able], partner[able]], slots[pixels[able], place] = have[able], want[able]
