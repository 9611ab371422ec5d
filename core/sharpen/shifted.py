"""Fuses several images of one place that are shifted by parts of a pixel (Wang and Shi 2014)."""

from __future__ import annotations

from collections.abc import Sequence
from enum import IntEnum
from itertools import product

import numpy as np

from ..mixed import read_subpixels
from ..runtime.cancel import check_cancelled
from ..runtime.products import Product, matmul, one_thread
from ..tile import Array, Tile, enlarge, pad
from .base import Scorer, Sharpener
from .filter import Filter
from .interpolation import cubic_kernel

Shift = tuple[float, float]
"""How far an image's pixels lie below and to the right of the first image's, in pixels."""


_OVERSHOOT = np.float32(1.3)
"""Interpolation dilutes a residual, so adding a little more of it converges sooner."""


class Fusion(IntEnum):
    """How `Shifted` joins images: until the result agrees with all, or by the paper's mean."""

    JOINT = 0
    MEAN = 1


class Shifted(Sharpener):
    """Fuses images whose pixels are shifted against each other (Wang and Shi 2014, eq. 2).

    Give the other images as the layer `shifted`: a list of (classes, rows, columns) arrays on the
    first image's rows and columns.

    Parameters
    ----------
    base : Filter
        Sharpens each image.
    shifts : list of (down, across)
        What remains of each other image's shift: at most one pixel each way.
    fusion : Fusion
    rounds : int
        Of joint fusion.
    """

    scores_absent = True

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
        coverage = sum(
            self._to_base(enlarge((~np.isnan(image[0])).astype(np.float32), self.zoom), shift)
            for image, shift in zip(images, self.shifts)
        )
        fine = np.zeros((len(tile.fractions), *np.shape(coverage)), np.float32)
        for label in np.flatnonzero(np.any([(image > 0).any(axis=(1, 2)) for image in images], 0)):
            views = [(image[label], shift) for image, shift in zip(images, self.shifts)]
            estimate = fine[label]
            for band, shift in views:
                estimate += self._to_base(_sharpen_band(self.base, label, band), shift)
            estimate /= np.maximum(coverage, 1e-6)
            for band, shift in views * self.rounds:
                residual = band - self._block_means(estimate, shift)
                estimate += self._to_base(_spread(_OVERSHOOT * residual, self.zoom), shift)
                estimate.clip(0, 1, out=estimate)
        return lambda group: read_subpixels(fine, group, self.zoom)

    def _to_base(self, fine: Array, shift: Shift) -> Array:
        return _move(fine, shift[0] * self.zoom, shift[1] * self.zoom)

    def _block_means(self, fine: Array, shift: Shift) -> Array:
        zoom = self.zoom
        moved = _move(fine, -shift[0] * zoom, -shift[1] * zoom)
        rows = moved.reshape(-1, zoom, moved.shape[1]).sum(axis=1)
        return np.sum([rows[:, start::zoom] for start in range(zoom)], axis=0) / zoom**2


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


def _spread(residual: Array, zoom: int) -> Array:
    """Bicubic interpolation along each axis in turn. A missing residual is 0."""
    check_cancelled()
    steps = (np.arange(zoom) + 0.5) / zoom - 0.5 - np.arange(-2, 3)[:, None]
    weights, slide = (
        cubic_kernel(steps).astype(np.float32),
        np.lib.stride_tricks.sliding_window_view,
    )
    padded = np.pad(np.where(np.isnan(residual), 0, residual), 2)
    wide = matmul(slide(padded, 5, axis=1).reshape(-1, 5), weights).reshape(len(padded), -1)
    spread = np.empty((len(residual), zoom, wide.shape[1]), np.float32)
    with one_thread():
        Product(np.ascontiguousarray(weights.T), slide(wide, 5, axis=0).swapaxes(1, 2), spread)()
    return spread.reshape(-1, wide.shape[1])


def _move(fine: Array, down: float, across: float) -> Array:
    """Move by any distance, sharing each value among the subpixels that it then overlaps."""
    moved, (height, width) = np.zeros_like(fine), fine.shape
    for index, ((rows, tall), (cols, wide)) in enumerate(product(_steps(down), _steps(across))):
        source = fine[max(-rows, 0) : height - max(rows, 0), max(-cols, 0) : width - max(cols, 0)]
        target = moved[max(rows, 0) : height - max(-rows, 0), max(cols, 0) : width - max(-cols, 0)]
        if index:
            target += tall * wide * source
        else:
            np.multiply(source, tall * wide, out=target)
    return moved


def _steps(distance: float) -> list[tuple[int, float]]:
    """The one or two whole steps that a distance lies between, with their shares."""
    whole, part = divmod(round(distance, 4), 1)
    return [(int(whole), 1 - part), (int(whole) + 1, part)][: 1 + (part > 0)]
