"""SPM_S: areas, lines and points, each placed in its own way (Ge et al. 2016, III-E)."""

from __future__ import annotations

from dataclasses import replace
from enum import IntEnum
from functools import partial

import numpy as np

from ..allocate import LOT
from ..allocate.known import known_indicators
from ..mapping import Mapper
from ..mixed import find_mixed, paint
from ..runtime.cancel import check_cancelled
from ..runtime.errors import InputError
from ..sharpen import Sharpener, spsam
from ..sharpen.base import normalised_scorer
from ..tile import NODATA, RING, Array, Tile, enlarge, pad
from .areas import area_scores
from .lines import LinePlacement, place_lines
from .points import SIZE_RADIUS, PointTarget, Scatter
from .recognition import Pattern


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
        The most swaps to try in a point pixel.
    seed : int
        The same seed gives the same result.
    areas : Sharpener or None
        Places the areas, with LOT (V-B). None draws the paper's polygons.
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
        areas: Sharpener | None = None,
    ) -> None:
        self._margin = max(SIZE_RADIUS, areas.halo if areas else 0)
        super().__init__(zoom, self._margin + 5)
        if areas and areas.zoom != zoom:
            raise InputError(
                "The method for areas was made for the zoom factor {other}. Make it for {zoom}.",
                other=areas.zoom,
                zoom=zoom,
            )
        self.lines, self.points, self.integration = lines, points, integration
        self.tolerance, self.trials, self.seed = tolerance, trials, seed
        self.areas, self.working_values = areas, areas.working_values if areas else 0

    def map_tile(self, tile: Tile) -> Array:
        zoom, overlay = self.zoom, self.integration == Integration.OVERLAY
        types = tile.layers.get("patterns", np.full(tile.fractions.shape, Pattern.AREA, np.uint8))
        pure, groups = find_mixed(tile.fractions, zoom, self._margin)
        labels = enlarge(pure, zoom)
        if not groups:
            return tile.inner(labels, zoom)
        # Part of the halo is mapped too, as lines and points look at the subpixels around them.
        wider = replace(tile, halo=self._margin)
        soft = normalised_scorer(self.areas or spsam(zoom), wider)
        score_areas = soft if self.areas else partial(area_scores, tile.fractions, zoom=zoom)
        lines = np.full_like(labels, NODATA)
        if self.lines is not None:
            lines = place_lines(tile, zoom, groups, types == Pattern.LINE, self.lines, soft)
        for group in groups:
            check_cancelled()
            kinds = types[group.classes, group.rows[:, None], group.cols[:, None]]
            scores, choices = score_areas(group), group.classes
            if self.lines is None and self.points is None:
                # Areas alone: they choose, and lines and points fill what is left.
                scores[kinds != Pattern.AREA] *= 0.1
            elif self.lines is not None and overlay:
                # The line classes leave this layer, and with them holes.
                choices = np.where(kinds == Pattern.LINE, np.uint8(NODATA), choices)
            elif self.lines is not None:
                scores += known_indicators(lines, group, zoom) * np.float32(4 * kinds.shape[1])
            paint(
                labels, group.rows, group.cols, choices, LOT().allocate(scores, group, tile), zoom
            )
        if self.points is not None:
            scatter = Scatter(self.points, self.tolerance, self.trials, self.seed)
            fixed = labels == NODATA if overlay else lines != NODATA
            scatter.apply(wider, zoom, types == Pattern.POINT, labels, fixed)
        if overlay:
            labels = _fill_by_majority(
                np.where(lines == NODATA, labels, lines), enlarge(pure, zoom)
            )
        return tile.inner(labels, zoom)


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
