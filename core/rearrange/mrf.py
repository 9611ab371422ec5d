"""A Markov random field on the fractions, after Kasetkasem, Arora and Varshney 2005.

Annealing lowers: the weighted share of unlike neighbours, summed over pairs of subpixels,
plus `fraction_weight` · S² · Σ (share in the pixel − fraction)².
"""

from __future__ import annotations

import numpy as np

from ..runtime.seeding import uniform
from ..tile import Array
from .base import Rearranger, Start, Visit
from .decay import Decay
from .moves import redraw


class MRF(Rearranger):
    """A Markov random field, after Kasetkasem et al. 2005. It does not keep the fractions.

    It anneals E = Σ w(d) over unlike subpixels + λ · S² · Σ (share in the pixel − f)².

    Parameters
    ----------
    zoom : int
        Subpixels along each side of a pixel (S), from 2 to 32.
    fraction_weight : float
        λ.
    temperature : float
        At the first sweep.
    radius, length
        Of the weight w, as for `PixelSwap`.
    sweeps : int
        The most passes over the map.
    start : Start
        The first arrangement, unless `apply` is given `initial` labels.
    seed : int
        The same seed gives the same result.
    """

    keeps_counts = False

    def __init__(
        self,
        zoom: int,
        fraction_weight: float = 0.4,
        temperature: float = 0.1,
        radius: int = 0,
        length: float = 0,
        sweeps: int = 20,
        start: Start = Start.SPSAM,
        seed: int = 0,
    ) -> None:
        super().__init__(zoom, sweeps, start, seed)
        self.fraction_weight, self.temperature = fraction_weight, temperature
        self.decay = Decay(zoom, radius, length)

    def is_random(self, sweep: int) -> bool:
        return self.temperature > 0 and sweep < 0.75 * self.sweeps - 1

    def improve(self, visit: Visit, slots: Array) -> None:
        group, total = visit.group, self.zoom**2
        tables = np.zeros(group.classes.shape, np.uint8)
        attraction = self.decay.attraction(visit, tables)
        noise = np.zeros(attraction.shape)
        if self.is_random(visit.sweep):
            draws = uniform(visit.tile, group, attraction[0].size, self.seed, visit.sweep)
            heat = self.temperature * self.decay.total * (1 - visit.sweep / (0.75 * self.sweeps))
            noise = -heat * np.log(-np.log(draws.astype(np.float32).clip(None, 1 - 1e-7)))
            noise = noise.astype(np.float64).reshape(attraction.shape)
        counts = (slots[:, None] == np.arange(tables.shape[1])[:, None]).sum(axis=2)
        excess = counts - group.fractions.astype(np.float64) * total
        stiffness = 2 * self.fraction_weight * self.decay.total / total
        redraw(attraction, slots, self.decay.coupling, tables, excess, stiffness, noise)
