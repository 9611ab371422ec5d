"""Measures how far a fine class map lies off an image, or off its fractions."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from ..runtime.cancel import check_cancelled
from ..runtime.products import product
from ..runtime.runner import SURVEY
from ..sampling import sample
from ..tile import NODATA, Array, trim
from ..window import Window
from .scaling import is_mixed, labelled_cover

LARGEST_SHIFT = 3
"""In pixels."""
_MARGIN = LARGEST_SHIFT + 2
_PATCH_SIDE = 64
_BOUNDARY_PIXELS = 6000
"""The sample grows until it has so many mixed pixels, or `_MOST_SUBPIXELS`."""
_MOST_SUBPIXELS = 1 << 23
_MOST_CLASSES = 16
"""The rarer ones count as one."""
_LAG = 2
"""In pixels. Differences over this distance show the boundaries, and leave out broad trends."""
_LEAST_COVER = 0.75
"""A pixel counts if the map covers this much of it."""
_LEAST_EXPLAINED = 0.03
"""The share of the map's variance that the image must explain, beyond chance."""
_LEAST_GAIN = 0.05
"""A shift must explain this much more than none does, or it may be only shadows and chance."""
_SMALLEST_SHIFT = 0.1
"""In pixels. Real change alone can look like a smaller one."""


class _Patch(NamedTuple):
    planes: Array
    """(planes, rows, columns), with NaN for nodata."""
    labels: Array
    """Of the subpixels, with `_MARGIN` pixels around."""
    boundary: Array

    @property
    def nbytes(self) -> int:
        return self.planes.nbytes + self.labels.nbytes


def measure_shift(
    extent: Window,
    read_planes: Callable[[Window], Array],
    read_labels: Callable[[Window], Array],
    zoom: int,
) -> tuple[float, float] | None:
    """How many pixels the map lies below and to the right of the planes; None if it cannot be told.

    It is the shift at which a linear regression on the planes best explains the classes' cover.
    So the planes may be bands, components or fractions, and no class need be matched.
    """

    def read(window: Window) -> _Patch:
        labels = read_labels(window.grown(_MARGIN))
        inner = trim(labels, _MARGIN * zoom)
        cover = labelled_cover(inner, zoom, int(inner.max(initial=0, where=inner != NODATA)) + 1)
        boundary = is_mixed(cover)
        if not boundary.any():
            return _Patch(cover, labels, boundary)
        planes = read_planes(window)
        return _Patch(planes, labels, boundary & ~np.isnan(planes[0]))

    def counted(patch: _Patch) -> Array:
        """A patch with few boundaries counts for more, so that the sample stays bounded."""
        least = _BOUNDARY_PIXELS * min(patch.labels.size / _MOST_SUBPIXELS, 1)
        count = np.count_nonzero(patch.boundary)
        return np.ones(int(max(count, least)) if count else 0, bool)

    patches = sample(extent, read, _PATCH_SIDE, _BOUNDARY_PIXELS, counted, SURVEY / 2)
    return _best_shift(_Regression(patches, zoom), zoom) if patches else None


def _best_shift(regression: _Regression, zoom: int) -> tuple[float, float] | None:
    explained = cache(regression.explained)
    limit = LARGEST_SHIFT * zoom
    best = max(itertools.product(range(-limit, limit + 1, zoom), repeat=2), key=explained)
    step = zoom
    while True:
        step = (step + 1) // 2
        around = itertools.product(*((place, place - step, place + step) for place in best))
        better = max(around, key=explained)
        if max(map(abs, better)) > limit:
            return None
        if step == 1 and better == best:
            break
        best = better
    if explained(best) < _LEAST_EXPLAINED:
        return None
    row, col = best
    peak = explained(best)
    down = row + _vertex(explained((row - 1, col)), peak, explained((row + 1, col)))
    across = col + _vertex(explained((row, col - 1)), peak, explained((row, col + 1)))
    is_notable = np.hypot(down, across) >= _SMALLEST_SHIFT * zoom
    is_notable &= peak > (1 + _LEAST_GAIN) * explained((0, 0)) or best == (0, 0)
    return (down / zoom, across / zoom) if is_notable else (0, 0)


def _vertex(before: float, peak: float, after: float) -> float:
    """Where a parabola through the three values is highest, in steps from the middle one."""
    return (after - before) / max(2 * (2 * peak - before - after), 1e-12)


class _Regression:
    def __init__(self, patches: Sequence[_Patch], zoom: int) -> None:
        self._zoom = zoom
        self._shapes = [patch.planes.shape[1:] for patch in patches]
        counts = sum(np.bincount(patch.labels.ravel(), minlength=NODATA + 1) for patch in patches)
        ranks = np.argsort(np.argsort(-np.asarray(counts)[:NODATA], kind="stable"))
        table = np.append(np.minimum(ranks, _MOST_CLASSES - 1), NODATA).astype(np.uint8)
        self._labels = [table[patch.labels] for patch in patches]
        self._classes = min(np.count_nonzero(np.asarray(counts)[:NODATA]), _MOST_CLASSES)
        planes = _differences([patch.planes for patch in patches])
        self._has_data = ~np.isnan(planes[0])
        self._planes = np.nan_to_num(planes)
        self._phase: tuple[int, int] | None = None
        self._shares: list[Array] = []

    def _shifted_shares(self, down: int, across: int) -> list[Array]:
        """The cover of the pixels, had the map been moved back by so many subpixels."""
        (rows, top), (cols, left) = divmod(down, self._zoom), divmod(across, self._zoom)
        if self._phase != (top, left):
            self._phase = top, left
            covers = [
                labelled_cover(v[top:, left:], self._zoom, self._classes) for v in self._labels
            ]
            totals = [cover.sum(axis=0) for cover in covers]
            self._shares = [
                cover / np.where(total >= _LEAST_COVER, total, np.float32(np.nan))
                for cover, total in zip(covers, totals)
            ]
        return [
            shares[:, _MARGIN + rows :, _MARGIN + cols :][:, :height, :width]
            for shares, (height, width) in zip(self._shares, self._shapes)
        ]

    def explained(self, shift: tuple[int, ...]) -> float:
        """R², less several times what chance would give."""
        check_cancelled()
        shares = _differences(self._shifted_shares(*shift))
        usable = self._has_data & ~np.isnan(shares[0])
        shares = np.where(usable, shares, np.float32(0))
        planes = self._planes * usable
        gram = product(planes, planes.T).astype(np.float64)
        cross = product(planes, shares.T).astype(np.float64)
        gram += np.eye(len(gram)) * (1e-5 * gram.trace() + 1e-12)
        total = float(np.einsum("kp,kp->", shares, shares)) + 1e-6
        chance = len(gram) / (np.count_nonzero(shares.any(axis=0)) + 1)
        return float(np.sum(cross * np.linalg.solve(gram, cross))) / total - 3 * chance


def _differences(patches: Sequence[Array]) -> Array:
    """(planes, pairs of pixels), down and across."""
    parts = [
        part.reshape(len(planes), -1)
        for planes in patches
        for part in (planes[:, _LAG:] - planes[:, :-_LAG], planes[..., _LAG:] - planes[..., :-_LAG])
    ]
    return np.concatenate(parts, axis=1)
