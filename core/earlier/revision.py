"""Revises the earlier map where noisy fractions clearly contradict it."""

from __future__ import annotations

import numpy as np

from ..allocate import MostLikely
from ..learned import Learned
from ..mapping import SoftThenHard, group_soft_values, with_known
from ..mixed import find_mixed, paint
from ..prepare.cleaning import without_slivers
from ..prepare.scaling import labelled_cover
from ..runtime.products import matmul
from ..sharpen.base import Sharpener
from ..spatial.blur import gaussian_blur
from ..tile import NODATA, Array, Tile, by_pixel, enlarge, trim
from .change import Change

_THRESHOLD, _PIXEL_THRESHOLD = 1.15, 1.3
"""Log odds that the evidence for a change must pass, in a subpixel and in a whole pixel."""
_THINNEST = 0.05
_HALO = 3
_USUAL_UNREST = 0.4
_SURE, _TIMES_THE_ERRORS = 0.9, 6
_PASSED_ON = 0.95
_MOST_SURER = 1.0
"""The sharpener's log odds may exceed the fractions' own by this."""
_FLOOR = np.float32(0.01)


class Reviser(SoftThenHard):
    """Keeps the tile's layer "earlier" unless the evidence for the most likely class is strong."""

    def __init__(self, sharpener: Sharpener, odds: ChangeOdds) -> None:
        super().__init__(sharpener, MostLikely())
        self.halo = max(self.halo, _HALO)
        self._odds = odds

    def map_tile(self, tile: Tile) -> Array:
        return self.map_with_confidence(tile)[0]

    def map_with_confidence(self, tile: Tile) -> tuple[Array, Array]:
        zoom, earlier = self.zoom, tile.inner(tile.layers["earlier"], self.zoom)
        labels, best, as_it_was = self._most_likely(tile, earlier)
        mapped = earlier != NODATA
        rows, cols = np.nonzero((labels != earlier) & mapped & (labels != NODATA))
        new, old, margin = labels[rows, cols], earlier[rows, cols], tile.halo - _HALO
        support = self._odds.support(trim(tile.fractions, margin))
        cover = labelled_cover(trim(tile.layers["earlier"], margin * zoom), zoom, len(support))
        sample = _Bilinear(rows, cols, zoom, np.isnan(support[0]))
        coarse = np.log(sample(support, new) / sample(support, old))
        fine = np.log((best[rows, cols] + _FLOOR) / (as_it_was[rows, cols] + _FLOOR))
        # A sliver is faint in the fractions even if it is still there.
        width = sample(cover, old) / sample(cover.sum(axis=0)[None], 0 * old)
        odds = (coarse + np.minimum(fine, coarse + _MOST_SURER)) / 2
        odds += self._odds.rarity[new] - self._odds.rarity[old]
        odds += np.log(width + _THINNEST) - _THRESHOLD
        # Real change comes in patches, so the pixels around vote too.
        unrest = np.nan_to_num(cover * np.maximum(self._odds.against(support, cover), 0))
        totals = gaussian_blur(np.array([unrest.sum(axis=0), cover.sum(axis=0)]), 1, _HALO - 1)
        odds += sample(totals, 0 * old) / sample(totals, 0 * old + 1) - _USUAL_UNREST
        changed, chance = odds > 0, _sigmoid(2 * odds)
        confidence = np.where(mapped, 0.9 + 0.1 * best, best)
        confidence[rows, cols] = np.where(changed, chance * best[rows, cols], 1 - chance)
        labels[rows, cols] = np.where(changed, new, old)
        return with_known(labels, tile, zoom), confidence

    def _most_likely(self, tile: Tile, earlier: Array) -> tuple[Array, Array, Array]:
        """The sharpener's own labels, their soft values, and those of the earlier labels."""
        zoom = self.zoom
        pure, groups = find_mixed(tile.fractions, zoom, tile.halo)
        labels = enlarge(tile.inner(pure), zoom)
        best = np.where(labels == NODATA, np.float32(np.nan), np.float32(1))
        as_it_was = np.zeros_like(best)
        for group, soft in group_soft_values(self.sharpener, tile, groups):
            places = group.rows - tile.halo, group.cols - tile.halo
            paint(labels, *places, group.classes, self.allocator.allocate(soft, group, tile), zoom)
            was = (
                by_pixel(earlier, zoom)[places].reshape(len(soft), 1, -1)
                == group.classes[..., None]
            )
            for fine, values in (
                (best, soft.max(axis=1)),
                (as_it_was, np.einsum("pks->ps", soft * was)),
            ):
                by_pixel(fine, zoom)[places] = values.reshape(-1, zoom, zoom)
        return labels, best, as_it_was


