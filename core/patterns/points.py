"""SPM_SP: scatters point objects until their Moran's I meets a target (Ge et al. 2016, III-D)."""

from __future__ import annotations

import math
from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from ..mixed import GROUP_VALUES, Group, windows
from ..runtime.cancel import check_cancelled
from ..runtime.seeding import uniform
from ..spatial.moran import local_morans_i, moran_from_sums
from ..tile import NODATA, RING, Array, Tile, by_pixel, window_offsets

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


@dataclass(frozen=True)
class Scatter:
    """The settings of `PatternMapper` that concern points."""

    target: PointTarget
    tolerance: float
    trials: int
    seed: int

    def apply(self, tile: Tile, zoom: int, is_point: Array, labels: Array, fixed: Array) -> None:
        """Move the points in `labels`, outside the tile's halo and the `fixed` subpixels."""
        is_point, by_size = is_point & (tile.fractions > 0), self.target == PointTarget.POINT_SIZE
        context = np.where(is_point, tile.fractions, 0) if by_size else tile.fractions
        batches = _batches(tile, zoom, is_point)
        # Random swaps seldom build a cluster, so the matching starts from compact points.
        compactions = 2 if by_size else 0
        for sweep in range(compactions + 1):
            for group in batches:
                check_cancelled()
                movable = ~by_pixel(fixed, zoom)[group.rows, group.cols].reshape(-1, zoom**2)
                swapper = PointSwapper(labels, group, movable)
                if sweep < compactions:
                    swapper.compact()
                else:
                    goals = targets(context, group, zoom, self.target)
                    if by_size:
                        # No swaps make points more clumped than compact ones.
                        goals = np.minimum(goals, swapper.moran()[0])
                    draws = uniform(tile, group, 2 * self.trials, self.seed)
                    swapper.match(goals, draws.reshape(len(goals), -1, 2), self.tolerance)
                by_pixel(labels, zoom)[group.rows, group.cols] = swapper.result()


def _batches(tile: Tile, zoom: int, is_point: Array) -> list[Group]:
    """Groups of one class per pixel, in an order in which no two neighbours change at once."""
    inner = tile.inner(is_point)
    classes, rows, cols = np.nonzero(inner)
    turns = np.cumsum(inner, axis=0, dtype=np.uint8)[classes, rows, cols].astype(int)
    rows, cols = rows + tile.halo, cols + tile.halo
    order = ((rows + tile.row) % 2 * 2 + (cols + tile.col) % 2) * 256 + turns
    shares = tile.fractions[classes, rows, cols][:, None]
    points = Group(rows, cols, classes[:, None].astype(np.uint8), shares, shares)
    batches, step = [], GROUP_VALUES // zoom**2
    for number in np.unique(order):
        members = np.flatnonzero(order == number)
        batches += [points.select(members[i : i + step]) for i in range(0, len(members), step)]
    return batches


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

    def moran(self) -> tuple[Array, Array]:
        """Moran's I of the class in the 3×3 pixels, and what one more adjacent pair adds."""
        shape = (len(self.own), 3 * self.zoom, -1)
        return _moran(self.own.reshape(shape), self.window.reshape(shape) != NODATA)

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
        gap, per_pair = self.moran()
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
    """For squares of indicators (eq. 11)."""

    def neighbours(cells: Array) -> Array:
        padded = np.pad(cells.view(np.uint8), ((0, 0), (1, 1), (1, 1)))
        rows = padded[:, :-2] + padded[:, 1:-1] + padded[:, 2:]
        return rows[..., :-2] + rows[..., 1:-1] + rows[..., 2:] - cells

    degree = neighbours(valid) * valid
    terms = (valid, degree, own, own, own * degree, own * neighbours(own))
    sums = np.stack([term.sum(axis=(1, 2)) for term in terms], axis=-1) / (1, 1, 1, 1, 1, 2)
    index = moran_from_sums(sums)
    return index, moran_from_sums(sums + np.eye(6)[5]) - index
