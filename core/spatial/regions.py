"""Connected regions (eight neighbours) of a raster that is seen one tile at a time.

A region inside a tile is finished there. Only those that touch a tile's border are kept, and
`Stitcher` joins them, so the result does not depend on the tiling.
"""

from __future__ import annotations

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from ..runtime.errors import import_scipy
from ..tile import RING, Array


class Borders(NamedTuple):
    """The regions of one tile that touch its border, numbered from 0."""

    edges: tuple[Array, ...]
    """Their numbers along the top, bottom, left and right edge; −1 where there is none."""
    sums: Array
    boxes: Array


class Regions:
    """The regions of `mask`, whose first pixel is at `row`, `col` of the raster.

    `sums` has each region's pixel count and its total of each of `values`. `boxes` has its
    −top, −left, bottom and right, so that the box of a union is a maximum.
    """

    def __init__(self, mask: Array, values: list[Array], row: int, col: int) -> None:
        self.numbers, count = import_scipy("ndimage").label(mask, np.ones((3, 3)))
        self.numbers -= 1
        cells = np.flatnonzero(mask)
        members = self.numbers.take(cells)
        weights = [None, *(value.take(cells) for value in values)]
        self.sums = np.stack([np.bincount(members, w, count) for w in weights], axis=1).astype(
            float
        )
        # The ends of each run along a row are enough to find the box.
        ends = cells[(np.diff(cells, prepend=-2) > 1) | (np.diff(cells, append=1 << 60) > 1)]
        ends = np.concatenate(
            [
                ends,
                *(np.flatnonzero(mask[:, c]) * mask.shape[1] + c for c in (0, mask.shape[1] - 1)),
            ]
        )
        owners = self.numbers.take(ends)
        order = np.argsort(owners, kind="stable")
        places = np.stack(np.divmod(ends[order], mask.shape[1]), axis=1) + (row, col)
        starts = np.searchsorted(owners[order], np.arange(count))
        self.boxes = np.maximum.reduceat(np.hstack([-places, places + 1]), starts).astype(np.int32)
        self._edges = self.numbers[0], self.numbers[-1], self.numbers[:, 0], self.numbers[:, -1]
        self.on_border = np.isin(np.arange(count), np.concatenate(self._edges))

    def borders(self) -> Borders:
        renumber = np.append(np.cumsum(self.on_border) - 1, -1).astype(np.int32)
        edges = tuple(renumber[edge] for edge in self._edges)
        return Borders(edges, self.sums[self.on_border], self.boxes[self.on_border])


class Stitcher:
    """Joins the border regions of the tiles of a grid, which may come in any order."""

    def __init__(self) -> None:
        self.spans: dict[tuple[int, int], slice] = {}
        """Each tile's border regions, by the tile's first row and column."""
        self._sums: list[Array] = []
        self._boxes: list[Array] = []
        self._count = 0
        self._runs: dict[tuple[int, int, int], list[Array]] = defaultdict(list)

    def add(self, row: int, col: int, borders: Borders) -> None:
        top, _, left, _ = borders.edges
        lines = ((0, row, 1), (0, row + len(left), 0), (1, col, 1), (1, col + len(top), 0))
        for line, edge, start in zip(lines, borders.edges, (col, col, row, row)):
            changes = np.flatnonzero(np.diff(edge, prepend=-2, append=-2))
            owners = edge[changes[:-1]]
            runs = np.stack([changes[:-1] + start, changes[1:] + start, owners + self._count])
            self._runs[line].append(runs[:, owners >= 0].astype(np.int32))
        self.spans[row, col] = slice(self._count, self._count + len(borders.sums))
        self._count += len(borders.sums)
        self._sums.append(borders.sums)
        self._boxes.append(borders.boxes)

    def finish(self) -> tuple[Array, Array, Array]:
        """Each border region's whole region, and the whole regions' sums and boxes."""
        links = [np.empty((2, 0), np.int32)]
        for (axis, place, side), runs in self._runs.items():
            if side == 0 and (axis, place, 1) in self._runs:
                links.append(_touching(np.hstack(runs), np.hstack(self._runs[axis, place, 1])))
        pairs = np.hstack(links)
        graph = import_scipy("sparse").coo_matrix(
            (np.ones(pairs.shape[1], bool), tuple(pairs)), (self._count + 1,) * 2
        )
        whole = import_scipy("sparse.csgraph").connected_components(graph, directed=False)[1][:-1]
        order = np.argsort(whole, kind="stable")
        starts = np.flatnonzero(np.diff(whole[order], prepend=-1))
        sums = np.add.reduceat(np.vstack(self._sums)[order], starts)
        return whole, sums, np.maximum.reduceat(np.vstack(self._boxes)[order], starts)


def _touching(first: Array, second: Array) -> Array:
    """Pairs of owners of runs, (start, end, owner), that face each other, corners included."""
    second = second[:, np.argsort(second[0])]
    lowest = np.searchsorted(second[1], first[0], side="left")
    counts = np.searchsorted(second[0], first[1], side="right") - lowest
    partners = np.arange(counts.sum()) + np.repeat(lowest - np.cumsum(counts) + counts, counts)
    return np.stack([np.repeat(first[2], counts), second[2, partners]])


def like_sides(mask: Array) -> Array:
    """For `mask` with a halo of 1: how many of each inner pixel's four neighbours are set."""
    cells = mask.view(np.uint8)
    return cells[:-2, 1:-1] + cells[2:, 1:-1] + cells[1:-1, :-2] + cells[1:-1, 2:]


def neighbourhood(mask: Array) -> tuple[Array, Array]:
    """For `mask` with a halo of 1: each inner cell's set neighbours, and the groups that they form.

    An enclosed cell has 0 groups.
    """
    height, width = mask.shape[-2:]
    ring = np.array([mask[..., 1 + r : height - 1 + r, 1 + c : width - 1 + c] for r, c in RING])
    corners, sides = ring[::2], ring[1::2]
    # Going round, each group begins after an empty side.
    starts = ~sides & (np.roll(corners, -1, axis=0) | np.roll(sides, -1, axis=0))
    return ring.sum(axis=0, dtype=np.uint8), starts.sum(axis=0, dtype=np.uint8)
