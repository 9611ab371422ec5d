"""Writes the from–to map between an earlier map and a new one, and adds up its areas."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from ..core.legend import LandClass, Legend
from ..core.runtime.text import tr
from ..core.tile import NODATA, Array
from ..core.window import Window
from . import styles
from .grid import Grid
from .writer import Layout

_UNCHANGED_COLOUR = "#f0f0f0"
_DISTINCT_COLOURS = (
    "#e6194b", "#2a6fdb", "#ffd400", "#2ca02c", "#911eb4", "#ff8c00", "#22d3ee", "#f032e6",
    "#8b4513", "#bfef45", "#000075", "#ffb6c1", "#00695c", "#c8a2ff", "#600010", "#000000",
)  # fmt: skip
_CHOICE = 4
"""A change chooses among the first so many free colours, which differ most."""
_MINOR_COLOUR = "#9e9e9e"
_LARGEST_CODE = 9999


class ChangeMap:
    """Its value is the earlier code × `factor` + the new code, and 0 where they are the same."""

    def __init__(
        self, legend: Legend, grid: Grid, read_earlier: Callable[[Window], Array], destination: str
    ) -> None:
        self.destination = destination
        """Empty if only the areas are wanted."""
        self.legend, self._grid, self._read = legend, grid, read_earlier
        codes = np.array([entry.code for entry in legend], np.int64)
        if codes.max() > _LARGEST_CODE:
            # Two such codes would not fit one value, so the classes' numbers stand in for them.
            codes = np.arange(1, len(legend) + 1)
        self.factor = 10 ** len(str(codes.max()))
        dtype = np.uint16 if self.factor <= 100 else np.uint32
        self._values = np.full((NODATA + 1, NODATA + 1), np.iinfo(dtype).max, dtype)
        pairs = codes[:, None] * self.factor + codes
        self._values[: len(codes), : len(codes)] = pairs * (codes[:, None] != codes)
        self.layout = Layout([tr("Change")], "", dtype, int(np.iinfo(dtype).max))
        self.pixels, self.hectares = np.zeros((2, len(legend), len(legend)))
        """(from, to)."""

    def add(self, window: Window, labels: Array) -> Array:
        """Count a window of the new map, and give its values."""
        pairs, classes = self._read(window).astype(np.uint16) << 8 | labels, len(self.legend)
        areas = self._grid.hectares(window)
        counts = np.bincount(pairs.ravel(), minlength=1 << 16)
        if np.ndim(areas):
            sums = np.bincount(pairs.ravel(), np.broadcast_to(areas, pairs.shape).ravel(), 1 << 16)
        else:
            sums = counts * areas
        self.pixels += counts.reshape(NODATA + 1, -1)[:classes, :classes]
        self.hectares += sums.reshape(NODATA + 1, -1)[:classes, :classes]
        return self._values.take(pairs)

    def value(self, old: int, new: int) -> int:
        return int(self._values[old, new])

    def transitions(self) -> list[tuple[int, int]]:
        """The pairs of labels that occur: the changes, largest first, and then the rest."""
        pairs = [(old, new) for old, new in np.argwhere(self.pixels).tolist()]
        return sorted(pairs, key=lambda pair: (pair[0] == pair[1], -self.pixels[pair]))

    def finish_style(self) -> None:
        """It is drawn over the new map, so each large change takes a colour unlike its classes'."""
        entries, free = [LandClass(0, tr("No change"), _UNCHANGED_COLOUR)], list(_DISTINCT_COLOURS)
        for old, new in self.transitions():
            if old != new:
                before, after, colour = self.legend[old], self.legend[new], _MINOR_COLOUR
                if free:
                    colour = max(free[:_CHOICE], key=partial(_contrast, (before, after)))
                    free.remove(colour)
                name = f"{before.name} → {after.name}"
                entries.append(LandClass(self.value(old, new), name, colour))
        self.layout.style = styles.paletted(tuple(entries), transparent=0)
        self.layout.late_legend = tuple(entries)


def _contrast(classes: Legend, colour: str) -> float:
    return min(math.dist(bytes.fromhex(c.colour[1:]), bytes.fromhex(colour[1:])) for c in classes)
