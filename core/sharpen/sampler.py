"""Bilinear interpolation at scattered subpixels, each for a class of its own."""

from __future__ import annotations

import numpy as np

from ..tile import Array


class SubpixelSampler:
    """`rows` and `cols` are subpixels of a tile without its `halo`, which the planes have.

    A `missing` pixel does not pull on its neighbours.
    """

    def __init__(self, rows: Array, cols: Array, zoom: int, halo: int, missing: Array) -> None:
        width = missing.shape[1]
        # Tables over one side of the tile, so that no value depends on where the tile begins.
        places = np.arange(max(missing.shape) * zoom)
        offsets = (places % zoom + 0.5) / zoom - 0.5
        before = places // zoom + halo - (offsets < 0)
        beyond = (offsets % 1).astype(np.float32)
        first = before.take(rows) * width + before.take(cols)
        self._corners = first + np.array([0, 1, width, width + 1])[:, None]
        if missing.any():
            own = (rows // zoom + halo) * width + cols // zoom + halo
            self._corners = np.where(missing.take(self._corners), own, self._corners)
        self._size = missing.size
        self._down = beyond.take(rows)
        self._across = beyond.take(cols)

    def __call__(self, planes: Array, labels: Array | int = 0) -> Array:
        """From (classes, rows, columns), each subpixel's value for its class in `labels`."""
        values = planes.take(self._corners + np.asarray(labels, np.intp) * self._size)
        left = values[0] + self._down * (values[2] - values[0])
        right = values[1] + self._down * (values[3] - values[1])
        return left + self._across * (right - left)
