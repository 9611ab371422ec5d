"""The sweep that all rearranging methods share."""

from __future__ import annotations

from abc import abstractmethod
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from ..allocate import LOT
from ..mapping import Mapper
from ..mixed import Group, find_mixed, paint
from ..runtime.cancel import check_cancelled
from ..runtime.seeding import uniform
from ..sharpen.base import normalise
from ..sharpen.interpolation import spsam
from ..tile import Array, Tile, by_pixel, enlarge, window_offsets

SEAM_MARGIN = 6
"""Pixels beyond the tile that are rearranged too, so that neighbouring tiles agree."""


class Start(IntEnum):
    """The first arrangement: SPSAM with LOT, at random, or class after class."""

    SPSAM = 0
    RANDOM = 1
    SEQUENCE = 2


class Visit(NamedTuple):
    """Pixels that are not neighbours, so they can all change at once."""

    tile: Tile
    labels: Array
    group: Group
    sweep: int


class Rearranger(Mapper):
    """Improves an arrangement by visiting each mixed pixel in sweeps. Pass one to `apply`.

    A subclass implements `improve`.

    Parameters
    ----------
    zoom : int
        Subpixels along each side of a pixel (S), from 2 to 32.
    sweeps : int
        The most passes over the map.
    start : Start
        The first arrangement, unless `apply` is given `initial` labels.
    seed : int
        The same seed gives the same result.
    """

    context = 1
    """How many pixels away a visit reads fractions."""
    keeps_counts = True

    def __init__(self, zoom: int, sweeps: int, start: Start, seed: int) -> None:
        super().__init__(zoom, SEAM_MARGIN + self.context)
        self.sweeps, self.start, self.seed = sweeps, Start(start), seed

    @abstractmethod
    def improve(self, visit: Visit, slots: Array) -> None:
        """Change `slots`, (pixels, S²), in place."""

    def is_random(self, sweep: int) -> bool:
        """Whether this sweep can change a pixel whose neighbourhood is as it was."""
        return False

    def map_tile(self, tile: Tile) -> Array:
        pure, groups = find_mixed(tile.fractions, self.zoom, self.context)
        labels = enlarge(pure, self.zoom)
        sets: list[list[tuple[Group, Array]]] = [[], [], [], []]
        for group in groups:
            check_cancelled()
            slots = self._first_slots(tile, group)
            paint(labels, group.rows, group.cols, group.classes, slots, self.zoom)
            parity = (group.rows + tile.row) % 2 * 2 + (group.cols + tile.col) % 2
            for number, members in enumerate(sets):
                members.append((group.select(parity == number), slots[parity == number]))
        stale = np.ones(pure.shape, bool)
        around = window_offsets(1)
        for sweep in range(self.sweeps):
            stale |= self.is_random(max(sweep - 1, 0))
            for group, slots in (member for members in sets for member in members):
                check_cancelled()
                due = np.flatnonzero(stale[group.rows, group.cols])
                if not len(due):
                    continue
                visited, after = group.select(due), slots[due]
                self.improve(Visit(tile, labels, visited, sweep), after)
                stale[visited.rows, visited.cols] = False
                differs = (after != slots[due]).any(axis=1)
                changed, slots[due] = visited.select(differs), after
                if differs.any():
                    paint(
                        labels,
                        changed.rows,
                        changed.cols,
                        changed.classes,
                        after[differs],
                        self.zoom,
                    )
                    stale[
                        changed.rows[:, None] + around[:, 0], changed.cols[:, None] + around[:, 1]
                    ] = True
        return tile.inner(labels, self.zoom)

    def _first_slots(self, tile: Tile, group: Group) -> Array:
        pixels, size = group.classes.shape
        total = self.zoom**2
        if self.start == Start.SPSAM or "initial" in tile.layers:
            soft = spsam(self.zoom).scorer(tile)(group)
            normalise(soft, group.fractions)
            if "initial" not in tile.layers:
                return LOT().allocate(soft, group, tile)
            given = by_pixel(tile.layers["initial"], self.zoom)[group.rows, group.cols]
            # Where the map disagrees with the fractions, as few subpixels as possible change.
            soft = soft / (2 * size) + (given.reshape(pixels, 1, total) == group.classes[..., None])
            return (
                LOT().allocate(soft, group, tile)
                if self.keeps_counts
                else soft.argmax(1).astype(np.uint8)
            )
        slots = np.repeat(np.tile(np.arange(size, dtype=np.uint8), pixels), group.counts.ravel())
        slots = slots.reshape(pixels, total)
        if self.start == Start.RANDOM:
            slots = np.take_along_axis(slots, uniform(tile, group, total, self.seed).argsort(), 1)
        return slots
