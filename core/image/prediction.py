"""Applies a fitted model to one tile of an image."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..allocate import MostLikely
from ..earlier import EarlierWeighing
from ..learned import Learned
from ..mapping import SoftThenHard
from ..masked import MaskedImage
from ..prepare.cleaning import clean
from ..prepare.scaling import labelled_cover
from ..sharpen import bicubic
from ..tile import Array, Tile, trim
from ..window import Window
from .classifier import mean_probabilities, on_grid
from .detail import DETAIL_HALO, THRESHOLDS, Detail, SmallObjects
from .features import CONTEXT_HALO
from .fitting import Fitted
from .placement import COMPONENTS, Placer
from .settings import TrainingKind
from .sources import ImageSource
from .winners import MostLikelyWhere, contested, present, undecided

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


def _mapper(fitted: Fitted, zoom: int, detail: Detail) -> MostLikelyWhere:
    if detail is Detail.KEEP:
        return MostLikelyWhere(zoom, None)
    if fitted.placement:
        return MostLikelyWhere(zoom, Placer(zoom, fitted.placement), contested)
    chosen = present if detail is Detail.GENERALISE else undecided
    return MostLikelyWhere(zoom, Learned(zoom, noisy=True), chosen)


class Predictor:
    """Its methods take tiles with `halo`, need no files, and can be sent to other machines."""

    def __init__(
        self,
        fitted: Fitted,
        zoom: int,
        detail: Detail = Detail.BALANCED,
        weighing: EarlierWeighing | None = None,
    ) -> None:
        self._fitted = fitted
        self._detail = detail
        self.zoom = zoom
        self.legend = fitted.summary.legend
        self._plain = _mapper(fitted, zoom, detail)
        self._mapper: Any = self._plain
        self._odds = weighing and weighing.odds
        self._threshold = THRESHOLDS.get(detail, 0)
        if weighing and weighing.is_useful:
            whole = SoftThenHard(self._plain.sharpener or bicubic(zoom), MostLikely())
            self._mapper = weighing.mapper(whole, self._plain)
        self.halo = max(self._mapper.halo, DETAIL_HALO)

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
            lambda window: self._classified(image.read(window.grown(CONTEXT_HALO)))[0],
            earlier,
            len(self.legend),
            self.zoom,
            noisy=True,
            trained_on_it=self._fitted.kind is TrainingKind.EARLIER_MAP,
        )
        return Predictor(self._fitted, self.zoom, self._detail, weighing), weighing

    def values_per_subpixel(self, patches: Sequence[MaskedImage]) -> int:
        """Roughly how many numbers a map holds in memory, on land like these `patches`."""
        if not patches:
            return len(self.legend)
        grown = (p.read(p.extent.grown(CONTEXT_HALO)) for p in patches[: len(patches) // 4 + 1])
        fractions = [self._classified(pixels)[0] for pixels in grown]
        counts = np.concatenate([self._plain.chosen(f).sum(axis=0).ravel() for f in fractions])
        per_pixel = self._mapper.working_values * np.mean(counts * (counts > 1))
        per_pixel = max(per_pixel, 4 * len(self._fitted.facts.bands))
        return max(len(self.legend), int(per_pixel / self.zoom**2))

    def fractions(self, tile: ImageTile) -> Array:
        fractions, features = self._classified(tile.pixels)
        valid = ~np.isnan(fractions[0])
        if self._odds and tile.earlier is not None:
            cover = labelled_cover(tile.earlier, self.zoom, len(fractions))
            fractions = self._odds.revised_fractions(fractions, cover)
        fractions = trim(fractions, self.halo)
        if self._detail is Detail.GENERALISE:
            return fractions
        objects = self._small_objects(features, valid, tile)
        return objects.in_fractions(fractions, self.halo, self._threshold)

    def map_tile(self, tile: ImageTile) -> Array:
        return self._mapped(tile, lambda shares: (self._mapper.map_tile(shares), None))[0]

    def map_with_confidence(self, tile: ImageTile) -> tuple[Array, Array]:
        return self._mapped(tile, self._mapper.map_with_confidence)

    def _mapped(self, tile: ImageTile, method: Callable[[Tile], tuple[Array, Any]]) -> Any:
        fractions, features = self._classified(tile.pixels)
        layers = {
            "components": features[: min(COMPONENTS, self._fitted.extractor.spectral_count)],
            "earlier": tile.earlier,
        }
        labels, confidence = method(Tile(fractions, self.halo, *tile.area[:2], layers))
        if self._detail is not Detail.GENERALISE:
            objects = self._small_objects(features, ~np.isnan(fractions[0]), tile)
            objects.restore(labels, confidence, self.zoom, self.halo, self._threshold)
        return labels, confidence

    def _classified(self, pixels: MaskedImage) -> tuple[Array, Array]:
        """The fractions and the features, without `CONTEXT_HALO`."""
        pixels = self._fitted.filler.filled(pixels)
        features = np.ascontiguousarray(trim(self._fitted.extractor.describe(pixels), CONTEXT_HALO))
        valid = trim(pixels.complete, CONTEXT_HALO)
        return clean(self._fitted.classifier.fractions(features, valid))[0], features

    def _small_objects(self, features: Array, valid: Array, tile: ImageTile) -> SmallObjects:
        fitted = self._fitted
        unmixed = mean_probabilities(fitted.unmixers, features.reshape(len(features), -1))
        departures = fitted.extractor.departures(features)
        unmixed = on_grid(unmixed, valid)
        mapped = None
        if self._mapper is not self._plain and tile.earlier is not None:
            mapped = labelled_cover(tile.earlier, self.zoom, len(unmixed))
        return SmallObjects(unmixed, departures, fitted.separability, mapped)
