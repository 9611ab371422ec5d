"""Packs a graph's nodes into pieces of one size, each of which passes through a layer at once."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..nodes import Nodes
from ..tile import Array
from .graph import Graph
from .mirrors import HEARD_NEIGHBOURS, HEARD_VIEWS

PIECE = 2048
"""Smaller pieces would fit the processor's cache better, but threads would queue for the GIL."""


class Segment(NamedTuple):
    """Pixels with equally many classes: their first classes, then their second, and so on."""

    span: slice
    fractions: Array
    """(classes, pixels)."""
    rest: Array
    """One over the sum of the pixel's other fractions."""


class Piece(NamedTuple):
    nodes: Array
    """Filled up with the node count."""
    segments: list[Segment]
    distance: int
    """At least so far from the tile without its halo."""


def pack(nodes: Nodes, halo: int) -> list[Piece]:
    pieces: list[Piece] = []
    used = PIECE
    for distance, numbers, fractions in sorted(_batches(nodes, halo), key=lambda batch: batch[0]):
        size, first = len(numbers), 0
        while first < numbers.shape[1]:
            if used + size > PIECE:
                pieces.append(Piece(np.full(PIECE, nodes.count), [], distance))
                used = 0
            part = np.s_[:, first : first + (PIECE - used) // size]
            shares = np.ascontiguousarray(fractions[part])
            span = slice(used, used + shares.size)
            pieces[-1].nodes[span] = numbers[part].ravel()
            pieces[-1].segments.append(Segment(span, shares, 1 / (shares.sum(axis=0) - shares)))
            used, first = span.stop, first + shares.shape[1]
    return pieces


def _batches(nodes: Nodes, halo: int) -> Iterator[tuple[int, Array, Array]]:
    """For each distance and class count, the nodes and their fractions as (classes, pixels)."""
    _, height, width = nodes.shape
    for size in sorted({group.classes.shape[1] for group in nodes.groups}):
        alike = [i for i, group in enumerate(nodes.groups) if group.classes.shape[1] == size]
        rows, cols, _, fractions, _ = map(np.concatenate, zip(*(nodes.groups[i] for i in alike)))
        inwards = np.minimum(
            np.minimum(rows, height - 1 - rows), np.minimum(cols, width - 1 - cols)
        )
        # Rounded down to even, for fewer segments.
        distances = np.maximum(halo - inwards, 0) // 2 * 2
        for distance in np.flatnonzero(np.bincount(distances)).tolist():
            pixels = np.flatnonzero(distances == distance)
            numbers = nodes.spans[alike[0]].start + pixels * size + np.arange(size)[:, None]
            yield distance, numbers, fractions[pixels].T


def sources_of(graph: Graph, piece: Piece, rows: Array) -> Array:
    """(views, nodes, 8): the views of messages to hear."""
    firsts = 4 * rows.take(graph.neighbours.take(piece.nodes, axis=0, mode="clip").T)
    return (firsts[HEARD_NEIGHBOURS] + HEARD_VIEWS[..., None]).swapaxes(1, 2)
