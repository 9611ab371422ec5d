"""The Hopfield network of Tatem et al. 2001, with one neuron per class and subpixel.

With output v, m the mean of its eight neighbours and step(x) = ½(1 + tanh λ(x − ½)), the
gradient is step(m)(v − 1) + (1 − step(m))v + (the pixel's mean of step(v) − fraction)
+ (Σ v over classes − 1), the last two weighted.
"""

from __future__ import annotations

import numpy as np

from ..runtime.cancel import check_cancelled
from ..tile import Array, Tile
from .base import Scorer, Sharpener
from .surface import Surface

_SETTLED = 0.004
"""A pixel rests while no output in or beside it moves by more than this."""


class HNN(Sharpener):
    """A Hopfield network, after Tatem et al. 2001. The module's docstring has its gradient.

    Parameters
    ----------
    zoom : int
        Subpixels along each side of a pixel (S), from 2 to 32.
    iterations : int
        The most; it stops sooner where it has settled.
    steepness : float
        The λ of the step function.
    fraction_weight : float
        The weight of the term that holds the fractions.
    time_step : float
        The share of the gradient that one iteration follows.
    """

    def __init__(
        self,
        zoom: int,
        iterations: int = 100,
        steepness: float = 4.0,
        fraction_weight: float = 2.0,
        time_step: float = 0.5,
    ) -> None:
        super().__init__(zoom, 8)
        self.working_values = 3 * (zoom + 2) ** 2
        self.iterations, self.steepness = iterations, steepness
        self.fraction_weight, self.time_step = fraction_weight, time_step

    def _step(self, values: Array) -> Array:
        return 0.5 + 0.5 * np.tanh(self.steepness * (values - 0.5))

    def scorer(self, tile: Tile) -> Scorer:
        surface = Surface(tile, self.zoom, 1)
        self.settle(surface)
        return surface.scorer(surface.values)

    def settle(self, surface: Surface) -> int:
        """Run the network until it rests, and return the number of iterations that took."""
        outputs = surface.values
        outputs[:] = 0.05 + 0.9 * outputs
        inputs = np.arctanh(2 * outputs - 1)
        pixel = np.unique(
            surface.nodes.places % np.prod(surface.nodes.shape[1:]), return_inverse=True
        )[1]
        active = np.arange(len(outputs))
        totals = np.zeros((pixel.max() + 1, outputs.shape[1]), np.float32)
        for iteration in range(self.iterations):
            if not len(active):
                return iteration
            for group, span in zip(surface.nodes.groups, surface.nodes.spans):
                size = group.classes.shape[1]
                first = active[slice(*np.searchsorted(active, [span.start, span.stop]))][::size]
                totals[pixel[first]] = sum(outputs[first + slot] for slot in range(size))
            for piece in surface.pieces(len(active)):
                check_cancelled()
                nodes = active[piece]
                gradient = self._gradient(surface.patches(nodes), surface.fractions[nodes])
                inputs[nodes] -= self.time_step * (gradient.T + totals[pixel[nodes]] - 1)
            updated = 0.5 + 0.5 * np.tanh(inputs[active])
            moved = np.zeros(len(outputs) + 1, bool)
            moved[active] = (np.abs(updated - outputs[active]) > _SETTLED).any(axis=1)
            outputs[active] = updated
            awake = np.zeros(len(totals), bool)
            awake[pixel[moved[surface.links].any(axis=1)]] = True
            active = np.flatnonzero(awake[pixel])
        return self.iterations

    def _gradient(self, patches: Array, fractions: Array) -> Array:
        own = patches[1:-1, 1:-1]
        columns = patches[:-2] + patches[1:-1] + patches[2:]
        neighbours = (columns[:, :-2] + columns[:, 1:-1] + columns[:, 2:] - own) / 8
        excess = self._step(own).mean(axis=(0, 1)) - fractions
        gradient = own - self._step(neighbours) + self.fraction_weight * excess
        return gradient.reshape(self.zoom**2, -1)
