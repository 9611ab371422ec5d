"""Where a model's image and training labels come from: arrays here, and files in the jobs."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import date
from functools import cached_property
from typing import NamedTuple, Protocol

import numpy as np

from ..bands import ImageBand
from ..legend import Legend, make_legend
from ..masked import MaskedImage
from ..prepare.scaling import labelled_cover
from ..runtime.errors import InputError
from ..sampling import sample
from ..tile import NODATA, Array, enlarge
from ..window import Window
from .gaps import GapFiller

CELL_SIDE = 64
"""Training data is read in cells of this many pixels a side."""
_PATCH_SIDE = 64
_PATCH_PIXELS = 1 << 16


class ImageFacts(NamedTuple):
    """What is known of an image beside its values."""

    bands: tuple[ImageBand, ...]
    pixel_size: float = 0
    """In metres; 0 if unknown."""
    acquired: date | None = None
    scale: float = 1
    offset: float = 0
    """The values are (those of the file + `offset`) / `scale`, as the user stated."""


class ImageSource(Protocol):
    @property
    def facts(self) -> ImageFacts: ...

    @property
    def extent(self) -> Window: ...

    @property
    def patches(self) -> Sequence[MaskedImage]:
        """What `image_patches` gives."""

    def read(self, window: Window) -> MaskedImage: ...

    def tile(self, window: Window, halo: int) -> MaskedImage:
        """The window with its halo, in a pass over the whole image."""


class WeightyPoints(NamedTuple):
    """Training points among polygons or a map. Each counts as `weight` of their pixels."""

    rows: Array = np.zeros(0, np.intp)
    cols: Array = np.zeros(0, np.intp)
    weight: float = 1

    def among(self, rows: Array, cols: Array) -> Array:
        """Which of these pixels have a point."""
        own = (self.rows.astype(np.int64) << 32) + self.cols
        return np.isin((rows.astype(np.int64) << 32) + cols, own)


class LabelSource(Protocol):
    legend: Legend
    zoom: int
    cells: list[Window]
    """The squares of `CELL_SIDE` that may hold labels."""
    has_map: bool
    resolves_subpixels: bool
    """False for a map that is hardly finer than the image."""
    points: WeightyPoints

    def labels(self, cell: Window) -> Array:
        """Of the subpixels."""

    def cover(self, cell: Window) -> Array:
        """(classes, rows, columns): the share of each pixel that is known to be of each class."""


def image_patches(image: ImageSource) -> list[MaskedImage]:
    """A fixed sample of the image; empty if it has no data."""
    return sample(
        image.extent, image.read, _PATCH_SIDE, _PATCH_PIXELS, lambda p: p.valid.any(axis=0)
    )


class FilledImage:
    """An image whose pixels are either complete or nodata. By default it fits its own filler."""

    def __init__(self, image: ImageSource, filler: GapFiller | None = None) -> None:
        self.facts = image.facts
        self.extent = image.extent
        self.filler = filler or GapFiller.fitted_to(image.patches)
        self.patches = [p for p in map(self.filler.filled, image.patches) if p.valid.any()]
        self._image = image
        if not self.patches and not filler:
            raise InputError(
                "No pixel of the image has data in enough of its bands: about a third are needed. "
                "Check the bands' extent, CRS and nodata value, or leave some out."
            )

    def read(self, window: Window) -> MaskedImage:
        return self.filler.filled(self._image.read(window))

    def tile(self, window: Window, halo: int = 0) -> MaskedImage:
        return self.filler.filled(self._image.tile(window, halo))


class ArrayImage:
    def __init__(self, pixels: MaskedImage, facts: ImageFacts) -> None:
        self.facts = facts
        self.extent = pixels.extent
        self._pixels = pixels

    def read(self, window: Window) -> MaskedImage:
        return self._pixels.read(window)

    def tile(self, window: Window, halo: int) -> MaskedImage:
        return self.read(window.grown(halo))

    @cached_property
    def patches(self) -> list[MaskedImage]:
        return image_patches(self)


class ArrayLabels:
    """Class codes, either of the image's pixels (samples) or of its subpixels (a map)."""

    def __init__(
        self, codes: Array, extent: Window, zoom: int, legend: Sequence[tuple[int, str, str]] = ()
    ) -> None:
        shapes = extent[2:], extent.scaled(zoom)[2:]
        if np.shape(codes) not in shapes or np.asarray(codes).dtype.kind not in "iub":
            raise InputError(
                "The labels must be whole numbers, with the shape {coarse} of the image or {fine} "
                "of its subpixels. Resample them, or change the zoom factor.",
                coarse=shapes[0],
                fine=shapes[1],
            )
        present = np.unique(np.ma.compressed(codes)).astype(np.int64).tolist()
        named = {entry[0]: entry for entry in legend}
        classes = [code for code in present if code >= 0 and (code != NODATA or code in named)]
        self.legend = make_legend(named.get(code, (code, "", "")) for code in classes)
        self.zoom = zoom
        self.cells = extent.tiles(CELL_SIDE)
        self.has_map = self.resolves_subpixels = np.shape(codes) == shapes[1]
        self.points = WeightyPoints()
        self._labels = as_labels(codes, self.legend)

    def labels(self, cell: Window) -> Array:
        if self.has_map:
            return cell.scaled(self.zoom).cut(self._labels, NODATA)
        return enlarge(cell.cut(self._labels, NODATA), self.zoom)

    def cover(self, cell: Window) -> Array:
        return labelled_cover(self.labels(cell), self.zoom, len(self.legend))


def as_labels(codes: Array, legend: Legend) -> Array:
    """Indexes into `legend`, with `NODATA` for every other code and for masked values."""
    labels = np.full(np.shape(codes), NODATA, np.uint8)
    for label, entry in enumerate(legend):
        labels[np.ma.filled(codes == entry.code, False)] = label
    return labels
