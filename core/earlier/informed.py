"""Soft values from the fractions and the earlier map together, where the fractions are trusted."""

from __future__ import annotations

import numpy as np

from ..mixed import Group, places_of
from ..prepare.scaling import labelled_cover
from ..runtime.products import matmul
from ..sharpen.base import Scorer, Sharpener, normalise
from ..sharpen.interpolation import bicubic
from ..spatial.blur import gaussian_blur
from ..tile import NODATA, Array, Tile, by_pixel, trim
from .change import Change, gains_and_losses

_HALO = 3
_LEAST_BLEND = 0.02
"""The base method's weight where nothing has changed…"""
_BLEND_PER_LOSS = 1.2
"""…plus this times the share that was lost nearby…"""
_BLEND_PER_CHURN = 2.0
"""…plus this times the share that the same classes both gain and lose nearby."""
_BLEND_IN_HOLES = np.float32(0.2)
"""The weight of the plain fractions where the earlier map has a hole."""
_FLOOR = np.float32(0.02)
"""Added to the base method's soft values, so that it rules nothing out."""
_CHANGE_FLOOR = np.float32(0.03)
"""Smaller gains and losses hardly steer where a change lies."""
_GROWTH = np.float32(1.5)
"""In log odds: how much a class that gains prefers the edge of its earlier patches."""
_PERSISTENCE = np.float32(1)
"""In log odds: how much the base method is drawn to the earlier patches."""
_NEAR = 2
"""In subpixels: how far a class's earlier patches attract it."""
_ROUNDS = 2
"""Of Sinkhorn scaling."""
_UNCHANGED = 0.25
"""In subpixels: a pixel that has lost less than this has only been rounded."""


class Informed(Sharpener):
    """Mixes the least change that the fractions force with the `base` method's own estimate.

    The more has changed nearby, the more the base counts. It reads the tile's layer "earlier".
    """

    normalised = True

    def __init__(self, base: Sharpener, change: Change) -> None:
        super().__init__(base.zoom, max(base.halo, _HALO))
        self.base, self.working_values = base, base.working_values
        self._affinity = np.ones((NODATA + 1, len(change.transitions)), np.float32)
        self._affinity[: len(change.transitions)] = change.affinity
        self._cubic = bicubic(self.zoom)
        steps = np.arange(-_NEAR, self.zoom + _NEAR)[:, None] - np.arange(self.zoom)
        weights = np.exp(-0.5 * steps**2) * (np.abs(steps) <= _NEAR)
        self._nearness = (weights / weights.sum(axis=0)).astype(np.float32)

    def scorer(self, tile: Tile) -> Scorer:
        base, zoom, margin = self.base.scorer(tile), self.zoom, tile.halo - _HALO
        earlier = np.ascontiguousarray(trim(tile.layers["earlier"], margin * zoom))
        now = trim(tile.fractions, margin)
        cover = labelled_cover(earlier, zoom, len(now))
        gains, losses = gains_and_losses(now, cover)
        lost = losses.sum(axis=0)
        # A class that gains here and loses next door has moved, also where the counts hide it.
        churn = np.minimum(gaussian_blur(gains, 1, _HALO), gaussian_blur(losses, 1, _HALO)).sum(
            axis=0
        )
        blend_weights = (
            _BLEND_PER_LOSS * gaussian_blur(lost[None], 0.8, _HALO)[0] + _BLEND_PER_CHURN * churn
        )
        blend_weights = np.minimum(blend_weights + _LEAST_BLEND, 1)
        settled = (lost < _UNCHANGED / zoom**2) & (cover.sum(axis=0) > 0.9999)
        blank = ~cover.any(axis=0)
        settled, blend_weights[blank] = blank | (settled & (blend_weights < 0.25)), 1
        spread = [self._cubic.scorer(Tile(values)) for values in (gains, losses)]

        def score(whole: Group) -> Array:
            soft = base(whole)
            if not self.base.normalised:
                normalise(soft, whole.fractions)
            group = whole._replace(rows=whole.rows - margin, cols=whole.cols - margin)
            labels = by_pixel(earlier, zoom)[group.rows, group.cols].reshape(len(soft), 1, -1)
            least = (labels == group.classes[..., None]).astype(np.float32)
            blend_weight = blend_weights[group.rows, group.cols, None, None]
            open_ = np.flatnonzero(~settled[group.rows, group.cols])
            if len(open_):
                part = group.select(open_)
                amounts = [
                    v.take(places_of(part, v.shape)).reshape(len(open_), -1, 1)
                    for v in (cover, gains, losses)
                ]
                near = self._near(earlier, part)
                least[open_] = self._least_change(
                    part, labels[open_], soft[open_], near, amounts, [f(part) for f in spread]
                )
                pull = _PERSISTENCE * (1 - blend_weight[open_] ** 4)
                soft[open_] = _sinkhorn(soft[open_] * np.exp(pull * near), part.fractions, 1)
            soft -= least
            soft *= blend_weight
            soft += least
            return soft

        return score

    def _near(self, earlier: Array, group: Group) -> Array:
        """(pixels, classes present, S²): each class's share of the earlier subpixels close by."""
        zoom, side = self.zoom, self.zoom + 2 * _NEAR
        windows = np.lib.stride_tricks.sliding_window_view(earlier, (side, side))
        patches = windows[group.rows * zoom - _NEAR, group.cols * zoom - _NEAR]
        alike = patches[:, None] == group.classes[..., None, None]
        across = matmul(alike.reshape(-1, side), self._nearness).reshape(-1, side, zoom)
        both = matmul(across.swapaxes(1, 2).reshape(-1, side), self._nearness)
        return both.reshape(-1, zoom, zoom).swapaxes(1, 2).reshape(*group.classes.shape, -1)

    def _least_change(
        self,
        group: Group,
        labels: Array,
        soft: Array,
        near: Array,
        amounts: list[Array],
        spread: list[Array],
    ) -> Array:
        """Each class keeps what it can. What is lost goes to the classes that gained."""
        (cover, gains, losses), was = amounts, labels == group.classes[..., None]
        gain_here, loss_here = (
            (np.maximum(fine, 0) + _CHANGE_FLOOR) / (coarse + _CHANGE_FLOOR)
            for fine, coarse in zip(spread, (gains, losses))
        )
        kept = was * (1 - losses / np.maximum(cover, 1e-6))
        takers = (
            np.maximum(group.fractions[..., None] - cover, 0)
            * self._affinity[labels, group.classes[..., None]]
        )
        takers /= _over_classes(takers) + 1e-9
        takers *= gain_here * np.sqrt(gain_here) * np.exp(_GROWTH * near)
        takers *= (1 - _over_classes(kept)) * (1 + _over_classes(was * (loss_here - 1)))
        least = _sinkhorn(
            (kept + takers + np.float32(1e-9)) * (soft + _FLOOR), group.fractions, _ROUNDS
        )
        # A guess in a hole must never outbid a subpixel whose class is mapped.
        return least + _BLEND_IN_HOLES * (labels == NODATA) * (group.fractions[..., None] - least)


def _over_classes(values: Array) -> Array:
    return np.einsum("pks->ps", values)[:, None]


def _sinkhorn(odds: Array, fractions: Array, rounds: int) -> Array:
    """Probabilities, scaled in turn towards the fractions and to a sum of 1."""
    for _ in range(rounds):
        odds /= _over_classes(odds) + 1e-30
        odds *= (fractions / (np.einsum("pks->pk", odds) + 1e-12))[..., None]
    odds /= _over_classes(odds) + 1e-30
    return odds
