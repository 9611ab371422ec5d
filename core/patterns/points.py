"""SPM_SP: scatters point objects until their Moran's I meets a target (Ge et al. 2016, III-D)."""

from __future__ import annotations

import math
from enum import IntEnum

import numpy as np

from ..mixed import Group, windows
from ..runtime.cancel import check_cancelled
from ..spatial.moran import local_morans_i, moran_from_sums
from ..tile import NODATA, RING, Array, window_offsets

SIZE_RADIUS = 5
"""Point size is judged from a 11×11 window of pixels."""


class PointTarget(IntEnum):
    """The Moran's I that points aim at: from their size, or the paper's from the 3×3 fractions."""

    POINT_SIZE = 0
    COARSE_WINDOW = 1


def targets(fractions: Array, group: Group, zoom: int, target: PointTarget) -> Array:
    """The Moran's I to aim for, for a group of one class per pixel; NaN where there is none."""
    if target == PointTarget.COARSE_WINDOW:
        return local_morans_i(fractions, group.rows, group.cols, group.classes[:, 0])
    counts = windows(fractions, group, SIZE_RADIUS)[:, 0].astype(np.float64) * zoom**2
    far = np.abs(window_offsets(SIZE_RADIUS)).max(axis=1) > 1
    # How many subpixels of its own point a subpixel shares its pixel with, itself included:
    # those it shares the pixel with, less those that other points put there by chance.
    company = (counts**2).sum(axis=1) / counts.sum(axis=1) - counts[:, far].mean(axis=1)
    # Pixel borders cut a square of side a, which leaves a company of (a − (a² − 1) / 3S)².
    sides = np.linspace(1, zoom, 64)
    side = np.interp(company, (sides - (sides**2 - 1) / (3 * zoom)) ** 2, sides)
    # Sizes vary, and aiming at the mean would break up the larger half of the points.
    side = 2 * side - 1
    return (side - 1) * (2 * side - 1) / (2 * side**2)


class PointSwapper:
    """Swaps one class's `movable` subpixels in each pixel of `group`, which has one class each."""

    def __init__(self, labels: Array, group: Group, movable: Array) -> None:
        self.zoom = zoom = math.isqrt(movable.shape[1])
        side = 3 * zoom
        squares = np.lib.stride_tricks.sliding_window_view(labels, (side, side))
        self.window = squares[(group.rows - 1) * zoom, (group.cols - 1) * zoom].reshape(
            len(movable), -1
        )
        self.own = self.window == group.classes
        self.centre = (np.stack(np.divmod(np.arange(zoom * zoom), zoom), axis=-1) + zoom) @ (
            side,
            1,
        )
        self.ring = np.array(RING) @ (side, 1)
        self.movable = movable

    def result(self) -> Array:
        return self.window[:, self.centre].reshape(-1, self.zoom, self.zoom)

    def _swap(self, pixel: Array, first: Array, second: Array) -> None:
        for cells in (self.window, self.own):
            cells[pixel, first], cells[pixel, second] = cells[pixel, second], cells[pixel, first]

    def _fellows(self, pixel: Array, places: Array) -> Array:
        return self.own[pixel[:, None], places[:, None] + self.ring].sum(axis=1)

    def _pairs_gained(self, pixel: Array, old: Array, new: Array) -> Array:
        return self._fellows(pixel, new) - self._fellows(pixel, old) - np.isin(new - old, self.ring)

    def _closeness(self, own: Array) -> Array:
        """Like neighbours of each subpixel, sides counting 3 and corners 2."""
        steps = zip(self.ring, [2, 3] * 4)
        return np.sum([own[:, self.centre + step] * weight for step, weight in steps], 0, np.uint8)

    def compact(self) -> None:
        """Move the loneliest subpixel to the best free place, while that adds like neighbours."""
        active = np.arange(len(self.own))
        while len(active):
            check_cancelled()
            own = self.own[active].view(np.uint8)
            fellows = self._closeness(own)
            held, movable = own[:, self.centre] > 0, self.movable[active]
            lonely = np.where(held & movable, fellows, 99).argmin(axis=1)
            old, each = self.centre[lonely], np.arange(len(active))
            own[each, old] = 0
            fellows = self._closeness(own)
            offers = fellows * (movable & ~held)
            gains = (offers.max(axis=1) > fellows[each, lonely]) & (held & movable)[each, lonely]
            active = active[gains]
            self._swap(active, old[gains], self.centre[offers.argmax(axis=1)[gains]])

    def match(self, goals: Array, draws: Array, tolerance: float) -> None:
        """Try random swaps, keeping those that bring Moran's I of the 3×3 pixels nearer to `goals`.

        `draws` is (pixels, trials, 2).
        """
        shape = (len(goals), 3 * self.zoom, -1)
        gap, per_pair = _moran(self.own.reshape(shape), self.window.reshape(shape) != NODATA)
        gap -= goals
        # Each row lists the class's subpixels, then the others that may move.
        own = self.own[:, self.centre]
        places = self.centre[np.argsort(np.where(self.movable, ~own, 2), axis=1, kind="stable")]
        held = (own & self.movable).sum(axis=1)
        free = self.movable.sum(axis=1) - held
        active = np.flatnonzero((held > 0) & (free > 0))
        for trial in draws.swapaxes(0, 1):
            check_cancelled()
            active = active[np.abs(gap[active]) > tolerance]
            if not len(active):
                break
            i = (trial[active, 0] * held[active]).astype(np.intp)
            j = (trial[active, 1] * free[active]).astype(np.intp) + held[active]
            old, new = places[active, i], places[active, j]
            moved = gap[active] + self._pairs_gained(active, old, new) * per_pair[active]
            keep = np.abs(moved) < np.abs(gap[active])
            pixel, i, j, old, new = (values[keep] for values in (active, i, j, old, new))
            gap[pixel], places[pixel, i], places[pixel, j] = moved[keep], new, old
            self._swap(pixel, old, new)


def _moran(own: Array, valid: Array) -> tuple[Array, Array]:
    """Moran's I of each square of indicators (eq. 11), and what one more adjacent pair adds."""

    def neighbours(cells: Array) -> Array:
        padded = np.pad(cells.view(np.uint8), ((0, 0), (1, 1), (1, 1)))
        rows = padded[:, :-2] + padded[:, 1:-1] + padded[:, 2:]
        return rows[..., :-2] + rows[..., 1:-1] + rows[..., 2:] - cells

    degree = neighbours(valid) * valid
    terms = (valid, degree, own, own, own * degree, own * neighbours(own))
    sums = np.stack([term.sum(axis=(1, 2)) for term in terms], axis=-1) / (1, 1, 1, 1, 1, 2)
    index = moran_from_sums(sums)
    return index, moran_from_sums(sums + np.eye(6)[5]) - index
