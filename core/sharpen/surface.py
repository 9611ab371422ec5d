"""Soft values of mixed pixels that iterative sharpeners refine in place."""

from __future__ import annotations

import numpy as np

from ..mixed import Group
from ..nodes import Nodes
from ..tile import Array, Tile, window_offsets
from .base import Scorer
from .interpolation import bicubic

_PIECE_VALUES = 1 << 18


class Surface:
    """`values`, (nodes, S²), started from bicubic interpolation. Pure pixels hold 0 or 1."""

    def __init__(self, tile: Tile, zoom: int, radius: int) -> None:
        self.zoom, self.radius = zoom, radius
        self.nodes = nodes = Nodes(tile.fractions, zoom, 2)
        self.fractions = tile.fractions.take(nodes.places)
        self._store = np.zeros((nodes.count + 2, zoom * zoom), np.float32)
        self._store[-1] = 1
        self.values = self._store[:-2]
        start = bicubic(zoom).scorer(tile)
        for group, span in zip(nodes.groups, nodes.spans):
            self.values[span] = start(group).reshape(-1, zoom * zoom).clip(0, 1)
        self.links = nodes.at(window_offsets(1))
        self._index = self._patch_index(tile.fractions.take(nodes.places_at(window_offsets(1))))

    def _patch_index(self, fractions: Array) -> Array:
        """Where each subpixel of each node's pixel, widened by `radius`, is stored."""
        zoom, count = self.zoom, self.nodes.count
        sources = np.where((self.links == count) & (fractions > 0.5), count + 1, self.links)
        pixel, within = np.divmod(np.arange(-self.radius, zoom + self.radius), zoom)
        cell = (pixel[:, None] + 1) * 3 + pixel + 1
        index = sources.T[cell]
        index *= zoom * zoom
        index += (within[:, None] * zoom + within)[..., None]
        # Beyond the data, a pixel's own edge is repeated.
        rows, cols, nodes = np.nonzero(np.isnan(fractions).T[cell])
        edge = np.clip(np.arange(-self.radius, zoom + self.radius), 0, zoom - 1)
        index[rows, cols, nodes] = (nodes * zoom + edge[rows]) * zoom + edge[cols]
        return index

    def patches(self, nodes: slice | Array) -> Array:
        """(S + 2·radius, S + 2·radius, nodes): nodes come last, to keep numpy's loops long."""
        return self._store.take(self._index[..., nodes])

    def pieces(self, count: int) -> list[slice]:
        """Runs of nodes whose patches fit the processor's cache."""
        step = max(64, _PIECE_VALUES // (self.zoom + 2 * self.radius) ** 2)
        return [slice(start, start + step) for start in range(0, count, step)]

    def scorer(self, values: Array) -> Scorer:
        def score(group: Group) -> Array:
            return values[self.nodes.of(group)].reshape(*group.classes.shape, -1)

        return score
