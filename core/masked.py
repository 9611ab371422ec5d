"""An image's values, with an explicit mask of the valid ones in each band."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .tile import Array, trim
from .window import Window


class MaskedImage(NamedTuple):
    """Both are (bands, rows, columns)."""

    values: Array
    """float32, and 0 where it is not valid."""
    valid: Array

    @classmethod
    def of(cls, values: Array, valid: Array | bool = True) -> MaskedImage:
        """NaN, infinite values and the masked ones of a masked array are never valid."""
        plain = np.asarray(values, np.float32)
        usable = np.isfinite(plain) & valid & ~np.ma.getmask(values)
        return cls(np.where(usable, plain, np.float32(0)), usable)

    @property
    def complete(self) -> Array:
        """(rows, columns): the pixels that are valid in every band."""
        return self.valid.all(axis=0)

    @property
    def extent(self) -> Window:
        return Window(0, 0, *self.values.shape[1:])

    @property
    def nbytes(self) -> int:
        return self.values.nbytes

    def spectra(self) -> Array:
        """(bands, pixels): the values of the complete pixels."""
        return self.values[:, self.complete]

    def with_nan(self) -> Array:
        """The values, with NaN in every band of a pixel that is not complete."""
        return np.where(self.complete, self.values, np.float32(np.nan))

    def with_gaps(self) -> Array:
        """The values, with NaN for those that are not valid."""
        return np.where(self.valid, self.values, np.float32(np.nan))

    def trimmed(self, width: int) -> MaskedImage:
        return MaskedImage(trim(self.values, width), trim(self.valid, width))

    def select(self, bands: Sequence[int]) -> MaskedImage:
        return MaskedImage(self.values[list(bands)], self.valid[list(bands)])

    def read(self, window: Window) -> MaskedImage:
        """Nothing is valid beyond the image."""
        return MaskedImage(window.cut(self.values, 0), window.cut(self.valid, False))
