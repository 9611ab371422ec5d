"""Applies a fitted model to one tile of an image."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ..allocate import MostLikely
from ..earlier import EarlierWeighing
from ..learned import Learned
from ..mapping import SoftThenHard
from ..masked import MaskedImage
from ..prepare.cleaning import clean
from ..prepare.scaling import labelled_cover
from ..tile import Array, Tile, trim
from ..window import Window
from .features import CONTEXT_HALO
from .fitting import Fitted
from .placement import COMPONENTS, Placer
from .settings import TrainingKind
from .sources import ImageSource

ReadLabels = Callable[[Window], Array]
"""Gives the fine labels under a window of pixels."""


class ImageTile(NamedTuple):
    area: Window
    """Where the fractions are needed."""
    pixels: MaskedImage
    """The area with `CONTEXT_HALO` around it."""
    earlier: Array | None
    """The earlier map's labels under the area."""

    @classmethod
    def read(
        cls, image: ImageSource, earlier: ReadLabels | None, halo: int, window: Window
    ) -> ImageTile:
        area = window.grown(halo)
        return cls(
            area, image.tile(window, halo + CONTEXT_HALO), earlier(area) if earlier else None
        )


class Predictor:
    """Its methods take tiles, need no files, and can be sent to other machines.

    Fractions need a tile with no halo, and maps one with `halo`.
    """

    def __init__(self, fitted: Fitted, zoom: int, weighing: EarlierWeighing | None = None) -> None:
        self._fitted = fitted
        self._odds = weighing and weighing.odds
        self.zoom = zoom
        self.legend = fitted.summary.legend
        sharpener = Placer(zoom, fitted.placement) if fitted.placement else Learned(zoom, True)
        mapper = SoftThenHard(sharpener, MostLikely())
        self._mapper = weighing.mapper(mapper) if weighing else mapper
        self.halo = self._mapper.halo

    @property
    def confusion(self) -> Array | None:
        """(class, misclassified as), as rates; None if the training was not of today's land."""
        matrix = self._fitted.summary.accuracy.matrix
        is_outdated = self._fitted.kind is TrainingKind.EARLIER_MAP
        return None if is_outdated else (matrix / matrix.sum(axis=0)).T

    def with_earlier(
        self, image: ImageSource, earlier: ReadLabels
    ) -> tuple[Predictor, EarlierWeighing]:
        """The same for tiles that carry this earlier map, and how that map is weighed."""
        weighing = EarlierWeighing.sampled(
            image.extent,
            lambda window: self.fractions(ImageTile.read(image, None, 0, window)),
            earlier,
            len(self.legend),
            self.zoom,
            noisy=True,
            trained_on_it=self._fitted.kind is TrainingKind.EARLIER_MAP,
        )
        return Predictor(self._fitted, self.zoom, weighing), weighing

    def values_per_subpixel(self, patches: Sequence[MaskedImage]) -> int:
        """Roughly how many numbers a map holds in memory, on land like these `patches`."""
        extractor = self._fitted.extractor
        sample = patches[: len(patches) // 4 + 1]
        fractions = [
            self._fitted.classifier.fractions(extractor.describe(p), p.complete) for p in sample
        ]
        present = np.concatenate([np.count_nonzero(f > 0, axis=0).ravel() for f in fractions])
        per_pixel = self._mapper.working_values * np.mean(present * (present > 1))
        per_pixel = max(per_pixel, 4 * len(self._fitted.facts.bands))
        return max(len(self.legend), int(per_pixel / self.zoom**2))

    def fractions(self, tile: ImageTile) -> Array:
        fractions = self._estimate(tile)[0]
        if self._odds and tile.earlier is not None:
            cover = labelled_cover(tile.earlier, self.zoom, len(fractions))
            return self._odds.revised_fractions(fractions, cover)
        return fractions

    def map_tile(self, tile: ImageTile) -> Array:
        return self._mapper.map_tile(self._fraction_tile(tile))

    def map_with_confidence(self, tile: ImageTile) -> tuple[Array, Array]:
        return self._mapper.map_with_confidence(self._fraction_tile(tile))

    def _estimate(self, tile: ImageTile) -> tuple[Array, Array]:
        """The fractions, and the first principal components."""
        extractor = self._fitted.extractor
        features = trim(extractor.describe(tile.pixels), CONTEXT_HALO)
        valid = trim(tile.pixels.complete, CONTEXT_HALO)
        components = features[: min(COMPONENTS, extractor.spectral_count)].copy()
        return self._fitted.classifier.fractions(features, valid), components

    def _fraction_tile(self, tile: ImageTile) -> Tile:
        fractions, components = self._estimate(tile)
        layers = {"components": components, "earlier": tile.earlier}
        return Tile(clean(fractions)[0], self.halo, tile.area.row, tile.area.col, layers)
