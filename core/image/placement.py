"""Learns from the user's fine map where in a pixel the classes lie."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..learned import Learned
from ..mixed import Group, find_mixed
from ..runtime.cancel import check_cancelled
from ..runtime.perceptron import Batch, Perceptron, cross_entropy
from ..runtime.products import Product, one_thread
from ..sharpen.base import Scorer, Sharpener, normalise
from ..sharpen.interpolation import bicubic
from ..spatial.blur import gaussian_mean
from ..tile import Array, Tile, by_pixel, window_offsets
from .winners import undecided

COMPONENTS = 6
"""How many of the image's principal components the tile's layer "components" should hold."""
HIDDEN_UNITS = 32
_BATCH_SIZE = 256
_STEPS = 600
_LEARNING_RATE = 0.01
_WEIGHT_DECAY = 1.0
_JITTER = 0.1
"""The standard deviation of the noise that is added to the inputs in training."""
_FLOOR = np.float32(0.01)
"""Added to the soft values, so that the correction can revive a class that they rule out."""
_ABSENT_LOGIT = -30
_BLEND_WEIGHTS = (0.5, 0.75, 0.25, 1.0, 0.0)
"""The weights of Learned against interpolation that are tried. A tie goes to the first."""
_HALF_TRUST = 100
"""With so many mapped pixels a class, the correction counts half."""
_PIECE_VALUES = 1 << 17


class Placement(NamedTuple):
    """What a fine map has taught. It holds at any zoom."""

    blend_weight: float = 0.5
    """Of Learned, against bicubic interpolation."""
    network: Perceptron | None = None


def placement_inputs(components: int, classes: int) -> int:
    return 2 * min(components, COMPONENTS) + 3 * classes


class Subpixels(NamedTuple):
    """One row for each subpixel of known class."""

    inputs: Array
    soft: Array
    """(subpixels, 2, classes): by Learned and by interpolation; NaN for an absent class."""
    labels: Array


class Placer(Sharpener):
    """A blend of Learned and bicubic interpolation, corrected by a network.

    The network sees the image, its fine detail, the fractions and their slopes, all interpolated
    to the subpixel. So it can learn that roads are thin, or that the image lies off the map.
    """

    normalised = True

    def __init__(self, zoom: int, placement: Placement) -> None:
        self._learned = Learned(zoom, noisy=True)
        self._cubic = bicubic(zoom)
        super().__init__(zoom, self._learned.halo)
        self.working_values = self._learned.working_values
        self._table = self._cubic.weights[0].astype(np.float32)
        self._placement = placement

    def _both(self, tile: Tile) -> Callable[[Group], tuple[Array, Array]]:
        chosen = undecided(tile.fractions) & (self._placement.blend_weight > 0)
        is_open = chosen.sum(axis=0, dtype=np.uint8) > 1
        learned = self._learned.scorer(replace(tile, layers={"chosen": chosen}))
        cubic = self._cubic.scorer(tile)

        def score(group: Group) -> tuple[Array, Array]:
            interpolated = cubic(group)
            normalise(interpolated, group.fractions)
            by_network = interpolated.copy()
            if len(pixels := np.flatnonzero(is_open[group.rows, group.cols])):
                by_network[pixels] = learned(group.select(pixels))
            return by_network, interpolated

        return score

    def scorer(self, tile: Tile) -> Scorer:
        both = self._both(tile)
        blend_weight, network = self._placement

        def blend(group: Group) -> Array:
            return _blended(*both(group), blend_weight)

        if network is None:
            return blend
        # Interpolation is linear, so the first layer is applied once a pixel, before it.
        sums = network.hidden(_planes(tile))
        classes = len(tile.fractions)

        def score(group: Group) -> Array:
            soft = blend(group)
            soft += _FLOOR
            for part, fine in self._interpolated(sums, tile, group, max(classes, HIDDEN_UNITS)):
                present = group.classes[part]
                logits = network.finish(fine.reshape(-1, HIDDEN_UNITS)).reshape(len(fine), -1)
                chosen = (present + classes * np.arange(len(present))[:, None]).ravel()
                corrections = logits.take(chosen, axis=1).T.reshape(soft[part].shape)
                soft[part] *= np.exp(corrections.clip(-20, 20))
            soft /= np.einsum("pks->ps", soft)[:, None]
            return soft

        return score

    def _interpolated(
        self, values: Array, tile: Tile, group: Group, widest: int
    ) -> Iterator[tuple[slice, Array]]:
        """From (tile's pixels, channels) to (S², group's pixels, channels), a part at a time."""
        width = tile.fractions.shape[2]
        centres = group.rows * width + group.cols
        around = centres + (window_offsets(2) @ (width, 1))[:, None]
        around = np.where(np.isnan(tile.fractions[0].take(around)), centres, around)
        step = max(1, _PIECE_VALUES // (self.zoom**2 * widest))
        for start in range(0, len(centres), step):
            check_cancelled()
            cells = values.take(around[:, start : start + step], axis=0)
            fine = np.empty((self.zoom**2, *cells.shape[1:]), np.float32)
            with one_thread():
                Product(self._table.T, cells.reshape(len(cells), -1), fine.reshape(len(fine), -1))()
            yield slice(start, start + step), fine

    def examples(self, tile: Tile, labels: Array, wanted_at: Array) -> list[Subpixels]:
        """From fine `labels` on the tile without its halo, where `wanted_at` is true."""
        both = self._both(tile)
        planes = _planes(tile)
        found = []
        for group in find_mixed(tile.fractions, self.zoom, tile.halo)[1]:
            places = group.rows - tile.halo, group.cols - tile.halo
            truth, wanted = (
                by_pixel(fine, self.zoom)[places].reshape(len(group.rows), -1)
                for fine in (labels, wanted_at)
            )
            wanted &= (truth[:, None] == group.classes[..., None]).any(axis=1)
            pair = np.stack(both(group), axis=1)
            for part, fine in self._interpolated(planes, tile, group, planes.shape[1]):
                pixels, positions = np.nonzero(wanted[part])
                soft = np.full((len(pixels), 2, len(tile.fractions)), np.nan, np.float32)
                present = group.classes[part][pixels, None]
                np.put_along_axis(soft, present, pair[part][pixels, :, :, positions], axis=2)
                found.append(Subpixels(fine[positions, pixels], soft, truth[part][wanted[part]]))
        return found


def fit_placement(parts: Sequence[Subpixels], mapped_pixels: float, seed: int) -> Placement:
    """`mapped_pixels` is the area that the examples were drawn from."""
    if not sum(len(part.labels) for part in parts):
        return Placement()
    inputs, soft, labels = map(np.concatenate, zip(*parts))

    def correct(weight: float) -> int:
        blend = np.nan_to_num(_blended(soft[:, 0], soft[:, 1], weight))
        return int(np.count_nonzero(blend.argmax(axis=1) == labels))

    blend_weight = max(_BLEND_WEIGHTS, key=correct)
    blend = _blended(soft[:, 0], soft[:, 1], blend_weight)
    offsets = np.nan_to_num(np.log(blend + _FLOOR), nan=_ABSENT_LOGIT)
    rng = np.random.default_rng(seed)
    classes = offsets.shape[1]
    indicators = np.eye(classes, dtype=np.float32)

    def next_batch() -> Batch:
        batch = rng.integers(len(labels), size=_BATCH_SIZE)
        jitter = _JITTER * rng.standard_normal((_BATCH_SIZE, inputs.shape[1]), np.float32)
        return inputs[batch] + jitter, cross_entropy(indicators[labels[batch]], offsets[batch])

    network = Perceptron.random(inputs.shape[1], HIDDEN_UNITS, classes, rng)
    network.train(next_batch, _STEPS, _LEARNING_RATE, _WEIGHT_DECAY, share=0.8)
    network.second *= mapped_pixels / (mapped_pixels + _HALF_TRUST * classes)
    return Placement(blend_weight, network)


def _blended(learned: Array, interpolated: Array, weight: float) -> Array:
    return np.float32(weight) * learned + np.float32(1 - weight) * interpolated


def _planes(tile: Tile) -> Array:
    """(pixels, inputs)."""
    components = tile.layers["components"]
    has_data = ~np.isnan(tile.fractions[0])
    detail = 2 * (components - gaussian_mean(components, has_data, 1))
    roots = np.sqrt(tile.fractions)
    slopes = [2 * np.gradient(roots, axis=axis) for axis in (1, 2)]
    planes = np.nan_to_num(np.concatenate([components, detail, 2 * roots - 1, *slopes]), copy=False)
    return np.ascontiguousarray(planes.reshape(len(planes), -1).T)
