"""Revises the earlier map where noisy fractions clearly contradict it."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..allocate import MostLikely
from ..learned import Learned
from ..mapping import Mapper, SoftThenHard, with_known
from ..prepare.cleaning import without_slivers
from ..prepare.scaling import labelled_cover
from ..sharpen.sampler import SubpixelSampler
from ..spatial.blur import blur_radius, gaussian_blur
from ..tile import NODATA, Array, Tile, trim
from .change import Change, gains_and_losses
from .disagreement import Disagreement

# The terms of the log odds that a subpixel has changed.
_THRESHOLD = 1.2
_GAIN_WEIGHT = np.float32(2)
"""Of the share of the ground nearby that the new class has gained: change comes in patches."""
_WIDTH_WEIGHT = np.float32(0.5)
"""Of the log of the old class's cover: a sliver is faint in the fractions even if it is there."""
_REAL_SHARE_WEIGHT = 0.75
"""Of the log of the share of such disagreements that change explains."""
_RECALL_WEIGHT = 1.5
"""Of the log of how often the old class is recognised: a class that is often missed stays."""
_RARITY_WEIGHT = 0.4
"""Of the log of old against new area: a classifier is slow to name a rare class."""

_FLOOR = np.float32(0.02)
"""Added to the fractions, so that one of 0 is strong evidence and not proof."""
_THINNEST = np.float32(0.05)
_RAREST = 0.005
_SIGMA = 1
"""In pixels: how far the evidence is averaged."""
_HALO = blur_radius(_SIGMA) + 1
_SURE = 0.9
"""A less probable subpixel counts towards the fractions' expected errors."""
_TIMES_THE_ERRORS = 6
"""Fractions that differ from the map by so many times their expected errors are trusted."""


class ChangeOdds:
    """The log odds that land has changed: local evidence, and a prior for each pair of classes."""

    def __init__(self, disagreement: Disagreement, trained_on_it: bool) -> None:
        rarity = -np.log(disagreement.class_shares + _RAREST)
        prior = _RARITY_WEIGHT * (rarity - rarity[:, None]) - _THRESHOLD
        prior += _RECALL_WEIGHT * np.log(disagreement.rates.diagonal())[:, None]
        # A model that learned from the earlier map sees real change only faintly too.
        if not trained_on_it:
            prior += _REAL_SHARE_WEIGHT * np.log(disagreement.real_shares)
        self._prior = prior.astype(np.float32)

    def of_subpixels(
        self, fractions: Array, cover: Array, at: SubpixelSampler, old: Array, new: Array
    ) -> Array:
        cover = cover * ~np.isnan(fractions[0])
        logs = np.log(np.nan_to_num(fractions) + _FLOOR)
        mapped = cover.sum(axis=0, keepdims=True)
        against, weights, gains, ground = (
            gaussian_blur(planes, _SIGMA)
            for planes in (
                cover * (logs.max(axis=0) - logs),
                cover,
                gains_and_losses(fractions, cover)[0],
                mapped,
            )
        )
        odds = self._prior[old, new] + at(against, old) / (at(weights, old) + 1e-3)
        odds += _GAIN_WEIGHT * at(gains, new) / (at(ground) + 1e-6)
        odds += _WIDTH_WEIGHT * np.log(at(cover, old) / (at(mapped) + 1e-6) + _THINNEST)
        return odds

    def revised_fractions(self, fractions: Array, cover: Array) -> Array:
        """The earlier map's `cover` where the fractions allow it, and they where they do not.

        The result is complete `_HALO` pixels from the border.
        """
        missing = np.isnan(fractions[0])
        winners = np.nan_to_num(fractions).argmax(axis=0)
        old, rows, cols = np.nonzero(cover > fractions)
        # A class that is still the largest has lost nothing to another.
        old, rows, cols = (places[old != winners[rows, cols]] for places in (old, rows, cols))
        at = SubpixelSampler(rows, cols, 1, 1, np.pad(missing, 1))
        border = (0, 0), (1, 1), (1, 1)
        odds = self.of_subpixels(
            np.pad(fractions, border), np.pad(cover, border), at, old, winners[rows, cols]
        )
        kept = cover.copy()
        kept[old, rows, cols] *= _sigmoid(-3 * odds)
        return without_slivers(kept + (1 - kept.sum(axis=0)) * fractions)


class Reviser(Mapper):
    """Keeps the tile's layer "earlier" unless the odds favour the class of `most_likely`."""

    def __init__(self, most_likely: Any, odds: ChangeOdds) -> None:
        super().__init__(most_likely.zoom, max(most_likely.halo, _HALO))
        self.working_values = most_likely.working_values
        self._most_likely = most_likely
        self._odds = odds

    def map_tile(self, tile: Tile) -> Array:
        labels = self._most_likely.map_tile(tile)
        self._revise(labels, tile)
        return with_known(labels, tile, self.zoom)

    def map_with_confidence(self, tile: Tile) -> tuple[Array, Array]:
        labels, best = self._most_likely.map_with_confidence(tile)
        places, odds = self._revise(labels, tile)
        is_mapped = tile.inner(tile.layers["earlier"], self.zoom) != NODATA
        confidence = np.where(is_mapped, _SURE + (1 - _SURE) * best, best)
        chance = _sigmoid(2 * odds)
        confidence[places] = np.where(odds > 0, chance * best[places], 1 - chance)
        return with_known(labels, tile, self.zoom), confidence

    def _revise(self, labels: Array, tile: Tile) -> tuple[tuple[Array, ...], Array]:
        """In place. Gives the subpixels where the two disagreed, and the odds of change there."""
        zoom = self.zoom
        earlier = tile.inner(tile.layers["earlier"], zoom)
        places = np.nonzero((labels != earlier) & (earlier != NODATA) & (labels != NODATA))
        margin = tile.halo - _HALO
        fractions = trim(tile.fractions, margin)
        cover = labelled_cover(trim(tile.layers["earlier"], margin * zoom), zoom, len(fractions))
        at = SubpixelSampler(places[0], places[1], zoom, _HALO, np.isnan(fractions[0]))
        old = earlier[places]
        new = labels[places]
        odds = self._odds.of_subpixels(fractions, cover, at, old, new)
        labels[places] = np.where(odds > 0, new, old)
        return places, odds


def outweigh_the_map(change: Change, zoom: int) -> bool:
    """Whether noisy fractions differ from the earlier map far more than their errors explain."""
    # Only Learned knows how sure it may be, whichever sharpener makes the map.
    mapper = SoftThenHard(Learned(zoom, noisy=True), MostLikely())
    now, cover = change.sample
    labels, best = mapper.map_with_confidence(Tile.whole(now, mapper.halo))
    cover = cover * ~np.isnan(now[0])
    agreed = np.minimum(labelled_cover(labels, zoom, len(now)), cover).sum() / cover.sum()
    return bool(1 - agreed > _TIMES_THE_ERRORS * (np.nanmean((1 - best) * (best < _SURE)) + 0.001))


def _sigmoid(values: Array) -> Array:
    return 0.5 + 0.5 * np.tanh(values / 2)
