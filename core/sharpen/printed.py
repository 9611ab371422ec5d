"""The normalisation of Wang, Shi and Wang 2014, as they print it."""

from __future__ import annotations

import numpy as np

from ..mixed import GROUP_VALUES, Group
from ..tile import Array, Tile
from .base import Scorer, Sharpener, normalise
from .filter import every_class


class OverAllClasses(Sharpener):
    """Another sharpener's values, clipped at 0 and scaled to a sum of 1 over all classes (eq. 6).

    Classes that a pixel lacks count too, so the values of those present may sum to less.

    Parameters
    ----------
    base : Sharpener
    within_class : bool
        First divide each class's values by their sum in the pixel (III-C). This is for
        `HAVF(rescale=False)` and `UOS(rescale=False)`.
    """

    normalised = True

    def __init__(self, base: Sharpener, within_class: bool = False) -> None:
        super().__init__(base.zoom, base.halo)
        self.base, self.within_class = base, within_class
        self.working_values, self.scores_absent = base.working_values, base.scores_absent

    def scorer(self, tile: Tile) -> Scorer:
        raw, step = (
            self.base.scorer(tile),
            max(1, GROUP_VALUES // (len(tile.fractions) * self.zoom**2)),
        )

        def scaled(group: Group) -> Array:
            soft = np.maximum(raw(group), 0)
            if self.within_class:
                soft /= np.maximum(soft.sum(axis=2, keepdims=True), 1e-30)
            normalise(soft, group.fractions)
            return soft

        def among_all(group: Group) -> Array:
            soft = np.empty((*group.classes.shape, self.zoom**2), np.float32)
            for start in range(0, len(soft), step):
                part = group.select(slice(start, start + step))
                every = scaled(every_class(tile, part.rows, part.cols))
                soft[start : start + step] = np.take_along_axis(every, part.classes[..., None], 1)
            return soft

        return among_all if self.scores_absent else scaled
