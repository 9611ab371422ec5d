"""The learned sharpener."""

from __future__ import annotations

import numpy as np

from ..mixed import Group, subpixel_counts
from ..products import matmul
from ..sharpen.base import Scorer, Sharpener
from ..tile import Array, Tile
from .graph import RADIUS, SMALLEST_NOISY_FRACTION, build_graph, cosine_basis
from .network import Weights, final_states, layer_count, load_weights, probabilities


class Learned(Sharpener):
    """Probabilities from the shipped network. For `noisy` fractions they may depart from them."""

    normalised = True
    working_values = 128

    def __init__(self, zoom: int, noisy: bool = False) -> None:
        self.noisy = noisy
        super().__init__(zoom, RADIUS + layer_count(self.weights))

    @property
    def weights(self) -> Weights:
        return load_weights("noisy" if self.noisy else "exact")

    def scorer(self, tile: Tile) -> Scorer:
        if self.noisy:
            seen = tile.fractions * (tile.fractions >= SMALLEST_NOISY_FRACTION)
        else:
            # Whole counts, so that fractions rounded to percent or bytes give the same map.
            seen = subpixel_counts(tile.fractions, self.zoom) / np.float32(self.zoom**2)
            seen[:, np.isnan(tile.fractions[0])] = np.nan
        graph = build_graph(seen, self.zoom)
        states = final_states(graph, self.weights)
        head = self.weights["head"] @ cosine_basis(self.zoom)

        def score(group: Group) -> Array:
            logits = matmul(states[graph.nodes.of(group)], head).reshape(*group.classes.shape, -1)
            fractions = seen[group.classes, group.rows[:, None], group.cols[:, None]]
            return probabilities(logits, np.maximum(fractions, 1e-6), not self.noisy)

        return score


def looks_noisy(patches: list[Array], zoom: int) -> bool:
    """False if the fractions count whole subpixels, give or take rounding."""
    partial = np.concatenate([patch[(patch > 0) & (patch < 1)] for patch in patches]) * zoom**2
    off_grid = np.abs(partial - np.rint(partial)) > min(0.009 * zoom**2, 0.4)
    # Pixels cut by nodata or by the edge count fewer subpixels, so a few are off even then.
    return bool(off_grid.sum() > 0.15 * len(partial))
