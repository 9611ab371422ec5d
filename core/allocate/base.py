"""What every allocator offers."""

from __future__ import annotations

from abc import ABC, abstractmethod

import numpy as np

from ..mixed import Group
from ..tile import Array, Tile


class Allocator(ABC):
    """Turns soft values into one class per subpixel, in `allocate_classes` or `SoftThenHard`.

    A subclass implements `allocate`.
    """

    halo = 0
    keeps_counts = True

    @abstractmethod
    def allocate(self, soft: Array, group: Group, tile: Tile) -> Array:
        """From `soft`, (pixels, classes present, S²), each subpixel's slot in `group.classes`."""


def within_class_shares(soft: Array) -> Array:
    """Each class's values over their sum in the pixel, then normalised over classes.

    This gives a rare class a chance against a common one (Wang, Shi and Wang 2014, III-C).
    """
    shares = np.maximum(soft, 0, dtype=np.float64)
    shares /= np.maximum(shares.sum(axis=2, keepdims=True), 1e-300)
    shares /= np.maximum(shares.sum(axis=1, keepdims=True), 1e-300)
    return shares.astype(np.float32)
