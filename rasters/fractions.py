"""Gives clean fractions for any window, and logs what it had to repair."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from ..core.legend import with_other
from ..core.prepare.cleaning import Repairs, clean
from ..core.prepare.scaling import is_mixed
from ..core.runtime.errors import InputError
from ..core.sampling import sample
from ..core.tile import Array, Tile, trim
from ..core.window import Window
from .reader import Source
from .run import Run
from .stored_fractions import Reading, StoredFractions

_SAMPLE_SIDE, _SAMPLE_PIXELS = 128, 1 << 18
_JUDGED_PIXELS = 1 << 14

Layers = Mapping[str, Callable[[Window], Any]]
"""Further inputs of a method: each reads the ground under a window of coarse pixels."""


class Fractions:
    def __init__(self, run: Run, source: Source, bands: Sequence[int] = ()) -> None:
        self._run = run
        self._stored = stored = StoredFractions(run, source, bands)
        self.grid, self.name, self.has_codes = stored.raster.grid, stored.name, stored.has_codes
        self.made_by = stored.raster.metadata.get("SPM_ALGORITHM", "")
        self.is_cover = len(stored.legend) == 1
        """One band, whose class gets the rest of each pixel as its rival."""
        self._has_remainder = stored.raster.meaning.remainder or self.is_cover
        self.legend = with_other(stored.legend) if self._has_remainder else stored.legend
        self._repairs: dict[Window, tuple[int, ...]] = {}
        self._flags: dict[Window, Counter[float]] = {}
        run.on_success.append(self._log_repairs)

    def tile_side(self, zoom: int, working_values: int) -> int:
        """For a method that holds so many numbers for each class of each mixed pixel."""
        present = np.count_nonzero(self._stored.sample > 0, axis=0) + self._has_remainder
        working = working_values * np.mean(present * (present > 1)) / zoom**2
        return self._run.tile_side(zoom, max(len(self.legend), int(working)))

    def windows(self, side: int) -> list[Window]:
        return self.grid.windows(side, self._stored.raster.panel(side))

    def read(self, window: Window) -> Array:
        return clean(self._scaled(window).values)[0]

    def unrepaired(self, window: Window) -> Array:
        """On the scale of 0 to 1, but neither clipped nor renormalised."""
        values = self._scaled(window).values
        missing = np.isnan(values)
        # A band without data beside others that make up the whole is 0, as in `read`.
        usable = ~missing.any(axis=0) | ~np.isnan(clean(values)[0][0])
        return np.where(usable, np.nan_to_num(values), np.float32(np.nan))

    def tile(self, window: Window, halo: int, layers: Layers | None = None) -> Tile:
        """The window with its halo. Repairs within the window are counted for the log."""
        area = window.grown(halo)
        reading = self._scaled(area)
        fractions, repairs = clean(reading.values, halo)
        self._repairs[window] = (np.count_nonzero(trim(reading.filled, halo)), *repairs)
        if reading.flags is not None:
            flags = trim(reading.flags, halo)
            values, counts = np.unique(flags[~np.isnan(flags)], return_counts=True)
            self._flags[window] = Counter(dict(zip(values.tolist(), counts.tolist())))
        return Tile(
            fractions,
            halo,
            area.row,
            area.col,
            {name: read(area) for name, read in (layers or {}).items()},
        )

    def start_pass(self, side: int) -> list[Window]:
        """The windows of a pass with `tile`. Earlier counts are dropped, so none is made twice."""
        self._repairs.clear()
        self._flags.clear()
        return self.windows(side)

    def _scaled(self, window: Window) -> Reading:
        reading = self._stored.read(window)
        values = reading.values
        if self._stored.scale != 1:
            values /= np.float32(self._stored.scale)
        if self._has_remainder:
            rest = np.maximum(1 - values.clip(0, 1).sum(axis=0, keepdims=True), 0)
            values = np.concatenate([values, rest])
        return reading._replace(values=values)

    @cached_property
    def patches(self) -> list[Array]:
        """A fixed sample to fit methods on; the whole raster if it is small."""
        pixels = min(_SAMPLE_PIXELS, (1 << 24) // len(self.legend))
        patches = sample(
            self.grid.window, self.read, _SAMPLE_SIDE, pixels, lambda patch: ~np.isnan(patch[0])
        )
        if not patches:
            raise InputError(
                "No pixel of “{name}” has a fraction above 0. Check the layer and its bands.",
                name=self.name,
            )
        return patches

    def require_data(self) -> None:
        _ = self.patches

    @cached_property
    def mixed_patches(self) -> list[Array]:
        """A small sample with enough mixed pixels to judge the fractions by; maybe empty."""
        return sample(self.grid.window, self.read, 64, _JUDGED_PIXELS, is_mixed)

    def _log_repairs(self) -> None:
        undeclared, *counts = np.sum([(0,) * 5, *self._repairs.values()], axis=0).tolist()
        run, name, repairs = self._run, self.name, Repairs(*counts)
        for value, count in sum(self._flags.values(), Counter[float]()).most_common(12):
            run.warn(
                "“{name}”: the value {value:g} is beyond the valid range, so it was read as a flag "
                "for nodata in {count} pixels.",
                name=name,
                value=value,
                count=count,
            )
        if undeclared:
            run.warn(
                "“{name}”: fill values such as −9999 were read as nodata in {count} pixels.",
                name=name,
                count=undeclared,
            )
        if repairs.clipped:
            run.warn(
                "“{name}”: values below 0 or above 1 were clipped in {count} pixels.",
                name=name,
                count=repairs.clipped,
            )
        if repairs.renormalised:
            run.warn(
                "“{name}”: {count} pixels were renormalised to sum to 1.",
                name=name,
                count=repairs.renormalised,
            )
        if repairs.partly_missing:
            run.warn(
                "“{name}”: nodata in some bands was read as 0 in {count} pixels.",
                name=name,
                count=repairs.partly_missing,
            )
        if repairs.unusable:
            run.warn(
                "“{name}”: {count} pixels became nodata, as their bands were all 0 or partly "
                "missing.",
                name=name,
                count=repairs.unusable,
            )
