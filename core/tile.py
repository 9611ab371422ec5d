"""The unit that every method works on, and the layouts of subpixels."""

from __future__ import annotations

import functools
from abc import ABC
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from .runtime.errors import InputError

Array = np.ndarray
NODATA = 255
"""The label of a subpixel without data. Other labels are band indexes, 0 to 254."""
MAX_CLASSES = 255
MIN_ZOOM, MAX_ZOOM = 2, 32
LARGEST_TILE = 256
_TILE_VALUES = 1 << 24
RING = ((-1, -1), (-1, 0), (-1, 1), (0, 1), (1, 1), (1, 0), (1, -1), (0, -1))
"""The eight neighbours as (row, column) steps, clockwise from the top left."""


@dataclass(frozen=True)
class Tile:
    """A rectangle of fractions, (classes, rows, columns), with `halo` pixels of context all round.

    NaN marks nodata and what lies beyond the image. `row` and `col` place the array's first
    pixel, halo included, in the whole raster. `layers` holds further inputs on the same ground.
    """

    fractions: Array
    halo: int = 0
    row: int = 0
    col: int = 0
    layers: Mapping[str, Any] = field(default_factory=dict)

    @classmethod
    def whole(cls, fractions: Array, halo: int) -> Tile:
        """A whole image as one tile."""
        return cls(pad(np.asarray(fractions, np.float32), halo), halo, -halo, -halo)

    def inner(self, array: Array, zoom: int = 1) -> Array:
        """`array`, which covers this tile at `zoom`, without the halo."""
        return trim(array, self.halo * zoom)


class TileMethod(ABC):  # noqa: B024 (its subclasses have the abstract methods)
    """A fitted method that needs only a tile with `halo` pixels of context."""

    working_values = 0
    """Roughly how many numbers it holds for each class of each mixed pixel of a tile."""

    def __init__(self, zoom: int, halo: int) -> None:
        check_zoom(zoom)
        self.zoom = zoom
        self.halo = halo


def pad(array: Array, width: int) -> Array:
    """Surround the last two axes with nodata."""
    widths = [(0, 0)] * (array.ndim - 2) + [(width, width)] * 2
    return np.pad(array, widths, constant_values=np.nan if array.dtype.kind == "f" else NODATA)


def trim(array: Array, width: int) -> Array:
    return array[..., width : array.shape[-2] - width, width : array.shape[-1] - width]


def by_pixel(fine: Array, zoom: int) -> Array:
    """A view of (..., rows·S, columns·S) as (..., rows, columns, S, S)."""
    *leading, height, width = fine.shape
    return fine.reshape(*leading, height // zoom, zoom, width // zoom, zoom).swapaxes(-3, -2)


def enlarge(coarse: Array, zoom: int) -> Array:
    """Repeat each pixel over its subpixels."""
    if coarse.dtype == np.uint8 and zoom in (2, 4, 8):
        # One multiplication copies a byte across a wider integer, far faster than `repeat`.
        wide = np.dtype(f"u{zoom}")
        ones = wide.type(int.from_bytes(b"\x01" * zoom, "little"))
        return (coarse.astype(wide, order="C") * ones).view(np.uint8).repeat(zoom, axis=-2)
    return coarse.repeat(zoom, axis=-1).repeat(zoom, axis=-2)


def subpixel_centres(zoom: int) -> Array:
    """(S², 2) rows and columns of the subpixels, in pixels from their pixel's centre."""
    steps = (np.arange(zoom) + 0.5) / zoom - 0.5
    return np.stack(np.meshgrid(steps, steps, indexing="ij"), axis=-1).reshape(-1, 2)


@functools.cache
def window_offsets(radius: int) -> Array:
    """((2·radius + 1)², 2) rows and columns of a square window, row by row."""
    side = 2 * radius + 1
    offsets = np.stack(np.divmod(np.arange(side * side), side), axis=-1) - radius
    offsets.flags.writeable = False
    return offsets


def tile_side(zoom: int, values_per_subpixel: int, largest: int = LARGEST_TILE) -> int:
    """A power of two that bounds a tile's memory, and whose subpixels fill GeoTIFF blocks."""
    side = largest
    while (
        (side * zoom) ** 2 * values_per_subpixel > _TILE_VALUES
        and side > 4
        and side * zoom % 32 == 0
    ):
        side //= 2
    return side


def check_zoom(zoom: int) -> None:
    if not MIN_ZOOM <= zoom <= MAX_ZOOM:
        raise InputError(
            "The zoom factor is {zoom}. Choose a whole number from 2 to 32.", zoom=zoom
        )
