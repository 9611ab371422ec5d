"""The network's view of a tile: one node for each class present in each mixed pixel."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..mixed import Group, windows
from ..nodes import Nodes
from ..tile import Array, window_offsets
from .surroundings import Surroundings

RADIUS = 2
"""Nodes see the fractions of a 5×5 window."""
FREQUENCIES = 8
"""The output is 8×8 cosine coefficients per node."""
MAX_TRAINED_ZOOM = 16

NEIGHBOURS = np.delete(window_offsets(1), 4, axis=0)
FEATURE_WINDOWS = (RADIUS, 1, 1, 1, 0, 0, 0)
"""The radius of each run of features, in the order that `_fill_features` writes them."""
_NEAR_CELLS = np.flatnonzero(np.abs(window_offsets(RADIUS)).max(axis=1) <= 1)


class Graph(NamedTuple):
    nodes: Nodes
    features: Array
    neighbours: Array
    """(nodes, 8): the same class in the adjacent pixels, or the node count where it has no node."""


def build_graph(
    fractions: Array, zoom: int, surroundings: Surroundings | None = None, margin: int = RADIUS
) -> Graph:
    """The graph of the mixed pixels that lie at least `margin` from the border."""
    nodes = Nodes(surroundings.contenders if surroundings else fractions, zoom, margin)
    purity = np.einsum("kij,kij->ij", fractions, fractions)
    features = np.empty((nodes.count, sum((2 * r + 1) ** 2 for r in FEATURE_WINDOWS)), np.float32)
    for group, span in zip(nodes.groups, nodes.spans):
        _fill_features(
            features[span].reshape(*group.classes.shape, -1), fractions, purity, group, zoom
        )
    if surroundings:
        wide = [plane.take(nodes.places, mode="wrap") for plane in surroundings.wide]
        features = np.column_stack([features, *wide])
    return Graph(nodes, features, nodes.at(NEIGHBOURS))


def _fill_features(out: Array, fractions: Array, purity: Array, group: Group, zoom: int) -> None:
    width = purity.shape[1]
    own = windows(fractions, group, RADIUS)
    near = own.take(_NEAR_CELLS, axis=-1)
    centres = group.rows * width + group.cols
    near_purity = purity.take(centres[:, None, None] + window_offsets(1) @ (width, 1))
    missing = np.isnan(near_purity)
    out[..., :25] = 2 * own - 1
    # The roots spread out fractions near 0 and near 1, where one subpixel matters most.
    out[..., 25:34] = 2 * (np.sqrt(near) - np.sqrt(np.maximum(1 - near, 0)))
    out[..., 34:43] = np.where(missing, 0, 3 * near_purity - 2)
    out[..., 43:52] = missing
    out[..., 52] = np.log(group.fractions) / 2 + 1
    out[..., 53] = 8 / min(zoom, MAX_TRAINED_ZOOM) - 1.5
    out[..., 54] = 1


def cosine_basis(zoom: int) -> Array:
    """(coefficients, S²): each two-dimensional cosine, averaged over each subpixel."""
    frequencies = np.arange(FREQUENCIES)[:, None]
    waves = np.cos(np.pi * frequencies * (np.arange(zoom) + 0.5) / zoom)
    waves *= np.sinc(frequencies / (2 * zoom))
    return np.kron(waves, waves).astype(np.float32)
