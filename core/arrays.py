"""The methods on whole arrays, for notebooks and scripts."""

from __future__ import annotations

import numpy as np

from .allocate import LOT, UOC, Allocator
from .learned import Learned, looks_noisy
from .mapping import GivenSoft, Mapper, SoftThenHard, sharpen_tile
from .prepare.cleaning import clean
from .runtime.errors import InputError
from .sharpen import Sharpener
from .spatial.moran import morans_i, visiting_order
from .tile import MAX_CLASSES, Array, Tile, pad


def _tile(fractions: Array, halo: int, zoom: int, layers: dict[str, Array | list[Array]]) -> Tile:
    if np.ndim(fractions) != 3 or not 1 <= len(fractions) <= MAX_CLASSES:
        raise InputError(
            "The fractions have the shape {shape}. Give (classes, rows, columns), with up to 255 "
            "classes.",
            shape=np.shape(fractions),
        )

    def padded(layer: Array) -> Array:
        is_fine = layer.shape[-1] == fractions.shape[-1] * zoom
        return pad(layer, halo * zoom if is_fine else halo)

    widened = {
        name: [*map(padded, layer)] if isinstance(layer, list) else padded(layer)
        for name, layer in layers.items()
    }
    return Tile(pad(clean(fractions)[0], halo), halo, -halo, -halo, widened)


def apply(mapper: Mapper, fractions: Array, **layers: Array | list[Array]) -> Array:
    """Fine labels by any method. `layers` are its further inputs, such as `initial`."""
    return mapper.map_tile(_tile(fractions, mapper.halo, mapper.zoom, layers))


def soft_values(sharpener: Sharpener, fractions: Array, **layers: Array | list[Array]) -> Array:
    """(classes, rows·S, columns·S) that sum to 1 over classes."""
    return sharpen_tile(sharpener, _tile(fractions, sharpener.halo, sharpener.zoom, layers))


def allocate_classes(allocator: Allocator, soft: Array, fractions: Array) -> Array:
    """Fine labels from soft values."""
    zoom = soft.shape[-1] // fractions.shape[-1]
    if soft.shape != (len(fractions), *np.multiply(fractions.shape[1:], zoom)):
        raise InputError(
            "Soft values of the shape {soft} do not subdivide fractions of the shape {shape}. "
            "Give the fractions that they were made from.",
            soft=soft.shape,
            shape=fractions.shape,
        )
    return apply(SoftThenHard(GivenSoft(zoom), allocator), fractions, soft=soft)


def uoc_by_moran(fractions: Array) -> UOC:
    """UOC in the paper's order: the class with the highest Moran's I first."""
    return UOC(visiting_order(morans_i(fractions)))


def subpixel_map(fractions: Array, zoom: int) -> Array:
    """Fine labels by the default method: the learned sharpener with LOT."""
    noisy = looks_noisy([_tile(fractions, 0, zoom, {}).fractions], zoom)
    return apply(SoftThenHard(Learned(zoom, noisy), LOT()), fractions)
