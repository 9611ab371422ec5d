"""SPM_S: areas, lines and points, each placed in its own way (Ge et al. 2016, III-E)."""

from __future__ import annotations

from enum import IntEnum

import numpy as np

from ..allocate import LOT
from ..mapping import Mapper
from ..mixed import Group, find_mixed, paint
from ..runtime.cancel import check_cancelled
from ..runtime.seeding import uniform
from ..tile import NODATA, RING, Array, Tile, by_pixel, enlarge, pad
from .areas import area_scores
from .lines import centre_line_scores, printed_line_scores
from .points import SIZE_RADIUS, PointSwapper, PointTarget, targets
from .recognition import Pattern


class LinePlacement(IntEnum):
    """Lines follow a fitted centre line, or the template as the paper prints it."""

    CENTRE_LINE = 0
    PRINTED = 1


class Integration(IntEnum):
    """Lines choose first so that the fractions hold, or the paper's overlay of three maps."""

    KEEP_FRACTIONS = 0
    OVERLAY = 1


class PatternMapper(Mapper):
    """SPM_S: places areas, lines and points each in their own way (Ge et al. 2016).

    Give `apply` the layer `patterns`, a (classes, rows, columns) array of `Pattern` values. Without
    it, everything is an area.

    Parameters
    ----------
    zoom : int
        Subpixels along each side of a pixel (S), from 2 to 32.
    lines : LinePlacement or None
    points : PointTarget or None
        None places that kind as areas are.
    integration : Integration
    tolerance : float
        How near its target a point pixel's Moran's I must come.
    trials : int
        The effort spent on random swaps of points.
    seed : int
        The same seed gives the same result.
    """

    def __init__(
        self,
        zoom: int,
        lines: LinePlacement | None = LinePlacement.CENTRE_LINE,
        points: PointTarget | None = PointTarget.POINT_SIZE,
        integration: Integration = Integration.KEEP_FRACTIONS,
        tolerance: float = 0.06,
        trials: int = 20,
        seed: int = 0,
    ) -> None:
        super().__init__(zoom, SIZE_RADIUS + 5)
        self.lines, self.points, self.integration = lines, points, integration
        self.tolerance, self.trials, self.seed = tolerance, trials, seed

    def map_tile(self, tile: Tile) -> Array:
        zoom = self.zoom
        types = tile.layers.get("patterns", np.full(tile.fractions.shape, Pattern.AREA, np.uint8))
        pure, groups = find_mixed(tile.fractions, zoom, SIZE_RADIUS)
        labels, lines = (
            enlarge(pure, zoom),
            np.full(np.multiply(pure.shape, zoom), NODATA, np.uint8),
        )
        overlay = self.integration == Integration.OVERLAY
        line_fractions = tile.fractions * (types == Pattern.LINE)
        for group in groups:
            check_cancelled()
            kinds = types[group.classes, group.rows[:, None], group.cols[:, None]]
            scores = area_scores(tile.fractions, group, zoom)
            if self.lines is None and self.points is None:
                # Areas alone: they choose, and lines and points fill what is left.
                scores[kinds != Pattern.AREA] *= 0.1
            elif self.lines is not None and (kinds == Pattern.LINE).any():
                claims = self._claim_lines(tile, group, kinds == Pattern.LINE, line_fractions)
                claimed = np.where(
                    claims.any(axis=1), claims.argmax(axis=1), group.classes.shape[1]
                )
                choices = np.pad(group.classes, ((0, 0), (0, 1)), constant_values=NODATA)
                paint(lines, group.rows, group.cols, choices, claimed.astype(np.uint8), zoom)
                if not overlay:
                    scores += claims * np.float32(4 * group.classes.shape[1])
            slots = LOT().allocate(scores, group, tile)
            if overlay and self.lines is not None:
                # The line classes leave this layer, and with them holes.
                choices = np.where(kinds == Pattern.LINE, np.uint8(NODATA), group.classes)
                paint(labels, group.rows, group.cols, choices, slots, zoom)
            else:
                paint(labels, group.rows, group.cols, group.classes, slots, zoom)
        if self.points is not None:
            self._scatter_points(
                tile, self.points, types, labels, labels == NODATA if overlay else lines != NODATA
            )
        if overlay:
            labels = _fill_by_majority(
                np.where(lines == NODATA, labels, lines), enlarge(pure, zoom)
            )
        return tile.inner(labels, zoom)

    def _claim_lines(self, tile: Tile, group: Group, is_line: Array, fractions: Array) -> Array:
        """(pixels, classes present, S²): the subpixels nearest each line, class after class."""
        claims = np.zeros((*is_line.shape, self.zoom**2), bool)
        for slot in range(is_line.shape[1]):
            pixels = np.flatnonzero(is_line[:, slot])
            if not len(pixels):
                continue
            line = group.select(pixels).only(slot)
            if self.lines == LinePlacement.PRINTED:
                scores = printed_line_scores(tile.fractions, line, self.zoom)
            else:
                scores = centre_line_scores(fractions, line, self.zoom)
            scores = np.where(claims[pixels].any(axis=1), -np.inf, scores[:, 0].round(6))
            claims[pixels, slot] = np.argsort(np.argsort(-scores, kind="stable")) < line.counts
        return claims

    def _scatter_points(
        self, tile: Tile, target: PointTarget, types: Array, labels: Array, fixed: Array
    ) -> None:
        """Visit the point pixels in four sets, so that no two neighbours change at once."""
        zoom, is_point = self.zoom, (types == Pattern.POINT) & (tile.fractions > 0)
        context = tile.fractions
        if target == PointTarget.POINT_SIZE:
            context = np.where(is_point, tile.fractions, 0)
        inside = (
            pad(np.zeros(np.subtract(types.shape[1:], 2 * SIZE_RADIUS), np.uint8), SIZE_RADIUS) == 0
        )
        classes, rows, cols = np.nonzero(is_point & inside)
        turns = (np.cumsum(is_point, axis=0, dtype=np.uint8)[classes, rows, cols] - 1).astype(int)
        parities = (rows + tile.row) % 2 * 2 + (cols + tile.col) % 2
        shares = context[classes, rows, cols][:, None]
        points = Group(rows, cols, classes[:, None].astype(np.uint8), shares, shares)
        order, step = parities * 256 + turns, max(1, (1 << 18) // zoom**2)
        batches = []
        for number in np.unique(order):
            members = np.flatnonzero(order == number)
            batches += [points.select(members[i : i + step]) for i in range(0, len(members), step)]
        # Random swaps seldom build a cluster, so the matching starts from compact points.
        compactions = 2 if target == PointTarget.POINT_SIZE else 0
        for sweep in range(compactions + 1):
            for group in batches:
                check_cancelled()
                movable = ~by_pixel(fixed, zoom)[group.rows, group.cols].reshape(
                    len(group.rows), -1
                )
                swapper = PointSwapper(labels, group, movable)
                if sweep < compactions:
                    swapper.compact()
                else:
                    goals = targets(context, group, zoom, target)
                    draws = uniform(tile, group, 2 * self.trials, self.seed).reshape(
                        len(goals), -1, 2
                    )
                    swapper.match(goals, draws, self.tolerance)
                by_pixel(labels, zoom)[group.rows, group.cols] = swapper.result()


def _fill_by_majority(labels: Array, fallback: Array) -> Array:
    """Give each hole the commonest of its eight neighbours, from the rim inwards."""
    labels, steps = pad(labels, 1), np.array(RING)
    rows, cols = np.nonzero((labels == NODATA) & (pad(fallback, 1) != NODATA))
    while len(rows):
        check_cancelled()
        around = labels[rows[:, None] + steps[:, 0], cols[:, None] + steps[:, 1]]
        votes = (around[:, None] == around[..., None]).sum(axis=-1) * (around != NODATA)
        chosen = around[np.arange(len(rows)), votes.argmax(axis=1)]
        if (chosen == NODATA).all():
            chosen = fallback[rows - 1, cols - 1]
        labels[rows, cols] = chosen
        rows, cols = rows[chosen == NODATA], cols[chosen == NODATA]
    return labels[1:-1, 1:-1]
