"""The learned sharpener."""

from __future__ import annotations

import numpy as np

from ..mixed import Group, places_of, subpixel_counts
from ..runtime.products import matmul, product
from ..sharpen.base import Scorer, Sharpener, normalise
from ..sharpen.interpolation import gaussian
from ..tile import Array, Tile
from .graph import RADIUS, build_graph, cosine_basis
from .network import Network, Weights, load_weights, probabilities, shipped_network
from .surroundings import WIDEST_RADIUS, describe_surroundings

_SMOOTH_SHARE = np.float32(0.3)
"""Real classifiers err more than simulated ones, so smoothed fractions get this share."""


class Learned(Sharpener):
    """Probabilities from the shipped network: a softmax over classes of its output + log f.

    docs/methods/learned.md describes it.

    Parameters
    ----------
    zoom : int
        Subpixels along each side of a pixel (S), from 2 to 32.
    noisy : bool
        Take the weights for estimated fractions, whose probabilities may depart from them.
        `looks_noisy` can choose.
    """

    normalised = True
    working_values = 128

    def __init__(self, zoom: int, noisy: bool = False) -> None:
        self.noisy = noisy
        super().__init__(zoom, (WIDEST_RADIUS if noisy else RADIUS) + len(self._network.layers))

    @property
    def weights(self) -> Weights:
        return load_weights("noisy" if self.noisy else "exact")

    @property
    def _network(self) -> Network:
        return shipped_network(self.noisy)

    def scorer(self, tile: Tile) -> Scorer:
        network, surroundings = (
            self._network,
            describe_surroundings(tile.fractions) if self.noisy else None,
        )
        if surroundings:
            seen = tile.fractions
            surroundings.contenders[...] *= tile.layers.get("chosen", True)
        else:
            # Whole counts, so that fractions rounded to percent or bytes give the same map.
            seen = subpixel_counts(tile.fractions, self.zoom) / np.float32(self.zoom**2)
            seen[:, np.isnan(tile.fractions[0])] = np.nan
        graph = build_graph(seen, self.zoom, surroundings, tile.halo - len(network.layers))
        nodes, (states, rows) = graph.nodes, network.states(graph, tile.halo)
        head = product(network.head, cosine_basis(self.zoom))
        interpolate = gaussian(self.zoom).scorer(tile)

        def score(group: Group) -> Array:
            numbers, places = nodes.of(group), places_of(group, seen.shape)
            decided = np.flatnonzero(numbers < nodes.count)
            logits = np.zeros((len(numbers), head.shape[1]), np.float32)
            logits[decided] = matmul(states.take(rows.take(numbers.take(decided)), axis=0), head)
            logits = logits.reshape(*group.classes.shape, -1)
            if surroundings:
                contending = surroundings.contenders.take(places).reshape(group.classes.shape) > 0
                return _for_noisy(logits, group.fractions, contending, interpolate(group))
            fractions = seen.take(places).reshape(group.classes.shape)
            return probabilities(logits, np.maximum(fractions, 1e-6), True)

        return score


def _for_noisy(logits: Array, fractions: Array, contending: Array, smooth: Array) -> Array:
    """The network's probabilities of the contenders, mixed with `smooth` ones of all classes."""
    contending = contending | ~contending.any(axis=1, keepdims=True)
    normalise(smooth, fractions)
    smooth *= _SMOOTH_SHARE
    smooth += (1 - _SMOOTH_SHARE) * probabilities(logits, fractions * contending, False)
    return smooth
