"""Attraction between subpixels of one class that decays with distance."""

from __future__ import annotations

import numpy as np

from ..runtime.products import matmul
from ..tile import NODATA, Array, window_offsets
from .base import Visit

_STEPS = 1024
"""Weights are multiples of 1/1024, so that sums are exact and both engines break ties alike."""


def on_grid(values: Array) -> Array:
    return (np.rint(values * _STEPS) / _STEPS).astype(np.float32)


class Decay:
    """Weights exp(−d / `length`) over a square of `radius` subpixels; 0 suits either to the zoom.

    Each of `stretches`, (row, column, ratio), adds a table drawn out along that direction.
    """

    def __init__(
        self,
        zoom: int,
        radius: int,
        length: float,
        stretches: tuple[tuple[int, int, float], ...] = (),
    ) -> None:
        radius = radius or min(max(2, zoom // 2), 5)
        length = length or max(1.5, radius / 2)
        # Pixels are visited together two apart, so none may reach beyond its neighbours.
        self.zoom, self.radius = zoom, min(radius, zoom)
        offsets, kernels = window_offsets(self.radius), []
        for down, across, ratio in ((0, 1, 1.0), *stretches):
            along = offsets @ (down, across) / np.hypot(down, across)
            aside = offsets @ (-across, down) / np.hypot(down, across)
            kernel = np.exp(-np.hypot(along / ratio**0.5, aside * ratio**0.5) / length)
            kernel[len(kernel) // 2] = 0
            kernels.append(on_grid(kernel))
        side = zoom + 2 * self.radius
        places = np.stack(np.divmod(np.arange(zoom * zoom), zoom), axis=-1) + self.radius
        self.reach = np.zeros((len(kernels), side * side, zoom * zoom), np.float32)
        sources = (places[:, None] + offsets) @ (side, 1)
        self.reach[:, sources, np.arange(zoom * zoom)[:, None]] = np.array(kernels)[:, None]
        self.coupling = np.ascontiguousarray(self.reach[:, places @ (side, 1)])
        self.total = float(kernels[0].sum())

    def attraction(self, visit: Visit, tables: Array) -> Array:
        """(pixels, classes present, S²) from the labels in and around the visited pixels."""
        group, side = visit.group, self.zoom + 2 * self.radius
        squares = np.lib.stride_tricks.sliding_window_view(visit.labels, (side, side))
        around = squares[group.rows * self.zoom - self.radius, group.cols * self.zoom - self.radius]
        around = around.reshape(len(around), 1, -1)
        alike = (around == group.classes[..., None]).astype(np.float32)
        if (missing := around == NODATA).any():
            # Unknown ground is taken to be like the pixel, or the largest class would shun it.
            alike += missing * (np.rint(group.fractions * 16) / 16)[..., None]
        attraction = np.empty((*tables.shape, self.zoom**2), np.float32)
        for table in np.unique(tables):
            attraction[tables == table] = matmul(alike[tables == table], self.reach[table])
        return attraction
