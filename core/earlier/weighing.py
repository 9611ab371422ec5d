"""The one place that decides how far an earlier map counts against today's fractions."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from ..mapping import Mapper, SoftThenHard
from ..prepare.scaling import labelled_cover
from ..runtime.runner import SURVEY
from ..sampling import sample
from ..sharpen.base import Sharpener
from ..tile import Array
from ..window import Window
from .change import Change
from .disagreement import Disagreement
from .informed import Informed
from .revision import ChangeOdds, Reviser, outweigh_the_map

_SAMPLE_SIDE = 128
_SAMPLE_PIXELS = 1 << 17
_SAMPLE_VALUES = 1 << 22

Pair = tuple[Array, Array]
"""A patch of today's fractions, and each class's cover there in the earlier map."""


class EarlierWeighing:
    """An unrelated map is ignored, trusted fractions are kept, and noisy ones only revise the map.

    `trained_on_it` says that the fractions come from a model that learned from this map.
    """

    def __init__(
        self,
        pairs: Sequence[Pair],
        zoom: int,
        noisy: bool,
        trained_on_it: bool = False,
        sampled_share: float = 1,
    ) -> None:
        self.change = Change(pairs) if pairs else None
        """None if the two have no ground in common."""
        self.shared_pixels = self.change.pixels / sampled_share if self.change else 0
        """About how many pixels of the whole raster both cover."""
        self.is_useful = self.change is not None and self.change.is_useful
        self.disagreement = Disagreement(pairs) if self.is_useful and noisy else None
        self._zoom = zoom
        self._trained_on_it = trained_on_it

    @classmethod
    def sampled(
        cls,
        extent: Window,
        read_fractions: Callable[[Window], Array],
        read_labels: Callable[[Window], Array],
        class_count: int,
        zoom: int,
        noisy: bool,
        trained_on_it: bool = False,
    ) -> EarlierWeighing:
        """Fitted to a fixed sample of the ground that both cover. Windows are of pixels."""
        areas = []

        def read_both(window: Window) -> Array:
            areas.append(window.height * window.width)
            cover = labelled_cover(read_labels(window), zoom, class_count)
            return np.array([read_fractions(window) if cover.any() else cover, cover])

        def has_data(pair: Array) -> Array:
            return ~np.isnan(pair[0, 0]) & pair[1].any(axis=0)

        pixels = min(_SAMPLE_PIXELS, _SAMPLE_VALUES // max(class_count, zoom**2))
        found = sample(extent, read_both, _SAMPLE_SIDE, pixels, has_data, SURVEY)
        share = sum(areas) / (extent.height * extent.width)
        return cls([(now, then) for now, then in found], zoom, noisy, trained_on_it, share)

    @cached_property
    def odds(self) -> ChangeOdds | None:
        """What revises the earlier map; None where the fractions are trusted instead."""
        if not (self.change and self.disagreement):
            return None
        if not self._trained_on_it and outweigh_the_map(self.change, self._zoom):
            return None
        return ChangeOdds(self.disagreement, self._trained_on_it)

    def sharpener(self, sharpener: Sharpener) -> Sharpener:
        """Soft values that keep the fractions, and read the tile's layer "earlier" too."""
        return Informed(sharpener, self.change) if self.change and self.is_useful else sharpener

    def mapper(self, mapper: SoftThenHard, quicker: Mapper | None = None) -> Any:
        """The same method, reading the tile's layer "earlier" too.

        `quicker` stands in for it where its labels are needed and its soft values are not.
        """
        if not self.is_useful:
            return quicker or mapper
        if not mapper.allocator.keeps_counts and self.odds:
            return Reviser(quicker or mapper, self.odds)
        return SoftThenHard(self.sharpener(mapper.sharpener), mapper.allocator)