def outweigh_the_map(change: Change, zoom: int) -> bool:
    """Whether noisy fractions differ from the earlier map far more than their errors explain."""
    # Only Learned knows how sure it may be, whichever sharpener makes the map.
    mapper, (now, cover) = SoftThenHard(Learned(zoom, noisy=True), MostLikely()), change.sample
    labels, best = mapper.map_with_confidence(Tile.whole(now, mapper.halo))
    cover = cover * ~np.isnan(now[0])
    agreed = np.minimum(labelled_cover(labels, zoom, len(now)), cover).sum() / cover.sum()
    return bool(1 - agreed > _TIMES_THE_ERRORS * (np.nanmean((1 - best) * (best < _SURE)) + 0.001))


class ChangeOdds:
    """How far noisy fractions speak for each class, against the earlier map.

    Unless their model was `trained_on_it`, their usual departures count as their errors.
    """

    def __init__(self, change: Change, trained_on_it: bool) -> None:
        self.rarity = -0.5 * np.log(change.class_shares)
        """A classifier is slow to name a rare class, so its word for one counts more."""
        passed_on = 0 if trained_on_it else _PASSED_ON
        identity = np.eye(len(self.rarity), dtype=np.float32)
        self._confusion = (1 - passed_on) * identity + passed_on * change.cross_tabulation

    def support(self, fractions: Array) -> Array:
        """The fractions, with a part passed on to the classes that each is usually found on."""
        pixels = fractions.reshape(len(fractions), -1).T
        return matmul(pixels, self._confusion).T.reshape(fractions.shape) + _FLOOR

    def against(self, support: Array, cover: Array) -> Array:
        """(classes, rows, columns): the log odds that a pixel has lost each earlier class."""
        scores = np.log(support) + self.rarity[:, None, None]
        return scores.max(axis=0) - scores + np.log(cover + _THINNEST)

    def revised_fractions(self, fractions: Array, cover: Array) -> Array:
        """The earlier map's `cover` where the fractions allow it, and they where they do not."""
        odds = self.against(self.support(fractions), cover) - _PIXEL_THRESHOLD
        kept = cover * _sigmoid(-3 * odds)
        return without_slivers(kept + (1 - kept.sum(axis=0)) * fractions)


def _sigmoid(values: Array) -> Array:
    return 0.5 + 0.5 * np.tanh(values / 2)


class _Bilinear:
    """Samples planes with a halo of `_HALO` at some subpixels. A `missing` pixel does not pull."""

    def __init__(self, rows: Array, cols: Array, zoom: int, missing: Array) -> None:
        (top, down), (left, across) = (
            np.divmod((places + 0.5).astype(np.float32) / zoom + _HALO - 0.5, 1)
            for places in (rows, cols)
        )
        width, self._size = missing.shape[1], missing.size
        first = top.astype(np.intp) * width + left.astype(np.intp)
        corners = first + np.array([0, 1, width, width + 1])[:, None]
        own = (rows // zoom + _HALO) * width + cols // zoom + _HALO
        self._corners = np.where(missing.take(corners), own, corners)
        self._weights = np.array(
            [tall * wide for tall in (1 - down, down) for wide in (1 - across, across)]
        )

    def __call__(self, planes: Array, labels: Array) -> Array:
        values = planes.take(self._corners + labels.astype(np.intp) * self._size)
        return np.einsum("cn,cn->n", values, self._weights)
