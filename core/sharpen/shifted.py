"""Fuses several images of one place that are shifted by parts of a pixel (Wang and Shi 2014)."""

from __future__ import annotations

import math
from collections.abc import Sequence
from enum import IntEnum

import numpy as np

from ..cancel import check_cancelled
from ..mixed import Group, read_subpixels
from ..products import matmul
from ..tile import Array, Tile, enlarge, pad
from .base import Scorer, Sharpener
from .filter import Filter
from .interpolation import bicubic

Shift = tuple[float, float]
"""How far an image's pixels lie below and to the right of the first image's, in pixels."""


class Fusion(IntEnum):
    JOINT = 0
    MEAN = 1


class Shifted(Sharpener):
    """The tile's layer "shifted" lists the other images, on the tile's rows and columns.

    `shifts` are what remains after that alignment: at most one pixel each way.
    """

    def __init__(
        self, base: Filter, shifts: Sequence[Shift], fusion: Fusion = Fusion.JOINT, rounds: int = 8
    ) -> None:
        self.rounds = rounds if fusion == Fusion.JOINT else 0
        # A round reaches further, but what comes from beyond ten pixels is below rounding.
        super().__init__(base.zoom, base.halo + 1 + min(3 * self.rounds, 10))
        self.base = base
        self.shifts = [(0.0, 0.0), *shifts]

    def scorer(self, tile: Tile) -> Scorer:
        images = [tile.fractions, *tile.layers["shifted"]]
        fine = np.zeros((len(images[0]), *np.multiply(images[0].shape[1:], self.zoom)), np.float32)
        covers = [
            self._to_base(enlarge((~np.isnan(image[0])).astype(np.float32), self.zoom), shift)
            for image, shift in zip(images, self.shifts)
        ]
        coverage = sum(covers)
        shares = 1 / np.maximum(coverage, 1e-6)
        seen = (coverage > 0).astype(np.float32)
        areas = [self._block_means(seen, shift) for shift in self.shifts]
        areas = [np.where(area > 0.999, area, np.nan) for area in areas]
        spread = bicubic(self.zoom)
        for label in np.flatnonzero((tile.fractions > 0).any(axis=(1, 2))):
            estimate = self._fuse(self.base, label, [image[label] for image in images]) * shares
            for _ in range(self.rounds):
                residuals = [
                    image[label] - self._block_means(estimate, shift) / area
                    for image, shift, area in zip(images, self.shifts, areas)
                ]
                estimate += self._fuse(spread, 0, residuals) * shares * GAIN
                estimate.clip(0, 1, out=estimate)
            fine[label] = estimate

        def score(group: Group) -> Array:
            return read_subpixels(fine, group, self.zoom)

        return score

    def _fuse(self, sharpener: Filter, label: int, bands: list[Array]) -> Array:
        """The sum of the bands, each sharpened and moved to the first image's grid."""
        return sum(
            self._to_base(_sharpen_band(sharpener, label, band), shift)
            for band, shift in zip(bands, self.shifts)
        )

    def _to_base(self, fine: Array, shift: Shift) -> Array:
        return _move(fine, shift[0] * self.zoom, shift[1] * self.zoom)

    def _block_means(self, fine: Array, shift: Shift) -> Array:
        zoom = self.zoom
        moved = _move(fine, -shift[0] * zoom, -shift[1] * zoom)
        rows = moved.reshape(-1, zoom, moved.shape[1]).sum(axis=1)
        return sum(rows[:, start::zoom] for start in range(zoom)) / zoom**2

GAIN=1.0

def _sharpen_band(sharpener: Filter, label: int, band: Array) -> Array:
    """Filter every pixel of one band. Pixels without data give 0."""
    check_cancelled()
    zoom, side = sharpener.zoom, 2 * sharpener.halo + 1
    table = label if len(sharpener.weights) > 1 else 0
    cells = np.lib.stride_tricks.sliding_window_view(pad(band, side // 2), (side, side))
    cells = cells.reshape(band.size, -1).astype(np.float32)
    missing = np.isnan(band).reshape(-1, 1)
    np.copyto(cells, np.where(missing, 0, band.reshape(-1, 1)), where=np.isnan(cells))
    soft = matmul(cells, sharpener.weights[table].astype(np.float32))
    soft += sharpener.offsets[table].astype(np.float32)
    soft[missing[:, 0]] = 0
    return soft.reshape(*band.shape, zoom, zoom).swapaxes(1, 2).reshape(len(band) * zoom, -1)


def _move(fine: Array, down: float, across: float) -> Array:
    """Move by any distance, sharing each value among the subpixels that it then overlaps."""
    for axis, distance in enumerate((round(down, 4), round(across, 4))):
        if distance:
            whole, moved = math.floor(distance), np.zeros_like(fine)
            source, target = fine.swapaxes(0, axis), moved.swapaxes(0, axis)
            for step, share in ((whole, 1 - distance + whole), (whole + 1, distance - whole)):
                if share:
                    kept = source[max(-step, 0) : len(source) - max(step, 0)]
                    target[max(step, 0) : len(source) - max(-step, 0)] += share * kept
            fine = moved
    return fine
