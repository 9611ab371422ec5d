"""Winner takes all."""

from __future__ import annotations

import numpy as np

from ..mixed import Group
from ..tile import Array, Tile
from .base import Allocator


class MostLikely(Allocator):
    """Each subpixel takes the class with the highest soft value. Fractions are not kept."""

    keeps_counts = False

    def allocate(self, soft: Array, group: Group, tile: Tile) -> Array:
        return soft.argmax(axis=1).astype(np.uint8)
