"""The most likely class of each subpixel, with the costly methods spent only where it is open."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ..allocate import MostLikely
from ..mapping import Mapper, group_soft_values
from ..mixed import find_mixed, paint
from ..runtime.cancel import check_cancelled
from ..runtime.products import Product, one_thread
from ..sharpen import Sharpener, bicubic
from ..spatial.blur import gaussian_blur
from ..tile import NODATA, Array, Tile, by_pixel, trim, window_offsets

_CONTENDING = np.float32(0.6)
"""A class with this share of the winner's value may win a subpixel by interpolation."""
_CLEAR_MARGIN = np.float32(0.7)
"""A winner is clear if its fraction exceeds every other by this."""
_PLAUSIBLE = np.float32(0.4)
"""Of the winner's fraction in and around a pixel. A class with less is not plausible there."""
_RULED_OUT = np.float32(-10)
_PIECE_VALUES = 1 << 15


def _contenders(values: Array) -> Array:
    """The classes that win a pixel beside this one, or come close in it. None does on nodata."""
    best = values.max(axis=0)
    wins = values == best
    tall = wins.copy()
    tall[:, 1:] |= wins[:, :-1]
    tall[:, :-1] |= wins[:, 1:]
    near = tall | (values >= _CONTENDING * best)
    near[..., 1:] |= tall[..., :-1]
    near[..., :-1] |= tall[..., 1:]
    return near & ~np.isnan(best)


def _plausible(fractions: Array) -> Array:
    shares = np.nan_to_num(fractions)
    support = shares + gaussian_blur(shares, 1, 2)
    return (support >= _PLAUSIBLE * support.max(axis=0)) & (shares > 0)


def undecided(fractions: Array) -> Array:
    """(classes, rows, columns): the plausible classes of the pixels that have no clear winner."""
    close = fractions > np.maximum(fractions.max(axis=0) - _CLEAR_MARGIN, 0)
    return _plausible(fractions) & (close.sum(axis=0, dtype=np.uint8) > 1)


def contested(fractions: Array) -> Array:
    """Those, and the classes on either side of a boundary."""
    return undecided(fractions) | (_contenders(fractions) & (fractions > 0))


def present(fractions: Array) -> Array:
    return fractions > 0


def interpolated_winners(values: Array, zoom: int, halo: int) -> Array:
    """Fine labels without the `halo`: the contender with the largest bicubic value."""
    return _on_subpixels(_interpolate(values, zoom, halo)[0], halo)


def _on_subpixels(stacked: Array, halo: int) -> Array:
    zoom = len(stacked)
    inner = trim(stacked, halo)
    result = np.empty((inner.shape[2] * zoom, inner.shape[3] * zoom), stacked.dtype)
    for down, across in np.ndindex(zoom, zoom):
        result[down::zoom, across::zoom] = inner[down, across]
    return result


def _interpolate(values: Array, zoom: int, halo: int) -> tuple[Array, Array]:
    """The winners and their values as (S, S, rows, columns), which keeps numpy's loops long."""
    classes, height, width = values.shape
    steps = window_offsets(2) @ (width, 1)
    weights = np.ones((zoom**2, len(steps) + 1), np.float32)
    weights[:, :-1] = bicubic(zoom).weights[0].T
    first = halo * width + halo
    end = (height - halo) * width - halo
    length = max(64, _PIECE_VALUES >> (zoom**2 - 1).bit_length())
    contenders = _contenders(values).reshape(classes, -1)
    # Every piece has the same length, because BLAS rounds the end of a short one differently.
    planes = np.pad(values.reshape(classes, -1), ((0, 0), (0, length)))
    penalties = np.pad(_RULED_OUT * ~contenders, ((0, 0), (0, length)))
    missing = np.isnan(planes[0])
    planes[:, missing] = 0
    cells = np.empty((len(steps) + 1, length), np.float32)
    fine = np.empty((zoom**2, length), np.float32)
    interpolate = Product(weights, cells, fine)
    labels = np.full((zoom**2, planes.shape[1]), NODATA, np.uint8)
    best = np.full(labels.shape, _RULED_OUT / 2, np.float32)
    with one_thread():
        for start in range(first, end, length):
            check_cancelled()
            piece = slice(start, start + length)
            holes = _windows(missing, start, length, width).reshape(len(steps), length)
            # A pixel without data takes the centre's value, so that it does not pull.
            hole_cells, hole_pixels = (
                np.nonzero(holes & ~missing[piece]) if holes.any() else ((), ())
            )
            for label in np.flatnonzero(contenders[:, piece].any(axis=1)).tolist():
                cells[:-1].reshape(5, 5, -1)[:] = _windows(planes[label], start, length, width)
                cells[-1] = penalties[label, piece]
                if len(hole_pixels):
                    cells[hole_cells, hole_pixels] = planes[label, piece][hole_pixels]
                interpolate()
                # Arithmetic, because a masked assignment is many times slower.
                leads = (fine > best[:, piece]).view(np.uint8)
                labels[:, piece] += leads * (np.uint8(label) - labels[:, piece])
                np.maximum(best[:, piece], fine, out=best[:, piece])
    shape = zoom, zoom, height, width
    return labels[:, : height * width].reshape(shape), best[:, : height * width].reshape(shape)


def _windows(plane: Array, start: int, length: int, width: int) -> Array:
    """A view, (5, 5, length), of the windows around some pixels of a flattened `plane`."""
    size = plane.itemsize
    offset = (start - 2 * width - 2) * size
    return np.ndarray((5, 5, length), plane.dtype, plane, offset, (width * size, size, size))


class MostLikelyWhere(Mapper):
    """The most likely class: by a `sharpener` where several are `chosen`, else by interpolation.

    The sharpener finds the chosen classes in the tile's layer "chosen".
    """

    def __init__(
        self, zoom: int, sharpener: Sharpener | None, chosen: Callable[[Array], Array] = undecided
    ) -> None:
        super().__init__(zoom, sharpener.halo if sharpener else 2)
        self.working_values = sharpener.working_values if sharpener else 0
        self.chosen = chosen
        self.sharpener = sharpener

    def map_tile(self, tile: Tile) -> Array:
        return self._mapped(tile, False)[0]

    def map_with_confidence(self, tile: Tile) -> tuple[Array, Array]:
        labels, best = self._mapped(tile, True)
        return labels, np.where(labels == NODATA, np.float32(np.nan), best.clip(0, 1))

    def _mapped(self, tile: Tile, with_confidence: bool) -> tuple[Array, Array]:
        zoom = self.zoom
        labels, best = _interpolate(tile.fractions, zoom, tile.halo)
        labels = _on_subpixels(labels, tile.halo)
        best = _on_subpixels(best, tile.halo) if with_confidence else best
        if self.sharpener is None:
            return labels, best
        chosen = self.chosen(tile.fractions)
        tile = replace(tile, layers={**tile.layers, "chosen": chosen})
        _, groups = find_mixed(tile.fractions * chosen, zoom, tile.halo)
        for group, soft in group_soft_values(self.sharpener, tile, groups):
            places = group.rows - tile.halo, group.cols - tile.halo
            paint(labels, *places, group.classes, MostLikely().allocate(soft, group, tile), zoom)
            if with_confidence:
                by_pixel(best, zoom)[places] = soft.max(axis=1).reshape(-1, zoom, zoom)
        return labels, best
